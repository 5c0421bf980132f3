//! A binder taken apart: its unknowns, their domains, and the tests that its condition is made of.

use std::sync::Arc;

use super::axis::{Axis, Source, named_range};
use super::bounds::Interval;
use super::inline::inline;
use super::steps::Window;
use super::trees::{self, Case, Fragment};
use crate::builtins::{Body, Builtin};
use crate::compile::{Callee, Scope};
use crate::math::number_theory::Arithmetic;
use crate::syntax::ast::{BinaryOp, Binder, BinderKind, Expr, ExprKind, Name, Span};
use crate::value::{Outcome, Value};
use crate::vm::{Domain, Vm};

/// The most tests that are planned one by one.
const MOST_TESTS: usize = 200;

/// A set of unknowns, each a bit.
pub type Unknowns = u32;

/// The unknowns of the loops before `level`.
pub fn before(level: usize) -> Unknowns {
    (1 << level) - 1
}

/// The first loop in which all of these have values.
pub fn innermost(unknowns: Unknowns) -> usize {
    unknowns.max(1).ilog2() as usize
}

#[derive(Clone)]
pub struct Test {
    pub expr: Expr,
    pub unknowns: Unknowns,
}

#[derive(Clone)]
pub struct Nest {
    pub binder: Binder,
    pub span: Span,
    pub scope: Scope,
    pub names: Vec<Name>,
    pub axes: Vec<Axis>,
    /// In the order of the condition. `Σ`, `Π` and `table` have none.
    pub tests: Vec<Test>,
    /// For each unknown, an interval that holds its value in every solution.
    pub hulls: Vec<Option<Interval>>,
}

fn builtin<'e>(scope: &Scope, expr: &'e Expr) -> Option<(&'static Builtin, &'e [Expr])> {
    let ExprKind::Call { callee, args } = &expr.bare().kind else { return None };
    let Callee::Builtin(builtin) = scope.function(&callee.name)? else { return None };
    Some((builtin, args))
}

/// The main name and the arguments, if `expr` calls a built-in.
pub fn builtin_call<'e>(scope: &Scope, expr: &'e Expr) -> Option<(&'static str, &'e [Expr])> {
    builtin(scope, expr).map(|(builtin, args)| (builtin.name(), args))
}

impl Nest {
    /// Fails with the reason if the binder must run as it is written.
    pub fn new(vm: &mut Vm, whole: &Expr, scope: Scope, first: &Domain) -> Outcome<Result<Nest, &'static str>> {
        let ExprKind::Binder(binder) = &whole.bare().kind else { return Ok(Err("it is not a binder")) };
        let names: Vec<Name> = binder.clauses.iter().map(|clause| clause.variable.name.clone()).collect();
        if names.len() >= Unknowns::BITS as usize {
            return Ok(Err("it has too many unknowns to plan for"));
        }
        let (binder, span) = (Binder::clone(binder), whole.span);
        let mut nest = Nest { binder, span, scope, names, axes: Vec::new(), tests: Vec::new(), hulls: Vec::new() };
        let means_two_things = |level: usize| {
            nest.names[..level].contains(&nest.names[level])
                || nest.unknowns_in(&nest.binder.clauses[level].domain) >> level != 0
        };
        if (1..nest.depth()).any(means_two_things) {
            return Ok(Err("one of its names means two things"));
        }
        let holds_only_pure = |domain: &Domain| match domain {
            Domain::Array(array) => vm.holds_only_pure(&Value::Array(array.clone())),
            Domain::Range(_) => true,
        };
        if !holds_only_pure(first) || !nest.plain(1).function(vm).is_ok_and(|function| vm.is_pure(function)) {
            return Ok(Err("it prints, draws random numbers, reads the clock or uses files"));
        }
        let Some(axis) = Axis::of(first, &vm.budget)? else { return Ok(Err("its first range is not one of integers")) };
        nest.axes.push(axis);
        for level in 1..nest.depth() {
            let axis = nest.axis(vm, level)?;
            nest.axes.push(axis);
        }
        nest.hulls = nest.axes.iter().map(Axis::hull).collect();
        if nest.has_condition() {
            let mut condition = nest.binder.body.clone();
            inline(&mut condition, &mut nest.scope);
            nest.add_tests(&condition);
        }
        Ok(Ok(nest))
    }

    fn axis(&self, vm: &mut Vm, level: usize) -> Outcome<Axis> {
        let domain = &self.binder.clauses[level].domain;
        let source = Source::new(domain, &self.scope, &self.names[..level]);
        let fixed = match named_range(domain, &self.scope, &self.names) {
            Some(range) => Axis::of(&Domain::Range(range.clone()), &vm.budget)?,
            None if self.unknowns_in(domain) == 0 => source.items(&mut Case::new(vm, level))?.map(Axis::fixed),
            None => None,
        };
        Ok(fixed.unwrap_or_else(|| Axis::Dependent(Arc::new(source))))
    }

    fn add_tests(&mut self, condition: &Expr) {
        match &condition.bare().kind {
            ExprKind::Binary(BinaryOp::And, a, b) if self.tests.len() < MOST_TESTS => {
                self.add_tests(a);
                self.add_tests(b);
            }
            ExprKind::Compare(first, links) if (2..MOST_TESTS).contains(&links.len()) => {
                let mut left = &**first;
                for (op, right) in links {
                    self.add_tests(&trees::compare(left.clone(), *op, right.clone()));
                    left = right;
                }
            }
            _ => self.tests.push(Test { expr: condition.bare().clone(), unknowns: self.unknowns_in(condition) }),
        }
    }

    /// The same search, with one unknown held inside a window that has both ends.
    pub fn restricted(&self, level: usize, window: &Window) -> Nest {
        let [low, high] = [&window.low, &window.high].map(|end| trees::literal(end.as_ref().expect("it has ends")));
        let restriction = trees::between(low, trees::name(&self.names[level]), high);
        let mut part = Nest { tests: Vec::new(), ..self.clone() };
        part.add_tests(&restriction);
        part.tests.extend(self.tests.iter().cloned());
        part.binder.body = Expr::binary(BinaryOp::And, restriction, part.binder.body);
        part
    }

    pub fn depth(&self) -> usize {
        self.names.len()
    }

    pub fn has_condition(&self) -> bool {
        matches!(self.binder.kind, BinderKind::Search | BinderKind::Count | BinderKind::First)
    }

    pub fn level_of(&self, expr: &Expr) -> Option<usize> {
        let name = expr.as_name()?;
        self.names.iter().position(|unknown| unknown == name)
    }

    /// The unknowns that `expr` may depend on.
    pub fn unknowns_in(&self, expr: &Expr) -> Unknowns {
        let mut found = 0;
        expr.walk(&mut |part| {
            let name = match &part.kind {
                ExprKind::Name(name) => name,
                ExprKind::Call { callee, .. } if self.scope.function(&callee.name).is_none() => &callee.name,
                _ => return,
            };
            found |= self.names.iter().position(|unknown| unknown == name).map_or(0, |level| 1 << level);
        });
        found
    }

    /// The value of a literal, or of a name that is no unknown.
    pub fn constant(&self, expr: &Expr) -> Option<Value> {
        match &expr.bare().kind {
            ExprKind::Exact { digits, exponent: exponent @ 0..=1000 } => {
                Some((digits * num_bigint::BigInt::from(10).pow(*exponent as u32)).into())
            }
            ExprKind::Float { value, .. } => Some(Value::Float(*value)),
            ExprKind::Infinity => Some(Value::Float(f64::INFINITY)),
            ExprKind::Name(name) if !self.names.contains(name) => self.scope.value(name),
            _ => None,
        }
    }

    /// The function and its argument, if `expr` is a call that a sieve serves.
    pub fn sieved_call<'e>(&self, expr: &'e Expr) -> Option<(Arithmetic, &'e Expr)> {
        let (Builtin { body: Body::Sieved(sieve, _), arity, .. }, args) = builtin(&self.scope, expr)? else {
            return None;
        };
        let (argument, leading) = args.split_last().filter(|_| arity.contains(&args.len()))?;
        let leading: Vec<Value> = leading.iter().map(|arg| self.constant(arg)).collect::<Option<_>>()?;
        Some((sieve(&leading)?, argument))
    }

    /// The binder as written, from the loop at `level` on. Past the last loop it is the body alone.
    pub fn plain(&self, level: usize) -> Fragment {
        let (known, body) = (&self.names[..level], self.binder.body.clone());
        match &self.binder.clauses[level..] {
            [] if self.has_condition() => Fragment::condition(&self.scope, known, [body]),
            [] => Fragment::expression(&self.scope, known, body),
            clauses => {
                let rest = Binder { clauses: clauses.to_vec(), plain: true, ..self.binder.clone() };
                Fragment::expression(&self.scope, known, Expr::new(ExprKind::Binder(Arc::new(rest)), self.span))
            }
        }
    }
}
