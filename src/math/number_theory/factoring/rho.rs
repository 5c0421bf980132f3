//! Pollard's rho method with Brent's cycle finding: a factor `p` shows after about `√p` steps.

use num_bigint::BigInt;
use num_traits::One;

use super::proper;
use crate::math::big::Ring;
use crate::math::{Budget, Result};

/// The steps that share one gcd.
const BATCH: u64 = 128;

/// Looks for a proper divisor of the modulus along `x → x² + seed`, in cycles of up to about `2·longest` steps.
pub fn find<R: Ring>(ring: &R, seed: i64, longest: u64, budget: &Budget) -> Result<Option<BigInt>> {
    let shift = ring.small(seed)?;
    let step = |x: &R::Element| Ok::<_, crate::math::Error>(ring.add(&ring.square(x)?, &shift));
    let (mut hare, mut product, mut len) = (ring.add(&shift, &shift), shift.clone(), 32);
    while len <= longest {
        let tortoise = hare.clone();
        for _ in 0..len {
            hare = step(&hare)?;
        }
        for _ in 0..len.div_ceil(BATCH) {
            budget.check()?;
            let mut saved = hare.clone();
            for _ in 0..len.min(BATCH) {
                hare = step(&hare)?;
                product = ring.multiply(&product, &ring.subtract(&tortoise, &hare))?;
            }
            let mut divisor = ring.common_factor(&product, budget)?;
            if divisor == ring.modulus() {
                // Every prime showed in this batch: go through it again, step by step.
                for _ in 0..len.min(BATCH) {
                    saved = step(&saved)?;
                    divisor = ring.common_factor(&ring.subtract(&tortoise, &saved), budget)?;
                    if !divisor.is_one() {
                        break;
                    }
                }
                return Ok(proper(divisor, ring));
            }
            if !divisor.is_one() {
                return Ok(Some(divisor));
            }
        }
        len *= 2;
    }
    Ok(None)
}
