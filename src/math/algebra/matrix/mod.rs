//! Integer matrices, held as lists of rows.

mod characteristic;
mod elimination;
mod lattice;
mod normal_forms;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

pub use characteristic::characteristic_polynomial;
pub use elimination::{Echelon, determinant, echelon, rank};
pub use lattice::Lattice;
pub use normal_forms::{Smith, hermite, smith};

use crate::math::{Budget, Result, big};

pub type Matrix = Vec<Vec<BigInt>>;

pub fn identity(size: usize, budget: &Budget) -> Result<Matrix> {
    budget.allow_entries((size as u128).pow(2), size_of::<BigInt>())?;
    Ok((0..size).map(|row| (0..size).map(|col| u8::from(row == col).into()).collect()).collect())
}

pub fn width<T>(rows: &[Vec<T>]) -> usize {
    rows.first().map_or(0, Vec::len)
}

pub fn transposed<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..width(rows)).map(|col| rows.iter().map(|row| row[col].clone()).collect()).collect()
}

pub fn dot(a: &[BigInt], b: &[BigInt], budget: &Budget) -> Result<BigInt> {
    budget.check()?;
    let mut sum = BigInt::ZERO;
    for (x, y) in a.iter().zip(b).filter(|(x, y)| !x.is_zero() && !y.is_zero()) {
        sum += big::multiply(x, y, budget)?;
    }
    Ok(sum)
}

/// The matrix times a column.
pub fn apply(rows: &[Vec<BigInt>], column: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>> {
    rows.iter().map(|row| dot(row, column, budget)).collect()
}

pub fn product(a: &[Vec<BigInt>], b: &[Vec<BigInt>], budget: &Budget) -> Result<Matrix> {
    let columns = transposed(b);
    a.iter().map(|row| apply(&columns, row, budget)).collect()
}

/// `row += factor·other`
pub fn add_multiple(row: &mut [BigInt], other: &[BigInt], factor: &BigInt, budget: &Budget) -> Result<()> {
    budget.check()?;
    if !factor.is_zero() {
        for (entry, x) in row.iter_mut().zip(other).filter(|(_, x)| !x.is_zero()) {
            *entry += big::multiply(factor, x, budget)?;
        }
    }
    Ok(())
}

pub fn negate(row: &mut [BigInt]) {
    row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
}

/// The place of the first entry that is not zero.
pub fn leading_place(row: &[BigInt]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

/// Negates the row if its first entry that is not zero is negative.
pub fn lead_positive(row: &mut [BigInt]) {
    if leading_place(row).is_some_and(|at| row[at].is_negative()) {
        negate(row);
    }
}

/// The greatest common divisor of the entries; 0 if all are zero.
pub fn content(row: &[BigInt], budget: &Budget) -> Result<BigInt> {
    row.iter().try_fold(BigInt::ZERO, |common, entry| big::gcd(&common, entry, budget))
}

/// The integer nearest to `a/b`, for `b > 0`.
pub fn nearest_quotient(a: &BigInt, b: &BigInt) -> BigInt {
    (a + (b >> 1u8)).div_floor(b)
}

/// The binary logarithm of `|n|`, at any size; `-∞` for 0.
pub fn log2(n: &BigInt) -> f64 {
    let shift = n.bits().saturating_sub(64);
    (n.magnitude() >> shift).to_f64().unwrap_or(0.0).log2() + shift as f64
}

/// The binary logarithm of a vector's length, or 0 for the zero vector.
pub fn length_bits<'a>(entries: impl IntoIterator<Item = &'a BigInt>) -> f64 {
    let sizes: Vec<f64> = entries.into_iter().map(log2).collect();
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    let squares: f64 = sizes.iter().map(|size| (2.0 * (size - largest)).exp2()).sum();
    (largest + squares.log2() / 2.0).max(0.0)
}
