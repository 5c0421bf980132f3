//! Looking values up, statistics and root finding.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
