//! Errors as a host sees them.

use std::fmt;
use std::ops::Range;

use crate::math::Stop;
use crate::render::terminal::{Look, Renderer};
use crate::syntax::ast::Span;
use crate::value::{Fault, FaultKind};
use crate::worksheet::{Session, Sources};

/// Why a run, a call or a conversion failed. It displays as one line; [`Error::report`] is the long form.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    location: Option<Location>,
    report: String,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a worksheet.
    Syntax,
    /// A computation failed, as on division by zero or a name with no value.
    Runtime,
    /// A claim does not hold.
    FalseClaim,
    /// A value is not of the Rust type asked for, or the other way round.
    Conversion,
    /// One number or array would pass its size limit.
    TooLarge,
    /// Calls are nested past the limit.
    CallDepth,
    /// The time limit ran out.
    Timeout,
    /// The memory limit was reached.
    OutOfMemory,
    /// An [`Interrupter`](super::Interrupter) stopped the run.
    Interrupted,
}

/// A place in a text that the engine has run. That may be an earlier one, where a failing function was defined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// `text 1` for the first text given to the engine, and so on; or the name of a module or file that was used.
    pub source: String,
    /// Byte offsets into that text.
    pub span: Range<usize>,
    /// The line on which the span starts, from 1.
    pub line: usize,
    /// The character in that line at which it starts, from 1.
    pub column: usize,
}

impl Error {
    /// Its sort.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it arose.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The error as the command line shows it, with the source line and the calls that led there.
    pub fn report(&self) -> &str {
        &self.0.report
    }

    pub(super) fn runtime(message: String) -> Error {
        Error::unplaced(ErrorKind::Runtime, message)
    }

    pub(super) fn conversion(message: String) -> Error {
        Error::unplaced(ErrorKind::Conversion, message)
    }

    fn unplaced(kind: ErrorKind, message: String) -> Error {
        Error(Box::new(Details { kind, report: format!("Error: {message}\n"), message, help: None, location: None }))
    }

    pub(super) fn false_claim(found: &str, span: Span, report: String, sources: &Sources) -> Error {
        let message = format!("this claim is false: the value found is {found}");
        Error(Box::new(Details {
            kind: ErrorKind::FalseClaim,
            message,
            help: None,
            location: locate(span, sources),
            report,
        }))
    }

    pub(super) fn from_fault(fault: &Fault, session: &Session) -> Error {
        let kind = match fault.kind {
            FaultKind::Syntax => ErrorKind::Syntax,
            FaultKind::Runtime => ErrorKind::Runtime,
            FaultKind::TooLarge => ErrorKind::TooLarge,
            FaultKind::Depth => ErrorKind::CallDepth,
            FaultKind::Stopped(Stop::Time) => ErrorKind::Timeout,
            FaultKind::Stopped(Stop::Memory) => ErrorKind::OutOfMemory,
            FaultKind::Stopped(Stop::Interrupt) => ErrorKind::Interrupted,
        };
        Error(Box::new(Details {
            kind,
            message: fault.message.clone(),
            help: fault.help.clone(),
            location: fault.span.and_then(|span| locate(span, session.sources())),
            report: Renderer::new(session, Look::PLAIN).error(fault),
        }))
    }
}

fn locate(span: Span, sources: &Sources) -> Option<Location> {
    let source = sources.get(span.source).filter(|_| span != Span::default())?;
    let before = source.text.get(..span.range().start)?;
    let (line, column) = crate::syntax::line_and_column(before);
    Some(Location { source: source.name.clone(), span: span.range(), line, column })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Location { source, line, column, .. }) = self.location() {
            write!(f, "{source}:{line}:{column}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
