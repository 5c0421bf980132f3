//! A session's reports on standard output and standard error, in the order they were made.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use super::progress::Meter;
use super::{Refusal, Status, input, memory};
use crate::math::{self, Progress, Stop};
use crate::render::terminal::{self, Look, Renderer, Tone};
use crate::value::{Fault, FaultKind, Outcome};
use crate::worksheet::{Listener, Report, Session};

/// Output waits in the buffer for about this long at most.
const DELAY: Duration = Duration::from_millis(50);

pub struct Console {
    results: Renderer,
    diagnostics: Renderer,
    out: BufWriter<Stdout>,
    flushed: Instant,
    quiet: bool,
    shows_progress: bool,
    meter: Option<Meter>,
    meter_is_drawn: bool,
    false_claims: usize,
    /// Why standard output takes no more.
    broken: Option<io::Error>,
}

/// How to lay out text for one of the standard streams.
pub fn look(stream: &impl IsTerminal, brief: bool) -> Look {
    if !stream.is_terminal() {
        return Look { brief, ..Look::PLAIN };
    }
    let color = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb();
    let width = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0).max(20));
    Look { color, width, brief }
}

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// The fault, with the flag that raises its limit if there is one.
pub fn with_flag_help(fault: Fault, session: &Session) -> Fault {
    let limits = &session.settings().limits;
    let (limit, flag) = match (fault.kind, limits.time) {
        (FaultKind::Stopped(Stop::Time), Some(time)) => (format!("{} s", time.as_secs_f64()), "--timeout SECONDS"),
        (FaultKind::Stopped(Stop::Memory), _) => (memory::format_size(limits.memory), "--max-memory SIZE"),
        _ => return fault,
    };
    let earlier = fault.help.as_ref().map_or(String::new(), |help| format!("{help}\n"));
    fault.with_help(format!("{earlier}the limit is {limit}; {flag} raises it"))
}

pub fn write_out(text: &str) -> Result<(), Refusal> {
    let mut out = io::stdout();
    tolerate_closed_pipe(out.write_all(text.as_bytes()).and_then(|()| out.flush()).err().as_ref())
}

/// A reader that has gone, as `head` does, is no failure.
fn tolerate_closed_pipe(error: Option<&io::Error>) -> Result<(), Refusal> {
    match error {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Refusal::failure(format!("cannot write the output: {}", input::cause(error))))
        }
        _ => Ok(()),
    }
}

impl Console {
    pub fn new(session: &Session, quiet: bool) -> Console {
        let brief = session.settings().interactive;
        Console {
            results: Renderer::new(session, look(&io::stdout(), brief)),
            diagnostics: Renderer::new(session, look(&io::stderr(), brief)),
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            flushed: Instant::now(),
            quiet,
            shows_progress: !quiet && io::stderr().is_terminal() && !is_dumb(),
            meter: None,
            meter_is_drawn: false,
            false_claims: 0,
            broken: None,
        }
    }

    /// Ends a run: writes out what is pending, then the fault if there was one.
    pub fn finish<T>(&mut self, outcome: Outcome<T>, session: &Session) -> Result<Status, Refusal> {
        self.progress(None);
        self.flush();
        let verdict = if self.false_claims > 0 { Status::Failure } else { Status::Success };
        tolerate_closed_pipe(self.broken.as_ref())?;
        let Err(fault) = outcome else { return Ok(verdict) };
        let status = match fault.kind {
            FaultKind::Stopped(Stop::Interrupt) if self.is_cut_off() => return Ok(verdict),
            FaultKind::Stopped(Stop::Interrupt) => Status::Interrupted,
            FaultKind::Syntax => Status::Usage,
            _ => Status::Failure,
        };
        let text = self.diagnostics.error(&with_flag_help(fault, session));
        // The terminal has echoed `^C` on the line where the message would start.
        let fresh_line = if status == Status::Interrupted && io::stderr().is_terminal() { "\n" } else { "" };
        self.write_aside(&format!("{fresh_line}{text}"));
        Ok(status)
    }

    /// Whether standard output takes no more.
    pub fn is_cut_off(&self) -> bool {
        self.broken.is_some()
    }

    fn write_result(&mut self, text: &str) {
        self.erase_meter();
        if self.broken.is_none() {
            self.broken = self.out.write_all(text.as_bytes()).err();
        }
        if self.flushed.elapsed() >= DELAY {
            self.flush();
        }
    }

    fn write_aside(&mut self, text: &str) {
        self.erase_meter();
        self.flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn flush(&mut self) {
        if self.broken.is_none() {
            self.broken = self.out.flush().err();
        }
        self.flushed = Instant::now();
    }

    fn erase_meter(&mut self) {
        if std::mem::take(&mut self.meter_is_drawn) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }
}

impl Listener for Console {
    fn report(&mut self, report: Report) -> Outcome<()> {
        let is_false_claim = matches!(&report, Report::Claim(claim) if !claim.holds);
        self.false_claims += usize::from(is_false_claim);
        if self.quiet && !is_false_claim && !matches!(report, Report::Printed { .. }) {
            return Ok(());
        }
        if terminal::is_result(&report) {
            let text = self.results.report(report)?;
            self.write_result(&text);
        } else {
            let text = self.diagnostics.report(report)?;
            self.write_aside(&text);
        }
        if self.broken.is_some() { Err(math::Error::from(Stop::Interrupt).into()) } else { Ok(()) }
    }

    fn progress(&mut self, progress: Option<&Progress>) {
        if !self.out.buffer().is_empty() {
            self.flush();
            if self.broken.is_some() {
                self.results.budget.stop(Stop::Interrupt);
            }
        }
        let Some(progress) = progress.filter(|_| self.shows_progress) else {
            self.meter = None;
            return self.erase_meter();
        };
        let now = Instant::now();
        if let Some(line) = self.meter.get_or_insert(Meter::new(now)).update(progress, now) {
            let look = self.diagnostics.look;
            self.write_aside(&look.paint(Tone::Faint, terminal::clip(&line, look.width - 4)));
            self.meter_is_drawn = true;
        }
    }
}
