//! Rational matrices, worked as integer ones once each row has lost its denominators.

use num_bigint::BigInt;
use num_traits::One;

use super::{Rows, rows_of};
use crate::math::algebra::matrix::{self, Matrix};
use crate::math::tower::Fraction;
use crate::math::{Budget, big};
use crate::value::{Array, Fault, Outcome, Value, text};

/// Rational numbers times their least common denominator, and that denominator.
pub fn without_denominators(values: &[Value], budget: &Budget) -> Outcome<(Vec<BigInt>, BigInt)> {
    let rational = |value: &Value| {
        value.as_fraction().ok_or_else(|| Fault::new(format!("{} is not a rational number", text::brief(value))))
    };
    let fractions = values.iter().map(rational).collect::<Outcome<Vec<_>>>()?;
    let mut common = BigInt::one();
    for denominator in fractions.iter().filter(|x| !x.is_integer()).map(Fraction::denom) {
        common = big::multiply(&(&*denominator / big::gcd(&common, &denominator, budget)?), &common, budget)?;
    }
    let scale = |x: Fraction| match common.is_one() {
        true => Ok(x.into_numer()),
        false => Ok(big::multiply(&x.numer(), &big::div_rem(&common, &x.denom(), budget)?.0, budget)?),
    };
    Ok((fractions.into_iter().map(scale).collect::<Outcome<_>>()?, common))
}

/// The entries of an array of integers. The error is the first entry that is none.
pub fn integer_rows(a: &Array) -> Result<Matrix, Value> {
    rows_of(a).into_iter().map(|row| row.into_iter().map(|entry| entry.as_integer().ok_or(entry)).collect()).collect()
}

/// The given rows, then zeros up to the shape.
pub fn integer_array(found: Matrix, rows: usize, cols: usize) -> Array {
    let entries = found.into_iter().flatten().map(Value::from).chain(std::iter::repeat(Value::Int(0)));
    Array::from_values(rows, cols, entries.take(rows * cols))
}

/// The rows without their denominators, and what each was multiplied by.
pub fn scaled_rows(a: &Array, budget: &Budget) -> Outcome<(Matrix, Vec<BigInt>)> {
    budget.allow_entries(a.len() as u128, size_of::<BigInt>() + size_of::<Value>())?;
    rows_of(a).iter().map(|row| without_denominators(row, budget)).collect()
}

pub fn quotient(numerator: BigInt, denominator: &BigInt, budget: &Budget) -> Outcome {
    Ok(Fraction::new(numerator, denominator.clone(), budget)?.into())
}

pub fn product(a: &Array, b: &Array, budget: &Budget) -> Outcome<Array> {
    let ((rows, row_scales), (cols, col_scales)) = (scaled_rows(a, budget)?, scaled_rows(&b.transposed(), budget)?);
    Array::try_from_fn(rows.len(), cols.len(), budget, |row, col| {
        quotient(matrix::dot(&rows[row], &cols[col], budget)?, &(&row_scales[row] * &col_scales[col]), budget)
    })
}

pub fn determinant(a: &Array, budget: &Budget) -> Outcome {
    let (rows, scales) = scaled_rows(a, budget)?;
    quotient(matrix::determinant(&rows, budget)?, &big::product(&scales, budget)?, budget)
}

pub fn echelon(a: &Array, budget: &Budget) -> Outcome<Rows> {
    let matrix::Echelon { numerators, denominator } = matrix::echelon(&scaled_rows(a, budget)?.0, budget)?;
    let entry = |n: BigInt| match n {
        _ if n == BigInt::ZERO => Ok(Value::Int(0)),
        _ if n == denominator => Ok(Value::Int(1)),
        _ => budget.check().map_err(Fault::from).and_then(|()| quotient(n, &denominator, budget)),
    };
    numerators.into_iter().map(|row| row.into_iter().map(entry).collect()).collect()
}
