//! The inline cases on machine integers. They mirror `vm::integers`.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value as Ssa};

use super::Emitter;
use super::instructions::Done;
use super::registers::Held;
use crate::compile::bytecode::{Action, Binary, Instr, Operand, Shape, Site, Ternary, Unary};
use crate::jit::magnitudes::counts_passes;
use crate::jit::runtime::{self, Context};
use crate::jit::{
    flow,
    types::{SEEN_MISS, Ty},
};
use crate::math::number_theory::{Arithmetic, Window};
use crate::syntax::ast::CompareOp;
use crate::value::ops::Rounding;

pub fn relation(op: CompareOp) -> IntCC {
    match op {
        CompareOp::Equal => IntCC::Equal,
        CompareOp::NotEqual => IntCC::NotEqual,
        CompareOp::Less => IntCC::SignedLessThan,
        CompareOp::LessOrEqual => IntCC::SignedLessThanOrEqual,
        CompareOp::Greater => IntCC::SignedGreaterThan,
        CompareOp::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

impl Emitter<'_, '_> {
    pub(super) fn on_integers(&mut self, instr: Instr, ty: Ty) -> Option<Done> {
        if ty == Ty::Float || !flow::reads(self.function, instr).iter().all(|&operand| self.may_be(operand, Ty::Int)) {
            return None;
        }
        let result = match instr {
            Instr::Branch { op, a, b, .. } => {
                let (a, b) = (self.int(a), self.int(b));
                return Some(Done::Condition(self.b.ins().icmp(relation(op), a, b)));
            }
            Instr::Test { when, a, .. } => {
                let a = self.int(a);
                return Some(Done::Condition(self.b.ins().icmp_imm_s(
                    if when { IntCC::NotEqual } else { IntCC::Equal },
                    a,
                    0,
                )));
            }
            Instr::Unary { op: Unary::Passes | Unary::Transpose | Unary::Sum | Unary::Product, .. }
            | Instr::Binary { op: Binary::Index | Binary::Entry | Binary::RoundQuotient(Rounding::Round), .. }
            | Instr::Ternary { op: Ternary::Index, .. } => return None,
            Instr::Unary { op, a, .. } => self.unary(op, a),
            Instr::Binary { op, a, b, .. } => self.binary(op, a, b),
            Instr::Ternary { op, a, b, c, .. } => self.ternary(op, a, b, c),
            Instr::Lookup { function, arg, .. } => self.look_up(function, arg),
            Instr::Apply { site, .. } => self.action(&self.function.sites[site as usize])?,
            _ => return None,
        };
        Some(Done::Value(Held::Int(result)))
    }

    fn checked(&mut self, (result, overflow): (Ssa, Ssa)) -> Ssa {
        self.guard_not(overflow);
        result
    }

    /// Whether the instruction is arithmetic that cannot overflow. A count of passes is only guessed to be small.
    fn fits(&self) -> bool {
        self.magnitudes.fits(self.pc) && !counts_passes(self.function.code[self.pc])
    }

    fn add(&mut self, a: Ssa, b: Ssa) -> Ssa {
        if self.fits() {
            return self.b.ins().iadd(a, b);
        }
        let sum = self.b.ins().sadd_overflow(a, b);
        self.checked(sum)
    }

    /// `a + n`. Comparing the sum with `a` is cheaper than reading the overflow flag.
    fn add_constant(&mut self, a: Ssa, n: i64) -> Ssa {
        let sum = self.b.ins().iadd_imm_s(a, n);
        if !self.fits() {
            let has_wrapped =
                self.b.ins().icmp(if n < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan }, sum, a);
            self.guard_not(has_wrapped);
        }
        sum
    }

    fn subtract(&mut self, a: Ssa, b: Ssa) -> Ssa {
        if self.fits() {
            return self.b.ins().isub(a, b);
        }
        let difference = self.b.ins().ssub_overflow(a, b);
        self.checked(difference)
    }

    fn multiply(&mut self, a: Ssa, b: Ssa) -> Ssa {
        if self.fits() {
            return self.b.ins().imul(a, b);
        }
        let product = self.b.ins().smul_overflow(a, b);
        self.checked(product)
    }

    pub(super) fn as_word(&mut self, condition: Ssa) -> Ssa {
        self.b.ins().uextend(I64, condition)
    }

    fn holds(&mut self, a: Ssa, relation: IntCC, b: Ssa) -> Ssa {
        let condition = self.b.ins().icmp(relation, a, b);
        self.as_word(condition)
    }

    fn decided_by(&mut self, helper: *const (), args: &[Ssa]) -> Ssa {
        let result = self.call_helper(helper, args);
        self.guard_that(result, IntCC::NotEqual, runtime::UNDECIDED);
        result
    }

    fn unary(&mut self, op: Unary, a: Operand) -> Ssa {
        let (a, zero) = (self.int(a), self.word(0));
        match op {
            Unary::Negate => self.subtract(zero, a),
            Unary::Abs | Unary::Bars => {
                let negated = self.subtract(zero, a);
                self.b.ins().smax(a, negated)
            }
            Unary::Factorial => self.decided_by(runtime::factorial as *const (), &[a]),
            Unary::IsArray => zero,
            Unary::Sqrt | Unary::SqrtIsWhole(_) | Unary::RoundSqrt(_) => self.square_root(op, a),
            Unary::Round(_) | Unary::Passes | Unary::Transpose | Unary::Sum | Unary::Product => a,
        }
    }

    fn square_root(&mut self, op: Unary, n: Ssa) -> Ssa {
        self.guard_that(n, IntCC::SignedGreaterThanOrEqual, 0);
        let float = self.b.ins().fcvt_from_sint(F64, n);
        let float_root = self.b.ins().sqrt(float);
        let guess = self.b.ins().fcvt_to_sint_sat(I64, float_root);
        let square = self.b.ins().imul(guess, guess);
        let is_exact = self.holds(square, IntCC::Equal, n);
        let too_large = self.holds(square, IntCC::SignedGreaterThan, n);
        let floor = self.b.ins().isub(guess, too_large);
        match op {
            Unary::Sqrt => {
                self.guard(is_exact);
                guess
            }
            Unary::RoundSqrt(Rounding::Floor | Rounding::Trunc) => floor,
            Unary::RoundSqrt(mode) => {
                let square = self.b.ins().imul(floor, floor);
                let most = if mode == Rounding::Ceil { square } else { self.b.ins().iadd(square, floor) };
                let goes_up = self.holds(most, IntCC::SignedLessThan, n);
                self.b.ins().iadd(floor, goes_up)
            }
            _ => is_exact,
        }
    }

    fn binary(&mut self, op: Binary, a: Operand, b: Operand) -> Ssa {
        let (known, a, b) = (self.constant_int(b), self.int(a), self.int(b));
        match op {
            Binary::Add if let Some(n) = known => self.add_constant(a, n),
            Binary::Subtract if let Some(n) = known.and_then(i64::checked_neg) => self.add_constant(a, n),
            Binary::Modulo
                if let Some(divisor @ 1..) = known
                    && divisor.count_ones() == 1
                    && self.is_only_tested_for_zero() =>
            {
                self.b.ins().band_imm_s(a, divisor - 1)
            }
            Binary::Add => self.add(a, b),
            Binary::Subtract => self.subtract(a, b),
            Binary::Multiply => self.multiply(a, b),
            Binary::Power => self.power(a, b, known),
            Binary::Modulo => self.divide(a, b, known).1,
            Binary::Divide
                if let Some(divisor @ 1..) = known
                    && divisor.count_ones() == 1 =>
            {
                let rest = self.b.ins().band_imm_s(a, divisor - 1);
                self.guard_not(rest);
                self.b.ins().sshr_imm_s(a, i64::from(divisor.ilog2()))
            }
            Binary::Divide => {
                let (quotient, rest) = self.divide(a, b, known);
                self.guard_not(rest);
                quotient
            }
            Binary::RoundQuotient(mode) => {
                let (quotient, rest) = self.divide(a, b, known);
                // The remainder times the divisor's sign: negative where truncating went up, positive where it went down.
                let (sign, zero) = (self.b.ins().sshr_imm_s(b, 63), self.word(0));
                let flipped = self.b.ins().bxor(rest, sign);
                let excess = self.b.ins().isub(flipped, sign);
                let (up, down) = (
                    self.holds(excess, IntCC::SignedLessThan, zero),
                    self.holds(excess, IntCC::SignedGreaterThan, zero),
                );
                match mode {
                    Rounding::Floor => self.b.ins().isub(quotient, up),
                    Rounding::Ceil => self.b.ins().iadd(quotient, down),
                    Rounding::Trunc | Rounding::Round => quotient,
                }
            }
            Binary::Compare(op) => self.holds(a, relation(op), b),
            // Most loops always ascend, and a step that is known to be 1 costs them nothing.
            Binary::Direction if !self.types.is_cautious && !self.types.has_seen(self.pc, SEEN_MISS) => {
                let descends = self.b.ins().icmp(IntCC::SignedLessThan, b, a);
                self.guard_not(descends);
                self.word(1)
            }
            Binary::Direction | Binary::Index | Binary::Entry => {
                let (descends, down, up) =
                    (self.b.ins().icmp(IntCC::SignedLessThan, b, a), self.word(-1), self.word(1));
                self.b.ins().select(descends, down, up)
            }
        }
    }

    /// Whether the next instruction compares this one's result with 0, and nothing else reads it.
    fn is_only_tested_for_zero(&self) -> bool {
        let (next, flow) = (self.pc + 1, &self.types.flow);
        let (Some(dst), Instr::Branch { op: CompareOp::Equal | CompareOp::NotEqual, a, b, target }) =
            (self.function.code[self.pc].written(), self.function.code[next])
        else {
            return false;
        };
        let is_read_later = [next + 1, target as usize]
            .into_iter()
            .chain(self.function.handler(next))
            .any(|pc| flow.is_live(pc, dst.index()));
        a == dst.into() && self.constant_int(b) == Some(0) && !is_read_later
    }

    /// The quotient, unless the instruction wants only a remainder, and the remainder. Divisors 0 and -1 could trap.
    fn divide(&mut self, a: Ssa, b: Ssa, known: Option<i64>) -> (Ssa, Ssa) {
        if known.is_some_and(|divisor| !matches!(divisor, 0 | -1)) {
            return self.divide_wide(a, b);
        }
        // Dividing 32 bits is much quicker than dividing 64.
        let (done, below) = (self.new_block(false), self.b.ins().iadd_imm_s(b, -1));
        let results = (self.b.append_block_param(done, I64), self.b.append_block_param(done, I64));
        let bits = self.b.ins().bor(a, below);
        let is_wide = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, bits, i64::from(i32::MAX));
        self.leave_if(is_wide, true, |this| {
            let shifted = this.b.ins().iadd_imm_s(b, 1);
            this.guard_that(shifted, IntCC::UnsignedGreaterThan, 1);
            let (quotient, rest) = this.divide_wide(a, b);
            this.b.ins().jump(done, &[quotient, rest].map(BlockArg::Value));
        });
        let (a, b) = (self.b.ins().ireduce(I32, a), self.b.ins().ireduce(I32, b));
        let (quotient, rest) = if matches!(
            self.function.code[self.pc],
            Instr::Binary { op: Binary::Modulo, .. }
                | Instr::Ternary { op: Ternary::ProductModulo | Ternary::PowerModulo, .. }
        ) {
            (self.b.ins().iconst(I32, 0), self.b.ins().urem(a, b))
        } else {
            let quotient = self.b.ins().udiv(a, b);
            let product = self.b.ins().imul(quotient, b);
            (quotient, self.b.ins().isub(a, product))
        };
        let parts = [quotient, rest].map(|part| BlockArg::Value(self.b.ins().uextend(I64, part)));
        self.b.ins().jump(done, &parts);
        self.b.switch_to_block(done);
        results
    }

    fn divide_wide(&mut self, a: Ssa, b: Ssa) -> (Ssa, Ssa) {
        let quotient = self.b.ins().sdiv(a, b);
        let product = self.b.ins().imul(quotient, b);
        (quotient, self.b.ins().isub(a, product))
    }

    fn power(&mut self, base: Ssa, exponent: Ssa, known: Option<i64>) -> Ssa {
        let Some(exponent @ 1..=16) = known else {
            return self.decided_by(runtime::power as *const (), &[base, exponent]);
        };
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }

    fn ternary(&mut self, op: Ternary, a: Operand, b: Operand, c: Operand) -> Ssa {
        let (known_b, known_c) = (self.constant_int(b), self.constant_int(c));
        let (a, b, c) = (self.int(a), self.int(b), self.int(c));
        match op {
            Ternary::Item | Ternary::Index => {
                let offset = if known_b == Some(1) { c } else { self.multiply(b, c) };
                self.add(a, offset)
            }
            Ternary::Passes => self.passes(a, b, known_b, c),
            Ternary::PowerModulo if known_b != Some(2) => {
                self.decided_by(runtime::power_modulo as *const (), &[a, b, c])
            }
            Ternary::PowerModulo | Ternary::ProductModulo => {
                let b = if op == Ternary::PowerModulo { a } else { b };
                let (product, overflow) = self.b.ins().smul_overflow(a, b);
                let done = self.new_block(false);
                let result = self.b.append_block_param(done, I64);
                self.leave_if(overflow, true, |this| {
                    let rest = this.decided_by(runtime::product_modulo as *const (), &[a, b, c]);
                    this.b.ins().jump(done, &[BlockArg::Value(rest)]);
                });
                let rest = self.divide(product, c, known_c).1;
                self.b.ins().jump(done, &[BlockArg::Value(rest)]);
                self.b.switch_to_block(done);
                result
            }
        }
    }

    fn passes(&mut self, first: Ssa, step: Ssa, known_step: Option<i64>, last: Ssa) -> Ssa {
        let (zero, one) = (self.word(0), self.word(1));
        let mut span = self.subtract(last, first);
        let mut steps = span;
        if known_step != Some(1) {
            let (descends, backwards) =
                (self.b.ins().icmp_imm_s(IntCC::SignedLessThan, step, 0), self.subtract(zero, span));
            span = self.b.ins().select(descends, backwards, span);
            self.guard(step);
            let stride = self.b.ins().iabs(step);
            steps = self.b.ins().udiv(span, stride);
        }
        let (is_empty, none) = (self.b.ins().icmp_imm_s(IntCC::SignedLessThan, span, 0), self.word(-1));
        let steps = self.b.ins().select(is_empty, none, steps);
        self.add(steps, one)
    }

    /// A sieved function, from the table of small arguments or else from the block that follows a scan.
    fn look_up(&mut self, function: Arithmetic, n: Operand) -> Ssa {
        let (n, done) = (self.int(n), self.new_block(false));
        let (result, windows) =
            (self.b.append_block_param(done, I64), self.context_field(offset_of!(Context, windows)));
        for window in 0..2 {
            let field = |offset: usize| ((2 * function as usize + window) * size_of::<Window>() + offset) as i32;
            let (start, len) = (
                self.load(windows, field(offset_of!(Window, start))),
                self.load(windows, field(offset_of!(Window, len))),
            );
            let at = self.b.ins().isub(n, start);
            let fetch = |this: &mut Self| {
                let values = this.load(windows, field(offset_of!(Window, address)));
                let address = this.element(values, at, 3);
                let value = this.load(address, 0);
                this.b.ins().jump(done, &[BlockArg::Value(value)]);
            };
            if window == 0 {
                let is_inside = self.b.ins().icmp(IntCC::UnsignedLessThan, at, len);
                self.leave_if(is_inside, false, fetch);
            } else {
                self.guard_below(at, len);
                fetch(self);
            }
        }
        self.b.switch_to_block(done);
        result
    }

    fn action(&mut self, site: &Site) -> Option<Ssa> {
        Some(match (&site.action, &site.args[..]) {
            (&Action::Compare(left, op, right), args) if left != Shape::Log && right != Shape::Log => {
                let (a, b) = args.split_at(left.operands());
                let [a, b] = [a, b].map(|side| match *side {
                    [base, exponent] => self.binary(Binary::Power, base, exponent),
                    _ => self.int(side[0]),
                });
                self.holds(a, relation(op), b)
            }
            (Action::Builtin(builtin), &[a]) if builtin.name() == "issquare" => {
                self.unary(Unary::SqrtIsWhole(Rounding::Floor), a)
            }
            (Action::Builtin(builtin), &[a]) if builtin.name() == "isqrt" => {
                self.unary(Unary::RoundSqrt(Rounding::Floor), a)
            }
            (Action::Builtin(builtin), &[a, b]) if matches!(builtin.name(), "gcd" | "min" | "max") => {
                let (a, b) = (self.int(a), self.int(b));
                match builtin.name() {
                    "min" => self.b.ins().smin(a, b),
                    "max" => self.b.ins().smax(a, b),
                    _ => self.decided_by(runtime::gcd as *const (), &[a, b]),
                }
            }
            _ => return None,
        })
    }
}
