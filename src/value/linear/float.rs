//! Matrices with floats in them, real or complex.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::Rows;
use crate::math::Budget;
use crate::value::{Array, Outcome, ops};

pub type Dense = DMatrix<Complex64>;

pub fn dense(a: &Array, budget: &Budget) -> Outcome<Dense> {
    budget.allow_entries(a.len() as u128, 3 * size_of::<Complex64>())?;
    let entries = a.iter().map(|entry| ops::to_complex(&entry, budget)).collect::<Outcome<Vec<_>>>()?;
    Ok(Dense::from_row_slice(a.rows(), a.cols(), &entries))
}

pub fn determinant(a: &Array, budget: &Budget) -> Outcome {
    ops::from_complex(dense(a, budget)?.lu().determinant())
}

/// Whether a difference of terms of this size is only the rounding of `steps` operations.
fn is_noise(difference: Complex64, terms: f64, steps: usize) -> bool {
    difference.l1_norm() <= 4.0 * f64::EPSILON * steps as f64 * terms
}

/// `a⁻¹·b`, or `None` if a pivot of `a` cancels down to rounding error.
pub fn solve(a: &Array, b: &Array, budget: &Budget) -> Outcome<Option<Array>> {
    let factors = dense(a, budget)?.lu();
    let (lower, upper) = (factors.l(), factors.u());
    let cancelled = |k: usize| (0..k).map(|j| (lower[(k, j)] * upper[(j, k)]).l1_norm()).sum();
    if (0..a.rows()).any(|k| is_noise(upper[(k, k)], cancelled(k), k)) {
        return Ok(None);
    }
    let Some(solution) = factors.solve(&dense(b, budget)?) else { return Ok(None) };
    Array::try_from_fn(b.rows(), b.cols(), budget, |row, col| ops::from_complex(solution[(row, col)])).map(Some)
}

/// Gauss-Jordan elimination with partial pivoting. Each entry is judged against the terms that it was made from, so
/// that the scale of a row or a column does not change the rank.
pub fn echelon(a: &Array, budget: &Budget) -> Outcome<Rows> {
    let matrix = dense(a, budget)?;
    let mut rows: Vec<Vec<(Complex64, f64)>> =
        matrix.row_iter().map(|row| row.iter().map(|&x| (x, x.l1_norm())).collect()).collect();
    let mut rank = 0;
    for col in 0..a.cols() {
        let size = |row: &usize| rows[*row][col].0.l1_norm();
        let largest = (rank..rows.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
        let Some(found) = largest.filter(|row| size(row) > 0.0) else { continue };
        rows.swap(rank, found);
        let (pivot, mut pivot_row) = (rows[rank][col].0, std::mem::take(&mut rows[rank]));
        for (entry, terms) in &mut pivot_row {
            (*entry, *terms) =
                (if pivot.im == 0.0 { *entry / pivot.re } else { entry.fdiv(pivot) }, *terms / pivot.norm());
        }
        pivot_row[col].0 = Complex64::ONE;
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            budget.check()?;
            let factor = row[col].0;
            for ((entry, terms), (above, its_terms)) in row.iter_mut().zip(&pivot_row).skip(col) {
                *terms = terms.max(factor.l1_norm() * its_terms);
                *entry -= factor * above;
                if is_noise(*entry, *terms, 4 * (rank + 1)) {
                    *entry = Complex64::ZERO;
                }
            }
        }
        rows[rank] = pivot_row;
        rank += 1;
    }
    rows[..rank].iter().map(|row| row.iter().map(|&(entry, _)| ops::from_complex(entry)).collect()).collect()
}
