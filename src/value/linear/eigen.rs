//! Eigenvalues, as the roots of the exact characteristic polynomial, and eigenvectors.

use nalgebra::Schur;
use num_complex::Complex64;

use super::float::{Dense, as_real, decompose, dense};
use super::polynomial::{Wanted, as_decimals, ascending, complex_order, has_floats, roots, rounded};
use super::{Kind, Rows, echelon, general, pivot_of, require_square, without_denominators};
use crate::math::Budget;
use crate::math::algebra::matrix;
use crate::value::{Array, Fault, Outcome, Value, ops, text};

/// Up to this size a float matrix is taken as exact, so that no digit is lost to its condition.
const MOST_EXACT_FLOATS: usize = 20;
/// Relative to the matrix, a singular value or a gap between eigenvalues that counts as zero.
const NEGLIGIBLE: f64 = 1e-11;
/// How near a float must be to an eigenvalue to stand for it: a few digits copied from a printed result are enough.
const NEAR: f64 = 1e-3;

/// The distinct eigenvalues, descending, each with its multiplicity.
pub fn eigenvalues(a: &Array, budget: &Budget) -> Outcome<Vec<(Value, usize)>> {
    require_square(a, "eigenvalues")?;
    let (kind, inexact) = (Kind::of(a.iter())?, a.iter().any(|entry| has_floats(&entry)));
    let mut found = Vec::new();
    if kind == Kind::Float && a.rows() > MOST_EXACT_FLOATS {
        let matrix = dense(a, budget)?;
        found = decompose(a.rows(), budget, move || by_schur_form(&matrix))??;
    }
    if found.is_empty() {
        let exact = a.try_map(budget, |entry| as_decimals(&entry, budget))?;
        let wanted = Wanted { surds: !inexact, bits: Wanted::FLOAT_BITS };
        for root in roots(&characteristic_polynomial(&exact, budget)?, wanted, budget)? {
            let value = if root.exact && !inexact { root.value } else { rounded(&root.value, budget)? };
            found.push((value, root.multiplicity));
        }
    }
    let mut found = ascending(found, |a, b| complex_order(&a.0, &b.0, budget))?;
    found.reverse();
    Ok(found)
}

/// A constant times the characteristic polynomial.
fn characteristic_polynomial(a: &Array, budget: &Budget) -> Outcome<Vec<Value>> {
    if Kind::of(a.iter())? != Kind::Rational {
        return general::characteristic_polynomial(a, budget);
    }
    let (entries, scale) = without_denominators(&a.iter().collect::<Vec<_>>(), budget)?;
    let rows = entries.chunks(a.cols().max(1)).map(<[_]>::to_vec).collect();
    let scaled = matrix::characteristic_polynomial(&rows, budget)?.into_iter().zip(0..);
    Ok(scaled.map(|(coefficient, power)| (coefficient * scale.pow(power)).into()).collect())
}

/// None at all if the iteration does not settle.
fn by_schur_form(a: &Dense) -> Outcome<Vec<(Value, usize)>> {
    let most_steps = 100 * a.nrows();
    let values = if let Some(real) = as_real(a) {
        Schur::try_new(real, f64::EPSILON, most_steps).map(|schur| schur.complex_eigenvalues())
    } else {
        Schur::try_new(a.clone(), f64::EPSILON, most_steps).and_then(|schur| schur.eigenvalues())
    };
    let is_hermitian = *a == a.adjoint();
    let value = |z: &Complex64| Ok((ops::from_complex(if is_hermitian { z.re.into() } else { *z })?, 1));
    values.iter().flatten().map(value).collect()
}

/// An eigenvector for `lambda`. An exact one ends in 1; one of floats has length 1.
pub fn eigenvector(a: &Array, lambda: &Value, budget: &Budget) -> Outcome<Array> {
    require_square(a, "eigenvectors")?;
    let inexact = a.iter().chain([lambda.clone()]).any(|entry| has_floats(&entry));
    let basis = match inexact {
        true => nearest_eigenvalue(a, lambda, budget)?.map_or(Ok(Rows::new()), |z| float_space(a, z, 1, budget))?,
        false => exact_space(a, lambda, budget)?,
    };
    basis.into_iter().next().map(Array::column).ok_or_else(|| {
        Fault::new(format!("{} is not an eigenvalue of this matrix", text::brief(lambda)))
            .with_help("`eigenvals(A)` lists them")
    })
}

/// A column for each eigenvalue, in their order, and whether some had to be repeated for want of independent ones.
pub fn eigenvectors(a: &Array, budget: &Budget) -> Outcome<(Array, bool)> {
    let (mut columns, mut defective) = (Rows::new(), false);
    let mut values = eigenvalues(a, budget)?.into_iter().peekable();
    while let Some((lambda, mut multiplicity)) = values.next() {
        let basis = if has_floats(&lambda) {
            let z = ops::to_complex(&lambda, budget)?;
            let is_twin = |(next, _): &(Value, usize)| {
                has_floats(next) && ops::to_complex(next, budget).is_ok_and(|w| (w - z).norm() <= NEGLIGIBLE * z.norm())
            };
            multiplicity += std::iter::from_fn(|| values.next_if(is_twin)).map(|(_, more)| more).sum::<usize>();
            float_space(a, z, multiplicity, budget)?
        } else {
            exact_space(a, &lambda, budget)?
        };
        if basis.is_empty() {
            return Err(Fault::new(format!("cannot find an eigenvector for {}", text::brief(&lambda))));
        }
        defective |= basis.len() < multiplicity;
        columns.extend(basis.into_iter().cycle().take(multiplicity));
    }
    Ok((Array::from_values(a.rows(), a.rows(), columns.into_iter().flatten()).transposed(), defective))
}

/// A basis of the solutions of `(a - λ)·x = 0`, one for each free unknown.
fn exact_space(a: &Array, lambda: &Value, budget: &Budget) -> Outcome<Rows> {
    let entry = |row, col| if row == col { ops::subtract(&a.at(row, col), lambda, budget) } else { Ok(a.at(row, col)) };
    let rows = echelon(&Array::try_from_fn(a.rows(), a.cols(), budget, entry)?, budget)?;
    let solution = |free: usize| {
        let mut vector: Vec<Value> = (0..a.cols()).map(|col| (col == free).into()).collect();
        for row in &rows {
            vector[pivot_of(row)] = ops::negate(&row[free], budget)?;
        }
        Ok(vector)
    };
    (0..a.cols()).filter(|&col| rows.iter().all(|row| pivot_of(row) != col)).map(solution).collect()
}

fn nearest_eigenvalue(a: &Array, lambda: &Value, budget: &Budget) -> Outcome<Option<Complex64>> {
    let (target, floor) = (ops::to_complex(lambda, budget)?, NEGLIGIBLE * dense(a, budget)?.norm());
    let values = eigenvalues(a, budget)?;
    let values = values.iter().map(|(value, _)| ops::to_complex(value, budget)).collect::<Outcome<Vec<_>>>()?;
    let nearest = values.into_iter().min_by(|a, b| (a - target).norm().total_cmp(&(b - target).norm()));
    Ok(nearest.filter(|z| (z - target).norm() <= NEAR * z.norm() + floor))
}

/// From 1 to `most` orthonormal eigenvectors: the singular vectors that `a - λ` sends to nearly nothing.
fn float_space(a: &Array, lambda: Complex64, most: usize, budget: &Budget) -> Outcome<Rows> {
    let (matrix, size) = (dense(a, budget)?, a.rows());
    let is_real = lambda.im == 0.0 && matrix.iter().all(|entry| entry.im == 0.0);
    let shifted = (&matrix - Dense::identity(size, size) * lambda).unscale(matrix.camax().max(f64::MIN_POSITIVE));
    let parts = decompose(size, budget, move || shifted.try_svd(false, true, f64::EPSILON, 1000 * size))?;
    let Some((sizes, Some(rows))) = parts.map(|parts| (parts.singular_values, parts.v_t)) else {
        return Ok(Rows::new());
    };
    let vector = |at: usize| {
        let denoised = |z: &Complex64| if z.norm() < 4.0 * f64::EPSILON { Complex64::ZERO } else { z.conj() };
        let entries: Vec<Complex64> = rows.row(at).iter().map(denoised).collect();
        let last = entries.iter().rposition(|z| z.norm() > NEGLIGIBLE).unwrap_or(0);
        let turned = entries.iter().map(|z| z * (entries[last].conj() / entries[last].norm()));
        turned
            .zip(0..)
            .map(|(z, k)| ops::from_complex(if is_real || k == last { (z.re + 0.0).into() } else { z }))
            .collect()
    };
    (0..size).rev().take(most).filter(|&at| at + 1 == size || sizes[at] <= NEGLIGIBLE).map(vector).collect()
}
