//! The instructions that take a list of arguments.

use super::indexing::Place;
use super::interpreter::{copy, read};
use super::{Domain, Offer, Vm, general, integers};
use crate::compile::bytecode::{Action, Operand, Shape, Site};
use crate::compile::{Callee, Function, Quote};
use crate::math::Budget;
use crate::syntax::ast::CompareOp;
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Array, Fault, Outcome, Range, Value};

/// Gives `work` the values of `operands`, without allocating for a few.
#[inline(always)]
pub(super) fn with_values<T>(
    function: &Function,
    frame: &[Value],
    operands: &[Operand],
    work: impl FnOnce(&[Value]) -> T,
) -> T {
    let get = |operand: Operand| copy(read(function, frame, operand));
    let (pair, triple, many);
    work(match *operands {
        [a] => std::slice::from_ref(read(function, frame, a)),
        [a, b] => {
            pair = [get(a), get(b)];
            &pair
        }
        [a, b, c] => {
            triple = [get(a), get(b), get(c)];
            &triple
        }
        _ => {
            many = operands.iter().map(|&operand| get(operand)).collect::<Vec<_>>();
            &many
        }
    })
}

impl Vm {
    #[inline(always)]
    pub(super) fn apply(&mut self, function: &Function, stack: &mut [Value], pc: usize, site: &Site) -> Outcome {
        match &site.action {
            Action::Call(target) => self.call_site(function, stack, pc, target, &site.args),
            Action::Builtin(builtin) => {
                self.origin = function.origin;
                with_values(function, stack, &site.args, |args| builtin.call(self, args))
            }
            _ => self.act(function, stack, pc, site),
        }
    }

    #[inline(never)]
    fn act(&mut self, function: &Function, stack: &mut [Value], pc: usize, site: &Site) -> Outcome {
        let arg = |position: usize| read(function, stack, site.args[position]);
        let values = || site.args.iter().map(|&operand| copy(read(function, stack, operand)));
        let written = |shape: Shape, at: usize| match shape {
            Shape::Plain => Written::Plain(arg(at)),
            Shape::Power => Written::Power(arg(at), arg(at + 1)),
            Shape::Log => Written::Log(arg(at), arg(at + 1)),
        };
        let place = Place { function, pc };
        match &site.action {
            Action::Matrix { rows, cols } => Ok(Array::from_values(*rows, *cols, values()).checked()?.into()),
            Action::Compare(left, op, right) => {
                compare(*op, written(*left, 0), written(*right, left.operands()), &self.budget).map(Value::from)
            }
            Action::Round(shape, mode) => ops::round(written(*shape, 0), *mode, &self.budget),
            Action::Bound(shape) => {
                let starts = site.args.len() - shape.operands();
                range_end(written(*shape, starts), (0..starts).all(|at| arg(at).as_integer().is_some()), &self.budget)
            }
            Action::Range { through, sum } => {
                self.origin = function.origin;
                let values: Vec<Value> = values().collect();
                let (leading, [first, step, last]) = values.split_last_chunk().expect("a range has three parts");
                let range = Range { first: first.clone(), step: step.clone(), last: last.clone() };
                self.over_range(*through, leading, &range, *sum)
            }
            Action::Column => place.column(arg(0), arg(1)),
            Action::StoreColumn => {
                let (col, column) = (arg(1).clone(), arg(2).clone());
                let slot = &mut stack[site.args[0].place().expect("a column is stored in a local").index()];
                place.store_column(slot, &col, &column, &self.budget)?;
                Ok(std::mem::take(slot))
            }
            Action::Unpack { rows, cols, position } => unpack(arg(0), *rows, *cols, *position),
            Action::Late(late) => self.late_value(late),
            Action::Closure(program) => {
                values().try_for_each(|value| value.check_nesting())?;
                let function =
                    program.clone().or_else(|| function.itself.upgrade()).expect("a running function is alive");
                Ok(Callee::Program { function, captured: values().collect() }.into_value())
            }
            Action::Publish(name, space) => {
                self.published.insert((name.clone(), *space), values().next().unwrap_or_default());
                Ok(Value::Unset)
            }
            Action::Plan(quote) => self.offer(quote, &values().collect::<Vec<_>>()),
            Action::Form(quote) => {
                let scope = quote.scope(&values().collect::<Vec<_>>());
                self.host.clone().form(self, &quote.expr, &scope)
            }
            Action::Fail(fault) => Err(fault.clone()),
            Action::Call(_) | Action::Builtin(_) => unreachable!("`apply` makes the calls"),
        }
    }

    fn offer(&mut self, quote: &Quote, values: &[Value]) -> Outcome {
        let (locals, domain) = match values.split_at(quote.locals()) {
            // Reading a local that has no value is an error, which the plain loops will report.
            (locals, _) if locals.iter().any(|local| matches!(local, Value::Unset)) => return Ok(Value::Unset),
            (locals, [Value::Array(array)]) => (locals, Domain::Array(array.clone())),
            (locals, [first, step, last]) => {
                (locals, Domain::Range(Range { first: first.clone(), step: step.clone(), last: last.clone() }))
            }
            _ => return Ok(Value::Unset),
        };
        Ok(self.host.clone().plan(self, &Offer { quote, locals, domain })?.unwrap_or_default())
    }
}

fn compare(op: CompareOp, a: Written, b: Written, budget: &Budget) -> Outcome<bool> {
    let small = |side: Written| match side {
        Written::Plain(&Value::Int(n)) => Some(n),
        Written::Power(&Value::Int(base), &Value::Int(exponent)) => integers::power(base, exponent),
        _ => None,
    };
    match small(a).zip(small(b)) {
        Some((a, b)) => Ok(integers::compare(op, a, b)),
        None => general::compare(op, a, b, budget),
    }
}

/// The end of a range. To a range of integers, an irrational end is the same as the half-integer beside it.
fn range_end(end: Written, steps_by_integers: bool, budget: &Budget) -> Outcome {
    if !steps_by_integers {
        return ops::evaluate(end, budget);
    }
    if let Written::Power(_, exponent) = end
        && exponent.as_integer().is_some()
    {
        return ops::evaluate(end, budget);
    }
    let ends = ops::add(&ops::round(end, Rounding::Floor, budget)?, &ops::round(end, Rounding::Ceil, budget)?, budget)?;
    ops::divide(&ends, &Value::Int(2), budget)
}

/// A row of names takes a row or a column, as one index does.
fn unpack(value: &Value, rows: usize, cols: usize, position: usize) -> Outcome {
    match value.as_array() {
        Some(array) if (array.rows(), array.cols()) == (rows, cols) => Ok(array.entry(position)),
        Some(array) if array.is_vector() && rows.min(cols) == 1 && array.len() == rows * cols => {
            Ok(array.entry(position))
        }
        None if rows * cols == 1 => Ok(value.clone()),
        _ => Err(Fault::new(format!("the left side is {rows}×{cols}, but the right side is {}", value.kind()))),
    }
}
