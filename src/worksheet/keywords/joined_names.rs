//! `12xy` is twelve times a symbol called `xy`. Beside `x` and `y`, that is almost surely a slip.

use std::collections::BTreeSet;

use super::Evaluator;
use crate::syntax::ast::{Expr, ExprKind, Name, StmtKind};
use crate::value::{Fault, Outcome};

/// Refuses a symbol of `expr` whose name is made of other names in it or in `beside`.
pub fn refuse_joined_names(evaluator: &dyn Evaluator, expr: &Expr, beside: &[Name]) -> Outcome<()> {
    let (mut used, mut declared) = (Vec::new(), BTreeSet::from_iter(beside));
    expr.walk(&mut |part| match &part.kind {
        ExprKind::Name(name) => used.push((name, part.span)),
        ExprKind::Binder(binder) => declared.extend(binder.clauses.iter().map(|clause| &clause.variable.name)),
        ExprKind::Block(body) => body.iter().for_each(|stmt| {
            stmt.walk(&mut |stmt| match &stmt.kind {
                StmtKind::Assign { target, .. } => target.each(&mut |ident, _| _ = declared.insert(&ident.name)),
                StmtKind::For { variable, .. } => _ = declared.insert(&variable.name),
                StmtKind::Function(function) => declared.extend(function.params.iter().map(|param| &param.name)),
                _ => {}
            });
        }),
        _ => {}
    });
    let names: BTreeSet<&str> = used.iter().map(|&(name, _)| name).chain(beside).map(|name| &**name).collect();
    for &(name, span) in &used {
        if !declared.contains(name)
            && let Some(parts) = split(name, &names)
            && !evaluator.has_variable(name)
        {
            let product = parts.join("·");
            let fault = Fault::new(format!("`{name}` reads two ways here: as one symbol, or as the product {product}"));
            return Err(fault
                .with_help(format!("write {product} for the product, or give the symbol another name"))
                .at(span));
        }
    }
    Ok(())
}

/// Two or more of `names` that spell `word`.
fn split<'a>(word: &'a str, names: &BTreeSet<&str>) -> Option<Vec<&'a str>> {
    const LONGEST: usize = 32;
    if word.len() > LONGEST {
        return None;
    }
    let mut spellings = vec![(0, Vec::new())];
    for end in (1..=word.len()).filter(|&end| word.is_char_boundary(end)) {
        let fits = |start: usize| end - start < word.len() && names.contains(&word[start..end]);
        if let Some((start, parts)) = spellings.iter().find(|(start, _)| fits(*start)) {
            spellings.push((end, [&parts[..], &[&word[*start..end]]].concat()));
        }
    }
    spellings.pop().filter(|(end, _)| *end == word.len()).map(|(_, parts)| parts)
}
