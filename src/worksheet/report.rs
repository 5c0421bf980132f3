//! What a running worksheet tells its front end.

use crate::syntax::ast::Span;
use crate::value::{Fault, Value};

#[derive(Clone, Debug)]
pub enum Report {
    /// Text from `print`, with its line break.
    Printed {
        statement: Span,
        text: String,
    },
    Shown(Shown),
    Claim(Claim),
    /// Something that runs but is probably a slip.
    Warning(Fault),
    /// A remark on the result of the statement at `statement`, such as that it is only probable.
    Note {
        statement: Span,
        text: String,
    },
}

/// The result of `e`, `e =` or `e →`.
#[derive(Clone, Debug)]
pub struct Shown {
    pub statement: Span,
    /// The text that the value belongs to: the expression, or the left side of the definition.
    pub subject: Span,
    pub style: Style,
    pub value: Value,
    /// Worksheet text to show in place of the value, where a keyword fixes its form: factors, or many digits.
    pub form: Option<String>,
    /// What the result means, such as "all integer solutions, for any integer t_1". Shown with it.
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `e =`: integers in full, other numbers as decimals.
    Decimal,
    /// `e →`
    Exact,
    /// `e`: the exact value, and a decimal beside it where that differs.
    Both,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub found: Shown,
    pub expected: Value,
    pub holds: bool,
}
