//! Determinants and echelon forms in which no number passes the size of a minor.
//!
//! Small matrices go through Bareiss's fraction-free elimination. Larger ones are eliminated modulo enough primes to
//! cover Hadamard's bound.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Matrix, add_multiple, leading_place, length_bits, width};
use crate::math::algebra::modular::{Field, reconstruct};
use crate::math::{Budget, Result, big};

/// The reduced row echelon form, over one denominator and without its zero rows.
pub struct Echelon {
    pub numerators: Matrix,
    pub denominator: BigInt,
}

pub fn determinant(square: &Matrix, budget: &Budget) -> Result<BigInt> {
    if suits_primes(square) {
        return Ok(cramer(square, budget)?.swap_remove(0));
    }
    let found = bareiss(square.clone(), false, budget)?;
    Ok(if found.numerators.len() == square.len() { found.denominator } else { BigInt::ZERO })
}

pub fn rank(matrix: &Matrix, budget: &Budget) -> Result<usize> {
    let most = matrix.len().min(width(matrix));
    let field = Field::large().next().expect("primes do not run out");
    if Triangular::of(matrix, field, budget)?.pivots.len() == most {
        return Ok(most);
    }
    Ok(echelon(matrix, budget)?.numerators.len())
}

pub fn echelon(matrix: &Matrix, budget: &Budget) -> Result<Echelon> {
    if suits_primes(matrix) {
        for field in Field::large() {
            if let Some(found) = echelon_guided_by(field, matrix, budget)? {
                return Ok(found);
            }
        }
    }
    bareiss(matrix.clone(), true, budget)
}

/// Reducing and rebuilding entries takes quadratic time, which only pays where there is much to eliminate.
fn suits_primes(matrix: &Matrix) -> bool {
    let size = matrix.len().min(width(matrix)) as u64;
    size > 8 && matrix.iter().flatten().all(|entry| entry.bits() < 64 * size * size)
}

/// A swap also negates a row, so that the last pivot of a square matrix is its determinant.
fn bareiss(mut rows: Matrix, clear_above: bool, budget: &Budget) -> Result<Echelon> {
    let (mut rank, mut previous) = (0, BigInt::one());
    for col in 0..width(&rows) {
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row][col].is_zero()) else { continue };
        if found != rank {
            rows.swap(rank, found);
            super::negate(&mut rows[rank]);
        }
        let pivot_row = std::mem::take(&mut rows[rank]);
        for row in rows.iter_mut().skip(if clear_above { 0 } else { rank }).filter(|row| !row.is_empty()) {
            budget.check()?;
            let factor = row[col].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                let minor = big::multiply(entry, &pivot_row[col], budget)? - big::multiply(&factor, above, budget)?;
                *entry = big::div_rem(&minor, &previous, budget)?.0;
            }
        }
        previous = pivot_row[col].clone();
        rows[rank] = pivot_row;
        rank += 1;
    }
    rows.truncate(rank);
    Ok(Echelon { numerators: rows, denominator: previous })
}

/// Takes the places of the pivots from one prime, and proves the result. `None` if the prime was unlucky.
fn echelon_guided_by(field: Field, matrix: &Matrix, budget: &Budget) -> Result<Option<Echelon>> {
    let Triangular { pivots, sources, .. } = Triangular::of(matrix, field, budget)?;
    let (rank, cols) = (pivots.len(), width(matrix));
    let free: Vec<usize> = (0..cols).filter(|col| pivots.binary_search(col).is_err()).collect();
    let pick = |row: usize| pivots.iter().chain(&free).map(|&col| matrix[row][col].clone()).collect();
    let mut solved = match rank == 0 || free.is_empty() {
        true => vec![BigInt::one()],
        false => cramer(&sources[..rank].iter().map(|&row| pick(row)).collect(), budget)?,
    }
    .into_iter();
    let denominator = solved.next().unwrap_or_default();
    let mut numerators = vec![vec![BigInt::ZERO; cols]; rank];
    for (row, &pivot) in numerators.iter_mut().zip(&pivots) {
        row[pivot] = denominator.clone();
        free.iter().zip(&mut solved).for_each(|(&col, entry)| row[col] = entry);
        if leading_place(row) != Some(pivot) {
            return Ok(None);
        }
    }
    for &other in &sources[rank..] {
        let mut rest: Vec<BigInt> = matrix[other].iter().map(|entry| -entry * &denominator).collect();
        for (row, &pivot) in numerators.iter().zip(&pivots) {
            add_multiple(&mut rest, row, &matrix[other][pivot], budget)?;
        }
        if leading_place(&rest).is_some() {
            return Ok(None);
        }
    }
    Ok(Some(Echelon { numerators, denominator }))
}

/// For a square `A` alone, `|A|`. For `[A | B]` with `A` invertible, a denominator `d` and the entries of `d·A⁻¹·B`.
fn cramer(matrix: &Matrix, budget: &Budget) -> Result<Vec<BigInt>> {
    let (size, cols) = (matrix.len(), width(matrix));
    let column_bits = |col: usize| length_bits(matrix.iter().map(|row| &row[col]));
    let by_columns = (0..size).map(column_bits).sum::<f64>() + (size..cols).map(column_bits).fold(0.0, f64::max);
    let by_rows: f64 = matrix.iter().map(length_bits).sum();
    // The numbers found satisfy A·X = d·B modulo the primes. If both sides are below half their product, that is an
    // equality, however far off Hadamard's bound still is.
    let longest = matrix.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
    let margin = (cols > size).then(|| longest + u64::from(cols.ilog2()) + 3);
    reconstruct(1 + size * (cols - size), by_rows.min(by_columns), margin, budget, |field| {
        let Triangular { mut rows, pivots, determinant, .. } = Triangular::of(matrix, field, budget)?;
        if pivots.get(size - 1) != Some(&(size - 1)) {
            return Ok((cols == size).then(|| vec![0]));
        }
        for col in (0..size).rev().filter(|_| cols > size) {
            budget.check()?;
            let (above, below) = rows.split_at_mut(col);
            for row in above {
                let factor = row[col];
                field.subtract_multiple(&mut row[size..], &below[0][size..], factor);
            }
        }
        let solved = rows.iter().flat_map(|row| &row[size..]).map(|&entry| field.times(entry, determinant));
        Ok(Some(std::iter::once(determinant).chain(solved).collect()))
    })
}

/// A row echelon form modulo a prime, with pivots 1.
struct Triangular {
    rows: Vec<Vec<u64>>,
    pivots: Vec<usize>,
    /// Where each row stood at first.
    sources: Vec<usize>,
    /// The product of the pivots as they were found, with the sign of the swaps.
    determinant: u64,
}

impl Triangular {
    fn of(matrix: &Matrix, field: Field, budget: &Budget) -> Result<Triangular> {
        let reduce = |row: &Vec<BigInt>| budget.check().map(|()| field.residues(row));
        let mut rows = matrix.iter().map(reduce).collect::<Result<Vec<_>>>()?;
        let (mut pivots, mut sources, mut determinant) = (Vec::new(), Vec::from_iter(0..rows.len()), 1);
        for col in 0..width(matrix) {
            budget.check()?;
            let rank = pivots.len();
            let Some(found) = (rank..rows.len()).find(|&row| rows[row][col] != 0) else { continue };
            rows.swap(rank, found);
            sources.swap(rank, found);
            let (done, below) = rows.split_at_mut(rank + 1);
            let pivot_row = &mut done[rank][col..];
            let pivot = pivot_row[0];
            determinant = field.times(determinant, if found == rank { pivot } else { field.minus(0, pivot) });
            field.scale(pivot_row, field.inverse(pivot));
            for row in below {
                let factor = row[col];
                field.subtract_multiple(&mut row[col..], pivot_row, factor);
            }
            pivots.push(col);
        }
        Ok(Triangular { rows, pivots, sources, determinant })
    }
}
