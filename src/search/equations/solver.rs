//! Handing a conic or a linear system to the Diophantine solvers, which find the values of its first unknown.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Zero;

use super::Relation;
use super::positions::{conic_along, system_along};
use super::roots::Coefficients;
use super::terms::Terms;
use crate::math::algebra::{Points, conic_points, linear_points};
use crate::search::axis::Axis;
use crate::search::nest::{Nest, before};
use crate::search::steps::{ONE, Steps, plus, wide};
use crate::search::stretch::{Items, Standing, Stretch};
use crate::search::trees::{self, Case, caught};
use crate::syntax::ast::{BinderKind, CompareOp, ExprKind};
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// How many solutions are drawn at a time.
const BATCH: usize = 2048;
/// How many are enough to see that they lie close together.
const DENSE: usize = 64;
/// The solvers are slow beyond this many unknowns.
const MOST_UNKNOWNS: usize = 12;
/// A conic with larger coefficients may need a hard factorisation, which only a long range is worth.
const EASY_BITS: u64 = 64;
const LONG_RANGE: i64 = 1 << 30;

const PROBABLE: &str = "that no solution is missing rests on a probable prime above 2^64, which passed the \
                        Baillie-PSW test";

pub struct Solver {
    /// The numbers of the tests that it solves.
    pub tests: Vec<usize>,
    pub is_conic: bool,
    /// Whether the solutions are just the cases that `count` counts.
    pub counts: bool,
    rows: Vec<(Coefficients, CompareOp)>,
    /// Progressions that hold the later unknowns of the equations.
    later: Vec<Steps>,
}

/// A comparison that is a polynomial in the unknowns from some loop on.
struct Constraint<'r> {
    /// The number of its test, or `None` for an end of a range.
    test: Option<usize>,
    relation: &'r Relation,
    /// The levels of each monomial's unknowns, ascending, and what it is multiplied by.
    terms: BTreeMap<Vec<usize>, Terms>,
}

impl<'r> Constraint<'r> {
    fn new(test: Option<usize>, relation: &'r Relation, nest: &Nest, level: usize) -> Option<Constraint<'r>> {
        let unknowns = !before(level);
        let levels = relation.side(unknowns, true).map(|atom| nest.level_of(&atom.expr)).collect::<Option<Vec<_>>>()?;
        let in_levels = |(monomial, terms): (Vec<usize>, Terms)| {
            let mut monomial: Vec<usize> = monomial.iter().map(|&at| levels[at]).collect();
            monomial.sort_unstable();
            (monomial, terms)
        };
        let this =
            Constraint { test, relation, terms: relation.collected(unknowns).into_iter().map(in_levels).collect() };
        let has_box = levels.iter().all(|&later| later == level || progression(nest, later).is_some());
        let is_solvable = match relation.is_congruence() {
            true => this.degree() == 1 && relation.modulus_and_remainder(unknowns).is_some(),
            false => {
                this.degree() == 1 && relation.op != CompareOp::NotEqual || this.degree() == 2 && this.is_equation()
            }
        };
        (has_box && is_solvable).then_some(this)
    }

    fn degree(&self) -> usize {
        self.terms.keys().map(Vec::len).max().unwrap_or(0)
    }

    fn is_equation(&self) -> bool {
        self.relation.op == CompareOp::Equal
    }
}

/// The levels of the unknowns that occur, ascending.
fn levels_in(constraints: &[Constraint]) -> Vec<usize> {
    let levels = constraints.iter().flat_map(|constraint| constraint.terms.keys().flatten().copied());
    levels.collect::<BTreeSet<usize>>().into_iter().collect()
}

/// What the ends of the later ranges that depend on other unknowns require; `None` where that is no relation.
fn range_ends(nest: &Nest, level: usize, vm: &mut Vm) -> Vec<Option<Relation>> {
    let mut ends = Vec::new();
    for (axis, clause) in nest.axes.iter().zip(&nest.binder.clauses).skip(level + 1) {
        match (axis, &clause.domain.bare().kind) {
            (Axis::Steps(_), _) => {}
            (Axis::Dependent(_), ExprKind::Range { first, second: None, last }) => {
                let unknown = trees::name(&clause.variable.name);
                for (op, end) in [(CompareOp::GreaterOrEqual, first), (CompareOp::LessOrEqual, last)] {
                    ends.push(Relation::new(&trees::compare(unknown.clone(), op, (**end).clone()), nest, vm));
                }
            }
            _ => ends.push(None),
        }
    }
    ends
}

impl Solver {
    /// `pending` are the tests still to be made from the loop at `level` on, as relations where they are such.
    pub fn new(nest: &Nest, level: usize, pending: &[(usize, Option<&Relation>)], vm: &mut Vm) -> Option<Solver> {
        let ends = range_ends(nest, level, vm);
        let all = pending.iter().map(|&(test, it)| (Some(test), it)).chain(ends.iter().map(|it| (None, it.as_ref())));
        let constraints = all.filter_map(|(test, relation)| Constraint::new(test, relation?, nest, level));
        let (mut chosen, quadratic): (Vec<_>, Vec<_>) = constraints.partition(|it| it.degree() == 1);
        let is_conic_here = |it: &Constraint| matches!(levels_in(std::slice::from_ref(it))[..], [x, _] if x == level);
        let conic = quadratic.into_iter().find(is_conic_here);
        let is_conic = conic.is_some();
        if let Some(conic) = conic {
            chosen = vec![conic];
        }
        let counts = nest.binder.kind == BinderKind::Count
            && chosen.len() == pending.len() + ends.len()
            && chosen.iter().all(|it| it.relation.is_equivalent)
            && levels_in(&chosen).len() == nest.depth() - level;
        let (mut chosen, bounds): (Vec<_>, Vec<_>) = chosen.into_iter().partition(Constraint::is_equation);
        // Inequalities alone are worth a solver only to count the points of a polygon.
        if chosen.is_empty() && !(counts && nest.depth() - level == 2) {
            return None;
        }
        let in_equations = levels_in(&chosen);
        let is_relevant = |it: &Constraint| counts || it.terms.keys().flatten().all(|at| in_equations.contains(at));
        let bounds: Vec<_> = bounds.into_iter().filter(is_relevant).collect();
        // Each inequality costs the solver one more unknown.
        let has_room = bounds.is_empty() || nest.depth() - level + bounds.len() <= MOST_UNKNOWNS;
        chosen.extend(bounds.into_iter().filter(|_| has_room));
        let levels = levels_in(&chosen);
        if levels.first() != Some(&level) || !(2..=MOST_UNKNOWNS).contains(&levels.len()) {
            return None;
        }
        let mut monomials: Vec<Vec<usize>> = levels.iter().map(|&level| vec![level]).chain([Vec::new()]).collect();
        if let (true, &[x, y]) = (is_conic, &levels[..]) {
            monomials.splice(..0, [vec![x, x], vec![x, y], vec![y, y]]);
        }
        let mut rows = Vec::new();
        for Constraint { test, relation, terms } in &chosen {
            let modulo = relation.modulus_and_remainder(!before(level)).into_iter().flatten();
            let all: Vec<Terms> =
                monomials.iter().map(|it| terms.get(it).cloned().unwrap_or_default()).chain(modulo).collect();
            rows.push((Coefficients::new(nest, level, test.unwrap_or(0), relation, &all, vm)?, relation.op));
        }
        let later = levels[1..].iter().map(|&later| progression(nest, later)).collect::<Option<_>>()?;
        let tests = chosen.iter().filter_map(|it| it.test).collect();
        Some(Solver { tests, is_conic, counts: counts && has_room, rows, later })
    }

    /// The solutions, each unknown given as its position along its progression.
    fn points(&self, steps: &Steps, case: &mut Case) -> Outcome<Option<Points>> {
        let axes: Vec<&Steps> = [steps].into_iter().chain(&self.later).collect();
        let side = |axis: &&Steps| Some(BigInt::zero()..=wide(&axis.count()?) - 1);
        let Some(mut sides) = axes.iter().map(side).collect::<Option<Vec<RangeInclusive<BigInt>>>>() else {
            return Ok(None);
        };
        let mut rows = Vec::new();
        for (coefficients, op) in &self.rows {
            let Some(values) = coefficients.values(case)? else { return Ok(None) };
            rows.push((values.iter().map(wide).collect::<Vec<BigInt>>(), *op));
        }
        let budget = &case.vm.budget;
        let points = if self.is_conic {
            if rows[0].0.iter().any(|n| n.bits() > EASY_BITS) && Items::Steps(steps.clone()).len() < LONG_RANGE {
                return Ok(None);
            }
            conic_points(&conic_along(&rows[0].0, axes[0], axes[1]), &[sides[0].clone(), sides[1].clone()], budget)
        } else {
            let Some(system) = system_along(rows, &axes, &mut sides) else { return Ok(None) };
            linear_points(&system, &sides, budget)
        };
        let points = caught(points.map_err(Into::into))?;
        if points.as_ref().is_some_and(|points| points.probable) {
            case.vm.host.note(PROBABLE);
        }
        Ok(points)
    }

    /// How many solutions have their first unknown among `items`.
    pub fn count(&self, items: &Items, case: &mut Case) -> Outcome<Option<Value>> {
        let (true, Items::Steps(steps)) = (self.counts, items) else { return Ok(None) };
        Ok(self.points(steps, case)?.map(|points| points.count(&case.vm.budget)).transpose()?.map(Value::from))
    }

    /// The first few of `items` that are part of a solution, and then the others as still unsolved.
    pub fn pick<'a>(&self, items: Items<'a>, case: &mut Case) -> Outcome<Vec<Stretch<'a>>> {
        let Items::Steps(mut steps) = items else { return Ok(vec![Stretch::new(items, false)]) };
        let Some(mut points) = self.points(&steps, case)? else {
            return Ok(vec![Stretch::new(Items::Steps(steps), false)]);
        };
        let (mut picked, mut latest) = (Vec::new(), None);
        let mut is_dense = false;
        for drawn in 1..=BATCH {
            let Some(mut point) = points.next(&case.vm.budget)? else { return Ok(picked) };
            let position = point.swap_remove(0);
            is_dense = drawn >= DENSE && position < BigInt::from(4 * drawn);
            if latest.as_ref() != Some(&position) {
                picked.push(Stretch::new(Items::Steps(Steps::single(steps.item(&position.clone().into()))), false));
                latest = Some(position);
            }
            if is_dense {
                break;
            }
        }
        steps.take_front(&plus(&latest.unwrap_or_default().into(), &ONE));
        // Where most values are part of a solution, the later loops find the rest of it more cheaply.
        let unpicked = if is_dense { Items::Steps(steps.clone()).len().min(BATCH as i64) } else { 0 };
        picked.extend((unpicked > 0).then(|| Stretch::new(Items::Steps(steps.take_front(&unpicked.into())), false)));
        let rest = Stretch { items: Items::Steps(steps), standing: Standing::Unsolved };
        picked.extend((rest.items.len() > 0).then_some(rest));
        Ok(picked)
    }
}

/// A finite progression that holds every value of an unknown that can be part of a solution.
fn progression(nest: &Nest, level: usize) -> Option<Steps> {
    let steps = match &nest.axes[level] {
        Axis::Steps(steps) => steps.clone(),
        _ => {
            let window = nest.hulls[level].filter(|hull| hull.is_whole)?.window();
            Steps { first: window.low?, step: ONE, last: window.high }
        }
    };
    steps.last.is_some().then_some(steps)
}
