//! Binders, time and errors.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
