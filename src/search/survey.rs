//! Visiting every value of a few unknowns once, on all threads, to fill a table.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::axis::Axis;
use super::nest::{Nest, Unknowns};
use super::steps::{ONE, Steps};
use super::stretch::Items;
use super::trees::Case;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// Every choice of values that some unknowns can have in a solution.
pub struct Grid<'a>(Vec<(usize, Items<'a>)>);

impl<'a> Grid<'a> {
    /// `None` unless the values are machine integers. Those of a range ascend.
    pub fn new(nest: &'a Nest, unknowns: Unknowns) -> Option<Grid<'a>> {
        let side = |level: usize| {
            let hull = nest.hulls[level].filter(|hull| hull.is_whole && hull.magnitude() < 9e18)?;
            let items = match &nest.axes[level] {
                Axis::Steps(steps) if !steps.ascends() => Items::Steps(steps.reversed()?),
                Axis::Dependent(_) => {
                    Items::Steps(Steps { first: hull.window().low?, step: ONE, last: hull.window().high })
                }
                Axis::Entries(_) => return None,
                axis => axis.items()?,
            };
            Some((level, items))
        };
        (0..nest.depth()).filter(|level| unknowns >> level & 1 == 1).map(side).collect::<Option<_>>().map(Grid)
    }

    pub fn size(&self) -> f64 {
        self.0.iter().map(|(_, items)| items.size()).product()
    }

    pub fn len(&self) -> usize {
        self.size() as usize
    }

    /// The values of the first unknown.
    pub fn first(&self) -> &Items<'a> {
        &self.0[0].1
    }

    /// Gives the unknowns their values at `place`, and tells the position of the first one's.
    pub fn visit(&self, place: usize, case: &mut Case) -> i64 {
        let mut place = place as i64;
        for (level, items) in self.0[1..].iter().rev() {
            case.values[*level] = items.get(place % items.len());
            place /= items.len();
        }
        let value: Value = self.first().get(place);
        case.values[self.0[0].0] = value;
        place
    }
}

/// Calls `work` on runs of places that cover the grid.
pub fn survey(
    grid: &Grid,
    nest: &Nest,
    vm: &Vm,
    work: impl Fn(&mut Case, Range<usize>) -> Outcome<()> + Sync,
) -> Outcome<()> {
    let (next, len, is_watched) = (AtomicUsize::new(0), grid.len(), !super::run::is_nested());
    let run = (len / 64).clamp(1, 1 << 15);
    let shares = vm.budget.on_each_thread(|_| {
        let (mut vm, _inside) = (vm.fork(), super::run::enter());
        let mut case = Case::new(&mut vm, nest.depth());
        loop {
            let start = next.fetch_add(run, Relaxed);
            if start >= len {
                return Ok(());
            }
            case.vm.budget.check()?;
            if is_watched {
                case.vm.budget.report("tabulating", Some(start as f64 / len as f64));
            }
            work(&mut case, start..len.min(start + run))?;
        }
    });
    shares.into_iter().collect()
}
