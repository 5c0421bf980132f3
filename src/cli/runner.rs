//! Running one worksheet from start to end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::console::Console;
use super::input::Sheet;
use super::{Refusal, Status};
use crate::math::{Budget, Stop};
use crate::worksheet::{Session, Settings};

pub fn run(sheet: &Sheet, settings: Settings, quiet: bool) -> Result<Status, Refusal> {
    let mut session = open(sheet, settings);
    let interrupted = stop_at_ctrl_c(session.budget().clone());
    let mut console = Console::new(&session, quiet);
    let outcome = session.run(&sheet.name, &sheet.text, sheet.folder.as_deref(), &mut console);
    let ran_to_its_end = outcome.is_ok();
    let status = console.finish(outcome, &session)?;
    if ran_to_its_end {
        check_overrides(&session)?;
    }
    // The system takes the memory back faster than millions of values can be dropped.
    std::mem::forget(session);
    Ok(if interrupted.load(Relaxed) { Status::Interrupted } else { status })
}

/// A session whose files are beside the worksheet.
pub fn open(sheet: &Sheet, settings: Settings) -> Session {
    Session::new(Settings { folder: sheet.folder.clone().or(settings.folder.clone()), ..settings })
}

pub fn check_overrides(session: &Session) -> Result<(), Refusal> {
    match session.unused_overrides().first() {
        Some(name) => Err(Refusal::usage(format!("--set names `{name}`, but the worksheet never defines it"))),
        None => Ok(()),
    }
}

/// The first Ctrl-C asks the run to stop, and sets the flag. A second ends the process, even one stuck on a full pipe.
pub fn stop_at_ctrl_c(budget: Budget) -> Arc<AtomicBool> {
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
