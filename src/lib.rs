//! A small Mathcad-like language for exact number theory.

// Much of the crate serves only the front ends or the compiler to machine code.
#![cfg_attr(not(all(feature = "cli", feature = "jit")), allow(dead_code, unused_imports))]

mod builtins;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compile;
mod engine;
#[cfg(feature = "jit")]
mod jit;
mod math;
#[cfg(feature = "cli")]
mod mathcad;
mod render;
mod search;
mod syntax;
mod teach;
mod value;
mod vm;
mod worksheet;

pub use engine::*;

/// The readers of untrusted input, for the targets in `fuzz/`.
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing {
    pub use crate::mathcad::{import, is_mathcad};
    pub use crate::syntax::{classify, completeness, decode, parse};
}
