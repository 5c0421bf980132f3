//! Values as one line of text. Every exact value reads back as itself.

mod digits;
mod numbers;
mod symbols;

pub use digits::{Decimal, Literal};
pub use numbers::times;

use super::ops::unlimited;
use super::{Array, Outcome, Value};
use crate::math::Budget;

/// The digits that a 64-bit float is sure to hold.
pub const FLOAT_DIGITS: usize = 15;

const BRIEF_CHARACTERS: usize = 48;

/// The exact value in full: `113/29`, `3 + 2√2`, `[1, 2; 3, 4]`, `"text"`.
pub fn exact(value: &Value, budget: &Budget) -> Outcome<String> {
    Writer { style: Style::Exact, budget }.value(value)
}

/// Integers in full and other numbers as decimals, as `e =` shows them.
pub fn decimal(value: &Value, budget: &Budget) -> Outcome<String> {
    Writer { style: Style::Decimal, budget }.value(value)
}

/// Every number, integers too, rounded to `digits` significant digits; a float to no more than it holds.
pub fn significant(value: &Value, digits: usize, budget: &Budget) -> Outcome<String> {
    Writer { style: Style::Digits(digits), budget }.value(value)
}

/// The exact value, in brackets unless it is a name or a plain number.
pub fn operand(value: &Value, budget: &Budget) -> Outcome<String> {
    Writer { style: Style::Exact, budget }.operand(value)
}

/// The exact value, cut to a few dozen characters, for messages. Quick at any size.
pub fn brief(value: &Value) -> String {
    let text = Writer { style: Style::Brief, budget: unlimited() }.value(value).unwrap_or_else(|_| value.kind());
    match text.char_indices().nth(BRIEF_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Exact,
    Decimal,
    Digits(usize),
    Brief,
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    style: Style,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn value(self, value: &Value) -> Outcome<String> {
        Ok(match value {
            Value::Int(n) if !matches!(self.style, Style::Digits(_)) => n.to_string(),
            Value::Str(text) if self.style == Style::Brief => {
                quoted(&text.chars().take(BRIEF_CHARACTERS).collect::<String>())
            }
            Value::Str(text) => quoted(text),
            Value::Array(array) => self.array(array)?,
            Value::Symbolic(expression) => self.symbolic(expression)?,
            Value::Function(function) => function.name.to_string(),
            Value::Exhibit(_) | Value::Unset => format!("({})", value.kind()),
            _ => sum(self.addends(value)?),
        })
    }

    fn array(self, array: &Array) -> Outcome<String> {
        let mut text = String::from("[");
        for (at, entry) in array.iter().enumerate() {
            if self.has_enough(&text)? {
                break;
            }
            if at > 0 {
                text += if at % array.cols() == 0 { "; " } else { ", " };
            }
            text += &self.value(&entry)?;
        }
        Ok(text + "]")
    }

    /// Whether a brief text is long enough already. Any other must stay within the limits.
    fn has_enough(self, text: &str) -> Outcome<bool> {
        self.budget.check()?;
        self.budget.allow_bytes(text.len())?;
        Ok(self.style == Style::Brief && text.len() > 4 * BRIEF_CHARACTERS)
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Joins terms, each of which starts with `-` if it is negative.
fn sum(terms: impl IntoIterator<Item = String>) -> String {
    let mut terms = terms.into_iter();
    let first = terms.next().unwrap_or_else(|| "0".to_owned());
    terms.fold(first, |text, term| match term.strip_prefix('-') {
        Some(size) => text + " - " + size,
        None => text + " + " + &term,
    })
}
