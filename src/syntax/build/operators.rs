//! Operators, and the products without a sign that read two ways.

use super::Builder;
use crate::syntax::SyntaxError;
use crate::syntax::ast::*;
use crate::syntax::input::Parsed;

/// A longer sum is added in runs of this many terms, which keeps its tree shallow.
const RUN: usize = 1000;

fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr::new(ExprKind::Binary(op, left.into(), right.into()), span)
}

impl Builder<'_> {
    pub fn unary(&self, start: u32, op: UnaryOp, operand: Expr, end: u32) -> Parsed<Expr> {
        self.nested(start, ExprKind::Unary(op, operand.into()), end)
    }

    pub fn power(&self, base: Expr, exponent: Expr) -> Parsed<Expr> {
        self.deepen(base.span.to(exponent.span), 1, 0)?;
        Ok(binary(BinaryOp::Power, base, exponent))
    }

    /// One more link of a chain that groups to the left.
    pub fn chain(&self, op: BinaryOp, left: Expr, right: Expr) -> Parsed<Expr> {
        self.deepen(left.span.to(right.span), 0, 1)?;
        Ok(binary(op, left, right))
    }

    pub fn sum(&self, first: Expr, terms: Vec<(BinaryOp, Expr)>) -> Parsed<Expr> {
        let span = terms.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        self.deepen(span, 0, terms.len().min(RUN) + terms.len() / RUN)?;
        let mut terms = terms.into_iter();
        let run = |first, terms: &mut std::vec::IntoIter<_>| {
            terms.take(RUN).fold(first, |sum, (op, term)| binary(op, sum, term))
        };
        let mut sum = run(first, &mut terms);
        while let Some((op, mut first)) = terms.next() {
            if op == BinaryOp::Subtract {
                let span = first.span;
                first = Expr::new(ExprKind::Unary(UnaryOp::Negate, first.into()), span);
            }
            sum = binary(BinaryOp::Add, sum, run(first, &mut terms));
        }
        Ok(sum)
    }

    /// Refuses `1/2k`.
    pub fn quotient(&self, dividend: Expr, divisor: Expr) -> Parsed<Expr> {
        let mut first = &divisor;
        while let ExprKind::Unary(UnaryOp::Negate, inner) = &first.kind {
            first = inner;
        }
        let mut second = None;
        while let ExprKind::Binary(BinaryOp::Juxtapose, left, right) = &first.kind {
            (first, second) = (left, Some(right));
        }
        let Some(second) = second else { return self.chain(BinaryOp::Divide, dividend, divisor) };
        let (a, b) = (self.quote(dividend.span), self.quote(divisor.span.to(first.span)));
        let c = self.quote(second.span.to(divisor.span));
        Err(self.two_ways(dividend.span.to(divisor.span), &format!("({a}/{b})·{c}"), &format!("{a}/({b}{c})")))
    }

    /// Refuses `x^2y` and `√2k`.
    pub fn juxtapose(&self, left: Expr, right: Expr) -> Parsed<Expr> {
        let last = match &left.kind {
            ExprKind::Binary(BinaryOp::Juxtapose, _, last) => last,
            _ => &left,
        };
        let (ExprKind::Binary(BinaryOp::Power, _, inner)
        | ExprKind::Unary(UnaryOp::Sqrt | UnaryOp::Sum | UnaryOp::Product, inner)) = &last.kind
        else {
            return self.chain(BinaryOp::Juxtapose, left, right);
        };
        let head = self.input.quote(last.span.start, inner.span.start);
        let (b, c) = (self.quote(inner.span), self.quote(right.span));
        Err(self.two_ways(last.span.to(right.span), &format!("{head}{b}·{c}"), &format!("{head}({b}{c})")))
    }

    fn two_ways(&self, span: Span, one: &str, other: &str) -> SyntaxError {
        let message = format!("`{}` reads two ways: as `{one}` or as `{other}`", self.quote(span));
        SyntaxError::new(span, message, "write the one you mean")
    }
}
