//! Warnings about what runs but is probably a slip.

use super::builder::Builder;
use super::{Space, Variable};
use crate::syntax::ast::{BinaryOp, BinderKind, Expr, ExprKind, Ident, Name, Span};
use crate::syntax::unparse;
use crate::value::{Fault, Value};

impl Builder<'_, '_> {
    fn warn(&mut self, message: String, help: String, span: Span) {
        if !self.compiler.warnings.iter().any(|warning| warning.message == message) {
            self.compiler.warnings.push(Fault::new(message).with_help(help).at(span));
        }
    }

    /// The variable of an enclosing loop that `name` ends in, as `c_j` ends in `j`.
    pub fn loop_subscript(&self, name: &str) -> Option<Name> {
        let (_, subscript) = name.rsplit_once('_')?;
        self.loop_variables
            .iter()
            .any(|variable| variable.trim_start_matches('%') == subscript)
            .then(|| subscript.into())
    }

    /// `c_j` for `c[j]`. A parameter such as `a_m` is named so on purpose.
    pub fn warn_of_subscript(&mut self, name: &Name, span: Span) {
        let Some(subscript) = self.loop_subscript(name) else { return };
        if self.local(name, Space::Variable).is_some_and(|local| local.is_param) || self.loop_variables.contains(name) {
            return;
        }
        let stem = &name[..name.len() - subscript.len() - 1];
        let message = format!("`{name}` is one plain name, which does not change with the loop variable `{subscript}`");
        self.warn(message, format!("for an entry of an array, write `{stem}[{subscript}]`"), span);
    }

    /// `s(s + 1)` for `s·(s + 1)`.
    pub fn warn_of_product(&mut self, callee: &Ident, args: &[Expr], is_builtin: bool) {
        let (name, [arg]) = (&callee.name, args) else { return };
        let holds_number = match self.local(name, Space::Variable) {
            Some(local) => (local.is_param && is_builtin || local.is_written) && !local.is_filled,
            None => {
                matches!(self.compiler.scope.variables.get(name), Some(Variable::Value(value)) if value.is_number())
            }
        };
        if holds_number && matches!(arg.kind, ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract, ..)) {
            let message = format!("this calls the function `{name}`, though `{name}` is also a variable here");
            self.warn(message, format!("for a product, write `{name}·({})`", unparse(arg)), callee.span);
        }
    }

    /// A plot or a trace in a loop, where nothing is shown. A plot with a string among its options may be saving a file.
    pub fn warn_of_unseen(&mut self, expr: &Expr) {
        let (name, args) = match (&expr.kind, self.builtin_call(expr)) {
            (ExprKind::Binder(binder), _) if binder.kind == BinderKind::Plot => ("plot", &binder.options[..]),
            (_, Some(call @ ("plot" | "trace" | "profile" | "steps" | "explain", _))) => call,
            _ => return,
        };
        if !args.iter().any(|arg| {
            matches!(arg.kind, ExprKind::Str(_)) || self.builtin_call(arg).is_some_and(|(name, _)| name == "concat")
        }) {
            self.warn(
                format!("this `{name}` is not shown, as it stands inside a block"),
                format!("write `print({name}(…))`"),
                expr.span,
            );
        }
    }

    /// A program whose `v[k] ← x` starts from the worksheet's `v`.
    pub fn warn_of_inherited_array(&mut self, array: &Ident) {
        let name = &array.name;
        let mut locals = self.layers.iter().filter_map(|layer| layer.get(&(name.clone(), Space::Variable)));
        let starts_outside = locals.all(|local| local.inherits.is_some() && !local.is_written);
        if starts_outside && matches!(self.compiler.scope.variables.get(name), Some(Variable::Value(Value::Array(_)))) {
            let message = format!("this fills a copy of the worksheet's `{name}`, whose other entries stay in it");
            self.warn(message, format!("to start from nothing, write `{name} ← []` first"), array.span);
        }
    }
}

/// `solve(e, x)` for `e solve, x →`.
pub fn keyword_as_call(name: &str, args: &[Expr]) -> Option<Fault> {
    let (subject, rest) =
        args.split_first().filter(|_| matches!(name, "solve" | "expand" | "simplify" | "substitute"))?;
    let rest: String = rest.iter().map(|arg| format!(", {}", unparse(arg))).collect();
    let help = format!("write it after the expression: `{} {name}{rest} →` (`->` serves for `→`)", unparse(subject));
    Some(Fault::new(format!("`{name}` is a keyword, not a function")).with_help(help))
}
