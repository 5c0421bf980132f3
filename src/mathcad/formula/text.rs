//! Pieces of worksheet text, with parentheses only where they are needed.

use crate::mathcad::page::breaks_lines;

const LINE_WIDTH: usize = 100;

/// How tightly an expression binds, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    OnError,
    Or,
    And,
    Not,
    Compare,
    /// A range with a comma in it.
    Stepped,
    Range,
    Sum,
    Product,
    Root,
    Power,
    Postfix,
    Atom,
}

pub struct Text {
    pub text: String,
    pub level: Level,
}

impl Text {
    pub fn new(level: Level, text: impl Into<String>) -> Text {
        Text { text: text.into(), level }
    }

    pub fn atom(text: impl Into<String>) -> Text {
        Text::new(Level::Atom, text)
    }

    /// One of Mathcad's numerals, which may start or end with its point.
    pub fn number(numeral: &str) -> Option<Text> {
        let (sign, unsigned) = numeral.strip_prefix('-').map_or(("", numeral), |unsigned| ("-", unsigned));
        if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') || unsigned.parse::<f64>().is_err() {
            return None;
        }
        let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let zero = |needed| if needed { "0" } else { "" };
        let (before, after) = (zero(mantissa.starts_with('.')), zero(mantissa.ends_with('.')));
        let text = format!("{sign}{before}{mantissa}{after}{}", exponent.replace('E', "e").replace('+', ""));
        Some(Text::new(if sign.is_empty() { Level::Atom } else { Level::Product }, text))
    }

    /// As it is written where nothing looser than `level` may stand.
    pub fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }

    pub fn argument(self) -> String {
        if self.level == Level::Stepped { self.at(Level::Range) } else { self.text }
    }

    /// With an operator of this `level` that groups from the left.
    pub fn joined(self, level: Level, operator: &str, right: Text) -> Text {
        let is_enclosed = right.level <= level || (level >= Level::Sum && right.text.starts_with('-'));
        let right = if is_enclosed { format!("({})", right.text) } else { right.text };
        Text::new(level, self.at(level) + operator + &right)
    }
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}")).collect::<Vec<_>>().join("\n")
}

pub fn string_text(content: &str) -> String {
    if content.contains(breaks_lines) {
        let codes: Vec<String> = content.chars().map(|c| u32::from(c).to_string()).collect();
        return format!("vec2str({})", matrix_text(1, &codes));
    }
    format!("\"{}\"", content.replace('"', "\"\""))
}

/// On one line if it is short. Otherwise a row a line, and a column filling its lines.
pub fn matrix_text(cols: usize, entries: &[String]) -> String {
    let rows: Vec<String> = entries.chunks(cols).map(|row| row.join(", ")).collect();
    if rows.len() < 2 || rows.iter().map(|row| row.len() + 2).sum::<usize>() < LINE_WIDTH - 20 {
        return format!("[{}]", rows.join("; "));
    }
    let mut lines: Vec<String> = Vec::new();
    for row in rows {
        match lines.last_mut() {
            Some(line) if cols == 1 && line.len() + row.len() < LINE_WIDTH => line.extend(["; ", &row]),
            _ => lines.push(row),
        }
    }
    format!("[\n{}\n]", indented(&lines.join("\n")))
}
