//! Building, measuring and sorting arrays.

mod building;
mod sorting;

use super::{Body, Builtin, Machine};
use crate::value::{Array, Fault, Outcome, Value, text};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["rows"],
        signature: "rows(M)",
        summary: "The number of rows of an array, and 0 for anything else.",
        examples: &["rows([1, 2; 3, 4; 5, 6]) = 3", "rows(7) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(args[0].as_array().map_or(0, Array::rows).into())),
    },
    Builtin {
        names: &["cols"],
        signature: "cols(M)",
        summary: "The number of columns of an array, and 0 for anything else.",
        examples: &["cols([1, 2; 3, 4; 5, 6]) = 2", "cols(7) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(args[0].as_array().map_or(0, Array::cols).into())),
    },
    Builtin {
        names: &["last"],
        signature: "last(v)",
        summary: "The index of the last entry of a vector, which depends on ORIGIN.",
        examples: &["v := [2; 3; 5]", "last(v) = 2", "v[last(v)] = 5"],
        arity: 1..=1,
        body: Body::Arrays(|machine, args| {
            Ok((i128::from(machine.origin()) + vector("last", &args[0])?.len() as i128 - 1).into())
        }),
    },
    Builtin {
        names: &["length"],
        signature: "length(v)",
        summary: "The number of entries of a vector.",
        examples: &["length([2; 3; 5]) = 3", "length([]) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(vector("length", &args[0])?.len().into())),
    },
    Builtin {
        names: &["stack"],
        signature: "stack(A, B, …)",
        summary: "The arguments one below another. A single value is a row of one, and an empty array fits any other.",
        examples: &["stack([1, 2], [3, 4]) = [1, 2; 3, 4]", "stack([], 5, [6; 7]) = [5; 6; 7]"],
        arity: 1..=usize::MAX,
        body: Body::Arrays(building::stack),
    },
    Builtin {
        names: &["augment"],
        signature: "augment(A, B, …)",
        summary: "The arguments side by side. A single value is a column of one, and an empty array fits any other.",
        examples: &["augment([1; 2], [3; 4]) = [1, 3; 2, 4]", "augment([1, 2], 3) = [1, 2, 3]"],
        arity: 1..=usize::MAX,
        body: Body::Arrays(building::augment),
    },
    Builtin {
        names: &["submatrix"],
        signature: "submatrix(M, r1, r2, c1, c2)",
        summary: "Rows r1 to r2 and columns c1 to c2 of M. A pair of bounds given backwards reverses the order.",
        examples: &[
            "M := [1, 2, 3; 4, 5, 6]",
            "submatrix(M, 0, 1, 1, 2) = [2, 3; 5, 6]",
            "submatrix(M, 1, 0, 0, 0) = [4; 1]",
        ],
        arity: 5..=5,
        body: Body::Arrays(building::submatrix),
    },
    Builtin {
        names: &["sort"],
        signature: "sort(v)",
        summary: "A vector of real numbers, or of strings, in ascending order.",
        examples: &["sort([3; 1/2; √2]) → [1/2; √2; 3]"],
        arity: 1..=1,
        body: Body::Arrays(sorting::sort),
    },
    Builtin {
        names: &["csort"],
        signature: "csort(M, j)",
        summary: "The rows of M, arranged so that column j ascends. Rows that tie keep their order.",
        examples: &["csort([3, 30; 1, 10; 2, 20], 0) = [1, 10; 2, 20; 3, 30]"],
        arity: 2..=2,
        body: Body::Arrays(sorting::by_column),
    },
    Builtin {
        names: &["rsort"],
        signature: "rsort(M, i)",
        summary: "The columns of M, arranged so that row i ascends. Columns that tie keep their order.",
        examples: &["rsort([3, 1, 2; 30, 10, 20], 0) = [1, 2, 3; 10, 20, 30]"],
        arity: 2..=2,
        body: Body::Arrays(sorting::by_row),
    },
    Builtin {
        names: &["reverse"],
        signature: "reverse(A)",
        summary: "The entries of a vector, or the rows of a matrix, from last to first.",
        examples: &["reverse([1; 2; 3]) = [3; 2; 1]", "reverse([1, 2; 3, 4]) = [3, 4; 1, 2]"],
        arity: 1..=1,
        body: Body::Arrays(building::reverse),
    },
    Builtin {
        names: &["identity"],
        signature: "identity(n)",
        summary: "The n×n identity matrix.",
        examples: &["identity(2) = [1, 0; 0, 1]"],
        arity: 1..=1,
        body: Body::Numbers(building::identity),
    },
    Builtin {
        names: &["diag"],
        signature: "diag(v), diag(M)",
        summary: "The diagonal matrix with the entries of a vector, or the diagonal of a square matrix as a column.",
        examples: &["diag([2; 3]) = [2, 0; 0, 3]", "diag([1, 2; 3, 4]) = [1; 4]"],
        arity: 1..=1,
        body: Body::Arrays(building::diag),
    },
    Builtin {
        names: &["matrix"],
        signature: "matrix(m, n, f)",
        summary: "The m×n matrix of the values f(i, j). Both i and j count from 0, whatever ORIGIN is.",
        examples: &["f(i, j) := 10i + j", "matrix(2, 3, f) = [0, 1, 2; 10, 11, 12]"],
        arity: 3..=3,
        body: Body::Effect(building::matrix),
    },
    Builtin {
        names: &["IsArray"],
        signature: "IsArray(x)",
        summary: "1 if x is an array, else 0.",
        examples: &["IsArray([1; 2]) = 1", "IsArray(1) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(args[0].as_array().is_some().into())),
    },
    Builtin {
        names: &["IsScalar"],
        signature: "IsScalar(x)",
        summary: "1 if x is a number, else 0.",
        examples: &["IsScalar(√2) = 1", "IsScalar([1; 2]) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(args[0].is_number().into())),
    },
    Builtin {
        names: &["IsString"],
        signature: "IsString(x)",
        summary: "1 if x is a string, else 0.",
        examples: &["IsString(\"12\") = 1", "IsString(12) = 0"],
        arity: 1..=1,
        body: Body::Arrays(|_, args| Ok(matches!(args[0], Value::Str(_)).into())),
    },
];

fn array<'a>(function: &str, value: &'a Value) -> Outcome<&'a Array> {
    value.as_array().ok_or_else(|| Fault::new(format!("`{function}` needs an array, not {}", value.kind())))
}

pub(super) fn vector<'a>(function: &str, value: &'a Value) -> Outcome<&'a Array> {
    value.as_array().filter(|array| array.is_vector()).ok_or_else(|| {
        let fault = Fault::new(format!("`{function}` needs a vector, not {}", value.kind()));
        match (value, function) {
            (Value::Array(_), "sort") => fault.with_help("csort(M, j) sorts the rows of a matrix by column j"),
            (Value::Array(_), _) => fault.with_help("rows(M) and cols(M) measure a matrix, and M^<j> is one column"),
            (Value::Str(_), "length" | "last") => fault.with_help("strlen(S) is the length of a string"),
            _ => fault,
        }
    })
}

/// A whole number that is not negative. `role` says what it is for, such as "the size of a matrix".
pub(super) fn size(role: &str, value: &Value) -> Outcome<usize> {
    match (value.as_i64().map(usize::try_from), value) {
        (Some(Ok(size)), _) => Ok(size),
        (_, Value::Big(n)) if n.sign() == num_bigint::Sign::Plus => Ok(usize::MAX),
        _ => Err(Fault::new(format!("{role} must be a whole number from 0 up, not {}", text::brief(value)))),
    }
}

/// The position from 0 of the row or column that a worksheet calls `index`, among `count` of them.
fn position(machine: &dyn Machine, noun: &str, index: &Value, count: usize) -> Outcome<usize> {
    let origin = i128::from(machine.origin());
    let offset = index.as_i64().and_then(|index| usize::try_from(i128::from(index) - origin).ok());
    offset.filter(|&offset| offset < count).ok_or_else(|| {
        let missing = format!("there is no {noun} {}", text::brief(index));
        if count == 0 {
            return Fault::new(format!("{missing}: the array has no {noun}s"));
        }
        Fault::new(format!("{missing}: the {noun}s run from {origin} to {}", origin + count as i128 - 1))
            .with_help(format!("{noun}s are counted from ORIGIN, which is {origin} here"))
    })
}
