//! Primality: Miller-Rabin with bases that are known to decide every word, and Baillie-PSW above.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::factoring::small_divisors;
use super::modular::jacobi;
use crate::math::big::{self, Ring, WordRing, with_ring};
use crate::math::{Budget, Result};

/// Whether a verdict of "prime" on `n` is a proof.
pub fn is_proved(n: &BigInt) -> bool {
    n.bits() <= 64
}

pub fn is_prime_u64(n: u64) -> bool {
    const PRIMES_BELOW_64: u64 = 0x2820_8a20_a08a_28ac;
    if n < 64 {
        return PRIMES_BELOW_64 >> n & 1 == 1;
    }
    if n.is_multiple_of(2) || small_divisors()[..15].iter().any(|divisor| divisor.quotient(n).is_some()) {
        return false;
    }
    n < 59 * 59 || passes_miller_rabin(n)
}

/// Decides an odd `n > 64`. The bases are those of Pomerance, Selfridge and Wagstaff, of Jaeschke, and of Sinclair.
pub fn passes_miller_rabin(n: u64) -> bool {
    let ring = WordRing::new(n);
    match n {
        ..1_373_653 => is_strong_to(&ring, [2, 3]),
        1_373_653..4_759_123_141 => is_strong_to(&ring, [2, 7, 61]),
        _ => is_strong_to(&ring, [2]) && is_strong_to(&ring, [325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022]),
    }
}

/// The bases go side by side, so that their multiplications overlap in the processor.
#[inline]
fn is_strong_to<const N: usize>(ring: &WordRing, bases: [u64; N]) -> bool {
    let twos = (ring.modulus - 1).trailing_zeros();
    let (mut exponent, minus_one) = (ring.modulus >> twos, ring.modulus - ring.unit);
    let mut squares = bases.map(|base| ring.element(base));
    let mut powers = squares;
    while exponent > 1 {
        exponent >>= 1;
        for (square, power) in squares.iter_mut().zip(&mut powers) {
            *square = ring.times(*square, *square);
            *power = ring.times(*power, std::hint::select_unpredictable(exponent & 1 == 1, *square, ring.unit));
        }
    }
    powers.into_iter().all(|power| {
        let squares = std::iter::successors(Some(power), |&x| Some(ring.times(x, x)));
        power == ring.unit || squares.take(twos as usize).any(|x| x == minus_one)
    })
}

/// Certain below 2^64. Above, a composite that passes would be the first one known.
pub fn is_prime(n: &BigInt, budget: &Budget) -> Result<bool> {
    if let Some(n) = n.to_u64() {
        return Ok(is_prime_u64(n));
    }
    if n.is_negative() || !n.bit(0) {
        return Ok(false);
    }
    for group in small_divisors().chunks(6).take(n.bits() as usize / 16) {
        budget.check()?;
        let rest = big::remainder_u64(n, group.iter().map(|divisor| divisor.prime).product());
        if group.iter().any(|divisor| divisor.quotient(rest).is_some()) {
            return Ok(false);
        }
    }
    passes_baillie_psw(n, budget)
}

/// For an odd `n` that is not tiny.
pub fn passes_baillie_psw(n: &BigInt, budget: &Budget) -> Result<bool> {
    with_ring!(n, budget, |ring| Ok(is_strong_to_two(ring, n, budget)? && is_lucas_probable(ring, n, budget)?))
}

/// The exponent of 2 in `n`, and the odd part.
pub fn split_twos(n: BigInt) -> (u64, BigInt) {
    let twos = n.trailing_zeros().unwrap_or(0);
    (twos, n >> twos)
}

/// Checks the budget, and reports on tests that take a while. `left` steps remain of about as many as `n` has bits.
fn pace(stage: &str, n: &BigInt, left: u64, budget: &Budget) -> Result<()> {
    if left.is_multiple_of(64) && n.bits() > 10_000 {
        budget.report(format!("testing a prime ({stage})"), Some(1.0 - left as f64 / n.bits() as f64));
    }
    budget.check()
}

fn is_strong_to_two(ring: &impl Ring, n: &BigInt, budget: &Budget) -> Result<bool> {
    let (twos, odd) = split_twos(n - 1);
    let (one, minus_one) = (ring.small(1)?, ring.small(-1)?);
    let mut x = one.clone();
    for bit in (0..odd.bits()).rev() {
        pace("Miller-Rabin", n, bit + twos, budget)?;
        x = ring.square(&x)?;
        if odd.bit(bit) {
            x = ring.add(&x, &x);
        }
    }
    for left in (0..twos).rev() {
        if x == minus_one || x == one {
            return Ok(x == minus_one || left == twos - 1);
        }
        pace("Miller-Rabin", n, left, budget)?;
        x = ring.square(&x)?;
    }
    Ok(false)
}

/// The extra strong Lucas test, with `Q = 1` and the least `P` for which `P² - 4` is not a square modulo `n`.
fn is_lucas_probable(ring: &impl Ring, n: &BigInt, budget: &Budget) -> Result<bool> {
    let mut p = 3i64;
    loop {
        match jacobi(&(p * p - 4).into(), n, budget)? {
            -1 => break,
            0 => return Ok(false),
            _ if p == 20 && big::exact_root(n, 2, budget)?.is_some() => return Ok(false),
            _ => p += 1,
        }
    }
    let (twos, odd) = split_twos(n + 1);
    let (p, two, zero) = (ring.small(p)?, ring.small(2)?, ring.small(0)?);
    let (mut v, next) = lucas_pair(ring, &p, &odd, |bit| pace("Lucas", n, bit + twos, budget))?;
    if (v == two || ring.add(&v, &two) == zero) && ring.add(&next, &next) == ring.multiply(&p, &v)? {
        return Ok(true);
    }
    for left in (1..twos).rev() {
        if v == zero {
            return Ok(true);
        }
        pace("Lucas", n, left, budget)?;
        v = ring.subtract(&ring.square(&v)?, &two);
    }
    Ok(false)
}

/// Terms `index` and `index + 1` of the Lucas sequence `V(p, 1)`. `pace` hears of each bit of the index.
pub fn lucas_pair<R: Ring>(
    ring: &R,
    p: &R::Element,
    index: &BigInt,
    pace: impl Fn(u64) -> Result<()>,
) -> Result<(R::Element, R::Element)> {
    let two = ring.small(2)?;
    let (mut v, mut next) = (two.clone(), p.clone());
    for bit in (0..index.bits()).rev() {
        pace(bit)?;
        let between = ring.subtract(&ring.multiply(&v, &next)?, p);
        let doubled = ring.subtract(&ring.square(if index.bit(bit) { &next } else { &v })?, &two);
        (v, next) = if index.bit(bit) { (between, doubled) } else { (doubled, between) };
    }
    Ok((v, next))
}
