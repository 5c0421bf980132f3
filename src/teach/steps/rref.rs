//! Gauss-Jordan elimination, one operation on the rows at a time.

use crate::math::Budget;
use crate::teach::counted;
use crate::teach::excerpt::Excerpt;
use crate::value::exhibit::Part;
use crate::value::{Fault, Outcome, Value, ops, text};

/// The most rows or columns that can still be read on a page.
const LARGEST: usize = 30;

pub fn working(matrix: &Value, most_steps: usize, budget: &Budget) -> Outcome<Vec<Part>> {
    let array = matrix.as_array().filter(|array| !array.is_empty());
    let array = array.ok_or_else(|| ops::needs("the working of `rref`", "a matrix with entries", matrix))?;
    if array.rows().max(array.cols()) > LARGEST {
        let message =
            format!("the working of `rref` is shown up to {LARGEST}×{LARGEST}, and this is {}", matrix.kind());
        return Err(Fault::new(message).with_help("`rref(…)` alone gives the result at any size"));
    }
    let is_exact = |entry: &Value| entry.is_exact() || matches!(entry, Value::Symbolic(formula) if formula.is_exact());
    if let Some(float) = array.iter().find(|entry| !is_exact(entry)) {
        let fault = ops::needs("the working of `rref`", "exact entries", &float);
        return Err(fault.with_help("rounding would hide the zeros; write 1/2 for 0.5"));
    }
    let mut rows: Vec<Vec<Value>> =
        (0..array.rows()).map(|row| (0..array.cols()).map(|col| array.at(row, col)).collect()).collect();
    let written =
        |rows: &[Vec<Value>]| Part::Matrix(rows.iter().map(|row| row.iter().map(text::brief).collect()).collect());
    let mut parts = vec![Part::Text("The rows are R1, R2, … from the top.".to_owned()), written(&rows)];
    let (mut steps, mut rank) = (Excerpt::new(most_steps), 0);
    for col in 0..array.cols() {
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row][col].is_zero()) else { continue };
        let name = format!("R{}", rank + 1);
        if found != rank {
            rows.swap(rank, found);
            steps.push((format!("Swap {name} and R{}", found + 1), rows.clone()));
        }
        let pivot = rows[rank][col].clone();
        if !matches!(pivot, Value::Int(1)) {
            rows[rank] = rows[rank].iter().map(|entry| ops::divide(entry, &pivot, budget)).collect::<Outcome<_>>()?;
            let proviso = if pivot.is_number() { "" } else { ", if that is not 0" };
            steps.push((format!("{name} ← {name}/{}{proviso}", text::operand(&pivot, budget)?), rows.clone()));
        }
        let (pivot_row, mut operations) = (rows[rank].clone(), Vec::new());
        for (at, row) in rows.iter_mut().enumerate().filter(|(at, row)| *at != rank && !row[col].is_zero()) {
            budget.check()?;
            let multiple = row[col].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry = ops::subtract(entry, &ops::multiply(&multiple, above, budget)?, budget)?;
            }
            operations.push(format!("R{0} ← R{0} {1}", at + 1, less(&multiple, &name, budget)?));
        }
        if !operations.is_empty() {
            steps.push((operations.join(", "), rows.clone()));
        }
        rank += 1;
    }
    for step in steps.iter() {
        match step {
            Ok((operation, rows)) => parts.extend([Part::Text(operation.clone()), written(rows)]),
            Err(missing) => parts.push(Part::Text(format!("… {} left out …", counted(missing, "step", "steps")))),
        }
    }
    parts.push(Part::Text(format!("The rank is {rank}.")));
    Ok(parts)
}

/// `- 2·R1`, `+ R1`.
fn less(multiple: &Value, row: &str, budget: &Budget) -> Outcome<String> {
    let is_negative = ops::is_real(multiple) && ops::order(multiple, &Value::Int(0), budget)?.is_lt();
    let (sign, size) = if is_negative { ('+', ops::negate(multiple, budget)?) } else { ('-', multiple.clone()) };
    Ok(match size {
        Value::Int(1) => format!("{sign} {row}"),
        size => format!("{sign} {}·{row}", text::operand(&size, budget)?),
    })
}
