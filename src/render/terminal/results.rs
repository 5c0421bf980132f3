//! Values that a worksheet shows, and the verdicts on its claims.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Room};
use super::shorten::{Writer, clip};
use super::{Look, Renderer, Tone};
use crate::syntax::is_line_break;
use crate::value::{Array, Outcome, Value, ops};
use crate::worksheet::{Claim, Shown, Style};

/// Past these sizes even a worksheet shortens a result; `print` never does.
const MOST_DIGITS: usize = 10_000_000;
const MOST_ENTRIES: usize = 5_000_000;

/// The same at a prompt.
const PROMPT_DIGITS: usize = 1000;
const PROMPT_ROWS: usize = 40;

impl Renderer {
    pub fn shown(&self, shown: &Shown) -> Outcome<String> {
        let heading = self.heading(shown);
        let mut out = match (&shown.value, &shown.form) {
            (Value::Exhibit(exhibit), _) => exhibit.text(self.look.width),
            (_, Some(form)) => self.beside(&heading, std::slice::from_ref(form)),
            (value, None) => {
                let lines = self.lines(value, shown.style == Style::Decimal)?;
                match (shown.style == Style::Both).then(|| self.approximation(value, &lines)).flatten() {
                    None => self.beside(&heading, &lines),
                    Some(decimal) if lines.len() == 1 => self.beside(&format!("{} ≈", lines[0]), &decimal),
                    Some(decimal) => self.beside("", &lines) + &self.beside("≈", &decimal),
                }
            }
        };
        out += &self.remarks(shown);
        Ok(out)
    }

    pub(super) fn tick(&self, claim: &Claim) -> String {
        let statement = one_line(&self.sources.text(claim.found.statement));
        let statement = clip(&statement, self.look.width.saturating_sub(2));
        format!("{} {statement}\n{}", self.look.paint(Tone::Good, "✓"), self.remarks(&claim.found))
    }

    pub(super) fn false_claim(&self, claim: &Claim) -> Outcome<String> {
        let Claim { found, expected, .. } = claim;
        let mut value = match &found.form {
            Some(form) => clip(form, PROMPT_DIGITS),
            None => self.summary(&found.value)?,
        };
        if found.style != Style::Exact
            && is_inexact_as_decimal(&found.value)
            && let Ok(decimal) = self.writer(true, true).line(&found.value)
        {
            value = format!("{value} ≈ {decimal}");
        }
        let difference = match (&found.value, expected) {
            (Value::Array(found), Value::Array(expected)) => self.difference(found, expected),
            _ => None,
        };
        Ok(self.falsehood(found.statement, &format!("the value found is {value}"), difference) + &self.remarks(found))
    }

    /// Any value on one short line.
    pub fn summary(&self, value: &Value) -> Outcome<String> {
        self.writer(false, true).line(value)
    }

    /// Where two arrays first part.
    fn difference(&self, found: &Array, expected: &Array) -> Option<String> {
        let shape = |array: &Array| format!("{}×{}", array.rows(), array.cols());
        if shape(found) != shape(expected) {
            return Some(format!("the array found is {}, and the one claimed {}", shape(found), shape(expected)));
        }
        // A float may be right to the digits written and still be unequal, so only exact entries are blamed.
        let is_exact = |value: &Value| !matches!(value, Value::Float(_) | Value::Complex(_) | Value::Array(_));
        let (at, (ours, theirs)) = found
            .iter()
            .zip(expected.iter())
            .enumerate()
            .find(|(_, (a, b))| is_exact(a) && is_exact(b) && matches!(ops::same(a, b, &self.budget), Ok(false)))?;
        Some(format!(
            "counting from 1, row {}, column {} holds {}, not {}",
            at / found.cols() + 1,
            at % found.cols() + 1,
            self.summary(&ours).ok()?,
            self.summary(&theirs).ok()?
        ))
    }

    /// What stands before the value: the statement up to its sign, or just the name that it defines.
    fn heading(&self, shown: &Shown) -> String {
        let sign = match shown.style {
            Style::Both => return String::new(),
            Style::Decimal => "=",
            Style::Exact => "→",
        };
        let (statement, subject) = (self.sources.text(shown.statement), self.sources.text(shown.subject));
        let rest = statement.strip_prefix(&subject).unwrap_or_default().trim();
        let keywords = rest.strip_suffix('→').or(rest.strip_suffix("->"));
        let keywords = keywords.filter(|words| words.trim_start_matches([',', ' ']).starts_with(char::is_alphabetic));
        format!("{} {sign}", clip(&one_line(&format!("{subject} {}", keywords.unwrap_or_default())), 200))
    }

    fn beside(&self, heading: &str, lines: &[String]) -> String {
        let (mut out, indent) = match heading.width() {
            0 => (String::new(), 0),
            width if lines.len() == 1 || (width <= 24 && width + lines[0].width() < self.look.width) => {
                (format!("{heading} "), width + 1)
            }
            _ => (format!("{heading}\n    "), 4),
        };
        out += &lines.join(&format!("\n{:indent$}", ""));
        out + "\n"
    }

    fn remarks(&self, shown: &Shown) -> String {
        shown.remarks.iter().map(|remark| format!("  {}\n", self.comment(remark))).collect()
    }

    fn comment(&self, text: &str) -> String {
        self.look.paint(Tone::Faint, format_args!("# {text}"))
    }

    fn writer(&self, decimal: bool, small: bool) -> Writer<'_> {
        let (digits, entries) = match (small, self.look.brief) {
            (true, _) => (100, 36),
            (false, true) => (PROMPT_DIGITS, 36),
            (false, false) => (MOST_DIGITS, MOST_ENTRIES),
        };
        Writer { decimal, digits, entries, budget: &self.budget }
    }

    fn lines(&self, value: &Value, decimal: bool) -> Outcome<Vec<String>> {
        let Value::Array(array) = value else { return Ok(vec![self.writer(decimal, false).line(value)?]) };
        if array.is_empty() {
            return Ok(vec![format!("[]  {}", self.comment("no rows"))]);
        }
        let Look { width, brief, .. } = self.look;
        let brief = brief || array.len() > MOST_ENTRIES;
        let writer = self.writer(decimal, brief);
        if array.cols() == 1 && array.rows() <= PROMPT_ROWS {
            let line = Writer { entries: writer.entries.max(PROMPT_ROWS), ..writer }.line(value)?;
            if line.width() <= width && line.starts_with('[') {
                return Ok(vec![line]);
            }
        }
        let room = match brief {
            // A lone row may run over a few lines, as there is nothing to align it with.
            true if array.rows() == 1 => Room { rows: 1, width: 4 * width },
            true => Room { rows: PROMPT_ROWS, width: width.saturating_sub(8) },
            false => Room { rows: usize::MAX, width: usize::MAX },
        };
        let is_long_column = self.look.brief && array.cols() == 1 && array.rows() >= 10;
        let filled = if is_long_column { layout::filled(array, &writer, room.width.min(100))? } else { None };
        let (mut lines, is_cut) = filled.map_or_else(|| layout::grid(array, &writer, room), Ok)?;
        let size = format!("{}×{}", array.rows(), array.cols());
        if is_cut {
            lines.push(self.comment(&format!("{size}; print(…) writes it all")));
        } else if array.rows() >= 10 {
            lines.push(self.comment(&size));
        }
        Ok(lines)
    }

    /// The value in decimals, where that reads differently from its `exact` lines.
    fn approximation(&self, value: &Value, exact: &[String]) -> Option<Vec<String>> {
        is_inexact_as_decimal(value).then(|| self.lines(value, true).ok()).flatten().filter(|lines| lines != exact)
    }
}

pub fn is_inexact_as_decimal(value: &Value) -> bool {
    let is_rounded = |value: &Value| matches!(value, Value::Fraction(_) | Value::Surd(_));
    value.as_array().map_or(is_rounded(value), |array| array.iter().any(|entry| is_rounded(&entry)))
}

/// The first line of some source text, and a mark if there are more.
fn one_line(text: &str) -> String {
    let text = text.trim();
    text.split_once(is_line_break).map_or(text.to_owned(), |(first, _)| format!("{} …", first.trim_end()))
}
