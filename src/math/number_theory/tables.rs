//! The arithmetic functions over a range, by a segmented sieve. Each entry gathers the prime powers that divide it,
//! and one division then shows the large prime that is left.

use std::sync::{Mutex, PoisonError};

use super::arithmetic::{Arithmetic, lcm};
use super::counting::prime_pi;
use super::factoring::factor_rough;
use super::primes::{SEGMENT_SPAN, SMALL_LIMIT, each_prime, small_primes};
use crate::math::{Budget, Result};

/// The entries that are sieved together, so that they stay in the cache.
pub const BLOCK: usize = 1 << 15;

/// `function` at `first`, `first + 1` and so on, `count` values. `None` outside the domain, or if one passes `i64`.
pub fn tabulate(function: Arithmetic, first: i64, count: usize, budget: &Budget) -> Result<Option<Vec<i64>>> {
    budget.allow_entries(count as u128, 8)?;
    if first < 1 && !function.takes_any_integer() || first.checked_add(count.saturating_sub(1) as i64).is_none() {
        return Ok(None);
    }
    let mut values = vec![0; count];
    let positive = &mut values[(1 - i128::from(first)).clamp(0, count as i128) as usize..];
    let fits = fill(function, first.max(1) as u64, positive, |n| prime_pi(n, budget), budget)?;
    Ok(fits.then_some(values))
}

/// Writes the values from `first ≥ 1` on over zeros; false if one passes `i64`. `count_primes` gives π at one place.
pub fn fill(
    function: Arithmetic,
    first: u64,
    values: &mut [i64],
    count_primes: impl FnOnce(i64) -> Result<i64>,
    budget: &Budget,
) -> Result<bool> {
    let len = if function.takes_any_integer() { SEGMENT_SPAN as usize / 4 } else { BLOCK };
    let blocks: Vec<_> = values.chunks_mut(len).map(Mutex::new).collect();
    let fits = budget.map(blocks.len(), |index| {
        if index % 256 == 255 {
            budget.report("sieving a table", Some(index as f64 / blocks.len() as f64));
        }
        let mut block = blocks[index].lock().unwrap_or_else(PoisonError::into_inner);
        fill_block(function, first + (index * len) as u64, &mut block, budget)
    })?;
    if function == Arithmetic::PrimePi {
        let mut count = count_primes(first as i64 - 1)?;
        for block in values.chunks_mut(len) {
            budget.check()?;
            for value in block {
                count += *value;
                *value = count;
            }
        }
    }
    Ok(!fits.contains(&false))
}

fn fill_block(function: Arithmetic, first: u64, values: &mut [i64], budget: &Budget) -> Result<bool> {
    use Arithmetic::{Aliquot, Carmichael, Eta, IsPrime, Moebius, Phi, PrimePi, Sigma0, Sigma1, Sigma2};
    let last = first + values.len() as u64 - 1;
    // Below 2^63, σ(n) < 8n and σ₂(n) < 2n².
    let may_overflow = matches!((function, last.ilog2()), (Sigma1 | Aliquot, 60..) | (Sigma2, 31..));
    if may_overflow {
        for (value, n) in values.iter_mut().zip(first..) {
            budget.check()?;
            let Some(found) = function.at(n, budget)? else { return Ok(false) };
            *value = found;
        }
        return Ok(true);
    }
    // Each arm is compiled for its own function.
    macro_rules! sieve {
        ($function:expr, $combine:expr) => {
            sieve(first, values, |p, exponent| $function.at_prime_power(p, exponent) as i64, $combine)
        };
    }
    let times = |a: i64, b: i64| a * b;
    match function {
        PrimePi | IsPrime => each_prime(first, last, |p| values[(p - first) as usize] = 1),
        Eta => sieve!(Eta, i64::max),
        Carmichael => sieve!(Carmichael, lcm),
        Sigma0 => sieve!(Sigma0, times),
        Sigma1 | Aliquot => sieve!(Sigma1, times),
        Sigma2 => sieve!(Sigma2, times),
        Phi => sieve!(Phi, times),
        Moebius => sieve!(Moebius, times),
    }
    if function == Aliquot {
        values.iter_mut().zip(first..).for_each(|(value, n)| *value -= n as i64);
    }
    Ok(true)
}

#[derive(Clone, Copy)]
struct Cell {
    /// The product of the odd prime powers found so far.
    found: u64,
    value: i64,
}

/// `combine` joins the values at coprime arguments, and 1 is neutral for it.
fn sieve(first: u64, values: &mut [i64], at_power: impl Fn(u64, u32) -> i64, combine: impl Fn(i64, i64) -> i64) {
    let (len, last) = (values.len(), first + values.len() as u64 - 1);
    let bound = last.isqrt().min(256 * len as u64).min(SMALL_LIMIT);
    let at_twos: Vec<i64> = (0..=last.ilog2()).map(|twos| if twos == 0 { 1 } else { at_power(2, twos) }).collect();
    let mut cells = vec![Cell { found: 1, value: 1 }; len];
    for p in small_primes(bound).iter().skip(1).map(|&p| u64::from(p)) {
        let (mut power, mut exponent) = (p, 1);
        loop {
            let multiple = first.div_ceil(power);
            let mut at = multiple * power - first;
            if at >= len as u64 {
                break;
            }
            // Every p-th multiple belongs to a higher power.
            let (part, mut to_higher, mut any_higher) = (at_power(p, exponent), p - 1 - (multiple - 1) % p, false);
            while at < len as u64 {
                if to_higher == 0 {
                    (to_higher, any_higher) = (p, true);
                } else {
                    let cell = &mut cells[at as usize];
                    *cell = Cell { found: cell.found * power, value: combine(cell.value, part) };
                }
                to_higher -= 1;
                at += power;
            }
            if !any_higher {
                break;
            }
            (power, exponent) = (power * p, exponent + 1);
        }
    }
    let surely_prime = (bound + 1) * (bound + 1);
    for ((value, cell), n) in values.iter_mut().zip(&cells).zip(first..) {
        let twos = n.trailing_zeros();
        let (odd, known) = (n >> twos, combine(cell.value, at_twos[twos as usize]));
        let rest = if last < 1 << 53 {
            (odd as i64 as f64 / cell.found as i64 as f64) as i64 as u64
        } else {
            odd / cell.found
        };
        *value = if rest < surely_prime {
            combine(known, std::hint::select_unpredictable(rest == 1, 1, at_power(rest, 1)))
        } else {
            factor_rough(rest, bound).iter().fold(known, |value, &(p, exponent)| combine(value, at_power(p, exponent)))
        };
    }
}
