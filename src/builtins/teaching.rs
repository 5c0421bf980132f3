//! Plots, traces and explanations.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
