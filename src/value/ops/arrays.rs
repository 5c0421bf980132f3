//! The operators where an operand is an array.

use super::{abs, add, conjugate, needs, sqrt};
use crate::math::{Budget, big};
use crate::value::{Array, Entries, Fault, Outcome, Value, linear};

pub(super) fn map(array: &Array, budget: &Budget, f: impl Fn(&Value, &Budget) -> Outcome) -> Outcome {
    Ok(array.try_map(budget, |entry| f(&entry, budget))?.into())
}

/// Applies `f` entry by entry, to two arrays of one shape or to an array and a single value.
pub(super) fn zip(
    sign: &str,
    a: &Value,
    b: &Value,
    budget: &Budget,
    f: fn(&Value, &Value, &Budget) -> Outcome,
) -> Outcome {
    match (a.as_array(), b.as_array()) {
        (Some(x), Some(y)) if (x.rows(), x.cols()) == (y.rows(), y.cols()) => {
            let entry = |row, col| f(&x.at(row, col), &y.at(row, col), budget);
            Ok(Array::try_from_fn(x.rows(), x.cols(), budget, entry)?.into())
        }
        (Some(x), Some(_)) if x.len() == 1 => f(&x.entry(0), b, budget),
        (Some(_), Some(y)) if y.len() == 1 => f(a, &y.entry(0), budget),
        (Some(x), Some(y)) => {
            let fault = Fault::new(format!("`{sign}` needs arrays of one shape, not {} and {}", a.kind(), b.kind()));
            let is_turned = (x.rows(), x.cols()) == (y.cols(), y.rows());
            Err(if is_turned { fault.with_help("transpose one of them, as in Mᵀ or M^T") } else { fault })
        }
        (Some(x), None) => map(x, budget, |entry, budget| f(entry, b, budget)),
        (None, Some(y)) => map(y, budget, |entry, budget| f(a, entry, budget)),
        (None, None) => f(a, b, budget),
    }
}

pub(super) fn multiply(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match (a.as_array(), b.as_array()) {
        (Some(x), Some(y)) if x.cols() == y.rows() || (x.len() != 1 && y.len() != 1) => linear::product(x, y, budget),
        _ => zip("·", a, b, budget, super::multiply),
    }
}

/// Dividing by a square matrix multiplies by its inverse.
pub(super) fn divide(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match b.as_array() {
        Some(y) if !y.is_vector() => super::multiply(a, &linear::power(y, &Value::Int(-1), budget)?, budget),
        _ => zip("/", a, b, budget, super::divide),
    }
}

pub(super) fn power(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match a.as_array() {
        Some(x) if !x.is_vector() => linear::power(x, b, budget),
        _ => zip("^", a, b, budget, super::power),
    }
}

/// `|x|`: the absolute value, a vector's length or a determinant.
pub fn bars(x: &Value, budget: &Budget) -> Outcome {
    match x.as_array() {
        None => abs(x, budget),
        Some(array) if !array.is_vector() => linear::determinant(array, budget),
        Some(array) if array.len() == 1 && !matches!(array.entry(0), Value::Symbolic(_)) => {
            bars(&array.entry(0), budget)
        }
        Some(array) if array.len() == 1 => Ok(array.entry(0)),
        Some(array) => {
            let square = |entry: &Value, budget: &Budget| match entry {
                Value::Symbolic(_) => super::multiply(entry, entry, budget),
                _ if entry.is_number() => super::multiply(entry, &conjugate(entry, budget)?, budget),
                _ => Err(needs("the length of a vector", "numbers", entry)),
            };
            sqrt(&sum(&map(array, budget, square)?, budget)?, budget)
        }
    }
}

/// `Σ x`: the sum of the entries.
pub fn sum(x: &Value, budget: &Budget) -> Outcome {
    match x.as_array().map(Array::entries) {
        Some(Entries::Bytes(entries)) => Ok(Value::Int(entries.iter().map(|&n| i64::from(n)).sum())),
        Some(Entries::Ints(entries)) => Ok(entries.iter().map(|&n| i128::from(n)).sum::<i128>().into()),
        _ => fold("`Σ`", x, Value::Int(0), budget, add),
    }
}

/// `Π x`: the product of the entries.
pub fn product(x: &Value, budget: &Budget) -> Outcome {
    match x.as_array() {
        Some(array) if array.len() > 32 && array.iter().all(|entry| matches!(entry, Value::Int(_) | Value::Big(_))) => {
            budget.allow_entries(array.len() as u128, 48)?;
            let factors: Vec<_> = array.iter().filter_map(|entry| entry.as_integer()).collect();
            Ok(big::product(&factors, budget)?.into())
        }
        _ => fold("`Π`", x, Value::Int(1), budget, super::multiply),
    }
}

fn fold(user: &str, x: &Value, start: Value, budget: &Budget, f: fn(&Value, &Value, &Budget) -> Outcome) -> Outcome {
    match x {
        Value::Array(array) => array.iter().try_fold(start, |total, entry| {
            budget.check()?;
            f(&total, &entry, budget)
        }),
        _ if x.is_number() => Ok(x.clone()),
        _ => Err(needs(user, "an array", x)),
    }
}

/// `Mᵀ`; a number is its own transpose.
pub fn transpose(x: &Value) -> Outcome {
    match x {
        Value::Array(array) => Ok(array.transposed().into()),
        Value::Function(_) | Value::Exhibit(_) => Err(needs("a transpose", "an array", x)),
        _ => Ok(x.clone()),
    }
}
