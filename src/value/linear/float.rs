//! Matrices with floats in them, real or complex.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use nalgebra::{ComplexField, DMatrix};
use num_complex::Complex64;

use super::Rows;
use crate::math::Budget;
use crate::value::{Array, Fault, Outcome, ops};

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

/// Runs a decomposition of a matrix with `size` rows. None of nalgebra's can be interrupted, so a long one gets a
/// thread of its own, and is left behind there if the run must end.
pub fn decompose<T: Send + 'static>(
    size: usize,
    budget: &Budget,
    work: impl FnOnce() -> T + Send + 'static,
) -> Outcome<T> {
    const MOST_QUICK_ROWS: usize = 100;
    budget.check()?;
    if size <= MOST_QUICK_ROWS {
        return Ok(work());
    }
    let (sender, result) = mpsc::channel();
    let started = thread::Builder::new().spawn(move || drop(sender.send(work())));
    started.map_err(|error| Fault::new(format!("cannot start a thread: {error}")))?;
    loop {
        match result.recv_timeout(Duration::from_millis(10)) {
            Ok(parts) => return Ok(parts),
            Err(RecvTimeoutError::Timeout) => budget.check()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Fault::new("this matrix could not be decomposed")),
        }
    }
}

pub fn determinant(a: &Array, budget: &Budget) -> Outcome {
    let matrix = dense(a, budget)?;
    let pivots = decompose(a.rows(), budget, move || as_real(&matrix).map_or_else(|| pivots(matrix), pivots))?;
    ops::from_complex(product(pivots))
}

/// Numbers whose product is the determinant.
fn pivots<T: ComplexField + Copy + Into<Complex64>>(matrix: DMatrix<T>) -> Vec<Complex64> {
    let factors = matrix.lu();
    factors.u().diagonal().iter().chain([&factors.p().determinant::<T>()]).map(|&pivot| pivot.into()).collect()
}

/// Takes a small factor while the product is large and a large one while it is small, so that it leaves the range of
/// floats only if the result does.
fn product(mut factors: Vec<Complex64>) -> Complex64 {
    factors.sort_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
    let (mut factors, mut product) = (factors.into_iter(), Complex64::ONE);
    while let Some(factor) = if product.l1_norm() >= 1.0 { factors.next() } else { factors.next_back() } {
        product *= factor;
    }
    product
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
    let factors = decompose(a.nrows(), budget, move || a.lu())?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Stop;

    #[test]
    fn a_long_decomposition_is_left_behind_when_the_run_ends() {
        let (budget, (_release, held)) = (Budget::default(), mpsc::channel::<()>());
        assert_eq!(decompose(1000, &budget, || 7).ok(), Some(7));
        let clock = budget.clone();
        let endless = move || {
            clock.stop(Stop::Time);
            held.recv()
        };
        assert!(decompose(1000, &budget, endless).is_err());
    }
}
