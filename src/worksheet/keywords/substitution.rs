//! The keyword `substitute`.

use super::Evaluator;
use crate::math::Budget;
use crate::syntax::ast::{Expr, ExprKind, Ident, Name, Stmt, StmtKind, Target};
use crate::value::{Fault, Outcome, Value, symbolic};

/// An evaluator that puts values for some names, all at once.
pub struct Substitution<'a> {
    evaluator: &'a mut dyn Evaluator,
    values: Vec<(Name, Value)>,
    /// How the values were written.
    pairs: &'a [(Ident, Expr)],
}

impl<'a> Substitution<'a> {
    pub fn new(evaluator: &'a mut dyn Evaluator, pairs: &'a [(Ident, Expr)]) -> Outcome<Substitution<'a>> {
        for (at, (ident, _)) in pairs.iter().enumerate() {
            if pairs[..at].iter().any(|(earlier, _)| earlier.name == ident.name) {
                return Err(Fault::new(format!("`{}` is given two values", ident.name)).at(ident.span));
            }
        }
        let value = |(ident, expr): &(Ident, Expr)| Ok((ident.name.clone(), evaluator.symbolic(expr, &[])?));
        Ok(Substitution { values: pairs.iter().map(value).collect::<Outcome<_>>()?, evaluator, pairs })
    }

    pub fn of_values(evaluator: &'a mut dyn Evaluator, values: Vec<(Name, Value)>) -> Substitution<'a> {
        Substitution { evaluator, values, pairs: &[] }
    }

    pub fn apply(&self, value: &Value) -> Outcome {
        symbolic::substitute(value, &self.values, self.budget())
    }

    /// `expr` as the last line of a program that first assigns the names their values.
    fn after_assignments(&self, expr: &Expr) -> Expr {
        let assign = |(ident, value): &(Ident, Expr)| {
            Stmt::new(StmtKind::Assign { target: Target::Name(ident.clone()), value: value.clone() }, ident.span)
        };
        let result = Stmt::new(StmtKind::Return(expr.clone()), expr.span);
        Expr::new(ExprKind::Block(self.pairs.iter().map(assign).chain([result]).collect()), expr.span)
    }
}

impl Evaluator for Substitution<'_> {
    fn budget(&self) -> &Budget {
        self.evaluator.budget()
    }

    /// Numbers go in before the expression runs, so that it may use them as `η(n)` or `A^n` does. Where that fails,
    /// as at a factor that cancels, they go into its symbolic value.
    fn symbolic(&mut self, expr: &Expr, unknowns: &[Name]) -> Outcome {
        let are_numbers =
            !self.pairs.is_empty() && self.values.iter().all(|(_, value)| symbolic::symbols(value).is_empty());
        let early = are_numbers.then(|| self.evaluator.symbolic(&self.after_assignments(expr), unknowns));
        let value = match early {
            Some(Err(fault)) if fault.is_catchable() => {
                self.evaluator.symbolic(expr, unknowns).and_then(|value| self.apply(&value)).map_err(|_| fault)
            }
            Some(value) => self.apply(&value?),
            None => self.evaluator.symbolic(expr, unknowns).and_then(|value| self.apply(&value)),
        };
        value.map_err(|fault| fault.at(expr.span))
    }

    fn has_variable(&self, name: &str) -> bool {
        self.values.iter().any(|(held, _)| &**held == name) || self.evaluator.has_variable(name)
    }
}
