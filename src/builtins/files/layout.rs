//! The lines of a data file: which are titles, and what separates the cells of the others.

use std::borrow::Cow;

use super::cell::Numeral;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Blank,
    Comma,
    Semicolon,
}

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// The text with the spaces, dashes and line ends of word processors and old systems made plain.
pub fn plain(text: &str) -> Cow<'_, str> {
    let lone_returns = !text.contains('\n') && text.contains('\r');
    if text.is_ascii() && !lone_returns {
        return text.into();
    }
    let groups_digits = |before: &str, after: &str| {
        before.ends_with(|c: char| c.is_ascii_digit()) && after.bytes().take_while(u8::is_ascii_digit).count() == 3
    };
    let plain_char = |(at, c): (usize, char)| match c {
        '\r' if lone_returns => Some('\n'),
        '−' | '–' | '‐' | '‑' => Some('-'),
        '⁄' => Some('/'),
        // The full-width forms of East Asian keyboards.
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0),
        '“' | '”' => Some('"'),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        // Between thousands, such a space must not split the number in two.
        _ if c.is_whitespace() && !c.is_ascii() && !groups_digits(&text[..at], &text[at + c.len_utf8()..]) => Some(' '),
        _ => Some(c),
    };
    text.char_indices().filter_map(plain_char).collect()
}

fn is_padding(c: char) -> bool {
    c.is_ascii_whitespace() || matches!(c, ',' | ';' | '"' | '\u{1a}')
}

pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim_ascii() });
    lines.filter(|line| {
        let is_comment = line.text.starts_with("//") || (line.text.starts_with('#') && !is_sheet_error(line.text));
        !is_comment && !line.text.chars().all(is_padding)
    })
}

/// Whether the text starts with what a spreadsheet shows in a cell that it could not compute.
fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"].iter().any(|error| text.starts_with(error))
}

/// Whether a cell that is no number was meant for one, rather than for a heading.
pub fn stands_for_number(cell: &str) -> bool {
    let missing = ["", "nan", "na", "n/a", "null"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    missing || is_sheet_error(cell) || cell.starts_with(|c: char| c.is_ascii_digit() || "+-.?(".contains(c))
}

impl<'a> Line<'a> {
    /// Its words, whatever separates them.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.text.split(is_padding).filter(|word| !word.is_empty())
    }

    pub fn is_numbers(self) -> bool {
        self.words().all(|word| Numeral::scan(word).is_some())
    }

    /// Its cells, without their quotes. A separator at the end adds none.
    pub fn cells(self, separator: Separator) -> impl Iterator<Item = &'a str> {
        let separates = move |c: char| match separator {
            Separator::Blank => c.is_ascii_whitespace(),
            Separator::Comma => c == ',',
            Separator::Semicolon => c == ';',
        };
        let mut quoted = false;
        let cells = self.text.trim_end_matches(|c: char| separates(c) || c.is_ascii_whitespace()).split(move |c| {
            quoted ^= c == '"';
            !quoted && separates(c)
        });
        cells.filter(move |cell| separator != Separator::Blank || !cell.is_empty()).map(|cell| {
            let cell = cell.trim_ascii();
            cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim_ascii)
        })
    }

    /// Whether it reads `1,5, 2`: cells with a comma and a space between them, and a bare comma too.
    pub fn mixes_commas(self) -> bool {
        let is_decimal = |cell| Numeral::scan(cell).is_some_and(|numeral| numeral.decimal_mark() == Some(','));
        self.text.contains(", ") && self.text.trim_end_matches(',').split(", ").any(is_decimal)
    }
}

impl Separator {
    /// Judged by the first row with a comma or a semicolon in it.
    pub fn of<'a>(mut rows: impl Iterator<Item = Line<'a>>) -> Separator {
        let Some(row) = rows.find(|row| row.text.contains([',', ';'])) else { return Separator::Blank };
        let blanks_separate = row.text.contains([' ', '\t'])
            && row.text.split_ascii_whitespace().all(|word| !word.starts_with(',') && !word.ends_with(','));
        match row.text.contains(';') {
            true => Separator::Semicolon,
            false if blanks_separate => Separator::Blank,
            false => Separator::Comma,
        }
    }

    pub fn as_char(self) -> char {
        match self {
            Separator::Blank => ' ',
            Separator::Comma => ',',
            Separator::Semicolon => ';',
        }
    }
}
