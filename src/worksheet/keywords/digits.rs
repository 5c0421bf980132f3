//! The keyword `float`: as many digits as are asked for, all of them right, or a remark that says otherwise.

use std::cell::Cell;

use super::enclosure::Formula;
use super::{Answer, Basis, Evaluator, equation, matrix_text};
use crate::math::tower::{Precision, ample_bits};
use crate::math::{self, Budget};
use crate::syntax::ast::{Expr, ExprKind};
use crate::value::text::{self, Decimal, FLOAT_DIGITS, Literal};
use crate::value::{Array, Outcome, Value, ops, symbolic};

const USUAL_DIGITS: usize = 20;

/// The digits that a float can be trusted to keep through an ordinary calculation.
const TRUSTED_DIGITS: usize = 12;

/// The number of digits that the keyword asks for.
pub fn count(evaluator: &mut dyn Evaluator, written: Option<&Expr>) -> Outcome<usize> {
    let Some(written) = written else { return Ok(USUAL_DIGITS) };
    let value = evaluator.symbolic(written, &[])?;
    let count = value.as_i64().filter(|&count| count > 0);
    let count = count.ok_or_else(|| ops::needs("`float`", "a number of digits from 1 up", &value).at(written.span))?;
    evaluator.budget().allow_bits(count as f64 * std::f64::consts::LOG2_10)?;
    Ok(count as usize)
}

/// Works from the expression as it is written, so that `π` and `ln(2)` are not first rounded to floats.
pub fn of_expression(evaluator: &mut dyn Evaluator, expr: &Expr, digits: usize) -> Outcome<Answer> {
    let budget = &evaluator.budget().clone();
    if let ExprKind::Matrix(rows) = &expr.bare().kind {
        let entries = rows.iter().flatten().map(|entry| of_expression(evaluator, entry, digits));
        let entries = entries.collect::<Outcome<Vec<_>>>()?;
        let cols = rows.first().map_or(0, Vec::len);
        let forms = entries.chunks(cols.max(1)).map(|row| row.iter().filter_map(|entry| entry.form.clone()).collect());
        let mut remarks: Vec<_> = entries.iter().flat_map(|entry| entry.remarks.clone()).collect();
        remarks.dedup();
        let value = Array::from_values(rows.len(), cols, entries.iter().map(|entry| entry.value.clone())).checked()?;
        return Ok(Answer { value: value.into(), form: Some(matrix_text(forms)), remarks, basis: Basis::Digits });
    }
    let exact = match Formula::read(evaluator, expr)? {
        Some(Formula::Exact(value)) => value,
        Some(formula)
            if let Some(answer) = of_formula(&formula, digits, budget).map_err(|fault| fault.at(expr.span))? =>
        {
            return Ok(answer);
        }
        _ => match equation::evaluate(evaluator, expr, false)? {
            Answer { basis: Basis::Equation, value, .. } => {
                let answer = of_value(&value, digits, budget)?;
                return Ok(Answer { form: answer.form.map(|form| form + " = 0"), ..answer });
            }
            answer => answer.value,
        },
    };
    of_value(&exact, digits, budget)
}

/// `None` if it is not real.
fn of_formula(formula: &Formula, digits: usize, budget: &Budget) -> Outcome<Option<Answer>> {
    let bits = (digits as f64 * std::f64::consts::LOG2_10) as u64 + 128;
    let mut smallness = None;
    let refined = Precision::refine(bits, 4 * bits + ample_bits(formula.height()), budget, |p| {
        let ball = formula.enclose(p)?;
        smallness = ball.sign().is_none().then(|| ball.top());
        Decimal::of_ball(&ball, digits, p)
    });
    let (decimal, remarks) = match (refined, smallness) {
        (Ok(decimal), _) => (decimal, Vec::new()),
        (Err(math::Error::Domain(_)), Some(top @ ..-1000)) => {
            let places = (-top as f64 * std::f64::consts::LOG10_2).floor();
            (Decimal::of_float(0.0, None), vec![format!("zero to {places} decimal places, but not proved to be zero")])
        }
        (Err(math::Error::Domain(why)), _) if why != Precision::ZERO_DIVISOR => return Ok(None),
        (Err(error), _) => return Err(error.into()),
    };
    let form = decimal.text();
    Ok(Some(Answer { value: stored(&form, digits, budget)?, form: Some(form), remarks, basis: Basis::Digits }))
}

pub fn of_value(value: &Value, digits: usize, budget: &Budget) -> Outcome<Answer> {
    let has_floats = Cell::new(false);
    let rounded = symbolic::map_coefficients(value, budget, &|number| {
        if !symbolic::is_operand(number) {
            return Ok(number.clone());
        }
        has_floats.set(has_floats.get() || !number.is_exact());
        let kept = if number.is_exact() { digits } else { digits.min(FLOAT_DIGITS) };
        let part = |part: Value| stored(&text::significant(&part, kept, budget)?, kept, budget);
        let imaginary = ops::multiply(&part(ops::imaginary_part(number, budget)?)?, &ops::imaginary_unit(), budget)?;
        ops::add(&part(ops::real_part(number, budget)?)?, &imaginary, budget)
    })?;
    let remark = format!("computed with 64-bit floats, which hold {FLOAT_DIGITS} digits at best");
    Ok(Answer {
        value: rounded,
        form: Some(text::significant(value, digits, budget)?),
        remarks: Vec::from_iter((has_floats.get() && digits > TRUSTED_DIGITS).then_some(remark)),
        basis: Basis::Digits,
    })
}

/// The value that keeps the digits shown: a float if one can, and otherwise an exact fraction.
fn stored(decimal: &str, digits: usize, budget: &Budget) -> Outcome {
    let literal = Literal::read(decimal, budget)?;
    match decimal.parse::<f64>() {
        Ok(x) if digits <= FLOAT_DIGITS && (x.is_normal() || literal.steps == 0.into()) => Ok(Value::Float(x)),
        _ => Ok(literal.value(budget)?.into()),
    }
}
