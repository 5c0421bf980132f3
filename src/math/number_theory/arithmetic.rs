//! The arithmetic functions at one argument, from its prime factors.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::counting::prime_pi;
use super::factoring::{Factoriser, Factors, factor_u64};
use super::primality::is_prime_u64;
use super::primes::small_primes;
use crate::math::big::{self, gcd_u64};
use crate::math::{Budget, Result};

/// An arithmetic function that a sieve can tabulate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Eta,
    Sigma0,
    Sigma1,
    Sigma2,
    Aliquot,
    Phi,
    Carmichael,
    Moebius,
    PrimePi,
    IsPrime,
}

impl Arithmetic {
    pub const COUNT: usize = 10;

    /// Whether it is defined below 1, where it is then 0.
    pub(super) fn takes_any_integer(self) -> bool {
        matches!(self, Arithmetic::PrimePi | Arithmetic::IsPrime)
    }

    /// Its value at `n ≥ 1`, unless that passes `i64`.
    pub(super) fn at(self, n: u64, budget: &Budget) -> Result<Option<i64>> {
        let factors = match self {
            Arithmetic::PrimePi => return Ok(Some(prime_pi(n as i64, budget)?)),
            Arithmetic::IsPrime => return Ok(Some(is_prime_u64(n).into())),
            _ => factor_u64(n),
        };
        let parts = factors.iter().map(|&(p, exponent)| self.at_prime_power(p, exponent));
        let value = match self {
            Arithmetic::Eta => parts.max().unwrap_or(1),
            Arithmetic::Carmichael => parts.fold(1, |a, b| lcm(a as i64, b as i64).into()),
            Arithmetic::Aliquot => parts.product::<i128>() - i128::from(n),
            _ => parts.product(),
        };
        Ok(value.to_i64())
    }

    /// What `p^exponent < 2^63` contributes; for `s`, that is its `σ`.
    #[inline(always)]
    pub(super) fn at_prime_power(self, p: u64, exponent: u32) -> i128 {
        let geometric = |ratio: i128| (1..exponent).fold(ratio + 1, |sum, _| sum * ratio + 1);
        match self {
            Arithmetic::Eta => eta_of_power(p, exponent.into()).into(),
            Arithmetic::Sigma0 => i128::from(exponent) + 1,
            Arithmetic::Sigma1 | Arithmetic::Aliquot => geometric(p.into()),
            Arithmetic::Sigma2 => geometric(i128::from(p) * i128::from(p)),
            Arithmetic::Carmichael if p == 2 && exponent > 2 => 1 << (exponent - 2),
            Arithmetic::Phi | Arithmetic::Carmichael => (p.pow(exponent - 1) * (p - 1)).into(),
            Arithmetic::Moebius => -i128::from(exponent == 1),
            Arithmetic::PrimePi | Arithmetic::IsPrime => unreachable!("these do not come from the factors"),
        }
    }
}

#[inline]
pub(super) fn lcm(a: i64, b: i64) -> i64 {
    a / gcd_u64(a as u64, b as u64) as i64 * b
}

/// The least `m` for which `p^exponent` divides `m!`, by Kempner's expansion of the exponent in the repunits of base `p`.
#[inline]
fn eta_of_power(p: u64, mut exponent: u64) -> u64 {
    if exponent <= p {
        return p * exponent;
    }
    let (mut repunit, mut power, mut least) = (1, p, 0);
    while repunit + power <= exponent {
        (repunit, power) = (repunit + power, power * p);
    }
    while exponent > 0 {
        least += exponent / repunit * power;
        (exponent, repunit, power) = (exponent % repunit, repunit / p, power / p);
    }
    least
}

/// Kempner's function: the least `m ≥ 1` whose factorial the number divides.
pub fn eta(factors: &Factors) -> BigInt {
    let parts = factors.iter().map(|(p, exponent)| match p.to_u32() {
        Some(p) => eta_of_power(p.into(), *exponent).into(),
        None => p * exponent,
    });
    parts.max().unwrap_or_else(BigInt::one)
}

/// The sum of the `k`-th powers of the divisors.
pub fn sigma(k: u64, factors: &Factors, budget: &Budget) -> Result<BigInt> {
    let parts = factors.iter().map(|(p, exponent)| {
        if k == 0 {
            return Ok((exponent + 1).into());
        }
        let ratio = big::power(p, k, budget)?;
        let top = big::power(&ratio, *exponent, budget)?;
        Ok(big::div_rem(&(&top - 1), &(ratio - 1), budget)?.0 + top)
    });
    big::product(&parts.collect::<Result<Vec<_>>>()?, budget)
}

fn phi_of_power(p: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    big::multiply(&big::power(p, exponent - 1, budget)?, &(p - 1), budget)
}

pub fn phi(factors: &Factors, budget: &Budget) -> Result<BigInt> {
    let parts = factors.iter().map(|(p, exponent)| phi_of_power(p, *exponent, budget));
    big::product(&parts.collect::<Result<Vec<_>>>()?, budget)
}

/// The exponent of the group of units: the least common multiple of those of the prime powers.
pub fn carmichael(factors: &Factors, budget: &Budget) -> Result<BigInt> {
    match factors {
        [] => Ok(BigInt::one()),
        [(p, exponent)] => phi_of_power(p, exponent - u64::from(*p == 2.into() && *exponent > 2), budget),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            let (a, b) = (carmichael(left, budget)?, carmichael(right, budget)?);
            big::multiply(&a, &big::div_rem(&b, &big::gcd(&a, &b, budget)?, budget)?.0, budget)
        }
    }
}

/// The square of a small prime settles it without factoring the rest.
pub fn moebius(n: &BigInt, factoriser: &mut Factoriser) -> Result<i64> {
    for &p in small_primes(1 << 10) {
        factoriser.budget.check()?;
        if big::remainder_u64(n, u64::from(p * p)) == 0 {
            return Ok(0);
        }
    }
    Ok(factoriser.factor(n)?.iter().map(|(_, exponent)| -i64::from(*exponent == 1)).product())
}

/// The positive divisors, ascending.
pub fn divisors(factors: &Factors, budget: &Budget) -> Result<Vec<BigInt>> {
    let count = factors.iter().fold(1u128, |count, (_, exponent)| count.saturating_mul(u128::from(exponent + 1)));
    let bits: u64 = factors.iter().map(|(p, exponent)| p.bits() * exponent).sum();
    budget.allow_entries(count, 96 + bits as usize / 16)?;
    let mut divisors = vec![BigInt::one()];
    for (p, exponent) in factors {
        // The divisors with one more `p` allowed are the old ones merged with `p` times the result itself.
        let total = divisors.len() * (*exponent as usize + 1);
        let mut plain = std::mem::replace(&mut divisors, Vec::with_capacity(total)).into_iter().peekable();
        let mut multiples = std::collections::VecDeque::new();
        while divisors.len() < total {
            budget.check()?;
            let (divisor, used) = match plain.next_if(|d| multiples.front().is_none_or(|(next, _)| d < next)) {
                Some(divisor) => (divisor, 0),
                None => multiples.pop_front().expect("a divisor is still to come"),
            };
            if used < *exponent {
                multiples.push_back((big::multiply(&divisor, p, budget)?, used + 1));
            }
            divisors.push(divisor);
        }
    }
    Ok(divisors)
}
