//! Looking values up, statistics and root finding, under Mathcad's names.

mod root;
mod statistics;
mod tables;

use super::{Body, Builtin};
use crate::value::{Array, Fault, Outcome, Value};
use statistics::Divisor::{Population, Sample};

const ANY: std::ops::RangeInclusive<usize> = 1..=usize::MAX;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["match"],
        signature: "match(z, A)",
        summary: "The indices at which z stands in the column A. For any other array, the pairs of indices, column by column.",
        examples: &["match(7, [7; 3; 7]) = [0; 2]", "match(3, [1, 2; 3, 4])[0] = [1; 0]"],
        arity: 2..=2,
        body: Body::Arrays(tables::indices),
    },
    Builtin {
        names: &["lookup"],
        signature: "lookup(z, A, B)",
        summary: "The entries of B at the places where A has z, as a column.",
        examples: &["lookup(\"b\", [\"a\"; \"b\"], [10; 20]) = [20]"],
        arity: 3..=3,
        body: Body::Arrays(tables::lookup),
    },
    Builtin {
        names: &["vlookup"],
        signature: "vlookup(z, A, c)",
        summary: "The entries of column c in the rows of A that start with z.",
        examples: &["vlookup(2, [1, 10; 2, 20; 2, 30], 1) = [20; 30]"],
        arity: 3..=3,
        body: Body::Arrays(tables::vlookup),
    },
    Builtin {
        names: &["hlookup"],
        signature: "hlookup(z, A, r)",
        summary: "The entries of row r in the columns of A that are headed by z.",
        examples: &["hlookup(2, [1, 2; 10, 20], 1) = [20]"],
        arity: 3..=3,
        body: Body::Arrays(tables::hlookup),
    },
    Builtin {
        names: &["vhlookup"],
        signature: "vhlookup(y, z, A)",
        summary: "The entries of A in the rows that start with y and the columns that are headed by z.",
        examples: &["vhlookup(\"y\", \"b\", [0, \"a\", \"b\"; \"x\", 1, 2; \"y\", 3, 4]) = [4]"],
        arity: 3..=3,
        body: Body::Arrays(tables::vhlookup),
    },
    Builtin {
        names: &["linterp"],
        signature: "linterp(X, Y, x)",
        summary: "The value at x of the broken line through the points (X, Y), whose ends go on straight. X ascends.",
        examples: &["linterp([0; 2; 4], [0; 1; 5], 3) = 3"],
        arity: 3..=3,
        body: Body::Numbers(tables::linterp),
    },
    Builtin {
        names: &["mean"],
        signature: "mean(A, …)",
        summary: "The arithmetic mean of all the entries.",
        examples: &["mean([1, 2, 4]) → 7/3"],
        arity: ANY,
        body: Body::Arrays(statistics::mean),
    },
    Builtin {
        names: &["gmean"],
        signature: "gmean(A, …)",
        summary: "The geometric mean of positive numbers, as a float.",
        examples: &["gmean(2, 8) = 4"],
        arity: ANY,
        body: Body::Arrays(statistics::geometric_mean),
    },
    Builtin {
        names: &["hmean"],
        signature: "hmean(A, …)",
        summary: "The harmonic mean of positive numbers.",
        examples: &["hmean(1, 2, 3, 6) = 2"],
        arity: ANY,
        body: Body::Arrays(statistics::harmonic_mean),
    },
    Builtin {
        names: &["median"],
        signature: "median(A, …)",
        summary: "The middle entry by size, or the mean of the middle two.",
        examples: &["median([5, 1, 2, 9]) → 7/2"],
        arity: ANY,
        body: Body::Arrays(statistics::median),
    },
    Builtin {
        names: &["var"],
        signature: "var(A, …)",
        summary: "The variance of a population: the mean square distance from the mean.",
        examples: &["var(1..6) → 35/12"],
        arity: ANY,
        body: Body::Arrays(|machine, args| statistics::variance(args, Population, machine.budget())),
    },
    Builtin {
        names: &["Var"],
        signature: "Var(A, …)",
        summary: "The variance of a sample, which divides by n - 1.",
        examples: &["Var(1..6) → 7/2"],
        arity: ANY,
        body: Body::Arrays(|machine, args| statistics::variance(args, Sample, machine.budget())),
    },
    Builtin {
        names: &["stdev"],
        signature: "stdev(A, …)",
        summary: "The standard deviation of a population: the root of var.",
        examples: &["stdev([2, 4, 4, 4, 5, 5, 7, 9]) = 2"],
        arity: ANY,
        body: Body::Arrays(|machine, args| statistics::deviation(args, Population, machine.budget())),
    },
    Builtin {
        names: &["Stdev"],
        signature: "Stdev(A, …)",
        summary: "The standard deviation of a sample: the root of Var.",
        examples: &["Stdev(1, 3) → √2"],
        arity: ANY,
        body: Body::Arrays(|machine, args| statistics::deviation(args, Sample, machine.budget())),
    },
    Builtin {
        names: &["cvar"],
        signature: "cvar(X, Y)",
        summary: "The covariance of two real populations.",
        examples: &["cvar([1; 2; 3], [2; 4; 9]) → 7/3"],
        arity: 2..=2,
        body: Body::Arrays(statistics::covariance),
    },
    Builtin {
        names: &["corr"],
        signature: "corr(X, Y)",
        summary: "Pearson's correlation coefficient.",
        examples: &["corr([1; 2; 3], [1; 3; 2]) → 1/2"],
        arity: 2..=2,
        body: Body::Arrays(statistics::correlation),
    },
    Builtin {
        names: &["slope"],
        signature: "slope(X, Y)",
        summary: "The slope of the least-squares line through the points (X, Y).",
        examples: &["slope([1; 2; 3], [2; 4; 9]) → 7/2"],
        arity: 2..=2,
        body: Body::Arrays(statistics::slope),
    },
    Builtin {
        names: &["intercept"],
        signature: "intercept(X, Y)",
        summary: "The value at 0 of the least-squares line through the points (X, Y).",
        examples: &["intercept([1; 2; 3], [2; 4; 9]) = -2"],
        arity: 2..=2,
        body: Body::Arrays(statistics::intercept),
    },
    Builtin {
        names: &["runif"],
        signature: "runif(n, a, b)",
        summary: "A column of n random floats, uniform between a and b.",
        examples: &["floor(runif(3, 2, 3)) = [2; 2; 2]"],
        arity: 3..=3,
        body: Body::Effect(statistics::uniform),
    },
    Builtin {
        names: &["rnorm"],
        signature: "rnorm(n, μ, σ)",
        summary: "A column of n random floats, normal with mean μ and standard deviation σ.",
        examples: &["round(mean(rnorm(1000, 7, 1))) = 7"],
        arity: 3..=3,
        body: Body::Effect(statistics::normal),
    },
    Builtin {
        names: &["root"],
        signature: "root(f(x), x), root(f(x), x, a, b)",
        summary: "A float at which the expression is zero: near the present value of x, or between a and b, where its signs differ.",
        examples: &["root(x^2 - 2, x, 0, 2) = 1.41421356237", "x := 1", "root(cos(x) - x, x) = 0.739085133215"],
        arity: 2..=3,
        body: Body::Effect(root::root),
    },
];

fn array<'a>(value: &'a Value, role: &str) -> Outcome<&'a Array> {
    value.as_array().ok_or_else(|| Fault::new(format!("{role} must be an array, not {}", value.kind())))
}

/// The first two arguments, as the coordinates of points.
fn points(args: &[Value]) -> Outcome<(&Array, &Array)> {
    let (x, y) = (array(&args[0], "the first argument")?, array(&args[1], "the second argument")?);
    if x.len() != y.len() || (x.rows() != y.rows() && !(x.is_vector() && y.is_vector())) {
        return Err(Fault::new(format!("{} cannot be paired with {}", args[0].kind(), args[1].kind())));
    }
    Ok((x, y))
}
