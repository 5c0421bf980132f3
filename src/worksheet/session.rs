//! A worksheet in progress: its definitions, and the ways to add to them.

use std::path::{Path, PathBuf};

use super::{Report, Sources};
use crate::math::{Budget, Limits, Progress};
use crate::syntax::ast::{Name, Span};
use crate::value::{Outcome, Value};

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

pub struct Session;

impl Session {
    pub fn new(_settings: Settings) -> Session {
        todo!()
    }

    pub fn settings(&self) -> &Settings {
        todo!()
    }

    /// Changes the settings and keeps the definitions.
    pub fn configure(&mut self, _settings: Settings) {
        todo!()
    }

    /// A clone of it stops a run from any thread, whatever settings are given later.
    pub fn budget(&self) -> &Budget {
        todo!()
    }

    pub fn sources(&self) -> &Sources {
        todo!()
    }

    /// Runs `text` until its first error. `folder` is where it came from, if from a file.
    /// Gives the value of the last statement, if that was shown, claimed or a bare expression.
    pub fn run(
        &mut self,
        _name: &str,
        _text: &str,
        _folder: Option<&Path>,
        _listener: &mut dyn Listener,
    ) -> Outcome<Option<Value>> {
        todo!()
    }

    /// The overrides that no definition has met.
    pub fn unused_overrides(&self) -> Vec<String> {
        todo!()
    }

    /// Everything that the worksheet defined, by name. A name may be both a variable and a function.
    pub fn definitions(&self) -> Vec<(Name, Definition)> {
        todo!()
    }

    pub fn get(&self, _name: &str) -> Option<Value> {
        todo!()
    }

    pub fn set(&mut self, _name: &str, _value: Value) -> Outcome<()> {
        todo!()
    }

    /// Calls a function of the worksheet or a built-in.
    pub fn call(&mut self, _name: &str, _args: &[Value], _listener: &mut dyn Listener) -> Outcome {
        todo!()
    }

    /// Defines a function that the host computes. Its calls keep their order.
    pub fn register(
        &mut self,
        _name: &str,
        _arity: usize,
        _function: impl Fn(&[Value]) -> Outcome + Send + Sync + 'static,
    ) {
        todo!()
    }
}
