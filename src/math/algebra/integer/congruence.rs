//! The roots of a quadratic modulo a factored number, as residue classes that are as wide as can be.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::math::algebra::Polynomial;
use crate::math::{Budget, Result, big, number_theory};

/// Disjoint classes, each as `residue + modulus·t`, on which the quadratic is a multiple of the factored number.
pub fn root_classes(quadratic: &Polynomial, factors: &[(BigInt, u64)], budget: &Budget) -> Result<Vec<[BigInt; 2]>> {
    let locals = factors.iter().map(|(prime, power)| local_classes(quadratic, prime, *power, budget));
    let locals = locals.collect::<Result<Vec<_>>>()?;
    let count = locals.iter().fold(1u128, |count, local| count.saturating_mul(local.len() as u128));
    if budget.allow_entries(count, 128)? == 0 {
        return Ok(Vec::new());
    }
    let mut classes = vec![[BigInt::ZERO, BigInt::one()]];
    for local in locals {
        let mut joined = Vec::new();
        for [residue, modulus] in &classes {
            for [other, its_modulus] in &local {
                budget.check()?;
                let (_, inverse, _) = big::extended_gcd(modulus, its_modulus, budget)?;
                let steps = ((other - residue) * inverse).mod_floor(its_modulus);
                joined.push([residue + modulus * steps, modulus * its_modulus]);
            }
        }
        classes = joined;
    }
    Ok(classes)
}

/// Fixes one digit in base `prime` at a time, until the rest of the digits no longer matter.
fn local_classes(quadratic: &Polynomial, prime: &BigInt, power: u64, budget: &Budget) -> Result<Vec<[BigInt; 2]>> {
    let (mut classes, divisor) = (Vec::new(), Polynomial::new(vec![prime.clone()]));
    let mut pending = vec![([BigInt::ZERO, BigInt::one()], quadratic.clone(), power)];
    while let Some(([residue, modulus], quadratic, power)) = pending.pop() {
        if power == 0 {
            classes.push([residue, modulus]);
        } else if let Some(quotient) = quadratic.exact_quotient(&divisor, budget)? {
            pending.push(([residue, modulus], quotient, power - 1));
        } else {
            for digit in roots_modulo(&quadratic, prime, budget)? {
                let class = [&residue + &modulus * &digit, &modulus * prime];
                pending.push((class, quadratic.after(&Polynomial::new(vec![digit, prime.clone()]), budget)?, power));
            }
        }
    }
    Ok(classes)
}

/// The roots of a quadratic whose coefficients are not all multiples of the prime.
pub fn roots_modulo(quadratic: &Polynomial, prime: &BigInt, budget: &Budget) -> Result<Vec<BigInt>> {
    let [c, b, a] = [0, 1, 2].map(|power| quadratic.coefficient(power).mod_floor(prime));
    if *prime == BigInt::from(2) {
        let values = [c.clone(), a + b + c];
        return Ok((0..2).filter(|&x| values[x].is_even()).map(BigInt::from).collect());
    }
    let (numerators, denominator) = if a.is_zero() {
        (vec![-c], b)
    } else {
        let discriminant = (&b * &b - &a * c * 4u8).mod_floor(prime);
        let roots = number_theory::square_roots(&discriminant, prime, budget)?;
        (roots.into_iter().map(|root| root - &b).collect(), a * 2u8 % prime)
    };
    let Some(inverse) = big::inverse(&denominator, prime, budget)? else { return Ok(Vec::new()) };
    Ok(numerators.into_iter().map(|numerator| (numerator * &inverse).mod_floor(prime)).collect())
}
