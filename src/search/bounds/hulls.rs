//! What intervals tell about a whole search before it runs: how far each unknown reaches, and what is safe to move.

use super::{Form, Interval, Narrowing, Sight};
use crate::math::number_theory::Arithmetic;
use crate::search::axis::Axis;
use crate::search::nest::{Nest, builtin_call};
use crate::search::tables::Tables;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::vm::Vm;

/// The size that is assumed for a domain of which nothing is known.
const GUESSED_SIZE: f64 = 100.0;
/// Where samples are taken along each domain.
const SAMPLES: [f64; 5] = [0.5, 0.1, 0.9, 0.3, 0.7];

/// A domain, on intervals.
pub struct Extent {
    /// The first value, the step and the end of a range that depends on earlier unknowns.
    parts: Option<[Form; 3]>,
    hull: Option<Interval>,
}

impl Extent {
    pub fn new(nest: &Nest, level: usize) -> Extent {
        let form = |expr: &Expr| Form::new(expr, nest, &Tables::default());
        let parts = match (&nest.axes[level], &nest.binder.clauses[level].domain.bare().kind) {
            (Axis::Dependent(_), ExprKind::Range { first, second, last }) => {
                let step = match second {
                    Some(second) => step_between(first, second, nest),
                    None => Form::Constant(Interval::whole(1.0, 1.0)),
                };
                Some([form(first), step, form(last)])
            }
            _ => None,
        };
        Extent { parts, hull: nest.hulls.get(level).copied().flatten() }
    }

    /// The range's first value, step and end, if it is one of integers.
    fn parts(&self, sight: &mut Sight) -> Option<[Interval; 3]> {
        let [first, step, last] = self.parts.as_ref()?.each_ref().map(|part| part.bounds(sight));
        let last = last.unwrap_or(Interval::whole(f64::NEG_INFINITY, f64::INFINITY));
        Some([first?, step?, last]).filter(|[first, step, _]| first.is_whole && step.is_whole)
    }

    /// An interval around the values that can be part of a solution.
    pub fn hull(&self, sight: &mut Sight) -> Option<Interval> {
        let Some([first, step, last]) = self.parts(sight) else { return self.hull };
        let hull = match () {
            () if step.low >= 0.0 => Interval::whole(first.low, last.high.floor()),
            () if step.high <= 0.0 => Interval::whole(last.low.ceil(), first.high),
            () => Interval::whole(first.low.min(last.low.ceil()), first.high.max(last.high.floor())),
        };
        Some(self.hull.map_or(hull, |known| hull.meet(known)))
    }
}

/// The step of `first, second..`, which is exact when `second` is written as `first + step`.
fn step_between(first: &Expr, second: &Expr, nest: &Nest) -> Form {
    let form = |expr: &Expr| Form::new(expr, nest, &Tables::default());
    match &second.bare().kind {
        ExprKind::Binary(BinaryOp::Add, a, b) if first.as_name().is_some() && a.as_name() == first.as_name() => form(b),
        _ => Form::Binary(BinaryOp::Subtract, Box::new([form(second), form(first)])),
    }
}

impl Nest {
    /// Finds the hulls, and cuts the fixed domains down to them.
    pub fn bound_unknowns(&mut self, vm: &mut Vm) {
        self.hulls = self.axes.iter().map(Axis::hull).collect();
        let mut sight = Sight::new(self.hulls.clone(), vm);
        for level in [0..self.depth(), 0..self.depth()].into_iter().flatten() {
            sight.unknowns.clone_from(&self.hulls);
            self.hulls[level] = Extent::new(self, level).hull(&mut sight);
            for test in self.tests.iter().filter(|test| test.unknowns >> level & 1 == 1) {
                let Some(hull) = self.hulls[level].filter(|hull| hull.is_whole && !hull.is_empty()) else { break };
                let pieces = Narrowing::new(self, level, test, &Tables::default(), false).pieces(hull, &mut sight);
                let reach = pieces.iter().map(|piece| piece.interval()).reduce(Interval::join);
                self.hulls[level] = Some(hull.meet(reach.unwrap_or(Interval::whole(1.0, 0.0))));
            }
            if let Some(hull) = self.hulls[level].filter(|hull| hull.is_whole) {
                self.axes[level].cut(&hull.window());
                if hull.is_empty() {
                    return self.axes[0] = Axis::Integers([].into(), true);
                }
            }
        }
    }

    /// An interval around `expr` in every solution.
    pub fn bounds(&self, expr: &Expr, vm: &mut Vm) -> Option<Interval> {
        Form::new(expr, self, &Tables::default()).bounds(&mut Sight::new(self.hulls.clone(), vm))
    }

    /// Typical values for the unknowns before `level`, each with the interval that the one at `level` then has.
    pub fn samples(&self, level: usize, vm: &mut Vm) -> Vec<Vec<Option<Interval>>> {
        let extents: Vec<Extent> = (0..=level).map(|level| Extent::new(self, level)).collect();
        let mut sample = |turn: usize| {
            let mut sight = Sight::new(self.hulls.clone(), vm);
            for (at, extent) in extents.iter().enumerate() {
                let hull = extent.hull(&mut sight);
                if hull.is_some_and(Interval::is_empty) {
                    return None;
                }
                sight.unknowns[at] = hull.map(|hull| match at < level && hull.is_whole {
                    true => {
                        let low = if hull.low.is_finite() { hull.low } else { hull.high.min(0.0) - 1e6 };
                        let width = if hull.size().is_finite() { hull.size() } else { 1e6 };
                        let value = (low + width * SAMPLES[(turn + at) % SAMPLES.len()]).floor();
                        Interval::whole(value, value)
                    }
                    false => hull,
                });
            }
            Some(sight.unknowns)
        };
        (0..if level == 0 { 1 } else { SAMPLES.len() }).filter_map(&mut sample).collect()
    }

    /// About how many values the loop at `level` runs through each time.
    pub fn typical_size(&self, level: usize, vm: &mut Vm) -> f64 {
        if let Some(items) = self.axes[level].items() {
            return items.size();
        }
        let (extent, samples) = (Extent::new(self, level), self.samples(level, vm));
        let count = samples.len().max(1) as f64;
        let mut size = |unknowns: Vec<Option<Interval>>| {
            let (hull, mut sight) = (unknowns[level], Sight::new(unknowns, vm));
            let [_, step, last] = extent.parts(&mut sight)?;
            Some(hull?.size() / step.magnitude().max(1.0)).filter(|size| size.is_finite() || last.low > 0.0)
        };
        samples.into_iter().map(|sample| size(sample).unwrap_or(GUESSED_SIZE)).sum::<f64>() / count
    }

    /// Whether the loop at `level` certainly makes a pass each time.
    pub fn is_never_empty(&self, level: usize, vm: &mut Vm) -> bool {
        if let Some(items) = self.axes[level].items() {
            return items.len() > 0;
        }
        let parts = Extent::new(self, level).parts(&mut Sight::new(self.hulls.clone(), vm));
        parts.is_some_and(|[first, step, last]| step.low > 0.0 && first.high <= last.low)
    }

    /// Whether the loop at `level` is certainly a range of integers.
    pub fn is_range_of_integers(&self, level: usize, vm: &mut Vm) -> bool {
        Extent::new(self, level).parts(&mut Sight::new(self.hulls.clone(), vm)).is_some()
    }

    /// Whether evaluating `expr` might take very long, so that it must stay behind its guards.
    pub fn is_risky(&self, expr: &Expr, vm: &mut Vm) -> bool {
        let mut exceeds = |part: &Expr, limit: f64| self.bounds(part, vm).is_none_or(|it| it.magnitude() > limit);
        let is_risky_itself = match &expr.kind {
            ExprKind::Binder(_) | ExprKind::Block(_) | ExprKind::Range { .. } => true,
            ExprKind::Unary(UnaryOp::Factorial, n) => exceeds(n, 200.0),
            ExprKind::Binary(BinaryOp::Power, _, exponent) => exceeds(exponent, 200.0),
            ExprKind::Call { .. } => match (self.sieved_call(expr), builtin_call(&self.scope, expr)) {
                (Some((Arithmetic::PrimePi, n)), _) => exceeds(n, 1e11),
                (Some((_, n)), _) => exceeds(n, 2e19),
                (_, Some((name, _))) => !QUICK.contains(&name),
                _ => true,
            },
            _ => false,
        };
        let mut has_risky_part = false;
        expr.each_child(&mut |part| has_risky_part = is_risky_itself || has_risky_part || self.is_risky(part, vm));
        is_risky_itself || has_risky_part
    }
}

/// Built-ins whose cost follows the size of their arguments closely.
pub const QUICK: [&str; 17] = [
    "mod", "gcd", "lcm", "floor", "ceil", "trunc", "round", "abs", "sign", "min", "max", "sqrt", "isqrt", "issquare",
    "ln", "log", "exp",
];
