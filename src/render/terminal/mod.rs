//! Results, errors and help as text for a terminal.

mod diagnostic;
mod help;
mod layout;
#[cfg(test)]
mod reference;
mod results;
mod shorten;

use std::borrow::Cow;
use std::fmt::Display;

use ariadne::{Color, Fmt};

pub use help::{describe_builtin, describe_function, list, list_builtins};
pub use results::is_inexact_as_decimal;
pub use shorten::{Writer, clip};

use crate::math::Budget;
use crate::value::{Outcome, Value};
use crate::worksheet::{Report, Session, Sources};

/// How text is laid out.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub color: bool,
    /// Columns on a line.
    pub width: usize,
    /// At a prompt, where a result should fit the screen. A worksheet shows nearly anything in full.
    pub brief: bool,
}

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy, Debug)]
pub enum Tone {
    Good,
    Bad,
    Warning,
    Faint,
    Keyword,
    Number,
    Str,
    Builtin,
}

impl Tone {
    fn color(self) -> Color {
        match self {
            Tone::Good | Tone::Str => Color::Green,
            Tone::Bad => Color::Red,
            Tone::Warning => Color::Yellow,
            Tone::Faint => Color::Fixed(244),
            Tone::Keyword => Color::Magenta,
            Tone::Number => Color::Cyan,
            Tone::Builtin => Color::Fixed(33),
        }
    }
}

impl Look {
    pub const PLAIN: Look = Look { color: false, width: 100, brief: false };

    pub fn paint(self, tone: Tone, text: impl Display) -> String {
        text.fg(self.color.then(|| tone.color())).to_string()
    }
}

/// Turns what a session reports into lines of text.
#[derive(Clone)]
pub struct Renderer {
    pub look: Look,
    pub sources: Sources,
    pub budget: Budget,
}

/// Whether a report is a result, for standard output, rather than a diagnostic.
pub fn is_result(report: &Report) -> bool {
    match report {
        Report::Printed { .. } | Report::Shown(_) => true,
        Report::Claim(claim) => claim.holds,
        Report::Warning(_) | Report::Note { .. } => false,
    }
}

impl Renderer {
    pub fn new(session: &Session, look: Look) -> Renderer {
        Renderer { look, sources: session.sources().clone(), budget: session.budget().clone() }
    }

    /// A run that was stopped may still report what it had found, so that needs a budget that has not been.
    pub fn for_showing(&self, value: &Value) -> Cow<'_, Renderer> {
        if self.budget.check().is_ok() {
            return Cow::Borrowed(self);
        }
        // Writing out giant numbers is slow, and may be the very thing that was stopped.
        let is_small = |value: Value| !matches!(value, Value::Big(n) if n.bits() > 1 << 16);
        let is_quick = value.as_array().is_some_and(|array| array.iter().all(is_small));
        let look = Look { brief: self.look.brief || !is_quick, ..self.look };
        Cow::Owned(Renderer { look, budget: Budget::new(self.budget.limits().clone()), sources: self.sources.clone() })
    }

    pub fn report(&self, report: Report) -> Outcome<String> {
        match report {
            Report::Printed { text, .. } => Ok(text),
            Report::Shown(shown) => self.for_showing(&shown.value).shown(&shown),
            Report::Claim(claim) if claim.holds => Ok(self.tick(&claim)),
            Report::Claim(claim) => self.false_claim(&claim),
            Report::Warning(fault) => Ok(self.warning(&fault)),
            Report::Note { text, .. } => Ok(format!("{} {text}\n", self.look.paint(Tone::Warning, "Note:"))),
        }
    }
}
