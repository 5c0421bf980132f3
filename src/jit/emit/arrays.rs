//! The inline cases on arrays: reading, overwriting, and growing a column within its capacity.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value as Ssa};

use super::instructions::Done;
use super::registers::{Held, slot};
use super::{Emitter, MEMORY};
use crate::compile::bytecode::{Action, Binary, Instr, Operand, Reg, Ternary, Unary};
use crate::jit::layout::{self, BYTES, FLOAT, FLOATS, INT, INTS, MIXED, PAYLOAD};
use crate::jit::runtime::Context;
use crate::jit::types::Ty;
use crate::value::{Array, Entries, Value};

/// An array operand. All about a constant is known now.
#[derive(Clone, Copy)]
enum View<'a> {
    Constant(&'a Array),
    Local(Ssa),
}

fn storage_of(array: &Array) -> i64 {
    match array.entries() {
        Entries::Bytes(_) => BYTES,
        Entries::Ints(_) => INTS,
        Entries::Floats(_) => FLOATS,
        Entries::Mixed(_) => MIXED,
    }
}

/// The storages that can give a value of type `ty`, likeliest first.
fn storages_for(ty: Ty) -> &'static [i64] {
    match ty {
        Ty::Int => &[INTS, BYTES, MIXED],
        Ty::Float => &[FLOATS, MIXED],
        Ty::Boxed | Ty::Dead => &[MIXED, INTS, BYTES, FLOATS],
    }
}

impl<'a> Emitter<'a, '_> {
    pub(super) fn on_arrays(&mut self, instr: Instr, ty: Ty) -> Option<Done> {
        if let Some(entry) = self.hoisted_entry(ty) {
            return Some(Done::Value(Held::Int(entry)));
        }
        let are_ints = |operands: &[Operand]| operands.iter().all(|&operand| self.may_be(operand, Ty::Int));
        let is_array = |operand: Operand| match self.constant(operand) {
            Some(value) => value.as_array().is_some_and(|array| !array.is_empty()),
            None => self.ty(operand) == Ty::Boxed,
        };
        let can_give = |operand: Operand| {
            is_array(operand)
                && self
                    .constant(operand)
                    .and_then(Value::as_array)
                    .is_none_or(|array| storages_for(ty).contains(&storage_of(array)))
        };
        let can_store = |array: Reg, value: Operand| {
            is_array(array.into()) && (self.may_be(value, Ty::Int) || self.ty(value) == Ty::Float)
        };
        match instr {
            Instr::Binary { op: op @ (Binary::Index | Binary::Entry), a, b, .. } if can_give(a) && are_ints(&[b]) => {
                let view = self.view(a);
                let at = if op == Binary::Entry { self.int(b) } else { self.position_in_vector(view, b) };
                Some(Done::Value(self.fetch(view, at, ty)))
            }
            Instr::Ternary { op: Ternary::Index, a, b, c, .. } if can_give(a) && are_ints(&[b, c]) => {
                let view = self.view(a);
                let at = self.position_in_matrix(view, b, c);
                Some(Done::Value(self.fetch(view, at, ty)))
            }
            Instr::Store { array, index, value } if can_store(array, value) && are_ints(&[index]) => {
                let (array, at) = (self.own_array(array), self.position(index));
                Some(self.store_in_vector(array, at, value))
            }
            Instr::Append { array, value } if can_store(array, value) => {
                let array = self.own_array(array);
                let (cols, at) = (self.load(array, self.layout.cols), self.load(array, self.layout.len));
                self.guard_that(cols, IntCC::Equal, 1);
                Some(self.store_in_vector(array, at, value))
            }
            Instr::Store2 { array, row, col, value } if can_store(array, value) && are_ints(&[row, col]) => {
                let array = self.own_array(array);
                let (at, value) = (self.position_in_matrix(View::Local(array), row, col), self.number(value));
                self.write_entry(array, at, value, None);
                Some(Done::Effect)
            }
            Instr::Unary { op: Unary::Passes, a, .. } if is_array(a) => {
                let view = self.view(a);
                Some(Done::Value(Held::Int(self.size(view, Array::len, self.layout.len))))
            }
            Instr::Apply { site, .. } if ty != Ty::Float => match &self.function.sites[site as usize] {
                site if let (Action::Builtin(builtin), &[a]) = (&site.action, &site.args[..])
                    && matches!(builtin.name(), "rows" | "cols" | "last" | "length")
                    && is_array(a) =>
                {
                    Some(Done::Value(Held::Int(self.measure(builtin.name(), a))))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn view(&mut self, operand: Operand) -> View<'a> {
        match (operand.place(), self.constant(operand).and_then(Value::as_array)) {
            (Ok(reg), _) => View::Local(self.payload_with_tag(self.frame, slot(reg), self.layout.array_tag)),
            (_, array) => View::Constant(array.expect("the caller has checked the constant")),
        }
    }

    /// The array in a register, which must have no other owner.
    fn own_array(&mut self, reg: Reg) -> Ssa {
        let array = self.payload_with_tag(self.frame, slot(reg), self.layout.array_tag);
        let owners = self.b.ins().atomic_load(I64, MEMORY, array);
        self.guard_that(owners, IntCC::Equal, 1);
        array
    }

    fn size(&mut self, view: View, of_constant: fn(&Array) -> usize, field: i32) -> Ssa {
        match view {
            View::Constant(array) => self.word(of_constant(array) as i64),
            View::Local(array) => self.load(array, field),
        }
    }

    fn measure(&mut self, name: &str, array: Operand) -> Ssa {
        let view = self.view(array);
        match name {
            "rows" => return self.size(view, Array::rows, self.layout.rows),
            "cols" => return self.size(view, Array::cols, self.layout.cols),
            _ => self.guard_vector(view),
        }
        let len = self.size(view, Array::len, self.layout.len);
        self.guard(len);
        self.b.ins().iadd_imm_s(len, if name == "last" { self.function.origin - 1 } else { 0 })
    }

    /// An index less `ORIGIN`. One that wraps round is still outside every array.
    pub(super) fn position(&mut self, index: Operand) -> Ssa {
        let index = self.int(index);
        self.b.ins().iadd_imm_s(index, -self.function.origin)
    }

    fn guard_vector(&mut self, view: View) {
        if matches!(view, View::Constant(array) if array.is_vector()) {
            return;
        }
        let (cols, done) = (self.size(view, Array::cols, self.layout.cols), self.new_block(false));
        let is_wide = self.b.ins().icmp_imm_s(IntCC::NotEqual, cols, 1);
        self.leave_if(is_wide, true, |this| {
            let rows = this.size(view, Array::rows, this.layout.rows);
            this.guard_that(rows, IntCC::Equal, 1);
            this.b.ins().jump(done, &[]);
        });
        self.b.ins().jump(done, &[]);
        self.b.switch_to_block(done);
    }

    fn position_in_vector(&mut self, view: View, index: Operand) -> Ssa {
        self.guard_vector(view);
        let (at, len) = (self.position(index), self.size(view, Array::len, self.layout.len));
        self.guard_below(at, len);
        at
    }

    fn position_in_matrix(&mut self, view: View, row: Operand, col: Operand) -> Ssa {
        let (row, col) = (self.position(row), self.position(col));
        let (rows, cols) =
            (self.size(view, Array::rows, self.layout.rows), self.size(view, Array::cols, self.layout.cols));
        self.guard_below(row, rows);
        self.guard_below(col, cols);
        let start = self.b.ins().imul(row, cols);
        self.b.ins().iadd(start, col)
    }

    /// The address of entry `at`, for entries of `2^shift` bytes.
    pub(super) fn element(&mut self, data: Ssa, at: Ssa, shift: i64) -> Ssa {
        let offset = self.b.ins().ishl_imm_s(at, shift);
        self.b.ins().iadd(data, offset)
    }

    /// Emits `each` for whichever of `storages` the array has; each must jump away.
    fn by_storage(&mut self, array: Ssa, storages: &[i64], mut each: impl FnMut(&mut Self, i64)) {
        let found = self.load(array, self.layout.storage);
        for (position, &storage) in storages.iter().enumerate() {
            let is_it = self.b.ins().icmp_imm_s(IntCC::Equal, found, storage);
            if position + 1 < storages.len() {
                self.leave_if(is_it, false, |this| each(this, storage));
            } else {
                self.guard(is_it);
                each(self, storage);
            }
        }
    }

    /// The entry at a position that is inside the array.
    fn fetch(&mut self, view: View, at: Ssa, ty: Ty) -> Held {
        let array = match view {
            View::Local(array) => array,
            View::Constant(array) => {
                let data = self.tables.data(array);
                return self.entry(data, storage_of(array), at, ty);
            }
        };
        let done = self.new_block(false);
        let result = match ty {
            Ty::Int => Held::Int(self.b.append_block_param(done, I64)),
            Ty::Float => Held::Float(self.b.append_block_param(done, F64)),
            Ty::Boxed | Ty::Dead => {
                Held::Any(self.b.append_block_param(done, I64), self.b.append_block_param(done, I64))
            }
        };
        self.by_storage(array, storages_for(ty), |this, storage| {
            let data = this.load(array, this.layout.data);
            let parts = match (result, this.entry(data, storage, at, ty)) {
                (Held::Any(..), entry) => this.words_of(entry).to_vec(),
                (_, Held::Int(part) | Held::Float(part) | Held::Any(_, part)) => vec![part],
            };
            this.b.ins().jump(done, &parts.into_iter().map(BlockArg::Value).collect::<Vec<_>>());
        });
        self.b.switch_to_block(done);
        result
    }

    fn entry(&mut self, data: Ssa, storage: i64, at: Ssa, ty: Ty) -> Held {
        let address = self.element(data, at, layout::entry_shift(storage));
        match (storage, ty) {
            (BYTES, _) => Held::Int(self.b.ins().sload8(I64, MEMORY, address, 0)),
            (INTS, _) => Held::Int(self.load(address, 0)),
            (FLOATS, _) => Held::Float(self.b.ins().load(F64, MEMORY, address, 0)),
            (_, Ty::Int) => Held::Int(self.payload_with_tag(address, 0, INT)),
            (_, Ty::Float) => Held::Float(self.payload_with_tag(address, 0, FLOAT)),
            _ => {
                let entry = Held::Any(self.load(address, 0), self.load(address, PAYLOAD));
                self.share(entry)
            }
        }
    }

    /// An operand that is a float, or else must be an integer.
    fn number(&mut self, operand: Operand) -> Held {
        if self.ty(operand) == Ty::Float { self.borrow(operand) } else { Held::Int(self.int(operand)) }
    }

    fn store_in_vector(&mut self, array: Ssa, at: Ssa, value: Operand) -> Done {
        let (value, done) = (self.number(value), self.new_block(false));
        let len = self.load(array, self.layout.len);
        let grows = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, at, len);
        self.leave_if(grows, false, |this| {
            let (cols, capacity) = (this.load(array, this.layout.cols), this.load(array, this.layout.capacity));
            this.guard_that(cols, IntCC::Equal, 1);
            this.guard_below(at, capacity);
            let limit = this.context_field(offset_of!(Context, max_entries));
            this.guard_below(at, limit);
            this.write_entry(array, at, value, Some(len));
            let len = this.b.ins().iadd_imm_s(at, 1);
            this.store(len, array, this.layout.len);
            this.store(len, array, this.layout.rows);
            this.b.ins().jump(done, &[]);
        });
        self.guard_vector(View::Local(array));
        self.write_entry(array, at, value, None);
        self.b.ins().jump(done, &[]);
        self.b.switch_to_block(done);
        Done::Effect
    }

    /// Writes a number where the storage needs no widening. Past the end, which is then given, zeros fill the gap.
    fn write_entry(&mut self, array: Ssa, at: Ssa, value: Held, end: Option<Ssa>) {
        let (done, ty) = (self.new_block(false), if matches!(value, Held::Float(_)) { Ty::Float } else { Ty::Int });
        self.by_storage(array, storages_for(ty), |this, storage| {
            let data = this.load(array, this.layout.data);
            let address = this.element(data, at, layout::entry_shift(storage));
            if let (BYTES, Held::Int(n)) = (storage, value) {
                let shifted = this.b.ins().iadd_imm_s(n, 128);
                this.guard_that(shifted, IntCC::UnsignedLessThan, 256);
            }
            match (storage, end) {
                (MIXED, None) => {
                    let old = this.load(address, 0);
                    this.guard_that(old, IntCC::UnsignedLessThanOrEqual, FLOAT);
                }
                // The zeros of a gap are exact, and floats alone cannot hold them.
                (FLOATS, Some(end)) => {
                    let gap = this.b.ins().isub(at, end);
                    this.guard_not(gap);
                }
                (_, Some(end)) => this.fill_with_zeros(data, storage, end, at),
                (_, None) => {}
            }
            this.write_at(address, storage, value);
            this.b.ins().jump(done, &[]);
        });
        self.b.switch_to_block(done);
    }

    fn write_at(&mut self, address: Ssa, storage: i64, value: Held) {
        match (storage, value) {
            (BYTES, Held::Int(n)) => drop(self.b.ins().istore8(MEMORY, n, address, 0)),
            (INTS | FLOATS, Held::Int(number) | Held::Float(number)) => self.store(number, address, 0),
            _ => self.put(value, address, 0),
        }
    }

    fn fill_with_zeros(&mut self, data: Ssa, storage: i64, from: Ssa, to: Ssa) {
        let (top, done) = (self.new_block(false), self.new_block(false));
        let at = self.b.append_block_param(top, I64);
        let has_gap = self.b.ins().icmp(IntCC::UnsignedLessThan, from, to);
        self.b.ins().brif(has_gap, top, &[BlockArg::Value(from)], done, &[]);
        self.b.switch_to_block(top);
        let (address, zero) = (self.element(data, at, layout::entry_shift(storage)), self.word(0));
        self.write_at(address, storage, Held::Int(zero));
        let next = self.b.ins().iadd_imm_s(at, 1);
        let goes_on = self.b.ins().icmp(IntCC::UnsignedLessThan, next, to);
        self.b.ins().brif(goes_on, top, &[BlockArg::Value(next)], done, &[]);
        self.b.switch_to_block(done);
    }
}
