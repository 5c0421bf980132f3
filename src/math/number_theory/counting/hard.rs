//! The leaves `-μ(m)·φ(x/(p·m), b)`, with `b` primes below `p` and `m ≤ y < p·m`, that need a sieve. A segment is
//! sieved one prime after another, and counted between. Each counts from its own start, so that segments are
//! independent; what lies below them is added when they are gathered.

use super::{Count, PRESIEVED, Ranks, SEGMENT_SPAN, Segment, WORD_SPAN, accelerated};
use crate::math::Result;

/// What one segment found.
#[derive(Default)]
struct Share {
    sum: i128,
    /// For each prime in turn: the numbers left before it was crossed off, and the sum of the signs of its leaves.
    levels: Vec<(u64, i64)>,
}

impl Count<'_> {
    pub(super) fn hard_leaves(&self) -> Result<i128> {
        // The leaves crowd at the low end, so the segments start short.
        let (end, mut starts) = (self.x / self.y, vec![0]);
        while let Some(&low) = starts.last().filter(|&&low| low <= end) {
            starts.push(low + (low / 2).next_multiple_of(WORD_SPAN).clamp(128 * WORD_SPAN, SEGMENT_SPAN));
        }
        let work = |index: usize| {
            accelerated(
                #[inline(always)]
                || self.hard_leaves_in(starts[index], end.min(starts[index + 1] - 1)),
            )
        };
        let (mut total, mut below) = (0, Vec::new());
        self.run("hard leaves", starts.len() - 1, work, |share| {
            below.resize(share.levels.len(), 0);
            total += share.sum;
            for (below, (left, signs)) in below.iter_mut().zip(share.levels) {
                total += *below * i128::from(signs);
                *below += i128::from(left);
            }
        })?;
        Ok(total)
    }

    #[inline(always)]
    fn hard_leaves_in(&self, low: u64, high: u64) -> Result<Share> {
        let (mut segment, mut ranks, mut share) = (Segment::covering(low, high), Ranks::default(), Share::default());
        let only_primes_from = self.first_above_root_y();
        for (b, p) in self.primes.iter().map(|&p| u64::from(p)).enumerate().skip(PRESIEVED.len()) {
            self.budget.check()?;
            let n = self.x / p;
            let (after, last) = (n / (high + 1), (n / low.max(1)).min(self.y));
            if last <= p || b >= only_primes_from && self.last_hard(p) == p {
                break;
            }
            ranks.restart(0);
            ranks.append(&segment);
            let (mut sum, mut signs) = (0, 0);
            if b < only_primes_from {
                let index = |m: u64| self.roughs.partition_point(|rough| u64::from(rough.n) <= m);
                for rough in &self.roughs[index(after.max(self.y / p).min(last))..index(last)] {
                    let sign = -i64::from(rough.moebius) * i64::from(u64::from(rough.least_prime) > p);
                    sum += sign * ranks.through(n / u64::from(rough.n) - low) as i64;
                    signs += sign;
                }
            } else {
                let last = last.min(self.last_hard(p));
                for &q in &self.primes[self.pi.through(after.clamp(p, last)) as usize..self.pi.through(last) as usize] {
                    sum += ranks.through(n / u64::from(q) - low) as i64;
                    signs += 1;
                }
            }
            share.sum += i128::from(sum);
            share.levels.push((ranks.total, signs));
            segment.cross_off(p, 1);
        }
        Ok(share)
    }
}
