//! Hermite's and Smith's normal forms.
//!
//! Rows join a Hermite form one at a time, and the form is kept reduced, as Kannan and Bachem do: that holds every
//! entry near the size of a minor. Smith's form comes from Hermite forms of the rows and the columns in turn.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Lattice, Matrix, add_multiple, identity, leading_place, negate, transposed, width};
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
    let mut sides = [identity(matrix.len(), budget)?, identity(width(matrix), budget)?];
    let mut middle = matrix.clone();
    for turn in 0.. {
        // Rows of a transform that gave a zero row are final, and stay behind the others.
        let side = &mut sides[turn % 2];
        let (cols, settled) = (width(&middle), side.split_off(middle.len()));
        let joined = middle.into_iter().zip(side.drain(..)).map(|(row, transform)| [row, transform].concat());
        let (mut form, vanished) = triangulate(joined.collect(), cols, budget)?;
        side.extend(form.iter_mut().map(|row| row.split_off(cols)));
        side.extend(vanished.into_iter().map(|mut row| row.split_off(cols)).chain(settled));
        middle = transposed(&form);
        let diagonal = |(at, row): (usize, &Vec<BigInt>)| row.iter().enumerate().all(|(k, x)| k == at || x.is_zero());
        if form.iter().enumerate().all(diagonal) {
            break;
        }
    }
    let mut divisors: Vec<BigInt> = (0..width(&middle)).map(|at| middle[at][at].clone()).collect();
    let [mut left, mut right] = sides;
    make_divisible(&mut divisors, &mut left, &mut right, budget)?;
    shorten(&mut left, divisors.len(), budget)?;
    shorten(&mut right, divisors.len(), budget)?;
    Ok(Smith { left, divisors, right })
}

/// Brings the first `cols` columns to Hermite form. Gives the rows with a pivot there, and the others.
fn triangulate(rows: Matrix, cols: usize, budget: &Budget) -> Result<(Matrix, Matrix)> {
    let (mut form, mut pivots, mut vanished) = (Matrix::new(), Vec::new(), Matrix::new());
    for mut row in rows {
        loop {
            let Some(col) = leading_place(&row[..cols]) else { break vanished.push(row) };
            match pivots.binary_search(&col) {
                Ok(at) => clear(&mut form[at], &mut row, col, budget)?,
                Err(at) => {
                    if row[col].is_negative() {
                        negate(&mut row);
                    }
                    pivots.insert(at, col);
                    break form.insert(at, row);
                }
            }
        }
        for at in (0..form.len()).rev() {
            let (above, below) = form.split_at_mut(at + 1);
            for (other, &col) in below.iter().zip(&pivots[at + 1..]) {
                if !above[at][col].is_zero() {
                    let factor = -above[at][col].div_floor(&other[col]);
                    add_multiple(&mut above[at], other, &factor, budget)?;
                }
            }
        }
    }
    Ok((form, vanished))
}

/// Leaves the gcd of the two entries at `col` in `pivot_row`, and zero in `row`.
fn clear(pivot_row: &mut Vec<BigInt>, row: &mut Vec<BigInt>, col: usize, budget: &Budget) -> Result<()> {
    let (quotient, rest) = big::div_rem(&row[col], &pivot_row[col], budget)?;
    if rest.is_zero() {
        return add_multiple(row, pivot_row, &-quotient, budget);
    }
    let (gcd, u, v) = big::extended_gcd(&pivot_row[col], &row[col], budget)?;
    let weights = [[u, v], [-&row[col] / &gcd, &pivot_row[col] / &gcd]];
    mix([pivot_row, row], &weights, budget)
}

/// Multiplies two rows by a 2×2 matrix.
fn mix(rows: [&mut Vec<BigInt>; 2], weights: &[[BigInt; 2]; 2], budget: &Budget) -> Result<()> {
    let old = [std::mem::take(rows[0]), std::mem::take(rows[1])];
    for (row, weights) in rows.into_iter().zip(weights) {
        row.resize(old[0].len(), BigInt::ZERO);
        add_multiple(row, &old[0], &weights[0], budget)?;
        add_multiple(row, &old[1], &weights[1], budget)?;
    }
    Ok(())
}

/// Replaces pairs on the diagonal by their gcd and lcm.
fn make_divisible(divisors: &mut [BigInt], left: &mut Matrix, right: &mut Matrix, budget: &Budget) -> Result<()> {
    for i in 0..divisors.len() {
        for j in i + 1..divisors.len() {
            budget.check()?;
            if divisors[j].is_multiple_of(&divisors[i]) {
                continue;
            }
            if divisors[i].is_multiple_of(&divisors[j]) {
                divisors.swap(i, j);
                left.swap(i, j);
                right.swap(i, j);
                continue;
            }
            let (gcd, u, v) = big::extended_gcd(&divisors[i], &divisors[j], budget)?;
            let (a, b) = (&divisors[i] / &gcd, &divisors[j] / &gcd);
            (divisors[j], divisors[i]) = (&divisors[j] * &a, gcd);
            let for_right = [[1.into(), 1.into()], [-&v * &b, &u * &a]];
            for (side, weights) in [(&mut *left, [[u, v], [-b, a]]), (&mut *right, for_right)] {
                let (head, tail) = side.split_at_mut(j);
                mix([&mut head[i], &mut tail[0]], &weights, budget)?;
            }
        }
    }
    Ok(())
}

/// The rows past `rank` give zero, so they can be reduced, and added to the others freely.
fn shorten(transform: &mut Matrix, rank: usize, budget: &Budget) -> Result<()> {
    let kernel = Lattice::reduced(transform.split_off(rank), budget)?;
    transform.iter_mut().try_for_each(|row| kernel.shorten(row, budget))?;
    transform.extend(kernel.basis);
    Ok(())
}
