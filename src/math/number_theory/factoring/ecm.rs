//! Lenstra's elliptic curve method, on Montgomery's curves with Suyama's parameters. A curve finds `p` when the order
//! of its group modulo `p` has no prime above the first bound, but for one up to the second.

use std::sync::{LazyLock, OnceLock};

use num_bigint::BigInt;
use num_traits::One;

use super::{proper, task};
use crate::math::big::{Ring, WordRing, gcd_u64};
use crate::math::number_theory::primes::{SEGMENT_SPAN, each_prime, small_primes};
use crate::math::{Budget, Result};

/// The first bound, the number of curves, and the bits of a number from which they should precede the sieve.
/// The levels suit factors of about 8, 10, 12, 15, 18, 20, 23, 25, 30, 35 and 40 digits.
const LEVELS: [(u64, usize, u64); 11] = [
    (120, 4, 0),
    (300, 8, 100),
    (700, 12, 130),
    (2000, 24, 155),
    (5000, 40, 185),
    (11_000, 70, 205),
    (25_000, 120, 225),
    (50_000, 240, 245),
    (250_000, 500, 280),
    (1_000_000, 1200, 320),
    (3_000_000, usize::MAX, u64::MAX),
];

pub fn curves_before_sieving(bits: u64) -> usize {
    LEVELS.iter().filter(|level| level.2 <= bits).map(|level| level.1).sum()
}

/// Tries the curves from number `*tried` up to `end`, for a proper divisor of the modulus.
pub fn find(ring: &impl Ring, tried: &mut usize, end: usize, budget: &Budget) -> Result<Option<BigInt>> {
    static PLANS: [OnceLock<Plan>; LEVELS.len()] = [const { OnceLock::new() }; LEVELS.len()];
    let mut level_end = 0usize;
    for (&(bound, curves, _), plan) in LEVELS.iter().zip(&PLANS) {
        level_end = level_end.saturating_add(curves);
        let is_long = bound * ring.modulus().bits() > 200_000;
        while *tried < level_end.min(end) {
            let plan = match plan.get() {
                Some(plan) => plan,
                None => Plan::new(bound, 60 * bound, budget).map(|new| plan.get_or_init(|| new))?,
            };
            if is_long {
                budget.report(task(&ring.modulus(), &format!("elliptic curve {}", *tried + 1)), None);
            }
            let (first, batch) = (*tried, if is_long { budget.threads() } else { 1 });
            let found = budget.map(batch, |index| plan.try_curve(ring, first + index, budget))?;
            *tried += batch;
            if let Some(divisor) = found.into_iter().flatten().next() {
                return Ok(Some(divisor));
            }
        }
    }
    Ok(None)
}

/// Tries a limited number of curves with bounds that suit a word.
pub fn find_in_word(ring: &WordRing, budget: &Budget) -> Result<Option<BigInt>> {
    static PLANS: LazyLock<[Plan; 3]> = LazyLock::new(|| {
        [47, 85, 165].map(|bound| Plan::new(bound, 25 * bound, &Budget::default()).expect("nothing stops this budget"))
    });
    let largest = (ring.modulus.ilog2() as usize).saturating_sub(42) / 7;
    (0..64).find_map(|curve| PLANS[curve.min(largest).min(2)].try_curve(ring, curve, budget).transpose()).transpose()
}

/// The work for one pair of bounds, the same for every curve.
struct Plan {
    /// The prime powers up to the first bound, multiplied into words.
    multipliers: Vec<u64>,
    /// Each prime of the second stage is a multiple of `stride` plus or minus a baby step.
    stride: u64,
    /// For each multiple of `stride` from 1 on, the indices of the baby steps that lead to a prime.
    pairs: Vec<Vec<u16>>,
}

fn is_baby_step(step: u64, stride: u64) -> bool {
    gcd_u64(step, stride) == 1
}

impl Plan {
    fn new(first_bound: u64, second_bound: u64, budget: &Budget) -> Result<Plan> {
        let mut multipliers = vec![1u64];
        for p in small_primes(first_bound).iter().map(|&p| u64::from(p)) {
            let power = p.pow(first_bound.ilog(p));
            match multipliers.last_mut() {
                Some(last) if last.checked_mul(power).is_some() => *last *= power,
                _ => multipliers.push(power),
            }
        }
        let stride =
            [30_030, 2310, 630, 210].into_iter().find(|stride| stride * stride < 8 * second_bound).unwrap_or(90);
        let mut index_of = vec![0; stride as usize / 2 + 1];
        for (step, index) in (1..stride / 2).filter(|&step| is_baby_step(step, stride)).zip(0..) {
            index_of[step as usize] = index;
        }
        let mut pairs = vec![Vec::new(); (second_bound / stride + 1) as usize];
        let mut last_giant = vec![0; index_of.len()];
        for first in (first_bound.max(stride / 2) + 1..=second_bound).step_by(SEGMENT_SPAN as usize) {
            budget.check()?;
            each_prime(first, second_bound.min(first + SEGMENT_SPAN - 1), |p| {
                let giant = (p + stride / 2) / stride;
                let step = p.abs_diff(giant * stride) as usize;
                if std::mem::replace(&mut last_giant[step], giant) != giant {
                    pairs[giant as usize - 1].push(index_of[step]);
                }
            });
        }
        Ok(Plan { multipliers, stride, pairs })
    }

    fn try_curve<R: Ring>(&self, ring: &R, number: usize, budget: &Budget) -> Result<Option<BigInt>> {
        let (curve, mut point) = match Curve::new(ring, number as i64 + 6, budget)? {
            Ok(start) => start,
            Err(divisor) => return Ok(proper(divisor, ring)),
        };
        for &multiplier in &self.multipliers {
            budget.check()?;
            point = curve.multiple(&point, multiplier)?;
        }
        let mut divisor = ring.common_factor(&point.z, budget)?;
        if divisor.is_one() {
            divisor = ring.common_factor(&self.second_stage(&curve, &point, budget)?, budget)?;
        }
        Ok(proper(divisor, ring))
    }

    /// A product that is zero modulo `p` if a giant step meets a baby step there.
    fn second_stage<R: Ring>(
        &self,
        curve: &Curve<R>,
        point: &Point<R::Element>,
        budget: &Budget,
    ) -> Result<R::Element> {
        let ring = curve.ring;
        let (twice, mut babies) = (curve.double(point)?, Vec::with_capacity(self.stride as usize / 8));
        let (mut before, mut baby) = (point.clone(), point.clone());
        for step in (1..self.stride / 2).step_by(2) {
            if is_baby_step(step, self.stride) {
                babies.push((ring.multiply(&baby.x, &baby.z)?, baby.clone()));
            }
            (baby, before) = (curve.sum(&baby, &twice, &before)?, baby);
        }
        // Half the stride is odd, so that is where the baby steps ended.
        let stride = curve.double(&baby)?;
        let (mut giant, mut next) = (stride.clone(), curve.double(&stride)?);
        // Two running products, so that one multiplication need not wait for the last.
        let (mut product, mut other) = (point.z.clone(), point.z.clone());
        for pairs in &self.pairs {
            budget.check()?;
            let giant_xz = ring.multiply(&giant.x, &giant.z)?;
            for (baby_xz, baby) in pairs.iter().map(|&index| &babies[usize::from(index)]) {
                let cross = ring.multiply(&ring.subtract(&giant.x, &baby.x), &ring.add(&giant.z, &baby.z))?;
                (product, other) =
                    (other, ring.multiply(&product, &ring.add(&cross, &ring.subtract(baby_xz, &giant_xz)))?);
            }
            (next, giant) = (curve.sum(&next, &stride, &giant)?, next);
        }
        ring.multiply(&product, &other)
    }
}

/// The projective x-coordinate of a point, which its negative shares.
#[derive(Clone)]
struct Point<E> {
    x: E,
    z: E,
}

/// `B·y² = x³ + A·x² + x`.
struct Curve<'a, R: Ring> {
    ring: &'a R,
    /// `(A + 2)/4`
    quarter: R::Element,
}

/// A curve with a point on it, or the divisor that prevented them.
type Start<'a, R> = std::result::Result<(Curve<'a, R>, Point<<R as Ring>::Element>), BigInt>;

impl<'a, R: Ring> Curve<'a, R> {
    fn new(ring: &'a R, sigma: i64, budget: &Budget) -> Result<Start<'a, R>> {
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let cube = |n| ring.small(n).and_then(|n| ring.multiply(&ring.square(&n)?, &n));
        let point = Point { x: cube(u)?, z: cube(v)? };
        let denominator = ring.multiply(&point.x, &ring.small(16 * v)?)?;
        let Some(inverse) = ring.invert(&denominator, budget)? else {
            return Ok(Err(ring.common_factor(&denominator, budget)?));
        };
        let numerator = ring.multiply(&cube(v - u)?, &ring.small(3 * u + v)?)?;
        Ok(Ok((Curve { ring, quarter: ring.multiply(&numerator, &inverse)? }, point)))
    }

    #[inline(always)]
    fn double(&self, p: &Point<R::Element>) -> Result<Point<R::Element>> {
        let ring = self.ring;
        let (plus, minus) = (ring.square(&ring.add(&p.x, &p.z))?, ring.square(&ring.subtract(&p.x, &p.z))?);
        let gap = ring.subtract(&plus, &minus);
        let z = ring.multiply(&gap, &ring.add(&minus, &ring.multiply(&self.quarter, &gap)?))?;
        Ok(Point { x: ring.multiply(&plus, &minus)?, z })
    }

    /// `p + q`, given `p - q`.
    #[inline(always)]
    fn sum(
        &self,
        p: &Point<R::Element>,
        q: &Point<R::Element>,
        difference: &Point<R::Element>,
    ) -> Result<Point<R::Element>> {
        let ring = self.ring;
        let a = ring.multiply(&ring.subtract(&p.x, &p.z), &ring.add(&q.x, &q.z))?;
        let b = ring.multiply(&ring.add(&p.x, &p.z), &ring.subtract(&q.x, &q.z))?;
        let x = ring.multiply(&difference.z, &ring.square(&ring.add(&a, &b))?)?;
        Ok(Point { x, z: ring.multiply(&difference.x, &ring.square(&ring.subtract(&a, &b))?)? })
    }

    /// Montgomery's ladder, for `k ≥ 1`.
    fn multiple(&self, p: &Point<R::Element>, k: u64) -> Result<Point<R::Element>> {
        let (mut low, mut high) = (p.clone(), self.double(p)?);
        for bit in (0..k.ilog2()).rev() {
            let between = self.sum(&low, &high, p)?;
            (low, high) =
                if k >> bit & 1 == 1 { (between, self.double(&high)?) } else { (self.double(&low)?, between) };
        }
        Ok(low)
    }
}
