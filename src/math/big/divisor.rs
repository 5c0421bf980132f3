//! Barrett's division: with the reciprocal of a divisor at hand, a quotient costs two multiplications.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed};

use super::limbs;
use super::multiply::{product_of, times};
use crate::math::{Budget, Result};

/// Below this many limbs, half of a schoolbook product beats a whole one by Karatsuba's method.
const HALF_PRODUCTS: usize = 300;
/// From this many bits, a reciprocal is found by Newton's iteration.
const NEWTON: u64 = 1 << 13;

pub struct Divisor {
    pub limbs: Vec<u64>,
    /// The limbs of quotient that one step finds.
    reach: usize,
    /// Just below `2^(64·(len + reach))` over the divisor.
    reciprocal: Vec<u64>,
}

impl Divisor {
    /// Prepares to divide by `|divisor|`, finding quotients as long as itself in one step.
    pub fn new(divisor: &BigInt, budget: &Budget) -> Result<Divisor> {
        Divisor::with_reach(divisor, limbs::count(divisor), budget)
    }

    pub fn with_reach(divisor: &BigInt, reach: usize, budget: &Budget) -> Result<Divisor> {
        let precision = 64 * (limbs::count(divisor) + reach) as u64 - divisor.bits();
        let reciprocal = limbs::of(&reciprocal(&divisor.abs(), precision, budget)?);
        Ok(Divisor { limbs: limbs::of(divisor), reach, reciprocal })
    }

    /// The quotient and remainder of `|n|`.
    pub fn div_rem(&self, n: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
        let mut rest = limbs::of(n);
        let mut quotient = vec![0; (rest.len() + 1).saturating_sub(self.limbs.len())];
        self.reduce(&mut rest, &mut quotient, budget)?;
        Ok((limbs::to_integer(Sign::Plus, &quotient), limbs::to_integer(Sign::Plus, &rest)))
    }

    /// Turns `n` into its remainder, as long as the divisor, and adds the quotient to `quotient` unless that is empty.
    pub fn reduce(&self, n: &mut Vec<u64>, quotient: &mut [u64], budget: &Budget) -> Result<()> {
        let (len, mut end) = (self.limbs.len(), n.len());
        while end >= len {
            budget.check()?;
            let start = end.saturating_sub(len + self.reach);
            let part = self.step(&mut n[start..end], budget)?;
            if !quotient.is_empty() {
                limbs::add(&mut quotient[start..], limbs::trimmed(&part));
            }
            end = if start == 0 { 0 } else { start + len };
        }
        n.resize(len, 0);
        Ok(())
    }

    /// Leaves the remainder in the low limbs of `n`, and gives the quotient.
    fn step(&self, n: &mut [u64], budget: &Budget) -> Result<Vec<u64>> {
        let (len, point) = (self.limbs.len(), self.reach + 1);
        let (top, kept) = (&n[len - 1..], n.len().min(len + 1));
        // The estimate is never too high, and at most a few too low.
        let (mut quotient, mut multiple);
        if top.len() < HALF_PRODUCTS && len < 16 * HALF_PRODUCTS {
            multiple = vec![0; (point + top.len()).max(kept)];
            limbs::schoolbook(&mut multiple, &self.reciprocal, top, point - 2);
            quotient = multiple[point..point + top.len()].to_vec();
            limbs::schoolbook(&mut multiple[..kept], &self.limbs, &quotient, 0);
        } else {
            let unneeded = self.reciprocal.len().saturating_sub(top.len() + 3);
            quotient = product_of(top, &self.reciprocal[unneeded..], budget)?.split_off(point - unneeded);
            quotient.resize(top.len(), 0);
            multiple = product_of(&quotient, &self.limbs, budget)?;
        }
        let rest = &mut n[..kept];
        limbs::subtract(rest, &multiple[..kept]);
        while limbs::compare(rest, &self.limbs).is_ge() {
            limbs::subtract(rest, &self.limbs);
            limbs::add(&mut quotient, &[1]);
        }
        Ok(quotient)
    }
}

/// `2^(bits + precision)` over a positive `divisor` of `bits` bits: never more, and at most two less.
fn reciprocal(divisor: &BigInt, precision: u64, budget: &Budget) -> Result<BigInt> {
    let bits = divisor.bits().min(precision + 8);
    let dropped = divisor.bits() - bits;
    let top = (divisor >> dropped) + u32::from(dropped > 0);
    if precision < NEWTON {
        return Ok((BigInt::one() << (bits + precision)) / top);
    }
    let half = precision / 2 + 16;
    let rough = reciprocal(divisor, half, budget)?;
    let error = (BigInt::one() << (bits + half)) - times(&top, &rough, budget)?;
    let noise = bits.saturating_sub(precision - half + 8);
    let correction = times(&rough, &(error >> noise), budget)? >> (bits + 2 * half - precision - noise);
    Ok((rough << (precision - half)) + correction)
}
