//! The dispatch loop, with the quick paths for machine integers.

use std::sync::Arc;

use super::general::Flow;
use super::{Handover, Vm, integers};
use crate::compile::Function;
use crate::compile::bytecode::{Binary, Instr, Operand, Reg, Ternary};
use crate::value::{Entries, Outcome, Value};

#[inline(always)]
pub(super) fn read<'a>(function: &'a Function, frame: &'a [Value], operand: Operand) -> &'a Value {
    match operand.place() {
        Ok(reg) => &frame[reg.index()],
        Err(constant) => &function.constants[constant],
    }
}

/// Stores a value, without the cost of a drop where the old one owns nothing.
#[inline(always)]
pub(super) fn write(slot: &mut Value, value: Value) {
    if slot.owns_memory() {
        release(slot);
    }
    std::mem::forget(std::mem::replace(slot, value));
}

#[inline(always)]
pub(super) fn copy(value: &Value) -> Value {
    if let Value::Int(n) = *value { Value::Int(n) } else { value.clone() }
}

#[inline(never)]
pub fn release(slot: &mut Value) {
    *slot = Value::Unset;
}

/// The integer at a position of an array.
#[inline(always)]
fn int_at(entries: &Entries, at: usize) -> Option<i64> {
    match entries {
        Entries::Ints(ints) => ints.get(at).copied(),
        Entries::Bytes(bytes) => bytes.get(at).map(|&n| n.into()),
        Entries::Mixed(values) => match values.get(at)? {
            Value::Int(n) => Some(*n),
            _ => None,
        },
        Entries::Floats(_) => None,
    }
}

impl Vm {
    /// Runs `function` from `pc` on the frame at the start of `stack`; the rest is for the frames of its calls.
    pub fn interpret(&mut self, function: &Function, stack: &mut [Value], mut pc: usize) -> Outcome {
        let code = &function.code[..];
        macro_rules! get {
            ($operand:expr) => {
                read(function, stack, $operand)
            };
        }
        let position = |index: i64| usize::try_from(index.checked_sub(function.origin)?).ok();
        loop {
            // An arm either goes on by itself, or gives an integer for a register, or `None` for the general routine.
            let quick: Option<(Reg, i64)> = match code[pc] {
                Instr::Move { dst, src } => {
                    let value = copy(get!(src));
                    write(&mut stack[dst.index()], value);
                    pc += 1;
                    continue;
                }
                Instr::Require { local } if !matches!(stack[local.index()], Value::Unset) => {
                    pc += 1;
                    continue;
                }
                Instr::Unary { op, dst, a } => match *get!(a) {
                    Value::Int(a) => integers::unary(op, a).map(|n| (dst, n)),
                    _ => None,
                },
                Instr::Binary { op, dst, a, b } => match (get!(a), get!(b)) {
                    (&Value::Int(a), &Value::Int(b)) => integers::binary(op, a, b),
                    (Value::Array(array), &Value::Int(index)) => match op {
                        Binary::Index if array.is_vector() => {
                            position(index).and_then(|at| int_at(array.entries(), at))
                        }
                        Binary::Entry => int_at(array.entries(), index as usize),
                        _ => None,
                    },
                    _ => None,
                }
                .map(|n| (dst, n)),
                Instr::Ternary { op, dst, a, b, c } => match (get!(a), get!(b), get!(c)) {
                    (&Value::Int(a), &Value::Int(b), &Value::Int(c)) => integers::ternary(op, a, b, c),
                    (Value::Array(array), &Value::Int(row), &Value::Int(col)) if op == Ternary::Index => position(row)
                        .zip(position(col))
                        .filter(|&(row, col)| row < array.rows() && col < array.cols())
                        .and_then(|(row, col)| int_at(array.entries(), row * array.cols() + col)),
                    _ => None,
                }
                .map(|n| (dst, n)),
                Instr::Lookup { function: sieve, dst, arg, .. } => match *get!(arg) {
                    Value::Int(n) => self.lookups.cached(sieve, n).map(|n| (dst, n)),
                    _ => None,
                },
                Instr::Store { array, index, value } => {
                    if let (&Value::Int(index), &Value::Int(n)) = (get!(index), get!(value))
                        && let Value::Array(array) = &mut stack[array.index()]
                        && let (Some(array), Some(at)) = (Arc::get_mut(array), position(index))
                        && array.is_vector()
                        && array.overwrite_int(at, n)
                    {
                        pc += 1;
                        continue;
                    }
                    None
                }
                Instr::Jump { target } => {
                    pc = target as usize;
                    continue;
                }
                Instr::Branch { op, a, b, target } => {
                    if let (&Value::Int(a), &Value::Int(b)) = (get!(a), get!(b)) {
                        pc = if integers::compare(op, a, b) { target as usize } else { next(pc) };
                        continue;
                    }
                    None
                }
                Instr::Test { when, a, target } => {
                    if let Value::Int(a) = *get!(a) {
                        pc = if (a != 0) == when { target as usize } else { next(pc) };
                        continue;
                    }
                    None
                }
                Instr::Next { target, .. } | Instr::Repeat { target } => {
                    if let Instr::Next { index, count, .. } = code[pc]
                        && let Value::Int(count) = stack[count.index()]
                        && let Value::Int(index) = &mut stack[index.index()]
                    {
                        *index += 1;
                        if *index >= count {
                            pc += 1;
                            continue;
                        }
                    }
                    if let Err(error) = self.budget.check() {
                        return Err(crate::value::Fault::from(error).at(function.spans[pc]));
                    }
                    pc = target as usize;
                    match self.accelerate(function, stack, pc) {
                        Handover::Finished(outcome) => return outcome,
                        Handover::Resume(position) => pc = position,
                    }
                    continue;
                }
                Instr::Return { src } => {
                    return Ok(match src.place() {
                        Ok(reg) if stack[reg.index()].owns_memory() => std::mem::take(&mut stack[reg.index()]),
                        _ => copy(get!(src)),
                    });
                }
                _ => None,
            };
            if let Some((dst, n)) = quick {
                write(&mut stack[dst.index()], Value::Int(n));
                pc += 1;
                continue;
            }
            pc = match self.step(function, stack, pc) {
                Ok(Flow::Next) => pc + 1,
                Ok(Flow::Jump(target)) => target as usize,
                Err(fault) => match function.handler(pc) {
                    Some(handler) if fault.is_catchable() => handler,
                    _ => return Err(fault),
                },
            };
        }
    }

    /// Hands the frame to machine code, if there is a compiler and the function is worth its time.
    #[inline(always)]
    pub(super) fn accelerate(&mut self, function: &Function, stack: &mut [Value], pc: usize) -> Handover {
        match self.accelerator {
            Some(accelerator) if function.profile.warm() || accelerator.is_eager => {
                (accelerator.run)(self, function, stack, pc)
            }
            _ => Handover::Resume(pc),
        }
    }
}

/// Keeps a branch a branch: as a conditional move, it would make the next dispatch wait for the comparison.
#[inline(always)]
fn next(pc: usize) -> usize {
    std::hint::black_box(());
    pc + 1
}
