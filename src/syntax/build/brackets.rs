//! What stands in brackets: calls, binders, indices, rows and matrices.

use std::sync::Arc;

use super::Builder;
use crate::syntax::SyntaxError;
use crate::syntax::ast::*;
use crate::syntax::input::Parsed;

pub enum Argument {
    Value(Expr),
    Clause(Clause),
}

fn binder_kind(name: &str) -> Option<BinderKind> {
    Some(match name {
        "Σ" | "∑" | "sum" => BinderKind::Sum,
        "Π" | "∏" | "product" => BinderKind::Product,
        "table" => BinderKind::Table,
        "search" => BinderKind::Search,
        "count" => BinderKind::Count,
        "first" => BinderKind::First,
        "plot" => BinderKind::Plot,
        _ => return None,
    })
}

/// Whether `expr` can stand between the spaces of `(x y z)` without being read another way.
fn is_row_item(expr: &Expr) -> bool {
    use {ExprKind::*, UnaryOp::*};
    match &expr.kind {
        Unary(Negate, inner) => matches!(inner.kind, Exact { .. } | Float { .. } | Infinity),
        Unary(op, _) => *op != Not,
        Binary(op, ..) => *op == BinaryOp::Power,
        Paren(_) | Compare(..) | Range { .. } | OnError { .. } => false,
        _ => true,
    }
}

/// `k = 1..n`, a slip for `k ∈ 1..n`.
fn is_equated_range(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Compare(name, links) if matches!(name.kind, ExprKind::Name(_))
        && matches!(&links[..], [(CompareOp::Equal, Expr { kind: ExprKind::Range { .. }, .. })]))
}

impl Builder<'_> {
    pub fn call(&self, callee: Ident, arguments: Vec<Argument>, end: u32) -> Parsed<Expr> {
        let (mut clauses, mut args) = (Vec::new(), Vec::<Expr>::new());
        for argument in arguments {
            match (argument, args.first()) {
                (Argument::Value(value), _) => args.push(value),
                (Argument::Clause(clause), None) => clauses.push(clause),
                (Argument::Clause(clause), Some(early)) if binder_kind(&callee.name).is_some() => {
                    return Err(self.surplus(&callee, clauses.last().unwrap_or(&clause), early));
                }
                (Argument::Clause(clause), _) => clauses.push(clause),
            }
        }
        let (start, name) = (callee.span.start, &callee.name);
        let kind = binder_kind(name);
        let Some(last) = clauses.last() else {
            if kind.is_some() && args.len() > 1 && is_equated_range(&args[0]) {
                let help = format!("write `{}`", self.quote(args[0].span).replacen('=', "∈", 1));
                return Err(SyntaxError::new(
                    args[0].span,
                    format!("`{name}` takes its range after `∈` or `in`"),
                    help,
                ));
            }
            return self.nested(start, ExprKind::Call { callee, args }, end);
        };
        let Some(kind) = kind else {
            let message = format!("`{name}` does not take arguments with `∈`");
            let help = format!(
                "only Σ, Π, sum, product, table, search, count, first and plot do; try `{name}(table({} ∈ …, …))`",
                last.variable.name
            );
            return Err(SyntaxError::new(last.variable.span.to(last.domain.span), message, help));
        };
        if args.is_empty() {
            let wanted = match kind {
                BinderKind::Search | BinderKind::Count | BinderKind::First => "a condition",
                _ => "an expression",
            };
            let help =
                format!("add it after a comma: `{name}({}, …)`", self.quote(last.variable.span.to(last.domain.span)));
            return Err(SyntaxError::new(
                self.span(start, end),
                format!("`{name}` needs {wanted} after its ranges"),
                help,
            ));
        }
        if args.len() > 1 && (kind != BinderKind::Plot || is_split_range(last, &args[0])) {
            return Err(self.surplus(&callee, last, &args[0]));
        }
        let body = args.remove(0);
        self.nested(start, ExprKind::Binder(Arc::new(Binder { kind, clauses, body, options: args, plain: false })), end)
    }

    /// An argument of a binder that is neither a clause nor its last.
    fn surplus(&self, callee: &Ident, clause: &Clause, argument: &Expr) -> SyntaxError {
        if is_split_range(clause, argument) {
            let range = clause.domain.span.to(argument.span);
            let help = format!("write `{} ∈ ({})`", clause.variable.name, self.quote(range));
            return SyntaxError::new(range, "in an argument list a stepped range takes parentheses", help);
        }
        let message =
            format!("`{}` takes ranges, each with its own name and `∈`, and then one expression", callee.name);
        SyntaxError::new(
            argument.span,
            message,
            "write `x ∈ 1..n, y ∈ 1..n` for two ranges, and join conditions with `∧`",
        )
    }

    pub fn choice(&self, start: u32, args: Vec<Expr>, end: u32) -> Parsed<Expr> {
        match <[Expr; 3]>::try_from(args) {
            Ok(args) => {
                let [condition, then, otherwise] = args.map(Box::new);
                self.nested(start, ExprKind::If { condition, then, otherwise }, end)
            }
            Err(args) => Err(SyntaxError::new(
                self.span(start, end),
                format!("`if(…)` takes 3 arguments, not {}", args.len()),
                "write `if(condition, value when true, value when false)`",
            )),
        }
    }

    pub fn index(&self, start: u32, base: Expr, indices: Vec<Expr>, end: u32) -> Parsed<Expr> {
        self.nested(start, ExprKind::Index { base: base.into(), indices }, end)
    }

    /// `(x)`, or the row `(x y z)`.
    pub fn parenthesised(&self, start: u32, first: Expr, mut items: Vec<Expr>, end: u32) -> Parsed<Expr> {
        if items.is_empty() {
            return self.nested(start, ExprKind::Paren(first.into()), end);
        }
        items.insert(0, first);
        if let Some(odd) = items.iter().position(|item| !is_row_item(item)) {
            let pair = &items[odd.max(1) - 1..];
            let (a, b) = (self.quote(pair[0].span), self.quote(pair[1].span));
            let message = format!("an operator or a comma is missing between `{a}` and `{b}`");
            let help = format!(
                "write `{a}·{b}` for a product, or `[{a}, {b}]` for a row: one with spaces, `(x y z)`, holds only names, \
                 numbers, strings, calls, indices and powers"
            );
            return Err(SyntaxError::new(pair[0].span.to(pair[1].span), message, help));
        }
        self.nested(start, ExprKind::Matrix(vec![items]), end)
    }

    pub fn matrix(&self, start: u32, rows: Vec<Vec<Expr>>, end: u32) -> Parsed<Expr> {
        if let Some(odd) = rows.iter().position(|row| row.len() != rows[0].len()) {
            let (row, width) = (&rows[odd], rows[0].len());
            let entries = if row.len() == 1 { "entry" } else { "entries" };
            let message = format!("row {} has {} {entries}, but the first row has {width}", odd + 1, row.len());
            let help = "rows must be equally long; a line break starts a new row unless a comma comes before it";
            return Err(SyntaxError::new(row[0].span.to(row[row.len() - 1].span), message, help));
        }
        self.nested(start, ExprKind::Matrix(rows), end)
    }
}

/// `x ∈ 1, 3..9`, which the commas of an argument list have cut in two.
fn is_split_range(clause: &Clause, next: &Expr) -> bool {
    clause.domain.span.end <= next.span.start
        && matches!(next.kind, ExprKind::Range { .. })
        && !matches!(clause.domain.kind, ExprKind::Range { .. })
}
