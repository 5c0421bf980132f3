//! Sieving one polynomial: each prime adds its logarithm where it divides the value, and the places that gather
//! nearly the whole logarithm are factored.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::base::Base;
use super::polynomial::Family;
use super::relations::{FIRST_ODD, Relation, SIGN, TWO};
use crate::math::big;
use crate::math::number_theory::cpu::accelerated;

/// The polynomials that are sieved between two looks at the budget.
const BATCH: usize = 16;
/// A place is a candidate once its sum has this bit.
const FLAG: u8 = 0x80;
/// Primes that divide the sieve into fewer parts than this have loops of fixed length.
const FEW_HITS: usize = 16;

/// About what 2 and the higher powers of primes add to a value that splits.
const UNSEEN_BITS: u32 = 4;

pub struct Sieve<'a> {
    base: &'a Base,
    /// Twice the length: hits beyond the end fall into the upper half and are ignored.
    sums: Vec<u8>,
    logs: Vec<u8>,
    /// The primes before this index cost much and tell little, so they are not sieved.
    first_sieved: usize,
    /// For each `k`, the index of the first prime whose roots hit at most `k + 1` times.
    bands: [usize; FEW_HITS],
    start: u8,
    /// What the unsieved primes must add to the flag, for a candidate to be worth factoring.
    allowance: u8,
}

impl<'a> Sieve<'a> {
    pub fn new(base: &'a Base) -> Self {
        let bits = big::log2(&base.discriminant);
        let value_bits = bits / 2.0 + (base.len as f64).log2() - 2.5;
        let needed = value_bits - (base.large_bound as f64).log2();
        let scale = (100.0 / needed).min(1.0);
        let allowance = bits / 10.0;
        let first_sieved = base.primes.partition_point(|&p| f64::from(p) < bits * bits / 200.0);
        Sieve {
            base,
            sums: vec![0; 2 * base.len],
            logs: base.primes.iter().map(|&p| (f64::from(p).log2() * scale).round() as u8).collect(),
            first_sieved,
            bands: std::array::from_fn(|k| {
                base.primes.partition_point(|&p| p as usize * (k + 1) < base.len).max(first_sieved)
            }),
            start: FLAG - ((needed - allowance) * scale) as u8,
            allowance: (allowance * scale) as u8,
        }
    }

    /// Sieves the next few polynomials of the family, and tells whether it has more.
    pub fn run(&mut self, family: &mut Family, found: &mut Vec<Relation>) -> bool {
        let logs: Vec<u8> = family.leader.iter().map(|&index| std::mem::take(&mut self.logs[index])).collect();
        let more = accelerated(
            #[inline(always)]
            || {
                for _ in 0..BATCH {
                    self.add_logs(family);
                    self.harvest(family, found);
                    if !family.advance(self.base) {
                        return false;
                    }
                }
                true
            },
        );
        family.leader.iter().zip(logs).for_each(|(&index, log)| self.logs[index] = log);
        more
    }

    #[inline(always)]
    fn add_logs(&mut self, family: &Family) {
        let len = self.base.len;
        self.sums[..len].fill(self.start);
        let (sums, logs) = (&mut self.sums[..], &self.logs);
        let primes = |range: std::ops::Range<usize>| {
            let places = family.places[0][range.clone()].iter().zip(&family.places[1][range.clone()]);
            self.base.primes[range.clone()].iter().zip(&logs[range]).zip(places)
        };
        let mut add = |at: usize, log: u8| {
            debug_assert!(at < sums.len());
            // SAFETY: every caller below stays under twice the length, which is the size of `sums`.
            let sum = unsafe { sums.get_unchecked_mut(at) };
            *sum = sum.wrapping_add(log);
        };
        for ((&p, &log), (&first, &second)) in primes(self.first_sieved..self.bands[FEW_HITS - 1]) {
            // Both places are below p, which is below the length.
            let (p, mut low, gap) = (p as usize, first.min(second) as usize, first.abs_diff(second) as usize);
            while low < len {
                add(low, log);
                add(low + gap, log);
                low += p;
            }
        }
        for hits in 2..=FEW_HITS {
            // Here (hits - 1)·p is below the length, so hits·p is below twice that.
            for ((&p, &log), (&first, &second)) in primes(self.bands[hits - 1]..self.bands[hits - 2]) {
                for turn in 0..hits {
                    add(first as usize + turn * p as usize, log);
                    add(second as usize + turn * p as usize, log);
                }
            }
        }
        for ((_, &log), (&first, &second)) in primes(self.bands[0]..logs.len()) {
            // Misses are spread over a few cache lines, so that they do not wait for each other.
            let beyond = |place: u32| (place as usize).min(len + place as usize % 1024);
            add(beyond(first), log);
            add(beyond(second), log);
        }
    }

    #[inline(always)]
    fn harvest(&self, family: &Family, found: &mut Vec<Relation>) {
        for (index, chunk) in self.sums[..self.base.len].as_chunks::<128>().0.iter().enumerate() {
            if chunk.iter().fold(0, |any, sum| any | sum) & FLAG == 0 {
                continue;
            }
            for (offset, &sum) in chunk.iter().enumerate().filter(|(_, sum)| *sum & FLAG != 0) {
                found.extend(self.factor(family, (128 * index + offset) as u32, sum));
            }
        }
    }

    /// Appends the indices in `range` of the primes that have a root at `place`.
    #[inline(always)]
    fn dividing(&self, family: &Family, place: u32, range: std::ops::Range<usize>, indices: &mut Vec<usize>) {
        const LANES: usize = 32;
        let base = self.base;
        for start in range.clone().step_by(LANES) {
            let part = start..range.end.min(start + LANES);
            let (primes, inverses) = (&base.primes[part.clone()], &base.inverses[part.clone()]);
            let (firsts, seconds) = (&family.places[0][part.clone()], &family.places[1][part.clone()]);
            let quotients = &base.largest_quotients[part];
            let mut mask = 0u32;
            for lane in 0..primes.len() {
                let quotient = |root: u32| (place + primes[lane] - root).wrapping_mul(inverses[lane]);
                mask |= u32::from(quotient(firsts[lane]).min(quotient(seconds[lane])) <= quotients[lane]) << lane;
            }
            while mask != 0 {
                indices.push(start + mask.trailing_zeros() as usize);
                mask &= mask - 1;
            }
        }
    }

    #[inline(always)]
    fn factor(&self, family: &Family, place: u32, sum: u8) -> Option<Relation> {
        let (base, mut indices) = (self.base, Vec::with_capacity(32));
        self.dividing(family, place, 0..self.first_sieved, &mut indices);
        let small: u32 = indices.iter().map(|&index| u32::from(self.logs[index])).sum();
        if u32::from(sum - FLAG) + small + UNSEEN_BITS < u32::from(self.allowance) {
            return None;
        }
        self.dividing(family, place, self.first_sieved..base.primes.len(), &mut indices);
        // y² - k·n is 4a times the value of the polynomial.
        let y: BigInt = &family.a * (2 * i64::from(place) - base.len as i64) + &family.b;
        let value: BigInt = (&y * &y - &base.discriminant) / &family.a;
        if value.is_zero() {
            return None;
        }
        let twos = value.trailing_zeros()?;
        let mut columns: Vec<u32> = family.leader.iter().map(|&index| FIRST_ODD + index as u32).collect();
        columns.extend(value.is_negative().then_some(SIGN).into_iter().chain((0..twos).map(|_| TWO)));
        let mut rest = (value.into_parts().1 >> twos).to_u64_digits();
        for &index in indices.iter().chain(&family.leader) {
            while divide_exactly(&mut rest, &base.rings[index]) {
                columns.push(FIRST_ODD + index as u32);
            }
        }
        (rest.len() == 1 && rest[0] < base.large_bound).then(|| Relation { y, columns, large: rest[0] })
    }
}

/// Divides a number of up to four limbs by the modulus of `ring` if that leaves nothing, from the low end.
fn divide_exactly(limbs: &mut Vec<u64>, ring: &big::WordRing) -> bool {
    let (mut quotient, mut carry) = ([0; 4], 0);
    for (digit, &limb) in quotient.iter_mut().zip(limbs.iter()) {
        let (rest, borrow) = limb.overflowing_sub(carry);
        *digit = rest.wrapping_mul(ring.inverse);
        carry = digit.carrying_mul(ring.modulus, 0).1 + u64::from(borrow);
    }
    if carry == 0 {
        limbs.iter_mut().zip(quotient).for_each(|(limb, digit)| *limb = digit);
        limbs.pop_if(|top| *top == 0);
    }
    carry == 0
}
