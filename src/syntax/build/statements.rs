//! Statements, and what can be assigned to.

use std::sync::Arc;

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::clean::is_blank;
use crate::syntax::input::Parsed;
use crate::syntax::lines::is_line_break;
use crate::syntax::{SyntaxError, explain};

/// The `if c` or `otherwise` that ends a line.
pub enum Guard {
    If(Expr),
    Otherwise,
}

impl Builder<'_> {
    pub fn statement(&self, start: u32, kind: StmtKind, end: u32) -> Stmt {
        Stmt::new(kind, self.span(start, end))
    }

    pub fn block(&self, start: u32, body: Vec<Stmt>) -> Parsed<Vec<Stmt>> {
        self.deepen(self.span(start, start), 1, 0)?;
        Ok(body)
    }

    /// A statement that ends where its block does.
    pub fn compound(&self, start: u32, kind: StmtKind) -> Stmt {
        let end = kind.body().and_then(<[Stmt]>::last).map_or(start, |last| last.span.end);
        self.statement(start, kind, end)
    }

    pub fn guarded(&self, statement: Stmt, guard: Option<Guard>, guard_end: u32) -> Stmt {
        let span = Span { end: guard_end.max(statement.span.end), ..statement.span };
        match guard {
            None => statement,
            Some(Guard::If(condition)) => {
                Stmt::new(StmtKind::If { condition, body: vec![statement], trailing: true }, span)
            }
            Some(Guard::Otherwise) => Stmt::new(StmtKind::Otherwise { body: vec![statement], trailing: true }, span),
        }
    }

    pub fn joined(&self, fallback: Stmt, attempt: Stmt) -> Parsed<Stmt> {
        let span = fallback.span.to(attempt.span);
        self.deepen(span, 1, 0)?;
        Ok(Stmt::new(StmtKind::OnError { fallback: fallback.into(), attempt: attempt.into() }, span))
    }

    pub fn evaluation(
        &self,
        subject: Stmt,
        sign: Sign,
        keywords: Vec<Keyword>,
        expected: Option<Expr>,
        end: u32,
    ) -> Stmt {
        let start = subject.span.start;
        let evaluation = Evaluation { subject, sign, keywords, expected: expected.into_iter().collect() };
        self.statement(start, StmtKind::Evaluate(evaluation.into()), end)
    }

    pub fn assign_block(&self, start: u32, target: Expr, sign: Span, body: Vec<Stmt>) -> Parsed<Stmt> {
        let span = body[0].span.to(body[body.len() - 1].span);
        self.assign(start, target, sign, Expr::new(ExprKind::Block(body), span))
    }

    pub fn assign(&self, start: u32, target: Expr, sign: Span, value: Expr) -> Parsed<Stmt> {
        let span = self.span(start, value.span.end);
        let kind = match target.kind {
            ExprKind::Call { callee, mut args }
                if matches!(&*callee.name, "WRITEPRN" | "APPENDPRN") && args.len() == 1 =>
            {
                args.push(value);
                StmtKind::Expr(Expr::new(ExprKind::Call { callee, args }, span))
            }
            ExprKind::Call { callee, args } => {
                let params = self.parameters(&callee, &args)?;
                StmtKind::Function(Arc::new(FunctionDef { name: callee, params, body: value, doc: self.doc(start) }))
            }
            ExprKind::Binary(..) | ExprKind::Unary(..) | ExprKind::Compare(..)
                if self.quote(sign) == "<-" && sign.end == value.span.start =>
            {
                return Err(explain::hidden_comparison(sign, &self.quote(target.span), &self.quote(value.span)));
            }
            _ => StmtKind::Assign { target: self.target(target)?, value },
        };
        Ok(Stmt::new(kind, span))
    }

    fn parameters(&self, function: &Ident, args: &[Expr]) -> Parsed<Vec<Ident>> {
        let mut seen = rustc_hash::FxHashSet::default();
        let parameter = |arg: &Expr| match &arg.kind {
            ExprKind::Name(name) if seen.insert(name.clone()) => Ok(Ident { name: name.clone(), span: arg.span }),
            ExprKind::Name(name) => {
                Err(SyntaxError::new(arg.span, format!("the parameter `{name}` is listed twice"), "rename one of them"))
            }
            _ => {
                let (f, written) = (&function.name, self.quote(arg.span));
                let help =
                    format!("for an entry of an array, write `{f}[{written}] := …`; for a function, `{f}(n) := …`");
                Err(SyntaxError::new(arg.span, format!("a parameter must be a name, and `{written}` is not"), help))
            }
        };
        args.iter().map(parameter).collect()
    }

    fn target(&self, expr: Expr) -> Parsed<Target> {
        let array = |base: &Expr| match &base.kind {
            ExprKind::Name(name) => Ok(Ident { name: name.clone(), span: base.span }),
            _ => Err(SyntaxError::new(
                expr.span,
                format!("`{}` cannot be assigned to: the array must be a name", self.quote(expr.span)),
                "write `M[i, j]` for an entry of a matrix; to change an inner array, give it a name and store it back",
            )),
        };
        match expr.kind {
            ExprKind::Name(name) => Ok(Target::Name(Ident { name, span: expr.span })),
            ExprKind::Index { base, indices } => Ok(Target::Index { array: array(&base)?, indices }),
            ExprKind::Column { base, index } => Ok(Target::Column { array: array(&base)?, index: *index }),
            ExprKind::Matrix(rows) if !rows.is_empty() => {
                let row = |row: Vec<Expr>| row.into_iter().map(|entry| self.target(entry)).collect();
                rows.into_iter().map(row).collect::<Parsed<_>>().map(Target::Unpack)
            }
            kind => {
                let help = match kind {
                    ExprKind::Unary(UnaryOp::Sum | UnaryOp::Product, _) => {
                        "a name cannot start with `Σ` or `Π`, which are operators"
                    }
                    ExprKind::Binary(BinaryOp::Juxtapose, first, _) if matches!(first.kind, ExprKind::Exact { .. }) => {
                        "a name starts with a letter"
                    }
                    ExprKind::Infinity => "`inf` and `∞` mean infinity: choose another name",
                    _ => "the left side must be a name, `v[k]`, `M^<j>`, `[a, b]` or `f(x)`; to compare, write `=`",
                };
                Err(SyntaxError::new(expr.span, format!("`{}` cannot be assigned to", self.quote(expr.span)), help))
            }
        }
    }

    /// The comment lines directly above the statement at `start`.
    fn doc(&self, start: u32) -> String {
        let Some(line_start) = self.input.line_start(start) else { return String::new() };
        let mut above = &self.input.text[..line_start as usize];
        let mut lines = Vec::new();
        while let Some(text) = above.strip_suffix("\r\n").or_else(|| above.strip_suffix(is_line_break)) {
            above = text.trim_end_matches(|c| !is_line_break(c));
            match text[above.len()..].trim_start_matches(is_blank).strip_prefix('#') {
                Some(line) if !(above.is_empty() && line.starts_with('!')) => {
                    lines.push(line.strip_prefix(' ').unwrap_or(line).trim_end());
                }
                _ => break,
            }
        }
        lines.reverse();
        lines.join("\n")
    }
}
