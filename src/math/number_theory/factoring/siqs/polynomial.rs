//! The polynomials `a·x² + b·x + c` with discriminant `k·n`. The leader `a` is a product of primes of the base, and
//! each choice of signs for the roots modulo them gives a `b`. In the order of a Gray code, one addition for each
//! prime moves the sieve from one polynomial to the next.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::base::Base;
use crate::math::big::{self, inverse_u64};

/// Draws leaders, each once, of the size that makes the values least.
pub struct Leaders<'a> {
    base: &'a Base,
    bits: f64,
    factors: usize,
    pool: std::ops::Range<usize>,
    used: FxHashSet<Vec<usize>>,
    random: fastrand::Rng,
}

impl<'a> Leaders<'a> {
    pub fn new(base: &'a Base) -> Self {
        let bits = (big::log2(&base.discriminant) + 1.0) / 2.0 - (base.len as f64).log2();
        let ideal = f64::from(base.primes[base.primes.len() / 3]).log2().min(11.0);
        let factors = (bits / ideal).ceil() as usize;
        let middle = base.primes.partition_point(|&p| f64::from(p).log2() < bits / factors as f64);
        let pool = middle * 2 / 3..(middle * 3 / 2 + 8).min(base.primes.len());
        Leaders { base, bits, factors, pool, used: FxHashSet::default(), random: fastrand::Rng::with_seed(0) }
    }

    /// The indices of the primes of a new leader.
    pub fn draw(&mut self) -> Option<Vec<usize>> {
        let primes = &self.base.primes;
        for _ in 0..10_000 {
            let mut chosen: Vec<_> = (1..self.factors).map(|_| self.random.usize(self.pool.clone())).collect();
            let missing = self.bits - chosen.iter().map(|&index| f64::from(primes[index]).log2()).sum::<f64>();
            chosen.push(primes.partition_point(|&p| f64::from(p) < missing.exp2()));
            chosen.sort_unstable();
            let usable = chosen.iter().all(|&index| self.base.roots.get(index).is_some_and(|&root| root != 0));
            if usable && chosen.is_sorted_by(|a, b| a < b) && self.used.insert(chosen.clone()) {
                return Some(chosen);
            }
        }
        None
    }
}

/// The polynomials with one leader.
pub struct Family {
    pub leader: Vec<usize>,
    pub a: BigInt,
    pub b: BigInt,
    /// For each prime, the two places below it in the sieve where it divides the value. They mean nothing for the
    /// primes of the leader.
    pub places: [Vec<u32>; 2],
    /// `b` is the sum of these, each with a sign.
    terms: Vec<BigInt>,
    /// For each term, `term/a` modulo each prime.
    moves: Vec<Vec<u32>>,
    number: usize,
}

impl Family {
    pub fn new(base: &Base, leader: Vec<usize>) -> Family {
        let factors: Vec<u64> = leader.iter().map(|&index| base.primes[index].into()).collect();
        let a: BigInt = factors.iter().product();
        // Term j is a/q·weight for the j-th prime q: a root of the discriminant modulo q, and 0 modulo the others.
        let weight = |(&q, &index): (&u64, &usize)| {
            inverse_u64(big::remainder_u64(&(&a / q), q), q).unwrap_or(0) * u64::from(base.roots[index]) % q
        };
        let weights: Vec<u64> = factors.iter().zip(&leader).map(weight).collect();
        let terms: Vec<BigInt> = factors.iter().zip(&weights).map(|(q, weight)| &a / q * weight).collect();
        let mut b: BigInt = terms.iter().sum();
        let made_odd = !b.bit(0);
        if made_odd {
            b += &a;
        }
        let count = base.primes.len();
        let (mut places, mut moves) = ([vec![0; count], vec![0; count]], vec![vec![0; count]; terms.len()]);
        let mut before = vec![0; factors.len()];
        for (index, ring) in base.rings.iter().enumerate() {
            // One inversion gives 1/q for every q. Each unconverted factor brings a stray 2^-64, and these cancel.
            let mut product = ring.unit;
            for (before, &q) in before.iter_mut().zip(&factors) {
                (*before, product) = (product, ring.times(product, q));
            }
            let Some(inverse) = inverse_u64(product, ring.modulus) else { continue };
            let (mut rest, mut b_over_a) = (ring.element(inverse), u64::from(made_odd));
            for j in (0..factors.len()).rev() {
                let step = ring.times(ring.times(rest, before[j]), weights[j]);
                rest = ring.times(rest, factors[j]);
                moves[j][index] = step as u32;
                b_over_a = ring.plus(b_over_a, step);
            }
            let p = ring.modulus;
            let a_inverse = factors.iter().fold(inverse, |x, _| ring.residue(x));
            let root = ring.times(ring.element(a_inverse), ring.element(base.roots[index].into()));
            let place = |root| {
                let twice = ring.minus(root, b_over_a);
                ((twice + (twice & 1) * p + base.len as u64) / 2 % p) as u32
            };
            (places[0][index], places[1][index]) = (place(root), place(ring.minus(0, root)));
        }
        Family { leader, a, b, places, terms, moves, number: 0 }
    }

    /// Moves to the next polynomial, if there is one.
    #[inline(always)]
    pub fn advance(&mut self, base: &Base) -> bool {
        self.number += 1;
        let term = self.number.trailing_zeros() as usize;
        // The last sign stays, since `-b` gives the same values as `b`.
        if term + 1 >= self.terms.len() {
            return false;
        }
        let lowers = self.number >> (term + 1) & 1 == 0;
        self.b += &self.terms[term] * if lowers { -2 } else { 2 };
        for places in &mut self.places {
            for ((place, &step), &p) in places.iter_mut().zip(&self.moves[term]).zip(&base.primes) {
                let moved = *place + if lowers { step } else { p - step };
                *place = moved.min(moved.wrapping_sub(p));
            }
        }
        true
    }
}
