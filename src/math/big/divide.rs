//! Quotients and remainders.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::divisor::Divisor;
use super::limbs;
use super::multiply::times;
use crate::math::{Budget, Result};

/// With fewer limbs than this in the divisor or the quotient, a reciprocal does not pay for one division.
const DIRECT: usize = 48;
/// The lengths of modulus whose reciprocals are remembered.
const REMEMBERED_LIMBS: std::ops::Range<usize> = 6..1 << 20;
const REMEMBERED_MODULI: usize = 4;

/// The quotient rounded towards zero, and the remainder with the sign of `a`. `b` is not zero.
#[inline]
pub fn div_rem(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    if is_direct(a, b) { Ok(a.div_rem(b)) } else { div_rem_long(a, b, budget) }
}

#[inline]
fn is_direct(a: &BigInt, b: &BigInt) -> bool {
    let (divisor, quotient) = (limbs::count(b), limbs::count(a).saturating_sub(limbs::count(b)));
    // num-bigint pads a short quotient to the length of a long divisor.
    let is_cheap = divisor < DIRECT || divisor < 4 * DIRECT && quotient < DIRECT;
    divisor <= 2 || a.bits() < b.bits() || is_cheap && quotient < 1 << 20
}

fn div_rem_long(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    budget.allow_bytes(48 * limbs::count(a))?;
    let (len, quotient) = (limbs::count(b), limbs::count(a) - limbs::count(b) + 1);
    // Two steps with a reciprocal of half the length are cheaper than one.
    let steps = quotient.div_ceil(len).max(if 2 * quotient > len { 2 } else { 1 });
    let (quotient, rest) = Divisor::with_reach(b, quotient.div_ceil(steps), budget)?.div_rem(a, budget)?;
    let signed = |n: BigInt, negative| if negative { -n } else { n };
    Ok((signed(quotient, a.sign() != b.sign()), signed(rest, a.is_negative())))
}

/// The remainder with the sign of `a`; cheaper when a loop reuses `modulus`, which is not zero.
pub fn remainder(a: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    let len = limbs::count(modulus);
    if REMEMBERED_LIMBS.contains(&len)
        && limbs::count(a) > len + 2
        && let Some(divisor) = recall(modulus, budget)?
    {
        let mut rest = limbs::of(a);
        divisor.reduce(&mut rest, &mut [], budget)?;
        return Ok(limbs::to_integer(a.sign(), &rest));
    }
    if is_direct(a, modulus) { Ok(a % modulus) } else { Ok(div_rem_long(a, modulus, budget)?.1) }
}

/// The prepared form of a modulus that this thread has used lately. The first use only makes a note of it.
fn recall(modulus: &BigInt, budget: &Budget) -> Result<Option<Rc<Divisor>>> {
    thread_local! {
        static RECENT: RefCell<Vec<(BigInt, Option<Rc<Divisor>>)>> = const { RefCell::new(Vec::new()) };
    }
    let mut recent = RECENT.take();
    if let Some(index) = recent.iter().position(|(known, _)| known == modulus) {
        recent[..=index].rotate_right(1);
        if recent[0].1.is_none() {
            recent[0].1 = Some(Rc::new(Divisor::new(modulus, budget)?));
        }
    } else {
        recent.truncate(REMEMBERED_MODULI - 1);
        recent.insert(0, (modulus.clone(), None));
    }
    let divisor = recent[0].1.clone();
    RECENT.set(recent);
    Ok(divisor)
}

/// The remainder in `0..modulus`, for `modulus > 0`.
pub fn residue(a: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    let rest = remainder(a, modulus, budget)?;
    Ok(if rest.is_negative() { rest + modulus } else { rest })
}

/// The remainder of `|n|`.
pub fn remainder_u64(n: &BigInt, modulus: u64) -> u64 {
    n.iter_u64_digits()
        .rev()
        .fold(0, |rest, limb| ((u128::from(rest) << 64 | u128::from(limb)) % u128::from(modulus)) as u64)
}

/// The remainders of `n` by many moduli, down a tree of their products.
pub fn remainders(n: &BigInt, moduli: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>> {
    let mut levels = vec![moduli.to_vec()];
    while let Some(level) = levels.last().filter(|level| level.len() > 1) {
        let join = |index: usize| match level.get(2 * index + 1) {
            Some(right) => times(&level[2 * index], right, budget),
            None => Ok(level[2 * index].clone()),
        };
        levels.push(budget.map(level.len().div_ceil(2), join)?);
    }
    levels.into_iter().rev().try_fold(vec![n.clone()], |above, level| {
        budget.map(level.len(), |index| Ok(div_rem(&above[index / 2], &level[index], budget)?.1))
    })
}

/// How often `divisor ≥ 2` divides `n ≠ 0`, and what is left.
pub fn remove(n: &BigInt, divisor: &BigInt, budget: &Budget) -> Result<(u64, BigInt)> {
    if divisor.to_u8() == Some(2) {
        let twos = n.trailing_zeros().unwrap_or(0);
        return Ok((twos, n >> twos));
    }
    // Divide by the divisor, its square, its fourth power and so on, until one leaves something.
    let (mut powers, mut left, mut count) = (vec![divisor.clone()], n.clone(), 0);
    let mut rest = loop {
        let power = &powers[powers.len() - 1];
        let (quotient, rest) = div_rem(&left, power, budget)?;
        if !rest.is_zero() {
            powers.pop();
            break rest;
        }
        (left, count) = (quotient, 2 * count + 1);
        if left.bits() + 1 < 2 * power.bits() {
            break left.clone();
        }
        powers.push(times(power, power, budget)?);
    };
    // That remainder has the same exponent as what is left, and halves in size on the way back.
    let mut parts = Vec::new();
    while let Some(power) = powers.pop() {
        let (quotient, lower) = div_rem(&rest, &power, budget)?;
        if lower.is_zero() {
            count += 1 << powers.len();
            parts.push(power);
        }
        rest = if lower.is_zero() { quotient } else { lower };
    }
    if let Some(least) = parts.pop() {
        let part = parts.iter().rev().try_fold(least, |part, power| times(&part, power, budget))?;
        left = div_rem(&left, &part, budget)?.0;
    }
    Ok((count, left))
}
