//! A quick guess at a binder's work, so that small ones inside hot functions are declined at little cost.

use super::axis::named_range;
use super::bounds::Interval;
use super::nest::builtin_call;
use super::trees::contains;
use crate::compile::Scope;
use crate::math::Budget;
use crate::syntax::ast::{BinaryOp, Binder, Expr, ExprKind, UnaryOp};
use crate::value::{Range, Value};
use crate::vm::Domain;

/// The size that is assumed for a domain that is not plain to see.
const GUESSED_SIZE: f64 = 30.0;

/// About how many cases the loops have at most.
pub fn cases(binder: &Binder, first: &Domain, scope: &Scope, budget: &Budget) -> f64 {
    let of_range = |range: &Range| {
        let ends = Interval::of(&range.first).zip(Interval::of(&range.last));
        (range.passes(budget).unwrap_or(0) as f64, ends.map(|(first, last)| first.join(last)))
    };
    let (mut cases, hull) = match first {
        Domain::Range(range) => of_range(range),
        Domain::Array(array) => (array.len() as f64, None),
    };
    let mut guess = Guess { binder, scope, hulls: [None; 8] };
    guess.hulls[0] = hull;
    for (level, clause) in binder.clauses.iter().enumerate().skip(1) {
        let (size, hull) = match &clause.domain.bare().kind {
            ExprKind::Range { first, last, .. } => {
                let hull = guess.bounds(first).zip(guess.bounds(last)).map(|(first, last)| first.join(last));
                (hull.map_or(GUESSED_SIZE, Interval::size), hull)
            }
            _ if let Some(range) = named_range(&clause.domain, scope, &[]) => of_range(range),
            ExprKind::Name(name) if let Some(Value::Array(array)) = scope.value(name) => (array.len() as f64, None),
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
                None => Interval::of(&self.scope.value(name)?),
            },
            ExprKind::Unary(UnaryOp::Negate, a) => Some(self.bounds(a)?.negated()),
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
