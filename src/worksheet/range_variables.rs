//! Range variables: a statement that mentions one is rewritten as a loop over it.

use std::sync::Arc;

use crate::builtins::Body;
use crate::compile::{Callee, Scope, Variable, mentioned_names};
use crate::syntax::ast::*;

/// `expr` as the table of its values, if it steps through any range variable.
pub fn tabulated(expr: &Expr, scope: &Scope) -> Option<Expr> {
    if !mentioned_names(expr).iter().any(|name| rank(name, scope).is_some()) {
        return None;
    }
    let mut body = expr.clone();
    let clauses = Stepper::new(scope).clauses(&mut [&mut body]);
    let binder = Binder { kind: BinderKind::Table, clauses, body, options: Vec::new(), plain: false };
    (!binder.clauses.is_empty()).then(|| Expr::new(ExprKind::Binder(Arc::new(binder)), expr.span))
}

/// An assignment as nested loops, if an index of its target steps through a range variable.
pub fn repeated(target: &Target, value: &Expr, span: Span, scope: &Scope) -> Option<Stmt> {
    let mut target = target.clone();
    let mut stepper = Stepper::new(scope);
    let mut indices = Vec::new();
    indices_of(&mut target, &mut indices);
    if stepper.clauses(&mut indices).is_empty() {
        return None;
    }
    let mut value = value.clone();
    let clauses = stepper.clauses(&mut [&mut value]);
    let assignment = Stmt::new(StmtKind::Assign { target, value }, span);
    Some(clauses.into_iter().rfold(assignment, |body, Clause { variable, domain }| {
        Stmt::new(StmtKind::For { variable, domain, body: vec![body] }, span)
    }))
}

fn indices_of<'a>(target: &'a mut Target, found: &mut Vec<&'a mut Expr>) {
    match target {
        Target::Name(_) => {}
        Target::Index { indices, .. } => found.extend(indices),
        Target::Column { index, .. } => found.push(index),
        Target::Unpack(rows) => rows.iter_mut().flatten().for_each(|target| indices_of(target, found)),
    }
}

fn rank(name: &Name, scope: &Scope) -> Option<usize> {
    match scope.variables.get(name)? {
        Variable::Range { rank, .. } => Some(*rank),
        Variable::Value(_) => None,
    }
}

/// Renames the mentions that step, so that the others go on meaning the whole column.
struct Stepper<'a> {
    scope: &'a Scope,
    stepping: Vec<Ident>,
    hidden: Vec<Name>,
}

impl<'a> Stepper<'a> {
    fn new(scope: &'a Scope) -> Self {
        Stepper { scope, stepping: Vec::new(), hidden: Vec::new() }
    }

    /// The loops needed so far, outermost first.
    fn clauses(&mut self, exprs: &mut [&mut Expr]) -> Vec<Clause> {
        // Twice, since the `k` of `max(k, 3)` steps only if another `k` does.
        for _ in 0..2 {
            exprs.iter_mut().for_each(|expr| self.visit(expr));
        }
        self.stepping.sort_by_key(|ident| rank(&ident.name, self.scope));
        let clause = |Ident { name, span }: &Ident| Clause {
            variable: Ident { name: format!("%{name}").into(), span: *span },
            domain: Expr::name(name, *span),
        };
        self.stepping.iter().map(clause).collect()
    }

    fn is_stepping(&self, name: &Name) -> bool {
        self.stepping.iter().any(|ident| ident.name == *name)
    }

    /// Visits an expression in a place where a bare range variable is its column.
    fn visit_whole(&mut self, expr: &mut Expr) {
        if expr.as_name().is_none() {
            self.visit(expr);
        }
    }

    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Name(name) if rank(name, self.scope).is_some() && !self.hidden.contains(name) => {
                if !self.is_stepping(name) {
                    self.stepping.push(Ident { name: name.clone(), span: expr.span });
                }
                *name = format!("%{name}").into();
            }
            ExprKind::Unary(UnaryOp::Sum | UnaryOp::Product | UnaryOp::Transpose, operand) => self.visit_whole(operand),
            ExprKind::Binary(BinaryOp::Power, base, exponent) if matches!(&exponent.kind, ExprKind::Name(name) if &**name == "T" && !self.scope.has_variable(name)) =>
            {
                self.visit_whole(base);
            }
            ExprKind::Paren(inner) | ExprKind::Unary(_, inner) => self.visit(inner),
            ExprKind::Binary(_, a, b) | ExprKind::OnError { fallback: a, attempt: b } => {
                [a, b].into_iter().for_each(|e| self.visit(e))
            }
            ExprKind::Compare(first, links) => {
                self.visit(first);
                links.iter_mut().for_each(|(_, operand)| self.visit(operand));
            }
            ExprKind::Range { first, second, last } => {
                [Some(first), second.as_mut(), Some(last)].into_iter().flatten().for_each(|e| self.visit(e));
            }
            ExprKind::Call { callee, args } => self.visit_call(&callee.name, args),
            ExprKind::Index { base, indices } => {
                self.visit_whole(base);
                indices.iter_mut().for_each(|index| self.visit(index));
            }
            ExprKind::Column { base, index } => {
                self.visit_whole(base);
                self.visit(index);
            }
            ExprKind::Matrix(rows) => rows.iter_mut().flatten().for_each(|entry| self.visit(entry)),
            ExprKind::Binder(binder) if binder.kind != BinderKind::Plot => {
                let (binder, hidden) = (Arc::make_mut(binder), self.hidden.len());
                for clause in &mut binder.clauses {
                    self.visit_whole(&mut clause.domain);
                    self.hidden.push(clause.variable.name.clone());
                }
                self.visit(&mut binder.body);
                self.hidden.truncate(hidden);
            }
            ExprKind::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|e| self.visit(e))
            }
            ExprKind::Block(body) => self.visit_program(body, expr.span),
            _ => {}
        }
    }

    fn visit_call(&mut self, name: &Name, args: &mut [Expr]) {
        let is_alone = args.len() == 1;
        match self.scope.function(name) {
            Some(Callee::Builtin(builtin)) if matches!(builtin.body, Body::Form) => {}
            Some(Callee::Builtin(builtin))
                if matches!(builtin.body, Body::Arrays(_))
                    || matches!(builtin.name(), "print" | "WRITEPRN" | "APPENDPRN") =>
            {
                for arg in args {
                    if arg.as_name().is_none_or(|name| !is_alone && self.is_stepping(name)) {
                        self.visit(arg);
                    }
                }
            }
            _ => args.iter_mut().for_each(|arg| self.visit(arg)),
        }
    }

    /// In a program a range variable is its column, unless it steps already: then the program starts by taking its value.
    fn visit_program(&mut self, body: &mut Vec<Stmt>, span: Span) {
        let is_prepared = matches!(body.first(), Some(Stmt { kind: StmtKind::Assign { value, .. }, .. }) if value.as_name().is_some_and(|name| name.starts_with('%')));
        for ident in self.stepping.iter().filter(|_| !is_prepared) {
            let value = Expr::name(&format!("%{}", ident.name).into(), span);
            body.insert(0, Stmt::new(StmtKind::Assign { target: Target::Name(ident.clone()), value }, span));
        }
    }
}
