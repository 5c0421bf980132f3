//! Mathcad's files, data files, and the built-ins that come with them.

mod data_files;
mod fixture;
mod formulas;
mod packages;

use crate::support::{fails, worksheets_pass};

#[test]
fn lookup_worksheets() {
    worksheets_pass("tests/worksheets/lookup", &[]);
}

#[test]
fn lookups_say_what_is_wrong() {
    fails("match(4, [1; 2])", 1, &["4 is not in the array"]);
    fails("vlookup(1, [1, 2], 2)", 1, &["no column 2", "numbered from 0"]);
    fails("linterp([1; 1], [2; 3], 1)", 1, &["must ascend"]);
    fails("mean([])", 1, &["no data"]);
    fails("mean([1, \"a\"])", 1, &["a string"]);
    fails("Var(3)", 1, &["at least 2"]);
    fails("slope([1; 1], [2; 3])", 1, &["all equal"]);
    fails("corr([1; 2], [1; 2; 3])", 1, &["2×1", "3×1"]);
}

#[test]
fn root_gives_nothing_but_zeros() {
    fails("root(x^2 + 1, x, -1, 1)", 1, &["same sign"]);
    fails("root(tan(x), x, 1, 2)", 1, &["without becoming zero"]);
    fails("root(if(x < 1, -1, 1), x, 0, 3)", 1, &["without becoming zero"]);
    for expression in ["x^2 + 1", "exp(x)", "exp(-x^2)", "1/x", "x^2 + 1e-9", "0·x + 7"] {
        fails(&format!("x := 1\nroot({expression}, x)"), 1, &["found no zero"]);
    }
}
