//! The operators, on every kind of value. The machine tries machine integers itself before it comes here.

mod arithmetic;
mod arrays;
mod comparison;
mod faults;
mod floats;
mod logarithm;
mod number;
mod power;
mod rounding;

pub use arithmetic::{abs, add, divide, factorial, modulo, multiply, negate, subtract};
pub use arrays::{bars, product, sum, transpose};
pub use comparison::{compare, equal, order, same, truth};
pub use faults::{needs, overflow};
pub use floats::{from_complex, from_float, saturated, to_complex, to_float, unlimited};
pub use logarithm::ln;
pub use number::{conjugate, exactly, imaginary_part, imaginary_unit, is_real, real_part};
pub use power::{power, power_modulo, sqrt};
pub use rounding::round;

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

/// The value of an operand.
pub fn evaluate(x: Written, budget: &Budget) -> Outcome {
    match x {
        Written::Plain(value) => Ok(value.clone()),
        Written::Power(base, exponent) => power(base, exponent, budget),
        Written::Log(x, base) => logarithm::log(x, base, budget),
    }
}
