//! From bytecode to Cranelift's instructions.

mod arrays;
mod calls;
mod floats;
mod instructions;
mod integers;
mod registers;
mod tables;

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{AbiParam, Block, FuncRef, InstBuilder, MemFlagsData, Signature, Value as Ssa};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, Variable};

use super::flow;
use super::layout::Layout;
use super::magnitudes::{Magnitudes, SMALL};
use super::runtime::{Context, Exit};
use super::types::{Ty, Types};
use super::versions::Start;
use crate::compile::Function;
use crate::compile::bytecode::Reg;

const MEMORY: MemFlagsData = MemFlagsData::trusted();

/// Compiled code and its helpers all take words and give one.
pub fn signature(convention: CallConv, params: usize) -> Signature {
    Signature { params: vec![AbiParam::new(I64); params], returns: vec![AbiParam::new(I64)], call_conv: convention }
}

/// The gate takes a context, four more arguments and a helper. It calls the helper, puts the answer in the context,
/// and restores every machine register, so that a rare call in a loop costs the loop none of them.
pub fn gate_signature() -> Signature {
    Signature { returns: Vec::new(), ..signature(CallConv::PreserveAll, 6) }
}

pub fn gate(b: &mut FunctionBuilder, convention: CallConv) -> Option<()> {
    let params = begin(b);
    let (&helper, args) = params.split_last()?;
    let signature = b.import_signature(signature(convention, args.len()));
    let call = b.ins().call_indirect(signature, helper, args);
    let answer = b.inst_results(call)[0];
    b.ins().store(MEMORY, answer, args[0], offset_of!(Context, answer) as i32);
    b.ins().return_(&[]);
    b.seal_all_blocks();
    Some(())
}

fn begin(b: &mut FunctionBuilder) -> Vec<Ssa> {
    let start = b.create_block();
    b.append_block_params_for_function_params(start);
    b.switch_to_block(start);
    b.block_params(start).to_vec()
}

struct Emitter<'a, 'b> {
    b: &'a mut FunctionBuilder<'b>,
    types: &'a Types<'a>,
    function: &'a Function,
    layout: Layout,
    start: &'a Start,
    magnitudes: Magnitudes,
    tables: tables::Tables<'a>,
    itself: FuncRef,
    gate: usize,
    /// The largest frame of a callee that is known to fit here, within the limits on calls.
    room_for_calls: usize,
    context: Ssa,
    frame: Ssa,
    depth: Ssa,
    ints: Vec<Variable>,
    floats: Vec<Variable>,
    blocks: Vec<Option<Block>>,
    /// The instruction being emitted, and the types before it.
    pc: usize,
    state: Vec<Ty>,
    /// Where the inline case being emitted goes if it does not apply, once any guard needs that.
    miss: Option<Block>,
}

pub fn function(b: &mut FunctionBuilder, types: &Types, start: &Start, itself: FuncRef, gate: usize) -> Option<()> {
    let function = types.function;
    let [context, frame, depth] = begin(b).try_into().ok()?;
    let mut emitter = Emitter {
        ints: (0..function.registers).map(|_| b.declare_var(I64)).collect(),
        floats: (0..function.registers).map(|_| b.declare_var(F64)).collect(),
        blocks: types.at_block.iter().map(|state| state.as_ref().map(|_| b.create_block())).collect(),
        layout: Layout::get()?,
        state: vec![Ty::Boxed; function.registers],
        pc: start.pc,
        magnitudes: Magnitudes::infer(types, start.pc, start.small.as_deref()),
        room_for_calls: 0,
        tables: tables::Tables::default(),
        miss: None,
        b,
        types,
        function,
        start,
        itself,
        gate,
        context,
        frame,
        depth,
    };
    emitter.prepare_tables();
    emitter.enter();
    for (start, state) in types.at_block.iter().enumerate() {
        if let Some(state) = state {
            emitter.block(start, state);
        }
    }
    emitter.b.seal_all_blocks();
    Some(())
}

impl Emitter<'_, '_> {
    /// Checks the guesses about the frame, and takes its numbers into machine registers.
    fn enter(&mut self) {
        let (entry, at_entry) = (self.start.pc, &self.start.types);
        let (function, mut state) = (self.function, self.state.clone());
        // A call brings only its arguments, unless the function begins with a loop and this is a later pass.
        let is_fresh = entry == 0 && function.code.iter().all(|&instr| flow::target(instr) != Some(0));
        let brought =
            if is_fresh { function.params + function.captured + function.exported } else { function.registers };
        for (index, ty) in state.iter_mut().enumerate() {
            if self.types.flow.is_live(entry, index) {
                *ty = at_entry[index];
                self.unbox(Reg(index as u32), *ty);
            } else if index >= brought {
                *ty = Ty::Dead;
            }
        }
        let (wrong, boxed) = (self.miss.take(), std::mem::replace(&mut self.state, state));
        for (index, _) in self
            .start
            .small
            .iter()
            .flatten()
            .enumerate()
            .filter(|(index, is_small)| **is_small && self.types.flow.is_live(entry, *index))
        {
            self.exit_if_large(Reg(index as u32), entry);
        }
        self.go_to(entry);
        if let Some(wrong) = wrong {
            self.state = boxed;
            self.b.switch_to_block(wrong);
            self.exit(Exit::Entry, entry);
        }
    }

    fn exit_if_large(&mut self, reg: Reg, resume: usize) {
        let n = self.int(reg.into());
        let shifted = self.b.ins().iadd_imm_s(n, SMALL as i64);
        let is_large = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, shifted, 2 * SMALL as i64 - 1);
        self.leave_if(is_large, true, |this| this.exit(Exit::Large, resume));
    }

    fn block(&mut self, start: usize, state: &[Ty]) {
        self.b.switch_to_block(self.blocks[start].expect("a block that can be reached"));
        (self.pc, self.state, self.room_for_calls) = (start, state.to_vec(), 0);
        loop {
            let instr = self.function.code[self.pc];
            self.instruction(instr);
            if !self.types.flow.goes_on(instr) {
                return;
            }
            self.pc += 1;
            if self.types.flow.is_target[self.pc] {
                return self.go_to(self.pc);
            }
        }
    }

    /// Jumps to the block at `target`, first putting each register where that block expects it.
    fn go_to(&mut self, target: usize) {
        self.enter_loop(target);
        self.go_round(target);
    }

    /// The same from inside the loop at `target`, whose hoisted values stand.
    fn go_round(&mut self, target: usize) {
        let wanted = self.types.at_block[target].as_ref().expect("inference has followed every edge");
        for (index, &wanted) in wanted.iter().enumerate() {
            match wanted {
                Ty::Dead => self.release(Reg(index as u32)),
                Ty::Boxed => self.spill(Reg(index as u32)),
                Ty::Int | Ty::Float => debug_assert_eq!(self.state[index], wanted),
            }
        }
        self.b.ins().jump(self.blocks[target].expect("a block that can be reached"), &[]);
    }

    /// Emits `then`, which must leave its block, for when `condition` is not zero.
    fn leave_if(&mut self, condition: Ssa, is_rare: bool, then: impl FnOnce(&mut Self)) {
        let (taken, next) = (self.new_block(is_rare), self.new_block(self.is_cold()));
        self.b.ins().brif(condition, taken, &[], next, &[]);
        self.b.switch_to_block(taken);
        let state = self.state.clone();
        then(self);
        self.state = state;
        self.b.switch_to_block(next);
    }

    fn is_cold(&self) -> bool {
        self.b.current_block().is_some_and(|block| self.b.func.layout.is_cold(block))
    }

    fn new_block(&mut self, is_rare: bool) -> Block {
        let block = self.b.create_block();
        if is_rare || self.is_cold() {
            self.b.set_cold_block(block);
        }
        block
    }

    /// Hands the frame to the interpreter, with every register in it that is still needed.
    fn exit(&mut self, reason: Exit, pc: usize) {
        let resumes_at = reason.resumes_at(pc);
        for index in (0..self.function.registers).filter(|&index| self.types.flow.is_live(resumes_at, index)) {
            self.spill(Reg(index as u32));
        }
        self.give_status(reason.status(pc, self.start.version));
    }

    fn give_status(&mut self, status: i64) {
        let status = self.word(status);
        self.b.ins().return_(&[status]);
    }

    fn miss_block(&mut self) -> Block {
        let block = self.miss.unwrap_or_else(|| self.new_block(true));
        *self.miss.insert(block)
    }

    /// Goes on only if `condition` is not zero.
    fn guard(&mut self, condition: Ssa) {
        let (next, miss) = (self.new_block(false), self.miss_block());
        self.b.ins().brif(condition, next, &[], miss, &[]);
        self.b.switch_to_block(next);
    }

    fn guard_not(&mut self, condition: Ssa) {
        let (next, miss) = (self.new_block(false), self.miss_block());
        self.b.ins().brif(condition, miss, &[], next, &[]);
        self.b.switch_to_block(next);
    }

    fn guard_that(&mut self, a: Ssa, relation: IntCC, b: i64) {
        let condition = self.b.ins().icmp_imm_s(relation, a, b);
        self.guard(condition);
    }

    /// Goes on only if `0 ≤ a < bound`.
    fn guard_below(&mut self, a: Ssa, bound: Ssa) {
        let condition = self.b.ins().icmp(IntCC::UnsignedLessThan, a, bound);
        self.guard(condition);
    }

    fn word(&mut self, n: i64) -> Ssa {
        self.b.ins().iconst(I64, n)
    }

    fn address<T>(&mut self, of: *const T) -> Ssa {
        self.word(of.expose_provenance() as i64)
    }

    fn load(&mut self, base: Ssa, offset: i32) -> Ssa {
        self.b.ins().load(I64, MEMORY, base, offset)
    }

    fn store(&mut self, value: Ssa, base: Ssa, offset: i32) {
        self.b.ins().store(MEMORY, value, base, offset);
    }

    fn context_field(&mut self, offset: usize) -> Ssa {
        self.load(self.context, offset as i32)
    }

    /// Not zero once the run must end. Atomic, so that it is read afresh each time.
    fn stop_signal(&mut self) -> Ssa {
        let signal = self.context_field(offset_of!(Context, stop));
        self.b.ins().atomic_load(I8, MEMORY, signal)
    }

    fn call_address(&mut self, address: Ssa, args: &[Ssa]) -> Ssa {
        let signature = self.b.import_signature(signature(self.b.func.signature.call_conv, args.len()));
        let call = self.b.ins().call_indirect(signature, address, args);
        self.b.inst_results(call)[0]
    }

    /// Calls a helper that takes the context and four more arguments, through the gate.
    fn call_through_gate(&mut self, helper: *const (), args: [Ssa; 4]) -> Ssa {
        let (gate, signature) = (self.word(self.gate as i64), self.b.import_signature(gate_signature()));
        let args = [&[self.context], &args[..], &[self.address(helper)]].concat();
        self.b.ins().call_indirect(signature, gate, &args);
        self.context_field(offset_of!(Context, answer))
    }

    fn call_helper(&mut self, helper: *const (), args: &[Ssa]) -> Ssa {
        let address = self.address(helper);
        self.call_address(address, args)
    }
}
