//! Faster ways to the results of binders.

use crate::value::{Outcome, Value};
use crate::vm::{Offer, Vm};

/// The binder's value, or `None` to let it run as plain loops.
pub fn plan(_vm: &mut Vm, _offer: &Offer) -> Outcome<Option<Value>> {
    Ok(None)
}

/// `explain(expr)`: the plan for a binder, as an exhibit.
pub fn explain(_vm: &mut Vm, _expr: &crate::syntax::ast::Expr, _scope: &crate::compile::Scope) -> Outcome {
    todo!()
}
