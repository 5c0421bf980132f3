//! Whole tables of the arithmetic functions, for inner loops that come back to the same small arguments.

use std::sync::Arc;

use super::nest::Nest;
use super::trees::{self, each_operand};
use crate::compile::Scope;
use crate::math::number_theory::{Arithmetic, tabulate};
use crate::syntax::ast::Expr;
use crate::value::{Array, Outcome, Value};
use crate::vm::Vm;

const LONGEST: f64 = (1 << 21) as f64;

/// Each function with its values from 1 on.
#[derive(Default)]
pub struct Sieves(Vec<(Arithmetic, Arc<Array>)>);

/// The function, its argument and the greatest value of that, if `expr` is a call that a table from 1 on can serve.
fn reach<'e>(expr: &'e Expr, nest: &Nest, vm: &mut Vm) -> Option<(Arithmetic, &'e Expr, f64)> {
    let (function, argument) = nest.sieved_call(expr)?;
    let bounds = nest.bounds(argument, vm).filter(|bounds| bounds.is_whole && bounds.low >= 1.0)?;
    Some((function, argument, bounds.high))
}

impl Sieves {
    /// Adds the tables that `test` can use, of up to `most` entries.
    pub fn extend(&mut self, test: &Expr, most: f64, nest: &Nest, vm: &mut Vm) -> Outcome<()> {
        let mut calls = Vec::new();
        test.walk(&mut |part| calls.extend(reach(part, nest, vm)));
        let most = most.min(LONGEST).min(vm.budget.limits().memory as f64 / 256.0);
        for (function, _, high) in calls {
            if high <= most
                && self.find(function, high).is_none()
                && let Some(values) = tabulate(function, 1, high as usize, &vm.budget)?
            {
                self.0.retain(|(other, _)| *other != function);
                self.0.push((function, Arc::new(Array::int_column(values))));
            }
        }
        Ok(())
    }

    fn find(&self, function: Arithmetic, high: f64) -> Option<&Arc<Array>> {
        self.0.iter().find(|(other, values)| *other == function && values.len() as f64 >= high).map(|(_, it)| it)
    }

    /// Makes `expr` read the tables, which are added to `scope`.
    pub fn apply(&self, expr: &mut Expr, nest: &Nest, scope: &mut Scope, vm: &mut Vm) {
        if self.0.is_empty() {
            return;
        }
        if let Some((function, argument, high)) = reach(expr, nest, vm)
            && let Some(values) = self.find(function, high)
        {
            *expr = trees::entry(Value::Array(values.clone()), 1, argument.clone(), scope);
        }
        each_operand(expr, &mut |operand, _| self.apply(operand, nest, scope, vm));
    }
}
