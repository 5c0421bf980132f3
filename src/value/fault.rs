//! Errors and warnings. Library code gives the cause; the machine adds the place and the calls.

use std::ops::{Deref, DerefMut};

use super::Value;
use crate::math::{self, Stop};
use crate::syntax::SyntaxError;
use crate::syntax::ast::{Name, Span};

pub type Outcome<T = Value> = Result<T, Fault>;

/// Boxed, so that an [`Outcome`] stays two words.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: FaultKind,
    /// The cause, in lower case and without a full stop.
    pub message: String,
    /// The fix.
    pub help: Option<String>,
    pub span: Option<Span>,
    /// The calls that led here, innermost first.
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Syntax,
    Runtime,
    /// One number or array would pass its size limit.
    TooLarge,
    /// Calls are nested past the limit.
    Depth,
    Stopped(Stop),
}

/// A call of `function` at `span`, `repeats` times over in a recursion.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: Name,
    pub span: Span,
    pub repeats: usize,
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<String>) -> Fault {
        Fault::of_kind(FaultKind::Runtime, message)
    }

    #[cold]
    pub fn of_kind(kind: FaultKind, message: impl Into<String>) -> Fault {
        Fault(Box::new(Details { kind, message: message.into(), help: None, span: None, calls: Vec::new() }))
    }

    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Fault {
        self.help = Some(help.into());
        self
    }

    /// Gives it a place, unless it has one.
    #[must_use]
    pub fn at(mut self, span: Span) -> Fault {
        self.span.get_or_insert(span);
        self
    }

    /// Whether `on error` catches it.
    pub fn is_catchable(&self) -> bool {
        !matches!(self.kind, FaultKind::Stopped(_))
    }
}

impl Deref for Fault {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Fault {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl From<math::Error> for Fault {
    #[cold]
    fn from(error: math::Error) -> Fault {
        match error {
            math::Error::Domain(message) => Fault::new(message),
            math::Error::TooLarge(message) => Fault::of_kind(FaultKind::TooLarge, message),
            math::Error::Stopped(stop) => {
                let message = match stop {
                    Stop::Interrupt => "interrupted",
                    Stop::Time => "the time limit ran out",
                    Stop::Memory => "the memory limit was reached",
                };
                Fault::of_kind(FaultKind::Stopped(stop), message)
            }
        }
    }
}

impl From<SyntaxError> for Fault {
    fn from(error: SyntaxError) -> Fault {
        let mut fault = Fault::of_kind(FaultKind::Syntax, error.message).at(error.span);
        fault.help = error.help;
        fault
    }
}
