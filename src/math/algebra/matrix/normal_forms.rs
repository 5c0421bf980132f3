//! Hermite's and Smith's normal forms.
//!
//! Rows join a Hermite form one at a time, and the form is kept reduced, as Kannan and Bachem do: that holds every
//! entry near the size of a minor. For Smith's form, small column operations (after Storjohann) first make each pivot
//! divide all that follows it, so that the transforms are no larger.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{Lattice, Matrix, add_multiple, content, identity, lead_positive, leading_place, transposed, width};
use crate::math::{Budget, Result, big};

/// `left·A·rightᵀ` is diagonal, and both transforms are unimodular.
pub struct Smith {
    pub left: Matrix,
    /// The entries of the diagonal that are not zero. Each is positive and divides the next.
    pub divisors: Vec<BigInt>,
    /// Past the divisors, its rows are a short basis of the integer solutions of `A·x = 0`.
    pub right: Matrix,
}

/// The rows of the Hermite form that are not zero: pivots are positive, and entries above one lie in `0..pivot`.
pub fn hermite(matrix: Matrix, budget: &Budget) -> Result<Matrix> {
    let cols = width(&matrix);
    Ok(triangulate(matrix, cols, budget)?.0)
}

pub fn smith(matrix: &Matrix, budget: &Budget) -> Result<Smith> {
    let (mut left, mut right) = (identity(matrix.len(), budget)?, identity(width(matrix), budget)?);
    let mut middle = matrix.clone();
    if middle.len() >= width(&middle) {
        middle = reduce_rows(middle, &mut left, budget)?;
    }
    if middle.len() < width(&middle) {
        middle = transposed(&reduce_rows(transposed(&middle), &mut right, budget)?);
        middle = reduce_rows(middle, &mut left, budget)?;
    }
    let rank = middle.len();
    for at in 0..rank {
        while let Some((col, factor)) = pivot_improvement(&middle, at, budget)? {
            for row in &mut middle {
                row[at] = &row[at] + &row[col] * &factor;
            }
            let (head, tail) = right.split_at_mut(col);
            add_multiple(&mut head[at], &tail[0], &factor, budget)?;
            middle = reduce_rows(middle, &mut left, budget)?;
        }
    }
    for (at, row) in middle.iter().enumerate() {
        let (head, tail) = right.split_at_mut(at + 1);
        for (column, entry) in tail.iter_mut().zip(&row[at + 1..]) {
            add_multiple(column, &head[at], &(-entry / &row[at]), budget)?;
        }
    }
    shorten(&mut left, rank, budget)?;
    shorten(&mut right, rank, budget)?;
    Ok(Smith { left, divisors: (0..rank).map(|at| middle[at][at].clone()).collect(), right })
}

/// The Hermite form, with the same operations done on the first rows of `transform`. Those that give zero go last.
fn reduce_rows(rows: Matrix, transform: &mut Matrix, budget: &Budget) -> Result<Matrix> {
    let (cols, settled) = (width(&rows), transform.split_off(rows.len()));
    let joined = rows.into_iter().zip(transform.drain(..)).map(|(row, its_transform)| [row, its_transform].concat());
    let (mut form, vanished) = triangulate(joined.collect(), cols, budget)?;
    transform.extend(form.iter_mut().map(|row| row.split_off(cols)));
    transform.extend(vanished.into_iter().map(|mut row| row.split_off(cols)).chain(settled));
    Ok(form)
}

/// A later column that the pivot at `at` does not divide, and a small multiple of it that lowers the pivot.
fn pivot_improvement(form: &Matrix, at: usize, budget: &Budget) -> Result<Option<(usize, BigInt)>> {
    let pivot = &form[at][at];
    let resists = |col: &usize| !pivot.is_one() && form[at..].iter().any(|row| !row[*col].is_multiple_of(pivot));
    let Some(col) = (at + 1..form.len()).find(resists) else { return Ok(None) };
    let below = content(&form[at + 1..].iter().map(|row| row[col].clone()).collect::<Vec<_>>(), budget)?;
    let mut factor = BigInt::one();
    loop {
        budget.check()?;
        let gcd = big::gcd(&(pivot + &factor * &form[at][col]), &(&factor * &below), budget)?;
        if gcd < *pivot {
            return Ok(Some((col, factor)));
        }
        factor += 1;
    }
}

/// Brings the first `cols` columns to Hermite form. Gives the rows with a pivot there, and the others.
fn triangulate(rows: Matrix, cols: usize, budget: &Budget) -> Result<(Matrix, Matrix)> {
    let (mut form, mut pivots, mut vanished) = (Matrix::new(), Vec::new(), Matrix::new());
    for mut row in rows {
        let mut first_changed = form.len();
        loop {
            let Some(col) = leading_place(&row[..cols]) else { break vanished.push(row) };
            match pivots.binary_search(&col) {
                Ok(at) if clear(&mut form[at], &mut row, col, budget)? => first_changed = first_changed.min(at),
                Ok(_) => {}
                Err(at) => {
                    lead_positive(&mut row);
                    pivots.insert(at, col);
                    first_changed = first_changed.min(at);
                    break form.insert(at, row);
                }
            }
        }
        for at in (0..form.len()).rev() {
            let from = first_changed.max(at + 1);
            let (above, below) = form.split_at_mut(from);
            for (other, &col) in below.iter().zip(&pivots[from..]) {
                if !above[at][col].is_zero() {
                    let factor = -above[at][col].div_floor(&other[col]);
                    add_multiple(&mut above[at], other, &factor, budget)?;
                }
            }
        }
    }
    Ok((form, vanished))
}

/// Leaves the gcd of the two entries at `col` in `pivot_row`, and zero in `row`. Says whether `pivot_row` changed.
fn clear(pivot_row: &mut Vec<BigInt>, row: &mut Vec<BigInt>, col: usize, budget: &Budget) -> Result<bool> {
    let (quotient, rest) = big::div_rem(&row[col], &pivot_row[col], budget)?;
    if rest.is_zero() {
        return add_multiple(row, pivot_row, &-quotient, budget).map(|()| false);
    }
    let (gcd, u, v) = big::extended_gcd(&pivot_row[col], &row[col], budget)?;
    let mix = |of_pivot_row: &BigInt, of_row: &BigInt| {
        let mut sum = vec![BigInt::ZERO; row.len()];
        add_multiple(&mut sum, pivot_row, of_pivot_row, budget)?;
        add_multiple(&mut sum, row, of_row, budget).map(|()| sum)
    };
    (*pivot_row, *row) = (mix(&u, &v)?, mix(&(-&row[col] / &gcd), &(&pivot_row[col] / &gcd))?);
    Ok(true)
}

/// The rows past `rank` give zero, so they can be reduced, and added to the others freely.
fn shorten(transform: &mut Matrix, rank: usize, budget: &Budget) -> Result<()> {
    let kernel = Lattice::reduced(transform.split_off(rank), budget)?;
    transform.iter_mut().try_for_each(|row| kernel.shorten(row, budget))?;
    transform.extend(kernel.basis);
    Ok(())
}
