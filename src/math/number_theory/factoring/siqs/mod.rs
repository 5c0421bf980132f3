//! The self-initialising quadratic sieve, after Contini, with one large prime.
//!
//! It gathers numbers `y` for which `y² - k·n` splits over a base of small primes. Linear algebra modulo 2 picks some
//! whose product is a square `z²`, and then `gcd(Πy - z, n)` is a proper divisor at least every other time.

mod base;
mod matrix;
mod polynomial;
mod relations;
mod sieve;

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigInt;

use self::base::Base;
use self::polynomial::{Family, Leaders};
use self::relations::Relations;
use self::sieve::Sieve;
use super::task;
use crate::math::{Budget, Result};

/// The sizes of number that it takes. Below, elliptic curves are quicker; above, it would need days.
pub const BITS: RangeInclusive<u64> = 80..=333;

/// A proper divisor of an odd composite that is no perfect power. `None` if it runs out of polynomials or of luck.
pub fn find(n: &BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    let base = match Base::new(n, budget)? {
        Ok(base) => base,
        Err(divisor) => return Ok(Some(divisor)),
    };
    let shared = Mutex::new((Leaders::new(&base), Relations::new(&base)));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let (task, is_long) = (task(n, "quadratic sieve"), n.bits() >= 120);
    let gather = |_| -> Result<()> {
        let (mut sieve, mut found) = (Sieve::new(&base), Vec::new());
        loop {
            let Some(leader) = lock().0.draw() else { return Ok(()) };
            let mut family = Family::new(&base, leader);
            let mut more = true;
            while more {
                budget.check()?;
                more = sieve.run(&mut family, &mut found);
                let relations = &mut lock().1;
                found.drain(..).for_each(|relation| relations.add(relation));
                if relations.progress() >= 1.0 {
                    return Ok(());
                }
                if is_long {
                    budget.report(&task, Some(relations.progress()));
                }
            }
        }
    };
    if is_long {
        budget.on_each_thread(gather).into_iter().collect::<Result<()>>()?;
    } else {
        gather(0)?;
    }
    lock().1.divisor(n, &base, budget)
}
