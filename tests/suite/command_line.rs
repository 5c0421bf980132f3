//! The `diophant` command: its flags, its output and its prompt.

mod flags;
mod output;
#[cfg(unix)]
mod prompt;
#[cfg(unix)]
mod terminal;

use crate::support::{fails, worksheets_pass};

#[test]
fn array_and_text_worksheets_pass() {
    worksheets_pass("tests/worksheets/arrays", &[]);
}

#[test]
fn array_and_text_functions_say_what_is_wrong() {
    fails("last([1, 2; 3, 4])", 1, &["needs a vector", "rows(M)"]);
    fails("ORIGIN := 1; submatrix([1, 2; 3, 4], 0, 1, 1, 1)", 1, &["no row 0", "from 1 to 2", "ORIGIN"]);
    fails("augment([1; 2], [1; 2; 3])", 1, &["3×1", "2×1"]);
    fails("identity(10^6)", 1, &["too large"]);
    fails("identity(-1)", 1, &["whole number"]);
    fails("matrix(2, 2, 5)", 1, &["needs a function"]);
    fails("sort([1; \"a\"])", 1, &["string"]);
    fails("concat(\"M\", 7)", 1, &["num2str"]);
    fails("vec2str([-1])", 1, &["code of a character"]);
}
