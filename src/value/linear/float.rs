//! Matrices with floats in them, real or complex.

use nalgebra::{ComplexField, DMatrix};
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

/// The real parts, if there are no others: real arithmetic is four times as fast.
pub fn as_real(matrix: &Dense) -> Option<DMatrix<f64>> {
    matrix.iter().all(|entry| entry.im == 0.0).then(|| matrix.map(|entry| entry.re))
}

pub fn determinant(a: &Array, budget: &Budget) -> Outcome {
    let matrix = dense(a, budget)?;
    ops::from_complex(as_real(&matrix).map_or_else(|| matrix.lu().determinant(), |real| real.lu().determinant().into()))
}

/// The share of its terms below which a difference is only rounding error. It rises with each step of an elimination,
/// and faster after a pivot that lost digits to cancellation.
#[derive(Default)]
struct Noise(f64);

impl Noise {
    /// No difference above this share is ever dropped.
    const MOST: f64 = 1e-11;

    fn after_pivot(&mut self, pivot: f64, terms: f64) {
        self.0 = (2.0 * self.0 + 32.0 * f64::EPSILON * (terms / pivot).max(1.0)).min(Noise::MOST);
    }

    fn hides(&self, difference: f64, terms: f64) -> bool {
        difference <= self.0 * terms
    }
}

/// `a⁻¹·b`, or `None` if a pivot of `a` cancels down to rounding error.
pub fn solve(a: &Array, b: &Array, budget: &Budget) -> Outcome<Option<Array>> {
    let (a, b) = (dense(a, budget)?, dense(b, budget)?);
    match as_real(&a).zip(as_real(&b)) {
        Some((a, b)) => solve_by_factors(a, b, budget),
        None => solve_by_factors(a, b, budget),
    }
}

fn solve_by_factors<T>(a: DMatrix<T>, mut b: DMatrix<T>, budget: &Budget) -> Outcome<Option<Array>>
where
    T: ComplexField<RealField = f64> + Copy + Into<Complex64>,
{
    let factors = a.lu();
    let (lower, upper) = (factors.l(), factors.u());
    let mut noise = Noise::default();
    for k in 0..b.nrows() {
        let (pivot, terms) = (upper[(k, k)].norm1(), (0..k).map(|j| (lower[(k, j)] * upper[(j, k)]).norm1()).sum());
        if noise.hides(pivot, terms) {
            return Ok(None);
        }
        noise.after_pivot(pivot, terms);
    }
    for mut column in b.column_iter_mut() {
        budget.check()?;
        factors.solve_mut(&mut column);
    }
    Array::try_from_fn(b.nrows(), b.ncols(), budget, |row, col| ops::from_complex(b[(row, col)].into())).map(Some)
}

/// Gauss-Jordan elimination with partial pivoting. Each entry is judged against the terms that it was made from, so
/// that the scale of a row or a column does not change the rank.
pub fn echelon(a: &Array, budget: &Budget) -> Outcome<Rows> {
    let matrix = dense(a, budget)?;
    let mut rows: Vec<Vec<(Complex64, f64)>> =
        matrix.row_iter().map(|row| row.iter().map(|&x| (x, x.l1_norm())).collect()).collect();
    let (mut rank, mut noise) = (0, Noise::default());
    for col in 0..a.cols() {
        let size = |row: &usize| rows[*row][col].0.l1_norm();
        let largest = (rank..rows.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
        let Some(found) = largest.filter(|row| size(row) > 0.0) else { continue };
        rows.swap(rank, found);
        let (pivot, mut pivot_row) = (rows[rank][col].0, std::mem::take(&mut rows[rank]));
        noise.after_pivot(pivot.l1_norm(), pivot_row[col].1);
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
                if noise.hides(entry.l1_norm(), *terms) {
                    *entry = Complex64::ZERO;
                }
            }
        }
        rows[rank] = pivot_row;
        rank += 1;
    }
    rows[..rank].iter().map(|row| row.iter().map(|&(entry, _)| ops::from_complex(entry)).collect()).collect()
}
