//! Every integer solution of a linear system, and of a quadratic equation in two unknowns.

mod central;
mod congruence;
mod conic;
mod forms;
mod linear;
mod pell;

use num_bigint::BigInt;

pub use central::{Central, Orbits};
pub use conic::{Conic, Curve};
pub use linear::{Affine, Linear, solve_linear};
pub use pell::pell;

/// Why there is no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Not even real numbers solve it.
    NoRealPoint,
    /// In the equation at this place, `gcd` divides every term but the constant.
    Gcd { equation: usize, gcd: BigInt },
    /// There is no solution modulo this number.
    Modulus(BigInt),
}
