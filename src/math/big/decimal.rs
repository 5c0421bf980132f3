//! Digits. A long number is halved by a power of the base, level by level, until the pieces are short.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::divide::div_rem;
use super::divisor::Divisor;
use super::log2;
use super::multiply::{raised, times};
use crate::math::{Budget, Result};

/// Pieces of about this many bits are converted digit by digit.
const PIECE_BITS: f64 = 2048.0;

/// `|n|` in pieces of equally many digits in `base`, leading piece first, and that number of digits.
fn pieces(n: &BigInt, base: &BigInt, budget: &Budget) -> Result<(Vec<BigInt>, usize)> {
    let digits = (n.bits() as f64 / log2(base)) as u64 + 2;
    let levels = (n.bits() as f64 / PIECE_BITS).min(digits as f64).max(1.0).log2() as u32;
    let width = digits.div_ceil(1 << levels);
    let mut pieces = vec![n.abs()];
    for (level, power) in squares(base, width, levels, budget)?.into_iter().rev().enumerate() {
        if n.bits() > 1 << 24 {
            budget.report("finding digits", Some(level as f64 / f64::from(levels)));
        }
        let halves = if level == 0 {
            vec![div_rem(&pieces[0], &power, budget)?]
        } else {
            let divisor = Divisor::new(&power, budget)?;
            each(pieces.len(), n.bits(), |index| divisor.div_rem(&pieces[index], budget), budget)?
        };
        pieces = halves.into_iter().flat_map(<[BigInt; 2]>::from).collect();
    }
    Ok((pieces, width as usize))
}

/// `base^width`, its square, and so on: `count` powers.
fn squares(base: &BigInt, width: u64, count: u32, budget: &Budget) -> Result<Vec<BigInt>> {
    let mut powers: Vec<BigInt> = Vec::new();
    for _ in 0..count {
        powers.push(powers.last().map_or_else(|| raised(base, width, budget), |last| times(last, last, budget))?);
    }
    Ok(powers)
}

/// Maps over the pieces of a number of `bits` bits, on all threads if that is worth waking them.
fn each<T: Send>(count: usize, bits: u64, work: impl Fn(usize) -> Result<T> + Sync, budget: &Budget) -> Result<Vec<T>> {
    if bits < 1 << 18 { (0..count).map(work).collect() } else { budget.map(count, work) }
}

/// All the decimal digits, after a `-` if negative.
pub fn to_decimal(n: &BigInt, budget: &Budget) -> Result<String> {
    if (n.bits() as f64) < 4.0 * PIECE_BITS {
        return Ok(n.to_string());
    }
    budget.allow_bytes(n.bits() as usize)?;
    let (pieces, width) = pieces(n, &10.into(), budget)?;
    let parts = each(pieces.len(), n.bits(), |index| Ok(format!("{:0>width$}", pieces[index].to_string())), budget)?;
    let mut text = parts.concat();
    let zeros = text.len() - text.trim_start_matches('0').len();
    text.replace_range(..zeros, if n.is_negative() { "-" } else { "" });
    Ok(text)
}

/// The digits of `n ≥ 0` in `base ≥ 2`, leading digit first.
pub fn digits(n: &BigInt, base: &BigInt, budget: &Budget) -> Result<Vec<BigInt>> {
    budget.allow_entries((n.bits() as f64 / log2(base)) as u128, 48)?;
    let (pieces, width) = pieces(n, base, budget)?;
    let mut digits = Vec::with_capacity(pieces.len() * width);
    for mut piece in pieces.into_iter().rev() {
        budget.check()?;
        for _ in 0..width {
            let (quotient, digit) = div_rem(&piece, base, budget)?;
            digits.push(digit);
            piece = quotient;
        }
    }
    digits.truncate(digits.iter().rposition(|digit| !digit.is_zero()).unwrap_or(0) + 1);
    digits.reverse();
    Ok(digits)
}

/// Reads a non-empty run of ASCII digits.
pub fn from_decimal(digits: &str, budget: &Budget) -> Result<BigInt> {
    let digits = digits.trim_start_matches('0').as_bytes();
    let bits = digits.len() as f64 * std::f64::consts::LOG2_10;
    budget.allow_bits(bits)?;
    let read = |digits| BigInt::parse_bytes(digits, 10).unwrap_or_default();
    if bits < 4.0 * PIECE_BITS {
        return Ok(read(digits));
    }
    let levels = (bits / PIECE_BITS).log2() as u32;
    let width = digits.len().div_ceil(1 << levels);
    let parts: Vec<_> = digits.rchunks(width).collect();
    let mut pieces = each(parts.len(), bits as u64, |index| Ok(read(parts[index])), budget)?;
    for power in squares(&10.into(), width as u64, levels, budget)? {
        let join = |index: usize| {
            let high = pieces.get(2 * index + 1).map(|high| times(high, &power, budget)).transpose()?;
            Ok(high.unwrap_or_default() + &pieces[2 * index])
        };
        pieces = each(pieces.len().div_ceil(2), bits as u64, join, budget)?;
    }
    Ok(pieces.swap_remove(0))
}

/// The first and last `keep` digits of `|n|` and its exact number of digits, without converting it all.
pub fn decimal_ends(n: &BigInt, keep: usize, budget: &Budget) -> Result<(String, String, u64)> {
    let about = (n.bits() as f64 * std::f64::consts::LOG10_2) as u64;
    if about < (keep as u64).saturating_mul(4).max(1000) {
        let text = to_decimal(&n.abs(), budget)?;
        let keep = keep.min(text.len());
        return Ok((text[..keep].to_owned(), text[text.len() - keep..].to_owned(), text.len() as u64));
    }
    let dropped = about - keep as u64 - 2;
    let head = to_decimal(&without_last_digits(n, dropped, 4 * keep as u64 + 256, budget)?, budget)?;
    let tail = to_decimal(&div_rem(n, &raised(&10.into(), keep as u64, budget)?, budget)?.1.abs(), budget)?;
    let tail = "0".repeat(keep) + &tail;
    Ok((head[..keep].to_owned(), tail[tail.len() - keep..].to_owned(), dropped + head.len() as u64))
}

/// `⌊|n| / 10^count⌋`, from bounds on `5^count` that have `precision` bits. Only a number that goes on with a long run
/// of 0s or 9s needs the whole power.
fn without_last_digits(n: &BigInt, count: u64, precision: u64, budget: &Budget) -> Result<BigInt> {
    let (mut low, mut high, mut shift) = (BigInt::one(), BigInt::one(), 0);
    for bit in (0..=count.ilog2()).rev() {
        let factor = if count >> bit & 1 == 1 { 5u8 } else { 1 };
        (low, high) = (times(&low, &low, budget)? * factor, times(&high, &high, budget)? * factor);
        let excess = high.bits().saturating_sub(precision);
        (low, high, shift) = (low >> excess, -(-high >> excess), 2 * shift + excess);
    }
    let top = |shift| BigInt::from(n.magnitude() >> shift);
    let [least, most] = [high, low].map(|power| div_rem(&top(shift + count), &power, budget));
    let (least, most) = (least?.0, most?.0);
    if least == most { Ok(least) } else { Ok(div_rem(&top(count), &raised(&5.into(), count, budget)?, budget)?.0) }
}
