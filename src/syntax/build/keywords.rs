//! The keywords before `→`, and their arguments.

use super::Builder;
use crate::syntax::SyntaxError;
use crate::syntax::ast::*;
use crate::syntax::input::Parsed;

/// The arguments, with each array among them spread into its entries.
fn spread(args: Vec<Expr>) -> impl Iterator<Item = Expr> {
    args.into_iter().flat_map(|arg| match arg.kind {
        ExprKind::Matrix(rows) if !rows.is_empty() => rows.into_iter().flatten().collect(),
        _ => vec![arg],
    })
}

fn ident(expr: &Expr) -> Option<Ident> {
    expr.as_name().map(|name| Ident { name: name.clone(), span: expr.span })
}

fn solve(mut args: Vec<Expr>) -> Parsed<KeywordKind> {
    let integer = args.pop_if(|last| last.as_name().is_some_and(|name| &**name == "integer")).is_some();
    let mut unknowns: Vec<Ident> = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for arg in spread(args) {
        let help = "write `solve, x`, `solve, [x, y]` or `solve, [x, y], integer`";
        let unknown = ident(&arg).ok_or_else(|| SyntaxError::new(arg.span, "only a name can be solved for", help))?;
        if !seen.insert(unknown.name.clone()) {
            return Err(SyntaxError::new(
                arg.span,
                format!("the unknown `{}` is listed twice", unknown.name),
                "remove one",
            ));
        }
        unknowns.push(unknown);
    }
    Ok(KeywordKind::Solve { unknowns, integer })
}

fn substitute(word: Span, args: Vec<Expr>) -> Parsed<KeywordKind> {
    let misuse =
        |span| SyntaxError::new(span, "`substitute` needs a name and its value", "write `substitute, n = 3 →`");
    if args.is_empty() {
        return Err(misuse(word));
    }
    let pair = |arg: Expr| match arg.kind {
        ExprKind::Compare(name, mut links) if matches!(links[..], [(CompareOp::Equal, _)]) => {
            Ok((ident(&name).ok_or_else(|| misuse(name.span))?, links.remove(0).1))
        }
        _ => Err(misuse(arg.span)),
    };
    spread(args).map(pair).collect::<Parsed<_>>().map(KeywordKind::Substitute)
}

impl Builder<'_> {
    pub fn keyword(&self, word: Span, mut args: Vec<Expr>) -> Parsed<Keyword> {
        let span = args.last().map_or(word, |last| word.to(last.span));
        let name = self.ident(word).name;
        let kind = match (&*name, args.len()) {
            ("solve", _) => solve(args)?,
            ("substitute", _) => substitute(word, args)?,
            ("float", 0 | 1) => KeywordKind::Float(args.pop()),
            ("float", _) => {
                return Err(SyntaxError::new(span, "`float` takes only a number of digits", "write `float, 50 →`"));
            }
            ("factor", 0) => KeywordKind::Factor,
            ("expand", 0) => KeywordKind::Expand,
            ("simplify", 0) => KeywordKind::Simplify,
            _ => {
                return Err(SyntaxError::new(
                    span,
                    format!("`{name}` takes no arguments"),
                    format!("write `{name} →`"),
                ));
            }
        };
        Ok(Keyword { kind, span })
    }
}
