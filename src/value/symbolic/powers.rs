//! Powers in which the base or the exponent is symbolic.
//!
//! A symbol in an exponent stands for an integer unless the base is a positive number. That is what makes
//! `a^n·b^n = (a·b)^n` and `(-1)^(2n) = 1` true.

use super::monomial::degree_too_high;
use super::{Atom, AtomKind, Monomial, Polynomial, Symbolic, exponentials, gcd, normal};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::value::Value::Int;
use crate::value::{Outcome, Value, ops};

pub fn power(base: &Value, exponent: &Value, budget: &Budget) -> Outcome {
    match exponent {
        _ if let Some(n) = exponent.as_i64() => whole_power(&Symbolic::of(base), n, budget),
        Value::Big(_) => Err(degree_too_high()),
        Value::Fraction(exponent) => rational_power(base, exponent, budget),
        Value::Float(x) if (x * 16.0).fract() == 0.0 => power(base, &Fraction::from_f64(*x).into(), budget),
        Value::Symbolic(exponent) if !base.is_zero() => symbolic_power(base, exponent, budget),
        _ => opaque(base, exponent, budget),
    }
}

fn opaque(base: &Value, exponent: &Value, budget: &Budget) -> Outcome {
    Ok(Atom::new(AtomKind::Power { base: base.clone(), exponent: exponent.clone() }, budget)?.into())
}

fn whole_power(base: &Symbolic, exponent: i64, budget: &Budget) -> Outcome {
    let times = u32::try_from(exponent.unsigned_abs()).map_err(|_| degree_too_high())?;
    let (above, below) = if exponent < 0 { (&base.denom, &base.numer) } else { (&base.numer, &base.denom) };
    normal::coprime_quotient(above.power(times, budget)?, below.power(times, budget)?, budget)
}

fn is_positive(value: &Value, budget: &Budget) -> Outcome<bool> {
    Ok(ops::is_real(value) && ops::order(value, &Int(0), budget)?.is_gt())
}

/// Takes the exponentials of positive numbers out of a base of one term. Gives their power, and the rest of the base.
fn raise_exponentials(base: &Value, exponent: &Value, budget: &Budget) -> Outcome<(Value, Value)> {
    let (mut raised, mut rest) = (Int(1), base.clone());
    let expression = Symbolic::of(base);
    for (atom, _) in expression.numer.sole_term().map_or(&[][..], |(monomial, _)| monomial.powers()) {
        if let AtomKind::Exponential { base: inner, exponent: first } = atom.kind()
            && (is_positive(inner, budget)? || is_whole(exponent))
        {
            let power = ops::power(inner, &ops::multiply(first, exponent, budget)?, budget)?;
            raised = ops::multiply(&raised, &power, budget)?;
            rest = ops::divide(&rest, &atom.clone().into(), budget)?;
        }
    }
    Ok((raised, rest))
}

/// Whether it is a product of symbols, and so an integer where it is an exponent.
fn is_whole(exponent: &Value) -> bool {
    let exponent = Symbolic::of(exponent);
    let is_product = |(monomial, number): (&Monomial, &Value)| {
        matches!(number, Int(1)) && monomial.powers().iter().all(|(atom, _)| atom.name().is_some())
    };
    exponent.denom.is_one() && exponent.numer.sole_term().is_some_and(is_product)
}

fn rational_power(base: &Value, exponent: &Fraction, budget: &Budget) -> Outcome {
    let (times, degree) = exponent.small_parts().ok_or_else(degree_too_high)?;
    let (degree, exponent) = (u32::try_from(degree).map_err(|_| degree_too_high())?, Value::from(exponent.clone()));
    let (raised, mut radicand) = raise_exponentials(base, &exponent, budget)?;
    // A positive factor can leave a root, whatever the sign of the rest.
    let content = Value::from(Symbolic::of(&radicand).numer.rational_content(budget)?);
    let mut outside = ops::power(&content, &exponent, budget)?;
    if outside.is_exact() {
        radicand = ops::divide(&radicand, &content, budget)?;
    } else {
        outside = Int(1);
    }
    let root = match radicand {
        Value::Symbolic(_) => {
            power(&Atom::new(AtomKind::Root { radicand, degree }, budget)?.into(), &Int(times), budget)?
        }
        number => ops::power(&number, &exponent, budget)?,
    };
    ops::multiply(&ops::multiply(&raised, &outside, budget)?, &root, budget)
}

/// Each term `c·m` of the exponent gives a factor `(base^c)^m`.
fn symbolic_power(base: &Value, exponent: &Symbolic, budget: &Budget) -> Outcome {
    let mut product = Int(1);
    for (monomial, number) in exponent.numer.terms() {
        let unit = normal::quotient(Polynomial::term(monomial.clone(), Int(1)), exponent.denom.clone(), budget)?;
        let factor = match (&unit, is_positive(base, budget)? || is_whole(&unit)) {
            (Int(1), _) => ops::power(base, number, budget)?,
            (_, true) => exponential(&ops::power(base, number, budget)?, &unit, budget)?,
            (_, false) if number.as_i64().is_some() => power(&opaque(base, &unit, budget)?, number, budget)?,
            (_, false) => opaque(base, &ops::multiply(number, &unit, budget)?, budget)?,
        };
        product = ops::multiply(&product, &factor, budget)?;
    }
    Ok(product)
}

fn exponential(base: &Value, unit: &Value, budget: &Budget) -> Outcome {
    let is_bare = Symbolic::of(unit).numer.sole_term().is_some_and(|(_, number)| matches!(number, Int(1)));
    if !is_bare || !matches!(unit, Value::Symbolic(_)) {
        return ops::power(base, unit, budget);
    }
    let (raised, rest) = raise_exponentials(base, unit, budget)?;
    ops::multiply(
        &raised,
        &Polynomial::term(exponentials::exponential(rest, unit, budget)?, Int(1)).into_value(),
        budget,
    )
}

/// One of the two square roots, with its square factors outside: `2a·√b` for `4a²·b`. For formulas that have `±`.
pub fn square_root_up_to_sign(value: &Value, budget: &Budget) -> Outcome {
    let Value::Symbolic(expression) = value else { return ops::sqrt(value, budget) };
    let cleared = expression.numer.multiply(&expression.denom, budget)?;
    if !cleared.is_exact() {
        return ops::sqrt(value, budget);
    }
    let outside = normal::quotient(gcd::square_part(&cleared, budget)?, expression.denom.clone(), budget)?;
    let inside = ops::divide(value, &ops::power(&outside, &Int(2), budget)?, budget)?;
    ops::multiply(&outside, &ops::sqrt(&inside, budget)?, budget)
}
