//! Visiting and building trees.

use super::ast::*;

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    pub fn name(name: &Name, span: Span) -> Expr {
        Expr::new(ExprKind::Name(name.clone()), span)
    }

    pub fn integer(n: i64, span: Span) -> Expr {
        Expr::new(ExprKind::Exact { digits: n.into(), exponent: 0 }, span)
    }

    pub fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let span = left.span;
        Expr::new(ExprKind::Binary(op, Box::new(left), Box::new(right)), span)
    }

    /// The expression inside any parentheses.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Paren(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    pub fn as_name(&self) -> Option<&Name> {
        match &self.bare().kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Calls `visit` on each expression directly inside this one, from left to right.
    pub fn each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            ExprKind::Exact { .. } | ExprKind::Float { .. } | ExprKind::Infinity => {}
            ExprKind::Str(_) | ExprKind::Name(_) => {}
            ExprKind::Paren(inner) | ExprKind::Unary(_, inner) => visit(inner),
            ExprKind::Binary(_, a, b)
            | ExprKind::Column { base: a, index: b }
            | ExprKind::OnError { fallback: a, attempt: b } => [a, b].into_iter().for_each(|e| visit(e)),
            ExprKind::Compare(first, links) => {
                visit(first);
                links.iter().for_each(|(_, e)| visit(e));
            }
            ExprKind::Range { first, second, last } => {
                [Some(first), second.as_ref(), Some(last)].into_iter().flatten().for_each(|e| visit(e));
            }
            ExprKind::Call { args, .. } => args.iter().for_each(visit),
            ExprKind::Index { base, indices } => {
                visit(base);
                indices.iter().for_each(visit);
            }
            ExprKind::Matrix(rows) => rows.iter().flatten().for_each(visit),
            ExprKind::Binder(binder) => {
                binder.clauses.iter().for_each(|clause| visit(&clause.domain));
                visit(&binder.body);
                binder.options.iter().for_each(visit);
            }
            ExprKind::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|e| visit(e));
            }
            ExprKind::Block(body) => {
                for stmt in body {
                    stmt.each_expr(visit);
                }
            }
        }
    }

    /// Calls `visit` on this expression and on every one inside it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.each_child(&mut |child| child.walk(visit));
    }
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }

    /// Calls `visit` on this statement and on those in its branches and loops, but not in its expressions.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        visit(self);
        match &self.kind {
            StmtKind::For { body, .. }
            | StmtKind::While { body, .. }
            | StmtKind::If { body, .. }
            | StmtKind::ElseIf { body, .. }
            | StmtKind::Otherwise { body, .. } => body.iter().for_each(|stmt| stmt.walk(visit)),
            StmtKind::OnError { fallback, attempt } => {
                fallback.walk(visit);
                attempt.walk(visit);
            }
            StmtKind::Evaluate(evaluation) => evaluation.subject.walk(visit),
            _ => {}
        }
    }

    /// Calls `visit` on the outermost expressions of this statement and of those nested in it.
    pub fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.walk(&mut |stmt| match &stmt.kind {
            StmtKind::Expr(e)
            | StmtKind::Return(e)
            | StmtKind::For { domain: e, .. }
            | StmtKind::While { condition: e, .. }
            | StmtKind::If { condition: e, .. }
            | StmtKind::ElseIf { condition: e, .. } => visit(e),
            StmtKind::Assign { target, value } => {
                target.each(&mut |_, indices| indices.iter().for_each(&mut *visit));
                visit(value);
            }
            StmtKind::Function(definition) => visit(&definition.body),
            StmtKind::Evaluate(evaluation) => evaluation.expected.iter().for_each(&mut *visit),
            _ => {}
        });
    }
}

impl Target {
    /// Calls `visit` with each name assigned and its indices, which are none for a whole variable.
    pub fn each<'a>(&'a self, visit: &mut dyn FnMut(&'a Ident, &'a [Expr])) {
        match self {
            Target::Name(name) => visit(name, &[]),
            Target::Index { array, indices } => visit(array, indices),
            Target::Column { array, index } => visit(array, std::slice::from_ref(index)),
            Target::Unpack(rows) => rows.iter().flatten().for_each(|target| target.each(visit)),
        }
    }
}

impl StmtKind {
    /// The block of a loop or a branch.
    pub fn body(&self) -> Option<&[Stmt]> {
        match self {
            StmtKind::For { body, .. }
            | StmtKind::While { body, .. }
            | StmtKind::If { body, .. }
            | StmtKind::ElseIf { body, .. }
            | StmtKind::Otherwise { body, .. } => Some(body),
            _ => None,
        }
    }
}

impl Keyword {
    /// The expressions that it takes, which [`Stmt::each_expr`] passes over.
    pub fn arguments(&self) -> Vec<&Expr> {
        match &self.kind {
            KeywordKind::Substitute(pairs) => pairs.iter().map(|(_, value)| value).collect(),
            KeywordKind::Float(digits) => digits.iter().collect(),
            _ => Vec::new(),
        }
    }
}
