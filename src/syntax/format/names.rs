//! Which names in a worksheet are sure to mean a built-in.

use rustc_hash::FxHashSet;

use crate::syntax::ast::*;

const GREEK: [(&str, &str); 6] =
    [("η", "eta"), ("σ", "sigma"), ("φ", "phi"), ("π", "pi"), ("λ", "carmichael"), ("μ", "moebius")];

/// It errs on the safe side: a name that is given a meaning anywhere is the user's everywhere.
#[derive(Default)]
pub struct BuiltinNames {
    taken: FxHashSet<Name>,
    uses_library: bool,
    uses_file: bool,
    /// Whether any statement has `→`, under which a name without a value is a symbol.
    pub(super) has_symbols: bool,
}

impl BuiltinNames {
    pub fn of(worksheet: &Worksheet) -> BuiltinNames {
        let mut names = BuiltinNames::default();
        let mut pending = Vec::new();
        for statement in &worksheet.statements {
            statement.walk(&mut |statement| names.note(statement));
            statement.each_expr(&mut |expr| pending.push(expr));
            if let StmtKind::Evaluate(evaluation) = &statement.kind {
                pending.extend(evaluation.keywords.iter().flat_map(Keyword::arguments));
            }
        }
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Block(body) => body.iter().for_each(|line| line.walk(&mut |statement| names.note(statement))),
                ExprKind::Binder(binder) => names.take(binder.clauses.iter().map(|clause| &clause.variable)),
                _ => {}
            }
            expr.each_child(&mut |child| pending.push(child));
        }
        names
    }

    fn take<'a>(&mut self, idents: impl IntoIterator<Item = &'a Ident>) {
        self.taken.extend(idents.into_iter().map(|ident| ident.name.clone()));
    }

    fn note(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Assign { target, .. } => target.each(&mut |name, _| self.take([name])),
            StmtKind::Function(definition) => self.take(definition.params.iter().chain([&definition.name])),
            StmtKind::For { variable, .. } => self.take([variable]),
            StmtKind::Use(Module::Library(_)) => self.uses_library = true,
            StmtKind::Use(Module::File(_)) => self.uses_file = true,
            StmtKind::Evaluate(evaluation) => {
                self.has_symbols |= evaluation.sign == Sign::Arrow;
                for keyword in &evaluation.keywords {
                    match &keyword.kind {
                        KeywordKind::Solve { unknowns, .. } => self.take(unknowns),
                        KeywordKind::Substitute(pairs) => self.take(pairs.iter().map(|(name, _)| name)),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether neither the worksheet nor a file that it uses can have defined `name`.
    pub fn is_free(&self, name: &str) -> bool {
        !self.uses_file && !self.taken.contains(name)
    }

    /// The ASCII or Greek spelling of a built-in that has both. Library modules have their own η and its kin.
    pub fn respelt(&self, name: &str, ascii: bool) -> Option<&'static str> {
        let &(greek, latin) = GREEK.iter().find(|(greek, latin)| name == *greek || name == *latin)?;
        (!self.uses_library && self.is_free(greek) && self.is_free(latin)).then_some(if ascii { latin } else { greek })
    }
}
