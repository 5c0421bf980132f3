//! Each function beside its definition, and each algorithm beside its neighbour across the threshold between them.

mod factoring;
mod modular;
mod primes;
mod tables;

use num_bigint::BigInt;

fn is_prime_by_trial(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
}

/// A number of exactly `bits` bits.
fn random(rng: &mut fastrand::Rng, bits: u64) -> BigInt {
    (1..bits).fold(1.into(), |n: BigInt, _| n * 2 + u8::from(rng.bool()))
}

fn random_prime(rng: &mut fastrand::Rng, bits: u64) -> BigInt {
    super::next_prime(&random(rng, bits), &crate::math::Budget::default()).unwrap()
}
