//! Running one worksheet from start to end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use unicode_normalization::UnicodeNormalization;

use super::console::Console;
use super::input::Sheet;
use super::{Refusal, Status};
use crate::math::{Budget, Stop};
use crate::syntax;
use crate::value::Outcome;
use crate::worksheet::{Session, Settings};

pub fn run(sheet: &Sheet, settings: Settings, quiet: bool) -> Result<Status, Refusal> {
    let mut run = Run::prepare(sheet, settings)?;
    let mut console = Console::new(&run.session, quiet);
    let outcome = run.session.run(&sheet.name, &sheet.text, sheet.folder.as_deref(), &mut console);
    let status = run.conclude(outcome, &mut console);
    // The system takes the memory back faster than millions of values can be dropped.
    std::mem::forget(run);
    status
}

/// The session of a worksheet that has the process to itself.
pub struct Run {
    pub session: Session,
    interrupted: Arc<AtomicBool>,
}

impl Run {
    pub fn prepare(sheet: &Sheet, settings: Settings) -> Result<Run, Refusal> {
        // A misspelt name is best caught before hours of work on the wrong values.
        if let Some((name, _)) = settings.overrides.iter().find(|(name, _)| !mentions(&sheet.text, name)) {
            return Err(never_defined(name));
        }
        let session = Session::new(settings);
        Ok(Run { interrupted: stop_at_ctrl_c(session.budget().clone()), session })
    }

    /// Tells how the run ended, and gives its status.
    pub fn conclude<T>(&self, outcome: Outcome<T>, console: &mut Console) -> Result<Status, Refusal> {
        let ran_to_its_end = outcome.is_ok();
        let status = console.finish(outcome, &self.session)?;
        match self.session.unused_overrides().first() {
            _ if self.interrupted.load(Relaxed) => Ok(Status::Interrupted),
            Some(name) if ran_to_its_end => Err(never_defined(name)),
            _ => Ok(status),
        }
    }
}

/// Whether `name` is a word of `text`, in any of the spellings that Unicode has for its letters.
fn mentions(text: &str, name: &str) -> bool {
    let plain = |word: &str| word.nfkc().filter(|letter| letter.is_alphanumeric()).collect::<String>();
    let name = plain(name);
    syntax::classify(text).into_iter().any(|(range, _)| plain(&text[range]) == name)
}

fn never_defined(name: &str) -> Refusal {
    Refusal::usage(format!("--set names `{name}`, but the worksheet never defines it outside a block"))
}

/// The first Ctrl-C asks the run to stop, and sets the flag. A second ends the process, even one stuck on a full pipe.
fn stop_at_ctrl_c(budget: Budget) -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let flag = interrupted.clone();
    // Without a handler Ctrl-C still ends the process, so failing to set one is no reason to refuse the run.
    let _ = ctrlc::set_handler(move || {
        if flag.swap(true, Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
        budget.stop(Stop::Interrupt);
    });
    interrupted
}
