//! Guessing what each register holds, from the profile and from the frame at the entry.

use std::sync::atomic::Ordering::Relaxed;

use super::flow::Flow;
use crate::compile::bytecode::{Action, Binary, Instr, Operand, Ternary, Unary};
use crate::compile::{Function, Profile};
use crate::value::Value;

/// A profile flag: compiled code left at this instruction, as its inline cases did not cover the operands.
pub const SEEN_MISS: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    /// Holds nothing that is needed, and its slot owns nothing.
    Dead,
    /// In a machine register; its slot owns nothing.
    Int,
    Float,
    /// Any value, in its slot.
    Boxed,
}

impl Ty {
    pub fn of(value: &Value) -> Ty {
        match value {
            Value::Int(_) => Ty::Int,
            Value::Float(_) => Ty::Float,
            _ => Ty::Boxed,
        }
    }

    pub fn join(self, other: Ty) -> Ty {
        if self == other { self } else { Ty::Boxed }
    }
}

/// The guesses for one version of a function.
pub struct Types<'f> {
    pub function: &'f Function,
    pub flow: Flow,
    /// A copy, as other threads go on adding to the profile.
    seen: Vec<u8>,
    /// Makes no guess that can fail. The last resort of a function whose guesses keep failing.
    pub is_cautious: bool,
    /// The types at the entry and at each jump target that can be reached from it.
    pub at_block: Vec<Option<Vec<Ty>>>,
}

impl<'f> Types<'f> {
    pub fn infer(function: &'f Function, entry: usize, at_entry: &[Ty], is_cautious: bool) -> Self {
        let seen = function.profile.seen.iter().map(|flags| flags.load(Relaxed)).collect();
        let mut types = Types {
            function,
            flow: Flow::new(function, entry),
            seen,
            is_cautious,
            at_block: vec![None; function.code.len()],
        };

        let mut pending = Vec::new();
        types.flow_into(entry, at_entry, &mut pending);
        while let Some(mut pc) = pending.pop() {
            let mut state = types.at_block[pc].clone().unwrap_or_default();
            loop {
                let instr = function.code[pc];
                function.handler(pc).into_iter().for_each(|handler| types.flow_into(handler, &state, &mut pending));
                if let Some(dst) = instr.written() {
                    state[dst.index()] = types.result(pc, &state);
                }
                types.flow.jump(instr).into_iter().for_each(|target| types.flow_into(target, &state, &mut pending));
                if !types.flow.goes_on(instr) {
                    break;
                }
                pc += 1;
                if types.flow.is_target[pc] {
                    types.flow_into(pc, &state, &mut pending);
                    break;
                }
            }
        }
        types
    }

    fn flow_into(&mut self, pc: usize, state: &[Ty], pending: &mut Vec<usize>) {
        let before = self.at_block[pc].as_ref();
        let joined = |reg: usize| match state[reg] {
            _ if !self.flow.is_live(pc, reg) => Ty::Dead,
            Ty::Dead => Ty::Boxed,
            ty => before.map_or(ty, |before| before[reg].join(ty)),
        };
        let after: Vec<Ty> = (0..state.len()).map(joined).collect();
        if before != Some(&after) {
            self.at_block[pc] = Some(after);
            pending.push(pc);
        }
    }

    pub fn has_seen(&self, pc: usize, flags: u8) -> bool {
        self.seen[pc] & flags != 0
    }

    pub fn of(&self, operand: Operand, state: &[Ty]) -> Ty {
        match operand.place() {
            Ok(reg) if state[reg.index()] == Ty::Dead => Ty::Boxed,
            Ok(reg) => state[reg.index()],
            Err(constant) => Ty::of(&self.function.constants[constant]),
        }
    }

    /// The type of what the instruction at `pc` writes. Compiled code checks it, unless it is `Boxed`.
    pub fn result(&self, pc: usize, state: &[Ty]) -> Ty {
        use Binary::{Add, Divide, Modulo, Multiply, Power, Subtract};
        let is_float = |operands: &[Operand]| operands.iter().any(|&operand| self.of(operand, state) == Ty::Float);
        let unseen = match self.function.code[pc] {
            Instr::Move { src, .. } => return self.of(src, state),
            Instr::Clear { .. } | Instr::Store { .. } | Instr::Store2 { .. } | Instr::Append { .. } => {
                return Ty::Boxed;
            }
            Instr::Next { .. }
            | Instr::Unary { op: Unary::IsArray | Unary::Passes | Unary::SqrtIsWhole(_), .. }
            | Instr::Binary { op: Binary::Compare(_) | Binary::Direction, .. }
            | Instr::Ternary { op: Ternary::Passes, .. } => return Ty::Int,
            Instr::Unary { op: Unary::Negate | Unary::Abs | Unary::Bars | Unary::Sqrt, a, .. } if is_float(&[a]) => {
                Ty::Float
            }
            Instr::Binary { op: Add | Subtract | Multiply | Divide | Modulo | Power, a, b, .. }
                if is_float(&[a, b]) =>
            {
                Ty::Float
            }
            Instr::Apply { site, .. } => match &self.function.sites[site as usize].action {
                Action::Compare(..) => return Ty::Int,
                Action::Builtin(_) | Action::Call(_) | Action::Late(_) | Action::Unpack { .. } | Action::Round(..) => {
                    Ty::Int
                }
                _ => return Ty::Boxed,
            },
            _ => Ty::Int,
        };
        match self.seen[pc] & (Profile::SEEN_INT | Profile::SEEN_FLOAT | Profile::SEEN_OTHER) {
            _ if self.is_cautious => Ty::Boxed,
            0 => unseen,
            Profile::SEEN_INT => Ty::Int,
            Profile::SEEN_FLOAT => Ty::Float,
            _ => Ty::Boxed,
        }
    }
}
