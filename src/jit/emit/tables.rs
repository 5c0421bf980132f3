//! Taking work on constant arrays out of loops, which Cranelift does not do by itself.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value as Ssa};
use cranelift_frontend::Variable;
use rustc_hash::FxHashMap;

use super::Emitter;
use crate::compile::bytecode::{Binary, Instr, Reg};
use crate::jit::layout::{self, INTS};
use crate::jit::{flow, types::Ty};
use crate::value::{Array, Entries, Value};

#[derive(Default)]
pub struct Tables<'a> {
    data: FxHashMap<*const Array, Ssa>,
    hoisted: Vec<Hoisted<'a>>,
}

/// `table[index]` at `pc`, in the loop from `top`, which changes neither. It is read on the way into the loop.
#[derive(Clone, Copy)]
struct Hoisted<'a> {
    pc: usize,
    top: usize,
    table: &'a Array,
    index: Reg,
    entry: Variable,
    is_inside: Variable,
}

impl Tables<'_> {
    /// The address of a constant's entries.
    pub fn data(&self, array: &Array) -> Ssa {
        self.data[&std::ptr::from_ref(array)]
    }
}

impl Emitter<'_, '_> {
    /// Loads the addresses at the entry, where those that are used get a register, and finds what can be hoisted.
    pub(super) fn prepare_tables(&mut self) {
        let function = self.function;
        for array in function.constants.iter().filter_map(Value::as_array) {
            let entries = self.address(array.entries());
            let data = self.load(entries, self.layout.data - self.layout.storage);
            self.tables.data.insert(array, data);
        }
        for (pc, &instr) in function.code.iter().enumerate() {
            if let Instr::Binary { op: Binary::Index, a, b, .. } = instr
                && let (Some(table), Ok(index)) = (self.constant(a).and_then(Value::as_array), b.place())
                && matches!(table.entries(), Entries::Ints(ints) if !ints.is_empty() && table.is_vector())
                && let Some(top) = flow::invariant_from(function, pc, index).filter(|&top| top >= self.start.pc)
                && self.types.at_block[top].as_ref().is_some_and(|state| state[index.index()] == Ty::Int)
            {
                let (entry, is_inside) = (self.b.declare_var(I64), self.b.declare_var(I8));
                self.tables.hoisted.push(Hoisted { pc, top, table, index, entry, is_inside });
            }
        }
    }

    /// Reads the hoisted entries of the loop from `top`. An index outside its table fails only if the loop gets to it.
    pub(super) fn enter_loop(&mut self, top: usize) {
        for hoisted in self.tables.hoisted.clone().into_iter().filter(|hoisted| hoisted.top == top) {
            let (at, last) = (self.position(hoisted.index.into()), self.word(hoisted.table.len() as i64 - 1));
            let is_inside = self.b.ins().icmp(IntCC::UnsignedLessThanOrEqual, at, last);
            let inside = self.b.ins().umin(at, last);
            let address = self.element(self.tables.data(hoisted.table), inside, layout::entry_shift(INTS));
            let entry = self.load(address, 0);
            self.b.def_var(hoisted.entry, entry);
            self.b.def_var(hoisted.is_inside, is_inside);
        }
    }

    /// The result of the present instruction, if it was hoisted.
    pub(super) fn hoisted_entry(&mut self, ty: Ty) -> Option<Ssa> {
        let hoisted = *self.tables.hoisted.iter().find(|hoisted| hoisted.pc == self.pc && ty != Ty::Float)?;
        let is_inside = self.b.use_var(hoisted.is_inside);
        self.guard(is_inside);
        Some(self.b.use_var(hoisted.entry))
    }
}
