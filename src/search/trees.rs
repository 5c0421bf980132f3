//! Writing trees, and running them as fragments of code.

use std::sync::{Arc, OnceLock};

use crate::compile::{Compiler, Function, Scope};
use crate::syntax::ast::*;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// A made-up node. Errors that users see come from their own trees, so it needs no place.
pub fn node(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::default())
}

pub fn ident(name: &str) -> Ident {
    Ident { name: name.into(), span: Span::default() }
}

pub fn name(name: &str) -> Expr {
    node(ExprKind::Name(name.into()))
}

pub fn integer(n: i64) -> Expr {
    Expr::integer(n, Span::default())
}

/// An integer of any size.
pub fn literal(n: &Value) -> Expr {
    node(ExprKind::Exact { digits: n.as_integer().unwrap_or_default(), exponent: 0 })
}

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    node(ExprKind::Unary(op, Box::new(operand)))
}

pub fn compare(left: Expr, op: CompareOp, right: Expr) -> Expr {
    let span = left.span;
    Expr::new(ExprKind::Compare(Box::new(left), vec![(op, right)]), span)
}

/// `low ≤ middle ≤ high`
pub fn between(low: Expr, middle: Expr, high: Expr) -> Expr {
    node(ExprKind::Compare(Box::new(low), vec![(CompareOp::LessOrEqual, middle), (CompareOp::LessOrEqual, high)]))
}

pub fn conjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    parts.into_iter().reduce(|all, part| Expr::binary(BinaryOp::And, all, part)).unwrap_or_else(|| integer(1))
}

pub fn choice(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    node(ExprKind::If { condition: Box::new(condition), then: Box::new(then), otherwise: Box::new(otherwise) })
}

pub fn call(function: &str, args: Vec<Expr>) -> Expr {
    node(ExprKind::Call { callee: ident(function), args })
}

/// The entry for `argument` in a table whose first is for `start`. The table is added to `scope`.
pub fn entry(table: Value, start: i64, argument: Expr, scope: &mut Scope) -> Expr {
    let made = format!("%table{}", scope.variables.len());
    scope.set(made.as_str().into(), table);
    let index = match i128::from(scope.origin) - i128::from(start) {
        0 => argument,
        shift => Expr::binary(BinaryOp::Add, argument, literal(&shift.into())),
    };
    node(ExprKind::Index { base: Box::new(name(&made)), indices: vec![index] })
}

pub fn row(entries: Vec<Expr>) -> Expr {
    node(ExprKind::Matrix(vec![entries]))
}

pub fn stepped(first: Expr, second: Expr, last: Expr) -> Expr {
    node(ExprKind::Range { first: Box::new(first), second: Some(Box::new(second)), last: Box::new(last) })
}

pub fn statement(kind: StmtKind) -> Stmt {
    Stmt::new(kind, Span::default())
}

pub fn assign(target: &str, value: Expr) -> Stmt {
    statement(StmtKind::Assign { target: Target::Name(ident(target)), value })
}

pub fn when(condition: Expr, body: Vec<Stmt>) -> Stmt {
    statement(StmtKind::If { condition, body, trailing: false })
}

/// The one comparison that `expr` is.
pub fn as_comparison(expr: &Expr) -> Option<(&Expr, CompareOp, &Expr)> {
    match &expr.bare().kind {
        ExprKind::Compare(left, links) if links.len() == 1 => Some((left, links[0].0, &links[0].1)),
        _ => None,
    }
}

pub fn contains(expr: &Expr, mut is_sought: impl FnMut(&Expr) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found = found || is_sought(part));
    found
}

/// Visits the operands of `expr`, but nothing that binds names or catches errors. `visit` is told whether the operand
/// is evaluated whenever `expr` is.
pub fn each_operand(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr, bool)) {
    match &mut expr.kind {
        ExprKind::Paren(a) | ExprKind::Unary(_, a) => visit(a, true),
        ExprKind::Binary(op, a, b) => {
            visit(a, true);
            visit(b, !matches!(op, BinaryOp::And | BinaryOp::Or));
        }
        ExprKind::Compare(first, links) => {
            visit(first, true);
            links.iter_mut().enumerate().for_each(|(at, (_, operand))| visit(operand, at == 0));
        }
        // The first argument of `root` has an unknown of its own.
        ExprKind::Call { callee, .. } if &*callee.name == "root" => {}
        ExprKind::Call { args, .. } => args.iter_mut().for_each(|arg| visit(arg, true)),
        ExprKind::Index { base, indices } => {
            visit(base, true);
            indices.iter_mut().for_each(|index| visit(index, true));
        }
        ExprKind::If { condition, then, otherwise } => {
            visit(condition, true);
            visit(then, false);
            visit(otherwise, false);
        }
        _ => {}
    }
}

/// Code that reads the first few unknowns, compiled when it is first run.
pub struct Fragment {
    definition: Arc<FunctionDef>,
    scope: Scope,
    unknowns: usize,
    compiled: OnceLock<Outcome<Arc<Function>>>,
}

impl Fragment {
    /// `extras` are the names of any further arguments.
    pub fn program(scope: &Scope, unknowns: &[Name], extras: &[&str], body: Vec<Stmt>) -> Fragment {
        // A parameter would hide a function of its name, which a binder's variable does not.
        let carriers: Vec<String> = (0..unknowns.len()).map(|at| format!("%unknown{at}")).collect();
        let copies = unknowns.iter().zip(&carriers).map(|(unknown, carrier)| assign(unknown, name(carrier)));
        let body = node(ExprKind::Block(copies.chain(body).collect()));
        let params = carriers.iter().map(String::as_str).chain(extras.iter().copied()).map(ident).collect();
        Fragment {
            scope: scope.restricted_to(&body),
            definition: Arc::new(FunctionDef { name: ident("%fragment"), params, body, doc: String::new() }),
            unknowns: unknowns.len(),
            compiled: OnceLock::new(),
        }
    }

    pub fn expression(scope: &Scope, unknowns: &[Name], expr: Expr) -> Fragment {
        Fragment::program(scope, unknowns, &[], vec![statement(StmtKind::Return(expr))])
    }

    /// Gives 1 if all the conditions hold, tried in order, and else 0.
    pub fn condition(scope: &Scope, unknowns: &[Name], conditions: impl IntoIterator<Item = Expr>) -> Fragment {
        Fragment::expression(scope, unknowns, choice(conjunction(conditions), integer(1), integer(0)))
    }

    pub fn function(&self, vm: &Vm) -> Outcome<&Function> {
        let compile = || {
            let mut compiler = Compiler::new(&self.scope, &vm.budget);
            compiler.symbolic = vm.symbolic;
            compiler.function(&self.definition)
        };
        self.compiled.get_or_init(compile).as_deref().map_err(Clone::clone)
    }
}

/// A machine, and values for the unknowns.
pub struct Case<'v> {
    pub vm: &'v mut Vm,
    pub values: Vec<Value>,
    arguments: Vec<Value>,
}

impl<'v> Case<'v> {
    pub fn new(vm: &'v mut Vm, unknowns: usize) -> Case<'v> {
        Case { vm, values: vec![Value::Int(0); unknowns], arguments: Vec::new() }
    }

    pub fn run(&mut self, fragment: &Fragment, extras: &[Value]) -> Outcome {
        let function = fragment.function(self.vm)?;
        self.arguments.clear();
        self.arguments.extend(self.values[..fragment.unknowns].iter().chain(extras).cloned());
        self.vm.run_fragment(function, &mut self.arguments)
    }

    /// The fragment's value, or `None` if it fails: only the plain loops can tell whether that is the user's error.
    pub fn attempt(&mut self, fragment: &Fragment, extras: &[Value]) -> Outcome<Option<Value>> {
        caught(self.run(fragment, extras))
    }

    pub fn holds(&mut self, condition: &Fragment) -> Outcome<Option<bool>> {
        Ok(self.attempt(condition, &[])?.map(|truth| !truth.is_zero()))
    }
}

/// Turns a failure into `None`, unless it ends the run.
pub fn caught<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(fault) if fault.is_catchable() => Ok(None),
        Err(fault) => Err(fault),
    }
}
