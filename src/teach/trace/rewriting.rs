//! Writing a trace's probes into a program. They read a variable only just after it is assigned.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::recorder::{Program, Recorder};
use crate::syntax::ast::*;
use crate::teach::probes::{Probes, is_probe, silently};
use crate::value::Value;

pub fn program(probes: &mut Probes<Recorder>, definition: &mut FunctionDef) -> bool {
    if calls_an_assigned_parameter(definition) {
        return false;
    }
    let (span, params) = (definition.body.span, &definition.params);
    let variables: Vec<Name> = params.iter().map(|param| param.name.clone()).collect();
    let known = variables.iter().cloned().zip(0..).collect();
    let (program, origin) = (probes.watcher().programs.len(), probes.origin());
    probes.watcher().programs.push(Program { name: definition.name.name.clone(), variables, origin });

    let holder = Ident { name: probes.name("frame"), span };
    let frame = Expr::name(&holder.name, span);
    let args = params.iter().map(|param| Expr::name(&param.name, param.span)).collect();
    let enter = probes.call(args, span, move |recorder, args| recorder.enter(program, args).into());
    let mut body = definition.body.clone();
    let mut writer = Writer { probes, frame: frame.clone(), program, known, nest: 0, loops: 0 };
    match &mut body.kind {
        ExprKind::Block(statements) => writer.block(statements),
        _ => writer.expression(&mut body),
    }
    let leave = probes.call(vec![frame, body], span, |recorder, args| {
        recorder.leave(number(&args[0]), &args[1]);
        args[1].clone()
    });
    let statements = [StmtKind::Assign { target: Target::Name(holder), value: enter }, StmtKind::Return(leave)];
    definition.body = Expr::new(ExprKind::Block(statements.map(|kind| Stmt::new(kind, span)).into()), span);
    true
}

pub fn outermost(probes: &mut Probes<Recorder>, expr: &mut Expr) {
    let frame = Expr::integer(0, expr.span);
    Writer { probes, frame, program: 0, known: FxHashMap::default(), nest: 0, loops: 0 }.expression(expr);
}

/// The body becomes an inner block, where a parameter that is assigned is a plain local, and is called by other rules.
fn calls_an_assigned_parameter(definition: &FunctionDef) -> bool {
    let (mut called, mut found) = (Vec::new(), false);
    definition.body.walk(&mut |expr| {
        if let ExprKind::Call { callee, .. } = &expr.kind {
            called.extend(definition.params.iter().map(|param| &param.name).find(|name| **name == callee.name));
        }
    });
    let ExprKind::Block(body) = &definition.body.kind else { return false };
    for stmt in body {
        stmt.walk(&mut |stmt| match &stmt.kind {
            StmtKind::Assign { target: Target::Name(ident), .. } | StmtKind::For { variable: ident, .. } => {
                found |= called.contains(&&ident.name);
            }
            _ => {}
        });
    }
    found
}

fn number(frame: &Value) -> usize {
    frame.as_i64().unwrap_or(0) as usize
}

struct Writer<'p, 's> {
    probes: &'p mut Probes<'s, Recorder>,
    /// Gives the number of the running call's frame.
    frame: Expr,
    program: usize,
    /// The numbers of the variables of the innermost block that is a program of its own.
    known: FxHashMap<Name, usize>,
    nest: usize,
    /// How many loops stand around this place.
    loops: usize,
}

impl Writer<'_, '_> {
    /// Tells the recorder where the run is, then passes `args` to `record`.
    fn event(&mut self, args: Vec<Expr>, record: impl Fn(&mut Recorder, &[Value]) + Send + Sync + 'static) -> Expr {
        let loops = self.loops;
        self.probes.test([vec![self.frame.clone()], args].concat(), self.frame.span, move |recorder, args| {
            recorder.resume(number(&args[0]), loops);
            record(recorder, &args[1..]);
        })
    }

    fn arrival(&mut self) -> Expr {
        self.event(Vec::new(), |_, _| {})
    }

    fn variable(&mut self, name: &Name) -> usize {
        let mut recorder = self.probes.watcher();
        let variables = &mut recorder.programs[self.program].variables;
        let variable = *self.known.entry(name.clone()).or_insert_with(|| {
            variables.push(name.clone());
            variables.len() - 1
        });
        if self.loops > 0 {
            recorder.nests[self.nest].changing.push(variable);
        }
        variable
    }

    fn assigned(&mut self, ident: &Ident, is_entry: bool) -> Stmt {
        let (program, variable) = (self.program, self.variable(&ident.name));
        let value = vec![Expr::name(&ident.name, ident.span)];
        silently(self.event(value, move |recorder, args| recorder.assign(program, variable, &args[0], is_entry)))
    }

    fn block(&mut self, body: &mut Vec<Stmt>) {
        *body = std::mem::take(body).into_iter().flat_map(|stmt| self.statement(stmt)).collect();
    }

    /// The statement with its probes.
    fn statement(&mut self, mut stmt: Stmt) -> Vec<Stmt> {
        let (mut before, mut after, span) = (Vec::new(), Vec::new(), stmt.span);
        if is_probe(&stmt) {
            return vec![stmt];
        }
        match &mut stmt.kind {
            StmtKind::Expr(expr) | StmtKind::Return(expr) => self.expression(expr),
            StmtKind::Assign { target, value } => {
                self.expression(value);
                let is_entry = self.indices(target);
                target.each(&mut |ident, _| after.push(self.assigned(ident, is_entry)));
            }
            StmtKind::Function(definition) => drop(program(self.probes, Arc::make_mut(definition))),
            StmtKind::For { variable, domain, body } => {
                before.push(self.repeated(span, domain, Some(variable), body));
                after.push(silently(self.arrival()));
            }
            StmtKind::While { condition, body } => {
                before.push(self.repeated(span, condition, None, body));
                after.push(silently(self.arrival()));
            }
            StmtKind::If { condition, body, .. } | StmtKind::ElseIf { condition, body } => {
                self.expression(condition);
                self.block(body);
            }
            StmtKind::Otherwise { body, .. } => self.block(body),
            StmtKind::OnError { fallback, attempt } => {
                let caught = silently(self.arrival());
                **attempt = as_one(self.statement((**attempt).clone()), span);
                **fallback = as_one([vec![caught], self.statement((**fallback).clone())].concat(), span);
            }
            _ => {}
        }
        before.into_iter().chain([stmt]).chain(after).collect()
    }

    /// Writes probes into a loop, and gives the one to go before it.
    fn repeated(&mut self, span: Span, head: &mut Expr, counter: Option<&Ident>, body: &mut Vec<Stmt>) -> Stmt {
        if self.loops == 0 {
            self.nest = self.probes.watcher().add_nest(self.program, span.to(head.span));
        }
        let nest = self.nest;
        let begin = self.event(Vec::new(), move |recorder, _| recorder.begin_loop(nest));
        self.loops += 1;
        self.expression(head);
        let mut first = vec![silently(self.event(Vec::new(), move |recorder, _| recorder.begin_pass(nest)))];
        if let Some(counter) = counter {
            let variable = self.variable(&counter.name);
            self.probes.watcher().nests[nest].counters.push(variable);
            first.push(self.assigned(counter, false));
        }
        self.block(body);
        body.splice(0..0, first);
        self.loops -= 1;
        silently(begin)
    }

    /// Has the indices of a single entry noted as they are evaluated, and tells whether the target is one.
    fn indices(&mut self, target: &mut Target) -> bool {
        let Target::Index { indices, .. } = target else { return false };
        for (position, index) in indices.iter_mut().enumerate().take(2) {
            self.expression(index);
            let loops = self.loops;
            *index = self.probes.call(vec![self.frame.clone(), index.clone()], index.span, move |recorder, args| {
                recorder.resume(number(&args[0]), loops);
                recorder.index(position, &args[1]);
                args[1].clone()
            });
        }
        true
    }

    fn expression(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Block(body) => {
                let outer = std::mem::take(&mut self.known);
                self.block(body);
                self.known = outer;
            }
            ExprKind::OnError { fallback, attempt } => {
                self.expression(attempt);
                self.expression(fallback);
                let (condition, then) = (self.arrival().into(), Expr::integer(0, fallback.span).into());
                fallback.kind = ExprKind::If { condition, then, otherwise: fallback.clone() };
            }
            _ => children(expr).into_iter().for_each(|child| self.expression(child)),
        }
    }
}

/// Several statements where only one may stand.
fn as_one(mut body: Vec<Stmt>, span: Span) -> Stmt {
    match body.len() {
        1 => body.remove(0),
        _ => Stmt::new(StmtKind::If { condition: Expr::integer(1, span), body, trailing: false }, span),
    }
}

fn children(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        ExprKind::Paren(inner) | ExprKind::Unary(_, inner) => vec![inner],
        ExprKind::Binary(_, a, b) | ExprKind::Column { base: a, index: b } => vec![a, b],
        ExprKind::Compare(first, links) => links.iter_mut().map(|(_, link)| link).chain([&mut **first]).collect(),
        ExprKind::Range { first, second, last } => {
            second.iter_mut().chain([first, last]).map(|part| &mut **part).collect()
        }
        ExprKind::Call { args, .. } => args.iter_mut().collect(),
        ExprKind::Index { base, indices } => indices.iter_mut().chain([&mut **base]).collect(),
        ExprKind::Matrix(rows) => rows.iter_mut().flatten().collect(),
        ExprKind::If { condition, then, otherwise } => vec![condition, then, otherwise],
        ExprKind::Binder(binder) => {
            let Binder { clauses, body, .. } = Arc::make_mut(binder);
            clauses.iter_mut().map(|clause| &mut clause.domain).chain([body]).collect()
        }
        _ => Vec::new(),
    }
}
