//! Moving values between the frame and machine registers, and counting their owners.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{AtomicRmwOp, InstBuilder, MemFlagsData, Value as Ssa};

use super::{Emitter, MEMORY};
use crate::compile::bytecode::{Operand, Reg};
use crate::jit::layout::{self, FLOAT, INT, PAYLOAD, UNSET, VALUE_BYTES};
use crate::jit::runtime;
use crate::jit::types::Ty;
use crate::value::Value;

/// A value in machine registers.
#[derive(Clone, Copy)]
pub enum Held {
    Int(Ssa),
    Float(Ssa),
    /// A tag and a payload, counted as an owner if that is an `Arc`.
    Any(Ssa, Ssa),
}

pub fn slot(reg: Reg) -> i32 {
    reg.0 as i32 * VALUE_BYTES
}

impl<'a> Emitter<'a, '_> {
    pub(super) fn ty(&self, operand: Operand) -> Ty {
        self.types.of(operand, &self.state)
    }

    pub(super) fn constant(&self, operand: Operand) -> Option<&'a Value> {
        operand.place().err().map(|index| &self.function.constants[index])
    }

    pub(super) fn constant_int(&self, operand: Operand) -> Option<i64> {
        if let Some(&Value::Int(n)) = self.constant(operand) { Some(n) } else { None }
    }

    /// Whether the operand could be of type `ty` when the code runs.
    pub(super) fn may_be(&self, operand: Operand, ty: Ty) -> bool {
        self.ty(operand) == ty || self.ty(operand) == Ty::Boxed && operand.place().is_ok()
    }

    pub(super) fn tag(&mut self, reg: Reg) -> Ssa {
        self.load(self.frame, slot(reg))
    }

    /// The payload of the value at `base + offset`, which must have this tag.
    pub(super) fn payload_with_tag(&mut self, base: Ssa, offset: i32, tag: i64) -> Ssa {
        let found = self.load(base, offset);
        self.guard_that(found, IntCC::Equal, tag);
        self.b.ins().load(if tag == FLOAT { F64 } else { I64 }, MEMORY, base, offset + PAYLOAD)
    }

    /// An operand that [may be](Self::may_be) an integer, and must be.
    pub(super) fn int(&mut self, operand: Operand) -> Ssa {
        match operand.place() {
            Ok(reg) if self.ty(operand) == Ty::Int => self.b.use_var(self.ints[reg.index()]),
            Ok(reg) => self.payload_with_tag(self.frame, slot(reg), INT),
            Err(_) => self.word(self.constant_int(operand).expect("the caller has checked the type")),
        }
    }

    /// Takes a register out of its slot, which must hold a `ty`.
    pub(super) fn unbox(&mut self, reg: Reg, ty: Ty) {
        let (variable, tag) = match ty {
            Ty::Int => (self.ints[reg.index()], INT),
            Ty::Float => (self.floats[reg.index()], FLOAT),
            Ty::Boxed | Ty::Dead => return,
        };
        let payload = self.payload_with_tag(self.frame, slot(reg), tag);
        self.b.def_var(variable, payload);
    }

    /// The operand's value, not yet counted as another owner.
    pub(super) fn borrow(&mut self, operand: Operand) -> Held {
        match (operand.place(), self.ty(operand), self.constant(operand)) {
            (_, Ty::Int, _) => Held::Int(self.int(operand)),
            (Ok(reg), Ty::Float, _) => Held::Float(self.b.use_var(self.floats[reg.index()])),
            (Ok(reg), ..) => Held::Any(self.tag(reg), self.load(self.frame, slot(reg) + PAYLOAD)),
            (Err(index), ..) => self.borrow_constant(&self.function.constants[index]),
        }
    }

    pub(super) fn borrow_constant(&mut self, value: &Value) -> Held {
        match *value {
            Value::Int(n) => Held::Int(self.word(n)),
            Value::Float(x) => Held::Float(self.b.ins().f64const(x)),
            Value::Unset => Held::Any(self.word(UNSET), self.word(0)),
            _ => {
                let [tag, payload] = layout::words(value);
                Held::Any(self.word(tag), self.word(payload))
            }
        }
    }

    /// Counts one more owner of a borrowed value.
    pub(super) fn share(&mut self, value: Held) -> Held {
        if let Held::Any(tag, payload) = value {
            self.if_owning(tag, false, |this| {
                let one = this.word(1);
                this.b.ins().atomic_rmw(I64, MEMORY, AtomicRmwOp::Add, payload, one);
            });
        }
        value
    }

    pub(super) fn copy_of(&mut self, operand: Operand) -> Held {
        let value = self.borrow(operand);
        self.share(value)
    }

    fn if_owning(&mut self, tag: Ssa, is_rare: bool, then: impl FnOnce(&mut Self)) {
        let (owning, done) = (self.new_block(is_rare), self.new_block(false));
        let owns = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, tag, FLOAT);
        self.b.ins().brif(owns, owning, &[], done, &[]);
        self.b.switch_to_block(owning);
        then(self);
        self.b.ins().jump(done, &[]);
        self.b.switch_to_block(done);
    }

    /// Frees what a register's slot owns, if it can own anything.
    pub(super) fn release(&mut self, reg: Reg) {
        if self.state[reg.index()] == Ty::Boxed {
            let tag = self.tag(reg);
            self.if_owning(tag, true, |this| {
                let address = this.b.ins().iadd_imm_s(this.frame, i64::from(slot(reg)));
                this.call_through_gate(runtime::release as *const (), [address; 4]);
            });
        }
    }

    pub(super) fn words_of(&mut self, value: Held) -> [Ssa; 2] {
        match value {
            Held::Int(n) => [self.word(INT), n],
            Held::Float(x) => [self.word(FLOAT), self.b.ins().bitcast(I64, MemFlagsData::new(), x)],
            Held::Any(tag, payload) => [tag, payload],
        }
    }

    /// Writes a value over a slot that owns nothing.
    pub(super) fn put(&mut self, value: Held, base: Ssa, offset: i32) {
        let [tag, payload] = self.words_of(value);
        self.store(tag, base, offset);
        self.store(payload, base, offset + PAYLOAD);
    }

    /// Marks a slot as owning nothing, after its value has moved elsewhere.
    pub(super) fn forget(&mut self, base: Ssa, offset: i32) {
        let unset = self.word(UNSET);
        self.store(unset, base, offset);
    }

    /// Copies a register that is in a machine register into its slot too.
    pub(super) fn spill(&mut self, reg: Reg) {
        if matches!(self.state[reg.index()], Ty::Int | Ty::Float) {
            let value = self.borrow(reg.into());
            self.put(value, self.frame, slot(reg));
        }
    }

    /// Gives `dst` a value, where a register of type `ty` lives. The caller updates the state.
    pub(super) fn define(&mut self, dst: Reg, ty: Ty, value: Held) {
        self.release(dst);
        match (ty, value) {
            (Ty::Int, Held::Int(n)) => self.b.def_var(self.ints[dst.index()], n),
            (Ty::Float, Held::Float(x)) => self.b.def_var(self.floats[dst.index()], x),
            _ => {
                debug_assert_eq!(ty, Ty::Boxed);
                self.put(value, self.frame, slot(dst));
            }
        }
    }
}
