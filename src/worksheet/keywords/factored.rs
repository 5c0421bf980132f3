//! Showing factors, and comparing them with those of a claim.

use super::{Answer, Basis, Evaluator, matrix_text, solving, written_entry};
use crate::math::Budget;
use crate::math::number_theory::is_proved;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name, UnaryOp};
use crate::value::{Outcome, Value, ops, symbolic, text};

const PROBABLE: &str = "a factor above 2^64 is a probable prime: it passed the Baillie-PSW test, which is no proof";

/// Each factor with its exponent, which is negative in a denominator.
pub type Factors = Vec<(Value, i64)>;

/// The answer of `value factor →`. What cannot be factored stays as it is.
pub fn answer(value: Value, budget: &Budget) -> Outcome<Answer> {
    let rows: Vec<Vec<Value>> = match value.as_array() {
        Some(array) => (0..array.rows()).map(|row| (0..array.cols()).map(|col| array.at(row, col)).collect()).collect(),
        None => vec![vec![value.clone()]],
    };
    let (mut factors, mut texts) = (Vec::new(), Vec::new());
    for row in rows {
        let factor =
            |entry: &Value| if entry.as_array().is_some() { Ok(None) } else { solving::factors(entry, budget) };
        let found = row.iter().map(factor).collect::<Outcome<Vec<_>>>()?;
        let shown = row.iter().zip(&found).map(|(entry, factors)| match factors {
            Some(factors) => product_text(factors, budget),
            None => text::exact(entry, budget),
        });
        texts.push(shown.collect::<Outcome<Vec<_>>>()?);
        factors.push(found);
    }
    let form = if value.as_array().is_some() { matrix_text(texts) } else { texts.concat().concat() };
    let is_factored = factors.iter().flatten().any(Option::is_some);
    let mut bases = factors.iter().flatten().flatten().flatten().map(|(base, _)| base);
    let is_probable =
        symbolic::symbols(&value).is_empty() && bases.any(|base| matches!(base, Value::Big(p) if !is_proved(p)));
    let remarks = Vec::from_iter(is_probable.then(|| PROBABLE.to_owned()));
    Ok(Answer { value, form: is_factored.then_some(form), remarks, basis: Basis::Factors(factors) })
}

fn product_text(factors: &Factors, budget: &Budget) -> Outcome<String> {
    if let [(only, 1)] = &factors[..] {
        return text::exact(only, budget);
    }
    let (mut sign, mut above, mut below) = ("", Vec::new(), Vec::new());
    for (factor, exponent) in factors {
        if let Some(number) = factor.as_fraction().filter(|_| *exponent == 1) {
            sign = if number.sign().is_lt() { "-" } else { sign };
            above.push(text::exact(&number.abs().into_numer().into(), budget)?);
            below.push(text::exact(&number.denom().into_owned().into(), budget)?);
            continue;
        }
        let base = text::operand(factor, budget)?;
        let power = if exponent.abs() == 1 { base } else { format!("{base}^{}", exponent.abs()) };
        if *exponent > 0 { &mut above } else { &mut below }.push(power);
    }
    [&mut above, &mut below].into_iter().for_each(|factors| factors.retain(|factor| factor != "1"));
    Ok(match below.len() {
        0 => format!("{sign}{}", joined(&above)),
        1 => format!("{sign}{}/{}", joined(&above), below[0]),
        _ => format!("{sign}{}/({})", joined(&above), joined(&below)),
    })
}

/// `2(x - 1)(x + 1)^2·(x + 2)`: the sign is left out where the product reads back without it.
fn joined(factors: &[String]) -> String {
    let Some(first) = factors.first() else { return "1".to_owned() };
    factors.windows(2).fold(first.clone(), |text, pair| {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        match (&pair[0], &pair[1]) {
            (_, next) if is_number(&text) => text::times(&text, next),
            (last, next) if last.ends_with(')') && next.starts_with('(') => text + next,
            (_, next) => text + "·" + next,
        }
    })
}

/// Whether `written`, which has the right value, shows the same factors in any order.
pub fn has_factors(
    evaluator: &mut dyn Evaluator,
    found: &[Vec<Option<Factors>>],
    written: &Expr,
    symbols: &[Name],
) -> Outcome<bool> {
    for (row, entries) in found.iter().enumerate() {
        for (col, factors) in entries.iter().enumerate() {
            let whole = (found.len() == 1 && entries.len() == 1).then_some(written);
            let Some((factors, entry)) = factors.as_ref().zip(written_entry(written, row, col).or(whole)) else {
                continue;
            };
            let mut claimed = Factors::new();
            gather(evaluator, entry, 1, symbols, &mut claimed)?;
            if !same_factors(factors, claimed, evaluator.budget())? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn gather(
    evaluator: &mut dyn Evaluator,
    written: &Expr,
    exponent: i64,
    symbols: &[Name],
    factors: &mut Factors,
) -> Outcome<()> {
    match &written.bare().kind {
        ExprKind::Unary(UnaryOp::Negate, inner) => return gather(evaluator, inner, exponent, symbols, factors),
        ExprKind::Binary(op @ (BinaryOp::Multiply | BinaryOp::Juxtapose | BinaryOp::Divide), left, right) => {
            gather(evaluator, left, exponent, symbols, factors)?;
            let exponent = if *op == BinaryOp::Divide { exponent.saturating_neg() } else { exponent };
            return gather(evaluator, right, exponent, symbols, factors);
        }
        ExprKind::Binary(BinaryOp::Power, base, power)
            if let Some(power) = evaluator.symbolic(power, symbols)?.as_i64() =>
        {
            return gather(evaluator, base, exponent.saturating_mul(power), symbols, factors);
        }
        _ => factors.push((evaluator.symbolic(written, symbols)?, exponent)),
    }
    Ok(())
}

/// Signs do not count. Nor do constants beside polynomials, and such a factor may be written with a leading 1.
fn same_factors(found: &Factors, mut claimed: Factors, budget: &Budget) -> Outcome<bool> {
    let is_symbolic = |factor: &Value| matches!(factor, Value::Symbolic(_));
    let has_symbols = found.iter().any(|(factor, _)| is_symbolic(factor));
    let counts = |factor: &Value| if has_symbols { is_symbolic(factor) } else { !matches!(factor, Value::Int(-1..=1)) };
    claimed.retain(|(factor, _)| counts(factor));
    for (factor, exponent) in found.iter().filter(|(factor, _)| counts(factor)) {
        let (mut total, mut others) = (0i64, Factors::new());
        for (candidate, times) in claimed {
            let is_match = match ops::divide(&candidate, factor, budget)? {
                Value::Int(1 | -1) => true,
                Value::Fraction(_) | Value::Surd(_) => has_symbols,
                _ => false,
            };
            if is_match { total = total.saturating_add(times) } else { others.push((candidate, times)) }
        }
        if total != *exponent {
            return Ok(false);
        }
        claimed = others;
    }
    Ok(claimed.is_empty())
}
