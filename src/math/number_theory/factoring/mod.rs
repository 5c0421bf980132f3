//! Factoring. Each method takes the factors that it finds most cheaply: trial division, perfect powers, Pollard's
//! rho, Fermat's method, elliptic curves, and the quadratic sieve.

mod ecm;
mod powers;
mod rho;
mod siqs;
mod trial;
mod word;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

pub use word::{factor_rough, factor_u64, small_divisors};

use self::powers::perfect_power;
use super::primality::{is_prime, is_proved};
use crate::math::big::{self, Ring, with_ring};
use crate::math::{Budget, Result};

/// Primes, ascending, with their exponents.
pub type Factors = [(BigInt, u64)];

/// Factors numbers, and remembers whether any factor is only a probable prime.
pub struct Factoriser<'a> {
    pub budget: &'a Budget,
    pub all_proved: bool,
}

impl<'a> Factoriser<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Factoriser { budget, all_proved: true }
    }

    pub fn factor(&mut self, n: &BigInt) -> Result<Vec<(BigInt, u64)>> {
        let factors = factor(n, self.budget)?;
        self.all_proved &= factors.last().is_none_or(|(p, _)| is_proved(p));
        Ok(factors)
    }

    /// The prime of which `n > 1` is a power, and the exponent. It never has to split a large number.
    pub fn prime_power(&mut self, n: &BigInt) -> Result<Option<(BigInt, u64)>> {
        let mut found = Vec::new();
        let rest = trial::remove_least_primes(n.clone(), &mut found, self.budget)?;
        if !found.is_empty() {
            return Ok(found.pop().filter(|_| found.is_empty() && rest.is_one()));
        }
        let (base, exponent) = perfect_power(rest, self.budget)?;
        if base.bits() > 64 && !is_prime(&base, self.budget)? {
            return Ok(None);
        }
        self.all_proved &= is_proved(&base);
        let mut factors = if base.bits() > 64 { vec![(base, 1)] } else { factor(&base, self.budget)? };
        Ok(factors.pop().filter(|_| factors.is_empty()).map(|(p, own)| (p, own * exponent)))
    }
}

/// The primes of `|n|`, ascending, with their exponents. `n` is not zero.
pub fn factor(n: &BigInt, budget: &Budget) -> Result<Vec<(BigInt, u64)>> {
    let mut found = Vec::new();
    let rest = trial::remove_factorial(n.abs(), &mut found, budget)?;
    let rest = trial::remove_least_primes(rest, &mut found, budget)?;
    let (base, exponent) = perfect_power(rest, budget)?;
    let mut larger = Vec::new();
    let rest = trial::remove_more_primes(base, &mut larger, budget)?;
    factor_rest(rest, &mut larger, budget)?;
    found.extend(larger.into_iter().map(|(p, count)| (p, count * exponent)));
    found.sort();
    found.dedup_by(|later, earlier| {
        let same = later.0 == earlier.0;
        earlier.1 += if same { later.1 } else { 0 };
        same
    });
    Ok(found)
}

/// Appends the factors of `n`, which trial division has left, in any order and perhaps with repeats.
fn factor_rest(n: BigInt, found: &mut Vec<(BigInt, u64)>, budget: &Budget) -> Result<()> {
    // Each part comes with its exponent, and the number of elliptic curves that have failed on it.
    let mut parts = vec![(n, 1, 0)];
    while let Some((n, exponent, mut curves)) = parts.pop() {
        budget.check()?;
        if let Some(n) = n.to_u64() {
            found.extend(factor_u64(n).iter().map(|&(p, count)| (p.into(), u64::from(count) * exponent)));
            continue;
        }
        let (n, degree) = perfect_power(n, budget)?;
        if degree > 1 {
            parts.push((n, exponent * degree, curves));
        } else if is_prime(&n, budget)? {
            found.push((n, exponent));
        } else {
            let divisor = split(&n, &mut curves, budget)?;
            let (count, rest) = big::remove(&n, &divisor, budget)?;
            parts.extend([(rest, exponent, curves), (divisor, exponent * count, curves)]);
        }
    }
    Ok(())
}

/// A proper divisor of an odd composite that is no perfect power.
fn split(n: &BigInt, curves: &mut usize, budget: &Budget) -> Result<BigInt> {
    with_ring!(n, budget, |ring| split_in(ring, n, curves, budget))
}

fn split_in(ring: &impl Ring, n: &BigInt, curves: &mut usize, budget: &Budget) -> Result<BigInt> {
    if *curves == 0 {
        if let Some(divisor) = rho::find(ring, 1, 1 << 10, budget)? {
            return Ok(divisor);
        }
        if let Some(divisor) = fermat(n, budget)? {
            return Ok(divisor);
        }
    }
    if siqs::BITS.contains(&n.bits()) {
        if let Some(divisor) = ecm::find(ring, curves, ecm::curves_before_sieving(n.bits()), budget)? {
            return Ok(divisor);
        }
        if let Some(divisor) = siqs::find(n, budget)? {
            return Ok(divisor);
        }
    }
    Ok(ecm::find(ring, curves, usize::MAX, budget)?.expect("the curves go on until one succeeds"))
}

/// A few steps of Fermat's method, which splits a product of two close factors at any size.
fn fermat(n: &BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    let mut middle = big::root(n, 2, budget)?;
    let mut excess = big::multiply(&middle, &middle, budget)? - n;
    for _ in 0..n.bits().min(1000) / 4 {
        excess += &middle * 2 + 1;
        middle += 1;
        if let Some(gap) = big::exact_root(&excess, 2, budget)? {
            return Ok(Some(middle - gap));
        }
    }
    Ok(None)
}

/// `divisor`, unless it is 1 or the modulus.
fn proper(divisor: BigInt, ring: &impl Ring) -> Option<BigInt> {
    (!divisor.is_one() && divisor != ring.modulus()).then_some(divisor)
}

fn task(n: &BigInt, method: &str) -> String {
    format!("factoring {} digits ({method})", big::log2(n).mul_add(std::f64::consts::LOG10_2, 1.0) as u64)
}
