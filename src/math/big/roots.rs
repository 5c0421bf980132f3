//! Integer roots, by Newton's iteration from the root of the upper half.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::divide::{div_rem, remainder_u64};
use super::log2;
use super::multiply::raised;
use super::word::{inverse_mod_word, is_square_u64, power_modulo_u64};
use crate::math::number_theory::is_prime_u64;
use crate::math::{Budget, Result};

/// A root of up to this many bits is known from floats to within one.
const FLOAT_BITS: u64 = 36;

/// The floor of the `degree`-th root of `n ≥ 0`.
pub fn root(n: &BigInt, degree: u32, budget: &Budget) -> Result<BigInt> {
    let k = u64::from(degree);
    match n.to_u128() {
        _ if degree == 1 => return Ok(n.clone()),
        Some(n) if degree == 2 => return Ok(n.isqrt().into()),
        _ if n.bits() <= k => return Ok(n.bits().min(1).into()),
        _ => {}
    }
    let mut x = from_above(n, k, budget)?;
    while raised(&x, k, budget)? > *n {
        x -= 1;
    }
    Ok(x)
}

/// The floor of the root, or one more.
fn from_above(n: &BigInt, k: u64, budget: &Budget) -> Result<BigInt> {
    let bits = n.bits().div_ceil(k);
    if bits <= FLOAT_BITS {
        return Ok((((log2(n) / k as f64).exp2() + 0.01) as u64).into());
    }
    // One step doubles the right bits, less those of `k`, and never lands below the floor.
    let fresh = ((bits - u64::from(k.ilog2())) / 2 - 4).max(1);
    let upper = from_above(&(n >> (k * fresh)), k, budget)? + 1;
    let quotient = div_rem(&(n >> ((k - 1) * fresh)), &raised(&upper, k - 1, budget)?, budget)?.0;
    Ok((((upper * (k - 1)) << fresh) + quotient) / k)
}

/// The `degree`-th root of `n ≥ 0`, if it is an integer. Most numbers are ruled out without taking the root.
pub fn exact_root(n: &BigInt, degree: u32, budget: &Budget) -> Result<Option<BigInt>> {
    let k = u64::from(degree);
    if let (Some(n), 2) = (n.to_u64(), degree) {
        return Ok(is_square_u64(n).then(|| n.isqrt().into()));
    }
    if n.bits() <= 1 || degree == 1 {
        return Ok(Some(n.clone()));
    }
    budget.check()?;
    if n.bits() <= k || !n.trailing_zeros().unwrap_or(0).is_multiple_of(k) || !may_be_power(n, k) {
        return Ok(None);
    }
    let x = root(n, degree, budget)?;
    Ok((raised(&x, k, budget)? == *n).then_some(x))
}

fn may_be_power(n: &BigInt, k: u64) -> bool {
    let log = log2(n) / k as f64;
    let low = n.iter_u64_digits().next().unwrap_or(0);
    if k % 2 == 1 && low % 2 == 1 && log < 64.0 {
        // Odd powers permute the odd words, so the low limb names the only root that fits in one.
        let (mut candidate, mut square) = (1u64, low);
        for bit in 0..64 {
            candidate = candidate.wrapping_mul(if inverse_mod_word(k) >> bit & 1 == 1 { square } else { 1 });
            square = square.wrapping_mul(square);
        }
        return ((candidate as f64).log2() - log).abs() < 1e-9;
    }
    if k == 2 {
        const PRIMES: [u64; 14] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
        let rest = remainder_u64(n, PRIMES.iter().product());
        return PRIMES.iter().all(|&p| is_power_modulo(rest, 2, p));
    }
    power_witnesses(k).take(1 + 16 / k.ilog2() as usize).all(|p| is_power_modulo(remainder_u64(n, p), k, p))
}

/// The primes that are 1 modulo `2k`. Modulo each, only one unit in `k` is a k-th power.
pub fn power_witnesses(k: u64) -> impl Iterator<Item = u64> {
    (1..).map(move |multiple| 2 * k * multiple + 1).filter(|&p| is_prime_u64(p))
}

pub fn is_power_modulo(n: u64, k: u64, witness: u64) -> bool {
    power_modulo_u64(n, (witness - 1) / k, witness) <= 1
}
