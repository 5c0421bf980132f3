//! The forms that show a computation: `plot`, `trace`, `profile`, `steps` and `explain`.

use crate::compile::Scope;
use crate::syntax::ast::Expr;
use crate::value::Outcome;
use crate::vm::Vm;
use crate::worksheet::Sources;

/// Evaluates a `plot` binder, or a call of a built-in that takes its arguments unevaluated.
pub fn form(_vm: &mut Vm, _expr: &Expr, _scope: &Scope, _sources: &Sources) -> Outcome {
    todo!()
}
