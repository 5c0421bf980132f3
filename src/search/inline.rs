//! Writing out the one-line functions in a condition, so that the planner sees the equation inside them.

use super::nest::builtin_call;
use super::trees::{contains, each_operand};
use crate::compile::{Callee, Scope};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, FunctionDef, Name};

/// How many nodes may be added to one condition.
const MOST_NODES: usize = 2000;

/// What the functions mention is added to `scope` under made-up names.
pub fn inline(condition: &mut Expr, scope: &mut Scope) {
    Inliner { scope, room: MOST_NODES }.expand(condition);
}

struct Inliner<'a> {
    scope: &'a mut Scope,
    room: usize,
}

impl Inliner<'_> {
    fn expand(&mut self, expr: &mut Expr) {
        each_operand(expr, &mut |operand, _| self.expand(operand));
        if let Some(body) = self.written_out(expr) {
            expr.kind = ExprKind::Paren(Box::new(body));
        }
    }

    fn written_out(&mut self, call: &Expr) -> Option<Expr> {
        let ExprKind::Call { callee, args } = &call.kind else { return None };
        let Callee::Program { function, captured } = self.scope.function(&callee.name)? else { return None };
        let (definition, home) = function.source.as_ref()?;
        let fits = captured.is_empty()
            && args.len() == definition.params.len()
            && (home.origin == self.scope.origin || !function.indexes())
            && is_formula(definition, home)
            && args.iter().zip(&definition.params).all(|(arg, param)| self.can_stand_for(arg, &param.name, definition));
        let size = nodes(&definition.body) * args.iter().map(nodes).max().unwrap_or(1);
        self.room = self.room.checked_sub(size).filter(|_| fits)?;
        let mut body = definition.body.clone();
        self.adopt(&mut body, definition, home, args);
        self.expand(&mut body);
        Some(body)
    }

    /// An argument must be used, and a costly one only once.
    fn can_stand_for(&self, arg: &Expr, param: &Name, definition: &FunctionDef) -> bool {
        let mut uses = 0;
        definition.body.walk(&mut |part| uses += usize::from(matches!(&part.kind, ExprKind::Name(n) if n == param)));
        let is_costly = |part: &Expr| match part.kind {
            ExprKind::Call { .. } => builtin_call(self.scope, part).is_none(),
            _ => matches!(part.kind, ExprKind::Binder(_)),
        };
        let is_value = !matches!(arg.bare().kind, ExprKind::Range { .. }) && !is_exact_as_written(arg, self.scope);
        is_value && (uses == 1 || uses > 1 && !contains(arg, is_costly))
    }

    /// Puts the arguments in, and renames everything else so that it keeps its meaning.
    fn adopt(&mut self, expr: &mut Expr, definition: &FunctionDef, home: &Scope, args: &[Expr]) {
        each_operand(expr, &mut |operand, _| self.adopt(operand, definition, home, args));
        match &mut expr.kind {
            ExprKind::Name(name) => match definition.params.iter().position(|param| param.name == *name) {
                Some(at) => expr.kind = ExprKind::Paren(Box::new(args[at].clone())),
                None => {
                    let value = home.value(name).unwrap_or_default();
                    *name = self.unused(name);
                    self.scope.set(name.clone(), value);
                }
            },
            ExprKind::Call { callee, .. } => match (home.function(&callee.name), self.scope.function(&callee.name)) {
                (Some(Callee::Builtin(a)), Some(Callee::Builtin(b))) if std::ptr::eq(a, b) => {}
                (function, _) => {
                    callee.name = self.unused(&callee.name);
                    self.scope.functions.extend(function.map(|function| (callee.name.clone(), function)));
                }
            },
            _ => {}
        }
    }

    fn unused(&self, name: &str) -> Name {
        let mut made: Name = format!("%%{name}").into();
        while self.scope.variables.contains_key(&made) || self.scope.functions.contains_key(&made) {
            made = format!("%{made}").into();
        }
        made
    }
}

fn nodes(expr: &Expr) -> usize {
    let mut count = 0;
    expr.walk(&mut |_| count += 1);
    count
}

/// Whether the body is made of operators and calls alone, with no name that is looked up late.
fn is_formula(definition: &FunctionDef, home: &Scope) -> bool {
    use ExprKind::*;
    let is_param = |name: &crate::syntax::ast::Name| definition.params.iter().any(|param| param.name == *name);
    let is_beyond = |part: &Expr| match &part.kind {
        Name(name) => &**name == "T" || !is_param(name) && home.value(name).is_none(),
        Call { callee, .. } => {
            is_param(&callee.name)
                || callee.name == definition.name.name
                || home.function(&callee.name).is_none()
                || matches!(builtin_call(home, part), Some(("root" | "matrix", _)))
        }
        Range { .. } | Column { .. } | Matrix(_) | Binder(_) | OnError { .. } | Block(_) => true,
        _ => false,
    };
    !contains(&definition.body, is_beyond) && !is_exact_as_written(&definition.body, home)
}

/// Whether comparing or rounding `expr` where it stands may differ from doing so with its stored value.
pub fn is_exact_as_written(expr: &Expr, scope: &Scope) -> bool {
    match &expr.bare().kind {
        ExprKind::Binary(BinaryOp::Power, _, exponent) => {
            !matches!(exponent.bare().kind, ExprKind::Exact { exponent: 0.., .. })
        }
        _ => matches!(builtin_call(scope, expr), Some(("log", _))),
    }
}
