//! Linear algebra, roots and Pell's equation.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
