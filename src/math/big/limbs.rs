//! Kernels on slices of 64-bit limbs, lowest first.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};

/// The limbs of `|n|`.
pub fn of(n: &BigInt) -> Vec<u64> {
    n.iter_u64_digits().collect()
}

#[inline]
pub fn count(n: &BigInt) -> usize {
    n.iter_u64_digits().len()
}

pub fn to_integer(sign: Sign, limbs: &[u64]) -> BigInt {
    let halves: Vec<[u32; 2]> = trimmed(limbs).iter().map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
    BigInt::from_slice(sign, halves.as_flattened())
}

/// Without the zeros on top.
pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Applies `step` along `target` and the shorter `other`, and gives the last carry.
#[inline(always)]
fn ripple(target: &mut [u64], other: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = target.split_at_mut(other.len());
    let ((blocks, tail), (other_blocks, other_tail)) = (low.as_chunks_mut::<8>(), other.as_chunks::<8>());
    let mut carry = false;
    // Within a block the carry stays in the processor's flag.
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        for (limb, &other) in block.iter_mut().zip(other) {
            (*limb, carry) = step(*limb, other, carry);
        }
    }
    for (limb, &other) in tail.iter_mut().zip(other_tail) {
        (*limb, carry) = step(*limb, other, carry);
    }
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = step(*limb, 0, carry);
    }
    carry
}

/// `target += other`, which is no longer. Tells whether that overflowed.
#[inline]
pub fn add(target: &mut [u64], other: &[u64]) -> bool {
    ripple(target, other, u64::carrying_add)
}

/// `target -= other`, which is no longer. Tells whether that went below zero.
#[inline]
pub fn subtract(target: &mut [u64], other: &[u64]) -> bool {
    ripple(target, other, u64::borrowing_sub)
}

/// A sum of products, three limbs wide.
#[derive(Default)]
struct Column(u128, u64);

impl Column {
    #[inline(always)]
    fn add(&mut self, term: u128) {
        let (sum, carry) = self.0.overflowing_add(term);
        *self = Column(sum, self.1 + u64::from(carry));
    }

    /// Adds the products of `a` with `b` reversed.
    #[inline(always)]
    fn add_crossed(&mut self, a: &[u64], b: &[u64]) {
        a.iter().zip(b.iter().rev()).for_each(|(&x, &y)| self.add(u128::from(x) * u128::from(y)));
    }

    #[inline(always)]
    fn shift_out(&mut self) -> u64 {
        let low = self.0 as u64;
        *self = Column(self.0 >> 64 | u128::from(self.1) << 64, 0);
        low
    }
}

/// The columns of `a·b` from `first` on, by Comba's method, without the carries from those below.
pub fn columns(product: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    let mut column = Column::default();
    for (limb, end) in product.iter_mut().zip(first + 1..) {
        let (low, high) = (end.saturating_sub(b.len()), end.min(a.len()));
        if low < high {
            column.add_crossed(&a[low..high], &b[end - high..end - low]);
        }
        *limb = column.shift_out();
    }
}

/// `a²`, with each product of two different limbs taken once.
fn square_columns(product: &mut [u64], a: &[u64]) {
    let mut column = Column::default();
    for (index, limb) in product.iter_mut().enumerate() {
        let (low, high) = ((index + 1).saturating_sub(a.len()), index.div_ceil(2));
        column.add_crossed(&a[low..high], &a[index + 1 - high..index + 1 - low]);
        *limb = column.shift_out();
    }
    let (mut shifted_out, mut carry) = (0, false);
    for ([low, high], &limb) in product.as_chunks_mut().0.iter_mut().zip(a) {
        let (pair, sum) = (u128::from(*low) | u128::from(*high) << 64, u128::from(limb) * u128::from(limb));
        let (sum, overflow) = sum.carrying_add(pair << 1 | shifted_out, carry);
        (*low, *high, shifted_out, carry) = (sum as u64, (sum >> 64) as u64, pair >> 127, overflow);
    }
}

/// Below this many limbs, Karatsuba's method does not pay.
pub const KARATSUBA: usize = 48;

/// `a·b` for factors of one length; a square if they are the same slice. `scratch` is three times as long, plus 64.
pub fn karatsuba(product: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let is_square = std::ptr::eq(a, b);
    if is_square && a.len() < 2 * KARATSUBA {
        return square_columns(product, a);
    }
    if a.len() < KARATSUBA {
        return columns(product, a, b, 0);
    }
    let half = a.len().div_ceil(2);
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    // The differences of the halves wait where the outer products will go.
    let (gap_a, gap_b) = product[..2 * half].split_at_mut(half);
    let a_rises = gap(gap_a, a);
    let (b_rises, gap_b) = if is_square { (a_rises, &*gap_a) } else { (gap(gap_b, b), &*gap_b) };
    karatsuba(&mut middle[..2 * half], gap_a, gap_b, scratch);
    middle[2 * half] = 0;
    let (low, high) = product.split_at_mut(2 * half);
    karatsuba(low, &a[..half], &b[..half], scratch);
    karatsuba(high, &a[half..], &b[half..], scratch);
    if a_rises == b_rises {
        negate(middle);
    }
    add(middle, low);
    add(middle, high);
    add(&mut product[half..], middle);
}

/// Writes the distance between the halves of `n`, and tells whether the upper one is greater.
fn gap(distance: &mut [u64], n: &[u64]) -> bool {
    let (low, high) = n.split_at(distance.len());
    distance.copy_from_slice(low);
    let rises = subtract(distance, high);
    if rises {
        negate(distance);
    }
    rises
}

/// The two's complement.
pub fn negate(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
    add(limbs, &[1]);
}
