//! The command line: the runner, the REPL, the converters and the Jupyter kernel.

mod arguments;
mod assist;
mod console;
mod convert;
mod input;
mod kernel;
mod memory;
mod progress;
mod repl;
mod runner;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use crate::render::terminal::Tone;
use arguments::{Action, Invocation};

/// How the process ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// A false claim, a run-time error or a limit.
    Failure = 1,
    /// A syntax or usage error.
    Usage = 2,
    Interrupted = 130,
}

/// A failure that has no place in a worksheet to point at.
#[derive(Debug)]
struct Refusal {
    status: Status,
    message: String,
}

impl Refusal {
    fn usage(message: impl Into<String>) -> Refusal {
        Refusal { status: Status::Usage, message: message.into() }
    }

    fn tell(&self) {
        say(&format!("{} {}", console::look(&std::io::stderr(), false).paint(Tone::Bad, "Error:"), self.message));
    }

    fn failure(message: impl Into<String>) -> Refusal {
        Refusal { status: Status::Failure, message: message.into() }
    }
}

/// Runs the `diophant` command with the arguments of this process.
pub fn main() -> ExitCode {
    let status = dispatch(arguments::parse()).unwrap_or_else(|refusal| {
        refusal.tell();
        refusal.status
    });
    ExitCode::from(status as u8)
}

fn dispatch(Invocation { action, settings, quiet }: Invocation) -> Result<Status, Refusal> {
    match action {
        Action::Text(text) => runner::run(&input::Sheet::unfiled("-e", text), settings, quiet),
        Action::File(path) => runner::run(&input::worksheet(&path)?, settings, quiet),
        Action::Prompt if std::io::stdin().is_terminal() => repl::run(settings, quiet),
        Action::Prompt => runner::run(&input::worksheet(input::STANDARD.as_ref())?, settings, quiet),
        Action::Export { file, output } => convert::export(&file, &output, settings, quiet),
        Action::Format { file, ascii } => convert::format(&file, ascii),
        Action::Import(path) => convert::import(&path),
        Action::InstallKernel => kernel::install(),
        Action::Kernel(connection_file) => kernel::serve(&connection_file, settings),
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
