//! Matrices of surds and symbols, through the ordinary operators.

use super::{Rows, rows_of};
use crate::math::Budget;
use crate::math::algebra::matrix::width;
use crate::value::{Array, Outcome, Value, ops};

pub fn dot(a: impl IntoIterator<Item = Value>, b: impl IntoIterator<Item = Value>, budget: &Budget) -> Outcome {
    a.into_iter().zip(b).try_fold(Value::Int(0), |sum, (x, y)| {
        budget.check()?;
        ops::add(&sum, &ops::multiply(&x, &y, budget)?, budget)
    })
}

/// `row -= factor·other`
pub fn subtract_multiple(row: &mut [Value], other: &[Value], factor: &Value, budget: &Budget) -> Outcome<()> {
    for (entry, x) in row.iter_mut().zip(other).filter(|(_, x)| !x.is_zero() && !factor.is_zero()) {
        budget.check()?;
        *entry = ops::subtract(entry, &ops::multiply(factor, x, budget)?, budget)?;
    }
    Ok(())
}

pub fn divided(row: &[Value], divisor: &Value, budget: &Budget) -> Outcome<Vec<Value>> {
    row.iter().map(|entry| ops::divide(entry, divisor, budget)).collect()
}

/// Gauss-Jordan elimination. Gives the rank and, for a square matrix, the determinant.
pub fn eliminate(rows: &mut Rows, budget: &Budget) -> Outcome<(usize, Value)> {
    let (mut rank, mut determinant) = (0, Value::Int(1));
    for col in 0..width(rows) {
        // A number is a better pivot than an expression, which might be zero for some values of its symbols.
        let candidates = (rank..rows.len()).filter(|&row| !rows[row][col].is_zero());
        let Some(found) = candidates.min_by_key(|&row| !rows[row][col].is_number()) else {
            determinant = Value::Int(0);
            continue;
        };
        rows.swap(rank, found);
        let pivot = rows[rank][col].clone();
        if pivot.is_number() {
            let signed = if found == rank { pivot.clone() } else { ops::negate(&pivot, budget)? };
            determinant = ops::multiply(&determinant, &signed, budget)?;
        }
        let pivot_row = divided(&rows[rank], &pivot, budget)?;
        for row in rows.iter_mut() {
            let factor = std::mem::replace(&mut row[col], Value::Int(0));
            subtract_multiple(&mut row[col + 1..], &pivot_row[col + 1..], &factor, budget)?;
        }
        rows[rank] = pivot_row;
        rank += 1;
    }
    Ok((rank, determinant))
}

/// The coefficients of `|x·I - A|`, constant term first, by Berkowitz's algorithm, which never divides.
pub fn characteristic_polynomial(a: &Array, budget: &Budget) -> Outcome<Vec<Value>> {
    let rows = rows_of(a);
    let mut descending = vec![Value::Int(1)];
    for (size, row) in rows.iter().enumerate() {
        let times = |row: &[Value], column: &[Value]| dot(row.iter().cloned(), column.iter().cloned(), budget);
        let mut column: Vec<Value> = rows[..size].iter().map(|above| above[size].clone()).collect();
        let mut walks = vec![row[size].clone()];
        for length in 1..=size {
            walks.push(times(row, &column)?);
            if length < size {
                column = rows[..size].iter().map(|above| times(above, &column)).collect::<Outcome<_>>()?;
            }
        }
        let mut next = [&descending[..], &[Value::Int(0)]].concat();
        for (shift, walk) in walks.iter().enumerate() {
            subtract_multiple(&mut next[shift + 1..], &descending, walk, budget)?;
        }
        descending = next;
    }
    descending.reverse();
    Ok(descending)
}
