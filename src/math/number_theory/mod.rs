//! Primes, factoring, arithmetic functions and modular arithmetic.

mod arithmetic;
mod continued_fraction;
mod counting;
mod cpu;
mod factoring;
mod lookups;
mod modular;
mod primality;
mod primes;
mod square_roots;
mod tables;
#[cfg(test)]
mod tests;
mod wheel;

pub use arithmetic::{Arithmetic, carmichael, divisors, eta, moebius, phi, sigma};
pub use continued_fraction::ContinuedFraction;
pub use counting::{LAST_INDEX, nth_prime};
pub use factoring::{Factoriser, Factors, factor, factor_u64};
pub use lookups::{Lookups, Window};
pub use modular::{chinese, conflict, jacobi, order, primitive_root};
pub use primality::{is_prime, is_prime_u64, is_proved};
pub use primes::{big_primes_between, next_prime, previous_prime, primes_between};
pub use square_roots::{SquareRoots, square_roots};
pub use tables::tabulate;
