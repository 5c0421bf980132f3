//! Arithmetic on integers of any size that checks the size limit first and can be interrupted.
//!
//! Small numbers go straight to num-bigint. Larger ones take sub-quadratic methods that look at the budget as they go.

mod decimal;
mod divide;
mod divisor;
mod gcd;
mod limbs;
mod multiply;
mod ntt;
mod products;
mod ring;
mod roots;
#[cfg(test)]
mod tests;
mod word;

use num_bigint::BigInt;

pub use decimal::{decimal_ends, digits, from_decimal, to_decimal};
pub use divide::{div_rem, remainder, remainder_u64, remainders, remove, residue};
pub use gcd::{extended_gcd, gcd, inverse};
pub use multiply::{multiply, power};
pub use products::{binomial, factorial, factorial_bits, falling_factorial, legendre, product};
pub(crate) use ring::with_ring;
pub use ring::{LongRing, Montgomery, Ring, power_modulo};
pub use roots::{exact_root, is_power_modulo, power_witnesses, root};
pub use word::{WordRing, gcd_u64, inverse_mod_word, inverse_u64, is_square_u64, power_modulo_u64};

/// The binary logarithm of `|n|`, at any size.
pub fn log2(n: &BigInt) -> f64 {
    let mut limbs = n.iter_u64_digits();
    let top = limbs.next_back().unwrap_or(0) as f64;
    let below = limbs.len();
    (top + limbs.next_back().unwrap_or(0) as f64 / 2f64.powi(64)).log2() + 64.0 * below as f64
}
