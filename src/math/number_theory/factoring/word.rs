//! Factoring a machine word, without allocating.

use std::sync::LazyLock;

use num_traits::ToPrimitive;

use super::{ecm, rho};
use crate::math::Budget;
use crate::math::big::{WordRing, inverse_mod_word, is_square_u64};
use crate::math::number_theory::primality::passes_miller_rabin;
use crate::math::number_theory::primes::small_primes;

/// Trial division always goes this far.
pub const TRIAL_BOUND: u64 = 1 << 10;

/// An odd prime, ready to divide by a multiplication.
pub struct SmallDivisor {
    pub prime: u64,
    inverse: u64,
    largest_quotient: u64,
}

impl SmallDivisor {
    /// `n / prime`, if that is exact.
    #[inline]
    pub fn quotient(&self, n: u64) -> Option<u64> {
        Some(n.wrapping_mul(self.inverse)).filter(|&quotient| quotient <= self.largest_quotient)
    }
}

/// The odd primes below [`TRIAL_BOUND`].
#[inline]
pub fn small_divisors() -> &'static [SmallDivisor] {
    static DIVISORS: LazyLock<Vec<SmallDivisor>> = LazyLock::new(|| {
        let divisor =
            |prime| SmallDivisor { prime, inverse: inverse_mod_word(prime), largest_quotient: u64::MAX / prime };
        small_primes(TRIAL_BOUND)[1..].iter().map(|&p| divisor(p.into())).collect()
    });
    &DIVISORS
}

/// The primes of a word, ascending, with their exponents.
#[derive(Default)]
pub struct WordFactors {
    entries: [(u64, u32); 15],
    len: usize,
}

impl std::ops::Deref for WordFactors {
    type Target = [(u64, u32)];

    fn deref(&self) -> &[(u64, u32)] {
        &self.entries[..self.len]
    }
}

impl WordFactors {
    #[inline]
    fn insert(&mut self, p: u64, exponent: u32) {
        let at = self.iter().rposition(|&(q, _)| q < p).map_or(0, |below| below + 1);
        if at < self.len {
            if self.entries[at].0 == p {
                self.entries[at].1 += exponent;
                return;
            }
            self.entries.copy_within(at..self.len, at + 1);
        }
        self.entries[at] = (p, exponent);
        self.len += 1;
    }

    /// Adds the factors of `n^exponent`, where `n > 1` has none up to [`TRIAL_BOUND`].
    fn insert_rough(&mut self, n: u64, exponent: u32) {
        if n < TRIAL_BOUND * TRIAL_BOUND || passes_miller_rabin(n) {
            self.insert(n, exponent);
        } else if is_square_u64(n) {
            self.insert_rough(n.isqrt(), 2 * exponent);
        } else {
            let divisor = split(n);
            self.insert_rough(divisor, exponent);
            self.insert_rough(n / divisor, exponent);
        }
    }
}

/// The factors of `n ≥ 1`.
pub fn factor_u64(n: u64) -> WordFactors {
    let mut factors = WordFactors::default();
    if n.is_multiple_of(2) {
        factors.insert(2, n.trailing_zeros());
    }
    let mut n = n >> n.trailing_zeros();
    for group in small_divisors().chunks(9) {
        if n < group[0].prime * group[0].prime {
            break;
        }
        for divisor in group {
            let mut exponent = 0;
            while let Some(quotient) = divisor.quotient(n) {
                (n, exponent) = (quotient, exponent + 1);
            }
            if exponent > 0 {
                factors.insert(divisor.prime, exponent);
            }
        }
    }
    if n > 1 {
        factors.insert_rough(n, 1);
    }
    factors
}

/// The factors of `n > 1`, which has none up to `bound`.
pub fn factor_rough(n: u64, bound: u64) -> WordFactors {
    if bound < TRIAL_BOUND {
        return factor_u64(n);
    }
    let mut factors = WordFactors::default();
    factors.insert_rough(n, 1);
    factors
}

/// A proper divisor of an odd composite. Rho finds small ones sooner, and elliptic curves the others.
fn split(n: u64) -> u64 {
    // A word takes microseconds, so nothing needs to interrupt it.
    static UNLIMITED: LazyLock<Budget> = LazyLock::new(Budget::default);
    let (ring, budget) = (WordRing::new(n), &*UNLIMITED);
    let by_rho = |seed, steps| rho::find(&ring, seed, steps, budget).ok().flatten();
    let quick = || by_rho(1, 1 << 8).or_else(|| ecm::find_in_word(&ring, budget).ok().flatten());
    let divisor = (n >= 1 << 40).then(quick).flatten().or_else(|| (1..).find_map(|seed| by_rho(seed, u64::MAX)));
    divisor.and_then(|divisor| divisor.to_u64()).expect("rho splits every composite word")
}
