//! Values as one line of text. Every exact value reads back as itself.

use super::{Outcome, Value};
use crate::math::Budget;

/// The exact value in full: `113/29`, `3 + 2√2`, `[1, 2; 3, 4]`, `"text"`.
pub fn exact(_value: &Value, _budget: &Budget) -> Outcome<String> {
    todo!()
}

/// Integers in full and other numbers as decimals, as `e =` shows them.
pub fn decimal(_value: &Value, _budget: &Budget) -> Outcome<String> {
    todo!()
}

/// The exact value, cut to a few dozen characters, for messages. Quick at any size.
pub fn brief(_value: &Value) -> String {
    todo!()
}
