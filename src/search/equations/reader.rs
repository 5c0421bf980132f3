//! Evaluating parts of a condition ahead of their turn, when only some unknowns have values.

use crate::search::bounds::Interval;
use crate::search::nest::{Nest, Unknowns, innermost};
use crate::search::steps::{ONE, is_integer};
use crate::search::trees::{self, Case, Fragment};
use crate::syntax::ast::Expr;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

pub struct Reader {
    /// For each part, the unknown that it is, or `None` if `fragment` computes it.
    sources: Vec<Option<usize>>,
    /// Gives the row of the computed parts, or 0 if a filter fails.
    fragment: Option<Fragment>,
    witness: Option<Witness>,
}

#[derive(PartialEq, Eq)]
pub enum Reading {
    /// Every part is an exact rational number.
    Rational,
    /// A filter does not hold.
    Excluded,
    /// It failed, gave some other kind of value, or was not safe to try.
    Unsure,
}

/// A part that may run for ever outside its guards is evaluated only where some case is seen to pass them.
struct Witness {
    guards: Fragment,
    /// Values to try for the unknowns that have none yet.
    trials: Vec<(usize, [Value; TRIALS])>,
}

const TRIALS: usize = 8;

impl Reader {
    /// Reads `parts` of the test numbered `test`, with values for the `known` unknowns, where the tests numbered in
    /// `filters` hold. `None` if that cannot be done safely.
    pub fn new(
        nest: &Nest,
        parts: Vec<Expr>,
        test: usize,
        filters: &[usize],
        known: Unknowns,
        vm: &mut Vm,
    ) -> Option<Reader> {
        let sources: Vec<Option<usize>> = parts.iter().map(|part| nest.level_of(part)).collect();
        let computed: Vec<Expr> = parts.into_iter().filter(|part| nest.level_of(part).is_none()).collect();
        let risky_filter = filters.iter().copied().filter(|&at| nest.is_risky(&nest.tests[at].expr, vm)).max();
        let last_risk = risky_filter.max(computed.iter().any(|part| nest.is_risky(part, vm)).then_some(test));
        let witness = match last_risk {
            Some(test) => Witness::new(nest, test, filters, known, vm)?,
            None => None,
        };
        let fragment = (!computed.is_empty() || !filters.is_empty()).then(|| {
            let passes = trees::conjunction(filters.iter().map(|&at| nest.tests[at].expr.clone()));
            let found = if computed.is_empty() { trees::integer(1) } else { trees::row(computed) };
            let code = trees::choice(passes, found, trees::integer(0));
            Fragment::expression(&nest.scope, &nest.names[..=innermost(known)], code)
        });
        Some(Reader { sources, fragment, witness })
    }

    /// Leaves the values of the parts in `parts`.
    pub fn read(&self, case: &mut Case, parts: &mut Vec<Value>) -> Outcome<Reading> {
        if let Some(witness) = &self.witness
            && !witness.is_found(case)?
        {
            return Ok(Reading::Unsure);
        }
        let computed = match &self.fragment {
            Some(fragment) => case.attempt(fragment, &[])?,
            None => Some(ONE),
        };
        let mut computed = match &computed {
            None => return Ok(Reading::Unsure),
            Some(Value::Int(0)) => return Ok(Reading::Excluded),
            Some(row) => row.as_array().into_iter().flat_map(|row| row.iter()),
        };
        parts.clear();
        parts.extend(self.sources.iter().map(|source| match source {
            Some(level) => case.values[*level].clone(),
            None => computed.next().unwrap_or_default(),
        }));
        let is_rational = |part: &Value| is_integer(part) || matches!(part, Value::Fraction(_));
        Ok(if parts.iter().all(is_rational) { Reading::Rational } else { Reading::Unsure })
    }
}

impl Witness {
    /// `Some(None)` if nothing guards the test numbered `test`, and `None` if its guards cannot be tried.
    fn new(nest: &Nest, test: usize, filters: &[usize], known: Unknowns, vm: &mut Vm) -> Option<Option<Witness>> {
        let earlier = nest.tests[..test].iter().enumerate().filter(|(at, _)| !filters.contains(at));
        let guards: Vec<_> = earlier.map(|(_, guard)| guard).filter(|guard| guard.unknowns & known != 0).collect();
        if guards.is_empty() {
            return Some(None);
        }
        if guards.iter().any(|guard| guard.unknowns & !known != 0 && nest.is_risky(&guard.expr, vm)) {
            return None;
        }
        let missing = guards.iter().fold(0, |all, guard| all | guard.unknowns) & !known;
        let levels = (0..nest.depth()).filter(|level| missing >> level & 1 == 1);
        let trials = levels.map(|level| Some((level, trials(nest.hulls[level]?)?))).collect::<Option<_>>()?;
        let guards = Fragment::condition(&nest.scope, &nest.names, guards.iter().map(|guard| guard.expr.clone()));
        Some(Some(Witness { guards, trials }))
    }

    fn is_found(&self, case: &mut Case) -> Outcome<bool> {
        for turn in 0..if self.trials.is_empty() { 1 } else { TRIALS } {
            for (position, (level, values)) in self.trials.iter().enumerate() {
                // The first turns take all unknowns to the same end, and the others keep them apart.
                case.values[*level] = values[(turn + position * (turn / 2)) % TRIALS].clone();
            }
            if case.holds(&self.guards)? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn trials(hull: Interval) -> Option<[Value; TRIALS]> {
    let (low, high) = (hull.low.max(-1e15), hull.high.min(1e15));
    let middle = (low / 2.0 + high / 2.0).floor();
    let values = [low, high, low + 1.0, high - 1.0, middle, middle + 1.0, low + 2.0, high - 2.0];
    (hull.is_whole && low <= high).then(|| values.map(|x| Value::Int(x.clamp(low, high) as i64)))
}
