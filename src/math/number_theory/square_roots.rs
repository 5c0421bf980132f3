//! Square roots modulo any number: Müller's Lucas sequence modulo each prime, Newton's iteration up to its power,
//! and the Chinese remainder theorem.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::factoring::{Factors, factor};
use super::modular::jacobi;
use super::primality::lucas_pair;
use crate::math::big::{self, Ring, with_ring};
use crate::math::{Budget, Error, Result};

/// The classes that are compared to find the least root; two such lists meet in the middle.
const MOST_CLASSES: usize = 1 << 16;

/// Every `x` in `0..modulus` with `x² ≡ a`, ascending, for any `modulus > 0`.
pub fn square_roots(a: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<Vec<BigInt>> {
    let Some(roots) = SquareRoots::of(a, &factor(modulus, budget)?, budget)? else { return Ok(Vec::new()) };
    let repeats = big::div_rem(modulus, &roots.period, budget)?.0;
    let count = (&repeats << roots.choices.len()).to_u128().unwrap_or(u128::MAX);
    let count = budget.allow_entries(count, 64 + modulus.bits() as usize / 8)?;
    let mut all = roots.sums(roots.base.clone(), &roots.choices, budget)?;
    for index in 0..count - all.len() {
        budget.check()?;
        all.push(&all[index] + &roots.period);
    }
    Ok(all)
}

/// All the roots: `base` plus the sum of any of the `choices`, modulo `period`.
pub struct SquareRoots {
    base: BigInt,
    choices: Vec<BigInt>,
    period: BigInt,
}

impl SquareRoots {
    /// The roots of `a` modulo the number with these `factors`, if there are any.
    pub fn of(a: &BigInt, factors: &Factors, budget: &Budget) -> Result<Option<SquareRoots>> {
        let mut parts = Vec::new();
        for (p, exponent) in factors {
            let Some(part) = modulo_power(a, p, *exponent, budget)? else { return Ok(None) };
            parts.push(part);
        }
        let period = big::product(&parts.iter().map(|(_, modulus)| modulus.clone()).collect::<Vec<_>>(), budget)?;
        budget.allow_bytes(parts.len().saturating_mul(period.bits() as usize / 8))?;
        let (mut base, mut choices) = (BigInt::ZERO, Vec::new());
        for (root, modulus) in parts {
            budget.check()?;
            let others = big::div_rem(&period, &modulus, budget)?.0;
            let inverse = big::inverse(&others, &modulus, budget)?.ok_or_else(false_prime)?;
            let share = big::multiply(&others, &times(&root, &inverse, &modulus, budget)?, budget)?;
            let flip = big::residue(&(&share * -2), &period, budget)?;
            choices.extend(Some(flip).filter(|flip| !flip.is_zero()));
            base = big::residue(&(base + share), &period, budget)?;
        }
        Ok(Some(SquareRoots { base, choices, period }))
    }

    /// A root, and whether it is surely the least: with very many primes there are too many to compare.
    pub fn least(&self, budget: &Budget) -> Result<(BigInt, bool)> {
        let compared = self.choices.len().min(2 * MOST_CLASSES.ilog2() as usize);
        let (left, right) = self.choices[..compared].split_at(compared / 2);
        budget.allow_bytes((2usize << right.len()).saturating_mul(self.period.bits() as usize / 8))?;
        let right = self.sums(BigInt::ZERO, right, budget)?;
        let mut least = self.period.clone();
        for sum in self.sums(self.base.clone(), left, budget)? {
            budget.check()?;
            let missing = &self.period - &sum;
            let wrapping = right.get(right.partition_point(|other| *other < missing));
            least = least.min(wrapping.map_or(sum, |other| other - missing));
        }
        Ok((least, compared == self.choices.len()))
    }

    /// `start` plus each subset of `choices`, reduced and ascending.
    fn sums(&self, start: BigInt, choices: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>> {
        let mut sums = vec![start];
        for choice in choices {
            for index in 0..sums.len() {
                budget.check()?;
                let sum = &sums[index] + choice;
                sums.push(if sum < self.period { sum } else { sum - &self.period });
            }
            // Three ascending runs, which this sort merges in linear time.
            sums.sort();
        }
        Ok(sums)
    }
}

fn false_prime() -> Error {
    Error::Domain("a factor of the modulus passed the Baillie-PSW test but is not prime".to_owned())
}

fn times(a: &BigInt, b: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    big::residue(&big::multiply(a, b, budget)?, modulus, budget)
}

/// `(r, m)` such that the roots of `a` modulo `p^exponent` are the numbers `±r` modulo `m`.
fn modulo_power(a: &BigInt, p: &BigInt, exponent: u64, budget: &Budget) -> Result<Option<(BigInt, BigInt)>> {
    let a = big::residue(a, &big::power(p, exponent, budget)?, budget)?;
    if a.is_zero() {
        return Ok(Some((a, big::power(p, exponent.div_ceil(2), budget)?)));
    }
    let (shared, unit) = big::remove(&a, p, budget)?;
    let (left, is_two) = (exponent - shared, !p.bit(0));
    let is_square = if is_two { !unit.bit(1) && !unit.bit(2) } else { jacobi(&unit, p, budget)? == 1 };
    if shared % 2 == 1 || !is_square {
        return Ok(None);
    }
    let (mut root, mut right) = if is_two { (BigInt::one(), 3) } else { (modulo_prime(&unit, p, budget)?, 1) };
    while right < left {
        right = left.min(2 * (right - u64::from(is_two)));
        let modulus = big::power(p, right, budget)?;
        let error = big::multiply(&root, &root, budget)? - &unit;
        let half = if error.bit(0) { error + &modulus } else { error } >> 1u8;
        let inverse = big::inverse(&root, &modulus, budget)?.ok_or_else(false_prime)?;
        root -= times(&half, &inverse, &modulus, budget)?;
    }
    // Modulo a power of 2, the top bit of a root is free.
    let fixed = if is_two { left.max(2) - 1 } else { left };
    let root = big::multiply(&root, &big::power(p, shared / 2, budget)?, budget)?;
    Ok(Some((root, big::power(p, fixed + shared / 2, budget)?)))
}

/// A root of the non-zero square `a` modulo the odd prime `p`. Its cost does not depend on the power of 2 in `p - 1`.
pub fn modulo_prime(a: &BigInt, p: &BigInt, budget: &Budget) -> Result<BigInt> {
    let a = big::residue(a, p, budget)?;
    let root = if p.bit(1) {
        big::power_modulo(&a, &((p + 1) >> 2), p, budget)?
    } else {
        // With a·t² - 4 no square, V at (p - 1)/4 of the Lucas sequence for P = a·t² - 2 is a root of a·t².
        let mut t = 1u64;
        while jacobi(&(&a * (t * t) - 4), p, budget)? != -1 {
            budget.check()?;
            t += 1;
        }
        let v = with_ring!(p, budget, |ring| {
            let (v, _) = lucas_pair(ring, &ring.enter(&(&a * (t * t) - 2))?, &(p >> 2), |_| budget.check())?;
            ring.leave(&v)
        });
        times(&v, &big::inverse(&t.into(), p, budget)?.ok_or_else(false_prime)?, p, budget)?
    };
    if times(&root, &root, p, budget)? == a { Ok(root) } else { Err(false_prime()) }
}
