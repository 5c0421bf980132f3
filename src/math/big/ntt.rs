//! Multiplication by number-theoretic transforms modulo two or three primes just below 2^62, joined by the Chinese
//! remainder theorem. The butterflies are Harvey's, which let values grow to four times the prime.

use super::limbs;
use super::word::WordRing;
use crate::math::{Budget, Result};

/// Primes that are 1 modulo 2^32, each with a primitive root.
const PRIMES: [(u64, u64); 3] = [(0x3fff_ffa0_0000_0001, 3), (0x3fff_ffb4_0000_0001, 19), (0x3fff_ffee_0000_0001, 3)];
/// A transform this short stays in the first-level cache.
const LEAF: usize = 1 << 10;
/// From this length, the primes are shared among threads.
const PARALLEL: usize = 1 << 14;

/// How the factors are cut into coefficients.
struct Shape {
    primes: usize,
    len: usize,
    bits: usize,
}

impl Shape {
    /// The cheapest shape in which no coefficient of the product passes the product of the primes.
    fn fitting(a: usize, b: usize) -> Shape {
        let shape = |(primes, log): (usize, usize)| Shape { primes, len: 1 << log, bits: (62 * primes - 1 - log) / 2 };
        let fits = |shape: &Shape| (64 * a).div_ceil(shape.bits) + (64 * b).div_ceil(shape.bits) - 1 <= shape.len;
        (4..).flat_map(|log| [(2, log), (3, log)]).map(shape).find(fits).expect("the shapes grow without end")
    }
}

/// Writes `a·b` over zeros.
pub fn write_product(product: &mut [u64], a: &[u64], b: &[u64], budget: &Budget) -> Result<()> {
    let shape = Shape::fitting(a.len(), b.len());
    budget.allow_bytes(shape.len * (8 * shape.primes + 12 * budget.threads().min(shape.primes)))?;
    let convolution = |index: usize| {
        let transform = Transform::new(PRIMES[index], shape.len, budget);
        let mut left = transform.coefficients(a, &shape)?;
        let mut right = if std::ptr::eq(a, b) { Vec::new() } else { transform.coefficients(b, &shape)? };
        transform.convolve(&mut left, &mut right, 0)?;
        Ok(left)
    };
    let residues = if shape.len < PARALLEL {
        (0..shape.primes).map(convolution).collect::<Result<Vec<_>>>()?
    } else {
        budget.map(shape.primes, convolution)?
    };
    recombine(product, &residues, &shape, budget)
}

/// Garner's algorithm on each coefficient, which is then added at its place.
fn recombine(product: &mut [u64], residues: &[Vec<u64>], shape: &Shape, budget: &Budget) -> Result<()> {
    let [r0, r1, r2] = PRIMES.map(|(p, _)| WordRing::new(p));
    let inverse = |ring: &WordRing, n: u64| ring.raise(ring.element(n), ring.modulus - 2);
    // Undoes the factor `len` of the transforms, and the 2^-64 of each of three Montgomery products.
    let scale = |ring: &WordRing| (0..3).fold(inverse(ring, shape.len as u64), |x, _| ring.element(x));
    let (s0, s1, s2) = (scale(&r0), scale(&r1), scale(&r2));
    let (over_p0, over_p1) = ([&r1, &r2].map(|ring| inverse(ring, r0.modulus)), inverse(&r2, r1.modulus));
    // The running sum, whose lowest limb belongs at `written`.
    let (mut sum, mut written) = ([0u64; 4], 0);
    for index in 0..shape.len.min((64 * product.len()).div_ceil(shape.bits)) {
        budget.check()?;
        // The primes ascend, so that each digit is reduced for the later ones.
        let d0 = r0.times(residues[0][index], s0);
        let d1 = r1.times(r1.minus(r1.times(residues[1][index], s1), d0), over_p0[0]);
        let d2 = residues.get(2).map_or(0, |third| {
            let rest = r2.times(r2.minus(r2.times(third[index], s2), d0), over_p0[1]);
            r2.times(r2.minus(rest, d1), over_p1)
        });
        let upper = d2.carrying_mul(r1.modulus, d1);
        let (low, carry) = upper.0.carrying_mul(r0.modulus, d0);
        let (middle, high) = upper.1.carrying_mul(r0.modulus, carry);
        let place = index * shape.bits;
        while written < place / 64 {
            (product[written], sum) = (sum[0], [sum[1], sum[2], sum[3], 0]);
            written += 1;
        }
        let join = |high: u64, low: u64| ((u128::from(high) << 64 | u128::from(low)) << (place % 64) >> 64) as u64;
        limbs::add(&mut sum, &[join(low, 0), join(middle, low), join(high, middle), join(0, high)]);
    }
    product[written..].iter_mut().zip(sum).for_each(|(limb, rest)| *limb = rest);
    Ok(())
}

/// Block `k` of any level holds a polynomial modulo `x^m - w²`, for `w = twiddles[k]`. It splits into the blocks `2k`
/// and `2k + 1`, modulo `x^(m/2) - w` and `x^(m/2) + w`.
struct Transform<'a> {
    ring: WordRing,
    twiddles: Vec<u64>,
    budget: &'a Budget,
}

/// Multiplies by a fixed residue.
#[derive(Clone, Copy)]
struct Twiddle {
    value: u64,
    scaled: u64,
    p: u64,
}

impl Twiddle {
    /// The result is below `2p`.
    #[inline(always)]
    fn times(self, x: u64) -> u64 {
        x.carrying_mul(self.value, 0).1 + self.p - x.wrapping_mul(self.scaled).carrying_mul(self.p, 0).1
    }

    /// From below `4p` to below `2p`.
    #[inline(always)]
    fn shrink(self, x: u64) -> u64 {
        x.min(x.wrapping_sub(2 * self.p))
    }

    /// Values stay below `4p`.
    #[inline(always)]
    fn split(self, x: u64, y: u64) -> (u64, u64) {
        let (x, y) = (self.shrink(x), self.times(y));
        (x + y, x + 2 * self.p - y)
    }

    /// For the negative of the inverse twiddle. Values stay below `2p`.
    #[inline(always)]
    fn join(self, x: u64, y: u64) -> (u64, u64) {
        (self.shrink(x + y), self.times(y + 2 * self.p - x))
    }
}

/// Calls `step` on the entries at one place in each quarter of `block`.
#[inline(always)]
fn across_quarters(block: &mut [u64], step: impl Fn([u64; 4]) -> [u64; 4]) {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = step([*a, *b, *c, *d]);
    }
}

fn across_halves(block: &mut [u64], step: impl Fn(u64, u64) -> (u64, u64)) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = step(*x, *y));
}

impl<'a> Transform<'a> {
    fn new((p, generator): (u64, u64), len: usize, budget: &'a Budget) -> Self {
        let ring = WordRing::new(p);
        let mut twiddles = Vec::with_capacity(len / 2);
        twiddles.push(ring.unit);
        while twiddles.len() < len / 2 {
            let known = twiddles.len();
            let root = ring.raise(ring.element(generator), (p - 1) / (4 * known as u64));
            twiddles.extend_from_within(..);
            twiddles[known..].iter_mut().for_each(|twiddle| *twiddle = ring.times(*twiddle, root));
        }
        Transform { ring, twiddles, budget }
    }

    /// The coefficients of `n`, each times 2^-64.
    fn coefficients(&self, n: &[u64], shape: &Shape) -> Result<Vec<u64>> {
        let (mut coefficients, one) = (vec![0; shape.len], self.twiddle(1));
        let limb = |index: usize| u128::from(n.get(index).copied().unwrap_or(0));
        for (coefficient, place) in coefficients.iter_mut().zip((0..64 * n.len()).step_by(shape.bits)) {
            self.budget.check()?;
            let (index, shift) = (place / 64, place % 64);
            let wide = (limb(index) | limb(index + 1) << 64) >> shift | limb(index + 2) << 64 << (64 - shift);
            let wide = wide & ((1 << shape.bits) - 1);
            *coefficient = one.times(wide as u64) + (wide >> 64) as u64;
        }
        Ok(coefficients)
    }

    #[inline(always)]
    fn twiddle(&self, value: u64) -> Twiddle {
        Twiddle { value, scaled: value.wrapping_mul(self.ring.inverse), p: self.ring.modulus }
    }

    /// The negative of the inverse of twiddle `k`, which is its mirror image among those of as many bits.
    #[inline(always)]
    fn mirrored(&self, k: usize) -> Twiddle {
        self.twiddle(
            k.checked_ilog2().map_or(self.ring.modulus - self.ring.unit, |top| self.twiddles[k ^ ((1 << top) - 1)]),
        )
    }

    /// Two levels at once.
    #[inline(always)]
    fn split(&self, block: &mut [u64], k: usize) {
        let [outer, left, right] = [k, 2 * k, 2 * k + 1].map(|k| self.twiddle(self.twiddles[k]));
        across_quarters(block, |[a, b, c, d]| {
            let ((a, c), (b, d)) = (outer.split(a, c), outer.split(b, d));
            let ((a, b), (c, d)) = (left.split(a, b), right.split(c, d));
            [a, b, c, d]
        });
    }

    #[inline(always)]
    fn join(&self, block: &mut [u64], k: usize) {
        let [outer, left, right] = [self.mirrored(k), self.mirrored(2 * k), self.mirrored(2 * k + 1)];
        across_quarters(block, |[a, b, c, d]| {
            let ((a, b), (c, d)) = (left.join(a, b), right.join(c, d));
            let ((a, c), (b, d)) = (outer.join(a, c), outer.join(b, d));
            [a, b, c, d]
        });
    }

    /// Leaves in `a` its product with `b` as block `k`, or its square if `b` is empty.
    fn convolve(&self, a: &mut [u64], b: &mut [u64], k: usize) -> Result<()> {
        self.budget.check()?;
        if a.len().ilog2() % 2 == 1 {
            let twiddle = self.twiddle(self.twiddles[k]);
            across_halves(a, |x, y| twiddle.split(x, y));
            across_halves(b, |x, y| twiddle.split(x, y));
            self.convolve_parts(a, b, k, 2)?;
            let twiddle = self.mirrored(k);
            across_halves(a, |x, y| twiddle.join(x, y));
        } else if a.len() > LEAF {
            self.split(a, k);
            self.split(b, k);
            self.convolve_parts(a, b, k, 4)?;
            self.join(a, k);
        } else {
            self.convolve_leaf(a, b, k);
        }
        Ok(())
    }

    fn convolve_parts(&self, a: &mut [u64], b: &mut [u64], k: usize, parts: usize) -> Result<()> {
        let (len, other) = (a.len() / parts, b.len() / parts);
        (0..parts).try_for_each(|part| {
            self.convolve(&mut a[part * len..][..len], &mut b[part * other..][..other], parts * k + part)
        })
    }

    fn convolve_leaf(&self, a: &mut [u64], b: &mut [u64], k: usize) {
        // The length of the blocks at each level above the last, and the number of the first.
        let len = a.len();
        let levels = (0..len.ilog2() / 2 - 1).map(|level| (len >> (2 * level), k << (2 * level)));
        for values in [&mut *a, &mut *b] {
            for (len, first) in levels.clone() {
                values.chunks_exact_mut(len).zip(first..).for_each(|(block, k)| self.split(block, k));
            }
            values.as_chunks_mut::<4>().0.iter_mut().zip(k * len / 4..).for_each(|(block, k)| self.split(block, k));
        }
        let one = self.twiddle(1);
        for (index, x) in a.iter_mut().enumerate() {
            *x = self.ring.times(one.shrink(*x), one.shrink(*b.get(index).unwrap_or(x)));
        }
        a.as_chunks_mut::<4>().0.iter_mut().zip(k * len / 4..).for_each(|(block, k)| self.join(block, k));
        for (len, first) in levels.rev() {
            a.chunks_exact_mut(len).zip(first..).for_each(|(block, k)| self.join(block, k));
        }
    }
}
