//! Watching programs run. Each program in reach is compiled again with calls of recorders written into it, so the
//! machine itself pays nothing for `trace` and `profile`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Lesson;
use crate::compile::{Callee, Compiler, Function, HostFunction, Scope, Variable};
use crate::math::Budget;
use crate::syntax::ast::*;
use crate::value::exhibit::Part;
use crate::value::{Exhibit, Fault, Outcome, Value};
use crate::worksheet::tabulated;

/// What watches a run.
pub trait Watcher: Send + Sized + 'static {
    const FORM: &str;

    /// Writes probes into a program, or is false if that would change its meaning.
    fn program(probes: &mut Probes<Self>, definition: &mut FunctionDef) -> bool;

    /// Writes probes into the expression that is watched.
    fn expression(_probes: &mut Probes<Self>, _expr: &mut Expr) {}

    fn report(&mut self, lesson: &Lesson) -> Vec<Part>;
}

/// Makes the calls that tell a watcher what happens in one program.
pub struct Probes<'a, W> {
    watcher: &'a Arc<Mutex<W>>,
    scope: &'a mut Scope,
}

impl<W: Watcher> Probes<'_, W> {
    pub fn watcher(&self) -> MutexGuard<'_, W> {
        locked(self.watcher)
    }

    pub fn origin(&self) -> i64 {
        self.scope.origin
    }

    /// A name that no program has, even one that another watcher has written into.
    pub fn name(&self, stem: impl std::fmt::Display) -> Name {
        format!("%{stem}@{:p}", Arc::as_ptr(self.watcher)).into()
    }

    /// A call of `record`, with its value.
    pub fn call(
        &mut self,
        args: Vec<Expr>,
        span: Span,
        record: impl Fn(&mut W, &[Value]) -> Value + Send + Sync + 'static,
    ) -> Expr {
        let (name, watcher) = (self.name(self.scope.functions.len()), self.watcher.clone());
        let body = Box::new(move |args: &[Value], _: &Budget| Ok(record(&mut locked(&watcher), args)));
        let host = HostFunction { name: name.clone(), params: vec![name.clone(); args.len()], pure: false, body };
        self.scope.functions.insert(name.clone(), Callee::Host(Arc::new(host)));
        Expr::new(ExprKind::Call { callee: Ident { name, span }, args }, span)
    }

    /// A call of `record` that is false.
    pub fn test(
        &mut self,
        args: Vec<Expr>,
        span: Span,
        record: impl Fn(&mut W, &[Value]) + Send + Sync + 'static,
    ) -> Expr {
        self.call(args, span, move |watcher, args| {
            record(watcher, args);
            false.into()
        })
    }
}

/// A statement that makes a [`Probes::test`]. A loop without passes leaves the program's value as it was.
pub fn silently(test: Expr) -> Stmt {
    let span = test.span;
    Stmt::new(StmtKind::While { condition: test, body: Vec::new() }, span)
}

/// Whether an outer watcher wrote this statement.
pub fn is_probe(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::While { body, .. } if body.is_empty())
}

fn locked<W>(watcher: &Mutex<W>) -> MutexGuard<'_, W> {
    watcher.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `expr` and gives the watcher's report with the value. If the run fails, the report so far is printed.
pub fn watch<W: Watcher>(lesson: &mut Lesson, expr: &Expr, watcher: W) -> Outcome {
    let mut rewriter = Rewriter {
        watcher: Arc::new(Mutex::new(watcher)),
        budget: lesson.vm.budget.clone(),
        done: FxHashMap::default(),
        late: Vec::new(),
        passed_over: Vec::new(),
    };
    let mut scope = rewriter.scope(lesson.scope)?;
    let mut watched = tabulated(expr, &scope).unwrap_or_else(|| expr.clone());
    W::expression(&mut Probes { watcher: &rewriter.watcher, scope: &mut scope }, &mut watched);
    rewriter.late.extend(crate::compile::mentioned_names(expr).into_iter().map(|name| (scope.module, name)));
    let globals = Arc::new(rewriter.late_scopes(&lesson.vm.globals)?);
    let globals = std::mem::replace(&mut lesson.vm.globals, globals);
    let outcome = lesson.vm.evaluate(&watched, &scope);
    lesson.vm.globals = globals;

    let mut parts = locked(&rewriter.watcher).report(lesson);
    let unseen = |name: &Name| format!("{name} is not followed, as it is made or changed while a program runs");
    parts.extend(rewriter.passed_over.iter().map(unseen).map(Part::Text));
    match outcome {
        Ok(_) if parts.is_empty() => Err(no_program(W::FORM, expr)),
        Ok(value) => {
            parts.push(lesson.result(expr, &value)?);
            Ok(Exhibit::Working(parts).into())
        }
        Err(fault) if parts.is_empty() => Err(fault),
        Err(fault) => lesson.vm.host.print(Exhibit::Working(parts).text(usize::MAX)).and(Err(fault)),
    }
}

fn no_program(form: &str, expr: &Expr) -> Fault {
    let help = match &expr.bare().kind {
        ExprKind::Call { callee, .. } if super::steps::FUNCTIONS.contains(&&*callee.name) => {
            format!("`steps({}(…))` shows the working of this built-in", callee.name)
        }
        ExprKind::Binder(_) => "`explain(…)` shows how a search or a sum is carried out".to_owned(),
        ExprKind::Name(_) | ExprKind::Matrix(_) if form == "trace" => {
            "write a call with its arguments, as in `trace(f(10))`; the trace of a matrix is `tr(A)`".to_owned()
        }
        _ => format!("define a function with `f(n) := …`, then write `{form}(f(10))`"),
    };
    Fault::new(format!("`{form}` follows a program as it runs, but this calls none")).with_help(help).at(expr.span)
}

struct Rewriter<W> {
    watcher: Arc<Mutex<W>>,
    budget: Budget,
    /// What stands in for each program met, by its address.
    done: FxHashMap<usize, Callee>,
    /// Names that are looked up at run time, each with its module.
    late: Vec<(u32, Name)>,
    passed_over: Vec<Name>,
}

impl<W: Watcher> Rewriter<W> {
    fn scope(&mut self, scope: &Scope) -> Outcome<Scope> {
        let mut watched = scope.clone();
        let mut names: Vec<&Name> = scope.functions.keys().chain(scope.variables.keys()).collect();
        names.sort();
        names.into_iter().try_for_each(|name| self.replace(scope, &mut watched, name))?;
        Ok(watched)
    }

    /// Puts in `watched` a stand-in for each program that `name` means in `scope`.
    fn replace(&mut self, scope: &Scope, watched: &mut Scope, name: &Name) -> Outcome<()> {
        if let Some(callee) = scope.functions.get(name) {
            watched.functions.insert(name.clone(), self.callee(callee)?);
        }
        if let Some(Variable::Value(value)) = scope.variables.get(name)
            && let Some(callee) = Callee::of(value)
        {
            watched.set(name.clone(), self.callee(callee)?.into_value());
        }
        Ok(())
    }

    /// The worksheet and its modules, with stand-ins for the programs that are called before they are defined.
    fn late_scopes(&mut self, globals: &Scope) -> Outcome<Scope> {
        let mut watched = globals.clone();
        while let Some((module, name)) = self.late.pop() {
            self.replace(globals, &mut watched, &name)?;
            if let Some(scope) = watched.modules.get_mut(&module) {
                self.replace(&globals.modules[&module], Arc::make_mut(scope), &name)?;
            }
        }
        Ok(watched)
    }

    fn callee(&mut self, callee: &Callee) -> Outcome<Callee> {
        let Callee::Program { function, .. } = callee else { return Ok(callee.clone()) };
        let address = Arc::as_ptr(function).addr();
        if let Some(watched) = self.done.get(&address) {
            return Ok(watched.clone());
        }
        let Some(watched) = self.program(function)? else {
            self.passed_over.extend((!self.passed_over.contains(&function.name)).then(|| function.name.clone()));
            return Ok(callee.clone());
        };
        self.done.insert(address, watched.clone());
        Ok(watched)
    }

    fn program(&mut self, function: &Function) -> Outcome<Option<Callee>> {
        self.budget.check()?;
        let Some((definition, scope)) = function.source.as_ref().filter(|_| function.captured == 0) else {
            return Ok(None);
        };
        let (mut definition, mut scope) = (FunctionDef::clone(definition), self.scope(scope)?);
        if !W::program(&mut Probes { watcher: &self.watcher, scope: &mut scope }, &mut definition) {
            return Ok(None);
        }
        let mut compiler = Compiler::new(&scope, &self.budget);
        let watched = compiler.function(&Arc::new(definition))?;
        self.late.extend(compiler.late.into_iter().map(|name| (scope.module, name)));
        Ok(Some(watched.into()))
    }
}
