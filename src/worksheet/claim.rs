//! When a claim holds.

use super::keywords::{Answer, Evaluator};
use crate::syntax::ast::{Expr, Sign};
use crate::value::{Outcome, Value};

/// Whether `found` is what the claim's right side says. `written` is that side and `expected` its value.
pub fn holds(
    _evaluator: &mut dyn Evaluator,
    _sign: Sign,
    _found: &Answer,
    _written: &Expr,
    _expected: &Value,
) -> Outcome<bool> {
    todo!()
}
