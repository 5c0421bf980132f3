//! Building, measuring and sorting arrays.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
