//! Searches that take more than one plan: `first` looks at ever longer runs of its first unknown, and a join that does
//! not fit in memory takes its table a part at a time.

use super::axis::Axis;
use super::equations::Index;
use super::nest::Nest;
use super::plan::Plan;
use super::run::{Harvest, Stage, run};
use super::steps::{Window, order, times};
use super::stretch::Items;
use super::survey::Grid;
use crate::syntax::ast::BinderKind;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// The length of the first run, for which no table is worth making, and how much longer each next one is.
const FIRST_RUN: Value = Value::Int(3);
const GROWTH: Value = Value::Int(16);

/// Whether a search for the first solution goes by runs.
pub fn is_lazy(nest: &Nest) -> bool {
    nest.binder.kind == BinderKind::First && nest.depth() > 1 && matches!(nest.axes[0], Axis::Steps(_))
}

pub fn run_lazily(mut nest: Nest, found: &mut Harvest, vm: &mut Vm) -> Outcome<()> {
    nest.bound_unknowns(vm);
    let Axis::Steps(mut rest) = nest.axes[0].clone() else { return Ok(()) };
    let (size, mut length, mut start) = (Items::Steps(rest.clone()).size(), FIRST_RUN, 0.0);
    // Tables of fixed domains would be the same for every run.
    let is_box = size.is_finite() && nest.axes.iter().all(|axis| axis.items().is_some());
    while !found.is_settled() && !rest.count().is_some_and(|count| count.is_zero()) {
        let left = rest.count().filter(|left| order(left, &length).is_lt() || is_box && start > 0.0);
        let part = rest.take_front(&left.unwrap_or(length.clone()));
        let weight = if size.is_finite() { Items::Steps(part.clone()).size() / size } else { f64::NAN };
        let mut run = nest.clone();
        run.axes[0] = Axis::Steps(part);
        run_in_parts(Plan::new(run, vm)?, Stage { start, weight }, found, vm)?;
        (start, length) = (start + weight, times(&length, &GROWTH));
    }
    Ok(())
}

/// The level of the unknown to split, and the windows to split it into, if the plan's join needs that.
pub fn parts(plan: &Plan, vm: &Vm) -> Option<(usize, impl Iterator<Item = Window> + Clone + use<>, f64)> {
    // Rows that are found in parts are sorted afterwards, which gives their order only if every loop ascends.
    let can_merge = plan.nest.binder.kind == BinderKind::Count || plan.nest.axes.iter().all(Axis::ascends);
    let level = plan.oversized.filter(|_| can_merge)?;
    let Items::Steps(steps) = Grid::new(&plan.nest, 1 << level)?.first().clone() else { return None };
    let (len, length) = (Items::Steps(steps.clone()).len(), Index::capacity(vm) as i64);
    let window = move |start: i64| {
        let [low, high] = [start, len.min(start.saturating_add(length)) - 1].map(|at| Some(steps.item(&at.into())));
        Window { low, high }
    };
    Some((level, (0..len).step_by(length as usize).map(window), (len as f64 / length as f64).ceil()))
}

pub fn run_in_parts(plan: Plan, stage: Stage, found: &mut Harvest, vm: &mut Vm) -> Outcome<()> {
    let Some((level, windows, count)) = parts(&plan, vm) else { return run(&plan, stage, found, vm) };
    let nest = plan.nest;
    for (number, window) in windows.enumerate() {
        let weight = stage.weight / count;
        let (stage, mut part) = (Stage { start: stage.start + number as f64 * weight, weight }, Harvest::new(&nest));
        let outcome = run(&Plan::new(nest.restricted(level, &window), vm)?, stage, &mut part, vm);
        outcome.map_err(|mut fault| {
            if let (false, Some(help), Some(low), Some(high)) =
                (fault.is_catchable(), &fault.help, &window.low, &window.high)
            {
                let [low, high] = [low, high].map(crate::value::text::brief);
                let earlier = if nest.binder.kind == BinderKind::Count {
                    crate::value::text::brief(&found.total)
                } else {
                    found.rows.rows().to_string()
                };
                fault.help = Some(format!(
                    "{} below {low} gave {earlier} solutions; from there to {high} {help}",
                    nest.names[level].trim_start_matches('%')
                ));
            }
            fault
        })?;
        found.absorb(part, &vm.budget)?;
    }
    found.sort(&vm.budget)
}
