//! Tests that use the product as its users do. They are one program, so that it is linked once.
#![cfg(feature = "cli")]

mod algebra;
mod book;
mod command_line;
mod embedding;
mod export;
mod jit;
mod language;
mod mathcad;
mod number_theory;
mod numbers;
mod search;
mod support;
mod syntax;
mod teaching;
