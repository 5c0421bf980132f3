//! Expressions that give a value.

use num_bigint::BigInt;

use super::builder::Builder;
use super::bytecode::{Action, Binary, Instr, Operand, Reg, Shape, Ternary, Unary, Usage};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Span, UnaryOp};
use crate::value::ops::{self, Rounding};
use crate::value::{Array, Fault, Outcome, Value};

/// Constant powers up to this size are built once, when they are compiled.
const FOLDED_BITS: u64 = 1 << 14;

impl Builder<'_, '_> {
    pub fn operand(&mut self, expr: &Expr) -> Outcome<Operand> {
        self.operand_for(expr, Usage::Operand)
    }

    pub fn operand_for(&mut self, expr: &Expr, usage: Usage) -> Outcome<Operand> {
        self.expression(expr, None, usage)
    }

    pub fn operands(&mut self, exprs: &[Expr]) -> Outcome<Vec<Operand>> {
        exprs.iter().map(|expr| self.operand(expr)).collect()
    }

    /// Puts the value in `dst`, which is written last, so the expression may read it.
    pub fn evaluate_into(&mut self, dst: Reg, expr: &Expr) -> Outcome<()> {
        let height = self.height;
        let src = self.expression(expr, Some(dst), Usage::Passed)?;
        self.copy(dst, src, expr.span);
        self.height = height;
        Ok(())
    }

    /// Compiles `expr` and tells where its value is: in `dst` if that costs nothing, or anywhere else.
    fn expression(&mut self, expr: &Expr, dst: Option<Reg>, usage: Usage) -> Outcome<Operand> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Exact { digits, exponent } => self.exact_literal(digits, *exponent, span),
            ExprKind::Float { value, .. } => self.constant(Value::Float(*value)),
            ExprKind::Infinity => self.constant(Value::Float(f64::INFINITY)),
            ExprKind::Str(text) => self.constant(&**text),
            ExprKind::Name(name) => self.variable(name, usage, span),
            ExprKind::Paren(inner) => self.expression(inner, dst, usage)?,
            ExprKind::Unary(UnaryOp::Not, _) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) => {
                self.truth(expr)?
            }
            ExprKind::Compare(..) => self.comparison(expr, dst)?,
            ExprKind::Unary(op, operand) => self.prefix_or_postfix(*op, operand, dst, span)?,
            ExprKind::Binary(BinaryOp::Power, base, exponent) if is_t(exponent) => {
                self.power_of_t(base, exponent, span)?
            }
            ExprKind::Binary(op, a, b) => {
                let op = match op {
                    BinaryOp::Add => Binary::Add,
                    BinaryOp::Subtract => Binary::Subtract,
                    BinaryOp::Divide => Binary::Divide,
                    BinaryOp::Power => Binary::Power,
                    _ => Binary::Multiply,
                };
                let height = self.height;
                let (a, b) = (self.operand(a)?, self.operand(b)?);
                self.height = height;
                self.binary(op, dst, a, b, span)
            }
            ExprKind::Range { .. } => self.range_value(expr, None, Vec::new(), false, dst, span)?,
            ExprKind::Call { callee, args } => self.call(expr, callee, args, dst)?,
            ExprKind::Index { base, indices } => self.index(base, indices, dst, span)?,
            ExprKind::Column { base, index } => {
                let args = vec![self.operand(base)?, self.operand(index)?];
                self.apply(dst, Action::Column, args, span)
            }
            ExprKind::Matrix(rows) => self.matrix(rows, dst, span)?,
            ExprKind::Binder(binder) => self.binder(expr, binder)?,
            ExprKind::If { condition, then, otherwise } => {
                let (result, other, done) = (self.register(), self.label(), self.label());
                self.jump_if(false, condition, other)?;
                self.conditionally(|this| this.evaluate_into(result, then))?;
                self.emit(Instr::Jump { target: done }, span);
                self.place(other);
                self.conditionally(|this| this.evaluate_into(result, otherwise))?;
                self.place(done);
                result.into()
            }
            ExprKind::OnError { fallback, attempt } => {
                let result = self.destination(dst);
                self.on_error(
                    |this| this.evaluate_into(result, attempt),
                    |this| this.evaluate_into(result, fallback),
                    span,
                )?;
                result.into()
            }
            ExprKind::Block(body) => self.inner_program(body, span)?,
        })
    }

    pub fn on_error(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Outcome<()>,
        fallback: impl FnOnce(&mut Self) -> Outcome<()>,
        span: Span,
    ) -> Outcome<()> {
        let (start, handler, done) = (self.label_here(), self.label(), self.label());
        self.conditionally(attempt)?;
        self.guard(start, handler);
        self.emit(Instr::Jump { target: done }, span);
        self.place(handler);
        self.conditionally(fallback)?;
        self.place(done);
        Ok(())
    }

    fn exact_literal(&mut self, digits: &BigInt, exponent: i64, span: Span) -> Operand {
        let digits = self.constant(digits.clone());
        if exponent == 0 {
            return digits;
        }
        let (ten, exponent) = (self.int(10), self.int(exponent));
        let scale = self.binary(Binary::Power, None, ten, exponent, span);
        self.binary(Binary::Multiply, None, digits, scale, span)
    }

    pub fn unary(&mut self, op: Unary, dst: Option<Reg>, a: Operand, span: Span) -> Operand {
        if let Some(value @ (Value::Int(_) | Value::Float(_))) = self.known(a)
            && let Ok(folded) = match op {
                Unary::Negate => ops::negate(value, self.compiler.budget),
                Unary::Sqrt => ops::sqrt(value, self.compiler.budget),
                _ => Ok(Value::Unset),
            }
            && folded.is_number()
        {
            return self.constant(folded);
        }
        let dst = self.destination(dst);
        self.emit(Instr::Unary { op, dst, a }, span);
        dst.into()
    }

    pub fn binary(&mut self, op: Binary, dst: Option<Reg>, a: Operand, b: Operand, span: Span) -> Operand {
        if let Some(folded) = self.fold(op, a, b) {
            return self.constant(folded);
        }
        let dst = self.destination(dst);
        self.emit(Instr::Binary { op, dst, a, b }, span);
        dst.into()
    }

    pub fn ternary(&mut self, op: Ternary, dst: Option<Reg>, [a, b, c]: [Operand; 3], span: Span) -> Operand {
        let dst = self.destination(dst);
        self.emit(Instr::Ternary { op, dst, a, b, c }, span);
        dst.into()
    }

    /// The result of cheap arithmetic on constants. What fails is left to fail when it runs.
    pub fn fold(&self, op: Binary, a: Operand, b: Operand) -> Option<Value> {
        let (a, b, budget) = (self.known(a)?, self.known(b)?, self.compiler.budget);
        let is_small = |value: &Value| match value {
            Value::Big(n) => n.bits() <= FOLDED_BITS,
            _ => matches!(value, Value::Int(_) | Value::Float(_)),
        };
        if !is_small(a) || !is_small(b) {
            return None;
        }
        match (op, a, b) {
            (Binary::Add, ..) => ops::add(a, b, budget),
            (Binary::Subtract, ..) => ops::subtract(a, b, budget),
            (Binary::Multiply, ..) => ops::multiply(a, b, budget),
            (Binary::Divide, ..) => ops::divide(a, b, budget),
            (Binary::Direction, Value::Int(first), Value::Int(last)) => {
                Ok(Value::Int(if last < first { -1 } else { 1 }))
            }
            (Binary::Power, Value::Int(base), Value::Int(exponent)) => {
                let bits = u64::from(base.unsigned_abs().max(1).ilog2() + 1).checked_mul(exponent.unsigned_abs())?;
                (bits <= FOLDED_BITS).then(|| ops::power(a, b, budget))?
            }
            _ => return None,
        }
        .ok()
    }

    fn prefix_or_postfix(&mut self, op: UnaryOp, operand: &Expr, dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        let op = match op {
            UnaryOp::Floor => return self.rounded(operand, Rounding::Floor, dst, span),
            UnaryOp::Ceil => return self.rounded(operand, Rounding::Ceil, dst, span),
            UnaryOp::Sum => return self.sum_of(operand, dst, span),
            UnaryOp::Sqrt => Unary::Sqrt,
            UnaryOp::Product => Unary::Product,
            UnaryOp::Factorial => Unary::Factorial,
            UnaryOp::Transpose => Unary::Transpose,
            UnaryOp::Bars => Unary::Bars,
            UnaryOp::Negate | UnaryOp::Not => Unary::Negate,
        };
        let a = self.operand(operand)?;
        Ok(self.unary(op, dst, a, span))
    }

    /// `floor(x)` and its kin, which never build a quotient or a root only to round it.
    pub fn rounded(&mut self, x: &Expr, mode: Rounding, dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        if let ExprKind::Binary(BinaryOp::Divide, a, b) = &x.bare().kind {
            let (a, b) = (self.operand(a)?, self.operand(b)?);
            return Ok(self.binary(Binary::RoundQuotient(mode), dst, a, b, span));
        }
        if let Some(radicand) = self.radicand(x) {
            let a = self.operand(radicand)?;
            return Ok(self.unary(Unary::RoundSqrt(mode), dst, a, span));
        }
        Ok(match self.written(x)? {
            (Shape::Plain, args) => self.unary(Unary::Round(mode), dst, args[0], span),
            (shape, args) => self.apply(dst, Action::Round(shape, mode), args, span),
        })
    }

    /// `M^T`: the transpose of an array, or a power of anything else.
    fn power_of_t(&mut self, base: &Expr, exponent: &Expr, span: Span) -> Outcome<Operand> {
        let (result, power, done) = (self.register(), self.label(), self.label());
        let base = self.operand(base)?;
        let is_array = self.unary(Unary::IsArray, None, base, span);
        self.emit(Instr::Test { when: false, a: is_array, target: power }, span);
        self.unary(Unary::Transpose, Some(result), base, span);
        self.emit(Instr::Jump { target: done }, span);
        self.place(power);
        let b = self.conditionally(|this| this.operand(exponent))?;
        self.emit(Instr::Binary { op: Binary::Power, dst: result, a: base, b }, span);
        self.place(done);
        Ok(result.into())
    }

    fn index(&mut self, base: &Expr, indices: &[Expr], dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        let height = self.height;
        let a = self.operand_for(base, Usage::Indexed)?;
        let indices = self.operands(indices)?;
        self.height = height;
        let dst = self.destination(dst);
        let instr = match indices[..] {
            [b] => Instr::Binary { op: Binary::Index, dst, a, b },
            [b, c] => Instr::Ternary { op: Ternary::Index, dst, a, b, c },
            _ => {
                let fault = too_many_indices(indices.len());
                return Ok(match base.as_name().filter(|name| self.is_function(name)) {
                    Some(name) => self.fail(fault.with_help(format!("a call takes round brackets: `{name}(…)`")), span),
                    None => self.fail(fault, span),
                });
            }
        };
        self.emit_about(instr, span, base.as_name());
        Ok(dst.into())
    }

    fn matrix(&mut self, entries: &[Vec<Expr>], dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        let (rows, cols) = (entries.len(), entries.first().map_or(0, Vec::len));
        let args: Vec<Operand> =
            entries.iter().flatten().map(|entry| self.operand_for(entry, Usage::Passed)).collect::<Outcome<_>>()?;
        let known: Option<Vec<Value>> = args.iter().map(|&arg| self.known(arg).cloned()).collect();
        Ok(match known.and_then(|values| Array::from_values(rows, cols, values).checked().ok()) {
            Some(array) => self.constant(array),
            None => self.apply(dst, Action::Matrix { rows, cols }, args, span),
        })
    }
}

pub fn is_t(exponent: &Expr) -> bool {
    matches!(&exponent.kind, ExprKind::Name(name) if &**name == "T")
}

pub fn too_many_indices(count: usize) -> Fault {
    Fault::new(format!("an array takes one index or two, not {count}"))
}
