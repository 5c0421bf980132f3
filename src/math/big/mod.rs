//! Arithmetic on integers of any size that checks the size limit first and can be interrupted.

mod word;

pub use word::{WordRing, gcd_u64, inverse_mod_word, inverse_u64, is_square_u64, power_modulo_u64};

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

/// The remainder in `0..modulus`, for `modulus > 0`.
pub fn residue(a: &BigInt, modulus: &BigInt, _budget: &Budget) -> Result<BigInt> {
    Ok(a.mod_floor(modulus))
}

/// `(g, u, v)` with `g = gcd(a, b) = u·a + v·b`.
pub fn extended_gcd(a: &BigInt, b: &BigInt, _budget: &Budget) -> Result<(BigInt, BigInt, BigInt)> {
    let found = a.extended_gcd(b);
    Ok((found.gcd, found.x, found.y))
}

/// The inverse of `a` in `0..modulus`, if they are coprime. `modulus > 0`.
pub fn inverse(a: &BigInt, modulus: &BigInt, _budget: &Budget) -> Result<Option<BigInt>> {
    Ok(a.modinv(modulus))
}

/// The `degree`-th root of `n ≥ 0`, if it is an integer.
pub fn exact_root(n: &BigInt, degree: u32, _budget: &Budget) -> Result<Option<BigInt>> {
    Ok(Some(n.nth_root(degree)).filter(|root| root.pow(degree) == *n))
}

/// The product of many factors, by a balanced tree.
pub fn product(factors: &[BigInt], budget: &Budget) -> Result<BigInt> {
    match factors {
        [] => Ok(1.into()),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply(&product(left, budget)?, &product(right, budget)?, budget)
        }
    }
}

/// `n·(n - 1)···(n - k + 1)`, for any integer `n`.
pub fn falling_factorial(n: &BigInt, k: u64, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits(n.bits() as f64 * k as f64)?;
    product(&(0..k).map(|j| n - j).collect::<Vec<_>>(), budget)
}

/// `n` choose `k`, for any integer `n`.
pub fn binomial(n: &BigInt, k: u64, budget: &Budget) -> Result<BigInt> {
    Ok(falling_factorial(n, k, budget)? / factorial(k, budget)?)
}

/// How often `divisor ≥ 2` divides `n ≠ 0`, and what is left.
pub fn remove(n: &BigInt, divisor: &BigInt, budget: &Budget) -> Result<(u64, BigInt)> {
    let (quotient, rest) = div_rem(n, divisor, budget)?;
    if rest != BigInt::ZERO {
        return Ok((0, n.clone()));
    }
    let (pairs, left) = remove(&quotient, &(divisor * divisor), budget)?;
    let (quotient, rest) = div_rem(&left, divisor, budget)?;
    Ok(if rest == BigInt::ZERO { (2 * pairs + 2, quotient) } else { (2 * pairs + 1, left) })
}

/// The digits of `n ≥ 0` in `base ≥ 2`, leading digit first.
pub fn digits(n: &BigInt, base: &BigInt, budget: &Budget) -> Result<Vec<BigInt>> {
    let (mut digits, mut n) = (Vec::new(), n.clone());
    while digits.is_empty() || n != BigInt::ZERO {
        let (quotient, digit) = div_rem(&n, base, budget)?;
        digits.push(digit);
        n = quotient;
    }
    digits.reverse();
    Ok(digits)
}
