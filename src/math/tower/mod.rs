//! The exact numbers beyond the integers, and enclosures of real numbers to any precision.

mod ball;
mod elementary;
mod fraction;
mod logarithm;
mod real;
mod surd;
#[cfg(test)]
mod tests;

pub use ball::{Ball, Precision};
pub use fraction::Fraction;
pub use logarithm::{ample_bits, compare_powers, exact_log};
pub use surd::{Surd, Term};
