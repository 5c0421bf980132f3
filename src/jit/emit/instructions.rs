//! One instruction: its inline cases in turn, then the general routine or an exit.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value as Ssa};

use super::Emitter;
use super::registers::{Held, slot};
use crate::compile::Profile;
use crate::compile::bytecode::{Instr, Operand, Reg};
use crate::jit::flow;
use crate::jit::layout::UNSET;
use crate::jit::magnitudes::counts_passes;
use crate::jit::runtime::{self, Exit};
use crate::jit::types::{SEEN_MISS, Ty};
use crate::value::Value;

/// A loop polls at the end of its first pass, and then at this interval.
const PASSES_BETWEEN_POLLS: i64 = 1 << 10;

/// What an inline case did.
pub enum Done {
    /// It computed the result.
    Value(Held),
    /// It computed whether to jump.
    Condition(Ssa),
    /// It has had its whole effect.
    Effect,
}

/// Emits an inline case of an instruction whose result is of this type; or gives `None`, having emitted nothing.
/// The block is where the next instruction starts.
type Case = fn(&mut Emitter, Instr, Ty, Block) -> Option<Done>;

const CASES: [Case; 5] = [
    |emitter, instr, _, _| emitter.presence(instr),
    |emitter, instr, ty, done| emitter.direct_call(instr, ty, done),
    |emitter, instr, ty, _| emitter.on_arrays(instr, ty),
    |emitter, instr, ty, _| emitter.on_integers(instr, ty),
    |emitter, instr, ty, _| emitter.on_floats(instr, ty),
];

impl Emitter<'_, '_> {
    pub(super) fn instruction(&mut self, instr: Instr) {
        let ty = instr.written().map_or(Ty::Int, |_| self.types.result(self.pc, &self.state));
        match instr {
            _ if self.types.flow.leaves(instr) => self.exit(Exit::Plain, self.pc),
            Instr::Move { dst, src } => {
                let value = self.copy_of(src);
                self.define(dst, ty, value);
            }
            Instr::Clear { dst } => {
                let unset = self.borrow_constant(&Value::Unset);
                self.define(dst, ty, unset);
            }
            Instr::Jump { target } => self.go_to(target as usize),
            Instr::Repeat { target } => {
                self.poll();
                self.go_round(target as usize);
            }
            Instr::Next { index, count, target } => self.next(index, count, target as usize),
            // The caller of a worksheet statement reads its variables back from the frame.
            Instr::Return { .. } if self.function.exported > 0 => self.exit(Exit::Plain, self.pc),
            Instr::Return { src } => self.give_back(src),
            _ => self.by_cases(instr, ty),
        }
        if let Some(dst) = instr.written() {
            self.state[dst.index()] = ty;
            if counts_passes(instr) && self.start.small.is_some() {
                self.exit_if_large(dst, self.pc + 1);
            }
        }
    }

    /// Leaves the end of a loop to the interpreter, which reports the reason, once the run must stop.
    fn poll(&mut self) {
        let stop = self.stop_signal();
        self.leave_if(stop, true, |this| this.exit(Exit::Plain, this.pc));
    }

    fn next(&mut self, index: Reg, count: Reg, target: usize) {
        let [index_now, count] = [index, count].map(|reg| match self.borrow(reg.into()) {
            Held::Int(n) | Held::Float(n) | Held::Any(_, n) => n,
        });
        // Whatever is slow inside a loop looks at the stop signal itself, so the loop need only look now and then.
        let (due, polled) = (self.new_block(true), self.new_block(false));
        let passes_since = self.b.ins().band_imm_s(index_now, PASSES_BETWEEN_POLLS - 1);
        self.b.ins().brif(passes_since, polled, &[], due, &[]);
        self.b.switch_to_block(due);
        self.poll();
        self.b.ins().jump(polled, &[]);
        self.b.switch_to_block(polled);
        let following = self.b.ins().iadd_imm_s(index_now, 1);
        self.b.def_var(self.ints[index.index()], following);
        self.state[index.index()] = Ty::Int;
        let goes_on = self.b.ins().icmp(IntCC::SignedLessThan, following, count);
        self.leave_if(goes_on, false, |this| this.go_round(target));
    }

    fn give_back(&mut self, src: Operand) {
        let value = match src.place() {
            Ok(reg) if self.ty(src) == Ty::Boxed => {
                let value = self.borrow(src);
                self.forget(self.frame, slot(reg));
                self.state[reg.index()] = Ty::Dead;
                value
            }
            _ => self.copy_of(src),
        };
        (0..self.function.registers as u32).for_each(|reg| self.release(Reg(reg)));
        self.put(value, self.frame, 0);
        self.give_status(runtime::RETURNED);
    }

    /// The instructions that ask whether a register has a value.
    fn presence(&mut self, instr: Instr) -> Option<Done> {
        let (Instr::Require { local: reg } | Instr::JumpIfSet { reg, .. }) = instr else { return None };
        let is_required = matches!(instr, Instr::Require { .. });
        if self.ty(reg.into()) != Ty::Boxed {
            return Some(if is_required { Done::Effect } else { Done::Condition(self.word(1)) });
        }
        let tag = self.tag(reg);
        let is_set = self.b.ins().icmp_imm_s(IntCC::NotEqual, tag, UNSET);
        if is_required {
            self.guard(is_set);
        }
        Some(if is_required { Done::Effect } else { Done::Condition(is_set) })
    }

    fn by_cases(&mut self, instr: Instr, ty: Ty) {
        let (done, mut is_inline) = (self.new_block(self.skips_a_find(instr)), false);
        for case in CASES {
            let Some(outcome) = case(self, instr, ty, done) else { continue };
            match outcome {
                Done::Value(value) => self.define(instr.written().expect("a value has a place"), ty, value),
                Done::Condition(jumps) => {
                    self.leave_if(jumps, false, |this| this.go_to(flow::target(instr).expect("a branch has a target")))
                }
                Done::Effect => {}
            }
            self.b.ins().jump(done, &[]);
            let Some(miss) = self.miss.take() else { return self.b.switch_to_block(done) };
            self.b.switch_to_block(miss);
            is_inline = true;
        }
        if is_inline && !self.may_need_general(instr, ty) {
            self.exit(Exit::Miss, self.pc);
        } else {
            self.by_general_routine(instr, ty, done);
        }
        self.b.switch_to_block(done);
    }

    /// Whether a branch jumps over the listing of a solution, which is rare in a search.
    fn skips_a_find(&self, instr: Instr) -> bool {
        let skipped =
            flow::target(instr).and_then(|target| self.function.code.get(self.pc + 1..target)).unwrap_or_default();
        skipped.iter().all(|&instr| flow::target(instr).is_none())
            && skipped.iter().any(|instr| matches!(instr, Instr::Append { .. }))
    }

    /// A call in a loop makes the whole loop slower, so one is emitted only where it has been needed.
    fn may_need_general(&self, instr: Instr, ty: Ty) -> bool {
        let is_on_floats =
            ty == Ty::Float || flow::reads(self.function, instr).iter().any(|&operand| self.ty(operand) == Ty::Float);
        // The interpreter does floats and built-ins by the general routine, so that says nothing about misses.
        let needed_general = match instr {
            Instr::Apply { .. } if self.direct_callee(instr).is_some() => true,
            Instr::Apply { .. } => ty == Ty::Boxed,
            Instr::Unary { .. } | Instr::Binary { .. } | Instr::Ternary { .. } | Instr::Branch { .. }
                if is_on_floats =>
            {
                false
            }
            _ => self.types.has_seen(self.pc, Profile::SEEN_GENERAL),
        };
        needed_general || self.types.is_cautious || self.types.has_seen(self.pc, SEEN_MISS)
    }

    fn by_general_routine(&mut self, instr: Instr, ty: Ty, done: Block) {
        flow::reads(self.function, instr)
            .into_iter()
            .filter_map(|operand| operand.place().ok())
            .for_each(|reg| self.spill(reg));
        let args = [self.address(self.function), self.frame, self.word(self.pc as i64), self.depth];
        let code = self.call_through_gate(runtime::step as *const (), args);
        if let Some(target) = flow::target(instr) {
            let jumps = self.b.ins().icmp_imm_s(IntCC::Equal, code, runtime::JUMP);
            self.leave_if(jumps, false, |this| this.go_to(target));
        }
        self.leave_if(code, true, |this| this.fail(code));
        if let Some(dst) = instr.written() {
            self.unbox(dst, ty);
        }
        self.b.ins().jump(done, &[]);
        if let (Some(wrong), Some(dst)) = (self.miss.take(), instr.written()) {
            self.b.switch_to_block(wrong);
            self.surprise(dst);
        }
    }

    /// Leaves after an instruction whose result, which is in its slot, is not of the type guessed.
    pub(super) fn surprise(&mut self, dst: Reg) {
        let before = std::mem::replace(&mut self.state[dst.index()], Ty::Boxed);
        self.exit(Exit::Surprise, self.pc);
        self.state[dst.index()] = before;
    }

    /// Goes where a helper's `CAUGHT` or `UNCAUGHT` says.
    pub(super) fn fail(&mut self, code: Ssa) {
        if let Some(handler) = self.function.handler(self.pc) {
            let is_caught = self.b.ins().icmp_imm_s(IntCC::Equal, code, runtime::CAUGHT);
            self.leave_if(is_caught, false, |this| this.go_to(handler));
        }
        (0..self.function.exported as u32).for_each(|reg| self.spill(Reg(reg)));
        self.give_status(runtime::FAILED);
    }
}
