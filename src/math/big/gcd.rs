//! Greatest common divisors, by Lehmer's method, and for long numbers by Schönhage's recursion: the steps of Euclid's
//! algorithm are found from the upper halves of the numbers, and applied together.
//!
//! Every transformation has determinant ±1, so the result never depends on the last steps being exactly Euclid's.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::divide::{div_rem, remainder_u64, residue};
use super::limbs;
use super::multiply::times;
use super::word::{gcd_u64, inverse_u64};
use crate::math::{Budget, Result};

/// With more bits than this to remove, the recursion pays.
const RECURSIVE_BITS: u64 = 1 << 13;
/// The bits by which steps that are found from an upper part stop short of its middle.
const MARGIN: u64 = 4;

/// Two numbers on their way to the gcd, or their cofactors.
type Pair = [BigInt; 2];

pub fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    for (long, short) in [(a, b), (b, a)] {
        if let Some(word) = short.magnitude().to_u64().filter(|&word| word != 0) {
            return Ok(gcd_u64(remainder_u64(long, word), word).into());
        }
    }
    let mut pair = [a.abs(), b.abs()];
    reduce(&mut pair, &mut [], 64, budget)?;
    let [a, b] = pair;
    if b.is_zero() { Ok(a) } else { gcd(&a, &b, budget) }
}

/// `(g, u, v)` with `g = gcd(a, b) = u·a + v·b`, and `u` as near to zero as can be.
pub fn extended_gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt, BigInt)> {
    if b.is_zero() {
        return Ok((a.abs(), a.signum(), BigInt::ZERO));
    }
    let (gcd, [u, period]) = with_cofactor(a, b, budget)?;
    let period = period.abs();
    let mut u = residue(&(u * a.signum()), &period, budget)?;
    if (&u << 1u8) + u8::from(a.is_negative()) > period {
        u -= period;
    }
    let v = div_rem(&(&gcd - times(&u, a, budget)?), b, budget)?.0;
    Ok((gcd, u, v))
}

/// The inverse of `a` in `0..modulus`, if they are coprime. `modulus > 0`.
pub fn inverse(a: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    let a = residue(a, modulus, budget)?;
    if let (Some(a), Some(modulus @ 2..)) = (a.to_u64(), modulus.to_u64()) {
        return Ok(inverse_u64(a, modulus).map(BigInt::from));
    }
    let (gcd, [u, _]) = with_cofactor(&a, modulus, budget)?;
    gcd.is_one().then(|| residue(&u, modulus, budget)).transpose()
}

/// The gcd, and the multiples of `|a|` that are congruent to it and to zero modulo `b`.
fn with_cofactor(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, Pair)> {
    let (mut pair, mut cofactors) = ([a.abs(), b.abs()], [[BigInt::one(), BigInt::ZERO]]);
    reduce(&mut pair, &mut cofactors, 0, budget)?;
    let ([gcd, _], [cofactors]) = (pair, cofactors);
    Ok((gcd, cofactors))
}

/// Takes steps until the lesser of a non-negative pair, which ends up second, has at most `target` bits. The same
/// steps are applied to each of the `followers`.
fn reduce(pair: &mut Pair, followers: &mut [Pair], target: u64, budget: &Budget) -> Result<()> {
    let span = pair[0].bits().max(pair[1].bits()).saturating_sub(target);
    loop {
        budget.check()?;
        tidy(pair, followers);
        let (bits, lesser) = (pair[0].bits(), pair[1].bits());
        if lesser <= target {
            return Ok(());
        }
        let wanted = (bits - target).min(span.div_ceil(2)).min(bits / 3);
        if wanted > RECURSIVE_BITS && bits - lesser < wanted / 2 {
            let shift = bits - 2 * wanted - 2 * MARGIN;
            let mut upper = pair.each_ref().map(|n| n >> shift);
            let mut steps = [[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]];
            let lower = [0, 1].map(|index| &pair[index] - (&upper[index] << shift));
            reduce(&mut upper, &mut steps, wanted + 2 * MARGIN, budget)?;
            let [first, second] = transform(&steps, &lower, budget)?;
            *pair = [first + (&upper[0] << shift), second + (&upper[1] << shift)];
            for follower in &mut *followers {
                *follower = transform(&steps, follower, budget)?;
            }
        } else if !lehmer(pair, followers, target.max(bits.saturating_sub(RECURSIVE_BITS))) {
            let (quotient, rest) = div_rem(&pair[0], &pair[1], budget)?;
            pair[0] = rest;
            for follower in &mut *followers {
                follower[0] -= times(&quotient, &follower[1], budget)?;
            }
        }
    }
}

/// Makes the pair non-negative and descending.
fn tidy(pair: &mut Pair, followers: &mut [Pair]) {
    for index in 0..2 {
        if pair[index].is_negative() {
            followers.iter_mut().chain([&mut *pair]).for_each(|pair| pair[index] = -std::mem::take(&mut pair[index]));
        }
    }
    if pair[0] < pair[1] {
        followers.iter_mut().chain([pair]).for_each(|pair| pair.swap(0, 1));
    }
}

/// `steps` holds the images of `[1, 0]` and `[0, 1]`.
fn transform(steps: &[Pair; 2], pair: &Pair, budget: &Budget) -> Result<Pair> {
    let entry = |index: usize| -> Result<BigInt> {
        Ok(times(&steps[0][index], &pair[0], budget)? + times(&steps[1][index], &pair[1], budget)?)
    };
    Ok([entry(0)?, entry(1)?])
}

/// Takes steps a word at a time, down to `target` bits or to a quotient too large for that. False if it took none.
fn lehmer(pair: &mut Pair, followers: &mut [Pair], target: u64) -> bool {
    let mut numbers = WordPair::new(pair);
    let Some(mut steps) = numbers.word_steps(target) else { return false };
    let mut others: Vec<_> = followers.iter().map(WordPair::new).collect();
    // A giant goes back to the caller after each word, to be interrupted there.
    let is_giant = others.iter().chain([&numbers]).any(|pair| pair.0.len() > 1 << 18);
    loop {
        others.iter_mut().chain([&mut numbers]).for_each(|pair| pair.apply(steps));
        let Some(next) = numbers.word_steps(target).filter(|_| !is_giant) else { break };
        steps = next;
    }
    *pair = numbers.into_pair();
    followers.iter_mut().zip(others).for_each(|(follower, other)| *follower = other.into_pair());
    true
}

/// A pair in two's complement, limb beside limb.
struct WordPair(Vec<[u64; 2]>);

impl WordPair {
    fn new(pair: &Pair) -> WordPair {
        let len = limbs::count(&pair[0]).max(limbs::count(&pair[1])) + 1;
        let mut both = vec![[0; 2]; len];
        for (index, n) in pair.iter().enumerate() {
            let (flip, mut carry) = (if n.is_negative() { u64::MAX } else { 0 }, n.is_negative());
            for (slot, limb) in both.iter_mut().zip(n.iter_u64_digits().chain(std::iter::repeat(0))) {
                (slot[index], carry) = (limb ^ flip).carrying_add(0, carry);
            }
        }
        WordPair(both)
    }

    fn into_pair(self) -> Pair {
        [0, 1].map(|index| {
            let mut n: Vec<u64> = self.0.iter().map(|both| both[index]).collect();
            let is_negative = n[n.len() - 1] >> 63 == 1;
            if is_negative {
                limbs::negate(&mut n);
            }
            limbs::to_integer(if is_negative { Sign::Minus } else { Sign::Plus }, &n)
        })
    }

    /// The top limb holds only signs, before and after.
    fn apply(&mut self, steps: [[i64; 2]; 2]) {
        let mut carries = [0i128; 2];
        let top = self.0[self.0.len() - 1];
        self.0.push(top);
        for both in &mut self.0 {
            let [x, y] = both.map(i128::from);
            for ((limb, carry), [u, v]) in both.iter_mut().zip(&mut carries).zip(steps) {
                let sum = *carry + x * i128::from(u) + y * i128::from(v);
                (*limb, *carry) = (sum as u64, sum >> 64);
            }
        }
        while matches!(self.0[..], [.., below, top] if below == top) {
            self.0.pop();
        }
    }

    /// Those of Euclid's steps that the top 128 bits decide, by Jebelean's condition, as a matrix below 2^62.
    fn word_steps(&self, target: u64) -> Option<[[i64; 2]; 2]> {
        let top = self.0.iter().rposition(|both| both[0] != 0)?;
        let shift = (64 * top as u64 + 64 - u64::from(self.0[top][0].leading_zeros())).saturating_sub(128);
        let [mut a, mut b] = [0, 1].map(|index| {
            let limb = |at: u64| u128::from(self.0.get((shift / 64 + at) as usize).map_or(0, |both| both[index]));
            (limb(0) | limb(1) << 64) >> (shift % 64) | limb(2) << 64 << (64 - shift % 64)
        });
        let floor = 1u128.checked_shl(target.saturating_sub(shift).min(128) as u32)?;
        // The sizes of the entries; their signs alternate.
        let (mut row, mut next, mut sign) = ([1u64, 0], [0u64, 1], 1);
        while b >= floor {
            let quotient = a / b;
            let (rest, Ok(quotient)) = (a - quotient * b, u64::try_from(quotient)) else { break };
            let v = u128::from(row[1]) + u128::from(quotient) * u128::from(next[1]);
            if v >= 1 << 62 || shift > 0 && (rest < v || b - rest < v + u128::from(next[1])) {
                break;
            }
            (a, b, row, next, sign) = (b, rest, next, [row[0] + quotient * next[0], v as u64], -sign);
        }
        let signed = |[u, v]: [u64; 2], sign: i64| [sign * u as i64, -sign * v as i64];
        (next[0] != 0).then(|| [signed(row, sign), signed(next, -sign)])
    }
}
