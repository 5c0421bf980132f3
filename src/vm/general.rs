//! What each instruction does, on any values. The interpreter's quick paths and machine code both fall back on this.

use std::cmp::Ordering;

use super::interpreter::{read, write};
use super::{Vm, indexing, integers};
use crate::compile::bytecode::{Binary, Instr, Label, Ternary, Unary};
use crate::compile::{Function, Profile};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::syntax::ast::CompareOp;
use crate::value::ops::{self, Written};
use crate::value::{Fault, Outcome, Range, Value, text};

/// Where a program goes on after an instruction.
pub enum Flow {
    Next,
    Jump(Label),
}

impl Vm {
    /// Runs the instruction at `pc`, which is not a plain jump, a loop's end or a return.
    #[inline(never)]
    pub fn step(&mut self, function: &Function, stack: &mut [Value], pc: usize) -> Outcome<Flow> {
        self.execute(function, stack, pc).map_err(|fault| {
            function.profile.record(pc, Profile::SEEN_GENERAL);
            fault.at(function.spans[pc])
        })
    }

    #[inline(always)]
    fn execute(&mut self, function: &Function, stack: &mut [Value], pc: usize) -> Outcome<Flow> {
        let get = |operand| read(function, stack, operand);
        let place = indexing::Place { function, pc };
        let budget = &self.budget;
        let go_on = |flow: Flow| {
            function.profile.record(pc, Profile::SEEN_GENERAL);
            Ok(flow)
        };
        let jump_if = |taken: bool, target: Label| go_on(if taken { Flow::Jump(target) } else { Flow::Next });
        let (dst, value) = match function.code[pc] {
            Instr::Apply { dst, site } | Instr::Lookup { dst, site, .. } => {
                (dst, self.apply(function, stack, pc, &function.sites[site as usize])?)
            }
            Instr::Move { dst, src } => (dst, get(src).clone()),
            Instr::Clear { dst } => (dst, Value::Unset),
            Instr::Require { local } => match stack[local.index()] {
                Value::Unset => return Err(self.unset_local(function, pc)),
                _ => return Ok(Flow::Next),
            },
            Instr::Unary { op, dst, a } => (dst, unary(op, get(a), budget)?),
            Instr::Binary { op: Binary::Index, dst, a, b } => (dst, place.read(get(a), get(b), budget)?),
            Instr::Binary { op, dst, a, b } => (dst, binary(op, get(a), get(b), budget)?),
            Instr::Ternary { op: Ternary::Index, dst, a, b, c } => (dst, place.read2(get(a), get(b), get(c))?),
            Instr::Ternary { op, dst, a, b, c } => (dst, ternary(op, get(a), get(b), get(c), budget)?),
            Instr::Store { array, index, value } => {
                let (at, value) = (place.position_to_write(get(index))?, get(value).clone());
                place.store(&mut stack[array.index()], at, value, budget)?;
                return go_on(Flow::Next);
            }
            Instr::Store2 { array, row, col, value } => {
                let (row, col) = (place.position_to_write(get(row))?, place.position_to_write(get(col))?);
                let value = get(value).clone();
                indexing::change(&mut stack[array.index()], budget, |array| array.set(row, col, value, budget))?;
                return go_on(Flow::Next);
            }
            Instr::Append { array, value } => {
                let rows = get(value).clone();
                indexing::append(&mut stack[array.index()], &rows, budget)?;
                return go_on(Flow::Next);
            }
            Instr::Branch { op, a, b, target } => return jump_if(compare_plain(op, get(a), get(b), budget)?, target),
            Instr::Test { when, a, target } => return jump_if(ops::truth(get(a))? == when, target),
            Instr::JumpIfSet { reg, target } => return jump_if(!matches!(stack[reg.index()], Value::Unset), target),
            Instr::Jump { .. } | Instr::Next { .. } | Instr::Repeat { .. } | Instr::Return { .. } => {
                unreachable!("the caller follows plain jumps and returns")
            }
        };
        function.profile.record(pc, Profile::SEEN_GENERAL | Profile::flag_of(&value));
        write(&mut stack[dst.index()], value);
        Ok(Flow::Next)
    }
}

fn unary(op: Unary, a: &Value, budget: &Budget) -> Outcome {
    match op {
        Unary::Negate => ops::negate(a, budget),
        Unary::Sqrt => ops::sqrt(a, budget),
        Unary::Factorial => ops::factorial(a, budget),
        Unary::Abs => ops::abs(a, budget),
        Unary::Bars => ops::bars(a, budget),
        Unary::Sum => ops::sum(a, budget),
        Unary::Product => ops::product(a, budget),
        Unary::Transpose => ops::transpose(a),
        Unary::IsArray => Ok(a.as_array().is_some().into()),
        Unary::Round(mode) => ops::round(Written::Plain(a), mode, budget),
        // The root of a surd may be a float, but it can still be rounded exactly.
        Unary::RoundSqrt(mode) if matches!(a, Value::Surd(_)) => {
            ops::round(Written::Power(a, &Fraction::HALF.into()), mode, budget)
        }
        Unary::RoundSqrt(mode) => ops::round(Written::Plain(&ops::sqrt(a, budget)?), mode, budget),
        Unary::SqrtIsWhole(mode) => {
            let (rounded, half) = (unary(Unary::RoundSqrt(mode), a, budget)?, Fraction::HALF.into());
            let root = if matches!(a, Value::Surd(_)) {
                Written::Power(a, &half)
            } else {
                Written::Plain(&ops::sqrt(a, budget)?)
            };
            ops::equal(root, Written::Plain(&rounded), budget).map(Value::from)
        }
        Unary::Passes => match a {
            Value::Array(array) => Ok(array.len().into()),
            _ => Err(Fault::new(format!(
                "a loop runs through a range or an array, but {} is {}",
                text::brief(a),
                a.kind()
            ))
            .with_help("write a range such as `1..n`, or an array such as `[2, 3, 5]`")),
        },
    }
}

fn binary(op: Binary, a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match op {
        Binary::Add => ops::add(a, b, budget),
        Binary::Subtract => ops::subtract(a, b, budget),
        Binary::Multiply => ops::multiply(a, b, budget),
        Binary::Divide => ops::divide(a, b, budget),
        Binary::Modulo => ops::modulo(a, b, budget),
        // The same square as machine code gives, to the last bit.
        Binary::Power if matches!((a, b), (Value::Float(_), Value::Int(2))) => ops::multiply(a, a, budget),
        Binary::Power => ops::power(a, b, budget),
        Binary::RoundQuotient(mode) => ops::round(Written::Plain(&ops::divide(a, b, budget)?), mode, budget),
        Binary::Compare(op) => compare_plain(op, a, b, budget).map(Value::from),
        Binary::Direction => Range::direction(a, b, budget).map(Value::Int),
        Binary::Entry | Binary::Index => {
            let entry = a.as_array().zip(b.as_i64()).and_then(|(array, at)| array.get(at as usize));
            Ok(entry.expect("a loop stays inside its array"))
        }
    }
}

fn ternary(op: Ternary, a: &Value, b: &Value, c: &Value, budget: &Budget) -> Outcome {
    let range = || Range { first: a.clone(), step: b.clone(), last: c.clone() };
    match op {
        Ternary::Passes => range().passes(budget).map(Value::Int),
        Ternary::Item | Ternary::Index => range().item(c.as_i64().expect("a loop counts its passes"), budget),
        Ternary::ProductModulo => ops::modulo(&ops::multiply(a, b, budget)?, c, budget),
        // Setting up for modular powers costs more than one square.
        Ternary::PowerModulo if matches!(b, Value::Int(2)) => ops::modulo(&ops::power(a, b, budget)?, c, budget),
        Ternary::PowerModulo => ops::power_modulo(a, b, c, budget),
    }
}

fn compare_plain(op: CompareOp, a: &Value, b: &Value, budget: &Budget) -> Outcome<bool> {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => Ok(integers::compare(op, a, b)),
        _ => compare(op, Written::Plain(a), Written::Plain(b), budget),
    }
}

pub(super) fn compare(op: CompareOp, a: Written, b: Written, budget: &Budget) -> Outcome<bool> {
    Ok(match op {
        CompareOp::Equal => ops::equal(a, b, budget)?,
        CompareOp::NotEqual => !ops::equal(a, b, budget)?,
        _ => integers::compare(op, ops::compare(a, b, budget)?, Ordering::Equal),
    })
}
