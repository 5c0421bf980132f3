//! Comparisons and logic, compiled to jumps.

use super::builder::Builder;
use super::bytecode::{Action, Binary, Instr, Label, Operand, Reg, Shape, Unary};
use super::expressions::is_t;
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, Span, UnaryOp};
use crate::syntax::unparse;
use crate::value::ops::Rounding;
use crate::value::{Outcome, Value};

/// An operand as written, and where its parts are.
pub type Side = (Shape, Vec<Operand>);

/// Powers with a constant exponent up to this are cheap enough to build before comparing them.
const PLAIN_EXPONENT: u64 = 64;

impl Builder<'_, '_> {
    /// Jumps to `target` if the truth of `condition` is `when`.
    pub fn jump_if(&mut self, when: bool, condition: &Expr, target: Label) -> Outcome<()> {
        let (height, span) = (self.height, condition.span);
        match &condition.bare().kind {
            ExprKind::Unary(UnaryOp::Not, inner) => self.jump_if(!when, inner, target)?,
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
                let (decides, past) = (*op == BinaryOp::Or, self.label());
                self.jump_if(decides, a, if when == decides { target } else { past })?;
                self.conditionally(|this| this.jump_if(when, b, target))?;
                self.place(past);
            }
            ExprKind::Compare(first, links) if self.whole_root_test(first, links).is_none() => {
                let past = self.label();
                let mut left = self.written(first)?;
                let mut assigned = None;
                for (position, (op, operand)) in links.iter().enumerate() {
                    let right = self.written(operand)?;
                    assigned.get_or_insert_with(|| self.assigned.clone());
                    match (position + 1 == links.len(), when) {
                        (true, true) => self.branch(&left, *op, &right, target, span),
                        (false, true) => self.branch(&left, negated(*op), &right, past, span),
                        (_, false) => self.branch(&left, negated(*op), &right, target, span),
                    }
                    left = right;
                }
                self.assigned = assigned.unwrap_or_default();
                self.place(past);
            }
            _ => {
                let a = self.operand(condition)?;
                self.emit(Instr::Test { when, a, target }, span);
            }
        }
        self.height = height;
        Ok(())
    }

    fn branch(&mut self, left: &Side, op: CompareOp, right: &Side, target: Label, span: Span) {
        if let ((Shape::Plain, a), (Shape::Plain, b)) = (left, right) {
            self.emit(Instr::Branch { op, a: a[0], b: b[0], target }, span);
        } else {
            let a = self.compare(left, op, right, None, span);
            self.emit(Instr::Test { when: true, a, target }, span);
        }
    }

    fn compare(&mut self, left: &Side, op: CompareOp, right: &Side, dst: Option<Reg>, span: Span) -> Operand {
        match (left, right) {
            ((Shape::Plain, a), (Shape::Plain, b)) => self.binary(Binary::Compare(op), dst, a[0], b[0], span),
            _ => self.apply(dst, Action::Compare(left.0, op, right.0), [&left.1[..], &right.1].concat(), span),
        }
    }

    /// A condition as 1 or 0.
    pub fn truth(&mut self, condition: &Expr) -> Outcome<Operand> {
        let (result, done) = (self.register(), self.label());
        let (no, yes) = (self.int(0), self.int(1));
        self.copy(result, no, condition.span);
        self.jump_if(false, condition, done)?;
        self.copy(result, yes, condition.span);
        self.place(done);
        Ok(result.into())
    }

    pub fn comparison(&mut self, expr: &Expr, dst: Option<Reg>) -> Outcome<Operand> {
        let ExprKind::Compare(first, links) = &expr.kind else { return self.truth(expr) };
        let [(op, second)] = &links[..] else { return self.truth(expr) };
        if let Some((radicand, mode)) = self.whole_root_test(first, links) {
            let a = self.operand(radicand)?;
            let (whole, zero) = (self.unary(Unary::SqrtIsWhole(mode), None, a, expr.span), self.int(0));
            return Ok(if *op == CompareOp::Equal {
                whole
            } else {
                self.binary(Binary::Compare(CompareOp::Equal), dst, whole, zero, expr.span)
            });
        }
        let (left, right) = (self.written(first)?, self.written(second)?);
        Ok(self.compare(&left, *op, &right, dst, expr.span))
    }

    /// Compiles the parts of a power or a logarithm, which can be compared and rounded exactly though its value is not.
    pub fn written(&mut self, expr: &Expr) -> Outcome<Side> {
        if let ExprKind::Binary(BinaryOp::Power, base, exponent) = &expr.bare().kind
            && !is_t(exponent)
        {
            let (a, b) = (self.operand(base)?, self.operand(exponent)?);
            let is_small = matches!(self.known(b), Some(Value::Int(n)) if n.unsigned_abs() <= PLAIN_EXPONENT);
            if is_small || self.fold(Binary::Power, a, b).is_some() {
                return Ok((Shape::Plain, vec![self.binary(Binary::Power, None, a, b, expr.span)]));
            }
            return Ok((Shape::Power, vec![a, b]));
        }
        Ok(match self.builtin_call(expr) {
            Some(("log", [x])) => (Shape::Log, vec![self.operand(x)?, self.int(10)]),
            Some(("log", args @ [_, _])) => (Shape::Log, self.operands(args)?),
            _ => (Shape::Plain, vec![self.operand(expr)?]),
        })
    }

    /// The `x` of `√x` or `sqrt(x)`.
    pub fn radicand<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        match (&expr.bare().kind, self.builtin_call(expr)) {
            (ExprKind::Unary(UnaryOp::Sqrt, x), _) => Some(x),
            (_, Some(("sqrt", [x]))) => Some(x),
            _ => None,
        }
    }

    /// The `n` of `√n = trunc(√n)` and its kin, where evaluating it once is the same as twice.
    fn whole_root_test<'e>(&self, first: &'e Expr, links: &'e [(CompareOp, Expr)]) -> Option<(&'e Expr, Rounding)> {
        let [(CompareOp::Equal | CompareOp::NotEqual, second)] = links else { return None };
        [(first, second), (second, first)].into_iter().find_map(|(root, rounded)| {
            let (inner, mode) = match (&rounded.bare().kind, self.builtin_call(rounded)) {
                (ExprKind::Unary(UnaryOp::Floor, x), _) => (&**x, Rounding::Floor),
                (ExprKind::Unary(UnaryOp::Ceil, x), _) => (&**x, Rounding::Ceil),
                (_, Some((name, [x]))) => (x, rounding(name)?),
                _ => return None,
            };
            let (radicand, again) = (self.radicand(root)?.bare(), self.radicand(inner)?.bare());
            let mut has_calls = false;
            radicand.walk(&mut |part| has_calls |= matches!(part.kind, ExprKind::Call { .. } | ExprKind::Binder(_)));
            (!has_calls && unparse(radicand) == unparse(again)).then_some((radicand, mode))
        })
    }
}

/// The rounding that a built-in of this name does.
pub fn rounding(name: &str) -> Option<Rounding> {
    match name {
        "floor" => Some(Rounding::Floor),
        "ceil" => Some(Rounding::Ceil),
        "trunc" => Some(Rounding::Trunc),
        "round" => Some(Rounding::Round),
        _ => None,
    }
}

fn negated(op: CompareOp) -> CompareOp {
    match op {
        CompareOp::Equal => CompareOp::NotEqual,
        CompareOp::NotEqual => CompareOp::Equal,
        CompareOp::Less => CompareOp::GreaterOrEqual,
        CompareOp::LessOrEqual => CompareOp::Greater,
        CompareOp::Greater => CompareOp::LessOrEqual,
        CompareOp::GreaterOrEqual => CompareOp::Less,
    }
}
