//! Cutting the nested loops into tasks of a few milliseconds, in order.
//!
//! Tasks are cut from the innermost loop at first, and from loops further out as the inner ones prove short.

use std::collections::VecDeque;
use std::time::Duration;

use super::Walk;
use crate::search::stretch::{Items, Standing, Stretch};
use crate::search::trees::Case;
use crate::value::{Outcome, Value};

/// How long a task should take.
const PACE: Duration = Duration::from_millis(8);
/// One value is never a task if it is known to stand for more cases than this.
const MOST_CASES: f64 = 1e8;
/// After so many values in a row that fail their tests, testing them is the work to share.
const MOST_REFUSALS: usize = 32;

pub struct Task<'p> {
    /// The values of the unknowns before the loop that it is cut from.
    pub earlier: Vec<Value>,
    /// Its values in that loop, or `None` if the binder must run as written from there.
    pub stretch: Option<Stretch<'p>>,
    /// The share of the whole that comes before it, where that is known.
    pub share: Option<f64>,
}

/// A loop under way.
struct Frame<'p> {
    stretches: VecDeque<Stretch<'p>>,
    size: f64,
    done: f64,
}

pub struct Cursor<'w, 'p> {
    walk: &'w Walk<'p>,
    frames: Vec<Frame<'p>>,
    earlier: Vec<Value>,
    /// The loop that tasks are cut from.
    depth: usize,
    /// For each loop, how many values make a task.
    lengths: Vec<i64>,
}

impl<'w, 'p> Cursor<'w, 'p> {
    pub fn new(walk: &'w Walk<'p>, outermost: Vec<Stretch<'p>>) -> Self {
        let loops = walk.plan.levels.len();
        let (frames, earlier) = (vec![Frame::new(outermost)], vec![Value::Int(0); loops]);
        Cursor { walk, frames, earlier, depth: loops - 1, lengths: vec![1; loops] }
    }

    /// Learns from a task of `length` values of the loop at `level`.
    pub fn adjust(&mut self, level: usize, length: i64, took: Duration) {
        let fitting = (length as f64 * PACE.div_duration_f64(took).min(4.0)) as i64;
        self.lengths[level] = if took < PACE { self.lengths[level].max(fitting) } else { fitting.max(1) };
        if length == 1 && took > 4 * PACE {
            self.depth = self.depth.max(level + 1).min(self.lengths.len() - 1);
        }
    }

    fn longest_task(&self, level: usize) -> i64 {
        if self.walk.is_plain_below(level) { (MOST_CASES / self.walk.plan.cases_below(level)) as i64 } else { i64::MAX }
    }

    fn share(&self) -> Option<f64> {
        let within = |inner: f64, frame: &Frame| (frame.done + inner) / frame.size.max(1.0);
        self.frames[0].size.is_finite().then(|| self.frames.iter().rev().fold(0.0, within))
    }

    pub fn next(&mut self, case: &mut Case) -> Outcome<Option<Task<'p>>> {
        case.values.clone_from(&self.earlier);
        let mut refusals = 0;
        while let Some(level) = self.frames.len().checked_sub(1) {
            case.vm.budget.check()?;
            let Some(mut stretch) = self.frames[level].stretches.pop_front() else {
                self.leave(level);
                continue;
            };
            let share = self.share();
            if self.walk.counts_at_once(level, &stretch) {
                self.frames[level].done += stretch.items.size();
                return Ok(Some(Task { earlier: self.earlier[..level].to_vec(), stretch: Some(stretch), share }));
            }
            if stretch.standing == Standing::Unsolved {
                self.solve(level, stretch.items, case)?;
                continue;
            }
            let is_task = level >= self.depth;
            let length = if is_task {
                self.lengths[level].min(self.longest_task(level)).clamp(1, stretch.items.len())
            } else {
                1
            };
            let taken = Stretch { items: stretch.items.take_front(length), standing: stretch.standing };
            if stretch.items.len() > 0 {
                self.frames[level].stretches.push_front(stretch);
            }
            if is_task {
                self.frames[level].done += length as f64;
                return Ok(Some(Task { earlier: self.earlier[..level].to_vec(), stretch: Some(taken), share }));
            }
            self.earlier[level] = taken.items.get(0);
            case.values[level] = taken.items.get(0);
            let passes = self.walk.passes(level, taken.is_proven(), case)?;
            if passes == Some(true)
                && let Some(inner) = self.walk.candidates(level + 1, case)?
            {
                self.frames.push(Frame::new(inner));
                continue;
            }
            self.frames[level].done += 1.0;
            if passes != Some(false) {
                return Ok(Some(Task { earlier: self.earlier[..=level].to_vec(), stretch: None, share }));
            }
            refusals += 1;
            if refusals > MOST_REFUSALS && self.longest_task(level) > 0 {
                self.depth = level;
            }
        }
        Ok(None)
    }

    fn solve(&mut self, level: usize, items: Items<'p>, case: &mut Case) -> Outcome<()> {
        let (frame, size) = (&mut self.frames[level], items.size());
        let picked = self.walk.solve(level, items, case)?;
        frame.done += (size - picked.iter().map(|stretch| stretch.items.size()).sum::<f64>()).max(0.0);
        picked.into_iter().rev().for_each(|stretch| frame.stretches.push_front(stretch));
        Ok(())
    }

    fn leave(&mut self, level: usize) {
        let was_short = self.frames.pop().is_some_and(|frame| frame.size <= self.lengths[level] as f64);
        if let Some(outer) = self.frames.last_mut() {
            outer.done += 1.0;
            let is_solved = self.walk.plan.levels[level].solver.is_some();
            if (was_short || is_solved) && self.depth <= level && self.longest_task(level - 1) > 0 {
                self.depth = self.depth.min(level - 1);
            }
        }
    }
}

impl<'p> Frame<'p> {
    fn new(stretches: Vec<Stretch<'p>>) -> Frame<'p> {
        Frame {
            size: stretches.iter().map(|stretch| stretch.items.size()).sum(),
            stretches: stretches.into(),
            done: 0.0,
        }
    }
}
