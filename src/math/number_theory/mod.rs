//! Primes, factoring, arithmetic functions and modular arithmetic.

use num_bigint::BigInt;

use super::{Budget, Result};

/// An arithmetic function that a sieve can tabulate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Eta,
    Sigma0,
    Sigma1,
    Sigma2,
    Aliquot,
    Phi,
    Carmichael,
    Moebius,
    PrimePi,
    IsPrime,
}

impl Arithmetic {
    pub const COUNT: usize = 10;
}

/// Where native code finds `f(start)` to `f(start + len - 1)`: `len` values of `i64` at `address`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Window {
    pub start: i64,
    pub len: u64,
    pub address: usize,
}

/// One thread's view of the cached values of the arithmetic functions.
#[derive(Default)]
#[repr(C)]
pub struct Lookups {
    /// For each function, a table of small arguments and a block that follows a scan. Always valid.
    pub windows: [[Window; 2]; Arithmetic::COUNT],
}

impl Lookups {
    /// A view for another thread, which shares the tables of small arguments.
    pub fn fork(&self) -> Lookups {
        Lookups::default()
    }

    /// `function(n)`, from the cache where that pays. `None` outside the domain, or if the value passes `i64`.
    pub fn get(&mut self, _function: Arithmetic, _n: i64, _budget: &Budget) -> Result<Option<i64>> {
        Ok(None)
    }
}

/// `function` at `first`, `first + 1` and so on, `count` values. `None` outside the domain, or if one passes `i64`.
pub fn tabulate(_function: Arithmetic, _first: i64, _count: usize, _budget: &Budget) -> Result<Option<Vec<i64>>> {
    Ok(None)
}

/// The primes of `|n|`, ascending, with their exponents. `n` is not zero.
pub fn factor(_n: &BigInt, _budget: &Budget) -> Result<Vec<(BigInt, u64)>> {
    todo!()
}

/// Every `x` in `0..modulus` with `x² ≡ a`, ascending, for any `modulus > 0`.
pub fn square_roots(_a: &BigInt, _modulus: &BigInt, _budget: &Budget) -> Result<Vec<BigInt>> {
    todo!()
}
