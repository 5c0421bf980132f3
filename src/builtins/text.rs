//! Strings and printing.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
