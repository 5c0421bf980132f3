//! How exponentials with one exponent are related, as far as a quotient needs to know.

use super::{Atom, AtomKind, Monomial, Polynomial};
use crate::math::Budget;
use crate::math::tower::{Fraction, exact_log};
use crate::value::{Outcome, Value, ops};

/// Powers of one base are related for a gcd only while their exponents stay this small.
const MAX_RELATED_POWER: i64 = 200;

pub fn exponential_parts(atom: &Atom) -> Option<(&Value, &Value)> {
    match atom.kind() {
        AtomKind::Exponential { base, exponent } => Some((base, exponent)),
        _ => None,
    }
}

pub fn exponential(base: Value, exponent: &Value, budget: &Budget) -> Outcome<Monomial> {
    if ops::same(&base, &Value::Int(1), budget)? {
        return Ok(Monomial::default());
    }
    Ok(Monomial::of(Atom::new(AtomKind::Exponential { base, exponent: exponent.clone() }, budget)?, 1))
}

/// The inverse of the exponentials that are in every term.
pub fn inverse_exponentials(denom: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let mut inverse = Monomial::default();
    for atom in denom.atoms() {
        let times = denom.terms().map(|(monomial, _)| monomial.exponent(atom)).min().unwrap_or(0);
        if let (Some((base, exponent)), 1..) = (exponential_parts(atom), times) {
            let base = ops::power(base, &Value::Int(-i64::from(times)), budget)?;
            inverse = inverse.multiply(&exponential(base, exponent, budget)?)?;
        }
    }
    Ok(Polynomial::term(inverse, Value::Int(1)))
}

/// The quotient with related exponentials written as powers of one, so that `2^n - 1` is seen to divide `4^n - 1`.
pub fn as_powers(numer: &Polynomial, denom: &Polynomial, budget: &Budget) -> Outcome<Option<(Polynomial, Polynomial)>> {
    let mut atoms: Vec<_> =
        numer.atoms().union(&denom.atoms()).copied().filter(|atom| exponential_parts(atom).is_some()).collect();
    let mut rewritten: Option<(Polynomial, Polynomial)> = None;
    while let Some(first) = atoms.pop() {
        let mut family = vec![(first, Fraction::ONE)];
        for &atom in atoms.iter().filter(|atom| atom.combines_with(first)) {
            family.extend(log_between(atom, first, budget)?.map(|log| (atom, log)));
        }
        atoms.retain(|atom| family.iter().all(|(member, _)| member != atom));
        let step = family.iter().try_fold(Fraction::ZERO, |step, (_, log)| step.gcd(log, budget))?;
        let mut powers = Vec::new();
        for (atom, log) in &family {
            let power = log.divide(&step, budget)?.as_i64().filter(|power| power.abs() <= MAX_RELATED_POWER);
            powers.extend(power.map(|power| (*atom, power)));
        }
        let Some((base, exponent)) = exponential_parts(first).filter(|_| powers.len() > 1) else { continue };
        let base = ops::power(base, &step.into(), budget)?;
        if base.is_exact() || matches!(base, Value::Symbolic(_)) {
            let generator = Atom::new(AtomKind::Exponential { base, exponent: exponent.clone() }, budget)?;
            let (numer, denom) = rewritten.as_ref().map_or((numer, denom), |(numer, denom)| (numer, denom));
            let rewrite = |part| in_powers_of(part, &generator, &powers, budget);
            rewritten = Some((rewrite(numer)?, rewrite(denom)?));
        }
    }
    Ok(rewritten)
}

/// The power of `reference` that `atom` is, where their bases show it.
fn log_between(atom: &Atom, reference: &Atom, budget: &Budget) -> Outcome<Option<Fraction>> {
    let (Some((x, _)), Some((base, _))) = (exponential_parts(atom), exponential_parts(reference)) else {
        return Ok(None);
    };
    if let Some((x, base)) = x.as_surd().zip(base.as_surd()) {
        let are_positive = x.is_real() && base.is_real() && x.sign(budget)?.is_gt() && base.sign(budget)?.is_gt();
        return Ok(if are_positive { exact_log(&x, &base, budget)? } else { None });
    }
    Ok(match symbol_power(x).zip(symbol_power(base)) {
        Some(((a, m), (b, n))) if a == b => Some(Fraction::ratio(m, n)),
        _ => None,
    })
}

/// `x^k`, for a symbol `x`, as `x` and `k`.
fn symbol_power(value: &Value) -> Option<(Atom, i64)> {
    let Value::Symbolic(expression) = value else { return None };
    let ((above, Value::Int(1)), (below, _)) = (expression.numer.sole_term()?, expression.denom.sole_term()?) else {
        return None;
    };
    let (atom, exponent) = match (above.powers(), below.powers()) {
        ([(atom, exponent)], []) => (atom, i64::from(*exponent)),
        ([], [(atom, exponent)]) => (atom, -i64::from(*exponent)),
        _ => return None,
    };
    atom.name().map(|_| (atom.clone(), exponent))
}

/// `part` with each of `powers` written through `generator`, and multiplied by it until none is negative.
fn in_powers_of(part: &Polynomial, generator: &Atom, powers: &[(&Atom, i64)], budget: &Budget) -> Outcome<Polynomial> {
    let lowest = powers.iter().map(|&(_, power)| power).fold(0, i64::min);
    let mut result = Polynomial::default();
    for (monomial, number) in part.terms() {
        let power: i64 = powers.iter().map(|(atom, power)| power * i64::from(monomial.exponent(atom))).sum();
        let rest = monomial.filtered(|atom| powers.iter().all(|(member, _)| *member != atom));
        result.add_term(
            rest.multiply(&Monomial::of(generator.clone(), (power - lowest) as u32))?,
            number.clone(),
            budget,
        )?;
    }
    Ok(result)
}
