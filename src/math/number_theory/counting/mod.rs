//! π(x) and the n-th prime, by the combinatorial method of Lagarias, Miller and Odlyzko as Deléglise and Rivat
//! refined it.
//!
//! For `y` between the cube root and the square root of `x`, and `a = π(y)`, `π(x) = φ(x, a) + a - 1 - P₂`. Here
//! `φ(x, a)` counts the numbers up to `x` that none of the first `a` primes divides, and `P₂` the products of two
//! primes among them. The recursion `φ(x, b) = φ(x, b - 1) - φ(x/p_b, b - 1)` unfolds into a tree, whose leaves are
//! ordinary, easy (a look-up of π) or hard (a count in a sieve).

mod easy;
mod hard;
mod nth;

use std::sync::LazyLock;

pub use nth::{LAST_INDEX, nth_prime};

use super::cpu::accelerated;
use super::primes::{SEGMENT_SPAN, each_prime, segment_span, small_primes};
use super::wheel::{PERIOD, PRESIEVED, Ranks, Segment, WORD_SPAN};
use crate::math::{Budget, Result};

/// Up to here the list of primes is searched.
const LISTED: i64 = 1 << 20;

/// The number of primes up to `x`.
pub fn prime_pi(x: i64, budget: &Budget) -> Result<i64> {
    if x <= LISTED {
        return Ok(small_primes(x.max(0) as u64).len() as i64);
    }
    // Threads cost more than they save on a small count.
    let count = Count::new(x as u64, x > 1 << 32, budget)?;
    let leaves = count.ordinary_leaves() + count.easy_leaves()? + count.hard_leaves()?;
    Ok((leaves + count.primes.len() as i128 - 1 - count.two_prime_products()?) as i64)
}

/// About what [`prime_pi`] costs, in entries of a table.
pub fn counting_cost(x: i64) -> u64 {
    if x <= LISTED { 16 } else { ((x as f64).powf(2.0 / 3.0) / 16.0) as u64 }
}

/// π(x), by sieving from a `known` pair `(y, π(y))` if that is near enough.
pub fn prime_pi_from(known: (i64, i64), x: i64, budget: &Budget) -> Result<i64> {
    let (low, high) = (x.min(known.0) as u64, x.max(known.0) as u64);
    if x <= LISTED || high - low > 2 * counting_cost(x) {
        return prime_pi(x, budget);
    }
    let (span, mut between) = (segment_span(high), 0);
    for first in (low + 1..=high).step_by(span as usize) {
        budget.check()?;
        each_prime(first, high.min(first + span - 1), |_| between += 1);
    }
    Ok(if x < known.0 { known.1 - between } else { known.1 + between })
}

/// A squarefree number up to `y` that no presieved prime divides.
#[derive(Clone, Copy)]
struct Rough {
    n: u32,
    /// Its least prime, or `u16::MAX` if that is larger.
    least_prime: u16,
    moebius: i8,
}

struct Count<'a> {
    x: u64,
    y: u64,
    /// The primes up to `y`.
    primes: Vec<u32>,
    roughs: Vec<Rough>,
    /// π from 5 up to `√x`.
    pi: Ranks,
    parallel: bool,
    budget: &'a Budget,
}

impl<'a> Count<'a> {
    fn new(x: u64, parallel: bool, budget: &'a Budget) -> Result<Count<'a>> {
        let root = x.isqrt();
        // A larger y shortens the sieves and adds leaves. The balance was measured.
        let stretch = ((x as f64).log10() / 6.5).powi(3).max(1.0);
        let y = (((x as f64).cbrt() * stretch) as u64 + 2).min(root);
        budget.allow_bytes((root / 12 + 8 * y) as usize)?;
        let mut pi = Ranks::default();
        pi.restart(3);
        for first in (0..=root).step_by(SEGMENT_SPAN as usize) {
            budget.check()?;
            let last = root.min(first + SEGMENT_SPAN - 1);
            pi.append(&Segment::sieved(first, last, small_primes(last.isqrt())));
        }
        let mut primes = vec![2, 3, 5];
        pi.for_each(0, y, |p| primes.push(p as u32));
        let roughs = roughs(y, &primes, budget)?;
        Ok(Count { x, y, primes, roughs, pi, parallel, budget })
    }

    /// Maps `work` over `0..tasks` and hands the results to `gather` in order, a wave at a time.
    fn run<T: Send>(
        &self,
        stage: &str,
        tasks: usize,
        work: impl Fn(usize) -> Result<T> + Sync,
        mut gather: impl FnMut(T),
    ) -> Result<()> {
        if !self.parallel {
            return (0..tasks).try_for_each(|task| self.budget.check().and_then(|()| work(task)).map(&mut gather));
        }
        let wave = 128 * self.budget.threads();
        for done in (0..tasks).step_by(wave) {
            self.budget.report(format!("counting primes ({stage})"), Some(done as f64 / tasks as f64));
            self.budget.map(wave.min(tasks - done), |task| work(done + task))?.into_iter().for_each(&mut gather);
        }
        Ok(())
    }

    /// `Σ μ(n)·φ(x/n, c)` over the rough `n`, where `c` counts the presieved primes.
    fn ordinary_leaves(&self) -> i128 {
        const SPAN: u64 = PERIOD as u64 * WORD_SPAN;
        static COPRIME: LazyLock<Ranks> = LazyLock::new(|| {
            let mut ranks = Ranks::default();
            ranks.append(&Segment::covering(0, SPAN - 1));
            ranks
        });
        let phi = |u: u64| i128::from(u / SPAN * COPRIME.total + COPRIME.through(u % SPAN));
        self.roughs.iter().map(|rough| i128::from(rough.moebius) * phi(self.x / u64::from(rough.n))).sum()
    }

    /// `P₂ = Σ (π(x/p) - π(p) + 1)` over the primes with `y < p ≤ √x`.
    fn two_prime_products(&self) -> Result<i128> {
        let (x, root, end) = (self.x, self.x.isqrt(), self.x / self.y);
        let span = segment_span(end);
        let work = |index: usize| {
            let (first, last) = (index as u64 * span, end.min((index as u64 + 1) * span - 1));
            let segment = Segment::sieved(first, last, small_primes(last.isqrt()));
            let (mut ranks, mut sum, mut terms) = (Ranks::default(), 0, 0u64);
            accelerated(
                #[inline(always)]
                || {
                    ranks.append(&segment);
                    self.pi.for_each((x / (last + 1)).max(self.y), (x / first.max(1)).min(root), |p| {
                        sum += ranks.through(x / p - first);
                        terms += 1;
                    });
                },
            );
            Ok((sum, terms, ranks.total))
        };
        let (mut total, mut below) = (0, 3);
        self.run("products of two", (end / span + 1) as usize, work, |(sum, terms, primes)| {
            total += i128::from(sum) + i128::from(terms) * below;
            below += i128::from(primes);
        })?;
        let (a, b) = (self.primes.len() as i128, i128::from(self.pi.through(root)));
        Ok(total - (b * (b - 1) - a * (a - 1)) / 2)
    }
}

fn roughs(y: u64, primes: &[u32], budget: &Budget) -> Result<Vec<Rough>> {
    // Entry k stands for 2k + 1.
    let mut odd = vec![(u16::MAX, 1i8); y.div_ceil(2) as usize];
    for &p in primes[1..].iter().rev() {
        budget.check()?;
        let (least, p) = (u16::try_from(p).unwrap_or(u16::MAX), p as usize);
        odd.iter_mut().skip(p / 2).step_by(p).for_each(|entry| *entry = (least, -entry.1));
        if let Some(square) = p.checked_mul(p) {
            odd.iter_mut().skip(square / 2).step_by(square).for_each(|entry| entry.1 = 0);
        }
    }
    let all =
        odd.into_iter().zip((1..).step_by(2)).map(|((least_prime, moebius), n)| Rough { n, least_prime, moebius });
    Ok(all
        .filter(|rough| rough.moebius != 0 && u64::from(rough.least_prime) > PRESIEVED[PRESIEVED.len() - 1])
        .collect())
}
