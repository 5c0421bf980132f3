//! Number theory.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
