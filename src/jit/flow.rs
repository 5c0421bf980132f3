//! The control flow of a function, and which registers are live where.

use crate::compile::Function;
use crate::compile::bytecode::{Instr, Operand, Reg};

pub struct Flow {
    entry: usize,
    /// Whether something jumps to each position.
    pub is_target: Vec<bool>,
    words: usize,
    /// For each position, a bit for each register that may be read before it is next written.
    live: Vec<u64>,
}

/// The operands that an instruction reads.
pub fn reads(function: &Function, instr: Instr) -> Vec<Operand> {
    match instr {
        Instr::Clear { .. } | Instr::Jump { .. } | Instr::Repeat { .. } => vec![],
        Instr::Move { src: a, .. } | Instr::Unary { a, .. } | Instr::Test { a, .. } | Instr::Return { src: a } => {
            vec![a]
        }
        Instr::Require { local: reg } | Instr::JumpIfSet { reg, .. } => vec![reg.into()],
        Instr::Binary { a, b, .. } | Instr::Branch { a, b, .. } => vec![a, b],
        Instr::Ternary { a, b, c, .. } => vec![a, b, c],
        Instr::Store { array, index, value } => vec![array.into(), index, value],
        Instr::Store2 { array, row, col, value } => vec![array.into(), row, col, value],
        Instr::Append { array, value } => vec![array.into(), value],
        Instr::Lookup { site, .. } | Instr::Apply { site, .. } => function.sites[site as usize].args.clone(),
        Instr::Next { index, count, .. } => vec![index.into(), count.into()],
    }
}

pub fn target(mut instr: Instr) -> Option<usize> {
    instr.target_mut().map(|target| *target as usize)
}

fn falls_through(instr: Instr) -> bool {
    !matches!(instr, Instr::Jump { .. } | Instr::Repeat { .. } | Instr::Return { .. })
}

/// The top of the innermost loop around `pc`, if `reg` keeps its value throughout that loop.
pub fn invariant_from(function: &Function, pc: usize, reg: Reg) -> Option<usize> {
    let code = &function.code;
    let (top, end) = (pc..code.len())
        .find_map(|end| Some((target(code[end]).filter(|&top| top <= pc && ends_loop(code[end]))?, end)))?;
    code[top..=end].iter().all(|instr| instr.written() != Some(reg)).then_some(top)
}

fn ends_loop(instr: Instr) -> bool {
    matches!(instr, Instr::Next { .. } | Instr::Repeat { .. })
}

impl Flow {
    pub fn new(function: &Function, entry: usize) -> Flow {
        let (code, words) = (&function.code, function.registers.div_ceil(64));
        let mut flow = Flow { entry, is_target: vec![false; code.len()], words, live: vec![0; code.len() * words] };
        let targets = code.iter().filter_map(|&instr| target(instr));
        targets.chain(function.handlers.iter().map(|handler| handler.target)).for_each(|pc| flow.is_target[pc] = true);
        flow.is_target[entry] = true;
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for pc in (0..code.len()).rev() {
                let live = flow.live_before(function, pc);
                is_settled &= live == flow.at(pc);
                flow.live[pc * words..][..words].copy_from_slice(&live);
            }
        }
        flow
    }

    /// Whether this ends a loop around the entry. The interpreter takes that jump, and then asks for code that starts
    /// at the outer loop's top: with the entry in the middle, Cranelift would see the nest as one loop.
    pub fn leaves(&self, instr: Instr) -> bool {
        ends_loop(instr) && target(instr).is_some_and(|top| top < self.entry)
    }

    /// Where compiled code may jump from an instruction.
    pub fn jump(&self, instr: Instr) -> Option<usize> {
        target(instr).filter(|_| !self.leaves(instr))
    }

    /// Whether compiled code may go on to the next instruction.
    pub fn goes_on(&self, instr: Instr) -> bool {
        falls_through(instr) && !self.leaves(instr)
    }

    fn at(&self, pc: usize) -> &[u64] {
        &self.live[pc * self.words..][..self.words]
    }

    fn live_before(&self, function: &Function, pc: usize) -> Vec<u64> {
        let (instr, mut live) = (function.code[pc], vec![0; self.words]);
        let add_from =
            |live: &mut [u64], pc: usize| live.iter_mut().zip(self.at(pc)).for_each(|(word, more)| *word |= more);
        target(instr)
            .into_iter()
            .chain(falls_through(instr).then_some(pc + 1))
            .for_each(|next| add_from(&mut live, next));
        if let Some(dst) = instr.written() {
            live[dst.index() / 64] &= !(1 << (dst.0 % 64));
        }
        // An instruction that fails writes nothing.
        function.handler(pc).into_iter().for_each(|handler| add_from(&mut live, handler));
        let read = reads(function, instr).into_iter().filter_map(|operand| operand.place().ok()).map(Reg::index);
        read.chain(0..function.exported).for_each(|reg| live[reg / 64] |= 1 << (reg % 64));
        live
    }

    pub fn is_live(&self, pc: usize, reg: usize) -> bool {
        self.at(pc)[reg / 64] >> (reg % 64) & 1 == 1
    }
}
