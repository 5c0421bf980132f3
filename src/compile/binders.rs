//! `Σ`, `Π`, `table`, `search`, `count` and `first` as plain nested loops, which a planner may take over.

use super::builder::Builder;
use super::bytecode::{Action, Binary, Instr, Label, Operand, Reg};
use super::locals::{Layer, Local};
use super::loops::{Domain, Loop};
use super::{Space, mentioned_names};
use crate::syntax::ast::{Binder, BinderKind, CompareOp, Expr, ExprKind, Name};
use crate::value::{Array, Fault, Outcome};

/// A binder being compiled.
struct Nest<'e> {
    whole: &'e Expr,
    binder: &'e Binder,
    result: Reg,
    done: Label,
    variables: Vec<Operand>,
}

impl Builder<'_, '_> {
    pub fn binder(&mut self, whole: &Expr, binder: &Binder) -> Outcome<Operand> {
        if binder.kind == BinderKind::Plot {
            return Ok(self.form(whole, None));
        }
        let (result, done, span) = (self.register(), self.label(), whole.span);
        let outermost = self.begin_loop(&binder.clauses[0].domain, true)?;
        let mut nest = Nest { whole, binder, result, done, variables: Vec::new() };
        if !binder.plain {
            self.offer_to_planner(&nest, &outermost);
        }
        let start = match binder.kind {
            BinderKind::Product => self.int(1),
            BinderKind::Table => self.constant(Array::empty(0)),
            BinderKind::Search => self.constant(Array::empty(binder.clauses.len())),
            _ => self.int(0),
        };
        self.copy(result, start, span);
        self.nested_loops(&mut nest, &outermost)?;
        if binder.kind == BinderKind::First {
            let fault = Fault::new("`first` found no solution");
            self.fail(fault.with_help("`search` gives no rows instead, and `on error` can give a fallback"), span);
        }
        self.place(done);
        self.height = result.0 + 1;
        Ok(result.into())
    }

    /// A plan costs far more than a loop pass, so short binders that may run many times are not offered.
    fn offer_to_planner(&mut self, nest: &Nest, outermost: &Loop) {
        let Nest { whole, binder, result, done, .. } = *nest;
        let mut has_long_work = false;
        binder.body.walk(&mut |part| {
            has_long_work |= match &part.kind {
                ExprKind::Call { .. } => self.builtin_call(part).is_none(),
                kind => matches!(kind, ExprKind::Binder(_)),
            }
        });
        let least_passes = match () {
            () if self.runs_once() || binder.clauses.len() > 1 => 1,
            () if has_long_work => 1_000,
            () => 100_000,
        };
        let (plain, height, least_passes) = (self.label(), self.height, self.int(least_passes));
        self.emit(
            Instr::Branch { op: CompareOp::Less, a: outermost.count.into(), b: least_passes, target: plain },
            whole.span,
        );
        // A variable of the binder that an earlier domain mentions means something outside it there.
        let is_own = |(position, name): &(usize, &Name)| {
            !binder.clauses[..=*position].iter().any(|clause| mentioned_names(&clause.domain).contains(name))
        };
        let variables = binder.clauses.iter().map(|clause| &clause.variable.name).enumerate();
        let bound: Vec<&Name> = variables.filter(is_own).map(|(_, name)| name).collect();
        let (quote, mut args) = self.conditionally(|this| this.quote(whole, &bound));
        match outermost.domain {
            Domain::Range(parts) => args.extend(parts),
            Domain::Array(array) => args.push(array),
        }
        self.apply(Some(result), Action::Plan(quote), args, whole.span);
        self.emit(Instr::JumpIfSet { reg: result, target: done }, whole.span);
        self.place(plain);
        self.height = height;
    }

    fn nested_loops(&mut self, nest: &mut Nest, this_loop: &Loop) -> Outcome<()> {
        let name = &nest.binder.clauses[nest.variables.len()].variable.name;
        let variable = self.register();
        nest.variables.push(variable.into());
        self.layers.push(Layer::from_iter([(
            (name.clone(), Space::Variable),
            Local { is_written: true, ..Local::new(variable) },
        )]));
        self.loop_variables.push(name.clone());
        self.run_loop(this_loop, variable, |this, exits| match nest.binder.clauses.get(nest.variables.len()) {
            Some(clause) => {
                let inner = this.begin_loop(&clause.domain, true)?;
                this.nested_loops(nest, &inner)
            }
            None => this.innermost(nest, exits.next),
        })?;
        self.loop_variables.pop();
        self.layers.pop();
        Ok(())
    }

    fn innermost(&mut self, nest: &Nest, next: Label) -> Outcome<()> {
        let Nest { binder, result, done, .. } = *nest;
        let span = binder.body.span;
        let value = match binder.kind {
            BinderKind::Search | BinderKind::First | BinderKind::Count => {
                self.jump_if(false, &binder.body, next)?;
                match binder.kind {
                    BinderKind::Count => self.int(1),
                    _ => self.apply(
                        None,
                        Action::Matrix { rows: 1, cols: nest.variables.len() },
                        nest.variables.clone(),
                        span,
                    ),
                }
            }
            _ => self.operand(&binder.body)?,
        };
        match binder.kind {
            BinderKind::Table | BinderKind::Search => self.emit(Instr::Append { array: result, value }, span),
            BinderKind::First => {
                self.copy(result, value, span);
                self.emit(Instr::Jump { target: done }, span);
            }
            BinderKind::Product => drop(self.binary(Binary::Multiply, Some(result), result.into(), value, span)),
            _ => drop(self.binary(Binary::Add, Some(result), result.into(), value, span)),
        }
        Ok(())
    }
}
