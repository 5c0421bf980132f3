//! Trial division of numbers of any size. A giant goes down a remainder tree, so that it is not divided
//! once for each prime.

use num_bigint::BigInt;
use num_traits::Zero;

use super::word::TRIAL_BOUND;
use crate::math::number_theory::primality::{is_prime_u64, split_twos};
use crate::math::number_theory::primes::{primes_between, small_primes};
use crate::math::{Budget, Result, big};

type Found = Vec<(BigInt, u64)>;

/// From this size on, remainder trees pay.
pub const GIANT_BITS: u64 = 1 << 14;

/// A giant that is a multiple of a large factorial shows which by its power of 2, and one division then removes
/// all its primes. Worksheets about η are full of such numbers.
pub fn remove_factorial(n: BigInt, found: &mut Found, budget: &Budget) -> Result<BigInt> {
    let m = n.trailing_zeros().unwrap_or(0);
    let divides = |p| big::remainder_u64(&n, p) == 0;
    let is_likely = || (2..m).rev().filter(|&p| is_prime_u64(p)).take(2).all(divides);
    if n.bits() <= GIANT_BITS || m < 100 || big::factorial_bits(m) > n.bits() as f64 || !is_likely() {
        return Ok(n);
    }
    let (quotient, rest) = big::div_rem(&n, &big::factorial(m, budget)?, budget)?;
    if !rest.is_zero() {
        return Ok(n);
    }
    let primes = primes_between(2, m as i64, budget)?;
    found.extend(primes.into_iter().map(|p| (p.into(), big::legendre(m, p as u64))));
    Ok(quotient)
}

/// Moves the primes up to [`TRIAL_BOUND`] from `n` to `found`, but stops once a word is left.
pub fn remove_least_primes(n: BigInt, found: &mut Found, budget: &Budget) -> Result<BigInt> {
    if n.bits() <= 64 {
        return Ok(n);
    }
    let (twos, odd) = split_twos(n);
    found.extend((twos > 0).then(|| (2.into(), twos)));
    remove(odd, &small_primes(TRIAL_BOUND)[1..], found, budget)
}

/// Goes on from there, as far as the size of `n` warrants, and further while that is fruitful.
pub fn remove_more_primes(mut n: BigInt, found: &mut Found, budget: &Budget) -> Result<BigInt> {
    let (mut reached, mut fruitful) = (TRIAL_BOUND, false);
    while n.bits() > 64 && reached < 1 << 28 && (reached < 16 * n.bits() || fruitful && n.bits() > 512) {
        let primes = primes_between(reached as i64 + 1, 4 * reached as i64, budget)?;
        let before = found.len();
        n = remove(n, &primes.iter().map(|&p| p as u32).collect::<Vec<_>>(), found, budget)?;
        (reached, fruitful) = (4 * reached, found.len() > before + 1);
    }
    Ok(n)
}

fn remove(mut n: BigInt, primes: &[u32], found: &mut Found, budget: &Budget) -> Result<BigInt> {
    if n.bits() > GIANT_BITS {
        return remove_from_giant(&n, primes, found, budget);
    }
    let together = primes.last().map_or(1, |p| 64 / (p.ilog2() as usize + 1));
    for group in primes.chunks(together) {
        if n.bits() <= 64 {
            break;
        }
        budget.check()?;
        let rest = big::remainder_u64(&n, group.iter().map(|&p| u64::from(p)).product());
        for p in group.iter().filter(|&&p| rest.is_multiple_of(p.into())).map(|&p| BigInt::from(p)) {
            let (count, left) = big::remove(&n, &p, budget)?;
            n = left;
            found.push((p, count));
        }
    }
    Ok(n)
}

/// Takes `n` modulo ever higher powers of the primes. The first remainder that is not zero has the same exponent of
/// its prime as `n`, and is small.
fn remove_from_giant(n: &BigInt, primes: &[u32], found: &mut Found, budget: &Budget) -> Result<BigInt> {
    let mut live: Vec<BigInt> = primes.iter().map(|&p| p.into()).collect();
    let (mut exponent, mut removed, mut n) = (1, 0, n.clone());
    while !live.is_empty() {
        budget.report(super::task(&n, "trial division"), None);
        // Together the powers stay within the size of `n`.
        let share = n.bits() / live.iter().map(BigInt::bits).sum::<u64>();
        exponent = exponent.min(share.max(1));
        let powers = live.iter().map(|p| big::power(p, exponent, budget)).collect::<Result<Vec<_>>>()?;
        let rests = big::remainders(&n, &powers, budget)?;
        let (mut still, mut parts) = (Vec::new(), Vec::new());
        for ((p, power), rest) in live.into_iter().zip(powers).zip(rests) {
            if rest.is_zero() {
                parts.push(power);
                still.push(p);
                continue;
            }
            let count = big::remove(&rest, &p, budget)?.0;
            if removed + count > 0 {
                parts.push(big::power(&p, count, budget)?);
                found.push((p, removed + count));
            }
        }
        n = big::div_rem(&n, &big::product(&parts, budget)?, budget)?.0;
        (live, removed, exponent) = (still, removed + exponent, 3 * exponent);
    }
    Ok(n)
}
