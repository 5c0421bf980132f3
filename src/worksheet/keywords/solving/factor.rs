//! The factors of an integer, a fraction, a polynomial or a quotient of polynomials.

use crate::math::{Budget, number_theory};
use crate::value::linear::polynomial;
use crate::value::{Outcome, Value, ops, symbolic};

/// Factors whose product is the value, each with its exponent: a constant or a sign, then primes or irreducible
/// polynomials. `None` for what has no such factors.
pub fn factors(value: &Value, budget: &Budget) -> Outcome<Option<Vec<(Value, i64)>>> {
    let mut found = Vec::new();
    if let Some(number) = value.as_fraction().filter(|_| !matches!(value, Value::Int(-1..=1))) {
        found.extend(number.sign().is_lt().then_some((Value::Int(-1), 1)));
        for (part, sign) in [(number.numer(), 1), (number.denom(), -1)] {
            let primes = number_theory::factor(&part, budget)?;
            found.extend(primes.into_iter().map(|(prime, power)| (prime.into(), sign * power as i64)));
        }
        return Ok(Some(found));
    }
    if !matches!(value, Value::Symbolic(_)) {
        return Ok(None);
    }
    let (numerator, denominator) = symbolic::fraction_parts(value, budget)?;
    let mut constant = Value::Int(1);
    for (part, sign) in [(numerator, 1), (denominator, -1)] {
        let Some(irreducibles) = polynomial::factors(&part, budget)? else { return Ok(None) };
        let powers = irreducibles.iter().map(|(factor, power)| (factor, -(*power as i64)));
        for (polynomial, power) in powers.chain([(&part, 1)]) {
            let factor = ops::power(&leading_coefficient(polynomial), &(sign * power).into(), budget)?;
            constant = ops::multiply(&constant, &factor, budget)?;
        }
        found.extend(irreducibles.into_iter().map(|(factor, power)| (factor, sign * power as i64)));
    }
    if !matches!(constant, Value::Int(1)) {
        found.insert(0, (constant, 1));
    }
    Ok(Some(found))
}

fn leading_coefficient(polynomial: &Value) -> Value {
    match polynomial {
        Value::Symbolic(expression) if let Some((_, number)) = expression.numer().terms().next() => number.clone(),
        _ => polynomial.clone(),
    }
}
