//! Refuting an equation between huge powers or factorials by its residue, before they are built.

use std::sync::Arc;

use super::Relation;
use super::residue::Residues;
use crate::compile::{Callee, HostFunction, Scope};
use crate::search::nest::Nest;
use crate::search::trees::{self, as_comparison};
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, Name};
use crate::value::Value;
use crate::vm::Vm;

/// Numbers below this are as quickly built as reduced.
const HUGE: f64 = 1e30;

/// The same test, with a check in front of it that is added to `scope`.
pub fn with_quick_rejection(test: &Expr, nest: &Nest, scope: &mut Scope, vm: &mut Vm) -> Option<Expr> {
    let (left, CompareOp::Equal, right) = as_comparison(test)? else { return None };
    let relation = Relation::new(test, nest, vm)?;
    let (residues, operands) = Residues::new(relation.atoms.iter(), std::slice::from_ref(&relation.terms));
    // `=` itself tells one power from another, or from a small number.
    let is_built = |side: &Expr, vm: &mut Vm| {
        !matches!(side.bare().kind, ExprKind::Binary(BinaryOp::Power, ..))
            && nest.bounds(side, vm).is_none_or(|bounds| bounds.magnitude() > HUGE)
    };
    if !residues.spares_building() || !is_built(left, vm) && !is_built(right, vm) {
        return None;
    }
    let name: Name = format!("%may_hold{}", scope.functions.len()).into();
    let check = HostFunction {
        name: name.clone(),
        params: vec![name.clone(); operands.len()],
        pure: true,
        body: Box::new(move |operands, _| {
            Ok(Value::from(residues.evaluate(operands).is_none_or(|[it]| it.value == 0)))
        }),
    };
    scope.functions.insert(name.clone(), Callee::Host(Arc::new(check)));
    Some(Expr::binary(BinaryOp::And, trees::call(&name, operands), test.clone()))
}
