//! Ranges, and loops over them or over arrays.

use super::Space;
use super::builder::Builder;
use super::bytecode::{Action, Binary, Instr, Label, Operand, Reg, Shape, Ternary, Unary};
use crate::builtins::Builtin;
use crate::syntax::ast::{Expr, ExprKind, Span};
use crate::value::{Outcome, Range};

/// What a loop runs through, held where the loop's body cannot change it.
#[derive(Clone, Copy)]
pub enum Domain {
    /// The first value, the step and the end.
    Range([Operand; 3]),
    Array(Operand),
}

/// A loop whose domain is evaluated and whose passes are counted.
pub struct Loop {
    pub domain: Domain,
    pub count: Reg,
    span: Span,
}

/// Where `continue` and `break` go.
#[derive(Clone, Copy)]
pub struct Exits {
    pub next: Label,
    pub done: Label,
}

impl Builder<'_, '_> {
    fn range_variable(&self, expr: &Expr) -> Option<Range> {
        self.worksheet_range(expr.as_name().filter(|name| self.local(name, Space::Variable).is_none())?)
    }

    pub fn is_range(&self, expr: &Expr) -> bool {
        matches!(expr.bare().kind, ExprKind::Range { .. }) || self.range_variable(expr).is_some()
    }

    /// The first value, the step and the end, if `expr` is a range.
    pub fn range(&mut self, expr: &Expr, may_descend: bool) -> Outcome<Option<[Operand; 3]>> {
        if let Some(range) = self.range_variable(expr) {
            return Ok(self.range_constants(range).try_into().ok());
        }
        let ExprKind::Range { first, second, last } = &expr.bare().kind else { return Ok(None) };
        let first = self.operand(first)?;
        let second = second.as_ref().map(|second| self.operand(second)).transpose()?;
        let last = match self.written(last)? {
            (Shape::Plain, parts) => parts[0],
            (shape, parts) => {
                let args = [first].into_iter().chain(second).chain(parts).collect();
                self.apply(None, Action::Bound(shape), args, last.span)
            }
        };
        let step = match second {
            Some(second) => self.binary(Binary::Subtract, None, second, first, expr.span),
            None if may_descend => self.binary(Binary::Direction, None, first, last, expr.span),
            None => self.int(1),
        };
        Ok(Some([first, step, last]))
    }

    /// The column of a range, passed through a built-in after its `leading` arguments, or the sum of that.
    pub fn range_value(
        &mut self,
        range: &Expr,
        through: Option<&'static Builtin>,
        mut leading: Vec<Operand>,
        sum: bool,
        dst: Option<Reg>,
        span: Span,
    ) -> Outcome<Operand> {
        leading.extend(self.range(range, true)?.into_iter().flatten());
        Ok(self.apply(dst, Action::Range { through, sum }, leading, span))
    }

    /// `operand`, copied if it is a local, which the loop's body might assign.
    fn snapshot(&mut self, operand: Operand, temporaries: u32, span: Span) -> Operand {
        if operand.place().is_ok_and(|reg| reg.0 < temporaries) {
            let copy = self.register();
            self.copy(copy, operand, span);
            return copy.into();
        }
        operand
    }

    pub fn begin_loop(&mut self, domain: &Expr, in_binder: bool) -> Outcome<Loop> {
        let (count, span) = (self.register(), domain.span);
        // A binder's body is an expression, which assigns nothing.
        let temporaries = if in_binder { 0 } else { self.height };
        let domain = if let Some([first, step, last]) = self.range(domain, !in_binder)? {
            let parts = [self.snapshot(first, temporaries, span), step, last];
            self.ternary(Ternary::Passes, Some(count), parts, span);
            Domain::Range(parts)
        } else {
            let array = self.operand(domain)?;
            self.unary(Unary::Passes, Some(count), array, span);
            Domain::Array(self.snapshot(array, temporaries, span))
        };
        Ok(Loop { domain, count, span })
    }

    /// Runs `body` with `variable` at each value of the loop's domain.
    pub fn run_loop(
        &mut self,
        of: &Loop,
        variable: Reg,
        body: impl FnOnce(&mut Self, Exits) -> Outcome<()>,
    ) -> Outcome<()> {
        let Loop { domain, count, span } = *of;
        let (index, zero) = (self.register(), self.int(0));
        let exits = Exits { next: self.label(), done: self.label() };
        self.emit(Instr::Test { when: false, a: count.into(), target: exits.done }, span);
        self.copy(index, zero, span);
        let top = self.label_here();
        match domain {
            Domain::Range([first, step, _]) => {
                self.ternary(Ternary::Item, Some(variable), [first, step, index.into()], span)
            }
            Domain::Array(array) => self.binary(Binary::Entry, Some(variable), array, index.into(), span),
        };
        self.conditionally(|this| {
            this.assigned.insert(variable);
            body(this, exits)
        })?;
        self.place(exits.next);
        self.emit(Instr::Next { index, count, target: top }, span);
        self.place(exits.done);
        if let Domain::Array(array) = domain
            && let Some(dst) = array.place().ok().filter(|reg| reg.0 > count.0)
        {
            self.emit(Instr::Clear { dst }, span);
        }
        Ok(())
    }
}
