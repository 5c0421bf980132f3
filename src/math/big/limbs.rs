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

/// The limbs of one factor that go through the other together, so that their carries overlap in the processor.
const ROWS: usize = 4;

/// Adds `a·digits` to `sum`, which is zero beyond the length of `a`, and drops what does not fit.
#[inline(always)]
fn add_rows<const N: usize>(sum: &mut [u64], a: &[u64], digits: &[u64; N]) {
    let mut carries = [0; N];
    for (limb, &x) in sum.iter_mut().zip(a) {
        let mut carry;
        (*limb, carry) = x.carrying_mul_add(digits[0], carries[0], *limb);
        for row in 1..N {
            (carries[row - 1], carry) = x.carrying_mul_add(digits[row], carries[row], carry);
        }
        carries[N - 1] = carry;
    }
    sum.iter_mut().skip(a.len()).zip(carries).for_each(|(limb, carry)| *limb = carry);
}

/// The schoolbook product, as far up as `product` reaches. Terms below the limb `first` may be left out.
pub fn schoolbook(product: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    #[inline(always)]
    fn add_at<const N: usize>(product: &mut [u64], a: &[u64], digits: &[u64; N], place: usize, first: usize) {
        let skipped = first.saturating_sub(place + N - 1).min(a.len());
        add_rows(product.get_mut(place + skipped..).unwrap_or_default(), &a[skipped..], digits);
    }
    product.fill(0);
    let (groups, rest) = b.as_chunks::<ROWS>();
    groups.iter().enumerate().for_each(|(index, digits)| add_at(product, a, digits, ROWS * index, first));
    rest.iter().zip(ROWS * groups.len()..).for_each(|(&digit, place)| add_at(product, a, &[digit], place, first));
}

/// `a²`, with the product of each two groups of limbs taken once and doubled.
fn schoolbook_square(product: &mut [u64], a: &[u64]) {
    product.fill(0);
    let (groups, rest) = a.as_chunks::<ROWS>();
    for (digits, place) in groups.iter().zip((0..).step_by(ROWS)) {
        add_rows(&mut product[2 * place + ROWS..], &a[place + ROWS..], digits);
    }
    let last: [u64; ROWS] = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
    let (mut shifted_out, mut carry) = (0, false);
    for (part, digits) in product.chunks_mut(2 * ROWS).zip(groups.iter().chain([&last])) {
        let mut square = [0; 2 * ROWS];
        add_rows(&mut square, digits, digits);
        for (limb, own) in part.iter_mut().zip(square) {
            let doubled = *limb << 1 | std::mem::replace(&mut shifted_out, *limb >> 63);
            (*limb, carry) = doubled.carrying_add(own, carry);
        }
    }
}

/// Below this many limbs, Karatsuba's method does not pay.
pub const KARATSUBA: usize = 40;

/// `a·b` for factors of one length; a square if they are the same slice. `scratch` is three times as long, plus 64.
pub fn karatsuba(product: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let is_square = std::ptr::eq(a, b);
    if is_square && (3 * ROWS..2 * KARATSUBA).contains(&a.len()) {
        return schoolbook_square(product, a);
    }
    if a.len() < KARATSUBA {
        return schoolbook(product, a, b, 0);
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
