//! From trees to register bytecode. Names become slots, and what a worksheet defined above becomes constants.

mod assignments;
mod binders;
mod builder;
pub mod bytecode;
mod calls;
mod closures;
mod conditions;
mod expressions;
mod function;
mod locals;
mod loops;
mod scope;
mod slips;
mod statements;

use std::sync::Arc;

pub use closures::Quote;
pub use function::{Callee, Function, HostFunction, Profile, Subject};
pub use scope::{Scope, Space, Variable, mentioned_names, nearest};
pub use statements::groups;

use self::builder::Builder;
use self::bytecode::{Action, Instr, Usage};
use crate::math::Budget;
use crate::syntax::ast::{Expr, FunctionDef, Name, Stmt};
use crate::value::{Fault, Outcome};

/// Compiles against one scope, and gathers what the worksheet should know afterwards.
pub struct Compiler<'a> {
    scope: &'a Scope,
    budget: &'a Budget,
    /// Under `→`, a name with only a function behind it is a symbol.
    pub symbolic: bool,
    pub warnings: Vec<Fault>,
    /// The names that the compiled functions will look up when they run.
    pub late: Vec<Name>,
}

/// A worksheet statement. Its frame starts with `variables`, which the caller fills and reads back.
pub struct Statement {
    pub function: Arc<Function>,
    pub variables: Vec<(Name, Space)>,
}

impl<'a> Compiler<'a> {
    pub fn new(scope: &'a Scope, budget: &'a Budget) -> Self {
        Compiler { scope, budget, symbolic: false, warnings: Vec::new(), late: Vec::new() }
    }

    pub fn function(&mut self, definition: &Arc<FunctionDef>) -> Outcome<Arc<Function>> {
        Builder::program(self, definition, &[])
    }

    /// A function of no arguments that gives the value of `expr`.
    pub fn expression(&mut self, expr: &Expr) -> Outcome<Arc<Function>> {
        let mut builder = Builder::new(self, None);
        let src = builder.operand_for(expr, Usage::Passed)?;
        builder.emit(Instr::Return { src }, expr.span);
        Ok(builder.finish(0))
    }

    /// A function of no arguments that gives the first value, the step and the end of a range.
    pub fn range(&mut self, expr: &Expr) -> Outcome<Arc<Function>> {
        let mut builder = Builder::new(self, None);
        let parts = builder.range(expr, true)?.expect("the caller has a range");
        let src = builder.apply(None, Action::Matrix { rows: 1, cols: 3 }, parts.to_vec(), expr.span);
        builder.emit(Instr::Return { src }, expr.span);
        Ok(builder.finish(0))
    }

    /// Statements that work on the worksheet's own variables.
    pub fn statement(&mut self, body: &[Stmt]) -> Outcome<Statement> {
        let mut builder = Builder::new(self, None);
        let variables = builder.worksheet_statement(body)?;
        Ok(Statement { function: builder.finish(variables.len()), variables })
    }
}
