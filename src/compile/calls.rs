//! Calls: finding the function, and turning the busiest built-ins into instructions.

use std::sync::Arc;

use super::builder::Builder;
use super::bytecode::{Action, CallTarget, Instr, Operand, Reg, Ternary, Unary, Usage};
use super::conditions::rounding;
use super::expressions::is_t;
use super::slips::keyword_as_call;
use super::{Callee, Space, bytecode::Binary};
use crate::builtins::{Body, Builtin};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, FunctionDef, Ident, Name, Span};
use crate::value::{Fault, Outcome, Value};

impl Builder<'_, '_> {
    /// The built-in that a call of `name` certainly means here.
    fn builtin(&self, name: &Name) -> Option<&'static Builtin> {
        let is_shadowed = self.local(name, Space::Function).is_some()
            || self.local(name, Space::Variable).is_some_and(|local| local.is_param)
            || self.is_own_name(name);
        match self.compiler.scope.function(name) {
            Some(Callee::Builtin(builtin)) if !is_shadowed => Some(builtin),
            _ => None,
        }
    }

    /// The main name and the arguments, if `expr` calls a built-in.
    pub fn builtin_call<'e>(&self, expr: &'e Expr) -> Option<(&'static str, &'e [Expr])> {
        let ExprKind::Call { callee, args } = &expr.bare().kind else { return None };
        Some((self.builtin(&callee.name)?.name(), args))
    }

    pub fn call(&mut self, whole: &Expr, callee: &Ident, args: &[Expr], dst: Option<Reg>) -> Outcome<Operand> {
        let name = &callee.name;
        if self.is_function(name) {
            if !self.is_own_name(name) && self.local(name, Space::Function).is_none() {
                self.held.insert((name.clone(), Space::Function));
            }
            self.warn_of_product(callee, args, matches!(self.compiler.scope.function(name), Some(Callee::Builtin(_))));
        }
        if let Some(builtin) = self.builtin(name) {
            return self.call_builtin(whole, builtin, args, dst);
        }
        let mut target = self.target(name);
        if matches!(target, CallTarget::Late(_))
            && self.definition.is_none()
            && self.local(name, Space::Variable).is_none()
            && let Some(fault) = keyword_as_call(name, args)
        {
            return Ok(self.fail(fault, whole.span));
        }
        let height = self.height;
        let mut operands = Vec::new();
        for (position, arg) in args.iter().enumerate() {
            let is_called = match &target {
                CallTarget::Known(Callee::Program { function, .. }) => function.calls_param.get(position),
                CallTarget::Itself => self.calls_param.get(position),
                _ => None,
            };
            operands
                .push(self.operand_for(arg, if is_called == Some(&true) { Usage::Callable } else { Usage::Passed })?);
        }
        if matches!(target, CallTarget::Itself) {
            operands.extend(&self.captured);
        }
        let held_by_variable =
            self.local(name, Space::Variable).is_some_and(|local| local.is_param) || !self.is_function(name);
        for space in [Space::Function, Space::Variable] {
            if (space == Space::Function || held_by_variable)
                && let Some((holder, _)) = self.local_to_read(name, space)
            {
                self.note_called(holder);
                operands.push(holder.into());
                target = CallTarget::Held(Box::new(target));
            }
        }
        self.height = height;
        Ok(self.apply(dst, Action::Call(target), operands, whole.span))
    }

    /// What a call of `name` means if no local holds a function of that name.
    fn target(&mut self, name: &Name) -> CallTarget {
        let scope = self.compiler.scope;
        if self.is_own_name(name) {
            return CallTarget::Itself;
        }
        match scope.function(name).or_else(|| Callee::of(&scope.value(name)?).cloned()) {
            Some(callee) => CallTarget::Known(callee),
            None => CallTarget::Late(self.late_name(name, Usage::Callable)),
        }
    }

    fn call_builtin(
        &mut self,
        whole: &Expr,
        builtin: &'static Builtin,
        args: &[Expr],
        dst: Option<Reg>,
    ) -> Outcome<Operand> {
        let span = whole.span;
        if let (Some(mode), [x]) = (rounding(builtin.name()), args) {
            return self.rounded(x, mode, dst, span);
        }
        match (builtin.name(), args) {
            ("mod", [x, modulus]) => return self.modulo(x, modulus, dst, span),
            ("sum", [x]) => return self.sum_of(x, dst, span),
            (name @ ("abs" | "sqrt"), [x]) => {
                let a = self.operand(x)?;
                return Ok(self.unary(if name == "abs" { Unary::Abs } else { Unary::Sqrt }, dst, a, span));
            }
            ("root", [body, unknown, bounds @ ..]) if matches!(bounds.len(), 0 | 2) => {
                if let Some(name) = unknown.as_name().filter(|name| body.as_name().is_none_or(|alone| alone == *name)) {
                    let function = self.function_of(Ident { name: name.clone(), span: unknown.span }, body)?;
                    let rest = self.operands(if bounds.is_empty() { &args[1..] } else { bounds })?;
                    return Ok(self.apply(dst, Action::Builtin(builtin), [vec![function], rest].concat(), span));
                }
            }
            ("clear", _) => {
                let fault = Fault::new("`clear` works only as a statement of its own, at the top level of a worksheet");
                return Ok(self.fail(fault.with_help("write `clear(name)`"), span));
            }
            _ => {}
        }
        if let Err(fault) = builtin.check_arity(args.len()) {
            return Ok(self.fail(fault, span));
        }
        if matches!(builtin.body, Body::Form) {
            return Ok(self.form(whole, dst));
        }
        if let Some(table) = self.over_range(builtin, args, false, dst, span)? {
            return Ok(table);
        }
        let takes_function = |position: usize| matches!((builtin.name(), position), ("matrix", 2) | ("root", 0));
        let height = self.height;
        let mut operands = Vec::new();
        for (position, arg) in args.iter().enumerate() {
            operands
                .push(self.operand_for(arg, if takes_function(position) { Usage::Callable } else { Usage::Operand })?);
        }
        self.height = height;
        if let Some(size) = self.known_size(builtin, &operands) {
            return Ok(self.int(size));
        }
        if let (Body::Sieved(sieve, _), Some((&arg, leading))) = (builtin.body, operands.split_last())
            && let Some(leading) =
                leading.iter().map(|&operand| self.known(operand).cloned()).collect::<Option<Vec<_>>>()
            && let Some(function) = sieve(&leading)
        {
            let (dst, site) = (self.destination(dst), self.site(Action::Builtin(builtin), operands));
            self.emit(Instr::Lookup { function, dst, arg, site }, span);
            return Ok(dst.into());
        }
        Ok(self.apply(dst, Action::Builtin(builtin), operands, span))
    }

    /// `rows`, `cols` or `last` of a constant column, as in a guard such as `k ≤ last(η)`.
    fn known_size(&self, builtin: &Builtin, operands: &[Operand]) -> Option<i64> {
        let Value::Array(array) = self.known(*operands.first()?)? else { return None };
        match builtin.name() {
            "rows" => Some(array.rows() as i64),
            "cols" => Some(array.cols() as i64),
            "last" if array.cols() == 1 && array.rows() > 0 => {
                self.compiler.scope.origin.checked_add(array.rows() as i64 - 1)
            }
            _ => None,
        }
    }

    /// `body` as a function of `unknown`.
    fn function_of(&mut self, unknown: Ident, body: &Expr) -> Outcome<Operand> {
        let name = Ident { name: "%expression".into(), span: body.span };
        let definition = FunctionDef { name, params: vec![unknown], body: body.clone(), doc: String::new() };
        self.closure(&Arc::new(definition), None)
    }

    fn modulo(&mut self, x: &Expr, modulus: &Expr, dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        let (op, a, b) = match &x.bare().kind {
            ExprKind::Binary(BinaryOp::Multiply | BinaryOp::Juxtapose, a, b) => (Ternary::ProductModulo, a, b),
            ExprKind::Binary(BinaryOp::Power, a, b) if !is_t(b) => (Ternary::PowerModulo, a, b),
            _ => {
                let (a, b) = (self.operand(x)?, self.operand(modulus)?);
                return Ok(self.binary(Binary::Modulo, dst, a, b, span));
            }
        };
        let operands = [self.operand(a)?, self.operand(b)?, self.operand(modulus)?];
        Ok(self.ternary(op, dst, operands, span))
    }

    /// `Σ x`. A range, or a built-in over one, is summed without being listed.
    pub fn sum_of(&mut self, x: &Expr, dst: Option<Reg>, span: Span) -> Outcome<Operand> {
        if self.is_range(x) {
            return self.range_value(x, None, Vec::new(), true, dst, span);
        }
        if let ExprKind::Call { callee, args } = &x.bare().kind
            && let Some(builtin) = self.builtin(&callee.name).filter(|builtin| builtin.arity.contains(&args.len()))
            && let Some(sum) = self.over_range(builtin, args, true, dst, span)?
        {
            return Ok(sum);
        }
        let a = self.operand(x)?;
        Ok(self.unary(Unary::Sum, dst, a, span))
    }

    /// A built-in of single values whose last argument is a range, or the sum of that.
    fn over_range(
        &mut self,
        builtin: &'static Builtin,
        args: &[Expr],
        sum: bool,
        dst: Option<Reg>,
        span: Span,
    ) -> Outcome<Option<Operand>> {
        match (builtin.body, args.split_last()) {
            (Body::Each(_) | Body::Sieved(..), Some((range, leading))) if self.is_range(range) => {
                let leading = self.operands(leading)?;
                self.range_value(range, Some(builtin), leading, sum, dst, span).map(Some)
            }
            _ => Ok(None),
        }
    }
}
