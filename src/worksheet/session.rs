//! A worksheet in progress: its definitions, and the ways to add to them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::runner::Runner;
use super::world::World;
use super::{Report, Sources, supervisor};
use crate::compile::{Callee, HostFunction, Variable};
use crate::math::{Budget, Limits, Progress};
use crate::syntax::ast::{Expr, ExprKind, Ident, Name, Span, Stmt, StmtKind, Target};
use crate::syntax::{self, SyntaxError};
use crate::value::{Fault, Outcome, Value};
use crate::vm::Vm;

/// When programs are compiled to machine code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Jit {
    Off,
    #[default]
    WhenHot,
    /// At first use: for testing the compiler.
    Always,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub limits: Limits,
    pub jit: Jit,
    /// The folder that relative file names start from. With none, worksheets cannot touch files.
    pub folder: Option<PathBuf>,
    /// At a prompt: an entry that fails changes nothing, `ans` is the last value shown, and redefining a name that
    /// an earlier function holds says so.
    pub interactive: bool,
    /// Names and expressions that replace the worksheet's first definition of each.
    pub overrides: Vec<(String, String)>,
}

/// Where a run's output goes. It is called on the thread that started the run.
pub trait Listener {
    /// Takes a report. An error, such as a closed pipe, ends the run with it.
    fn report(&mut self, report: Report) -> Outcome<()>;

    /// Called many times a second while a statement runs long, and with `None` once that work is over.
    fn progress(&mut self, _progress: Option<&Progress>) {}
}

/// What a name stands for.
#[derive(Clone, Debug)]
pub enum Definition {
    Variable(Value),
    /// A range variable, and where its range is written.
    Range(Span),
    /// `span` is the whole definition; a host's function has none.
    Function {
        params: Vec<Name>,
        doc: String,
        span: Option<Span>,
    },
}

pub struct Session {
    settings: Settings,
    runner: Runner,
    /// Overrides that no run has parsed yet.
    unparsed_overrides: Vec<(String, String)>,
    /// The memory that the process held before this session.
    baseline: usize,
}

impl Session {
    pub fn new(settings: Settings) -> Session {
        let world = Arc::new(World::new());
        let runner = Runner::new(Vm::new(Budget::new(settings.limits.clone()), world.clone()), world);
        let mut session = Session {
            settings: settings.clone(),
            runner,
            unparsed_overrides: settings.overrides.clone(),
            baseline: supervisor::resident_bytes(),
        };
        session.configure(settings);
        session
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings and keeps the definitions.
    pub fn configure(&mut self, settings: Settings) {
        let vm = &mut self.runner.vm;
        vm.budget = vm.budget.with_limits(settings.limits.clone());
        #[cfg(feature = "jit")]
        {
            vm.accelerator = crate::jit::accelerator(settings.jit == Jit::Always).filter(|_| settings.jit != Jit::Off);
        }
        self.runner.interactive = settings.interactive;
        if settings.overrides != self.settings.overrides {
            self.runner.overrides.clear();
            self.unparsed_overrides.clone_from(&settings.overrides);
        }
        self.settings = settings;
    }

    /// A clone of it stops a run from any thread, whatever settings are given later.
    pub fn budget(&self) -> &Budget {
        &self.runner.vm.budget
    }

    pub fn sources(&self) -> &Sources {
        &self.runner.world.sources
    }

    /// Runs `text` until its first error. `folder` is where it came from, if from a file.
    /// Gives the value of the last statement, if that was shown, claimed or a bare expression.
    pub fn run(
        &mut self,
        name: &str,
        text: &str,
        folder: Option<&Path>,
        listener: &mut dyn Listener,
    ) -> Outcome<Option<Value>> {
        let source = self.sources().add(name, text);
        let overrides = std::mem::take(&mut self.unparsed_overrides);
        self.supervised(folder, listener, |runner| {
            for (name, expr) in overrides {
                let (name, expr) = parse_override(&name, &expr, &runner.world.sources)?;
                runner.overrides.retain(|(earlier, _)| *earlier != name);
                runner.overrides.push((name, expr));
            }
            runner.run(&syntax::parse(text, source)?.statements)
        })
    }

    fn supervised<T: Send>(
        &mut self,
        folder: Option<&Path>,
        listener: &mut dyn Listener,
        work: impl FnOnce(&mut Runner) -> Outcome<T> + Send,
    ) -> Outcome<T> {
        let runner = &mut self.runner;
        let (world, budget) = (runner.world.clone(), runner.vm.budget.clone());
        world.state().folder = self.settings.folder.as_deref().map(|default| folder.unwrap_or(default).to_owned());
        let before = self.settings.interactive.then(|| runner.vm.globals.clone());
        let outcome = supervisor::supervise(&world, &budget, self.baseline, listener, || work(runner));
        if outcome.is_err() {
            (runner.vm.depth, runner.vm.symbolic) = (0, false);
            runner.using.clear();
            runner.vm.globals = before.unwrap_or_else(|| runner.vm.globals.clone());
        }
        outcome
    }

    /// The overrides that no definition has met.
    pub fn unused_overrides(&self) -> Vec<String> {
        self.runner.overrides.iter().map(|(name, _)| name.to_string()).collect()
    }

    /// Everything that the worksheet defined, by name. A name may be both a variable and a function.
    pub fn definitions(&self) -> Vec<(Name, Definition)> {
        let scope = &self.runner.vm.globals;
        let variables = scope.variables.iter().map(|(name, variable)| match variable {
            Variable::Value(value) => (name.clone(), Definition::Variable(value.clone())),
            Variable::Range { span, .. } => (name.clone(), Definition::Range(*span)),
        });
        let origin = (scope.origin != 0).then(|| ("ORIGIN".into(), Definition::Variable(scope.origin.into())));
        let functions = scope.functions.iter().map(|(name, callee)| (name.clone(), describe(callee)));
        let mut definitions: Vec<_> = variables.chain(origin).chain(functions).collect();
        definitions.sort_by(|(a, _), (b, _)| a.cmp(b));
        definitions
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        let (scope, name) = (&self.runner.vm.globals, normal_name(name).ok()?);
        match scope.variables.get(&name) {
            Some(Variable::Range { range, .. }) => range.column(self.budget()).ok().map(Value::from),
            _ => scope.value(&name),
        }
    }

    pub fn set(&mut self, name: &str, value: Value) -> Outcome<()> {
        let ident = Ident { name: normal_name(name)?, span: Span::default() };
        let interactive = std::mem::take(&mut self.runner.interactive);
        let outcome = self.runner.define(&ident, value);
        self.runner.interactive = interactive;
        outcome
    }

    /// Calls a function of the worksheet or a built-in.
    pub fn call(&mut self, name: &str, args: &[Value], listener: &mut dyn Listener) -> Outcome {
        let (scope, name) = (&self.runner.vm.globals, normal_name(name)?);
        let callee = scope.function(&name).or_else(|| Callee::of(&scope.value(&name)?).cloned());
        let callee = callee.ok_or_else(|| Fault::new(format!("there is no function named `{name}`")))?;
        self.supervised(None, listener, |runner| {
            runner.world.begin_statement(Span::default());
            runner.vm.invoke_from_worksheet(&callee, args)
        })
    }

    /// Defines a function that the host computes. Its calls keep their order.
    pub fn register(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Value]) -> Outcome + Send + Sync + 'static,
    ) {
        let name = normal_name(name).unwrap_or_else(|_| name.into());
        let params = (1..=arity).map(|position| format!("x_{position}").into()).collect();
        let host =
            HostFunction { name: name.clone(), params, pure: false, body: Box::new(move |args, _| function(args)) };
        self.runner.scope_mut().functions.insert(name, Callee::Host(Arc::new(host)));
    }
}

impl Drop for Session {
    /// Each function holds those it calls, so freeing a long chain of them needs a deep stack.
    fn drop(&mut self) {
        if self.runner.functions_defined > 200 {
            let scope = std::mem::take(&mut self.runner.vm.globals);
            let _ = std::thread::Builder::new()
                .stack_size(Budget::STACK_BYTES)
                .spawn(move || drop(scope))
                .map(|thread| thread.join());
        }
    }
}

fn describe(callee: &Callee) -> Definition {
    match callee {
        Callee::Program { function, .. } if let Some((definition, _)) = &function.source => Definition::Function {
            params: definition.params.iter().map(|param| param.name.clone()).collect(),
            doc: definition.doc.clone(),
            span: Some(definition.name.span.to(definition.body.span)),
        },
        Callee::Host(host) => Definition::Function { params: host.params.clone(), doc: String::new(), span: None },
        _ => Definition::Function { params: Vec::new(), doc: String::new(), span: None },
    }
}

/// A name from outside a worksheet, in the spelling that the parser gives it.
fn normal_name(name: &str) -> Outcome<Name> {
    match syntax::parse(name, 0).as_ref().map(|worksheet| &worksheet.statements[..]) {
        Ok([Stmt { kind: StmtKind::Expr(Expr { kind: ExprKind::Name(name), .. }), .. }]) => Ok(name.clone()),
        _ => Err(Fault::new(format!("`{name}` is not a name"))
            .with_help("a name starts with a letter, and has only letters, digits and `_`")),
    }
}

fn parse_override(name: &str, expr: &str, sources: &Sources) -> Outcome<(Name, Expr)> {
    let text = format!("{name} := {expr}");
    let source = sources.add("--set", &text);
    match <[Stmt; 1]>::try_from(syntax::parse(&text, source)?.statements) {
        Ok([Stmt { kind: StmtKind::Assign { target: Target::Name(ident), value }, .. }]) => Ok((ident.name, value)),
        _ => {
            let span = Span { source, start: 0, end: text.len() as u32 };
            Err(SyntaxError {
                span,
                message: "expected one name and one expression".into(),
                help: Some("write it like N=10^6".into()),
            }
            .into())
        }
    }
}
