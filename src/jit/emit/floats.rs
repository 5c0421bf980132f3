//! The inline cases with a float among the operands. What is not finite is left to the general routine.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value as Ssa};

use super::Emitter;
use super::instructions::Done;
use super::registers::Held;
use crate::compile::Profile;
use crate::compile::bytecode::{Binary, Instr, Operand, Unary};
use crate::jit::layout::{FLOAT, INT};
use crate::jit::{flow, types::Ty};
use crate::syntax::ast::CompareOp;
use crate::value::ops::Rounding;

/// Integers up to this size are floats exactly, so they compare with floats as floats do.
const EXACT: i64 = 1 << 53;

fn relation(op: CompareOp) -> FloatCC {
    match op {
        CompareOp::Equal => FloatCC::Equal,
        CompareOp::NotEqual => FloatCC::NotEqual,
        CompareOp::Less => FloatCC::LessThan,
        CompareOp::LessOrEqual => FloatCC::LessThanOrEqual,
        CompareOp::Greater => FloatCC::GreaterThan,
        CompareOp::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}

impl Emitter<'_, '_> {
    pub(super) fn on_floats(&mut self, instr: Instr, ty: Ty) -> Option<Done> {
        let operands = flow::reads(self.function, instr);
        let gives_float = !matches!(
            instr,
            Instr::Branch { .. }
                | Instr::Binary { op: Binary::Compare(_), .. }
                | Instr::Unary { op: Unary::Round(_), .. }
        );
        let met_floats =
            self.types.has_seen(self.pc, if gives_float { Profile::SEEN_FLOAT } else { Profile::SEEN_GENERAL });
        let is_likely =
            |&operand: &Operand| self.ty(operand) == Ty::Float || met_floats && self.may_be(operand, Ty::Float);
        let is_real = |&operand: &Operand| self.may_be(operand, Ty::Int) || self.may_be(operand, Ty::Float);
        if ty == if gives_float { Ty::Int } else { Ty::Float }
            || !operands.iter().any(is_likely)
            || !operands.iter().all(is_real)
        {
            return None;
        }
        let result = match instr {
            Instr::Branch { op, a, b, .. } | Instr::Binary { op: Binary::Compare(op), a, b, .. } => {
                let [a, b] = self.reals([a, b]);
                let holds = self.b.ins().fcmp(relation(op), a, b);
                return Some(if instr.written().is_some() {
                    Done::Value(Held::Int(self.as_word(holds)))
                } else {
                    Done::Condition(holds)
                });
            }
            Instr::Unary {
                op: Unary::Round(mode @ (Rounding::Floor | Rounding::Ceil | Rounding::Trunc)), a, ..
            } => {
                let [x] = self.reals([a]);
                self.guard_size(x, EXACT as f64);
                let whole = match mode {
                    Rounding::Floor => self.b.ins().floor(x),
                    Rounding::Ceil => self.b.ins().ceil(x),
                    _ => x,
                };
                return Some(Done::Value(Held::Int(self.b.ins().fcvt_to_sint_sat(I64, whole))));
            }
            Instr::Unary { op: op @ (Unary::Negate | Unary::Abs | Unary::Bars | Unary::Sqrt), a, .. } => {
                let [x] = self.reals([a]);
                match op {
                    Unary::Negate => self.b.ins().fneg(x),
                    Unary::Sqrt => self.b.ins().sqrt(x),
                    _ => self.b.ins().fabs(x),
                }
            }
            Instr::Binary { op: Binary::Power, a, b, .. } if self.constant_int(b) == Some(2) => {
                let [x] = self.reals([a]);
                self.b.ins().fmul(x, x)
            }
            Instr::Binary {
                op: op @ (Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide),
                a,
                b,
                ..
            } => {
                let [a, b] = self.reals([a, b]);
                match op {
                    Binary::Add => self.b.ins().fadd(a, b),
                    Binary::Subtract => self.b.ins().fsub(a, b),
                    Binary::Multiply => self.b.ins().fmul(a, b),
                    _ => {
                        self.guard_size(b, f64::INFINITY);
                        self.b.ins().fdiv(a, b)
                    }
                }
            }
            _ => return None,
        };
        self.guard_size(result, f64::INFINITY);
        Some(Done::Value(Held::Float(result)))
    }

    /// Goes on only if `|x| < bound`, which NaN is not.
    fn guard_size(&mut self, x: Ssa, bound: f64) {
        let (size, bound) = (self.b.ins().fabs(x), self.b.ins().f64const(bound));
        let is_below = self.b.ins().fcmp(FloatCC::LessThan, size, bound);
        self.guard(is_below);
    }

    /// The operands as floats. Each must be a float or a small integer, and one at least a float.
    fn reals<const N: usize>(&mut self, operands: [Operand; N]) -> [Ssa; N] {
        let mut any_float = self.word(0);
        let reals = operands.map(|operand| {
            let (is_float, real) = match self.borrow(operand) {
                Held::Float(x) => (self.word(1), x),
                Held::Int(n) => {
                    let is_exact = self.is_exact_as_float(n);
                    self.guard(is_exact);
                    (self.word(0), self.b.ins().fcvt_from_sint(F64, n))
                }
                Held::Any(tag, payload) => {
                    let (is_float, is_int) = (
                        self.b.ins().icmp_imm_s(IntCC::Equal, tag, FLOAT),
                        self.b.ins().icmp_imm_s(IntCC::Equal, tag, INT),
                    );
                    let is_exact = self.is_exact_as_float(payload);
                    let is_small_int = self.b.ins().band(is_int, is_exact);
                    let is_real = self.b.ins().bor(is_float, is_small_int);
                    self.guard(is_real);
                    let (float, converted) = (
                        self.b.ins().bitcast(F64, MemFlagsData::new(), payload),
                        self.b.ins().fcvt_from_sint(F64, payload),
                    );
                    (self.as_word(is_float), self.b.ins().select(is_float, float, converted))
                }
            };
            any_float = self.b.ins().bor(any_float, is_float);
            real
        });
        if operands.iter().all(|&operand| self.ty(operand) != Ty::Float) {
            self.guard(any_float);
        }
        reals
    }

    fn is_exact_as_float(&mut self, n: Ssa) -> Ssa {
        let shifted = self.b.ins().iadd_imm_s(n, EXACT);
        self.b.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, shifted, 2 * EXACT)
    }
}
