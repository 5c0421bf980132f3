//! The keywords `solve` and `factor`.

use super::{Answer, Evaluator};
use crate::math::Budget;
use crate::syntax::ast::{Expr, Name};
use crate::value::{Outcome, Value};

pub fn solve(_evaluator: &mut dyn Evaluator, _expr: &Expr, _unknowns: &[Name], _integer: bool) -> Outcome<Answer> {
    todo!()
}

pub fn factors(_value: &Value, _budget: &Budget) -> Outcome<Option<Vec<(Value, i64)>>> {
    todo!()
}
