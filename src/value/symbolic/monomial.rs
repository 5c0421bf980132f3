//! Products of powers of atoms.

use std::cmp::Ordering;

use super::Atom;
use crate::value::{Fault, FaultKind, Outcome};

/// Ordered by total degree, and then as in a dictionary: `1 < y < x < y² < x·y < x²`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Monomial {
    degree: u64,
    /// Ascending by atom, with no zero exponents.
    powers: Vec<(Atom, u32)>,
}

impl Monomial {
    pub(super) fn of(atom: Atom, exponent: u32) -> Monomial {
        Monomial::from_sorted(vec![(atom, exponent)])
    }

    fn from_sorted(mut powers: Vec<(Atom, u32)>) -> Monomial {
        powers.retain(|&(_, exponent)| exponent > 0);
        Monomial { degree: powers.iter().map(|&(_, exponent)| u64::from(exponent)).sum(), powers }
    }

    pub fn powers(&self) -> &[(Atom, u32)] {
        &self.powers
    }

    pub fn is_one(&self) -> bool {
        self.degree == 0
    }

    pub(super) fn exponent(&self, atom: &Atom) -> u32 {
        self.powers.iter().find(|(held, _)| held == atom).map_or(0, |&(_, exponent)| exponent)
    }

    /// The part whose atoms pass `keep`.
    pub(super) fn filtered(&self, keep: impl Fn(&Atom) -> bool) -> Monomial {
        Monomial::from_sorted(self.powers.iter().filter(|(atom, _)| keep(atom)).cloned().collect())
    }

    pub(super) fn multiply(&self, other: &Monomial) -> Outcome<Monomial> {
        let mut powers = self.powers.clone();
        for (atom, more) in &other.powers {
            match powers.binary_search_by(|(held, _)| held.cmp(atom)) {
                Ok(at) => powers[at].1 = powers[at].1.checked_add(*more).ok_or_else(degree_too_high)?,
                Err(at) => powers.insert(at, (atom.clone(), *more)),
            }
        }
        Ok(Monomial { degree: self.degree + other.degree, powers })
    }

    pub(super) fn divide(&self, divisor: &Monomial) -> Option<Monomial> {
        let divides = divisor.powers.iter().all(|(atom, exponent)| self.exponent(atom) >= *exponent);
        divides.then(|| self.with_exponents(|atom, exponent| exponent - divisor.exponent(atom)))
    }

    pub(super) fn gcd(&self, other: &Monomial) -> Monomial {
        self.with_exponents(|atom, exponent| exponent.min(other.exponent(atom)))
    }

    fn with_exponents(&self, change: impl Fn(&Atom, u32) -> u32) -> Monomial {
        Monomial::from_sorted(
            self.powers.iter().map(|(atom, exponent)| (atom.clone(), change(atom, *exponent))).collect(),
        )
    }
}

pub(super) fn degree_too_high() -> Fault {
    Fault::of_kind(FaultKind::TooLarge, format!("the power of a symbol is past the limit of {}", u32::MAX))
}

impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.degree.cmp(&other.degree).then_with(|| {
            let mut orders = self.powers.iter().zip(&other.powers).map(|((a, m), (b, n))| b.cmp(a).then(m.cmp(n)));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
