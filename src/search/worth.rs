//! A quick guess at a binder's work, so that small ones inside hot functions are declined at little cost.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::axis::named_range;
use super::bounds::Interval;
use super::nest::builtin_call;
use super::trees::contains;
use crate::compile::Scope;
use crate::syntax::ast::{BinaryOp, Binder, Expr, ExprKind, Span, UnaryOp};
use crate::value::{Range, Value};
use crate::vm::{Domain, Vm};

/// The size that is assumed for a domain that is not plain to see.
const GUESSED_SIZE: f64 = 500.0;
/// How often in a row a `first` must end early to be left to the plain loops. One without calls is given longer, as a
/// plan may be all that lets a later run end.
const PATIENCE: u32 = 8;
const PATIENCE_WITH_FORMULAS: u32 = 1000;

thread_local! {
    /// For each `first` that runs often, how many times in a row it has ended early.
    static EARLY_ENDS: RefCell<FxHashMap<Span, u32>> = RefCell::default();
}

pub fn record_end(first: Span, was_early: bool) {
    EARLY_ENDS.with_borrow_mut(|ends| {
        let streak = ends.entry(first).or_default();
        *streak = if was_early { *streak + 1 } else { 0 };
    });
}

/// Whether this `first` can be expected to end before a plan would be ready.
pub fn ends_early(first: Span, binder: &Binder) -> bool {
    let streak = EARLY_ENDS.with_borrow(|ends| ends.get(&first).copied().unwrap_or(0));
    let is_call = |part: &Expr| matches!(&part.kind, ExprKind::Call { callee, .. } if &*callee.name != "mod");
    streak >= PATIENCE_WITH_FORMULAS
        || streak >= PATIENCE && binder.clauses.len() == 1 && contains(&binder.body, is_call)
}

/// About how many cases the loops have at most.
pub fn cases(binder: &Binder, first: &Domain, scope: &Scope, vm: &Vm) -> f64 {
    let budget = &vm.budget;
    let of_range = |range: &Range| {
        let ends = Interval::of(&range.first).zip(Interval::of(&range.last));
        (range.passes(budget).unwrap_or(0) as f64, ends.map(|(first, last)| first.join(last)))
    };
    let (mut cases, hull) = match first {
        Domain::Range(range) => of_range(range),
        Domain::Array(array) => (array.len() as f64, None),
    };
    let mut guess = Guess { binder, scope, globals: &vm.globals, hulls: [None; 8] };
    guess.hulls[0] = hull;
    for (level, clause) in binder.clauses.iter().enumerate().skip(1) {
        let (size, hull) = match &clause.domain.bare().kind {
            ExprKind::Range { first, last, .. } => {
                let hull = guess.bounds(first).zip(guess.bounds(last)).map(|(first, last)| first.join(last));
                (hull.map_or(GUESSED_SIZE, Interval::size), hull)
            }
            _ if let Some(range) = named_range(&clause.domain, scope, &[]) => of_range(range),
            ExprKind::Name(name) if let Some(Value::Array(array)) = scope.value(name) => (array.len() as f64, None),
            ExprKind::Call { callee, args } if matches!(&*callee.name, "primes" | "divisors" | "digits") => {
                let n = args.last().and_then(|n| guess.bounds(n)).map_or(GUESSED_SIZE, Interval::magnitude);
                (if &*callee.name == "primes" { n / 8.0 } else { n.ln() }.max(1.0), None)
            }
            ExprKind::Matrix(rows) => (rows.iter().map(Vec::len).sum::<usize>() as f64, None),
            _ => (GUESSED_SIZE, None),
        };
        cases *= size;
        guess.hulls.iter_mut().skip(level).take(1).for_each(|known| *known = hull);
    }
    cases
}

/// Whether one case may be long work by itself.
pub fn has_long_cases(binder: &Binder, scope: &Scope) -> bool {
    contains(&binder.body, |part| match &part.kind {
        ExprKind::Call { .. } => builtin_call(scope, part).is_none(),
        kind => matches!(kind, ExprKind::Binder(_)),
    })
}

struct Guess<'a> {
    binder: &'a Binder,
    scope: &'a Scope,
    globals: &'a Scope,
    hulls: [Option<Interval>; 8],
}

impl Guess<'_> {
    fn bounds(&self, expr: &Expr) -> Option<Interval> {
        match &expr.bare().kind {
            ExprKind::Exact { digits, exponent } => {
                let x = num_traits::ToPrimitive::to_f64(digits)? * 10f64.powi((*exponent).clamp(-400, 400) as i32);
                Some(Interval::whole(x.min(f64::MAX), x))
            }
            ExprKind::Float { value, .. } => Interval::of(&Value::Float(*value)),
            ExprKind::Infinity => Interval::of(&Value::Float(f64::INFINITY)),
            ExprKind::Name(name) => match self.binder.clauses.iter().position(|clause| clause.variable.name == *name) {
                Some(level) => *self.hulls.get(level)?,
                None => Interval::of(&self.scope.value(name).or_else(|| self.globals.value(name))?),
            },
            ExprKind::Unary(UnaryOp::Negate, a) => Some(self.bounds(a)?.negated()),
            ExprKind::Unary(UnaryOp::Sqrt, a) => self.bounds(a)?.abs().through("sqrt"),
            ExprKind::Unary(UnaryOp::Factorial, a) => self.bounds(a)?.abs().factorial(),
            ExprKind::Unary(UnaryOp::Floor | UnaryOp::Ceil | UnaryOp::Bars, a) => self.bounds(a),
            ExprKind::Call { callee, args } => match &args[..] {
                [a] => self.bounds(a)?.through(&callee.name),
                [a, b] => self.bounds(a)?.with(&callee.name, self.bounds(b)?),
                _ => None,
            },
            ExprKind::Binary(op, a, b) => {
                let (a, b) = (self.bounds(a)?, self.bounds(b)?);
                match op {
                    BinaryOp::Add => Some(a.plus(b)),
                    BinaryOp::Subtract => Some(a.plus(b.negated())),
                    BinaryOp::Multiply | BinaryOp::Juxtapose => Some(a.times(b)),
                    BinaryOp::Divide => a.over(b),
                    BinaryOp::Power => a.power(b),
                    BinaryOp::And | BinaryOp::Or => None,
                }
            }
            _ => None,
        }
    }
}
