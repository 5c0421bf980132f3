//! Assignments to variables, entries, columns and patterns.

use super::builder::Builder;
use super::bytecode::{Action, Instr, Operand, Reg, Usage};
use super::expressions::too_many_indices;
use super::{Scope, Space};
use crate::syntax::ast::{Expr, Ident, Span, Target};
use crate::value::{Fault, Outcome};

impl Builder<'_, '_> {
    /// Compiles an assignment and tells where the value assigned is. `last_value` holds the value of the last statement.
    pub fn assign(&mut self, target: &Target, value: &Expr, last_value: Option<Reg>, span: Span) -> Outcome<Operand> {
        let Target::Name(ident) = target else {
            let value = self.operand_for(value, Usage::Passed)?;
            return self.store(target, value, last_value, span);
        };
        let local = self.local_to_write(ident, Space::Variable)?;
        if let Some(("stack", [first, more @ ..])) = self.builtin_call(value)
            && first.as_name() == Some(&ident.name)
            && let Some(stack) = crate::builtins::find("stack").filter(|_| !more.is_empty())
        {
            self.operand(first)?;
            let rows = match self.operands(more)? {
                rows if rows.len() == 1 => rows[0],
                rows => self.apply(None, Action::Builtin(stack), rows, value.span),
            };
            self.change_in_place(ident, last_value, |this| {
                this.emit(Instr::Append { array: local, value: rows }, value.span)
            });
        } else {
            self.evaluate_into(local, value)?;
        }
        self.mark_written(&ident.name, Space::Variable, span);
        Ok(local.into())
    }

    pub fn local_to_write(&mut self, ident: &Ident, space: Space) -> Outcome<Reg> {
        if *ident.name == *Scope::ORIGIN && space == Space::Variable {
            let fault = Fault::new("`ORIGIN` can be set only on a line of its own, at the top level of a worksheet");
            return Err(fault.with_help("write `ORIGIN := 1` above this").at(ident.span));
        }
        self.warn_of_subscript(&ident.name, ident.span);
        Ok(self.local(&ident.name, space).expect("a program declares every name it assigns").reg)
    }

    /// Drops the other references that this program has to an array, which would force a copy of it.
    fn change_in_place(&mut self, array: &Ident, last_value: Option<Reg>, change: impl FnOnce(&mut Self)) {
        if let Some(dst) = last_value {
            // Not cleared, since a failure that is caught leaves it as the program's value.
            let zero = self.int(0);
            self.copy(dst, zero, array.span);
        }
        let Some(local) = self.local(&array.name, Space::Variable).filter(|local| local.is_published) else {
            return change(self);
        };
        let publish = |this: &mut Self, args: Vec<Operand>| {
            this.apply(None, Action::Publish(array.name.clone(), Space::Variable), args, array.span);
        };
        publish(self, Vec::new());
        let (start, failed, done) = (self.label_here(), self.label(), self.label());
        change(self);
        self.guard(start, failed);
        self.emit(Instr::Jump { target: done }, array.span);
        // The change has failed and changed nothing: show the array again, and fail again for whoever is listening.
        self.place(failed);
        publish(self, vec![local.reg.into()]);
        self.repeat_instruction(start);
        self.place(done);
    }

    fn store(&mut self, target: &Target, value: Operand, last_value: Option<Reg>, span: Span) -> Outcome<Operand> {
        let (ident, indices) = match target {
            Target::Name(ident) => {
                let local = self.local_to_write(ident, Space::Variable)?;
                self.copy(local, value, span);
                self.mark_written(&ident.name, Space::Variable, span);
                return Ok(value);
            }
            Target::Unpack(pattern) => return self.unpack(pattern, value, last_value, span),
            Target::Index { array, indices } => (array, self.operands(indices)?),
            Target::Column { array, index } => (array, vec![self.operand(index)?]),
        };
        let array = self.local_to_write(ident, Space::Variable)?;
        self.warn_of_inherited_array(ident);
        self.local_to_read(&ident.name, Space::Variable);
        let instr = match (target, &indices[..]) {
            (Target::Column { .. }, &[index]) => {
                Instr::Apply { dst: array, site: self.site(Action::StoreColumn, vec![array.into(), index, value]) }
            }
            (_, &[index]) => Instr::Store { array, index, value },
            (_, &[row, col]) => Instr::Store2 { array, row, col, value },
            _ => return Ok(self.fail(too_many_indices(indices.len()), span)),
        };
        self.change_in_place(ident, last_value, |this| this.emit_about(instr, span, Some(&ident.name)));
        self.mark_written(&ident.name, Space::Variable, span);
        Ok(value)
    }

    fn unpack(
        &mut self,
        pattern: &[Vec<Target>],
        value: Operand,
        last_value: Option<Reg>,
        span: Span,
    ) -> Outcome<Operand> {
        let (rows, cols) = (pattern.len(), pattern.first().map_or(0, Vec::len));
        // A copy, as a target may be the variable that holds the array.
        let whole = self.register();
        self.copy(whole, value, span);
        for (position, target) in pattern.iter().flatten().enumerate() {
            let entry = self.apply(None, Action::Unpack { rows, cols, position }, vec![whole.into()], span);
            self.store(target, entry, last_value, span)?;
            self.height = whole.0 + 1;
        }
        Ok(whole.into())
    }
}
