//! Results as formulas. A huge one is shortened, and says its size.

use super::expression::Setter;
use super::math::Math;
use crate::math::Budget;
use crate::render::terminal::{Writer, is_inexact_as_decimal};
use crate::syntax::ast::{Span, StmtKind};
use crate::syntax::parse;
use crate::value::{Array, Outcome, Value};
use crate::worksheet::{Shown, Style};

const MOST_DIGITS: usize = 3000;
/// The same for an entry of an array.
const MOST_DIGITS_IN_ARRAY: usize = 200;
const MOST_ENTRIES: usize = 1000;
/// What is left of a larger array: rows or columns at its start, and at its end.
const HEAD: usize = 8;
const TAIL: usize = 3;

/// The value in the style that was asked for.
pub fn shown(shown: &Shown, budget: &Budget) -> Outcome<Math> {
    if let Some(form) = &shown.form {
        return Ok(written(form));
    }
    let main = value(&shown.value, shown.style == Style::Decimal, budget)?;
    if shown.style == Style::Both && is_inexact_as_decimal(&shown.value) {
        // A fraction too large or too small to have a decimal stands alone.
        if let Some(decimal) = value(&shown.value, true, budget).ok().filter(|decimal| *decimal != main) {
            return Ok(Math::row([main, Math::Infix("≈"), decimal]));
        }
    }
    Ok(main)
}

fn value(value: &Value, decimal: bool, budget: &Budget) -> Outcome<Math> {
    let writer = Writer { decimal, digits: MOST_DIGITS, entries: 36, budget };
    match value.as_array() {
        Some(array) if array.is_empty() && array.cols() > 0 => {
            Ok(Math::row([Math::matrix(Vec::new()), Math::Space, Math::Text("(no rows)".to_owned())]))
        }
        Some(array) if !array.is_empty() => matrix(array, Writer { digits: MOST_DIGITS_IN_ARRAY, ..writer }),
        _ => Ok(written(&writer.line(value)?)),
    }
}

fn matrix(array: &Array, writer: Writer) -> Outcome<Math> {
    let kept = |count: usize| -> Vec<Option<usize>> {
        match array.len() > MOST_ENTRIES && count > HEAD + TAIL + 1 {
            true => (0..HEAD).map(Some).chain([None]).chain((count - TAIL..count).map(Some)).collect(),
            false => (0..count).map(Some).collect(),
        }
    };
    let entry = |row, col| match (row, col) {
        (Some(row), Some(col)) => Ok(written(&writer.line(&array.at(row, col))?)),
        (None, _) => Ok(Math::Sign("⋮")),
        (_, None) => Ok(Math::Sign("⋯")),
    };
    let cols = kept(array.cols());
    let rows = kept(array.rows()).into_iter().map(|row| cols.iter().map(|&col| entry(row, col)).collect());
    let matrix = Math::matrix(rows.collect::<Outcome<_>>()?);
    if array.len() <= MOST_ENTRIES && matches!(matrix, Math::Fenced(..)) {
        return Ok(matrix);
    }
    Ok(Math::row([matrix, Math::Space, Math::Text(format!("({}×{} array)", array.rows(), array.cols()))]))
}

/// A value from its text. What does not read back, such as a shortened number, stays text.
fn written(text: &str) -> Math {
    if !text.is_empty() && text.len() <= MOST_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Math::Number(text.to_owned());
    }
    let setter = Setter { text, builtins: None };
    match parse(text, 0).as_ref().map(|worksheet| &worksheet.statements[..]) {
        Ok([only]) if let StmtKind::Expr(expr) = &only.kind => setter.expression(expr),
        _ => setter.as_written(Span { source: 0, start: 0, end: text.len() as u32 }),
    }
}

/// The value as worksheet text, for where a formula cannot be set.
pub fn plain(shown: &Shown, budget: &Budget) -> Outcome<String> {
    let writer = Writer { decimal: shown.style == Style::Decimal, digits: MOST_DIGITS, entries: MOST_ENTRIES, budget };
    shown.form.clone().map_or_else(|| writer.line(&shown.value), Ok)
}
