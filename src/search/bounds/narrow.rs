//! Finding where a test can hold, by halving an unknown's interval and dropping the halves where it cannot.

use super::interval::whole_value;
use super::{Extent, Form, Interval, Sight};
use crate::search::nest::{Nest, Test, innermost};
use crate::search::steps::Window;
use crate::search::stretch::{Stretch, below};
use crate::search::tables::Tables;
use crate::search::trees::Case;

/// Halving stops when this many pieces are undecided, as it then decides nothing.
const MOST_UNDECIDED: usize = 10;
/// A piece of this width is sooner tried than halved, when no loop runs inside its own.
const NARROW: f64 = 8.0;

/// One test, as a bound on one unknown.
pub struct Narrowing {
    level: usize,
    form: Form,
    /// The domains of the later unknowns that the test reaches.
    later: Vec<Extent>,
    finest: f64,
}

/// The integers from `start` up to, but without, `end`.
#[derive(Clone, Copy)]
pub struct Piece {
    pub start: f64,
    pub end: f64,
    /// Whether the test holds all over it.
    pub holds: bool,
}

impl Piece {
    pub fn interval(self) -> Interval {
        let last = self.end - 1.0;
        Interval::whole(self.start, if self.end - last == 1.0 && last.abs() < 9e15 { last } else { self.end })
    }

    fn middle(self) -> Option<f64> {
        let far = |end: f64| (end.abs() + 16.0).powi(2);
        let middle = match (self.start.is_finite(), self.end.is_finite()) {
            (true, true) => (self.start / 2.0 + self.end / 2.0).floor(),
            (true, false) => far(self.start),
            (false, true) => -far(self.end),
            (false, false) => 0.0,
        };
        (self.start < middle && middle < self.end).then_some(middle)
    }
}

impl Narrowing {
    pub fn new(nest: &Nest, level: usize, test: &Test, tables: &Tables, is_last_loop: bool) -> Narrowing {
        let later = (level + 1..=innermost(test.unknowns)).map(|level| Extent::new(nest, level)).collect();
        let finest = if is_last_loop { NARROW } else { 1.0 };
        Narrowing { level, form: Form::new(&test.expr, nest, tables), later, finest }
    }

    fn verdict(&self, piece: Piece, sight: &mut Sight) -> Option<bool> {
        sight.unknowns[self.level] = Some(piece.interval());
        for (level, extent) in (self.level + 1..).zip(&self.later) {
            sight.unknowns[level] = extent.hull(sight);
            if sight.unknowns[level].is_some_and(Interval::is_empty) {
                return Some(false);
            }
        }
        sight.may_overflow = false;
        self.form.bounds(sight)?.truth().filter(|&holds| !(holds && sight.may_overflow))
    }

    /// The parts of `whole` in which the test may hold, ascending.
    pub fn pieces(&self, whole: Interval, sight: &mut Sight) -> Vec<Piece> {
        let end = (whole.high + 1.0).max(whole.high.next_up().ceil());
        let (mut kept, mut open, mut halves) =
            (Vec::new(), vec![Piece { start: whole.low, end, holds: false }], vec![]);
        while !open.is_empty() {
            open.retain(|&piece| match self.verdict(piece, sight) {
                Some(holds) => {
                    kept.extend(holds.then_some(Piece { holds, ..piece }));
                    false
                }
                None => true,
            });
            let is_hopeless = open.len() > MOST_UNDECIDED;
            for piece in open.drain(..) {
                match piece.middle().filter(|_| !is_hopeless && piece.end - piece.start > self.finest) {
                    Some(middle) => halves.extend([Piece { end: middle, ..piece }, Piece { start: middle, ..piece }]),
                    None => kept.push(piece),
                }
            }
            std::mem::swap(&mut open, &mut halves);
        }
        kept.sort_by(|a, b| a.start.total_cmp(&b.start));
        kept.dedup_by(|next, piece| {
            let continues = piece.end == next.start && piece.holds == next.holds;
            piece.end = if continues { next.end } else { piece.end };
            continues
        });
        kept
    }

    pub fn cut<'a>(&self, stretch: &Stretch<'a>, case: &mut Case, kept: &mut Vec<Stretch<'a>>) {
        let Window { low, high } = stretch.items.window();
        let [low, high] = [low, high].map(|end| end.as_ref().and_then(Interval::of));
        let whole = Interval::whole(low.map_or(f64::MIN, |end| end.low), high.map_or(f64::INFINITY, |end| end.high));
        let mut sight = Sight::new(case.values.iter().map(Interval::of).collect(), case.vm);
        for piece in self.pieces(whole, &mut sight) {
            let high = whole_value(piece.end).and_then(|end| below(&end).high);
            // A test of later unknowns is made again in their loop.
            stretch.keep(&Window { low: whole_value(piece.start), high }, piece.holds || !self.later.is_empty(), kept);
        }
    }
}
