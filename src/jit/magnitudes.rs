//! Bounds on the size of integers, which show where no check for overflow is needed.
//!
//! They start from two guesses that compiled code checks: that the small integers at its entry are always small, and
//! that no loop has more than [`SMALL`] passes.

use rustc_hash::FxHashMap;

use super::types::{Ty, Types};
use crate::compile::bytecode::{Binary, Instr, Operand, Ternary, Unary};
use crate::math::number_theory::Arithmetic;
use crate::value::{Entries, Value};

pub const SMALL: u64 = 1 << 30;
const UNKNOWN: u64 = u64::MAX;

/// A bound that has grown this often at one place is taken to grow for ever.
const MAX_GROWTH: u8 = 5;

/// Constant arrays up to this length are scanned for their largest entry.
const MAX_SCAN: usize = 1 << 21;

pub struct Magnitudes {
    /// For each instruction, a bound on the size of its exact result.
    results: Vec<u64>,
}

struct Analysis<'a> {
    types: &'a Types<'a>,
    guesses_small: bool,
    /// For each block, each register's bound and how often that has grown.
    at_block: FxHashMap<usize, Vec<(u64, u8)>>,
    pending: Vec<usize>,
    scanned: FxHashMap<*const Entries, u64>,
}

/// Whether an instruction counts the passes of a loop.
pub fn counts_passes(instr: Instr) -> bool {
    matches!(instr, Instr::Unary { op: Unary::Passes, .. } | Instr::Ternary { op: Ternary::Passes, .. })
}

impl Magnitudes {
    /// `small` tells which registers are guessed to be small at the entry; with none, nothing is guessed.
    pub fn infer(types: &Types, entry: usize, small: Option<&[bool]>) -> Magnitudes {
        let function = types.function;
        let mut analysis = Analysis {
            types,
            guesses_small: small.is_some(),
            at_block: FxHashMap::default(),
            pending: Vec::new(),
            scanned: FxHashMap::default(),
        };
        let start: Vec<u64> = (0..function.registers)
            .map(|reg| if small.is_some_and(|small| small[reg]) { SMALL } else { UNKNOWN })
            .collect();
        analysis.flow_into(entry, &start);
        let mut results = vec![0; function.code.len()];
        while let Some(mut pc) = analysis.pending.pop() {
            let mut bounds: Vec<u64> = analysis.at_block[&pc].iter().map(|(bound, _)| *bound).collect();
            let mut state = types.at_block[pc].clone().unwrap_or_default();
            loop {
                let instr = function.code[pc];
                function.handler(pc).into_iter().for_each(|handler| analysis.flow_into(handler, &bounds));
                if let Some(dst) = instr.written() {
                    let (ty, bound) = (types.result(pc, &state), analysis.result(instr, &bounds));
                    results[pc] = bound.max(results[pc]);
                    (state[dst.index()], bounds[dst.index()]) = (ty, if ty == Ty::Int { bound } else { UNKNOWN });
                }
                types.flow.jump(instr).into_iter().for_each(|target| analysis.flow_into(target, &bounds));
                if !types.flow.goes_on(instr) {
                    break;
                }
                pc += 1;
                if types.flow.is_target[pc] {
                    analysis.flow_into(pc, &bounds);
                    break;
                }
            }
        }
        Magnitudes { results }
    }

    /// Whether the arithmetic at `pc`, and every step of it, certainly stays within machine integers.
    pub fn fits(&self, pc: usize) -> bool {
        self.results[pc] <= i64::MAX as u64
    }
}

impl Analysis<'_> {
    fn flow_into(&mut self, pc: usize, bounds: &[u64]) {
        let mut has_changed = !self.at_block.contains_key(&pc);
        let known = self.at_block.entry(pc).or_insert_with(|| vec![(0, 0); bounds.len()]);
        for (reg, (bound, growth)) in known.iter_mut().enumerate() {
            if bounds[reg] > *bound && self.types.flow.is_live(pc, reg) {
                *growth += 1;
                *bound = if *growth > MAX_GROWTH { UNKNOWN } else { bounds[reg] };
                has_changed = true;
            }
        }
        self.pending.extend(has_changed.then_some(pc));
    }

    /// A bound on the result, if that is an integer. An operand with a bound is certainly an integer.
    fn result(&mut self, instr: Instr, bounds: &[u64]) -> u64 {
        let constants = &self.types.function.constants;
        let of = |operand: Operand| match operand.place().map_err(|constant| &constants[constant]) {
            Ok(reg) => bounds[reg.index()],
            Err(Value::Int(n)) => n.unsigned_abs(),
            Err(_) => UNKNOWN,
        };
        let product = |a: u64, b: u64| a.max(1).saturating_mul(b.max(1));
        match instr {
            _ if counts_passes(instr) && self.guesses_small => SMALL,
            Instr::Move { src: a, .. }
            | Instr::Unary { op: Unary::Negate | Unary::Abs | Unary::Bars | Unary::RoundSqrt(_), a, .. } => of(a),
            Instr::Next { count, .. } => of(count.into()),
            Instr::Binary { op: Binary::Index | Binary::Entry, a, .. }
            | Instr::Ternary { op: Ternary::Index, a, .. } => a
                .place()
                .err()
                .and_then(|constant| constants[constant].as_array())
                .map_or(UNKNOWN, |array| self.largest(array.entries())),
            Instr::Binary { op, a, b, .. } => match op {
                Binary::Add | Binary::Subtract => of(a).saturating_add(of(b)),
                Binary::Multiply => product(of(a), of(b)),
                Binary::Power if of(b) < 64 => of(a).max(1).saturating_pow(of(b).max(1) as u32),
                Binary::Divide | Binary::RoundQuotient(_) if of(b) != UNKNOWN => of(a),
                Binary::Modulo => of(b),
                Binary::Compare(_) | Binary::Direction => 1,
                _ => UNKNOWN,
            },
            Instr::Ternary { op: Ternary::Item, a, b, c, .. } => of(a).saturating_add(product(of(b), of(c))),
            Instr::Ternary { op: Ternary::ProductModulo | Ternary::PowerModulo, c, .. } => of(c),
            Instr::Lookup { function: Arithmetic::Sigma1 | Arithmetic::Sigma2 | Arithmetic::Aliquot, .. } => UNKNOWN,
            // The others are at most their argument.
            Instr::Lookup { arg, .. } => of(arg).max(1),
            _ => UNKNOWN,
        }
    }

    fn largest(&mut self, entries: &Entries) -> u64 {
        *self.scanned.entry(entries).or_insert_with(|| match entries {
            Entries::Bytes(_) => 128,
            Entries::Ints(ints) if ints.len() <= MAX_SCAN => ints.iter().fold(0, |bits, n| bits | n.unsigned_abs()),
            _ => UNKNOWN,
        })
    }
}
