//! The factor base: the primes modulo which `k·n` is a square, for a multiplier `k` that favours small ones.

use num_bigint::BigInt;

use crate::math::big::{self, WordRing, inverse_mod_word};
use crate::math::number_theory::modular::jacobi_u64;
use crate::math::number_theory::primes::small_primes;
use crate::math::number_theory::square_roots::modulo_prime;
use crate::math::{Budget, Result};

/// By the bits of `n`: the primes in the base and the length of the sieve. Sizes between are interpolated.
const SIZES: [(u64, usize, usize); 12] = [
    (80, 90, 1 << 13),
    (100, 160, 1 << 14),
    (120, 340, 1 << 15),
    (140, 700, 1 << 15),
    (160, 1400, 1 << 15),
    (180, 2600, 1 << 16),
    (200, 5000, 1 << 16),
    (220, 9000, 1 << 17),
    (240, 16_000, 1 << 17),
    (270, 32_000, 1 << 18),
    (300, 50_000, 1 << 18),
    (334, 64_000, 1 << 19),
];

pub struct Base {
    /// `k·n`, which is 1 modulo 4.
    pub discriminant: BigInt,
    /// The odd primes, ascending.
    pub primes: Vec<u32>,
    /// A square root of the discriminant modulo each.
    pub roots: Vec<u32>,
    /// A number is a multiple of a prime if its product with the inverse modulo 2^32 is at most the quotient.
    pub inverses: Vec<u32>,
    pub largest_quotients: Vec<u32>,
    pub rings: Vec<WordRing>,
    /// The sieve covers `-len/2..len/2`.
    pub len: usize,
    /// The bound on the one prime outside the base that a relation may have.
    pub large_bound: u64,
}

impl Base {
    /// The base, or a divisor of `n` that turned up in it.
    pub fn new(n: &BigInt, budget: &Budget) -> Result<std::result::Result<Base, BigInt>> {
        let row = SIZES.partition_point(|size| size.0 <= n.bits()).clamp(1, SIZES.len() - 1);
        let ((low_bits, low, len), (high_bits, high, _)) = (SIZES[row - 1], SIZES[row]);
        let count = low + (high - low) * n.bits().saturating_sub(low_bits) as usize / (high_bits - low_bits) as usize;
        let discriminant = n * multiplier(n);
        let (mut primes, mut roots) = (Vec::new(), Vec::new());
        for &p in &small_primes(40 * count as u64)[1..] {
            let residue = big::remainder_u64(&discriminant, p.into());
            let root = match jacobi_u64(residue, p.into()) {
                0 if big::remainder_u64(n, p.into()) == 0 => return Ok(Err(p.into())),
                0 => 0,
                1 => big::remainder_u64(&modulo_prime(&residue.into(), &p.into(), budget)?, p.into()) as u32,
                _ => continue,
            };
            primes.push(p);
            roots.push(root);
            if primes.len() == count {
                break;
            }
        }
        let largest = u64::from(primes[primes.len() - 1]);
        Ok(Ok(Base {
            discriminant,
            roots,
            inverses: primes.iter().map(|&p| inverse_mod_word(p.into()) as u32).collect(),
            largest_quotients: primes.iter().map(|&p| u32::MAX / p).collect(),
            rings: primes.iter().map(|&p| WordRing::new(p.into())).collect(),
            primes,
            len,
            large_bound: largest * (n.bits() / 2),
        }))
    }
}

/// Knuth and Schroeppel's choice: the `k` for which small primes contribute most to a value, less what `k` adds to it.
fn multiplier(n: &BigInt) -> u64 {
    let primes = &small_primes(3 * n.bits())[1..];
    let symbol = |&p: &u32| (u64::from(p), jacobi_u64(big::remainder_u64(n, p.into()), p.into()), f64::from(p).ln());
    let (symbols, low_bits): (Vec<_>, _) = (primes.iter().map(symbol).collect(), big::remainder_u64(n, 8));
    let merit = |k: u64| {
        let odd = symbols.iter().map(|&(p, symbol, log)| match jacobi_u64(k, p) * symbol {
            0 => log / p as f64,
            1 => 2.0 * log / (p - 1) as f64,
            _ => 0.0,
        });
        odd.sum::<f64>() + if k * low_bits % 8 == 1 { 4f64.ln() } else { 0.0 } - (k as f64).ln() / 2.0
    };
    let suits = |k: &u64| k * low_bits % 4 == 1 && [9, 25, 49, 121].iter().all(|&square| !k.is_multiple_of(square));
    (1..140).filter(suits).map(|k| (merit(k), k)).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(1, |(_, k)| k)
}
