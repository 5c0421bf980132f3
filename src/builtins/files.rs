//! Data files.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
