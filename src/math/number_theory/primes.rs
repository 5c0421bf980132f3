//! Lists of primes, and the primes next to a number.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::primality::{is_prime, is_prime_u64};
use super::wheel::Segment;
use crate::math::{Budget, Result, big};

/// The reach of [`small_primes`].
pub const SMALL_LIMIT: u64 = 1 << 24;
/// The numbers in a segment that fits the first-level cache.
pub const SEGMENT_SPAN: u64 = 30 << 15;

/// The primes up to `limit`, which is at most 2^24. They are sieved once, in tiers.
pub fn small_primes(limit: u64) -> &'static [u32] {
    static TIERS: [OnceLock<Vec<u32>>; 9] = [const { OnceLock::new() }; 9];
    assert!(limit <= SMALL_LIMIT, "the table of small primes ends at 2^24");
    let tier = (limit.max(256) - 1).ilog2() / 2 - 3;
    let primes = TIERS[tier as usize].get_or_init(|| {
        let last = 256u64 << (2 * tier);
        let sieving = if tier == 0 { &[] } else { small_primes(last.isqrt()) };
        let mut primes = Vec::new();
        for first in (0..last).step_by(SEGMENT_SPAN as usize) {
            sieve(first, last.min(first + SEGMENT_SPAN - 1), sieving, |p| primes.push(p as u32));
        }
        primes
    });
    &primes[..primes.partition_point(|&p| u64::from(p) <= limit)]
}

fn sieve(first: u64, last: u64, sieving: &[u32], mut visit: impl FnMut(u64)) {
    let mut inside = |n| {
        if (first..=last).contains(&n) {
            visit(n);
        }
    };
    [2, 3, 5].into_iter().for_each(&mut inside);
    Segment::sieved(first, last, sieving).for_each(inside);
}

/// Visits the primes of one segment `first..=last`, below 2^63. Where the range is too narrow or too high to pay for
/// a full sieve, what a partial one leaves is tested.
pub fn each_prime(first: u64, last: u64, mut visit: impl FnMut(u64)) {
    let bound = last.isqrt().min(16 * (last - first + 1)).min(SMALL_LIMIT);
    sieve(first, last, small_primes(bound), |n| {
        if n < (bound + 1) * (bound + 1) || is_prime_u64(n) {
            visit(n);
        }
    });
}

/// A length of segment that spreads the cost of placing the sieving primes for numbers up to `last`.
pub fn segment_span(last: u64) -> u64 {
    (8 * last.isqrt()).next_multiple_of(SEGMENT_SPAN).clamp(SEGMENT_SPAN, 4 * SEGMENT_SPAN)
}

/// The primes from `first` to `last`.
pub fn primes_between(first: i64, last: i64, budget: &Budget) -> Result<Vec<i64>> {
    if last < first.max(2) {
        return Ok(Vec::new());
    }
    let (first, last) = (first.max(2) as u64, last as u64);
    let expected = budget.allow_entries(((last - first) as f64 / (last as f64).ln()) as u128, 9)?;
    let mut primes = Vec::with_capacity(expected + expected / 8);
    let span = segment_span(last);
    let segments = ((last - first) / span + 1) as usize;
    let wave = 8 * budget.threads();
    for done in (0..segments).step_by(wave) {
        if done > 0 {
            budget.report("sieving primes", Some(done as f64 / segments as f64));
        }
        let lists = budget.map(wave.min(segments - done), |index| {
            let (low, mut list) = (first + (done + index) as u64 * span, Vec::new());
            each_prime(low, last.min(low + span - 1), |p| list.push(p as i64));
            Ok(list)
        })?;
        lists.into_iter().for_each(|list| primes.extend(list));
    }
    budget.allow_entries(primes.len() as u128, 0)?;
    Ok(primes)
}

/// The primes from `first` to `last`, at any size.
pub fn big_primes_between(first: &BigInt, last: &BigInt, budget: &Budget) -> Result<Vec<BigInt>> {
    let mut low = first.clone().max(2.into());
    let expected = (last - &low).max(BigInt::ZERO) / (last.bits() + 1);
    budget.allow_entries(expected.to_u128().unwrap_or(u128::MAX), 64 + last.bits() as usize / 8)?;
    let mut primes = Vec::new();
    while low <= *last {
        let len = (last - &low + 1u32).to_usize().unwrap_or(usize::MAX).min(1 << 16);
        let candidates = candidates(&low, len, budget)?;
        let verdicts = budget.map(candidates.len(), |index| is_prime(&(&low + candidates[index]), budget))?;
        primes.extend(candidates.iter().zip(verdicts).filter(|(_, prime)| *prime).map(|(offset, _)| &low + offset));
        low += len;
    }
    Ok(primes)
}

/// The offsets below `len` from `low ≥ 2` that a sieve by small primes leaves.
fn candidates(low: &BigInt, len: usize, budget: &Budget) -> Result<Vec<usize>> {
    let bound = (low.bits().pow(2) / 8).min(1 << 22).min(low.to_u64().map_or(u64::MAX, |low| low - 1));
    let mut struck = vec![false; len];
    for &p in small_primes(bound) {
        budget.check()?;
        let next = (p - big::remainder_u64(low, p.into()) as u32) % p;
        struck.iter_mut().skip(next as usize).step_by(p as usize).for_each(|flag| *flag = true);
    }
    Ok((0..len).filter(|&offset| !struck[offset]).collect())
}

/// The least prime above `n`.
pub fn next_prime(n: &BigInt, budget: &Budget) -> Result<BigInt> {
    if let Some(p) = n.to_u64().and_then(|n| (n..u64::MAX).map(|n| n + 1).find(|&n| is_prime_u64(n))) {
        return Ok(p.into());
    }
    if *n < BigInt::ZERO {
        return Ok(2.into());
    }
    walk(n, true, budget)
}

/// The greatest prime below `n`, if there is one.
pub fn previous_prime(n: &BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    match n.to_u64() {
        Some(n) => Ok((2..n).rev().find(|&n| is_prime_u64(n)).map(BigInt::from)),
        None if *n < BigInt::ZERO => Ok(None),
        None => walk(n, false, budget).map(Some),
    }
}

/// The nearest prime to one side of a large `n`.
fn walk(n: &BigInt, upwards: bool, budget: &Budget) -> Result<BigInt> {
    let len = (2 * n.bits()).min(1 << 20) as usize;
    let (mut low, step) = if upwards { (n + 1, len as i64) } else { (n - len, -(len as i64)) };
    let together = if n.bits() > 1000 { budget.threads() } else { 1 };
    loop {
        let mut offsets = candidates(&low, len, budget)?;
        if !upwards {
            offsets.reverse();
        }
        for offsets in offsets.chunks(together) {
            let verdicts = budget.map(offsets.len(), |index| is_prime(&(&low + offsets[index]), budget))?;
            if let Some(index) = verdicts.iter().position(|&prime| prime) {
                return Ok(low + offsets[index]);
            }
        }
        low += step;
    }
}
