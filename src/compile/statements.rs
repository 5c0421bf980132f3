//! Programs: their locals, their control flow and their value.

use super::builder::Builder;
use super::bytecode::{Action, Instr, Label, Operand, Reg, Usage};
use super::locals::{Assigned, Layer, Local, assigned_in};
use super::loops::Exits;
use super::{Space, Variable};
use crate::syntax::ast::{CompareOp, Expr, ExprKind, Name, Span, Stmt, StmtKind};
use crate::syntax::unparse;
use crate::value::{Fault, Outcome};

/// A function's body, a block under an assignment, or a statement of the worksheet.
#[derive(Default)]
pub struct Program {
    /// For a block, the register of its value and its end. Elsewhere `return` leaves the function.
    exit: Option<(Reg, Label)>,
    loops: Vec<Exits>,
}

/// Where a statement must leave its value, if it may be the last to run.
type LastValue = Option<Reg>;

impl Builder<'_, '_> {
    /// Gives each name that `body` assigns a register in the innermost layer, unless it has one there.
    fn declare(&mut self, body: &[Stmt], mut layer: Layer, span: Span) {
        for Assigned { name, space, is_filled } in assigned_in(body) {
            let fresh = || Local { inherits: Some(self.reserve(span)), ..Local::new(self.register()) };
            layer.entry((name, space)).or_insert_with(fresh).is_filled = is_filled;
        }
        self.layers.push(layer);
    }

    pub fn function_body(&mut self, body: &[Stmt], span: Span) -> Outcome<()> {
        let params = self.layers.pop().unwrap_or_default();
        self.declare(body, params, span);
        let result = self.register();
        self.run_program(body, Program::default(), result, span)?;
        self.emit(Instr::Return { src: result.into() }, span);
        Ok(())
    }

    /// A block under an assignment.
    pub fn inner_program(&mut self, body: &[Stmt], span: Span) -> Outcome<Operand> {
        let (result, end) = (self.register(), self.label());
        self.declare(body, Layer::default(), span);
        let locals = result.0 + 1..self.height;
        self.conditionally(|this| {
            this.run_program(body, Program { exit: Some((result, end)), ..Program::default() }, result, span)
        })?;
        self.place(end);
        locals.for_each(|local| self.emit(Instr::Clear { dst: Reg(local) }, span));
        self.layers.pop();
        self.height = result.0 + 1;
        Ok(result.into())
    }

    fn run_program(&mut self, body: &[Stmt], program: Program, result: Reg, span: Span) -> Outcome<()> {
        if last_certain(body).is_none() {
            let zero = self.int(0);
            self.copy(result, zero, span);
        }
        self.programs.push(program);
        self.block(body, Some(result))?;
        self.programs.pop();
        Ok(())
    }

    /// Compiles statements whose variables are the worksheet's, and lists those in the order of their registers.
    pub fn worksheet_statement(&mut self, body: &[Stmt]) -> Outcome<Vec<(Name, Space)>> {
        let span = body.first().map(|stmt| stmt.span).unwrap_or_default();
        let (mut layer, mut variables) = (Layer::default(), Vec::new());
        for Assigned { name, space, is_filled } in assigned_in(body) {
            let is_published = self.compiler.scope.late.contains(&name);
            // The caller supplies ordinary variables. Range variables and predefined ones are fetched only if they are read.
            let is_supplied = matches!(self.compiler.scope.variables.get(&name), Some(Variable::Value(_)));
            let inherits = (space == Space::Variable && !is_supplied).then(|| self.reserve(span));
            let local =
                Local { is_filled, is_published, inherits, is_written: is_supplied, ..Local::new(self.register()) };
            layer.insert((name.clone(), space), local);
            variables.push((name, space));
        }
        for (name, space) in &variables {
            let local = layer[&(name.clone(), *space)];
            if local.is_published {
                self.apply(None, Action::Publish(name.clone(), *space), vec![local.reg.into()], span);
            }
        }
        self.layers.push(layer);
        self.programs.push(Program::default());
        self.block(body, None)?;
        let src = self.int(0);
        self.emit(Instr::Return { src }, span);
        Ok(variables)
    }

    fn current(&mut self) -> &mut Program {
        self.programs.last_mut().expect("statements are inside a program")
    }

    fn block(&mut self, body: &[Stmt], last_value: LastValue) -> Outcome<()> {
        // In a loop, `break` and `continue` can make any statement the last.
        let first_needed = if self.current().loops.is_empty() { last_certain(body).unwrap_or(0) } else { 0 };
        let mut position = 0;
        for group in groups(body) {
            let (height, last_value) = (self.height, last_value.filter(|_| position >= first_needed));
            match &group[0].kind {
                StmtKind::If { .. } => self.branches(group, last_value)?,
                _ => self.statement(&group[0], last_value)?,
            }
            self.height = height;
            position += group.len();
        }
        Ok(())
    }

    fn statement(&mut self, stmt: &Stmt, last_value: LastValue) -> Outcome<()> {
        let span = stmt.span;
        let value = match &stmt.kind {
            StmtKind::Expr(expr) => {
                if last_value.is_none() || !self.current().loops.is_empty() {
                    refuse_comparison(expr)?;
                    self.warn_of_unseen(expr);
                }
                Some(self.operand_for(expr, Usage::Passed)?)
            }
            StmtKind::Assign { target, value } => Some(self.assign(target, value, last_value, span)?),
            StmtKind::Function(definition) => {
                let local = self.local_to_write(&definition.name, Space::Function)?;
                let function = self.closure(definition, Some(local))?;
                self.mark_written(&definition.name.name, Space::Function, span);
                Some(function)
            }
            _ => return self.control(stmt, last_value),
        };
        if let (Some(dst), Some(src)) = (last_value, value) {
            self.copy(dst, src, span);
        }
        Ok(())
    }

    fn control(&mut self, stmt: &Stmt, last_value: LastValue) -> Outcome<()> {
        let span = stmt.span;
        let misplaced = |what: &str| Fault::new(format!("{what} cannot stand here")).at(span);
        match &stmt.kind {
            StmtKind::For { variable, domain, body } => {
                let (of, name) = (self.begin_loop(domain, false)?, &variable.name);
                let local = self.local_to_write(variable, Space::Variable)?;
                self.run_loop(&of, local, |this, exits| {
                    this.mark_written(name, Space::Variable, span);
                    this.loop_body(name.clone(), body, exits, last_value)
                })?;
            }
            StmtKind::While { condition, body } => {
                let (top, exits) = (self.label_here(), Exits { next: self.label(), done: self.label() });
                self.jump_if(false, condition, exits.done)?;
                self.conditionally(|this| this.loop_body("%no name".into(), body, exits, last_value))?;
                self.place(exits.next);
                self.emit(Instr::Repeat { target: top }, condition.span);
                self.place(exits.done);
            }
            StmtKind::Return(value) => match self.current().exit {
                Some((result, target)) => {
                    self.evaluate_into(result, value)?;
                    self.emit(Instr::Jump { target }, span);
                }
                None => {
                    let src = self.operand_for(value, Usage::Passed)?;
                    self.emit(Instr::Return { src }, span);
                }
            },
            StmtKind::Break | StmtKind::Continue => {
                let exits = *self.current().loops.last().ok_or_else(|| misplaced("`break` or `continue`"))?;
                self.emit(
                    Instr::Jump { target: if matches!(stmt.kind, StmtKind::Break) { exits.done } else { exits.next } },
                    span,
                );
            }
            StmtKind::OnError { fallback, attempt } => self.on_error(
                |this| match &attempt.kind {
                    // Its value is not thrown away: whether it has one is the point.
                    StmtKind::Expr(expr) => {
                        let dst = this.destination(last_value);
                        this.evaluate_into(dst, expr)
                    }
                    _ => this.block(std::slice::from_ref(attempt), last_value),
                },
                |this| this.block(std::slice::from_ref(fallback), last_value),
                span,
            )?,
            _ => return Err(misplaced("this statement")),
        }
        Ok(())
    }

    fn loop_body(&mut self, variable: Name, body: &[Stmt], exits: Exits, last_value: LastValue) -> Outcome<()> {
        self.loop_variables.push(variable);
        self.current().loops.push(exits);
        self.block(body, last_value)?;
        self.current().loops.pop();
        self.loop_variables.pop();
        Ok(())
    }

    /// Consecutive `if`s, each of which runs if it is true, then what runs only if none did.
    fn branches(&mut self, group: &[Stmt], last_value: LastValue) -> Outcome<()> {
        let ifs = group.iter().take_while(|stmt| matches!(stmt.kind, StmtKind::If { .. })).count();
        let (span, done) = (group[0].span, self.label());
        let (no, yes) = (self.int(0), self.int(1));
        let any_ran = (ifs > 1 && group.len() > ifs).then(|| self.register());
        any_ran.into_iter().for_each(|flag| self.copy(flag, no, span));
        self.conditionally(|this| {
            for (position, stmt) in group.iter().enumerate() {
                let (skip, is_last_if) = (this.label(), position + 1 == ifs);
                if let StmtKind::If { condition, .. } | StmtKind::ElseIf { condition, .. } = &stmt.kind {
                    this.jump_if(false, condition, skip)?;
                }
                this.conditionally(|this| this.block(branch_body(stmt), last_value))?;
                match any_ran {
                    Some(flag) if position + 1 < ifs => this.copy(flag, yes, span),
                    _ if position + 1 >= ifs && position + 1 < group.len() => {
                        this.emit(Instr::Jump { target: done }, span)
                    }
                    _ => {}
                }
                this.place(skip);
                if let Some(flag) = any_ran.filter(|_| is_last_if) {
                    this.emit(Instr::Test { when: true, a: flag.into(), target: done }, span);
                }
            }
            Ok::<_, Fault>(())
        })?;
        self.place(done);
        Ok(())
    }
}

/// Splits statements into single ones, and runs of `if` with their `else if` and `otherwise`.
pub fn groups(body: &[Stmt]) -> impl Iterator<Item = &[Stmt]> {
    body.chunk_by(|above, below| {
        use StmtKind::{ElseIf, If, Otherwise};
        matches!(
            (&above.kind, &below.kind),
            (If { .. }, If { .. }) | (If { .. } | ElseIf { .. }, ElseIf { .. } | Otherwise { .. })
        )
    })
}

fn branch_body(stmt: &Stmt) -> &[Stmt] {
    match &stmt.kind {
        StmtKind::If { body, .. } | StmtKind::ElseIf { body, .. } | StmtKind::Otherwise { body, .. } => body,
        _ => &[],
    }
}

/// The position of the last statement that certainly gives the program a value.
fn last_certain(body: &[Stmt]) -> Option<usize> {
    let (mut position, mut found) = (0, None);
    for group in groups(body) {
        let is_certain = match &group[group.len() - 1].kind {
            StmtKind::Expr(_) | StmtKind::Assign { .. } | StmtKind::Function(_) | StmtKind::Return(_) => true,
            StmtKind::Otherwise { .. } => group.iter().all(|stmt| last_certain(branch_body(stmt)).is_some()),
            _ => false,
        };
        found = if is_certain { Some(position) } else { found };
        position += group.len();
    }
    found
}

fn refuse_comparison(expr: &Expr) -> Outcome<()> {
    let ExprKind::Compare(left, links) = &expr.bare().kind else { return Ok(()) };
    let help = match (&left.kind, &links[..]) {
        (ExprKind::Name(_) | ExprKind::Index { .. }, [(CompareOp::Equal, right)]) => {
            format!("to assign, write `{} ← {}` (or `<-`)", unparse(left), unparse(right))
        }
        _ => "to check it, write `assert(…)`; to see it, `print(…)`".to_owned(),
    };
    Err(Fault::new("this compares two values and throws the answer away").with_help(help).at(expr.span))
}
