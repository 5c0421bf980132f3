//! One value on one line, cut down where it is huge. Whatever is cut says its size.

use num_bigint::Sign;

use crate::math::{Budget, big};
use crate::value::{Outcome, Value, text};

/// Digits kept at each end of a shortened number.
const ENDS: usize = 20;

/// How single values are written.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub decimal: bool,
    /// The most digits in one integer.
    pub digits: usize,
    /// The most entries in an array that is written on one line, at all depths.
    pub entries: usize,
    pub budget: &'a Budget,
}

impl Writer<'_> {
    pub fn line(&self, value: &Value) -> Outcome<String> {
        self.budget.check()?;
        match value {
            Value::Big(n) if (n.bits() - 1) as f64 * std::f64::consts::LOG10_2 > self.digits as f64 => {
                let (first, last, count) = big::decimal_ends(n, ENDS, self.budget)?;
                Ok(format!("{}{}", if n.sign() == Sign::Minus { "-" } else { "" }, ends(&first, &last, count)))
            }
            Value::Array(array) if entries_left(value, self.entries).is_none() => {
                Ok(format!("{{{}×{} array}}", array.rows(), array.cols()))
            }
            Value::Array(array) if !array.is_empty() => {
                let mut line = String::from("[");
                for (at, entry) in array.iter().enumerate() {
                    if at > 0 {
                        line += if at % array.cols() == 0 { "; " } else { ", " };
                    }
                    line += &self.line(&entry)?;
                }
                Ok(line + "]")
            }
            Value::Str(_) => Ok(self.cut(text::exact(value, self.budget)?)),
            _ if self.decimal => Ok(self.cut(self.cut_digits(text::decimal(value, self.budget)?))),
            _ => Ok(self.cut(self.cut_digits(text::exact(value, self.budget)?))),
        }
    }

    /// Shortens the long runs of digits in a fraction, a surd or a formula.
    fn cut_digits(&self, text: String) -> String {
        if text.len() <= self.digits {
            return text;
        }
        let mut short = String::new();
        for piece in text.split_inclusive(|letter: char| !letter.is_ascii_digit()) {
            let (run, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_digit).count());
            if run.len() > self.digits {
                short += &ends(&run[..ENDS], &run[run.len() - ENDS..], run.len() as u64);
            } else {
                short += run;
            }
            short += rest;
        }
        short
    }

    /// Shortens a long string or formula. There is room for several integers of the greatest size.
    fn cut(&self, text: String) -> String {
        let most = 4 * self.digits;
        match text.chars().count() {
            count if count > most => format!("{} ({count} characters)", clip(&text, most / 2)),
            _ => text,
        }
    }
}

fn ends(first: &str, last: &str, count: u64) -> String {
    format!("{first}…{last} ({count} digits)")
}

/// What remains of `room` after the entries of `value`. Arrays share their parts, so counting them all could take ages.
fn entries_left(value: &Value, room: usize) -> Option<usize> {
    let Value::Array(array) = value else { return Some(room) };
    array.iter().try_fold(room.checked_sub(array.len())?, |room, entry| entries_left(&entry, room))
}

/// At most `most` characters of `text`, ending in `…` if there were more.
pub fn clip(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}
