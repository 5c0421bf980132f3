//! Long products, by balanced trees. Factorials and binomials are built from the exponents of their primes, so that
//! most of the work is squaring.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::divide::div_rem;
use super::log2;
use super::multiply::times;
use crate::math::number_theory::primes_between;
use crate::math::{Budget, Result};

/// The product of many factors.
pub fn product(factors: &[BigInt], budget: &Budget) -> Result<BigInt> {
    if factors.contains(&BigInt::ZERO) {
        return Ok(BigInt::ZERO);
    }
    budget.allow_bits(factors.iter().map(log2).sum())?;
    tree(0, factors.len(), &|index| factors[index].clone(), budget)
}

/// The product of `factor` over `start..end`.
fn tree(start: usize, end: usize, factor: &impl Fn(usize) -> BigInt, budget: &Budget) -> Result<BigInt> {
    budget.check()?;
    match end - start {
        0 => Ok(BigInt::one()),
        1 => Ok(factor(start)),
        len => {
            times(&tree(start, start + len / 2, factor, budget)?, &tree(start + len / 2, end, factor, budget)?, budget)
        }
    }
}

fn product_of_words(factors: impl Iterator<Item = u64>, budget: &Budget) -> Result<BigInt> {
    let mut packed: Vec<u128> = Vec::new();
    for factor in factors.map(u128::from) {
        match packed.last_mut() {
            Some(last) if last.leading_zeros() + factor.leading_zeros() >= 128 => *last *= factor,
            _ => packed.push(factor),
        }
    }
    tree(0, packed.len(), &|index| packed[index].into(), budget)
}

/// The product of `p^exponent(p)` over the primes up to `last`.
fn from_exponents(last: u64, exponent: impl Fn(u64) -> u64, budget: &Budget) -> Result<BigInt> {
    // List k has the odd primes whose exponent has bit k.
    let mut lists: Vec<Vec<u64>> = Vec::new();
    for p in primes_between(3, last as i64, budget)? {
        budget.check()?;
        let exponent = exponent(p as u64);
        for bit in (0..(u64::BITS - exponent.leading_zeros()) as usize).filter(|bit| exponent >> bit & 1 == 1) {
            lists.resize_with(lists.len().max(bit + 1), Vec::new);
            lists[bit].push(p as u64);
        }
    }
    let odd = lists.into_iter().rev().try_fold(BigInt::one(), |result, list| {
        times(&times(&result, &result, budget)?, &product_of_words(list.into_iter(), budget)?, budget)
    })?;
    Ok(odd << exponent(2))
}

/// The exponent of `p` in `n!`, by Legendre's formula.
pub fn legendre(n: u64, p: u64) -> u64 {
    std::iter::successors(Some(n / p), |&rest| (rest >= p).then(|| rest / p)).sum()
}

/// The binary logarithm of `n!`, by Stirling's formula.
pub fn factorial_bits(n: u64) -> f64 {
    let n = n.max(1) as f64;
    n * (n / std::f64::consts::E).log2() + (std::f64::consts::TAU * n).log2() / 2.0
}

pub fn factorial(n: u64, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits(factorial_bits(n))?;
    if n < 1000 { product_of_words(2..n + 1, budget) } else { from_exponents(n, |p| legendre(n, p), budget) }
}

/// `n·(n - 1)···(n - k + 1)`, for any integer `n`.
pub fn falling_factorial(n: &BigInt, k: u64, budget: &Budget) -> Result<BigInt> {
    if n.to_u64().is_some_and(|n| n < k) {
        return Ok(BigInt::ZERO);
    }
    if n.is_negative() {
        let rising = falling_factorial(&(k - n - 1), k, budget)?;
        return Ok(if k % 2 == 1 { -rising } else { rising });
    }
    budget.allow_bits(falling_bits(n, k))?;
    match n.to_u64() {
        Some(n) => product_of_words((0..k).map(|j| n - j), budget),
        None => tree(0, k as usize, &|j| n - j, budget),
    }
}

fn falling_bits(n: &BigInt, k: u64) -> f64 {
    match n.to_u64() {
        Some(n) if n >> 20 < k => factorial_bits(n) - factorial_bits(n - k),
        _ => log2(n).max(0.0) * k as f64,
    }
}

/// `n` choose `k`, for any integer `n`.
pub fn binomial(n: &BigInt, mut k: u64, budget: &Budget) -> Result<BigInt> {
    if n.is_negative() {
        let size = binomial(&(k - n - 1), k, budget)?;
        return Ok(if k % 2 == 1 { -size } else { size });
    }
    if *n < k.into() {
        return Ok(BigInt::ZERO);
    }
    k = (n - k).to_u64().map_or(k, |other| other.min(k));
    budget.allow_bits(falling_bits(n, k) - factorial_bits(k))?;
    match n.to_u64() {
        Some(n) if k > 64 && n / 256 < k => {
            from_exponents(n, |p| legendre(n, p) - legendre(k, p) - legendre(n - k, p), budget)
        }
        _ => Ok(div_rem(&tree(0, k as usize, &|j| n - j, budget)?, &factorial(k, budget)?, budget)?.0),
    }
}
