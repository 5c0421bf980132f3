//! A small Mathcad-like language for exact number theory.
#![allow(dead_code, unused_imports)]

mod builtins;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod math;
#[cfg(feature = "cli")]
mod mathcad;
mod render;
mod syntax;
mod value;
mod worksheet;

pub use engine::*;
