//! Polynomials in one unknown whose coefficients are any exact values, constant term first: their roots and factors.

mod factors;
mod formulas;
mod roots;

pub use factors::factors;
pub use roots::{Root, Wanted, as_decimals, ascending, complex_order, has_floats, roots, rounded};

use super::general::{divided, subtract_multiple};
use crate::math::Budget;
use crate::value::{Fault, FaultKind, Outcome, Value, ops};

/// Polynomials are worked with a place for every power.
const MOST_DEGREE: u32 = 1_000_000;

/// Refuses a symbolic value with a power too high for that.
pub fn check_degree(value: &Value) -> Outcome<()> {
    let Value::Symbolic(expression) = value else { return Ok(()) };
    match expression.numer().terms().flat_map(|(monomial, _)| monomial.powers()).map(|(_, power)| *power).max() {
        Some(degree) if degree > MOST_DEGREE => {
            let message = format!(
                "this polynomial has degree {degree}, and the limit for finding roots or factors is {MOST_DEGREE}"
            );
            Err(Fault::of_kind(FaultKind::TooLarge, message))
        }
        _ => Ok(()),
    }
}

pub fn trimmed(mut coefficients: Vec<Value>) -> Vec<Value> {
    while coefficients.pop_if(|last| last.is_zero()).is_some() {}
    coefficients
}

pub fn value_at(coefficients: &[Value], x: &Value, budget: &Budget) -> Outcome {
    coefficients.iter().try_rfold(Value::Int(0), |sum, coefficient| {
        budget.check()?;
        ops::add(&ops::multiply(&sum, x, budget)?, coefficient, budget)
    })
}

/// The quotient and the remainder by a divisor that is not zero.
pub fn divide(dividend: &[Value], divisor: &[Value], budget: &Budget) -> Outcome<(Vec<Value>, Vec<Value>)> {
    let (mut rest, degree) = (dividend.to_vec(), divisor.len() - 1);
    let mut quotient = vec![Value::Int(0); rest.len().saturating_sub(degree)];
    for (power, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = ops::divide(&rest.pop().unwrap_or_default(), &divisor[degree], budget)?;
        subtract_multiple(&mut rest[power..], divisor, digit, budget)?;
    }
    Ok((quotient, trimmed(rest)))
}

fn monic(coefficients: &[Value], budget: &Budget) -> Outcome<Vec<Value>> {
    coefficients.last().map_or(Ok(Vec::new()), |leading| divided(coefficients, leading, budget))
}

fn product(a: &[Value], b: &[Value], budget: &Budget) -> Outcome<Vec<Value>> {
    let mut product = vec![Value::Int(0); a.len() + b.len() - 1];
    for (power, coefficient) in a.iter().enumerate() {
        subtract_multiple(&mut product[power..], b, &ops::negate(coefficient, budget)?, budget)?;
    }
    Ok(product)
}

fn gcd(mut a: Vec<Value>, mut b: Vec<Value>, budget: &Budget) -> Outcome<Vec<Value>> {
    while !b.is_empty() {
        let rest = divide(&a, &b, budget)?.1;
        a = std::mem::replace(&mut b, monic(&rest, budget)?);
    }
    monic(&a, budget)
}

/// Coprime polynomials without repeated roots, each with its power in the whole, by Musser's algorithm.
fn square_free_parts(whole: &[Value], budget: &Budget) -> Outcome<Vec<(Vec<Value>, usize)>> {
    let slopes = whole.iter().enumerate().skip(1).map(|(power, c)| ops::multiply(c, &power.into(), budget));
    let mut repeated = gcd(whole.to_vec(), slopes.collect::<Outcome<_>>()?, budget)?;
    let (mut distinct, mut parts, mut power) = (divide(whole, &repeated, budget)?.0, Vec::new(), 1);
    while distinct.len() > 1 {
        let again = gcd(repeated.clone(), distinct.clone(), budget)?;
        let part = divide(&distinct, &again, budget)?.0;
        parts.extend((part.len() > 1).then_some((part, power)));
        (repeated, distinct, power) = (divide(&repeated, &again, budget)?.0, again, power + 1);
    }
    Ok(parts)
}
