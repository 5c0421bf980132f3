//! Linear algebra on arrays of any numbers or symbols.

use super::{Array, Outcome, Value};
use crate::math::Budget;

/// `a·b`: the matrix product; column·column and row·column give their dot product, a number.
pub fn product(_a: &Array, _b: &Array, _budget: &Budget) -> Outcome {
    todo!()
}

/// `a^exponent` for a square matrix and an integer of either sign.
pub fn power(_a: &Array, _exponent: &Value, _budget: &Budget) -> Outcome {
    todo!()
}

/// The determinant of a square matrix.
pub fn determinant(_a: &Array, _budget: &Budget) -> Outcome {
    todo!()
}
