//! The statements of a worksheet that define things.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::world::World;
use super::{Report, range_variables};
use crate::compile::{Callee, Compiler, Scope, Space, Variable, groups};
use crate::syntax::ast::{Expr, ExprKind, FunctionDef, Ident, Name, Span, Stmt, StmtKind, Target};
use crate::value::{Fault, Outcome, Range, Value, text};
use crate::vm::Vm;

/// The definitions of a session live in `vm.globals`.
pub struct Runner {
    pub vm: Vm,
    pub world: Arc<World>,
    pub interactive: bool,
    /// The definitions that replace the first of each name, until they are met.
    pub overrides: Vec<(Name, Expr)>,
    /// The files and modules being run for a `use`, outermost first.
    pub using: Vec<PathBuf>,
    /// Numbers the modules and the range variables.
    pub serial: usize,
    pub functions_defined: usize,
    warned: FxHashSet<String>,
}

impl Runner {
    pub fn new(vm: Vm, world: Arc<World>) -> Runner {
        Runner {
            vm,
            world,
            interactive: false,
            overrides: Vec::new(),
            using: Vec::new(),
            serial: 0,
            functions_defined: 0,
            warned: FxHashSet::default(),
        }
    }

    pub fn scope_mut(&mut self) -> &mut Scope {
        Arc::make_mut(&mut self.vm.globals)
    }

    /// Gives the value of the last statement, if it has one.
    pub fn run(&mut self, statements: &[Stmt]) -> Outcome<Option<Value>> {
        let mut last = None;
        for group in groups(statements) {
            let span = group[0].span.to(group[group.len() - 1].span);
            self.world.begin_statement(span);
            drop(last.take());
            last = self
                .vm
                .budget
                .check()
                .map_err(Fault::from)
                .and_then(|()| self.statement(group))
                .map_err(|fault| fault.at(span))?;
            self.vm.budget.set_progress(None);
        }
        Ok(last)
    }

    fn statement(&mut self, group: &[Stmt]) -> Outcome<Option<Value>> {
        let span = group[0].span;
        match &group[0].kind {
            StmtKind::Expr(expr) => return self.bare_expression(expr, span),
            StmtKind::Evaluate(evaluation) => return self.evaluation(evaluation, span).map(Some),
            StmtKind::Assign { target, value } => self.assign(target, value, span)?,
            StmtKind::Function(definition) => self.define_function(definition)?,
            StmtKind::Use(module) => self.use_module(module)?,
            _ => self.on_variables(group)?,
        }
        Ok(None)
    }

    /// Compiles against `scope`, or the worksheet's own, and passes on what the compiler found.
    pub fn compile<T>(&mut self, scope: Option<&Scope>, work: impl FnOnce(&mut Compiler) -> Outcome<T>) -> Outcome<T> {
        let mut compiler = Compiler::new(scope.unwrap_or(&self.vm.globals), &self.vm.budget);
        compiler.symbolic = self.vm.symbolic;
        let compiled = work(&mut compiler)?;
        let Compiler { warnings, late, .. } = compiler;
        for warning in warnings {
            if self.warned.insert(warning.message.clone()) {
                self.world.report(Report::Warning(warning))?;
            }
        }
        if !late.is_empty() {
            self.scope_mut().late.extend(late);
        }
        Ok(compiled)
    }

    /// The value of an expression, or its values stacked if it steps through range variables.
    pub fn value(&mut self, expr: &Expr, scope: Option<&Scope>) -> Outcome {
        let table = range_variables::tabulated(expr, scope.unwrap_or(&self.vm.globals));
        let function = self.compile(scope, |compiler| compiler.expression(table.as_ref().unwrap_or(expr)))?;
        self.vm.run_fragment(&function, &mut [])
    }

    /// The expression that replaces this definition of `target`, if it is the first.
    pub fn take_override(&mut self, target: &Target) -> Option<Expr> {
        let Target::Name(ident) = target else { return None };
        let position = self.overrides.iter().position(|(name, _)| *name == ident.name && self.using.is_empty())?;
        Some(self.overrides.remove(position).1)
    }

    pub fn assign(&mut self, target: &Target, value: &Expr, span: Span) -> Outcome<()> {
        let replaced = self.take_override(target);
        let value = replaced.as_ref().unwrap_or(value);
        if let Some(loops) = range_variables::repeated(target, value, span, &self.vm.globals) {
            return self.on_variables(&[loops]);
        }
        let table = range_variables::tabulated(value, &self.vm.globals);
        let grows_itself = |ident: &Ident| matches!(&value.kind, ExprKind::Call { args, .. } if args.len() > 1 && args[0].as_name() == Some(&ident.name));
        match target {
            Target::Name(ident) if table.is_none() && matches!(value.bare().kind, ExprKind::Range { .. }) => {
                self.define_range(ident, value)
            }
            Target::Name(ident) if !grows_itself(ident) || *ident.name == *Scope::ORIGIN => {
                let value = self.value(value, None)?;
                self.define(ident, value)
            }
            _ => {
                let value = table.unwrap_or_else(|| value.clone());
                self.on_variables(&[Stmt::new(StmtKind::Assign { target: target.clone(), value }, span)])?;
                let Target::Unpack(pattern) = target else { return Ok(()) };
                for part in pattern.iter().flatten() {
                    self.take_override(part).map_or(Ok(()), |value| self.assign(part, &value, span))?;
                }
                Ok(())
            }
        }
    }

    pub fn define(&mut self, ident: &Ident, value: Value) -> Outcome<()> {
        if *ident.name == *Scope::ORIGIN {
            let origin = value.as_i64().filter(|origin| i32::try_from(*origin).is_ok());
            self.scope_mut().origin = origin.ok_or_else(|| {
                Fault::new(format!("`ORIGIN` must be a small integer, such as 0 or 1, not {}", text::brief(&value)))
            })?;
        } else {
            self.scope_mut().set(ident.name.clone(), value);
        }
        self.tell_of_holders(ident, Space::Variable)
    }

    fn define_range(&mut self, ident: &Ident, expr: &Expr) -> Outcome<()> {
        let function = self.compile(None, |compiler| compiler.range(expr))?;
        let parts = self.vm.run_fragment(&function, &mut [])?;
        let part = |at: usize| parts.as_array().map(|parts| parts.entry(at)).unwrap_or_default();
        let range = Range { first: part(0), step: part(1), last: part(2) };
        range.count(&self.vm.budget).map_err(|fault| fault.at(expr.span))?;
        if *ident.name == *Scope::ORIGIN {
            return Err(Fault::new("`ORIGIN` must be a small integer, such as 0 or 1, not a range"));
        }
        self.serial += 1;
        let variable = Variable::Range { range, rank: self.serial, span: expr.span };
        self.scope_mut().variables.insert(ident.name.clone(), variable);
        self.tell_of_holders(ident, Space::Variable)
    }

    pub fn define_function(&mut self, definition: &Arc<FunctionDef>) -> Outcome<()> {
        let function = self.compile(None, |compiler| compiler.function(definition))?;
        self.functions_defined += 1;
        self.scope_mut().functions.insert(definition.name.name.clone(), function.into());
        self.tell_of_holders(&definition.name, Space::Function)
    }

    /// Runs statements with the variables that they assign moved into their frame, where arrays change in place.
    pub fn on_variables(&mut self, body: &[Stmt]) -> Outcome<()> {
        let statement = self.compile(None, |compiler| compiler.statement(body))?;
        let scope = self.scope_mut();
        let mut take = |(name, space): &(Name, Space)| match (space, scope.variables.get_mut(name)) {
            (Space::Variable, Some(Variable::Value(value))) => std::mem::take(value),
            (Space::Variable, _) => Value::Unset,
            (Space::Function, _) => scope.function(name).map(Callee::into_value).unwrap_or_default(),
        };
        let mut values: Vec<Value> = statement.variables.iter().map(&mut take).collect();
        let outcome = self.vm.run_fragment(&statement.function, &mut values);
        self.vm.published.clear();
        let scope = self.scope_mut();
        for ((name, space), value) in statement.variables.iter().zip(values) {
            match (space, Callee::of(&value)) {
                _ if name.starts_with('%') || matches!(value, Value::Unset) => {}
                (Space::Function, Some(Callee::Builtin(_))) => {}
                (Space::Function, callee) => {
                    scope.functions.extend(callee.map(|callee| (name.clone(), callee.clone())))
                }
                (Space::Variable, _) => scope.set(name.clone(), value),
            }
        }
        outcome?;
        statement
            .variables
            .into_iter()
            .try_for_each(|(name, space)| self.tell_of_holders(&Ident { name, span: body[0].span }, space))
    }

    /// At a prompt, says which functions go on using what `ident` meant before.
    fn tell_of_holders(&mut self, ident: &Ident, space: Space) -> Outcome<()> {
        if !self.interactive || !self.using.is_empty() {
            return Ok(());
        }
        let (name, scope) = (&ident.name, &self.vm.globals);
        let holds = |callee: &Callee| match callee {
            Callee::Program { function, .. } if **name == *Scope::ORIGIN => {
                function.origin != scope.origin && function.indexes()
            }
            Callee::Program { function, .. } => function.holds(name, space),
            _ => false,
        };
        let is_users = |callee: &Callee| !matches!(callee, Callee::Program { function, .. } if function.source.as_ref().is_some_and(|(_, scope)| scope.module != 0));
        let mut holders: Vec<String> = scope
            .functions
            .iter()
            .filter(|(_, callee)| is_users(callee) && holds(callee))
            .map(|(name, _)| format!("`{name}`"))
            .collect();
        if holders.is_empty() {
            return Ok(());
        }
        holders.sort();
        let (verb, it) = if holders.len() == 1 { ("keeps", "it") } else { ("keep", "them") };
        let warning = Fault::new(format!("{} still {verb} the earlier `{name}`", holders.join(", "))).with_help(
            format!("a function keeps what stood above its definition; define {it} again to use the new `{name}`"),
        );
        self.world.report(Report::Warning(warning.at(ident.span)))
    }
}
