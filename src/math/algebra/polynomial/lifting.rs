//! Hensel's lifting of factors from a prime to a power of it (von zur Gathen and Gerhard, *Modern Computer Algebra*,
//! 15.4 and 15.5).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::Polynomial;
use super::finite::Image;
use crate::math::algebra::matrix::add_multiple;
use crate::math::algebra::modular::Field;
use crate::math::{Budget, Result, big};

/// Powers of the prime, each at most the square of the one before, from the prime itself to one above `2^bits`.
pub fn ladder(field: Field, bits: u64, budget: &Budget) -> Result<Vec<BigInt>> {
    let top = (bits as f64 / (field.prime as f64).log2()) as u64 + 2;
    let exponents: Vec<u64> = std::iter::successors(Some(top), |&k| (k > 1).then(|| k.div_ceil(2))).collect();
    exponents.into_iter().rev().map(|exponent| big::power(&field.prime.into(), exponent, budget)).collect()
}

/// Monic polynomials with the given images whose product is a constant times `whole`, modulo the top of the ladder.
pub fn lift(
    whole: &Polynomial,
    images: &[Image],
    field: Field,
    ladder: &[BigInt],
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    let top = &ladder[ladder.len() - 1];
    if images.len() == 1 {
        let inverse = big::inverse(whole.leading(), top, budget)?.expect("the prime keeps the degree");
        return Ok(vec![Polynomial::default().plus_multiple(whole, &inverse, budget)?.modulo(top)]);
    }
    let (left, right) = images.split_at(images.len() / 2);
    let product =
        |start: u64, images: &[Image]| images.iter().try_fold(vec![start], |all, one| field.product(&all, one, budget));
    let (g, h) = (product(field.residue(whole.leading()), left)?, product(1, right)?);
    let integers = |image: &[u64]| Polynomial::new(image.iter().map(|&residue| residue.into()).collect());
    let mut inverse = integers(&field.reciprocal(&g, &h, budget)?);
    let mut h = integers(&h);
    // Newton's step on the monic factor h, with the inverse of its cofactor modulo h kept one rung behind.
    for rungs in ladder.windows(2) {
        let (cofactor, error) = whole.divide_modulo(&h, &rungs[1], budget)?;
        let reduced = |p: Polynomial, modulus| p.divide_modulo(&h, modulus, budget).map(|(_, remainder)| remainder);
        let unit = reduced(reduced(cofactor, &rungs[0])?.times(&inverse, budget)?, &rungs[0])?;
        let correction = Polynomial(vec![2.into()]).plus_multiple(&unit, &(-1).into(), budget)?;
        inverse = reduced(inverse.times(&correction, budget)?, &rungs[0])?;
        h = h.plus_multiple(&reduced(error.times(&inverse, budget)?, &rungs[1])?, &BigInt::one(), budget)?;
        h = h.modulo(&rungs[1]);
    }
    let mut factors = lift(&whole.divide_modulo(&h, top, budget)?.0, left, field, ladder, budget)?;
    factors.extend(lift(&h, right, field, ladder, budget)?);
    Ok(factors)
}

impl Polynomial {
    /// The quotient and the remainder by a monic polynomial, modulo an integer.
    pub(super) fn divide_modulo(
        &self,
        monic: &Polynomial,
        modulus: &BigInt,
        budget: &Budget,
    ) -> Result<(Polynomial, Polynomial)> {
        let (mut rest, degree) = (self.0.clone(), monic.degree());
        let mut quotient = vec![BigInt::ZERO; rest.len().saturating_sub(degree)];
        for (power, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = rest.pop().unwrap_or_default().mod_floor(modulus);
            add_multiple(&mut rest[power..], &monic.0[..degree], &-&*digit, budget)?;
        }
        Ok((Polynomial::new(quotient), Polynomial(rest).modulo(modulus)))
    }
}
