//! Seeded properties, checked against brute force and by substitution.

mod equations;
mod matrices;
mod polynomials;

use fastrand::Rng;
use num_bigint::BigInt;

use super::matrix::Matrix;

fn integers(numbers: &[i64]) -> Vec<BigInt> {
    numbers.iter().map(|&n| n.into()).collect()
}

fn random_row(random: &mut Rng, len: usize, size: i64) -> Vec<i64> {
    (0..len).map(|_| random.i64(-size..=size)).collect()
}

fn random_matrix(random: &mut Rng, rows: usize, cols: usize, size: i64) -> Matrix {
    (0..rows).map(|_| integers(&random_row(random, cols, size))).collect()
}
