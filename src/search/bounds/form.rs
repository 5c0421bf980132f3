//! Expressions in a form that is quick to evaluate on intervals.

use std::sync::Arc;

use super::Interval;
use crate::math::number_theory::Arithmetic;
use crate::search::nest::{Nest, builtin_call};
use crate::search::tables::{Table, Tables};
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, UnaryOp};
use crate::value::{Array, Value};
use crate::vm::Vm;

/// Arithmetic functions are looked up at single arguments up to this, and only bounded beyond.
const LARGEST_LOOKUP: i64 = 1 << 30;

pub enum Form {
    /// Nothing is known of it, not even that it has a value.
    Opaque,
    Constant(Interval),
    Unknown(usize),
    Unary(UnaryOp, Box<Form>),
    Binary(BinaryOp, Box<[Form; 2]>),
    Compare(CompareOp, Box<[Form; 2]>),
    Call(&'static str, Vec<Form>),
    Sieved(Arithmetic, Box<Form>),
    /// A vector, the bounds of its entries, and a position counted from 0.
    Entry(Arc<Array>, Interval, Box<Form>),
    Tabulated(Arc<Table>),
    Choice(Box<[Form; 3]>),
}

/// An interval for each unknown, where one is known.
pub struct Sight<'a> {
    pub unknowns: Vec<Option<Interval>>,
    /// Whether some number may have been too large for a float that it met.
    pub may_overflow: bool,
    vm: &'a mut Vm,
}

impl<'a> Sight<'a> {
    pub fn new(unknowns: Vec<Option<Interval>>, vm: &'a mut Vm) -> Sight<'a> {
        Sight { unknowns, may_overflow: false, vm }
    }
}

impl Form {
    pub fn new(expr: &Expr, nest: &Nest, tables: &Tables) -> Form {
        let form = |expr: &Expr| Form::new(expr, nest, tables);
        let expr = expr.bare();
        if let Some(value) = nest.constant(expr) {
            return Interval::of(&value).map_or(Form::Opaque, Form::Constant);
        }
        if let Some(table) = tables.find(expr) {
            return Form::Tabulated(table.clone());
        }
        match &expr.kind {
            ExprKind::Name(_) => nest.level_of(expr).map_or(Form::Opaque, Form::Unknown),
            ExprKind::Unary(op, a) => Form::Unary(*op, Box::new(form(a))),
            ExprKind::Binary(op, a, b) => Form::Binary(*op, Box::new([form(a), form(b)])),
            ExprKind::Compare(first, links) => {
                let lefts = [&**first].into_iter().chain(links.iter().map(|(_, operand)| operand));
                let pairs = lefts.zip(links).map(|(a, (op, b))| Form::Compare(*op, Box::new([form(a), form(b)])));
                pairs.reduce(|all, pair| Form::Binary(BinaryOp::And, Box::new([all, pair]))).unwrap_or(Form::Opaque)
            }
            ExprKind::If { condition, then, otherwise } => {
                Form::Choice(Box::new([form(condition), form(then), form(otherwise)]))
            }
            ExprKind::Call { .. } => match (nest.sieved_call(expr), builtin_call(&nest.scope, expr)) {
                (Some((function, argument)), _) => Form::Sieved(function, Box::new(form(argument))),
                (_, Some((name, args))) => Form::Call(name, args.iter().map(form).collect()),
                _ => Form::Opaque,
            },
            ExprKind::Index { base, indices } => {
                if let (Some(Value::Array(array)), [index]) = (nest.constant(base), &indices[..])
                    && array.is_vector()
                    && let Some(entries) = Interval::of_all(array.iter())
                    && let Some(origin) = Interval::of(&Value::Int(nest.scope.origin))
                {
                    let place = Form::Binary(BinaryOp::Subtract, Box::new([form(index), Form::Constant(origin)]));
                    return Form::Entry(array, entries, Box::new(place));
                }
                Form::Opaque
            }
            _ => Form::Opaque,
        }
    }

    /// An interval around every value that it can take. `None` unless it certainly has a real value.
    pub fn bounds(&self, sight: &mut Sight) -> Option<Interval> {
        match self {
            Form::Opaque => None,
            Form::Constant(interval) => Some(*interval),
            Form::Unknown(level) => sight.unknowns[*level],
            Form::Unary(op, a) => {
                let a = a.bounds(sight)?;
                match op {
                    UnaryOp::Negate => Some(a.negated()),
                    UnaryOp::Not => Some(Interval::of_truth(a.truth().map(|truth| !truth))),
                    UnaryOp::Factorial => a.factorial(),
                    UnaryOp::Bars => Some(a.abs()),
                    UnaryOp::Sqrt => a.through("sqrt"),
                    UnaryOp::Floor => a.through("floor"),
                    UnaryOp::Ceil => a.through("ceil"),
                    UnaryOp::Sum | UnaryOp::Product | UnaryOp::Transpose => None,
                }
            }
            Form::Binary(op, parts) => binary(*op, parts, sight),
            Form::Compare(op, parts) => {
                Some(Interval::of_truth(parts[0].bounds(sight)?.compare(*op, parts[1].bounds(sight)?)))
            }
            Form::Call(name, args) => match &args[..] {
                [a] => a.bounds(sight)?.through(name),
                [a, b] => a.bounds(sight)?.with(name, b.bounds(sight)?),
                _ => None,
            },
            Form::Sieved(function, argument) => {
                let argument = argument.bounds(sight)?;
                match argument.point().filter(|&n| n <= LARGEST_LOOKUP) {
                    Some(n) => Interval::of(&sight.vm.lookups.get(*function, n, &sight.vm.budget).ok()??.into()),
                    None => argument.sieved(*function),
                }
            }
            Form::Entry(array, entries, place) => {
                let is_inside = |at: &Interval| at.is_whole && at.low >= 0.0 && at.high < array.len() as f64;
                match place.bounds(sight).filter(is_inside)?.point() {
                    Some(at) => Interval::of(&array.entry(at as usize)),
                    None => Some(*entries),
                }
            }
            Form::Tabulated(table) => table.bounds(sight.unknowns[table.level]?),
            Form::Choice(parts) => match parts[0].bounds(sight)?.truth() {
                Some(truth) => parts[if truth { 1 } else { 2 }].bounds(sight),
                None => Some(parts[1].bounds(sight)?.join(parts[2].bounds(sight)?)),
            },
        }
    }
}

fn binary(op: BinaryOp, [a, b]: &[Form; 2], sight: &mut Sight) -> Option<Interval> {
    let a = a.bounds(sight)?;
    let deciding = Some(op == BinaryOp::Or);
    if matches!(op, BinaryOp::And | BinaryOp::Or) && a.truth() == deciding {
        return Some(Interval::of_truth(deciding));
    }
    let b = b.bounds(sight)?;
    let result = match op {
        BinaryOp::Add => Some(a.plus(b)),
        BinaryOp::Subtract => Some(a.plus(b.negated())),
        BinaryOp::Multiply | BinaryOp::Juxtapose => Some(a.times(b)),
        BinaryOp::Divide => a.over(b),
        BinaryOp::Power => a.power(b),
        BinaryOp::And | BinaryOp::Or => {
            Some(Interval::of_truth(b.truth().filter(|_| a.truth().is_some() || b.truth() == deciding)))
        }
    }?;
    sight.may_overflow |= !result.is_whole && [a, b, result].iter().any(|part| part.magnitude().is_infinite());
    Some(result)
}
