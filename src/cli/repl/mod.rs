//! The prompt.

mod commands;
mod editor;
mod history;
mod indentation;
mod transcript;

use std::path::PathBuf;
use std::time::Instant;

use rustyline::error::ReadlineError;

use super::console::{self, Console, write_out};
use super::input::Sheet;
use super::{Refusal, Status, assist, say};
use crate::math::{Progress, Stop};
use crate::render::terminal::{Renderer, Tone};
use crate::value::Outcome;
use crate::worksheet::{Listener, Report, Session, Settings};
use editor::Editor;
use transcript::{Entry, Transcript};

struct Repl {
    session: Session,
    transcript: Transcript,
    quiet: bool,
    entries: usize,
    times_every_entry: bool,
    /// Files that `:save` wrote, and so may write again.
    saved: Vec<PathBuf>,
    is_over: bool,
}

pub fn run(settings: Settings, quiet: bool) -> Result<Status, Refusal> {
    let session = Session::new(Settings { interactive: true, ..settings });
    let budget = session.budget().clone();
    ctrlc::set_handler(move || budget.stop(Stop::Interrupt))
        .map_err(|error| Refusal::failure(format!("cannot catch Ctrl-C: {error}")))?;
    let unusable = |error| Refusal::failure(format!("cannot use the terminal: {error}"));
    let mut editor = Editor::new().map_err(unusable)?;
    let mut repl = Repl {
        session,
        transcript: Transcript::default(),
        quiet,
        entries: 0,
        times_every_entry: false,
        saved: Vec::new(),
        is_over: false,
    };
    if !quiet {
        say(concat!("Diophant ", env!("CARGO_PKG_VERSION"), ". Type :help for a start, and :quit to leave."));
    }
    while !repl.is_over {
        match editor.read(assist::vocabulary(&repl.session)) {
            Ok(text) => repl.take(&text).unwrap_or_else(|refusal| refusal.tell()),
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Refusal::usage("that was not UTF-8, so the entry is dropped; set the terminal to UTF-8").tell();
            }
            Err(error) => return Err(unusable(error)),
        }
    }
    Ok(Status::Success)
}

impl Repl {
    fn take(&mut self, text: &str) -> Result<(), Refusal> {
        // A Ctrl-C that came too late for the last entry is not meant for this one.
        self.session.budget().resume();
        let line = text.trim();
        let is_plain_request = ["help", "quit", "exit"].contains(&line) && self.session.get(line).is_none();
        match (line.strip_prefix(':').or(is_plain_request.then_some(line)), assist::question(line)) {
            _ if line.is_empty() => Ok(()),
            (Some(command), _) => self.obey(command),
            (_, Some(name)) => write_out(&assist::answer(name, &self.session, &self.renderer())),
            _ => self.enter(text, self.times_every_entry),
        }
    }

    fn enter(&mut self, text: &str, timed: bool) -> Result<(), Refusal> {
        self.entries += 1;
        self.evaluate(&Sheet::unfiled(&format!("entry {}", self.entries), indentation::at_margin(text)), timed)
    }

    fn evaluate(&mut self, sheet: &Sheet, timed: bool) -> Result<(), Refusal> {
        let mut recorder = Recorder { console: Console::new(&self.session, self.quiet), entry: Entry::new(sheet) };
        let start = Instant::now();
        let outcome = self.session.run(&sheet.name, &sheet.text, sheet.folder.as_deref(), &mut recorder);
        let seconds = start.elapsed().as_secs_f64();
        if outcome.is_ok() {
            self.transcript.push(recorder.entry);
        }
        recorder.console.finish(outcome, &self.session)?;
        self.is_over = recorder.console.is_cut_off();
        if timed {
            let time = if seconds < 1.0 { format!("{:.2} ms", seconds * 1e3) } else { format!("{seconds:.2} s") };
            write_out(&(self.renderer().look.paint(Tone::Faint, format_args!("# took {time}")) + "\n"))?;
        }
        Ok(())
    }

    fn renderer(&self) -> Renderer {
        Renderer::new(&self.session, console::look(&std::io::stdout(), true))
    }
}

/// Shows an entry's reports, and notes what `:save` needs to know of them.
struct Recorder {
    console: Console,
    entry: Entry,
}

impl Listener for Recorder {
    fn report(&mut self, report: Report) -> Outcome<()> {
        self.entry.note(&report);
        self.console.report(report)
    }

    fn progress(&mut self, progress: Option<&Progress>) {
        self.console.progress(progress);
    }
}
