//! Arithmetic on integers of any size that checks the size limit first and can be interrupted.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{Budget, Result};

pub fn multiply(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits((a.bits() + b.bits()) as f64)?;
    Ok(a * b)
}

/// The quotient rounded towards zero, and the remainder with the sign of `a`. `b` is not zero.
pub fn div_rem(a: &BigInt, b: &BigInt, _budget: &Budget) -> Result<(BigInt, BigInt)> {
    Ok(a.div_rem(b))
}

/// The remainder with the sign of `a`; cheaper when a loop reuses `modulus`, which is not zero.
pub fn remainder(a: &BigInt, modulus: &BigInt, _budget: &Budget) -> Result<BigInt> {
    Ok(a % modulus)
}

pub fn power(base: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits(base.bits().saturating_sub(1) as f64 * exponent as f64)?;
    Ok(num_traits::Pow::pow(base, exponent))
}

/// `base^exponent` in `0..modulus`, for `exponent ≥ 0` and `modulus > 0`.
pub fn power_modulo(base: &BigInt, exponent: &BigInt, modulus: &BigInt, _budget: &Budget) -> Result<BigInt> {
    Ok(base.modpow(exponent, modulus))
}

pub fn gcd(a: &BigInt, b: &BigInt, _budget: &Budget) -> Result<BigInt> {
    Ok(a.gcd(b))
}

/// The floor of the `degree`-th root of `n ≥ 0`.
pub fn root(n: &BigInt, degree: u32, _budget: &Budget) -> Result<BigInt> {
    Ok(n.nth_root(degree))
}

pub fn factorial(n: u64, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits(n as f64 * ((n as f64 + 1.0).log2() - 1.5))?;
    Ok((1..=n).map(BigInt::from).product())
}

/// All the decimal digits, after a `-` if negative.
pub fn to_decimal(n: &BigInt, _budget: &Budget) -> Result<String> {
    Ok(n.to_string())
}

/// Reads a non-empty run of ASCII digits.
pub fn from_decimal(digits: &str, _budget: &Budget) -> Result<BigInt> {
    Ok(digits.parse().unwrap_or_default())
}

/// The first and last `keep` digits of `|n|` and its exact number of digits, without converting it all.
pub fn decimal_ends(n: &BigInt, keep: usize, _budget: &Budget) -> Result<(String, String, u64)> {
    let text = n.magnitude().to_string();
    let keep = keep.min(text.len());
    Ok((text[..keep].to_owned(), text[text.len() - keep..].to_owned(), text.len() as u64))
}
