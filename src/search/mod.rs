//! Faster ways to the results of binders.
//!
//! A [`Nest`] is a binder taken apart. A [`Plan`] gives each of its loops methods that spare it values: bounds from
//! intervals, the roots of an equation, a join, or a Diophantine solver. The methods may leave too many values but
//! never too few, and what they leave is tested in the order of the loops. Wherever planned code fails, the binder as
//! written runs on those cases, so a plan adds no error of its own.

mod axis;
mod bounds;
mod equations;
mod explain;
mod inline;
mod method;
mod nest;
mod plan;
mod planner;
mod run;
mod sieves;
mod stages;
mod steps;
mod stretch;
mod survey;
mod tables;
mod trees;
mod worth;

pub use explain::explain;

use self::nest::Nest;
use self::plan::Plan;
use self::run::{Harvest, Stage};
use crate::syntax::ast::{BinderKind, ExprKind};
use crate::value::{Array, Fault, Outcome, Range, Value, ops};
use crate::vm::{Domain, Offer, Vm};

/// The fewest cases that are planned in a binder that runs once, and in one that may run often.
const ONCE: f64 = 500.0;
const OFTEN: f64 = 2e5;
/// The fewest that are worth new code each time, when that does nothing but share them among threads.
const FOR_THREADS: f64 = 1e7;
/// What a case that calls a program counts as.
const LONG_CASE: f64 = 250.0;

/// The binder's value, or `None` to let it run as plain loops.
pub fn plan(vm: &mut Vm, offer: &Offer) -> Outcome<Option<Value>> {
    let whole = &offer.quote.expr;
    let ExprKind::Binder(binder) = &whole.bare().kind else { return Ok(None) };
    let is_repeated_first = binder.kind == BinderKind::First && !offer.quote.runs_once;
    if is_repeated_first && worth::ends_early(whole.span, binder) {
        return Ok(None);
    }
    let scope = offer.quote.scope(offer.locals);
    let mut work = worth::cases(binder, &offer.domain, &scope, vm);
    let least = if offer.quote.runs_once { ONCE } else { OFTEN };
    if work * LONG_CASE >= least && worth::has_long_cases(binder, &scope) {
        work *= LONG_CASE;
    }
    if work < least {
        return Ok(None);
    }
    let Ok(nest) = Nest::new(vm, whole, scope.clone(), &offer.domain)? else { return Ok(None) };
    let mut found = Harvest::new(&nest);
    if stages::is_lazy(&nest) {
        stages::run_lazily(nest, &mut found, vm)?;
    } else {
        let plan = Plan::new(nest, vm)?;
        let cases_left = plan.levels[0].size * plan.cases_below(0);
        let is_shortened = plan.saves_work() || cases_left * LONG_CASE < work;
        if !(offer.quote.runs_once || is_shortened || work >= FOR_THREADS && !run::is_nested()) {
            if is_repeated_first {
                worth::record_end(whole.span, true);
            }
            return Ok(None);
        }
        stages::run_in_parts(plan, Stage::WHOLE, &mut found, vm)?;
    }
    if is_repeated_first && let Some(last) = found.rows.get(0) {
        let searched = match &offer.domain {
            Domain::Range(range) => Domain::Range(Range { last, ..range.clone() }),
            Domain::Array(array) => {
                let earlier = array.iter().take_while(|entry| !ops::same(entry, &last, &vm.budget).unwrap_or(true));
                Domain::Array(Array::column(earlier).into())
            }
        };
        worth::record_end(whole.span, worth::cases(binder, &searched, &scope, vm) < OFTEN);
    }
    if binder.kind == BinderKind::First && !found.is_settled() {
        let fault = Fault::new("`first` found no solution");
        return Err(fault
            .with_help("`search` gives no rows instead, and `on error` can give a fallback")
            .at(whole.span));
    }
    Ok(found.into_value())
}
