//! An approximation to a root, held exactly, and the polynomial's value there.

use num_bigint::BigInt;
use num_complex::Complex;

use super::wide::Wide;
use crate::math::algebra::matrix::log2;
use crate::math::{Budget, Result};

pub type Gaussian = Complex<BigInt>;

/// The point `digits·2^exponent`.
#[derive(Clone)]
pub struct Node {
    pub digits: Gaussian,
    pub exponent: i64,
    /// The point rounded, and what the rounding left out.
    pub high: Wide,
    low: Wide,
}

/// `z·2^by`, rounded down.
fn shifted(z: &Gaussian, by: i64) -> Gaussian {
    let shift = |n: &BigInt| if by >= 0 { n << by } else { n >> -by };
    Complex::new(shift(&z.re), shift(&z.im))
}

fn sum((a, a_exponent): (&Gaussian, i64), (b, b_exponent): (&Gaussian, i64)) -> (Gaussian, i64) {
    let exponent = a_exponent.min(b_exponent);
    (shifted(a, a_exponent - exponent) + shifted(b, b_exponent - exponent), exponent)
}

/// The binary logarithm of the size, to within a half.
pub fn size_bits(z: &Gaussian) -> f64 {
    log2(&z.re).max(log2(&z.im))
}

impl Node {
    pub fn at(point: Wide) -> Node {
        Node::new(point.to_integers())
    }

    fn new((digits, exponent): (Gaussian, i64)) -> Node {
        let (rounded, its_exponent) = Wide::from_integers(&digits, exponent).to_integers();
        let (rest, rest_exponent) = sum((&digits, exponent), (&-&rounded, its_exponent));
        let (high, low) = (Wide::from_integers(&rounded, its_exponent), Wide::from_integers(&rest, rest_exponent));
        Node { digits, exponent, high, low }
    }

    pub fn moved(&self, step: Wide) -> Node {
        let (step, exponent) = step.to_integers();
        Node::new(sum((&self.digits, self.exponent), (&step, exponent)))
    }

    /// The difference, to the precision of a float however close the two are.
    #[inline]
    pub fn minus(&self, other: &Node) -> Wide {
        let difference = (self.high - other.high) + (self.low - other.low);
        if !difference.is_within(1e-15, self.high) {
            return difference;
        }
        let (digits, exponent) = sum((&self.digits, self.exponent), (&-&other.digits, other.exponent));
        Wide::from_integers(&digits, exponent)
    }

    /// Horner's rule with `bits` bits below the largest term, on coefficients of the given sizes that are right to that
    /// many bits. Gives the value, and the binary logarithm of a bound on its error.
    pub fn evaluate(
        &self,
        coefficients: &[Gaussian],
        sizes: &[f64],
        bits: u64,
        budget: &Budget,
    ) -> Result<(Wide, f64)> {
        if self.high.is_zero() {
            return Ok((Wide::from_integers(&coefficients[0], 0), sizes[0] - bits as f64));
        }
        let slope = self.high.log2();
        let largest = sizes.iter().enumerate().map(|(k, size)| size + k as f64 * slope).fold(f64::MIN, f64::max);
        let (mut value, mut exponent) = (Gaussian::default(), 0);
        for (power, coefficient) in coefficients.iter().enumerate().rev() {
            budget.check()?;
            let unit = (largest - bits as f64 - power as f64 * slope).floor() as i64;
            value = shifted(&(&value * &self.digits), exponent + self.exponent - unit) + shifted(coefficient, -unit);
            exponent = unit;
        }
        let error = largest - bits as f64 + (coefficients.len() as f64).log2() + 3.0;
        Ok((Wide::from_integers(&value, exponent), error))
    }
}
