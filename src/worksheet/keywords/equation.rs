//! An equation under `→`. If it is true or false whatever its symbols are, it gives 1 or 0. Otherwise it is shown
//! as an equation, and its value is the left side less the right, which is how `solve` takes it.

use super::{Answer, Basis, Evaluator, factored, matrix_text};
use crate::syntax::ast::{CompareOp, Expr, ExprKind};
use crate::value::{Array, Outcome, Value, ops, symbolic, text};

/// Evaluates an expression, an equation or a column of equations, and factors the result if asked.
pub fn evaluate(evaluator: &mut dyn Evaluator, expr: &Expr, factor: bool) -> Outcome<Answer> {
    let rows = match &expr.bare().kind {
        ExprKind::Matrix(rows) => rows.iter().map(|row| sides(&row[0]).filter(|_| row.len() == 1)).collect(),
        _ => sides(expr).map(|sides| vec![sides]),
    };
    let budget = &evaluator.budget().clone();
    if let Some(rows) = rows
        && let Some(open) = open_sides(evaluator, &rows)?
    {
        let show = |side: &Value| match factor {
            true if let Some(form) = factored::answer(side.clone(), budget)?.form => Ok(form),
            _ => text::exact(side, budget),
        };
        let (mut gaps, mut texts) = (Vec::new(), Vec::new());
        for (left, right, gap) in open {
            texts.push(vec![format!("{} = {}", show(&left)?, show(&right)?)]);
            gaps.push(gap);
        }
        let (value, form) = match sides(expr) {
            Some(_) => (gaps.remove(0), texts.concat().concat()),
            None => (Array::column(gaps).checked()?.into(), matrix_text(texts)),
        };
        return Ok(Answer { form: Some(form), basis: Basis::Equation, ..value.into() });
    }
    let value = evaluator.symbolic(expr, &[])?;
    if factor { factored::answer(value, budget) } else { Ok(value.into()) }
}

fn sides(expr: &Expr) -> Option<(&Expr, &Expr)> {
    match &expr.bare().kind {
        ExprKind::Compare(left, links) if let [(CompareOp::Equal, right)] = &links[..] => Some((left, right)),
        _ => None,
    }
}

/// The two sides of each equation and their difference, if the truth of one depends on its symbols.
fn open_sides(evaluator: &mut dyn Evaluator, rows: &[(&Expr, &Expr)]) -> Outcome<Option<Vec<(Value, Value, Value)>>> {
    let mut equations = Vec::new();
    for (left, right) in rows {
        let evaluated = evaluator.symbolic(left, &[]).and_then(|left| {
            let right = evaluator.symbolic(right, &[])?;
            let gap = ops::subtract(&left, &right, evaluator.budget())?;
            Ok((left, right, gap))
        });
        match evaluated {
            Ok(equation) => equations.push(equation),
            // Strings and huge powers can be compared although they cannot be subtracted.
            Err(fault) if fault.is_catchable() => return Ok(None),
            Err(fault) => return Err(fault),
        }
    }
    Ok(equations.iter().any(|(_, _, gap)| !symbolic::symbols(gap).is_empty()).then_some(equations))
}
