//! Bringing a quotient to normal form: the laws of roots and exponentials, then lowest terms.

use std::sync::Arc;

use super::{Atom, AtomKind, Monomial, Polynomial, Symbolic, gcd};
use crate::math::Budget;
use crate::math::tower::{Fraction, exact_log};
use crate::value::{Fault, Outcome, Value, ops};

/// Powers of one base are related for a gcd only while their exponents stay this small.
const MAX_RELATED_POWER: i64 = 200;

pub fn quotient(numer: Polynomial, denom: Polynomial, budget: &Budget) -> Outcome {
    let plain = Quotient { numer, denom }.reduced(budget)?;
    match plain.rationalised(budget)? {
        Some(clear) if plain.denom.sole_term().is_some() || clear.size() < plain.size() => clear.finish(budget),
        _ => plain.finish(budget),
    }
}

/// For polynomials that have no common factor as they stand.
pub fn coprime_quotient(numer: Polynomial, denom: Polynomial, budget: &Budget) -> Outcome {
    let has_only_symbols = |part: &Polynomial| part.atoms().iter().all(|atom| atom.name().is_some());
    if has_only_symbols(&numer) && has_only_symbols(&denom) {
        return Quotient { numer, denom }.finish(budget);
    }
    quotient(numer, denom, budget)
}

struct Quotient {
    numer: Polynomial,
    denom: Polynomial,
}

impl Quotient {
    fn size(&self) -> usize {
        self.numer.terms().len() + self.denom.terms().len()
    }

    fn times(&self, factor: &Polynomial, budget: &Budget) -> Outcome<Quotient> {
        Ok(Quotient { numer: self.numer.multiply(factor, budget)?, denom: self.denom.multiply(factor, budget)? })
    }

    fn finish(self, budget: &Budget) -> Outcome {
        if self.denom.is_zero() {
            return Err(Fault::new("division by zero"));
        }
        if self.denom.is_one() || self.numer.is_zero() {
            return Ok(self.numer.into_value());
        }
        let unit = self.denom.unit(budget)?;
        let numer = self.numer.divided(&unit, budget)?;
        if self.denom.as_constant().is_some() {
            return Ok(numer.into_value());
        }
        Ok(Value::Symbolic(Arc::new(Symbolic { numer, denom: self.denom.divided(&unit, budget)? })))
    }

    fn reduced(mut self, budget: &Budget) -> Outcome<Quotient> {
        while let Some((root, radicand, degree)) = self.excess_root() {
            let most = self.numer.degree(&root).max(self.denom.degree(&root)) / degree;
            let lower = |part| without_excess(part, &root, &Symbolic::of(&radicand), degree, most, budget);
            self = Quotient { numer: lower(&self.numer)?, denom: lower(&self.denom)? };
        }
        let (numer, denom) = (merged(&self.numer, budget)?, merged(&self.denom, budget)?);
        if denom.is_zero() || denom.as_constant().is_some() {
            return Ok(Quotient { numer, denom });
        }
        let (numer, denom) = match as_powers(&numer, &denom, budget)? {
            Some((numer, denom)) => gcd::cancel(&numer, &denom, budget)?,
            None => gcd::cancel(&numer, &denom, budget)?,
        };
        let lowest = Quotient { numer, denom };
        let Quotient { numer, denom } = lowest.times(&inverse_exponentials(&lowest.denom, budget)?, budget)?;
        Ok(Quotient { numer: merged(&numer, budget)?, denom: merged(&denom, budget)? })
    }

    /// A root that occurs to its own degree or beyond.
    fn excess_root(&self) -> Option<(Atom, Value, u32)> {
        let mut powers = self.numer.terms().chain(self.denom.terms()).flat_map(|(monomial, _)| monomial.powers());
        powers.find_map(|(atom, exponent)| match atom.kind() {
            AtomKind::Root { radicand, degree } if exponent >= degree => {
                Some((atom.clone(), radicand.clone(), *degree))
            }
            _ => None,
        })
    }

    /// The same value with no roots below the line, where conjugates can do that.
    fn rationalised(&self, budget: &Budget) -> Outcome<Option<Quotient>> {
        let mut clear: Option<Quotient> = None;
        for root in self.denom.atoms() {
            let current = clear.as_ref().unwrap_or(self);
            let (&AtomKind::Root { degree, .. }, held @ 1..) = (root.kind(), current.denom.degree(root)) else {
                continue;
            };
            let factor = match current.denom.sole_term() {
                Some(_) => Polynomial::term(Monomial::of(root.clone(), degree - held), Value::Int(1)),
                None if degree == 2 => current.denom.map(budget, |monomial, number| match monomial.exponent(root) {
                    0 => Ok(number.clone()),
                    _ => ops::negate(number, budget),
                })?,
                None => continue,
            };
            let next = current.times(&factor, budget)?.reduced(budget)?;
            if !next.denom.is_zero() {
                clear = Some(next);
            }
        }
        Ok(clear)
    }
}

/// `part` with the radicand put for each `degree`-th power of `root`, times the `most`-th power of its denominator.
fn without_excess(
    part: &Polynomial,
    root: &Atom,
    radicand: &Symbolic,
    degree: u32,
    most: u32,
    budget: &Budget,
) -> Outcome<Polynomial> {
    let mut result = Polynomial::default();
    for (exponent, coefficient) in part.by_powers_of(root) {
        let whole = exponent / degree;
        let factor =
            radicand.numer.power(whole, budget)?.multiply(&radicand.denom.power(most - whole, budget)?, budget)?;
        let rest = Monomial::of(root.clone(), exponent % degree);
        result.add_multiple(&coefficient.multiply(&factor, budget)?, &rest, &Value::Int(1), budget)?;
    }
    Ok(result)
}

fn exponential_parts(atom: &Atom) -> Option<(&Value, &Value)> {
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

/// With one exponential in each term for each exponent: `(2^n)^2·3^n` becomes `12^n`.
fn merged(part: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let mut result = Polynomial::default();
    for (monomial, number) in part.terms() {
        let mut product = monomial.filtered(|atom| exponential_parts(atom).is_none());
        for group in monomial.powers().chunk_by(|(a, _), (b, _)| a.combines_with(b)) {
            let Some((_, exponent)) = exponential_parts(&group[0].0) else { continue };
            if let [(atom, 1)] = group {
                product = product.multiply(&Monomial::of(atom.clone(), 1))?;
                continue;
            }
            let mut bases = group.iter().filter_map(|(atom, times)| Some((exponential_parts(atom)?.0, *times)));
            let base = bases.try_fold(Value::Int(1), |product, (base, times)| {
                ops::multiply(&product, &ops::power(base, &Value::Int(times.into()), budget)?, budget)
            })?;
            product = product.multiply(&exponential(base, exponent, budget)?)?;
        }
        result.add_term(product, number.clone(), budget)?;
    }
    Ok(result)
}

/// The inverse of the exponentials that are in every term.
fn inverse_exponentials(denom: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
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
fn as_powers(numer: &Polynomial, denom: &Polynomial, budget: &Budget) -> Outcome<Option<(Polynomial, Polynomial)>> {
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
