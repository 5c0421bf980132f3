//! The leaves `φ(x/(p·q), b)` for primes `√y < p < q ≤ y`, with `b` primes below `p`, whose argument is below `p²`.
//! Only 1 and primes are left there, so each is `π(x/(p·q)) - b + 1`, or just 1 if the argument is below `p`.

use super::{Count, PRESIEVED, accelerated};
use crate::math::Result;

const PRIMES_PER_TASK: usize = 16;

impl Count<'_> {
    /// The index of the first prime whose leaves all have a prime as their other factor.
    pub(super) fn first_above_root_y(&self) -> usize {
        (self.pi.through(self.y.isqrt()) as usize).max(PRESIEVED.len())
    }

    /// The greatest `q` whose leaf with `p` is hard, or `p` if there is none.
    pub(super) fn last_hard(&self, p: u64) -> u64 {
        (self.x / p / p / p).clamp(p, self.y)
    }

    pub(super) fn easy_leaves(&self) -> Result<i128> {
        let (first, all) = (self.first_above_root_y(), self.primes.len());
        let end = self.primes.partition_point(|&p| u128::from(p).pow(3) <= self.x.into()).max(first);
        // Above the cube root, each pair of primes is a leaf of 1.
        let mut total = (all - end) as i128 * (all as i128 - end as i128 - 1) / 2;
        let work = |task: usize| {
            let start = first + task * PRIMES_PER_TASK;
            let mut sum = 0;
            for b in start..end.min(start + PRIMES_PER_TASK) {
                self.budget.check()?;
                sum += accelerated(
                    #[inline(always)]
                    || self.easy_leaves_of(b),
                );
            }
            Ok(sum)
        };
        self.run("easy leaves", (end - first).div_ceil(PRIMES_PER_TASK), work, |sum| total += sum)?;
        Ok(total)
    }

    #[inline(always)]
    fn easy_leaves_of(&self, b: usize) -> i128 {
        let p = u64::from(self.primes[b]);
        let (n, after) = (self.x / p, self.last_hard(p));
        let last = (n / p).clamp(after, self.y);
        let pi = |u: u64| i128::from(self.pi.through(u));
        // The sum counts pairs of primes under a hyperbola. Beyond √n, it is shorter to count along the other axis.
        let turn = n.isqrt().clamp(after, last);
        let mut sum = self.sum_of_pi(n, after, turn).0;
        if turn < last {
            let (across, terms) = self.sum_of_pi(n, n / last, n / (turn + 1));
            sum += pi(n / last) * (pi(last) - pi(turn)) + across - terms * pi(turn);
        }
        sum - (pi(last) - pi(after)) * (b as i128 - 1) + self.primes.len() as i128 - pi(last)
    }

    /// `Σ π(n/q)` over the primes with `after < q ≤ last ≤ y`, and their number.
    #[inline(always)]
    fn sum_of_pi(&self, n: u64, after: u64, last: u64) -> (i128, i128) {
        let primes = &self.primes[self.pi.through(after) as usize..self.pi.through(last) as usize];
        let mut sum = 0;
        for &q in primes {
            sum += self.pi.through(n / u64::from(q));
        }
        (sum.into(), primes.len() as i128)
    }
}
