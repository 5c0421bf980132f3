//! Bringing a quotient to normal form: the laws of roots and exponentials, then lowest terms.

use std::sync::Arc;

use super::exponentials::{as_powers, exponential, exponential_parts, inverse_exponentials};
use super::monomial::degree_too_high;
use super::{Atom, AtomKind, Monomial, Polynomial, Symbolic, gcd};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::value::{Fault, Outcome, Value, ops};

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
        self = self.merged(budget)?;
        while let Some((root, radicand, degree)) = self.excess_root() {
            let most = self.numer.degree(&root).max(self.denom.degree(&root)) / degree;
            let lower = |part| without_excess(part, &root, &Symbolic::of(&radicand), degree, most, budget);
            self = Quotient { numer: lower(&self.numer)?, denom: lower(&self.denom)? }.merged(budget)?;
        }
        let Quotient { numer, denom } = self;
        if denom.is_zero() || denom.as_constant().is_some() {
            return Ok(Quotient { numer, denom });
        }
        let (numer, denom) = match as_powers(&numer, &denom, budget)? {
            Some((numer, denom)) => gcd::cancel(&numer, &denom, budget)?,
            None => gcd::cancel(&numer, &denom, budget)?,
        };
        let lowest = Quotient { numer, denom };
        lowest.times(&inverse_exponentials(&lowest.denom, budget)?, budget)?.merged(budget)
    }

    fn merged(&self, budget: &Budget) -> Outcome<Quotient> {
        Ok(Quotient { numer: merged(&self.numer, budget)?, denom: merged(&self.denom, budget)? })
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

/// With the atoms that combine made one in each term: `(2^n)^2·3^n` becomes `12^n`, and `√x·x^(1/3)` is `x^(5/6)`.
fn merged(part: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let mut result = Polynomial::default();
    for (monomial, number) in part.terms() {
        let mut groups = monomial.powers().chunk_by(|(a, _), (b, _)| a.combines_with(b));
        let product =
            groups.try_fold(Monomial::default(), |product, group| product.multiply(&combined(group, budget)?))?;
        result.add_term(product, number.clone(), budget)?;
    }
    Ok(result)
}

fn combined(group: &[(Atom, u32)], budget: &Budget) -> Outcome<Monomial> {
    let (first, times) = &group[0];
    let is_alone = |degree: u32| group.len() == 1 && (num_integer::gcd(*times, degree) == 1 || times % degree == 0);
    match first.kind() {
        AtomKind::Exponential { exponent, .. } if group.len() > 1 || *times > 1 => {
            let mut bases = group.iter().filter_map(|(atom, times)| Some((exponential_parts(atom)?.0, *times)));
            let base = bases.try_fold(Value::Int(1), |product, (base, times)| {
                ops::multiply(&product, &ops::power(base, &Value::Int(times.into()), budget)?, budget)
            })?;
            exponential(base, exponent, budget)
        }
        AtomKind::Root { radicand, degree } if !is_alone(*degree) => {
            let total = group.iter().try_fold(Fraction::ZERO, |total, (atom, times)| match atom.kind() {
                AtomKind::Root { degree, .. } => total.add(&Fraction::ratio((*times).into(), (*degree).into()), budget),
                _ => Ok(total),
            })?;
            let parts = total.small_parts().and_then(|(p, q)| u32::try_from(p).ok().zip(u32::try_from(q).ok()));
            let (times, degree) = parts.ok_or_else(degree_too_high)?;
            Ok(Monomial::of(Atom::new(AtomKind::Root { radicand: radicand.clone(), degree }, budget)?, times))
        }
        _ => Ok(Monomial::of(first.clone(), *times)),
    }
}
