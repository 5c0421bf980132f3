//! Polynomials modulo a prime, constant term first, and their factors by Cantor and Zassenhaus's method.

use crate::math::algebra::modular::Field;
use crate::math::{Budget, Result};

pub type Image = Vec<u64>;

pub fn trimmed(mut image: Image) -> Image {
    while image.pop_if(|last| *last == 0).is_some() {}
    image
}

impl Field {
    pub(super) fn monic(self, mut image: Image) -> Image {
        if let Some(&leading) = image.last() {
            self.scale(&mut image, self.inverse(leading));
        }
        image
    }

    pub(super) fn product(self, a: &[u64], b: &[u64], budget: &Budget) -> Result<Image> {
        let mut product = vec![0; a.len() + b.len()];
        for (power, &coefficient) in a.iter().enumerate() {
            budget.check()?;
            self.subtract_multiple(&mut product[power..], b, self.minus(0, coefficient));
        }
        Ok(trimmed(product))
    }

    fn difference(self, mut a: Image, b: &[u64]) -> Image {
        a.resize(a.len().max(b.len()), 0);
        self.subtract_multiple(&mut a, b, 1);
        trimmed(a)
    }

    /// The quotient and the remainder.
    pub(super) fn divide(self, mut rest: Image, divisor: &[u64], budget: &Budget) -> Result<(Image, Image)> {
        let degree = divisor.len() - 1;
        let (inverse, mut quotient) = (self.inverse(divisor[degree]), vec![0; rest.len().saturating_sub(degree)]);
        for (power, digit) in quotient.iter_mut().enumerate().rev() {
            budget.check()?;
            *digit = self.times(rest[power + degree], inverse);
            self.subtract_multiple(&mut rest[power..], divisor, *digit);
        }
        Ok((quotient, trimmed(rest)))
    }

    fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64], budget: &Budget) -> Result<Image> {
        Ok(self.divide(self.product(a, b, budget)?, modulus, budget)?.1)
    }

    /// The monic gcd.
    pub(super) fn gcd(self, mut a: Image, mut b: Image, budget: &Budget) -> Result<Image> {
        while !b.is_empty() {
            a = self.divide(a, &b, budget)?.1;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(self.monic(a))
    }

    /// The inverse of `a` modulo a polynomial that is coprime to it.
    pub(super) fn reciprocal(self, a: &[u64], modulus: &[u64], budget: &Budget) -> Result<Image> {
        let (mut old, mut new) = ((modulus.to_vec(), Vec::new()), (a.to_vec(), vec![1]));
        while !new.0.is_empty() {
            let (quotient, remainder) = self.divide(old.0, &new.0, budget)?;
            let cofactor = self.difference(old.1, &self.product(&quotient, &new.1, budget)?);
            old = std::mem::replace(&mut new, (remainder, cofactor));
        }
        self.scale(&mut old.1, self.inverse(old.0[0]));
        Ok(old.1)
    }

    fn power(self, base: &[u64], exponent: u64, modulus: &[u64], budget: &Budget) -> Result<Image> {
        let mut result = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            result = self.product_modulo(&result, &result, modulus, budget)?;
            if exponent >> bit & 1 == 1 {
                result = self.product_modulo(&result, base, modulus, budget)?;
            }
        }
        Ok(result)
    }

    /// For a monic square-free polynomial: each degree that its factors have, and the product of those factors.
    pub(super) fn by_degree(self, mut rest: Image, budget: &Budget) -> Result<Vec<(usize, Image)>> {
        let (mut groups, mut frobenius, mut degree) = (Vec::new(), vec![0, 1], 1);
        while 2 * degree < rest.len() {
            frobenius = self.power(&frobenius, self.prime, &rest, budget)?;
            let group = self.gcd(rest.clone(), self.difference(frobenius.clone(), &[0, 1]), budget)?;
            if group.len() > 1 {
                rest = self.divide(rest, &group, budget)?.0;
                groups.push((degree, group));
            }
            degree += 1;
        }
        groups.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(groups)
    }

    /// The factors of a product of distinct monic irreducibles of one degree.
    pub(super) fn split(self, degree: usize, group: Image, budget: &Budget) -> Result<Vec<Image>> {
        let (mut random, mut pending, mut factors) = (fastrand::Rng::with_seed(self.prime), vec![group], Vec::new());
        while let Some(group) = pending.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
                continue;
            }
            // The norm of a random element is a square modulo about half of the factors.
            let mut conjugate = trimmed((1..group.len()).map(|_| random.u64(..self.prime)).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.power(&conjugate, self.prime, &group, budget)?;
                norm = self.product_modulo(&norm, &conjugate, &group, budget)?;
            }
            let character = self.power(&norm, self.prime / 2, &group, budget)?;
            let part = self.gcd(group.clone(), self.difference(character, &[1]), budget)?;
            let rest = self.divide(group, &part, budget)?.0;
            pending.extend([part, rest].into_iter().filter(|piece| piece.len() > 1));
        }
        Ok(factors)
    }
}
