//! Rational roots, by Newton's method from the roots modulo a small prime. Nothing needs to be factored.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::{Polynomial, lifting};
use crate::math::algebra::modular::{Field, balanced};
use crate::math::{Budget, Result, big};

/// The distinct integer roots, ascending, from the coefficients (constant term first). `None` if all of those are zero.
pub fn integer_roots(coefficients: &[BigInt], budget: &Budget) -> Result<Option<Vec<BigInt>>> {
    let (polynomial, mut roots) = (Polynomial::new(coefficients.to_vec()), Vec::new());
    for (part, _) in polynomial.square_free_parts(budget)? {
        let (linear, _) = part.split_linear_factors(budget)?;
        roots.extend(linear.iter().filter(|factor| factor.leading().is_one()).map(|factor| -factor.coefficient(0)));
    }
    roots.sort();
    Ok((!polynomial.is_zero()).then_some(roots))
}

impl Polynomial {
    /// The linear factors of a primitive polynomial without repeated roots, and what is left.
    pub fn split_linear_factors(self, budget: &Budget) -> Result<(Vec<Polynomial>, Polynomial)> {
        if self.degree() == 1 {
            return Ok((vec![self], Polynomial::one()));
        }
        let (field, image) = self.faithful_image(&mut Field::starting_at(3), budget)?;
        // By Cauchy's bound, a root times the leading coefficient is below twice the largest coefficient.
        let ladder = lifting::ladder(field, self.height() + 3, budget)?;
        let (derivative, top) = (self.derivative(), &ladder[ladder.len() - 1]);
        let (mut factors, mut rest) = (Vec::new(), self.clone());
        for start in 0..field.prime {
            budget.check()?;
            if image.iter().rfold(0, |sum, &coefficient| field.plus(field.times(sum, start), coefficient)) != 0 {
                continue;
            }
            let mut root = BigInt::from(start);
            for rungs in ladder.windows(2) {
                let slope = derivative.at_modulo(&root, &rungs[0], budget)?;
                let inverse = big::inverse(&slope, &rungs[0], budget)?.expect("the root is simple");
                root = big::residue(&(&root - self.at_modulo(&root, &rungs[1], budget)? * inverse), &rungs[1], budget)?;
            }
            let scaled = balanced(big::residue(&(root * self.leading()), top, budget)?, top);
            let factor = Polynomial(vec![-scaled, self.leading().clone()]).primitive(budget)?;
            if rest.coefficient(0).is_multiple_of(factor.coefficient(0))
                && let Some(quotient) = rest.exact_quotient(&factor, budget)?
            {
                factors.push(factor);
                rest = quotient;
            }
        }
        Ok((factors, rest))
    }

    fn at_modulo(&self, x: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
        self.0.iter().try_rfold(BigInt::ZERO, |sum, coefficient| {
            big::residue(&(big::multiply(&sum, x, budget)? + coefficient), modulus, budget)
        })
    }
}
