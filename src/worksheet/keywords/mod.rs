//! `e →`, and the keywords that may stand before the arrow.

use crate::math::Budget;
use crate::syntax::ast::{Expr, Keyword, Name};
use crate::value::{Outcome, Value};

/// The worksheet, as a keyword sees it.
pub trait Evaluator {
    fn budget(&self) -> &Budget;
    /// The value of `expr` where `unknowns`, and operands with no variable behind them, are symbols.
    fn symbolic(&mut self, expr: &Expr, unknowns: &[Name]) -> Outcome;
    /// Whether a variable stands behind the name.
    fn has_variable(&self, name: &str) -> bool;
}

/// A result, with the `form` and `remarks` of [`super::Shown`].
#[derive(Clone, Debug)]
pub struct Answer {
    pub value: Value,
    pub form: Option<String>,
    pub remarks: Vec<String>,
}

impl From<Value> for Answer {
    fn from(value: Value) -> Answer {
        Answer { value, form: None, remarks: Vec::new() }
    }
}

/// Evaluates `expr keywords →`. The names in `unknowns` are symbols even if they have values.
pub fn evaluate(
    evaluator: &mut dyn Evaluator,
    expr: &Expr,
    _keywords: &[Keyword],
    unknowns: &[Name],
) -> Outcome<Answer> {
    evaluator.symbolic(expr, unknowns).map(Answer::from)
}

/// `value` with each named symbol replaced, all at once.
pub fn substitute(_value: &Value, _replacements: &[(Name, Value)], _budget: &Budget) -> Outcome {
    todo!()
}
