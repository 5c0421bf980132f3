//! The factors of `xⁿ ± 1`, which has more factors modulo a prime than is good for the general method.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Polynomial;
use crate::math::algebra::matrix::negate;
use crate::math::{Budget, Result};

impl Polynomial {
    /// `None` unless this is `xⁿ ± 1`.
    pub(super) fn cyclotomic_factors(&self, budget: &Budget) -> Result<Option<Vec<Polynomial>>> {
        let [constant, middle @ .., leading] = &self.0[..] else { return Ok(None) };
        if !leading.is_one() || !constant.abs().is_one() || !middle.iter().all(Zero::is_zero) {
            return Ok(None);
        }
        let (n, plus) = (self.degree(), constant.is_positive());
        let is_order = |d: &usize| n.is_multiple_of(*d) != plus && (2 * n).is_multiple_of(*d);
        (1..=2 * n).filter(is_order).map(|order| cyclotomic(order, budget)).collect::<Result<_>>().map(Some)
    }
}

/// The product of `(1 - x^(n/s))^μ(s)` over the divisors `s` of `n`, worked as a power series.
fn cyclotomic(n: usize, budget: &Budget) -> Result<Polynomial> {
    let (mut binomials, mut degree, mut rest) = (vec![(n, true)], n, n);
    for prime in 2..=n {
        if rest.is_multiple_of(prime) {
            binomials.extend(binomials.clone().into_iter().map(|(power, multiplies)| (power / prime, !multiplies)));
            degree -= degree / prime;
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
    }
    let mut series = vec![BigInt::ZERO; degree + 1];
    series[0] = BigInt::one();
    for (power, multiplies) in binomials {
        budget.check()?;
        if multiplies {
            (power..=degree).rev().for_each(|k| series[k] = &series[k] - &series[k - power]);
        } else {
            (power..=degree).for_each(|k| series[k] = &series[k] + &series[k - power]);
        }
    }
    if n == 1 {
        negate(&mut series);
    }
    Ok(Polynomial(series))
}
