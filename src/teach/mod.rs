//! The forms that show a computation: `plot`, `trace`, `profile`, `steps` and `explain`.

mod excerpt;
mod plot;
mod probes;
mod profile;
mod steps;
mod trace;

use crate::compile::{Callee, Scope};
use crate::math::Budget;
use crate::render::terminal::{Writer, clip};
use crate::syntax::ast::{Expr, ExprKind, Span};
use crate::syntax::line_and_column;
use crate::value::exhibit::Part;
use crate::value::{Fault, Outcome, Value, text};
use crate::vm::Vm;
use crate::worksheet::{Sources, tabulated};

const DEFAULT_ROWS: usize = 40;
const MOST_ROWS: usize = 100_000;

/// Evaluates a `plot` binder, or a call of a built-in that takes its arguments unevaluated.
pub fn form(vm: &mut Vm, expr: &Expr, scope: &Scope, sources: &Sources) -> Outcome {
    let mut lesson = Lesson { vm, scope, sources };
    let (callee, args) = match &expr.kind {
        ExprKind::Binder(binder) => return plot::of_binder(&mut lesson, binder, expr.span),
        ExprKind::Call { callee, args } => (callee, args),
        _ => unreachable!("a form is a binder or a call"),
    };
    let Some(Callee::Builtin(builtin)) = scope.function(&callee.name) else { unreachable!("a form is built in") };
    match builtin.name() {
        "plot" => plot::of_arrays(&mut lesson, args),
        "trace" => trace::trace(&mut lesson, &args[0], args.get(1)),
        "profile" => profile::profile(&mut lesson, &args[0]),
        "steps" => steps::steps(&mut lesson, &args[0], &args[1..]),
        "explain" => crate::search::explain(vm, &args[0], scope),
        _ => builtin.call(vm, &[]),
    }
}

/// The place in a worksheet where a form stands.
struct Lesson<'a> {
    vm: &'a mut Vm,
    scope: &'a Scope,
    sources: &'a Sources,
}

impl Lesson<'_> {
    /// The value of an argument, stacked if it steps through range variables.
    fn value(&mut self, expr: &Expr) -> Outcome {
        self.vm.evaluate(tabulated(expr, self.scope).as_ref().unwrap_or(expr), self.scope)
    }

    /// The value of `expr` as under `→`, where a name without a value is a symbol.
    fn symbolic(&mut self, expr: &Expr, scope: &Scope) -> Outcome {
        let before = std::mem::replace(&mut self.vm.symbolic, true);
        let value = self.vm.evaluate(expr, scope);
        self.vm.symbolic = before;
        value
    }

    /// The user's own text, on one short line.
    fn quote(&self, span: Span) -> String {
        clip(&self.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" "), 72)
    }

    fn line_number(&self, span: Span) -> usize {
        line_and_column(&self.sources.text(Span { start: 0, end: span.start, ..span })).0
    }

    /// How many rows a table may have.
    fn rows(&mut self, given: Option<&Expr>) -> Outcome<usize> {
        let Some(given) = given else { return Ok(DEFAULT_ROWS) };
        let value = self.value(given)?;
        value
            .as_i64()
            .and_then(|rows| usize::try_from(rows).ok())
            .filter(|rows| (2..=MOST_ROWS).contains(rows))
            .ok_or_else(|| {
                let found = text::brief(&value);
                Fault::new(format!("the number of rows to show must be from 2 to {MOST_ROWS}, not {found}"))
                    .at(given.span)
            })
    }

    /// `expr = value`, the last line of a working.
    fn result(&self, expr: &Expr, value: &Value) -> Outcome<Part> {
        Ok(Part::Text(format!("{} = {}", self.quote(expr.span), in_full(value, &self.vm.budget)?)))
    }
}

/// A value on one line, shortened only if it would fill a screen.
fn in_full(value: &Value, budget: &Budget) -> Outcome<String> {
    Writer { decimal: false, digits: 1000, entries: 200, budget }.line(value)
}

/// `1 pass`, `2 passes`.
fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
