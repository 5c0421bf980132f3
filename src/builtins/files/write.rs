//! An array as the text of a data file.

use super::disk::DataFile;
use super::{cell, counted, read};
use crate::math::Budget;
use crate::value::{Array, Fault, Outcome, Value};

/// How rows are spelled.
#[derive(Clone, Copy)]
struct Style {
    separator: char,
    decimal_mark: char,
    line_end: &'static str,
}

const PLAIN: Style = Style { separator: ' ', decimal_mark: '.', line_end: "\n" };

pub fn replace(file: &DataFile, value: &Value, budget: &Budget) -> Outcome<()> {
    with_table(value, |array| {
        file.replace(|sink| match array.rows() {
            0 if array.cols() > 0 => sink(format!("{}{}\n", read::NO_ROWS, array.cols()).as_bytes()),
            _ => write_rows(array, PLAIN, budget, |text| sink(text.as_bytes())),
        })
    })
}

/// Adds rows in the file's own encoding and style. The time does not grow with the file.
pub fn append(file: &DataFile, value: &Value, budget: &Budget) -> Outcome<()> {
    if !file.path.exists() {
        return replace(file, value, budget);
    }
    with_table(value, |array| {
        let (table, opening) = read::opening(file, budget)?;
        if array.is_empty() {
            return Ok(());
        }
        if !table.array.is_empty() && table.array.cols() != array.cols() {
            let (held, new) = (counted(table.array.cols(), "column"), counted(array.cols(), "column"));
            return Err(Fault::new(format!("{} has {held}, but the rows to add have {new}", file.name))
                .with_help("every row of a data file has the same length; write `[a, b]` for one row"));
        }
        let encode = encoder(&opening);
        let ends = ["\r\n", "\n", "\r"];
        let is_used = |end: &&str| opening.windows(encode(end).len()).any(|bytes| bytes == encode(end));
        let line_end = ends.into_iter().find(is_used).unwrap_or("\n");
        let style = Style { separator: table.separator.as_char(), decimal_mark: table.decimal_mark, line_end };
        file.append(&encode(line_end), |sink| write_rows(array, style, budget, |text| sink(&encode(text))))
    })
}

/// Turns ASCII into the encoding of a file that starts with `opening`.
fn encoder(opening: &[u8]) -> impl Fn(&str) -> Vec<u8> + use<> {
    let wide: Option<fn(u16) -> [u8; 2]> = match opening {
        [0xff, 0xfe, ..] | [_, 0, ..] => Some(u16::to_le_bytes),
        [0xfe, 0xff, ..] | [0, _, ..] => Some(u16::to_be_bytes),
        _ => None,
    };
    move |text| wide.map_or_else(|| text.into(), |wide| text.encode_utf16().flat_map(wide).collect())
}

/// Passes on `value` as an array, unless it would not read back as itself.
fn with_table(value: &Value, write: impl FnOnce(&Array) -> Outcome<()>) -> Outcome<()> {
    let single = Array::row([value.clone()]);
    let array = value.as_array().unwrap_or(&single);
    if array.rows() > 0 && array.cols() == 0 {
        return Err(Fault::new("a data file cannot hold rows that have no columns"));
    }
    let Some(at) = array.iter().position(|entry| !cell::can_be_written(&entry)) else { return write(array) };
    let (entry, row, col) = (array.entry(at), at / array.cols() + 1, at % array.cols() + 1);
    let place = if array.len() > 1 { format!(" (row {row}, column {col}, counting from 1)") } else { String::new() };
    let fault = Fault::new(format!("a data file holds integers, fractions and floats, not {}{place}", entry.kind()));
    Err(match entry {
        Value::Surd(_) | Value::Complex(_) => {
            fault.with_help("write `float(M)` for decimals, and `augment(Re(M), Im(M))` for complex numbers")
        }
        _ => fault,
    })
}

fn write_rows(array: &Array, style: Style, budget: &Budget, mut sink: impl FnMut(&str) -> Outcome<()>) -> Outcome<()> {
    let mut text = String::new();
    for (at, entry) in array.iter().enumerate() {
        budget.check()?;
        // Between commas, a decimal comma needs quotes.
        let quote = if style.decimal_mark == style.separator { "\"" } else { "" };
        text.push_str(quote);
        cell::push(&mut text, &entry, style.decimal_mark, budget)?;
        text.push_str(quote);
        if (at + 1) % array.cols() == 0 {
            text.push_str(style.line_end);
        } else {
            text.push(style.separator);
        }
        if text.len() >= 1 << 16 {
            sink(&text)?;
            text.clear();
        }
    }
    sink(&text)
}
