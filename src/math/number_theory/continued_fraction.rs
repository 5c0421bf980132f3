//! Continued fractions of rational and quadratic numbers, in integers throughout.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::math::{Budget, Result, big};

/// What is still to be expanded: `(offset + √radicand)/denominator`, where the denominator divides
/// `radicand - offset²`. A rational number has the radicand 0.
#[derive(Clone, PartialEq)]
pub struct ContinuedFraction {
    offset: BigInt,
    denominator: BigInt,
    radicand: BigInt,
    floor_of_root: BigInt,
}

impl ContinuedFraction {
    pub fn of_ratio(numerator: BigInt, denominator: BigInt) -> Self {
        ContinuedFraction { offset: numerator, denominator, radicand: BigInt::ZERO, floor_of_root: BigInt::ZERO }
    }

    /// `a/b ± √(c/d)`, where that root is irrational and `b` and `d` are positive.
    pub fn of_quadratic([a, b]: [BigInt; 2], minus: bool, [c, d]: [BigInt; 2], budget: &Budget) -> Result<Self> {
        let product = |factors: &[&BigInt]| big::product(&factors.iter().copied().cloned().collect::<Vec<_>>(), budget);
        let (offset, denominator) = (product(&[&a, &b, &d])?, product(&[&b, &b, &d])?);
        let radicand = product(&[&denominator, &b, &b, &c])?;
        let (offset, denominator) = if minus { (-offset, -denominator) } else { (offset, denominator) };
        Ok(ContinuedFraction { offset, denominator, floor_of_root: big::root(&radicand, 2, budget)?, radicand })
    }

    fn next_term(&mut self, budget: &Budget) -> Result<BigInt> {
        budget.check()?;
        let numerator = &self.offset + &self.floor_of_root + u8::from(self.denominator.is_negative());
        let (mut term, mut rest) = big::div_rem(&numerator, &self.denominator, budget)?;
        if !rest.is_zero() && rest.sign() != self.denominator.sign() {
            term -= 1;
            rest += &self.denominator;
        }
        if self.radicand.is_zero() {
            self.offset = std::mem::replace(&mut self.denominator, rest);
        } else {
            self.offset = numerator - rest - &self.offset;
            let norm = &self.radicand - big::multiply(&self.offset, &self.offset, budget)?;
            self.denominator = big::div_rem(&norm, &self.denominator, budget)?.0;
        }
        Ok(term)
    }

    fn extend(&mut self, terms: &mut Vec<BigInt>, budget: &Budget) -> Result<()> {
        budget.allow_entries(terms.len() as u128 + 1, 16)?;
        terms.push(self.next_term(budget)?);
        Ok(())
    }

    /// The terms, but no more than `most`.
    pub fn terms(mut self, most: usize, budget: &Budget) -> Result<Vec<BigInt>> {
        let mut terms = Vec::new();
        while terms.len() < most && !self.denominator.is_zero() {
            self.extend(&mut terms, budget)?;
        }
        Ok(terms)
    }

    /// The terms of a quadratic irrational to the end of its first period, and the length of that.
    pub fn through_period(mut self, budget: &Budget) -> Result<(Vec<BigInt>, usize)> {
        // By Galois's theorem the period starts at the first number above 1 whose conjugate is between -1 and 0.
        let is_reduced = |x: &Self| {
            x.offset <= x.floor_of_root
                && &x.offset + &x.denominator > x.floor_of_root
                && x.denominator <= &x.offset + &x.floor_of_root
        };
        let mut terms = Vec::new();
        while !is_reduced(&self) {
            self.extend(&mut terms, budget)?;
        }
        let (start, before) = (self.clone(), terms.len());
        while terms.len() == before || self != start {
            self.extend(&mut terms, budget)?;
        }
        let period = terms.len() - before;
        Ok((terms, period))
    }

    /// The terms that hold for the numbers between two close ones with the terms `a` and `b`. If both lie very near
    /// to a much simpler fraction between them, its terms.
    pub fn between(mut a: Vec<BigInt>, b: Vec<BigInt>) -> Vec<BigInt> {
        let shared = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let is_huge = |term: Option<&BigInt>| term.is_none_or(|term| term.bits() > 10);
        // A fraction that ends in k + 1 lies between …, k, 1, huge and …, k + 1, huge.
        let last = [(&a, &b), (&b, &a)].into_iter().find_map(|(upper, lower)| {
            let (high, low) = (upper.get(shared)?, lower.get(shared)?);
            let is_near = is_huge(upper.get(shared + 1)) && is_huge(lower.get(shared + 2));
            (*high == low + 1 && is_near).then(|| high.clone())
        });
        a.truncate(shared);
        a.extend(last);
        a
    }
}
