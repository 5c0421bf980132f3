//! Linear algebra, roots and Pell's equation.

use std::borrow::Cow;
use std::iter::{repeat, repeat_n};

use super::{Body, Builtin, Machine};
use crate::math::algebra::integer;
use crate::math::algebra::matrix::{self, Matrix};
use crate::value::linear::polynomial::{self, Wanted};
use crate::value::linear::{self, integer_array};
use crate::value::{Array, Fault, Outcome, Value, ops, symbolic};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["det"],
        signature: "det(A)",
        summary: "The determinant of a square matrix, also written |A|.",
        examples: &["det([2, 7; 1, 8]) = 9", "det([a, b; c, d]) → a·d - b·c"],
        arity: 1..=1,
        body: Body::Arrays(|machine, args| linear::determinant(&*array("det", &args[0])?, machine.budget())),
    },
    Builtin {
        names: &["tr"],
        signature: "tr(A)",
        summary: "The trace of a square matrix: the sum of its diagonal.",
        examples: &["tr([2, 7; 1, 8]) = 10"],
        arity: 1..=1,
        body: Body::Arrays(|machine, args| linear::trace(&*array("tr", &args[0])?, machine.budget())),
    },
    Builtin {
        names: &["rank"],
        signature: "rank(A)",
        summary: "The number of independent rows, or columns, of a matrix.",
        examples: &["rank([1, 2, 3; 4, 5, 6; 7, 8, 9]) = 2"],
        arity: 1..=1,
        body: Body::Arrays(|machine, args| Ok(linear::rank(&*array("rank", &args[0])?, machine.budget())?.into())),
    },
    Builtin {
        names: &["rref"],
        signature: "rref(A)",
        summary: "The reduced row echelon form of a matrix.",
        examples: &["rref([1, 2, 3; 4, 5, 6; 7, 8, 9]) = [1, 0, -1; 0, 1, 2; 0, 0, 0]"],
        arity: 1..=1,
        body: Body::Arrays(rref),
    },
    Builtin {
        names: &["lsolve"],
        signature: "lsolve(A, b)",
        summary: "The solution x of A·x = b. It is an error if there is none, or more than one.",
        examples: &["lsolve([2, 1; 1, 3], [1; 1]) = [2/5; 1/5]"],
        arity: 2..=2,
        body: Body::Arrays(lsolve),
    },
    Builtin {
        names: &["eigenvals"],
        signature: "eigenvals(A)",
        summary: "The eigenvalues, descending and repeated by multiplicity. Rational and quadratic ones are exact.",
        examples: &["eigenvals([1, 1; 1, 0]) → [(1 + √5)/2; (1 - √5)/2]"],
        arity: 1..=1,
        body: Body::Arrays(eigenvals),
    },
    Builtin {
        names: &["eigenvec"],
        signature: "eigenvec(A, λ)",
        summary: "An eigenvector for λ. An exact one has 1 as its last non-zero entry; one of floats has length 1.",
        examples: &["eigenvec([2, 3; 1, 2], 2 + √3) → [√3; 1]"],
        arity: 2..=2,
        body: Body::Arrays(eigenvec),
    },
    Builtin {
        names: &["eigenvecs"],
        signature: "eigenvecs(A)",
        summary: "The eigenvectors as columns, in the order of eigenvals(A).",
        examples: &["eigenvecs([2, 1; 1, 2]) = [1, -1; 1, 1]"],
        arity: 1..=1,
        body: Body::Arrays(eigenvecs),
    },
    Builtin {
        names: &["polyroots"],
        signature: "polyroots(a)",
        summary: "All roots of the polynomial with coefficients a, constant term first: by real part, then imaginary \
                  part, and repeated by multiplicity. Rational roots are exact, and the rest right to every digit shown.",
        examples: &[
            "polyroots([-1; 4; -5; 2]) → [1/2; 1; 1]",
            "polyroots([-2; 0; 1]) = [-1.41421356237; 1.41421356237]",
        ],
        arity: 1..=1,
        body: Body::Arrays(polyroots),
    },
    Builtin {
        names: &["smith"],
        signature: "smith(A)",
        summary: "Smith's normal form of an integer matrix: the row [U, D, V] with U·A·V = D. U and V have determinant \
                  ±1, and each entry on the diagonal of D divides the next.",
        examples: &["A := [4, 6; 6, 4]", "[U, D, V] := smith(A)", "D = [2, 0; 0, 10]", "U·A·V = D"],
        arity: 1..=1,
        body: Body::Arrays(smith),
    },
    Builtin {
        names: &["hermite"],
        signature: "hermite(A)",
        summary: "Hermite's normal form of an integer matrix, by row operations. Pivots are positive, and the entries \
                  above a pivot are from 0 up to it.",
        examples: &["hermite([4, 6; 6, 4]) = [2, 8; 0, 10]"],
        arity: 1..=1,
        body: Body::Arrays(hermite),
    },
    Builtin {
        names: &["pell"],
        signature: "pell(D)",
        summary: "The least positive solution [x, y] of Pell's equation x² - D·y² = 1.",
        examples: &["pell(7) = [8, 3]", "pell(61) = [1766319049, 226153980]"],
        arity: 1..=1,
        body: Body::Numbers(pell),
    },
];

/// A number serves as a 1×1 matrix.
fn array<'a>(user: &str, value: &'a Value) -> Outcome<Cow<'a, Array>> {
    match value {
        Value::Array(array) => Ok(Cow::Borrowed(array)),
        _ if symbolic::is_operand(value) => Ok(Cow::Owned(Array::column([value.clone()]))),
        _ => Err(ops::needs(&format!("`{user}`"), "a matrix", value)),
    }
}

fn integer_matrix(machine: &dyn Machine, user: &str, a: &Array) -> Outcome<Matrix> {
    machine.budget().allow_entries(a.len() as u128, 64)?;
    linear::integer_rows(a).map_err(|entry| ops::needs(&format!("`{user}`"), "integer entries", &entry))
}

fn rref(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let a = array("rref", &args[0])?;
    let entries = linear::echelon(&a, machine.budget())?.into_iter().flatten().chain(repeat(Value::Int(0)));
    Ok(Array::from_values(a.rows(), a.cols(), entries.take(a.len())).into())
}

fn lsolve(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    Ok(linear::solve(&*array("lsolve", &args[0])?, &*array("lsolve", &args[1])?, machine.budget())?.into())
}

fn by_multiplicity(roots: Vec<(Value, usize)>) -> Value {
    Array::column(roots.into_iter().flat_map(|(root, multiplicity)| repeat_n(root, multiplicity))).into()
}

fn eigenvals(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    linear::eigenvalues(&*array("eigenvals", &args[0])?, machine.budget()).map(by_multiplicity)
}

fn eigenvec(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let lambda = args[1].sole_entry().unwrap_or_else(|| args[1].clone());
    if !symbolic::is_operand(&lambda) {
        return Err(ops::needs("`eigenvec`", "one eigenvalue", &lambda));
    }
    Ok(linear::eigenvector(&*array("eigenvec", &args[0])?, &lambda, machine.budget())?.into())
}

fn eigenvecs(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (columns, defective) = linear::eigenvectors(&*array("eigenvecs", &args[0])?, machine.budget())?;
    if defective {
        machine.note("this matrix has too few independent eigenvectors, so some columns repeat");
    }
    Ok(columns.into())
}

fn polyroots(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let Some(vector) = args[0].as_array().filter(|array| array.is_vector()) else {
        return Err(ops::needs("`polyroots`", "a vector of coefficients", &args[0])
            .with_help("the constant term comes first: polyroots([-2; 0; 1]) solves x² - 2 = 0"));
    };
    if let Some(entry) = vector.iter().find(|entry| !symbolic::is_operand(entry)) {
        return Err(ops::needs("`polyroots`", "finite numbers as coefficients", &entry));
    }
    let exact = vector.iter().map(|entry| polynomial::as_decimals(&entry, budget)).collect::<Outcome<_>>()?;
    let (exact, inexact) = (polynomial::trimmed(exact), vector.iter().any(|entry| polynomial::has_floats(&entry)));
    if exact.is_empty() {
        return Err(Fault::new("`polyroots` needs a coefficient that is not zero, or else every number is a root"));
    }
    let mut roots = Vec::new();
    for root in polynomial::roots(&exact, Wanted { surds: false, bits: Wanted::FLOAT_BITS }, budget)? {
        let value = if root.exact && !inexact { root.value } else { polynomial::rounded(&root.value, budget)? };
        roots.push((value, root.multiplicity));
    }
    polynomial::ascending(roots, |a, b| polynomial::complex_order(&a.0, &b.0, budget)).map(by_multiplicity)
}

fn smith(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (a, budget) = (array("smith", &args[0])?, machine.budget());
    if a.is_empty() {
        return Err(ops::needs("`smith`", "a matrix with at least one entry", &args[0]));
    }
    let (rows, cols) = (a.rows(), a.cols());
    let matrix::Smith { left, divisors, right } = matrix::smith(&integer_matrix(machine, "smith", &a)?, budget)?;
    let entry = |row: usize, col| Ok(divisors.get(row).filter(|_| row == col).cloned().unwrap_or_default().into());
    let diagonal = Array::try_from_fn(rows, cols, budget, entry)?;
    let parts = [integer_array(left, rows, rows), diagonal, integer_array(right, cols, cols).transposed()];
    Ok(Array::row(parts.map(Value::from)).into())
}

fn hermite(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let a = array("hermite", &args[0])?;
    let form = matrix::hermite(integer_matrix(machine, "hermite", &a)?, machine.budget())?;
    Ok(integer_array(form, a.rows(), a.cols()).into())
}

/// A column of values gives a row for each.
fn pell(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let values = array("pell", &args[0]).map_err(|_| ops::needs("`pell`", "an integer", &args[0]))?;
    let mut rows = Array::empty(2);
    for value in values.iter() {
        let d = value.as_integer().ok_or_else(|| ops::needs("`pell`", "an integer", &value))?;
        rows.push_rows(&Array::row(integer::pell(&d, machine.budget())?.map(Value::from)).into(), machine.budget())?;
    }
    Ok(rows.into())
}
