//! The n-th prime: count up to a close estimate, then sieve the rest of the way.

use std::cell::RefCell;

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
    thread_local! {
        static RECENT: RefCell<Stretch> = RefCell::default();
    }
    let mut stretch = RECENT.take();
    if n.abs_diff(stretch.before) > 2 * stretch.primes.len() as u64 {
        let mut estimate = bound;
        for _ in 0..12 {
            estimate -= (li(estimate) - li(estimate.sqrt()) / 2.0 - li(estimate.cbrt()) / 3.0 - size) * estimate.ln();
        }
        let before = prime_pi(estimate as i64, budget)? as u64;
        stretch = Stretch { after: estimate as u64, span: 0, before, primes: Vec::new() };
    }
    while !(1..=stretch.primes.len() as u64).contains(&n.wrapping_sub(stretch.before)) {
        budget.check()?;
        stretch = stretch.towards(n);
    }
    let prime = stretch.primes[(n - stretch.before - 1) as usize];
    RECENT.set(stretch);
    Ok(prime)
}

/// The primes in `span` numbers above `after`. Each thread keeps its last, so that a loop over `n` only sieves.
#[derive(Default)]
struct Stretch {
    after: u64,
    span: u64,
    /// π at `after`.
    before: u64,
    primes: Vec<u64>,
}

impl Stretch {
    /// Its neighbour on the side of the `n`-th prime.
    fn towards(&self, n: u64) -> Stretch {
        let wanted = (self.before.abs_diff(n) + 8) * u64::from(self.after.ilog2());
        let span = wanted.max(2 * self.span).min(segment_span(self.after));
        let (ascends, mut primes) = (n > self.before, Vec::new());
        let after = if ascends { self.after + self.span } else { self.after - span };
        each_prime(after + 1, after + span, |p| primes.push(p));
        let before = if ascends { self.before + self.primes.len() as u64 } else { self.before - primes.len() as u64 };
        Stretch { after, span, before, primes }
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
