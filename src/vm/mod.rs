//! The interpreter of the bytecode: the one definition of what a program means.

mod actions;
mod calls;
mod general;
mod indexing;
pub mod integers;
mod interpreter;
mod late;
mod purity;
mod tables;

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use calls::clear_frame;
pub use general::Flow;
pub use interpreter::release;

use crate::builtins::Machine;
use crate::compile::{Callee, Compiler, Function, Quote, Scope, Space};
use crate::math::Budget;
use crate::math::number_theory::{Arithmetic, Lookups};
use crate::syntax::ast::{Expr, Name};
use crate::value::{Array, Fault, Outcome, Range, Value};

/// What a machine asks of the world around it.
pub trait Host: Send + Sync {
    fn print(&self, text: String) -> Outcome<()>;
    fn note(&self, text: &str);
    fn with_random(&self, draw: &mut dyn FnMut(&mut fastrand::Rng));
    fn path(&self, name: &str) -> Outcome<PathBuf>;
    /// Where a name that is not defined could be had.
    fn advice_on(&self, name: &str) -> Option<String>;
    /// A binder's value by some faster way, or `None` to let it run as plain loops.
    fn plan(&self, vm: &mut Vm, offer: &Offer) -> Outcome<Option<Value>>;
    /// The value of a built-in that takes its arguments unevaluated.
    fn form(&self, vm: &mut Vm, expr: &Expr, scope: &Scope) -> Outcome;
}

/// A binder that is about to run.
pub struct Offer<'a> {
    pub quote: &'a Quote,
    /// The values of the locals that it mentions, for [`Quote::scope`].
    pub locals: &'a [Value],
    /// Its first domain, which is evaluated already.
    pub domain: Domain,
}

#[derive(Clone, Debug)]
pub enum Domain {
    Range(Range),
    /// Run through row by row.
    Array(Arc<Array>),
}

/// A compiler to machine code, which takes over a frame at the start of a function or at the top of a loop.
#[derive(Clone, Copy)]
pub struct Accelerator {
    pub run: fn(&mut Vm, &Function, &mut [Value], usize) -> Handover,
    /// Whether it wants functions before they are hot.
    pub is_eager: bool,
}

/// How machine code gave a frame back.
pub enum Handover {
    Finished(Outcome),
    /// The interpreter goes on at this position.
    Resume(usize),
}

/// One thread's machine.
pub struct Vm {
    pub budget: Budget,
    pub host: Arc<dyn Host>,
    pub accelerator: Option<Accelerator>,
    /// The worksheet as it stands, where late names are looked up.
    pub globals: Arc<Scope>,
    /// The variables that the running statement is changing, as far as late names need them.
    pub published: FxHashMap<(Name, Space), Value>,
    /// Under `→`, a late name with no variable behind it is a symbol.
    pub symbolic: bool,
    pub lookups: Lookups,
    /// Calls in progress.
    pub depth: usize,
    /// `ORIGIN` of the function that is calling a built-in.
    origin: i64,
    /// Stretches of stack for frames, kept for reuse.
    spare_stacks: Vec<Vec<Value>>,
}

impl Vm {
    pub fn new(budget: Budget, host: Arc<dyn Host>) -> Vm {
        Vm {
            budget,
            host,
            accelerator: None,
            globals: Arc::default(),
            published: FxHashMap::default(),
            symbolic: false,
            lookups: Lookups::default(),
            depth: 0,
            origin: 0,
            spare_stacks: Vec::new(),
        }
    }

    /// A machine for a worker thread, at the same place in the same run.
    pub fn fork(&self) -> Vm {
        Vm {
            accelerator: self.accelerator,
            globals: self.globals.clone(),
            published: self.published.clone(),
            symbolic: self.symbolic,
            lookups: self.lookups.fork(),
            depth: self.depth,
            ..Vm::new(self.budget.clone(), self.host.clone())
        }
    }

    /// Compiles and runs one expression.
    pub fn evaluate(&mut self, expr: &Expr, scope: &Scope) -> Outcome {
        let mut compiler = Compiler::new(scope, &self.budget);
        compiler.symbolic = self.symbolic;
        let function = compiler.expression(expr)?;
        self.run_fragment(&function, &mut [])
    }
}

impl Machine for Vm {
    fn budget(&self) -> &Budget {
        &self.budget
    }

    fn origin(&self) -> i64 {
        self.origin
    }

    #[inline]
    fn look_up(&mut self, function: Arithmetic, n: i64) -> Outcome<Option<i64>> {
        Ok(self.lookups.get(function, n, &self.budget)?)
    }

    fn call(&mut self, function: &Value, args: &[Value]) -> Outcome {
        let callee = Callee::of(function)
            .ok_or_else(|| Fault::new(format!("expected a function, found {}", function.kind())))?;
        let origin = self.origin;
        let result = self.invoke(callee, args);
        self.origin = origin;
        result
    }

    fn print(&mut self, text: String) -> Outcome<()> {
        self.host.print(text)
    }

    fn note(&mut self, text: &str) {
        self.host.note(text);
    }

    fn with_random(&mut self, draw: &mut dyn FnMut(&mut fastrand::Rng)) {
        self.host.with_random(draw);
    }

    fn path(&self, name: &str) -> Outcome<PathBuf> {
        self.host.path(name)
    }
}
