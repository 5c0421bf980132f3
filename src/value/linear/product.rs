//! Products and powers of matrices.

use num_traits::{Signed, Zero};

use super::{Kind, general, identity, inverse, rational, require_square};
use crate::math::Budget;
use crate::value::{Array, Entries, Fault, Outcome, Value, ops, text};

/// `a·b`: the matrix product; column·column and row·column give their dot product, a number.
pub fn product(a: &Array, b: &Array, budget: &Budget) -> Outcome {
    if b.cols() == 1 && a.len() == b.rows() && (a.rows() == 1 || a.cols() == 1) {
        return general::dot(a.iter(), b.iter(), budget);
    }
    let product = match (a.len(), b.len()) {
        _ if a.cols() == b.rows() => matrix_product(a, b, budget)?,
        (1, _) => b.try_map(budget, |entry| ops::multiply(&a.entry(0), &entry, budget))?,
        (_, 1) => a.try_map(budget, |entry| ops::multiply(&entry, &b.entry(0), budget))?,
        _ => return Err(mismatch(a, b)),
    };
    Ok(product.into())
}

/// `a^exponent` for a square matrix and an integer of either sign.
pub fn power(a: &Array, exponent: &Value, budget: &Budget) -> Outcome {
    if let (1, None) = (a.len(), exponent.as_integer()) {
        return ops::power(&a.entry(0), exponent, budget);
    }
    let Some(exponent) = exponent.as_integer() else {
        let fault = Fault::new(format!("a matrix power needs an integer exponent, not {}", text::brief(exponent)));
        return Err(match exponent {
            Value::Symbolic(_) => {
                fault.with_help("for a closed form, write V·D·V⁻¹ with the powers of `eigenvals` in D")
            }
            _ => fault,
        });
    };
    require_square(a, if exponent.is_negative() { "an inverse" } else { "powers" })?;
    if exponent.is_zero() {
        return Ok(identity(a.rows()).into());
    }
    let base = if exponent.is_negative() { inverse(a, budget)? } else { a.clone() };
    let (exponent, mut result) = (exponent.magnitude(), base.clone());
    for bit in (0..exponent.bits() - 1).rev() {
        let before = height(&result);
        result = matrix_product(&result, &result, budget)?;
        // Once squaring doubles the digits, the final size is known, and can be refused before it is built.
        let settled = exponent.bits() - bit > u64::from(a.rows().max(1).ilog2()) + 4;
        if settled && before > 1000.0 && height(&result) > 1.9 * before {
            budget.allow_bits(before * 1.9 * (bit as f64).exp2())?;
        }
        if exponent.bit(bit) {
            result = matrix_product(&result, &base, budget)?;
        }
    }
    Ok(result.into())
}

/// The bits in the longest exact entry.
fn height(a: &Array) -> f64 {
    let bits = |entry: Value| match entry {
        Value::Big(n) => n.bits(),
        Value::Fraction(x) => x.height(),
        Value::Surd(x) => x.height(),
        _ => 0,
    };
    a.iter().map(bits).max().unwrap_or(0) as f64
}

fn mismatch(a: &Array, b: &Array) -> Fault {
    let shape = |array: &Array| format!("{}×{}", array.rows(), array.cols());
    Fault::new(format!("cannot multiply a {} array by a {} array", shape(a), shape(b))).with_help(
        if a.cols() == b.cols() && a.cols() > 1 {
            "the left one needs as many columns as the right one has rows; `ᵀ` transposes the right one"
        } else {
            "the left one needs as many columns as the right one has rows"
        },
    )
}

fn matrix_product(a: &Array, b: &Array, budget: &Budget) -> Outcome<Array> {
    let (rows, cols) = (a.rows(), b.cols());
    budget.allow_entries(rows as u128 * cols as u128, 16)?;
    if let (Some(left), Some(right)) = (words(a), words(b)) {
        let largest = |words: &[i64]| words.iter().map(|n| n.unsigned_abs()).max().unwrap_or(0) as f64;
        let bound = largest(&left) * largest(&right) * a.cols() as f64;
        if bound < 9e18 {
            let sums = accumulate(&left, &right, (rows, cols), budget, |sum: &mut i64, x, y| *sum += x * y)?;
            return Ok(Array::new(rows, cols, Entries::Ints(sums)));
        }
        if bound < 1e38 {
            let step = |sum: &mut i128, x, y| *sum += i128::from(x) * i128::from(y);
            let sums = accumulate(&left, &right, (rows, cols), budget, step)?;
            return Ok(Array::from_values(rows, cols, sums.into_iter().map(Value::from)));
        }
    }
    if let (Entries::Floats(left), Entries::Floats(right)) = (a.entries(), b.entries()) {
        let sums = accumulate(left, right, (rows, cols), budget, |sum: &mut f64, x, y| *sum += x * y)?;
        if sums.iter().all(|sum| sum.is_finite()) {
            return Ok(Array::new(rows, cols, Entries::Floats(sums)));
        }
    }
    if rows.min(cols) > 2 && matches!(Kind::of(a.iter().chain(b.iter())), Ok(Kind::Rational)) {
        return rational::product(a, b, budget);
    }
    Array::try_from_fn(rows, cols, budget, |row, col| {
        general::dot((0..a.cols()).map(|k| a.at(row, k)), (0..a.cols()).map(|k| b.at(k, col)), budget)
    })
}

/// The entries, if all are machine integers.
fn words(a: &Array) -> Option<Vec<i64>> {
    a.iter().map(|entry| if let Value::Int(n) = entry { Some(n) } else { None }).collect()
}

/// A product of machine numbers, in the order that reads memory straight through.
fn accumulate<T: Copy, Sum: Copy + Default>(
    left: &[T],
    right: &[T],
    (rows, cols): (usize, usize),
    budget: &Budget,
    step: impl Fn(&mut Sum, T, T),
) -> Outcome<Vec<Sum>> {
    let mut sums = vec![Sum::default(); rows * cols];
    if right.is_empty() || left.is_empty() {
        return Ok(sums);
    }
    for (sums, factors) in sums.chunks_mut(cols).zip(left.chunks(left.len() / rows)) {
        budget.check()?;
        for (&x, row) in factors.iter().zip(right.chunks(cols)) {
            sums.iter_mut().zip(row).for_each(|(sum, &y)| step(sum, x, y));
        }
    }
    Ok(sums)
}
