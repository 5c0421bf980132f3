//! The domain of one unknown.

use std::sync::Arc;

use super::bounds::Interval;
use super::steps::{ONE, Steps, Window};
use super::stretch::Items;
use super::trees::{self, Case, Fragment, caught};
use crate::compile::{Scope, Variable};
use crate::math::Budget;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name, UnaryOp};
use crate::value::{Array, Outcome, Range, Value, ops};
use crate::vm::Domain;

/// The most items that are copied into a list.
const LONGEST_LIST: usize = 1 << 23;

#[derive(Clone)]
pub enum Axis {
    Steps(Steps),
    /// Machine integers, and whether they ascend strictly.
    Integers(Arc<[i64]>, bool),
    Entries(Arc<Array>),
    /// Evaluated for each choice of the earlier unknowns.
    Dependent(Arc<Source>),
}

/// The code that evaluates a domain.
pub struct Source {
    fragment: Fragment,
    is_range: bool,
    is_stepped: bool,
    /// Whether the end is a power or a logarithm, given here as the half-integer or integer that stands for it.
    has_rounded_end: bool,
}

/// The range of a range variable.
pub fn named_range<'a>(domain: &Expr, scope: &'a Scope, unknowns: &[Name]) -> Option<&'a Range> {
    match scope.variables.get(domain.as_name().filter(|name| !unknowns.contains(name))?)? {
        Variable::Range { range, .. } => Some(range),
        Variable::Value(_) => None,
    }
}

fn items_of(domain: &Domain, budget: &Budget) -> Outcome<Option<Items<'static>>> {
    let array = match domain {
        Domain::Array(array) => array.clone(),
        Domain::Range(range) => match Steps::of(range, budget)? {
            Some(steps) => return Ok(Some(Items::Steps(steps))),
            None if range.passes(budget)? > LONGEST_LIST as i64 => return Ok(None),
            None => Arc::new(range.column(budget)?),
        },
    };
    Ok(Some(Items::Entries(array.clone(), 0..array.len())))
}

impl Source {
    pub fn new(domain: &Expr, scope: &Scope, earlier: &[Name]) -> Source {
        let ExprKind::Range { first, second, last } = &domain.bare().kind else {
            let fragment = Fragment::expression(scope, earlier, domain.clone());
            return Source { fragment, is_range: false, is_stepped: false, has_rounded_end: false };
        };
        let has_rounded_end = matches!(last.bare().kind, ExprKind::Binary(BinaryOp::Power, ..))
            || matches!(super::nest::builtin_call(scope, last), Some(("log", _)));
        let mut end = (**last).clone();
        if has_rounded_end {
            let [floor, ceil] = [UnaryOp::Floor, UnaryOp::Ceil].map(|op| trees::unary(op, end.clone()));
            end = Expr::binary(BinaryOp::Divide, Expr::binary(BinaryOp::Add, floor, ceil), trees::integer(2));
        }
        let parts = [(**first).clone(), end].into_iter().chain(second.as_deref().cloned()).collect();
        let fragment = Fragment::expression(scope, earlier, trees::row(parts));
        Source { fragment, is_range: true, is_stepped: second.is_some(), has_rounded_end }
    }

    /// `None` where only the plain loops know what to do.
    pub fn items(&self, case: &mut Case) -> Outcome<Option<Items<'static>>> {
        let Some(Value::Array(parts)) = case.attempt(&self.fragment, &[])? else { return Ok(None) };
        let budget = &case.vm.budget;
        if !self.is_range {
            return items_of(&Domain::Array(parts), budget);
        }
        let (first, last) = (parts.entry(0), parts.entry(1));
        let step = if self.is_stepped { caught(ops::subtract(&parts.entry(2), &first, budget))? } else { Some(ONE) };
        let Some(step) = step else { return Ok(None) };
        let items = caught(items_of(&Domain::Range(Range { first, step, last }), budget))?.flatten();
        Ok(items.filter(|items| !self.has_rounded_end || matches!(items, Items::Steps(_))))
    }
}

impl Axis {
    pub fn of(domain: &Domain, budget: &Budget) -> Outcome<Option<Axis>> {
        Ok(caught(items_of(domain, budget))?.flatten().map(Axis::fixed))
    }

    pub fn fixed(items: Items) -> Axis {
        match items {
            Items::Steps(steps) => Axis::Steps(steps),
            Items::Integers(list) => Axis::Integers(list.into(), list.is_sorted_by(|a, b| a < b)),
            Items::Entries(array, _) => {
                let integer = |value| if let Value::Int(n) = value { Some(n) } else { None };
                let list = || array.iter().map(integer).collect::<Option<Vec<i64>>>();
                match (array.len() <= LONGEST_LIST).then(list).flatten() {
                    Some(list) => Axis::fixed(Items::Integers(&list)),
                    None => Axis::Entries(array),
                }
            }
        }
    }

    /// The values, unless they depend on earlier unknowns.
    pub fn items(&self) -> Option<Items<'_>> {
        match self {
            Axis::Steps(steps) => Some(Items::Steps(steps.clone())),
            Axis::Integers(list, _) => Some(Items::Integers(list)),
            Axis::Entries(array) => Some(Items::Entries(array.clone(), 0..array.len())),
            Axis::Dependent(_) => None,
        }
    }

    /// Whether its values may be integers that rise or fall steadily, so that a bound cuts off a run of them.
    pub fn is_ordered(&self) -> bool {
        match self {
            Axis::Steps(_) | Axis::Integers(_, true) => true,
            Axis::Dependent(source) => source.is_range,
            _ => false,
        }
    }

    pub fn ascends(&self) -> bool {
        match self {
            Axis::Steps(steps) => steps.ascends(),
            _ => self.is_ordered() && !self.is_stepped(),
        }
    }

    /// Whether it depends on earlier unknowns and may skip integers between its ends.
    pub fn is_stepped(&self) -> bool {
        matches!(self, Axis::Dependent(source) if source.is_stepped || !source.is_range)
    }

    /// An interval that holds the values of a fixed domain.
    pub fn hull(&self) -> Option<Interval> {
        match self {
            Axis::Steps(steps) => {
                let last = Interval::of(&steps.end())?;
                Some(Interval { is_whole: true, ..Interval::of(&steps.first)?.join(last) })
            }
            Axis::Integers(list, _) => Interval::of_all(list.iter().map(|&n| Value::Int(n))),
            Axis::Entries(array) => Interval::of_all(array.iter()),
            Axis::Dependent(_) => None,
        }
    }

    /// Drops the values of a fixed domain that are outside `window`.
    pub fn cut(&mut self, window: &Window) {
        match self {
            Axis::Steps(steps) => *steps = steps.within(window),
            Axis::Integers(list, true) => *list = window.of(list).into(),
            Axis::Integers(list, false) => {
                *list = list.iter().copied().filter(|&n| !window.of(&[n]).is_empty()).collect();
            }
            _ => {}
        }
    }
}
