//! Direct calls from compiled code to compiled code.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::instructions::Done;
use super::integers::relation;
use super::registers::{Held, slot};
use super::{Emitter, MEMORY};
use crate::compile::bytecode::{Action, CallTarget, Instr, Operand, Reg};
use crate::compile::{Callee, Function};
use crate::jit::layout::{FLOAT, INT, PAYLOAD};
use crate::jit::runtime::{self, Context, Exit};
use crate::jit::{flow, types::Ty};
use crate::syntax::ast::CompareOp;
use crate::value::Value;

/// A program that begins `return value if ¬(a op b)`, as most recursions do.
struct EarlyReturn {
    op: CompareOp,
    /// `a`, `b` and `value`.
    operands: [Operand; 3],
}

impl EarlyReturn {
    fn of(function: &Function) -> Option<EarlyReturn> {
        let (op, a, b, value) = match function.code[..] {
            [Instr::Branch { op, a, b, .. }, Instr::Return { src }, ..] => (op, a, b, src),
            [Instr::Branch { op, a, b, .. }, Instr::Move { dst, src }, Instr::Jump { target }, ..] if matches!(function.code[target as usize], Instr::Return { src } if src == dst.into()) => {
                (op, a, b, src)
            }
            _ => return None,
        };
        Some(EarlyReturn { op, operands: [a, b, value] })
    }
}

impl<'a> Emitter<'a, '_> {
    /// Makes the callee's first test here if it is on machine integers, which spares the call that would end at once.
    fn return_early(
        &mut self,
        callee: &Function,
        early: &EarlyReturn,
        args: &[Operand],
        dst: Reg,
        ty: Ty,
        done: Block,
    ) {
        let here = early.operands.map(|operand| match operand.place() {
            Ok(param) => args.get(param.index()).filter(|&&arg| self.ty(arg) == Ty::Int).map(|&arg| self.int(arg)),
            Err(constant) => match callee.constants[constant] {
                Value::Int(n) => Some(self.word(n)),
                _ => None,
            },
        });
        let [Some(a), Some(b), Some(value)] = here else { return };
        let returns = self.b.ins().icmp(relation(early.op).complement(), a, b);
        self.leave_if(returns, false, |this| {
            this.define(dst, ty, Held::Int(value));
            this.b.ins().jump(done, &[]);
        });
    }

    /// The program that an instruction certainly calls, with the right number of arguments, and what that captured.
    pub(super) fn direct_callee(&self, instr: Instr) -> Option<(&'a Function, &'a [Value])> {
        let Instr::Apply { site, .. } = instr else { return None };
        let site = &self.function.sites[site as usize];
        let (callee, captured): (&Function, &[Value]) = match &site.action {
            Action::Call(CallTarget::Itself) => (self.function, &[]),
            Action::Call(CallTarget::Known(Callee::Program { function, captured })) => (function, captured),
            _ => return None,
        };
        (site.args.len() + captured.len() == callee.params + callee.captured).then_some((callee, captured))
    }

    /// Whether a call of `callee` can come straight back to this very code.
    fn is_recursion(&self, callee: &Function) -> bool {
        std::ptr::eq(callee, self.function) && self.start.pc == 0
    }

    /// Leaves a call to the interpreter at the limit on depth, at the end of the stack, or once the run must stop.
    /// One check serves the calls that follow it in the block.
    fn check_room(&mut self, callee: &Function, base: i32) {
        if self.room_for_calls >= callee.registers {
            return;
        }
        self.room_for_calls = callee.registers;
        let call_depth = self.context_field(offset_of!(Context, call_depth));
        self.guard_below(self.depth, call_depth);
        let last_slot = self.b.ins().iadd_imm_s(self.frame, i64::from(base + slot(Reg(callee.registers as u32 - 1))));
        let stack_end = self.context_field(offset_of!(Context, stack_end));
        self.guard_below(last_slot, stack_end);
        let stop = self.stop_signal();
        self.guard_not(stop);
        self.on_miss(|this| this.exit(Exit::Plain, this.pc));
    }

    /// Emits what the guards so far lead to, which must leave its block.
    fn on_miss(&mut self, then: impl FnOnce(&mut Self)) {
        if let Some(miss) = self.miss.take() {
            let rest = self.new_block(false);
            self.b.ins().jump(rest, &[]);
            self.b.switch_to_block(miss);
            then(self);
            self.b.switch_to_block(rest);
        }
    }

    /// The general routine makes the call instead until the callee has code.
    pub(super) fn direct_call(&mut self, instr: Instr, ty: Ty, done: Block) -> Option<Done> {
        let ((callee, captured), dst) = (self.direct_callee(instr)?, instr.written()?);
        let base = slot(Reg(self.function.registers as u32));
        self.check_room(callee, base);
        let args = flow::reads(self.function, instr);
        if let Some(early) = EarlyReturn::of(callee).filter(|_| ty != Ty::Float) {
            self.return_early(callee, &early, &args, dst, ty, done);
        }
        let entry = (!self.is_recursion(callee)).then(|| {
            let entry = self.address(&raw const callee.profile.entry);
            let entry = self.b.ins().atomic_load(I64, MEMORY, entry);
            self.guard(entry);
            entry
        });
        let slow = self.miss.take();

        for position in 0..args.len() + captured.len() {
            let value = match args.get(position) {
                Some(&arg) => self.borrow(arg),
                None => self.borrow_constant(&captured[position - args.len()]),
            };
            let value = self.share(value);
            self.put(value, self.frame, base + slot(Reg(position as u32)));
        }
        let (frame, depth) =
            (self.b.ins().iadd_imm_s(self.frame, i64::from(base)), self.b.ins().iadd_imm_s(self.depth, 1));
        let args = [self.context, frame, depth];
        let status = match entry {
            Some(entry) => self.call_address(entry, &args),
            None => {
                let call = self.b.ins().call(self.itself, &args);
                self.b.inst_results(call)[0]
            }
        };
        let (returned, is_unfinished) =
            (self.new_block(false), self.b.ins().icmp_imm_s(IntCC::NotEqual, status, runtime::RETURNED));
        self.leave_if(is_unfinished, true, |this| {
            let (frame, depth) =
                (this.b.ins().iadd_imm_s(this.frame, i64::from(base)), this.b.ins().iadd_imm_s(this.depth, 1));
            let args = [
                this.context,
                this.address(this.function),
                frame,
                this.word(this.pc as i64),
                depth,
                this.address(callee),
                status,
            ];
            let code = this.call_helper(runtime::finish_call as *const (), &args);
            this.leave_if(code, true, |this| this.fail(code));
            this.b.ins().jump(returned, &[]);
        });
        self.b.ins().jump(returned, &[]);
        self.b.switch_to_block(returned);

        let result = match ty {
            Ty::Int => Held::Int(self.payload_with_tag(self.frame, base, INT)),
            Ty::Float => Held::Float(self.payload_with_tag(self.frame, base, FLOAT)),
            Ty::Boxed | Ty::Dead => self.take(base),
        };
        self.on_miss(|this| {
            let result = this.take(base);
            this.define(dst, Ty::Boxed, result);
            this.surprise(dst);
        });
        self.miss = slow;
        Some(Done::Value(result))
    }

    /// Moves the value out of the slot at an offset from the frame.
    fn take(&mut self, offset: i32) -> Held {
        let value = Held::Any(self.load(self.frame, offset), self.load(self.frame, offset + PAYLOAD));
        self.forget(self.frame, offset);
        value
    }
}
