//! Functions, and other code that is set aside with the locals it mentions.

use std::sync::Arc;

use super::builder::Builder;
use super::bytecode::{Action, Instr, Operand, Reg, Usage};
use super::locals::{Layer, Local};
use super::{Callee, Compiler, Function, Scope, Space, mentioned_names};
use crate::syntax::ast::{Expr, ExprKind, FunctionDef, Name};
use crate::value::{Fault, Outcome, Value};

/// A local of the enclosing program.
#[derive(Clone, Debug)]
pub struct Capture {
    name: Name,
    space: Space,
    is_param: bool,
}

/// An expression left unevaluated, for the planner or for a form such as `trace`.
#[derive(Debug)]
pub struct Quote {
    pub expr: Expr,
    /// Whether it stands outside every loop and function.
    pub runs_once: bool,
    scope: Scope,
    locals: Vec<Capture>,
}

impl Quote {
    /// How many of its site's arguments are locals.
    pub fn locals(&self) -> usize {
        self.locals.len()
    }

    /// What the expression's names mean, given the values of the locals.
    pub fn scope(&self, locals: &[Value]) -> Scope {
        let mut scope = self.scope.clone();
        for (Capture { name, space, is_param }, value) in self.locals.iter().zip(locals) {
            if let Some(callee) = Callee::of(value).filter(|_| *space == Space::Function || *is_param) {
                scope.functions.insert(name.clone(), callee.clone());
            }
            match (space, value) {
                (Space::Function, _) => {}
                (Space::Variable, Value::Unset) => drop(scope.variables.remove(name)),
                (Space::Variable, _) => scope.set(name.clone(), value.clone()),
            }
        }
        scope
    }
}

impl<'c, 'a> Builder<'c, 'a> {
    pub fn program(
        compiler: &'c mut Compiler<'a>,
        definition: &Arc<FunctionDef>,
        captures: &[Capture],
    ) -> Outcome<Arc<Function>> {
        let mut this = Builder::new(compiler, Some(definition.clone()));
        let (mut params, mut captured) = (Layer::default(), Layer::default());
        for param in &definition.params {
            let local = Local { is_param: true, ..Local::new(this.register()) };
            this.assigned.insert(local.reg);
            if params.insert((param.name.clone(), Space::Variable), local).is_some() {
                return Err(Fault::new(format!("two parameters are named `{}`", param.name)).at(param.span));
            }
        }
        for capture in captures {
            let local = Local { is_param: capture.is_param, ..Local::new(this.register()) };
            this.captured.push(local.reg.into());
            captured.insert((capture.name.clone(), capture.space), local);
        }
        this.layers = vec![captured, params];
        let body = &definition.body;
        if let ExprKind::Block(statements) = &body.kind {
            this.function_body(statements, body.span)?;
        } else {
            let src = this.operand_for(body, Usage::Passed)?;
            this.emit(Instr::Return { src }, body.span);
        }
        Ok(this.finish(0))
    }

    /// The locals that `expr` mentions and `is_hidden` does not, and where their values are.
    fn captures(&mut self, expr: &Expr, is_hidden: impl Fn(&Name, Space) -> bool) -> (Vec<Capture>, Vec<Operand>) {
        let mut found = Vec::new();
        for name in mentioned_names(expr) {
            for space in [Space::Function, Space::Variable].into_iter().filter(|&space| !is_hidden(&name, space)) {
                let is_param = self.local(&name, space).is_some_and(|local| local.is_param);
                let operand = match self.local_to_read(&name, space) {
                    Some((reg, _)) => Some(reg.into()),
                    None if space == Space::Function && self.is_own_name(&name) => {
                        self.function_value(&name, expr.span)
                    }
                    None => None,
                };
                found.extend(operand.map(|operand| (Capture { name: name.clone(), space, is_param }, operand)));
            }
        }
        found.into_iter().unzip()
    }

    /// A local function, which keeps the values that the locals have now.
    pub fn closure(&mut self, definition: &Arc<FunctionDef>, dst: Option<Reg>) -> Outcome<Operand> {
        let (captures, args) = self.captures(&definition.body, |name, space| match space {
            Space::Function => *name == definition.name.name,
            Space::Variable => definition.params.iter().any(|param| param.name == *name),
        });
        let function = Builder::program(self.compiler, definition, &captures)?;
        self.held.extend(function.held.iter().cloned());
        Ok(self.apply(dst, Action::Closure(Some(function)), args, definition.name.span))
    }

    /// Sets `expr` aside. Its variables in `bound` are its own, so locals of those names stay out.
    pub fn quote(&mut self, expr: &Expr, bound: &[&Name]) -> (Quote, Vec<Operand>) {
        let (locals, args) = self.captures(expr, |name, space| space == Space::Variable && bound.contains(&name));
        (
            Quote {
                expr: expr.clone(),
                runs_once: self.runs_once(),
                scope: self.compiler.scope.restricted_to(expr),
                locals,
            },
            args,
        )
    }

    pub fn runs_once(&self) -> bool {
        self.definition.is_none() && self.loop_variables.is_empty()
    }

    pub fn form(&mut self, expr: &Expr, dst: Option<Reg>) -> Operand {
        let (quote, args) = self.quote(expr, &[]);
        self.apply(dst, Action::Form(quote), args, expr.span)
    }
}
