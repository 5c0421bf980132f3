//! Handing a conic or a linear system to the Diophantine solvers, which find the values of its first unknown.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Relation;
use super::roots::Coefficients;
use super::terms::Terms;
use crate::math::algebra::{Points, conic_points, linear_points};
use crate::search::axis::Axis;
use crate::search::nest::{Nest, before};
use crate::search::steps::{ONE, Steps, plus, wide};
use crate::search::stretch::{Items, Standing, Stretch};
use crate::search::trees::{Case, caught};
use crate::syntax::ast::{BinderKind, CompareOp};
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
    equations: Vec<Coefficients>,
    /// Progressions that hold the later unknowns of the equations.
    later: Vec<Steps>,
}

/// For each unknown of a monomial its level, and what the monomial is multiplied by.
type Polynomial = Vec<(Vec<usize>, Terms)>;

impl Solver {
    /// `pending` are the tests still to be made from the loop at `level` on, as relations where they are such.
    pub fn new(nest: &Nest, level: usize, pending: &[(usize, Option<&Relation>)], vm: &mut Vm) -> Option<Solver> {
        let unknowns = !before(level);
        let equations = pending.iter().filter_map(|&(test, relation)| {
            let relation = relation.filter(|it| it.op == CompareOp::Equal && it.is_polynomial_in(unknowns))?;
            let levels: Vec<_> = relation.side(unknowns, true).filter_map(|atom| nest.level_of(&atom.expr)).collect();
            let in_levels =
                |(monomial, terms): (Vec<usize>, _)| (monomial.iter().map(|&at| levels[at]).collect(), terms);
            let polynomial: Polynomial = relation.collected(unknowns).into_iter().map(in_levels).collect();
            let is_linear = polynomial.iter().all(|(monomial, _)| monomial.len() < 2);
            if relation.is_congruence() && !(is_linear && relation.modulus_and_remainder(unknowns).is_some()) {
                return None;
            }
            let has_box = levels.iter().all(|&later| later == level || progression(nest, later).is_some());
            has_box.then_some((test, relation, polynomial))
        });
        let degree = |polynomial: &Polynomial| polynomial.iter().map(|(monomial, _)| monomial.len()).max();
        let (mut chosen, others): (Vec<_>, Vec<_>) = equations.partition(|it| degree(&it.2) == Some(1));
        let levels_of = |polynomials: &mut dyn Iterator<Item = &Polynomial>| {
            let levels = polynomials.flatten().flat_map(|(monomial, _)| monomial.iter().copied());
            Vec::from_iter(levels.collect::<std::collections::BTreeSet<usize>>())
        };
        let is_conic_here = |polynomial: &Polynomial| {
            degree(polynomial) == Some(2)
                && matches!(levels_of(&mut [polynomial].into_iter())[..], [x, _] if x == level)
        };
        let conic = others.into_iter().find(|it| is_conic_here(&it.2));
        let is_conic = conic.is_some();
        if let Some(conic) = conic {
            chosen = vec![conic];
        }
        let levels = levels_of(&mut chosen.iter().map(|it| &it.2));
        if levels.first() != Some(&level) || !(2..=MOST_UNKNOWNS).contains(&levels.len()) {
            return None;
        }
        let mut monomials: Vec<Vec<usize>> = levels.iter().map(|&level| vec![level]).chain([Vec::new()]).collect();
        if let (true, &[x, y]) = (is_conic, &levels[..]) {
            monomials.splice(..0, [vec![x, x], vec![x, y], vec![y, y]]);
        }
        let mut equations = Vec::new();
        for (test, relation, polynomial) in &chosen {
            let of = |sought: &Vec<usize>| {
                let is_sought = |monomial: &Vec<usize>| monomial == sought || monomial.iter().rev().eq(sought);
                polynomial.iter().find(|(monomial, _)| is_sought(monomial)).map(|it| it.1.clone()).unwrap_or_default()
            };
            let all: Vec<Terms> = monomials
                .iter()
                .map(of)
                .chain(relation.modulus_and_remainder(unknowns).into_iter().flatten())
                .collect();
            equations.push(Coefficients::new(nest, level, *test, relation, &all, vm)?);
        }
        let counts = nest.binder.kind == BinderKind::Count
            && chosen.len() == pending.len()
            && chosen.iter().all(|it| it.1.is_equivalent)
            && levels.len() == nest.depth() - level
            && nest.axes[level + 1..].iter().all(|axis| matches!(axis, Axis::Steps(_)));
        let later = levels[1..].iter().map(|&later| progression(nest, later)).collect::<Option<_>>()?;
        Some(Solver { tests: chosen.iter().map(|it| it.0).collect(), is_conic, counts, equations, later })
    }

    /// The solutions, each unknown given as its position along its progression.
    fn points(&self, steps: &Steps, case: &mut Case) -> Outcome<Option<Points>> {
        let axes: Vec<&Steps> = [steps].into_iter().chain(&self.later).collect();
        let side = |axis: &&Steps| Some(BigInt::zero()..=wide(&axis.count()?) - 1);
        let Some(mut sides) = axes.iter().map(side).collect::<Option<Vec<RangeInclusive<BigInt>>>>() else {
            return Ok(None);
        };
        let mut rows = Vec::new();
        for equation in &self.equations {
            let Some(values) = equation.values(case)? else { return Ok(None) };
            rows.push(values.iter().map(wide).collect::<Vec<BigInt>>());
        }
        let budget = &case.vm.budget;
        let points = if self.is_conic {
            if rows[0].iter().any(|n| n.bits() > EASY_BITS) && Items::Steps(steps.clone()).len() < LONG_RANGE {
                return Ok(None);
            }
            conic_points(&conic_along(&rows[0], axes[0], axes[1]), &[sides[0].clone(), sides[1].clone()], budget)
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

/// The linear system in the positions along the axes. A congruence, whose row ends in its modulus and remainder, gets
/// its quotient as one more unknown. `None` if a modulus is 0.
fn system_along(
    rows: Vec<Vec<BigInt>>,
    axes: &[&Steps],
    sides: &mut Vec<RangeInclusive<BigInt>>,
) -> Option<Vec<Vec<BigInt>>> {
    let width = axes.len() + rows.iter().filter(|row| row.len() > axes.len() + 1).count();
    let mut system = Vec::new();
    for mut slopes in rows {
        let tail = slopes.split_off(axes.len());
        let mut constant = tail[0].clone();
        for (slope, axis) in slopes.iter_mut().zip(axes) {
            constant += &*slope * wide(&axis.first);
            *slope *= wide(&axis.step);
        }
        let reach: BigInt = slopes.iter().zip(&*sides).map(|(slope, side)| slope.abs() * side.end()).sum();
        slopes.resize(width, BigInt::zero());
        if let [_, modulus, remainder] = &tail[..] {
            let modulus = Some(modulus.abs()).filter(|modulus| !modulus.is_zero())?;
            let most: BigInt = (reach + constant.abs()) / &modulus + 1;
            // A remainder is less than the modulus, and has the sign of its dividend.
            let low = if remainder.is_positive() { BigInt::zero() } else { -&most };
            let high = if remainder.is_negative() { BigInt::zero() } else { most };
            slopes[sides.len()] = -&modulus;
            sides.push(if remainder.abs() < modulus { low..=high } else { BigInt::from(1)..=BigInt::zero() });
            constant -= remainder;
        }
        slopes.push(constant);
        system.push(slopes);
    }
    Some(system)
}

/// The conic in the positions along two progressions.
fn conic_along(conic: &[BigInt], x: &Steps, y: &Steps) -> [BigInt; 6] {
    let [a, b, c, d, e, f] = conic else { unreachable!("a conic has six coefficients") };
    let [x, p, y, q] = &[&x.first, &x.step, &y.first, &y.step].map(wide);
    let at_start = a * x * x + b * x * y + c * y * y + d * x + e * y + f;
    [a * p * p, b * p * q, c * q * q, (2 * a * x + b * y + d) * p, (b * x + 2 * c * y + e) * q, at_start]
}
