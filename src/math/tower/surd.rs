//! Sums of rational multiples of square roots, as a field.
//!
//! Nothing here factors. Radicands keep their square factors, and two roots are merged when the product of their
//! radicands is a square. The roots that remain are linearly independent over the rationals (Besicovitch, 1940), so
//! a sum is zero only if it has no terms.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Fraction;
use crate::math::{Budget, Result, big};

/// `coefficient · √radicand`. The radicand is an integer: 1, -1, or one whose absolute value is not a square.
#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: Fraction,
    pub radicand: Fraction,
}

/// A sum of rational multiples of square roots of integers, negative ones included. It may be rational.
#[derive(Clone, Debug, Default)]
pub struct Surd {
    terms: Vec<Term>,
}

impl Term {
    /// For any integer radicand but zero.
    fn new(coefficient: Fraction, radicand: Fraction, budget: &Budget) -> Result<Term> {
        Ok(match radicand.exact_root(2, budget)? {
            Some(root) => {
                Term { coefficient: coefficient.multiply(&root, budget)?, radicand: (radicand.sign() as i64).into() }
            }
            None => Term { coefficient, radicand },
        })
    }

    pub fn is_imaginary(&self) -> bool {
        self.radicand.sign().is_lt()
    }

    fn negated(&self) -> Term {
        Term { coefficient: self.coefficient.negated(), radicand: self.radicand.clone() }
    }

    fn multiply(&self, other: &Term, budget: &Budget) -> Result<Term> {
        let common = self.radicand.gcd(&other.radicand, budget)?;
        let radicand =
            self.radicand.divide(&common, budget)?.multiply(&other.radicand.divide(&common, budget)?, budget)?;
        let common = if self.is_imaginary() && other.is_imaginary() { common.negated() } else { common };
        Term::new(self.coefficient.multiply(&other.coefficient, budget)?.multiply(&common, budget)?, radicand, budget)
    }

    /// Its square, which is rational.
    pub fn square(&self, budget: &Budget) -> Result<Fraction> {
        self.coefficient.power(2, budget)?.multiply(&self.radicand, budget)
    }

    /// Its coefficient as a multiple of `√radicand`, if it is one.
    fn in_terms_of(&self, radicand: &Fraction, budget: &Budget) -> Result<Option<Fraction>> {
        if self.radicand == *radicand {
            return Ok(Some(self.coefficient.clone()));
        }
        let product = self.radicand.as_i64().zip(radicand.as_i64()).and_then(|(a, b)| a.checked_mul(b));
        let is_no_square = |n: i64| n < 0 || ((n as f64).sqrt().round() as u64).pow(2) != n as u64;
        if product.is_some_and(is_no_square) || self.radicand.sign() != radicand.sign() {
            return Ok(None);
        }
        let root = self.radicand.divide(radicand, budget)?.exact_root(2, budget)?;
        root.map(|root| root.multiply(&self.coefficient, budget)).transpose()
    }

    /// The same term with the square factors taken out of its root: all of them below 2^64, else those of small primes.
    fn reduced(&self, budget: &Budget) -> Result<Term> {
        let mut rest = self.radicand.abs().into_numer();
        let (mut outside, mut inside) = (BigInt::from(1), BigInt::from(self.radicand.sign() as i64));
        let most = if rest.bits() <= 64 { u64::MAX } else { (1 << 24) / rest.bits() + 100 };
        for divisor in std::iter::once(2).chain((3..most).step_by(2)) {
            budget.check()?;
            let remainder = match rest.to_u64() {
                // What is left has at most two primes, so it is a square or free of squares.
                Some(word) if divisor * divisor > word / divisor => break,
                Some(word) => word % divisor,
                None => big::remainder_u64(&rest, divisor),
            };
            if remainder == 0 {
                let (times, left) = big::remove(&rest, &divisor.into(), budget)?;
                outside = big::multiply(&outside, &big::power(&divisor.into(), times / 2, budget)?, budget)?;
                (rest, inside) = (left, inside * divisor.pow((times % 2) as u32));
            }
        }
        let rest = Term::new(self.coefficient.multiply(&outside.into(), budget)?, rest.into(), budget)?;
        Ok(Term { radicand: rest.radicand.multiply(&inside.into(), budget)?, ..rest })
    }
}

impl From<Fraction> for Surd {
    fn from(coefficient: Fraction) -> Surd {
        Surd { terms: if coefficient.is_zero() { vec![] } else { vec![Term { coefficient, radicand: Fraction::ONE }] } }
    }
}

impl Surd {
    pub fn imaginary_unit() -> Surd {
        Surd { terms: vec![Term { coefficient: Fraction::ONE, radicand: (-1).into() }] }
    }

    /// The principal square root of a rational.
    pub fn root_of(x: &Fraction, budget: &Budget) -> Result<Surd> {
        let term = match x {
            _ if x.is_zero() => return Ok(Surd::default()),
            _ if x.is_integer() => Term::new(Fraction::ONE, x.clone(), budget)?,
            _ => {
                let denom = x.small_parts().map_or_else(|| x.denom().into_owned().into(), |(_, d)| Fraction::from(d));
                Term::new(denom.reciprocal()?, x.multiply(&denom, budget)?.multiply(&denom, budget)?, budget)?
            }
        };
        Ok(Surd { terms: vec![term] })
    }

    /// The terms, in no fixed order and with their roots as they arose.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The terms as they are written: roots reduced and ascending, real ones first.
    pub fn reduced_terms(&self, budget: &Budget) -> Result<Vec<Term>> {
        let mut terms = self.terms.iter().map(|term| term.reduced(budget)).collect::<Result<Vec<_>>>()?;
        terms.sort_by_cached_key(|term| (term.is_imaginary(), term.radicand.abs().into_numer()));
        Ok(terms)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_real(&self) -> bool {
        !self.terms.iter().any(Term::is_imaginary)
    }

    pub fn as_fraction(&self) -> Option<&Fraction> {
        match &self.terms[..] {
            [] => Some(const { &Fraction::ZERO }),
            [term] if term.radicand.is_one() => Some(&term.coefficient),
            _ => None,
        }
    }

    /// About the bits by which each factor of a power lengthens it, at most.
    pub fn height(&self) -> u64 {
        self.terms.iter().map(|term| term.coefficient.height() + term.radicand.height() / 2).sum()
    }

    pub fn real_part(&self) -> Surd {
        Surd { terms: self.terms.iter().filter(|term| !term.is_imaginary()).cloned().collect() }
    }

    pub fn imaginary_part(&self) -> Surd {
        let terms = self.terms.iter().filter(|term| term.is_imaginary());
        Surd { terms: terms.map(|term| Term { radicand: term.radicand.negated(), ..term.clone() }).collect() }
    }

    pub fn negated(&self) -> Surd {
        Surd { terms: self.terms.iter().map(Term::negated).collect() }
    }

    fn add_term(&mut self, term: &Term, budget: &Budget) -> Result<()> {
        budget.check()?;
        for (at, held) in self.terms.iter_mut().enumerate() {
            if let Some(more) = term.in_terms_of(&held.radicand, budget)? {
                held.coefficient = held.coefficient.add(&more, budget)?;
                if held.coefficient.is_zero() {
                    self.terms.swap_remove(at);
                }
                return Ok(());
            }
        }
        self.terms.push(term.clone());
        Ok(())
    }

    pub fn add(&self, other: &Surd, budget: &Budget) -> Result<Surd> {
        let (longer, shorter) = if self.terms.len() < other.terms.len() { (other, self) } else { (self, other) };
        let mut sum = longer.clone();
        shorter.terms.iter().try_for_each(|term| sum.add_term(term, budget))?;
        Ok(sum)
    }

    pub fn subtract(&self, other: &Surd, budget: &Budget) -> Result<Surd> {
        self.add(&other.negated(), budget)
    }

    pub fn scaled(&self, factor: &Fraction, budget: &Budget) -> Result<Surd> {
        let scale = |term: &Term| {
            Ok(Term { coefficient: term.coefficient.multiply(factor, budget)?, radicand: term.radicand.clone() })
        };
        Ok(Surd { terms: self.terms.iter().filter(|_| !factor.is_zero()).map(scale).collect::<Result<_>>()? })
    }

    pub fn multiply(&self, other: &Surd, budget: &Budget) -> Result<Surd> {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(factor), _) => return other.scaled(factor, budget),
            (_, Some(factor)) => return self.scaled(factor, budget),
            _ => {}
        }
        let mut product = Surd::default();
        for left in &self.terms {
            for right in &other.terms {
                product.add_term(&left.multiply(right, budget)?, budget)?;
            }
        }
        Ok(product)
    }

    /// Multiplies by conjugates until the divisor is rational; each removes one root from its field.
    pub fn divide(&self, divisor: &Surd, budget: &Budget) -> Result<Surd> {
        let (mut numer, mut denom) = (self.clone(), divisor.clone());
        loop {
            if let Some(rational) = denom.as_fraction() {
                return numer.scaled(&rational.reciprocal()?, budget);
            }
            let conjugate = denom.some_conjugate(budget)?;
            (numer, denom) = (numer.multiply(&conjugate, budget)?, denom.multiply(&conjugate, budget)?);
        }
    }

    pub fn complex_conjugate(&self) -> Surd {
        let flip = |term: &Term| if term.is_imaginary() { term.negated() } else { term.clone() };
        Surd { terms: self.terms.iter().map(flip).collect() }
    }

    /// The image of an irrational surd when `i`, or the root of one of its primes, changes sign.
    fn some_conjugate(&self, budget: &Budget) -> Result<Surd> {
        let root = self.terms.iter().find(|term| !term.radicand.is_one());
        let Some(root) = root.filter(|_| self.is_real()) else { return Ok(self.complex_conjugate()) };
        // A non-square of which each radicand is a power times something coprime serves as well as a prime.
        let mut part = root.radicand.clone();
        'refine: loop {
            let mut terms = Vec::with_capacity(self.terms.len());
            for term in &self.terms {
                let (mut rest, mut odd) = (term.radicand.clone(), false);
                let mut common = rest.gcd(&part, budget)?;
                while common == part {
                    budget.check()?;
                    (rest, odd) = (rest.divide(&part, budget)?, !odd);
                    common = rest.gcd(&part, budget)?;
                }
                if !common.is_one() {
                    part = if common.exact_root(2, budget)?.is_some() { part.divide(&common, budget)? } else { common };
                    continue 'refine;
                }
                terms.push(if odd { term.negated() } else { term.clone() });
            }
            return Ok(Surd { terms });
        }
    }

    pub fn power(&self, exponent: i64, budget: &Budget) -> Result<Surd> {
        let one = Surd::from(Fraction::ONE);
        let base = if exponent < 0 { one.divide(self, budget)? } else { self.clone() };
        let exponent = exponent.unsigned_abs();
        let mut power = one;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            // Once the coefficients are long they double with each squaring, so the final size is known early.
            let longest = power.terms.iter().map(|term| term.coefficient.height()).max().unwrap_or(0);
            if longest > 1000 && longest > 8 * base.height() {
                budget.allow_bits(longest as f64 * exponent as f64 / (exponent >> bit >> 1) as f64)?;
            }
            power = power.multiply(&power, budget)?;
            if exponent >> bit & 1 == 1 {
                power = power.multiply(&base, budget)?;
            }
        }
        Ok(power)
    }

    /// The principal square root, where it is rational or `√(a + b√r)` denests as `√u ± √v`.
    pub fn sqrt(&self, budget: &Budget) -> Result<Option<Surd>> {
        if let Some(rational) = self.as_fraction() {
            return Surd::root_of(rational, budget).map(Some);
        }
        let (a, root) = match &self.terms[..] {
            [root] => (&Fraction::ZERO, root),
            [whole, root] | [root, whole] if whole.radicand.is_one() => (&whole.coefficient, root),
            _ => return Ok(None),
        };
        let norm = a.power(2, budget)?.subtract(&root.square(budget)?, budget)?;
        let Some(gap) = norm.exact_root(2, budget)?.filter(|_| norm.sign().is_gt()) else { return Ok(None) };
        let half_root = |sum: Fraction| Surd::root_of(&sum.multiply(&Fraction::HALF, budget)?, budget);
        let (u, v) = (half_root(a.add(&gap, budget)?)?, half_root(a.subtract(&gap, budget)?)?);
        match (root.coefficient.sign(), !root.is_imaginary() && a.sign().is_lt()) {
            (Ordering::Greater, false) | (Ordering::Less, true) => u.add(&v, budget),
            (_, false) => u.subtract(&v, budget),
            (_, true) => v.subtract(&u, budget),
        }
        .map(Some)
    }
}
