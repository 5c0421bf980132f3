//! The characteristic polynomial, from Hessenberg's form modulo many primes (Cohen, *A Course in Computational
//! Algebraic Number Theory*, 2.2.4).

use num_bigint::BigInt;

use super::{Matrix, length_bits};
use crate::math::algebra::modular::{Field, reconstruct};
use crate::math::{Budget, Result};

/// The coefficients of `|x·I - A|`, constant term first.
pub fn characteristic_polynomial(square: &Matrix, budget: &Budget) -> Result<Vec<BigInt>> {
    // Each coefficient is a sum of fewer than 2^n principal minors.
    let bits = square.iter().map(|row| length_bits(row) + 1.0).sum();
    reconstruct(square.len() + 1, bits, None, budget, |field| {
        let mut rows: Vec<_> = square.iter().map(|row| field.residues(row)).collect();
        make_hessenberg(&mut rows, field, budget)?;
        expand(&rows, field, budget).map(Some)
    })
}

/// Clears everything below the subdiagonal by similarity transforms.
fn make_hessenberg(rows: &mut [Vec<u64>], field: Field, budget: &Budget) -> Result<()> {
    for next in 1..rows.len() {
        let Some(found) = (next..rows.len()).find(|&row| rows[row][next - 1] != 0) else { continue };
        rows.swap(next, found);
        rows.iter_mut().for_each(|row| row.swap(next, found));
        let (pivot_row, inverse) = (rows[next].clone(), field.inverse(rows[next][next - 1]));
        let factors: Vec<u64> = rows[next + 1..].iter().map(|row| field.times(row[next - 1], inverse)).collect();
        for (row, &factor) in rows[next + 1..].iter_mut().zip(&factors) {
            field.subtract_multiple(row, &pivot_row, factor);
        }
        for row in rows.iter_mut() {
            budget.check()?;
            let terms = row[next + 1..].iter().zip(&factors);
            row[next] = terms.fold(row[next], |sum, (&entry, &factor)| field.plus(sum, field.times(entry, factor)));
        }
    }
    Ok(())
}

/// Expands each leading minor along its last column.
fn expand(rows: &[Vec<u64>], field: Field, budget: &Budget) -> Result<Vec<u64>> {
    let mut minors = vec![vec![1]];
    for last in 0..rows.len() {
        budget.check()?;
        let (mut minor, mut subdiagonal) = ([&[0], &minors[last][..]].concat(), 1);
        for row in (0..=last).rev() {
            field.subtract_multiple(&mut minor, &minors[row], field.times(subdiagonal, rows[row][last]));
            subdiagonal = field.times(subdiagonal, rows[row][row.saturating_sub(1)]);
        }
        minors.push(minor);
    }
    Ok(minors.pop().unwrap_or_default())
}
