mod errors;
mod limits;
mod pasted;
mod round_trips;
mod trees;

use super::ast::*;
use super::{SyntaxError, parse};

#[track_caller]
fn statements(text: &str) -> Vec<Stmt> {
    parse(text, 0).unwrap_or_else(|error| panic!("{text}\n{error:?}")).statements
}

#[track_caller]
fn refusal(text: &str) -> SyntaxError {
    let Err(error) = parse(text, 0) else { panic!("should be refused: {text}") };
    assert!(text.get(error.span.range()).is_some(), "{text}\n{error:?}");
    error
}

/// An expression with all its grouping written out, and its parentheses and spelling forgotten.
fn grouped(expr: &Expr) -> String {
    let head = match &expr.kind {
        ExprKind::Paren(inner) => return grouped(inner),
        ExprKind::Exact { .. } | ExprKind::Float { .. } | ExprKind::Infinity | ExprKind::Name(_) | ExprKind::Str(_) => {
            return super::unparse(expr);
        }
        ExprKind::Block(body) => return format!("{{{}}}", outline(body)),
        ExprKind::Unary(op, _) => format!("{op:?}"),
        ExprKind::Binary(op, ..) => format!("{op:?}"),
        ExprKind::Compare(_, links) => links.iter().map(|(op, _)| op.symbol()).collect(),
        ExprKind::Call { callee, .. } => callee.name.to_string(),
        ExprKind::Matrix(rows) => format!("Rows{}", rows.len()),
        ExprKind::Binder(binder) => format!("{:?}Over{}", binder.kind, binder.clauses.len()),
        ExprKind::Range { .. } => "Range".to_owned(),
        ExprKind::Index { .. } => "Index".to_owned(),
        ExprKind::Column { .. } => "Column".to_owned(),
        ExprKind::If { .. } => "If".to_owned(),
        ExprKind::OnError { .. } => "OnError".to_owned(),
    };
    let mut children = Vec::new();
    expr.each_child(&mut |child| children.push(grouped(child)));
    format!("{head}({})", children.join(" "))
}

/// The same for statements.
fn outline(statements: &[Stmt]) -> String {
    let one = |statement: &Stmt| outline(std::slice::from_ref(statement));
    let line = |statement: &Stmt| match &statement.kind {
        StmtKind::Expr(expr) => grouped(expr),
        StmtKind::Assign { target, value } => {
            let mut names = Vec::new();
            target.each(&mut |name, indices| {
                names.extend([name.name.to_string()].into_iter().chain(indices.iter().map(grouped)))
            });
            format!("{} ← {}", names.join(" "), grouped(value))
        }
        StmtKind::Function(f) => format!("{}/{} ← {}", f.name.name, f.params.len(), grouped(&f.body)),
        StmtKind::For { variable, domain, body } => {
            format!("for {} {} {{{}}}", variable.name, grouped(domain), outline(body))
        }
        StmtKind::While { condition, body } => format!("while {} {{{}}}", grouped(condition), outline(body)),
        StmtKind::If { condition, body, .. } => format!("if {} {{{}}}", grouped(condition), outline(body)),
        StmtKind::ElseIf { condition, body } => format!("elseif {} {{{}}}", grouped(condition), outline(body)),
        StmtKind::Otherwise { body, .. } => format!("otherwise {{{}}}", outline(body)),
        StmtKind::Return(value) => format!("return {}", grouped(value)),
        StmtKind::OnError { fallback, attempt } => format!("{{{}}} onerror {{{}}}", one(fallback), one(attempt)),
        StmtKind::Evaluate(evaluation) => {
            let expected: Vec<_> = evaluation.expected.iter().map(grouped).collect();
            format!(
                "{{{}}} {}{:?}[{}]",
                one(&evaluation.subject),
                evaluation.keywords.len(),
                evaluation.sign,
                expected.join(" ")
            )
        }
        StmtKind::Use(_) => "use".to_owned(),
        StmtKind::Break => "break".to_owned(),
        StmtKind::Continue => "continue".to_owned(),
    };
    statements.iter().map(line).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn shape(text: &str) -> String {
    outline(&statements(text))
}
