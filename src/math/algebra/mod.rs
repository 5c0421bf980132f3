//! Polynomials, exact linear algebra, roots and the solvers of Diophantine equations.

mod boxes;
pub mod integer;
pub mod matrix;
mod modular;
mod polynomial;
mod roots;
#[cfg(test)]
mod tests;

pub use boxes::{Points, conic_points, linear_points};
pub use polynomial::{Polynomial, integer_roots};
pub use roots::{Gaussian, complex_roots};
