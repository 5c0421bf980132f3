//! The n-th prime: count up to a close estimate, then sieve the rest of the way.

use super::prime_pi;
use crate::math::number_theory::primes::{SMALL_LIMIT, each_prime, segment_span, small_primes};
use crate::math::{Budget, Result};

/// The prime with this index is safely below 2^63.
pub const LAST_INDEX: u64 = 2 * 10u64.pow(17);

/// The `n`-th prime, for `n` from 1 to [`LAST_INDEX`].
pub fn nth_prime(n: u64, budget: &Budget) -> Result<u64> {
    // Rosser's bound, n·(ln n + ln ln n) from the sixth prime on.
    let size = n.max(6) as f64;
    let bound = size * (size * size.ln()).ln();
    if bound <= SMALL_LIMIT as f64 {
        return Ok(small_primes(bound as u64)[n as usize - 1].into());
    }
    let mut estimate = bound;
    for _ in 0..12 {
        estimate -= (li(estimate) - li(estimate.sqrt()) / 2.0 - li(estimate.cbrt()) / 3.0 - size) * estimate.ln();
    }
    let (mut x, mut count) = (estimate as u64, prime_pi(estimate as i64, budget)? as u64);
    loop {
        budget.check()?;
        let span = ((count.abs_diff(n) + 8) * u64::from(x.ilog2())).min(segment_span(x));
        let (after, mut primes) = (if count < n { x } else { x - span }, Vec::new());
        each_prime(after + 1, after + span, |p| primes.push(p));
        let found = primes.len() as u64;
        let before = if count < n { count } else { count - found };
        if (before + 1..=before + found).contains(&n) {
            return Ok(primes[(n - before - 1) as usize]);
        }
        (x, count) = if count < n { (x + span, count + found) } else { (after, before) };
    }
}

/// The logarithmic integral, by its power series in `ln x`.
fn li(x: f64) -> f64 {
    let log = x.ln();
    let (mut sum, mut term) = (std::f64::consts::EULER_GAMMA + log.ln(), 1.0);
    for k in (1..20 + 3 * log as u32).map(f64::from) {
        term *= log / k;
        sum += term / k;
    }
    sum
}
