//! Linear algebra on arrays of any numbers or symbols. Each operation picks the quickest way that the entries allow.

mod eigen;
mod float;
mod general;
pub mod polynomial;
mod product;
mod rational;

pub use eigen::{eigenvalues, eigenvector, eigenvectors};
pub use product::{power, product};
pub use rational::{integer_array, integer_rows, without_denominators};

use super::{Array, Fault, Outcome, Value, ops};
use crate::math::Budget;
use crate::math::algebra::matrix;

/// A matrix as a list of rows.
pub type Rows = Vec<Vec<Value>>;

/// The widest kind of entry in a matrix or a polynomial.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Rational,
    Surd,
    Float,
    Symbolic,
}

impl Kind {
    fn of(entries: impl IntoIterator<Item = Value>) -> Outcome<Kind> {
        entries.into_iter().try_fold(Kind::Rational, |widest, entry| {
            Ok(widest.max(match entry {
                Value::Int(_) | Value::Big(_) | Value::Fraction(_) => Kind::Rational,
                Value::Surd(_) => Kind::Surd,
                Value::Float(x) if x.is_finite() => Kind::Float,
                Value::Complex(_) => Kind::Float,
                Value::Symbolic(_) => Kind::Symbolic,
                _ => {
                    return Err(Fault::new(format!(
                        "every entry must be a finite number, but one is {}",
                        entry.kind()
                    )));
                }
            }))
        })
    }
}

/// The determinant of a square matrix.
pub fn determinant(a: &Array, budget: &Budget) -> Outcome {
    require_square(a, "a determinant")?;
    match Kind::of(a.iter())? {
        Kind::Rational => rational::determinant(a, budget),
        Kind::Float => float::determinant(a, budget),
        Kind::Surd => Ok(general::eliminate(&mut rows_of(a), budget)?.1),
        Kind::Symbolic => {
            let constant = general::characteristic_polynomial(a, budget)?.swap_remove(0);
            if a.rows() % 2 == 1 { ops::negate(&constant, budget) } else { Ok(constant) }
        }
    }
}

pub fn trace(a: &Array, budget: &Budget) -> Outcome {
    require_square(a, "a trace")?;
    (0..a.rows()).try_fold(Value::Int(0), |sum, at| ops::add(&sum, &a.at(at, at), budget))
}

/// The rows of the reduced row echelon form that are not zero.
pub fn echelon(a: &Array, budget: &Budget) -> Outcome<Rows> {
    match Kind::of(a.iter())? {
        Kind::Rational => rational::echelon(a, budget),
        Kind::Float => float::echelon(a, budget),
        Kind::Surd | Kind::Symbolic => {
            let mut rows = rows_of(a);
            let (rank, _) = general::eliminate(&mut rows, budget)?;
            rows.truncate(rank);
            Ok(rows)
        }
    }
}

/// The place of the first entry that is not zero, or the length of the row.
pub fn pivot_of(row: &[Value]) -> usize {
    row.iter().take_while(|entry| entry.is_zero()).count()
}

pub fn rank(a: &Array, budget: &Budget) -> Outcome<usize> {
    match Kind::of(a.iter())? {
        Kind::Rational => Ok(matrix::rank(&rational::scaled_rows(a, budget)?.0, budget)?),
        _ => Ok(echelon(a, budget)?.len()),
    }
}

/// The one `X` with `a·X = b`.
pub fn solve(a: &Array, b: &Array, budget: &Budget) -> Outcome<Array> {
    if a.rows() != b.rows() {
        let message = format!("the matrix has {} rows, but the right side has {}", a.rows(), b.rows());
        return Err(Fault::new(message).with_help("the right side is a column with an entry for each equation"));
    }
    let unknowns = a.cols();
    if a.rows() == unknowns
        && Kind::of(a.iter().chain(b.iter()))? == Kind::Float
        && let Some(solution) = float::solve(a, b, budget)?
    {
        return Ok(solution);
    }
    let rows = echelon(&beside(a, b, budget)?, budget)?;
    if rows.last().is_some_and(|row| pivot_of(row) >= unknowns) {
        let singular = if a.rows() == unknowns { "the matrix is singular, and " } else { "" };
        return Err(Fault::new(format!("{singular}the system has no solution: its equations contradict each other")));
    }
    if rows.len() < unknowns {
        let singular = if a.rows() == unknowns { "the matrix is singular, and " } else { "" };
        return Err(Fault::new(format!("{singular}the system has infinitely many solutions"))
            .with_help("`rref(augment(A, b))` shows them, and `solve` gives them in terms of the free unknowns"));
    }
    Ok(right_part(rows, b.cols()))
}

fn inverse(a: &Array, budget: &Budget) -> Outcome<Array> {
    let (size, unit) = (a.rows(), identity(a.rows()));
    let (found, how) = if Kind::of(a.iter())? == Kind::Float {
        (float::solve(a, &unit, budget)?, "to within the rounding of its floats")
    } else {
        let rows = echelon(&beside(a, &unit, budget)?, budget)?;
        (rows.iter().all(|row| pivot_of(row) < size).then(|| right_part(rows, size)), "(its determinant is 0)")
    };
    found.ok_or_else(|| Fault::new(format!("this matrix is singular {how}, so it has no inverse")))
}

fn require_square(a: &Array, wanted: &str) -> Outcome<()> {
    if a.rows() == a.cols() {
        return Ok(());
    }
    Err(Fault::new(format!("only a square matrix has {wanted}, and this one is {}×{}", a.rows(), a.cols())))
}

fn identity(size: usize) -> Array {
    Array::from_values(size, size, (0..size * size).map(|at| (at % (size + 1) == 0).into()))
}

fn beside(a: &Array, b: &Array, budget: &Budget) -> Outcome<Array> {
    let entry = |row, col| Ok(if col < a.cols() { a.at(row, col) } else { b.at(row, col - a.cols()) });
    Array::try_from_fn(a.rows(), a.cols() + b.cols(), budget, entry)
}

/// The last `cols` columns.
fn right_part(rows: Rows, cols: usize) -> Array {
    Array::from_values(rows.len(), cols, rows.into_iter().flat_map(|mut row| row.split_off(row.len() - cols)))
}

fn rows_of(a: &Array) -> Rows {
    (0..a.rows()).map(|row| (0..a.cols()).map(|col| a.at(row, col)).collect()).collect()
}
