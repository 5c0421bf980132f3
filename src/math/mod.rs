//! Numbers, primes, factoring, polynomials, matrices and conics. Knows nothing of the language.

pub mod algebra;
pub mod big;
mod budget;
mod error;
pub mod number_theory;
pub mod tower;

pub use budget::{Budget, Limits, Progress, Stop};
pub use error::{Error, Result};
