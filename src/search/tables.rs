//! Tables of the costly parts of a condition that depend on one unknown.

use std::sync::{Arc, Mutex, PoisonError};

use super::bounds::{Interval, QUICK};
use super::equations::{Reader, Reading};
use super::inline::is_exact_as_written;
use super::nest::{Nest, builtin_call, innermost};
use super::survey::{Grid, survey};
use super::trees::{self, contains, each_operand};
use crate::compile::Scope;
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, Name};
use crate::syntax::unparse;
use crate::value::{Array, Outcome, Value};
use crate::vm::Vm;

/// Stands where the value is no machine integer or was not found, and must be computed when it is needed.
const MISSING: i64 = i64::MIN;
/// Arithmetic functions of arguments up to this have tables of their own.
const SIEVED_ANYWAY: f64 = (1 << 22) as f64;

pub struct Table {
    pub level: usize,
    pub text: String,
    /// The unknown's value at the first entry.
    start: i64,
    entries: Arc<Array>,
    /// Around the values, if none is missing that a solution could need.
    range: Option<Interval>,
}

#[derive(Default)]
pub struct Tables(pub Vec<Arc<Table>>);

impl Table {
    /// An interval around the values, for the unknown's values in `unknown` that pass the tests before its use.
    pub fn bounds(&self, unknown: Interval) -> Option<Interval> {
        let entry = |n: i64| self.entries.get(usize::try_from(n.checked_sub(self.start)?).ok()?);
        match unknown.point() {
            Some(n) => Interval::of(&entry(n).filter(|entry| entry.as_i64() != Some(MISSING))?),
            None => self.range,
        }
    }

    fn build(part: &Expr, test: usize, nest: &Nest, most: f64, vm: &mut Vm) -> Outcome<Option<Table>> {
        let unknowns = nest.unknowns_in(part);
        let (level, filters) = (innermost(unknowns), (0..test).filter(|&at| nest.tests[at].unknowns == unknowns));
        let reader = Reader::new(nest, vec![part.clone()], test, &filters.collect::<Vec<_>>(), unknowns, vm);
        let grid = Grid::new(nest, unknowns).filter(|grid| grid.size() <= most && !nest.axes[level].is_stepped());
        let hull = nest.hulls[level].filter(|hull| hull.size() <= super::equations::Index::capacity(vm));
        let (Some(reader), Some(grid), Some(hull)) = (reader, grid, hull) else { return Ok(None) };
        vm.budget.allow_bytes(8 * hull.size() as usize)?;
        let (start, gathered) = (hull.low as i64, Mutex::new((vec![MISSING; hull.size() as usize], true)));
        survey(&grid, nest, vm, |case, places| {
            let (mut found, mut is_complete, mut value) = (Vec::new(), true, Vec::new());
            for place in places {
                grid.visit(place, case);
                match (reader.read(case, &mut value)?, &value[..], &case.values[level]) {
                    (Reading::Rational, &[Value::Int(n)], Value::Int(at)) if n != MISSING => {
                        found.push((at - start, n))
                    }
                    (reading, ..) => is_complete &= reading == Reading::Excluded,
                }
            }
            let mut all = gathered.lock().unwrap_or_else(PoisonError::into_inner);
            found.into_iter().for_each(|(at, n)| all.0[at as usize] = n);
            all.1 &= is_complete;
            Ok(())
        })?;
        let (entries, is_complete) = gathered.into_inner().unwrap_or_else(PoisonError::into_inner);
        let range = Interval::of_all(entries.iter().filter(|&&n| n != MISSING).map(|&n| Value::Int(n)));
        let entries = Arc::new(Array::int_column(entries));
        Ok(range.map(|range| Table { level, text: unparse(part), start, entries, range: is_complete.then_some(range) }))
    }
}

impl Tables {
    pub fn find(&self, expr: &Expr) -> Option<&Arc<Table>> {
        let text = (!self.0.is_empty()).then(|| unparse(expr.bare()))?;
        self.0.iter().find(|table| table.text == text)
    }

    /// The tables for the test numbered `test`. `most` tells how many entries are worth making for each unknown.
    pub fn of(test: usize, nest: &Nest, most: &dyn Fn(usize) -> f64, vm: &mut Vm) -> Outcome<Tables> {
        let mut parts = Vec::new();
        costly_parts(&mut nest.tests[test].expr.clone(), nest, vm, &mut parts);
        let mut tables = Tables::default();
        for part in parts {
            if tables.find(&part).is_none() {
                let most = most(innermost(nest.unknowns_in(&part)));
                tables.0.extend(Table::build(&part, test, nest, most, vm)?.map(Arc::new));
            }
        }
        Ok(tables)
    }

    /// Makes `expr` read the tables of the unknown at `level`, which are added to `scope`.
    pub fn apply(&self, expr: &mut Expr, level: usize, unknown: &Name, scope: &mut Scope) {
        let Some(table) = self.find(expr).filter(|table| table.level == level) else {
            return each_operand(expr, &mut |operand, _| self.apply(operand, level, unknown, scope));
        };
        let entry = trees::entry(Value::Array(table.entries.clone()), table.start, trees::name(unknown), scope);
        let is_missing = trees::compare(entry.clone(), CompareOp::Equal, trees::integer(MISSING));
        *expr = trees::choice(is_missing, expr.clone(), entry);
    }
}

/// Gathers the largest parts of one unknown that are evaluated whenever `expr` is, and are slower than a look-up.
fn costly_parts(expr: &mut Expr, nest: &Nest, vm: &mut Vm, parts: &mut Vec<Expr>) {
    let is_rounded_exactly = matches!(expr.bare().kind, ExprKind::Binary(BinaryOp::Divide | BinaryOp::Power, ..));
    let is_value = !is_rounded_exactly && !is_exact_as_written(expr, &nest.scope);
    if !is_value || !nest.unknowns_in(expr).is_power_of_two() {
        return each_operand(expr, &mut |operand, is_certain| {
            if is_certain || !nest.is_risky(operand, vm) {
                costly_parts(operand, nest, vm, parts);
            }
        });
    }
    let is_costly = |part: &Expr| match (&part.kind, nest.sieved_call(part)) {
        (ExprKind::Call { .. }, Some((_, n))) => nest.bounds(n, vm).is_some_and(|n| n.magnitude() > SIEVED_ANYWAY),
        (ExprKind::Call { .. }, None) => builtin_call(&nest.scope, part).is_none_or(|(name, _)| !QUICK.contains(&name)),
        (kind, _) => matches!(kind, ExprKind::Binder(_)),
    };
    if !matches!(expr.bare().kind, ExprKind::Range { .. }) && contains(expr, is_costly) {
        parts.push(expr.bare().clone());
    }
}
