//! Products and powers: as at school, by Karatsuba's method, or by a number-theoretic transform.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed};

use super::limbs::{self, KARATSUBA};
use super::{log2, ntt};
use crate::math::{Budget, Result};

/// With a factor shorter than this many limbs, converting costs more than it saves.
const DIRECT: usize = 20;
/// From this many limbs in the shorter factor, the transform is quickest.
const TRANSFORM: usize = 1200;

#[inline]
pub fn multiply(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.allow_bits((a.bits() + b.bits()).saturating_sub(1) as f64)?;
    times(a, b, budget)
}

/// Like [`multiply`], for a step on the way to a result: it may pass the limit on one number.
#[inline]
pub(super) fn times(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    if limbs::count(a).min(limbs::count(b)) < DIRECT { Ok(a * b) } else { times_long(a, b, budget) }
}

fn times_long(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.allow_bytes(32 * (limbs::count(a) + limbs::count(b)))?;
    let left = limbs::of(a);
    let right = (a.magnitude() != b.magnitude()).then(|| limbs::of(b));
    let product = product_of(&left, right.as_ref().unwrap_or(&left), budget)?;
    drop((left, right));
    Ok(limbs::to_integer(a.sign() * b.sign(), &product))
}

/// `a·b`, as long as both together. Passing one slice twice makes it a square, which is cheaper.
pub(super) fn product_of(a: &[u64], b: &[u64], budget: &Budget) -> Result<Vec<u64>> {
    let mut product = vec![0; a.len() + b.len()];
    let significant = |n: &[u64]| n.iter().position(|&limb| limb != 0).unwrap_or(n.len());
    let (zeros_a, zeros_b) = (significant(a), significant(b));
    write_product(&mut product[zeros_a + zeros_b..], &a[zeros_a..], &b[zeros_b..], budget)?;
    Ok(product)
}

/// `product` starts as zeros.
fn write_product(product: &mut [u64], a: &[u64], b: &[u64], budget: &Budget) -> Result<()> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    budget.check()?;
    if short.len() >= TRANSFORM && long.len() <= 8 * short.len() {
        return ntt::write_product(product, a, b, budget);
    }
    if a.len() == b.len() {
        let mut scratch = vec![0; if a.len() < KARATSUBA { 0 } else { 3 * a.len() + 64 }];
        limbs::karatsuba(product, a, b, &mut scratch);
    } else if short.len() < KARATSUBA && long.len() <= 1 << 16 {
        limbs::schoolbook(product, long, short, 0);
    } else {
        let piece = match short.len() {
            ..KARATSUBA => 1 << 16,
            KARATSUBA..TRANSFORM => short.len(),
            _ => 7 * short.len(),
        };
        for (index, part) in long.chunks(piece).enumerate() {
            limbs::add(&mut product[index * piece..], &product_of(part, short, budget)?);
        }
    }
    Ok(())
}

pub fn power(base: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    if base.bits() > 1 {
        budget.allow_bits((log2(base) * exponent as f64).floor() + 1.0)?;
    }
    raised(base, exponent, budget)
}

/// Like [`power`], for a step on the way to a result.
pub(super) fn raised(base: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    match (exponent, base.trailing_zeros()) {
        (0, _) => Ok(BigInt::one()),
        (1, _) | (_, None) => Ok(base.clone()),
        (2, _) => times(base, base, budget),
        (_, Some(twos)) => {
            let odd = base.abs() >> twos;
            let mut result = odd.clone();
            for bit in (0..exponent.ilog2()).rev().filter(|_| !odd.is_one()) {
                result = times(&result, &result, budget)?;
                if exponent >> bit & 1 == 1 {
                    result = times(&result, &odd, budget)?;
                }
            }
            result <<= twos * exponent;
            Ok(if base.sign() == Sign::Minus && exponent % 2 == 1 { -result } else { result })
        }
    }
}
