//! The operators, on every kind of value. The machine tries machine integers itself before it comes here.

use std::cmp::Ordering;

use super::{Outcome, Value};
use crate::math::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    Floor,
    Ceil,
    Trunc,
    /// To the nearest integer, halves away from zero.
    Round,
}

/// An operand as written, so that rounding and comparing it can be exact where its value would be a float.
#[derive(Clone, Copy, Debug)]
pub enum Written<'a> {
    Plain(&'a Value),
    /// `base^exponent`
    Power(&'a Value, &'a Value),
    /// `log(x, base)`
    Log(&'a Value, &'a Value),
}

pub fn add(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn subtract(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn multiply(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn divide(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn power(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `mod(a, b)`, with the sign of `a`.
pub fn modulo(_a: &Value, _b: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `mod(base^exponent, modulus)`, without building the power when all three are integers.
pub fn power_modulo(_base: &Value, _exponent: &Value, _modulus: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn negate(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn sqrt(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn factorial(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

pub fn abs(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `|x|`: the absolute value, a vector's length or a determinant.
pub fn bars(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `Σ x`: the sum of the entries.
pub fn sum(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `Π x`: the product of the entries.
pub fn product(_x: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// `Mᵀ`; a number is its own transpose.
pub fn transpose(_x: &Value) -> Outcome {
    todo!()
}

/// The value of an operand.
pub fn evaluate(_x: Written, _budget: &Budget) -> Outcome {
    todo!()
}

/// An integer, or an array of them.
pub fn round(_x: Written, _mode: Rounding, _budget: &Budget) -> Outcome {
    todo!()
}

/// Whole arrays and strings too. Huge powers are told apart by size or residue before they are built.
pub fn equal(_a: Written, _b: Written, _budget: &Budget) -> Outcome<bool> {
    todo!()
}

/// The order of two real numbers, or of two strings.
pub fn compare(_a: Written, _b: Written, _budget: &Budget) -> Outcome<Ordering> {
    todo!()
}

/// Whether a number is not zero; an error for anything else.
pub fn truth(_x: &Value) -> Outcome<bool> {
    todo!()
}

/// The nearest float to a real number; an error for anything else, and on overflow.
pub fn to_float(_x: &Value) -> Outcome<f64> {
    todo!()
}

/// The exact `i`.
pub fn imaginary_unit() -> Value {
    todo!()
}
