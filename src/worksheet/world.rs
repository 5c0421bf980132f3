//! What the machines of a session share: output, random numbers, files, and the layers above them.

use std::path::PathBuf;
use std::sync::mpsc::SyncSender;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::{Report, Sources, library};
use crate::compile::Scope;
use crate::math::{self, Stop};
use crate::syntax::ast::{Expr, Span};
use crate::value::{Fault, Outcome, Value};
use crate::vm::{Host, Offer, Vm};

pub struct World {
    pub sources: Sources,
    state: Mutex<State>,
}

pub struct State {
    /// Where reports go during a run.
    pub reports: Option<SyncSender<Report>>,
    /// The folder of the running worksheet, if it may touch files.
    pub folder: Option<PathBuf>,
    statement: Span,
    notes: FxHashSet<String>,
    random: fastrand::Rng,
}

impl World {
    /// As in Mathcad, every worksheet draws the same random numbers until it calls `Seed`.
    pub fn new() -> World {
        let state = State {
            reports: None,
            folder: None,
            statement: Span::default(),
            notes: FxHashSet::default(),
            random: fastrand::Rng::with_seed(1),
        };
        World { sources: Sources::default(), state: Mutex::new(state) }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin_statement(&self, statement: Span) {
        let mut state = self.state();
        state.statement = statement;
        state.notes.clear();
    }

    /// Fails if nobody is listening any more.
    pub fn report(&self, report: Report) -> Outcome<()> {
        let reports = self.state().reports.clone();
        reports.and_then(|reports| reports.send(report).ok()).ok_or_else(|| math::Error::from(Stop::Interrupt).into())
    }
}

impl Host for World {
    fn print(&self, text: String) -> Outcome<()> {
        let statement = self.state().statement;
        self.report(Report::Printed { statement, text })
    }

    fn note(&self, text: &str) {
        let mut state = self.state();
        if !state.notes.contains(text) {
            state.notes.insert(text.to_owned());
            let statement = state.statement;
            drop(state);
            let _ = self.report(Report::Note { statement, text: text.to_owned() });
        }
    }

    fn with_random(&self, draw: &mut dyn FnMut(&mut fastrand::Rng)) {
        draw(&mut self.state().random);
    }

    fn path(&self, name: &str) -> Outcome<PathBuf> {
        let folder = self.state().folder.clone();
        folder
            .map(|folder| folder.join(name))
            .ok_or_else(|| Fault::new(format!("cannot use \"{name}\": the host program allows no files")))
    }

    fn advice_on(&self, name: &str) -> Option<String> {
        library::module_defining(name).map(|module| format!("the library has it: write `use {module}` above this"))
    }

    fn plan(&self, vm: &mut Vm, offer: &Offer) -> Outcome<Option<Value>> {
        crate::search::plan(vm, offer)
    }

    fn form(&self, vm: &mut Vm, expr: &Expr, scope: &Scope) -> Outcome {
        crate::teach::form(vm, expr, scope, &self.sources)
    }
}
