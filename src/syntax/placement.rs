//! What a statement means, and whether it may stand, depends on where it is.

use super::SyntaxError;
use super::ast::*;
use super::input::{Input, Parsed};

/// Turns a top-level `a = b` or `x := a = b` into a claim.
pub fn as_claim(statement: Stmt) -> Stmt {
    let Stmt { mut kind, span } = statement;
    if let StmtKind::Expr(value) | StmtKind::Assign { value, .. } = &mut kind
        && let ExprKind::Compare(first, links) = &mut value.kind
        && links.iter().all(|(op, _)| *op == CompareOp::Equal)
    {
        let expected = links.drain(..).map(|(_, expected)| expected).collect();
        *value = std::mem::replace(first, Expr::new(ExprKind::Infinity, span));
        let subject_span = span.to(value.span);
        let evaluation =
            Evaluation { subject: Stmt::new(kind, subject_span), sign: Sign::Equals, keywords: Vec::new(), expected };
        return Stmt::new(StmtKind::Evaluate(evaluation.into()), span);
    }
    Stmt::new(kind, span)
}

#[derive(Clone, Copy, Default)]
struct Place {
    in_block: bool,
    in_loop: bool,
    in_program: bool,
}

pub fn check(input: Input, statements: &[Stmt]) -> Parsed<()> {
    check_block(input, statements, Place::default())
}

fn check_block(input: Input, statements: &[Stmt], place: Place) -> Parsed<()> {
    let mut after_if = false;
    for statement in statements {
        if let Some(error) = misplaced(input, statement, place, after_if) {
            return Err(error);
        }
        after_if = matches!(statement.kind, StmtKind::If { .. } | StmtKind::ElseIf { .. });
        let inner = Place { in_block: true, ..place };
        match &statement.kind {
            StmtKind::For { body, .. } | StmtKind::While { body, .. } => {
                check_block(input, body, Place { in_loop: true, ..inner })?;
            }
            StmtKind::OnError { fallback, attempt } => {
                check_block(input, std::slice::from_ref(fallback), inner)?;
                check_block(input, std::slice::from_ref(attempt), inner)?;
            }
            kind => match (kind.body(), program(kind)) {
                (Some(body), _) => check_block(input, body, inner)?,
                (_, Some(body)) => {
                    check_block(input, body, Place { in_block: true, in_loop: false, in_program: true })?
                }
                _ => {}
            },
        }
    }
    Ok(())
}

/// The block that gives an assignment its value.
fn program(kind: &StmtKind) -> Option<&[Stmt]> {
    let value = match kind {
        StmtKind::Assign { value, .. } => value,
        StmtKind::Function(definition) => &definition.body,
        StmtKind::Expr(Expr { kind: ExprKind::Call { args, .. }, .. }) => args.last()?,
        _ => return None,
    };
    match &value.kind {
        ExprKind::Block(body) => Some(body),
        _ => None,
    }
}

fn misplaced(input: Input, statement: &Stmt, place: Place, after_if: bool) -> Option<SyntaxError> {
    let span = statement.span;
    let error = |message: &str, help: &str| Some(SyntaxError::new(span, message, help));
    match &statement.kind {
        StmtKind::ElseIf { .. } | StmtKind::Otherwise { .. } if !after_if => {
            let line = input.text[span.range()].split(super::is_line_break).next().unwrap_or_default();
            let word = if line.contains("otherwise") { "otherwise" } else { "else" };
            Some(SyntaxError::new(
                Span { end: span.start + line.len() as u32, ..span },
                format!("this `{word}` has no `if` directly above it"),
                "it must follow an `if` at the same indentation, with no other statement between them",
            ))
        }
        StmtKind::Break | StmtKind::Continue if !place.in_loop => error(
            &format!("`{}` is outside any loop", input.quote(span.start, span.end)),
            match place.in_program {
                true => "it belongs under `for` or `while` in the same program; `return` leaves a program",
                false => "indent it under a `for` or a `while`",
            },
        ),
        StmtKind::Return(_) if !place.in_program => error(
            "`return` is outside any program",
            "indent it under a definition such as `f(x) :=`; `break` leaves a loop, and `e =` shows a value",
        ),
        StmtKind::Use(_) if place.in_block => {
            error("`use` works only at the top level of a worksheet", "move it above this block, unindented")
        }
        StmtKind::Evaluate(evaluation) if place.in_block => {
            let subject = match &evaluation.subject.kind {
                StmtKind::Expr(shown) => input.quote(shown.span.start, shown.span.end),
                _ => "…".to_owned(),
            };
            let sign = if evaluation.sign == Sign::Equals { "=" } else { "→" };
            error(
                &format!(
                    "`{sign}` shows a value only at the top level of a worksheet, not in a block or under a condition"
                ),
                &format!("write `print({subject})` here"),
            )
        }
        _ => None,
    }
}
