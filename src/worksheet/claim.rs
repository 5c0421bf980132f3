//! When a claim holds.

use super::keywords::{self, Answer, Basis, Evaluator};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Sign, UnaryOp};
use crate::value::ops::{self, Rounding, Written};
use crate::value::text::Literal;
use crate::value::{Array, Outcome, Value, symbolic};

/// Floats that are not written as decimals must agree to this many digits.
const AGREED_DIGITS: i64 = 12;

/// Whether `found` is what the claim's right side says. `written` is that side and `expected` its value.
pub fn holds(
    evaluator: &mut dyn Evaluator,
    sign: Sign,
    found: &Answer,
    written: &Expr,
    expected: &Value,
) -> Outcome<bool> {
    let budget = &evaluator.budget().clone();
    if sign == Sign::Equals {
        return agrees(&found.value, Some(written), expected, &Value::Int(0), budget);
    }
    let symbols = symbolic::symbols(&found.value);
    keywords::refuse_joined_names(evaluator, written, &symbols)?;
    match &found.basis {
        Basis::Value => ops::same(&found.value, expected, budget),
        Basis::Digits => agrees(&found.value, Some(written), expected, &Value::Int(0), budget),
        Basis::Equation => {
            let expected = keywords::of_one_case(evaluator, written, &[], &symbols)?.value;
            Ok(ops::same(&found.value, &expected, budget)?
                || ops::same(&found.value, &ops::negate(&expected, budget)?, budget)?)
        }
        Basis::Factors(factors) => {
            Ok(ops::same(&found.value, expected, budget)?
                && keywords::has_factors(evaluator, factors, written, &symbols)?)
        }
    }
}

/// Equality as far as the digits go. `written` is the text of `expected`, where that is known.
/// Zero has no digits of its own, so it takes those of `beside`, the largest number in its array.
fn agrees(found: &Value, written: Option<&Expr>, expected: &Value, beside: &Value, budget: &Budget) -> Outcome<bool> {
    let written = written.map(Expr::bare);
    match (found.as_array(), expected.as_array()) {
        (Some(x), Some(y)) if (x.rows(), x.cols()) != (y.rows(), y.cols()) => Ok(x.is_empty() && y.is_empty()),
        (Some(x), Some(y)) => {
            let largest = largest_entry(y, budget)?;
            for (at, (a, b)) in x.iter().zip(y.iter()).enumerate() {
                budget.check()?;
                let entry = written.and_then(|written| keywords::written_entry(written, at / x.cols(), at % x.cols()));
                if !agrees(&a, entry, &b, &largest, budget)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        (Some(x), None) => Ok(x.len() == 1 && agrees(&x.entry(0), written, expected, beside, budget)?),
        (None, Some(y)) => {
            let entry = written.and_then(|written| keywords::written_entry(written, 0, 0));
            Ok(y.len() == 1 && agrees(found, entry, &y.entry(0), beside, budget)?)
        }
        _ if found.is_number() && expected.is_number() => numbers_agree(found, written, expected, beside, budget),
        _ if ops::same(found, expected, budget)? => Ok(true),
        _ => coefficients_agree(found, expected, budget),
    }
}

/// The size of the largest entry that a float can hold.
fn largest_entry(array: &Array, budget: &Budget) -> Outcome {
    let mut largest = 0.0;
    for entry in array.iter().filter(Value::is_number) {
        budget.check()?;
        let size = ops::to_complex(&entry, budget).map_or(0.0, |z| z.norm());
        if size.is_finite() && size > largest {
            largest = size;
        }
    }
    Ok(Value::Float(largest))
}

fn numbers_agree(
    found: &Value,
    written: Option<&Expr>,
    expected: &Value,
    beside: &Value,
    budget: &Budget,
) -> Outcome<bool> {
    if !symbolic::is_operand(found) || !symbolic::is_operand(expected) {
        return ops::same(found, expected, budget);
    }
    let mut decimals = [None, None];
    if written.is_none_or(|written| read_decimals(written, false, &mut decimals).is_none()) {
        decimals = [None, None];
    }
    let parts = [ops::real_part, ops::imaginary_part];
    for (part, decimal) in parts.into_iter().zip(decimals) {
        let (found_part, expected_part) = (part(found, budget)?, part(expected, budget)?);
        let holds = match decimal {
            Some(text) => rounds_to(&found_part, &Literal::read(&text, budget)?, budget)?,
            None if found_part.is_exact() && expected_part.is_exact() => {
                ops::same(&found_part, &expected_part, budget)?
            }
            None => is_close(&found_part, &expected_part, if expected.is_zero() { beside } else { expected }, budget)?,
        };
        if !holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Finds the decimals that are the real and imaginary parts of text such as `-1.5` or `2 - 0.87i`.
/// `None` if the text is anything more than that.
fn read_decimals(written: &Expr, is_negated: bool, parts: &mut [Option<String>; 2]) -> Option<()> {
    let is_i = |factor: &Expr| factor.as_name().is_some_and(|name| &**name == "i");
    match &written.bare().kind {
        ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), real, imaginary) => {
            parts[0] = literal(real, is_negated)?;
            let ExprKind::Binary(BinaryOp::Multiply | BinaryOp::Juxtapose, ..) = imaginary.kind else {
                return is_i(imaginary).then_some(());
            };
            read_decimals(imaginary, is_negated != (*op == BinaryOp::Subtract), parts)?;
        }
        ExprKind::Binary(BinaryOp::Multiply | BinaryOp::Juxtapose, size, unit) if is_i(unit) => {
            parts[1] = literal(size, is_negated)?;
        }
        ExprKind::Unary(UnaryOp::Negate, inner) => read_decimals(inner, !is_negated, parts)?,
        _ => parts[0] = literal(written, is_negated)?,
    }
    Some(())
}

/// For a signed literal, its text if it is a decimal. `1.5·10^3` counts as `1.5e3`.
fn literal(written: &Expr, is_negated: bool) -> Option<Option<String>> {
    match &written.bare().kind {
        ExprKind::Unary(UnaryOp::Negate, inner) => literal(inner, !is_negated),
        ExprKind::Float { text, .. } => Some(Some(format!("{}{text}", if is_negated { "-" } else { "" }))),
        ExprKind::Exact { .. } => Some(None),
        ExprKind::Binary(BinaryOp::Multiply, mantissa, scale) => {
            let ExprKind::Binary(BinaryOp::Power, ten, exponent) = &scale.bare().kind else { return None };
            let mantissa = literal(mantissa, is_negated)?.filter(|text| !text.contains(['e', 'E']))?;
            (small_integer(ten)? == 10).then_some(Some(format!("{mantissa}e{}", small_integer(exponent)?)))
        }
        _ => None,
    }
}

fn small_integer(written: &Expr) -> Option<i64> {
    match &written.bare().kind {
        ExprKind::Exact { digits, exponent: 0 } => digits.try_into().ok(),
        ExprKind::Unary(UnaryOp::Negate, inner) => small_integer(inner)?.checked_neg(),
        _ => None,
    }
}

/// A float may be rounded as it is stored or as it prints.
fn rounds_to(found: &Value, decimal: &Literal, budget: &Budget) -> Outcome<bool> {
    let (step, steps) = (Value::from(decimal.step(budget)?), Value::from(decimal.steps.clone()));
    let readings = match *found {
        Value::Float(x) => vec![Literal::of_float(x, budget)?.value(budget)?.into(), Fraction::from_f64(x).into()],
        _ => vec![found.clone()],
    };
    for reading in readings {
        let rounded = ops::round(Written::Plain(&ops::divide(&reading, &step, budget)?), Rounding::Round, budget)?;
        if ops::same(&rounded, &steps, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether two real numbers differ by at most half a unit in the twelfth digit of `scale`.
fn is_close(a: &Value, b: &Value, scale: &Value, budget: &Budget) -> Outcome<bool> {
    if scale.is_zero() {
        return ops::same(a, b, budget);
    }
    let Some((a, b)) = ops::exactly(a, budget)?.zip(ops::exactly(b, budget)?) else { return Ok(false) };
    let size = ops::abs(scale, budget)?;
    let place = ops::round(Written::Log(&size, &Value::Int(10)), Rounding::Floor, budget)?.as_i64().unwrap_or(0);
    let tolerance = Literal { steps: 5.into(), place: place - AGREED_DIGITS }.value(budget)?;
    let gap = ops::abs(&a.subtract(&b, budget)?.into(), budget)?;
    Ok(ops::order(&gap, &tolerance.into(), budget)?.is_le())
}

/// Whether two symbolic values, at least one with floats in it, agree in each coefficient.
fn coefficients_agree(a: &Value, b: &Value, budget: &Budget) -> Outcome<bool> {
    let (Value::Symbolic(x), Value::Symbolic(y)) = (a, b) else { return Ok(false) };
    if x.is_exact() && y.is_exact() {
        return Ok(false);
    }
    for (left, right) in [(x.numer(), y.numer()), (x.denom(), y.denom())] {
        if left.terms().len() != right.terms().len() {
            return Ok(false);
        }
        for ((powers, found), (other_powers, expected)) in left.terms().zip(right.terms()) {
            if powers != other_powers || !numbers_agree(found, None, expected, &Value::Int(0), budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
