//! Undoing what word processors and PDF files do to text, without losing the way back to the original.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;

/// A text in plain characters.
pub struct Cleaned<'t> {
    pub text: Cow<'t, str>,
    changes: Vec<Change>,
}

/// One character, ending at `original_end`, became the bytes `start..end`.
struct Change {
    start: usize,
    end: usize,
    original_end: usize,
}

enum Plain {
    Nothing,
    One(char),
    /// Its compatibility form: `fi` for the ligature, `x` for an italic `𝑥`.
    Decomposed,
}

fn plain(c: char) -> Option<Plain> {
    Some(match c {
        '\u{B}' | '\u{C}' | '\u{1A}' => Plain::Nothing,
        ..='\u{7F}' => return None,
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => Plain::Nothing,
        '\u{202A}'..='\u{202C}' | '\u{2061}' | '\u{2063}' => Plain::Nothing,
        '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => Plain::One(' '),
        '\u{2010}'..='\u{2015}' | '\u{FE58}' | '\u{FE63}' => Plain::One('-'),
        '\u{387}' | '\u{2062}' => Plain::One('·'),
        '\u{37E}' => Plain::One(';'),
        '∣' => Plain::One('|'),
        '∶' => Plain::One(':'),
        'ˆ' => Plain::One('^'),
        '∆' => Plain::One('Δ'),
        'ϕ' => Plain::One('φ'),
        'µ' => Plain::One('μ'),
        '\u{2329}' | '\u{3008}' => Plain::One('⟨'),
        '\u{232A}' | '\u{3009}' => Plain::One('⟩'),
        'ℎ' | 'ⅇ' | 'ⅈ' | '\u{FB00}'..='\u{FB06}' | '\u{FF01}' | '\u{FF03}'..='\u{FF5E}' => Plain::Decomposed,
        // Italic, bold, sans-serif and typewriter letters. Script, Fraktur and double-struck ones stay themselves.
        '\u{1D400}'..='\u{1D49B}' | '\u{1D5A0}'..='\u{1D7FF}' => Plain::Decomposed,
        _ => return None,
    })
}

pub fn clean(original: &str) -> Cleaned<'_> {
    let mut text = String::new();
    let mut changes = Vec::new();
    let mut copied = 0;
    for (at, c) in original.char_indices() {
        let Some(plain) = plain(c) else { continue };
        text.push_str(&original[copied..at]);
        copied = at + c.len_utf8();
        let start = text.len();
        match plain {
            Plain::Nothing => {}
            Plain::One(c) => text.push(c),
            Plain::Decomposed => decompose_compatible(c, |part| text.push(part)),
        }
        changes.push(Change { start, end: text.len(), original_end: copied });
    }
    let text = if changes.is_empty() { Cow::Borrowed(original) } else { Cow::Owned(text + &original[copied..]) };
    Cleaned { text, changes }
}

impl Cleaned<'_> {
    /// Where a token that starts at `at` starts in the original.
    pub fn original_start(&self, at: usize) -> usize {
        self.shift(at, self.changes.partition_point(|change| change.end <= at))
    }

    /// Where a token that ends at `at` ends in the original.
    pub fn original_end(&self, at: usize) -> usize {
        self.shift(at, self.changes.partition_point(|change| change.start < at))
    }

    fn shift(&self, at: usize, changes_before: usize) -> usize {
        self.changes[..changes_before].last().map_or(at, |change| change.original_end + at.saturating_sub(change.end))
    }
}

/// The one spelling of a name or any other token but a string.
pub fn normal(written: &str) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\'') {
        return Cow::Borrowed(written);
    }
    Cow::Owned(clean(written).text.nfc().collect::<String>().replace(['\'', '’'], "′").replace('″', "′′"))
}

/// Whether `c` is blank or invisible within a line.
pub fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t') || matches!(plain(c), Some(Plain::Nothing | Plain::One(' ')))
}
