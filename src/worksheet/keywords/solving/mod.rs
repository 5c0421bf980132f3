//! The keywords `solve` and `factor`.

mod elimination;
mod factor;
mod families;
mod general;
mod integer;
mod problem;

pub use factor::factors;

use super::{Answer, Evaluator};
use crate::syntax::ast::{Expr, Name};
use crate::value::linear::Rows;
use crate::value::{Array, Fault, Outcome, Value};
use problem::Problem;

/// A row of values for each solution, and what there is to say about them.
struct Solved {
    rows: Rows,
    remarks: Vec<String>,
}

/// Solves for `unknowns`, or if there are none, for the one symbol there is.
/// For `solve, float, digits`: roots that are not exact come as fractions that are right to so many digits.
pub fn solve(
    evaluator: &mut dyn Evaluator,
    expr: &Expr,
    unknowns: &[Name],
    integer: bool,
    digits: Option<usize>,
) -> Outcome<Answer> {
    let budget = &evaluator.budget().clone();
    let mut answer = || {
        let problem = Problem::read(evaluator, expr, unknowns, integer)?;
        let is_defined = &mut |row: &[_]| problem.is_defined_at(row, evaluator);
        let Solved { rows, remarks } = match integer {
            true => integer::solve(&problem, is_defined, budget)?,
            false => general::solve(&problem, digits, is_defined, budget)?,
        };
        let table = Array::from_values(rows.len(), problem.unknowns.len(), rows.into_iter().flatten());
        Ok(Answer { remarks, ..Value::from(table).into() })
    };
    answer().map_err(|fault: Fault| fault.at(expr.span))
}

/// `a`, `a and b`, `a, b and c`.
fn listed<T: std::borrow::Borrow<str>>(items: &[T]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {}", earlier.join(", "), last.borrow()),
        _ => items.concat(),
    }
}
