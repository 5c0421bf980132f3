//! Perfect powers, which the other methods split badly or not at all.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::trial::GIANT_BITS;
use super::word::TRIAL_BOUND;
use crate::math::number_theory::primes::{primes_between, small_primes};
use crate::math::{Budget, Result, big};

/// `n` as a power of a word, or with the greatest exponent. No prime up to [`TRIAL_BOUND`] divides it, unless it is a word.
pub fn perfect_power(mut n: BigInt, budget: &Budget) -> Result<(BigInt, u64)> {
    let most = |n: &BigInt| if n.bits() > 64 { n.bits() / u64::from(TRIAL_BOUND.ilog2()) } else { 0 };
    let degrees = if n.bits() > GIANT_BITS { &likely_degrees(&n, most(&n), budget)? } else { small_primes(most(&n)) };
    let mut exponent = 1;
    for &degree in degrees {
        while u64::from(degree) <= most(&n)
            && let Some(root) = big::exact_root(&n, degree, budget)?
        {
            (n, exponent) = (root, exponent * u64::from(degree));
        }
    }
    Ok((n, exponent))
}

/// The primes `k` up to `most` for which `n` is a k-th power modulo a witness. One remainder tree serves them all.
fn likely_degrees(n: &BigInt, most: u64, budget: &Budget) -> Result<Vec<u32>> {
    let degrees = primes_between(2, most as i64, budget)?;
    let witnesses = budget.map(degrees.len(), |index| Ok(big::power_witnesses(degrees[index] as u64).next()))?;
    let witnesses: Vec<u64> = witnesses.into_iter().flatten().collect();
    let rests = big::remainders(n, &witnesses.iter().map(|&p| p.into()).collect::<Vec<_>>(), budget)?;
    let mut likely = Vec::new();
    for ((degree, witness), rest) in degrees.into_iter().zip(witnesses).zip(rests) {
        budget.check()?;
        if rest.to_u64().is_some_and(|rest| big::is_power_modulo(rest, degree as u64, witness)) {
            likely.push(degree as u32);
        }
    }
    Ok(likely)
}
