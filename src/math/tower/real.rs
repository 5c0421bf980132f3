//! Where a real surd lies. Floats decide what they can; enclosures of growing precision decide the rest.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Ball, Fraction, Precision, Surd};
use crate::math::{Budget, Result, big};

impl Surd {
    /// A float near the value and a bound on its error, if floats can hold the terms.
    fn estimate(&self) -> Option<(f64, f64)> {
        let (mut sum, mut size) = (0.0, 0.0);
        for term in self.terms() {
            let coefficient = Some(term.coefficient.to_f64()).filter(|c| c.is_normal())?;
            let value = coefficient * term.radicand.to_f64().sqrt();
            sum += value;
            size += value.abs();
        }
        size.is_finite().then(|| (sum, size * f64::EPSILON * (self.terms().len() + 2) as f64))
    }

    /// Ends for every question that an irrational value leaves no tie in.
    fn decide<T>(&self, budget: &Budget, answer: impl Fn(Ball) -> Option<T>) -> Result<T> {
        Precision::refine(128, u64::MAX, budget, |precision| Ok(answer(precision.surd(self)?)))
    }

    pub fn sign(&self, budget: &Budget) -> Result<Ordering> {
        let mut signs = self.terms().iter().map(|term| term.coefficient.sign());
        let first = signs.next().unwrap_or(Ordering::Equal);
        if signs.all(|sign| sign == first) {
            return Ok(first);
        }
        match self.estimate() {
            Some((value, error)) if value.abs() > error => Ok(value.total_cmp(&0.0)),
            _ => self.decide(budget, |ball| ball.sign()),
        }
    }

    pub fn compare(&self, other: &Surd, budget: &Budget) -> Result<Ordering> {
        match self.estimate().zip(other.estimate()) {
            Some(((a, a_error), (b, b_error))) if (a - b).abs() > a_error + b_error => Ok(a.total_cmp(&b)),
            _ => self.subtract(other, budget)?.sign(budget),
        }
    }

    pub fn floor(&self, budget: &Budget) -> Result<Fraction> {
        if let Some(rational) = self.as_fraction() {
            return rational.floor(budget);
        }
        if let Some((value, error)) = self.estimate()
            && error < 0.25
            && (value - error).floor() == (value + error).floor()
        {
            return Ok((value.floor() as i64).into());
        }
        if let [term] = self.terms() {
            let root = big::root(&term.square(budget)?.floor(budget)?.into_numer(), 2, budget)?;
            return Ok(if term.coefficient.sign().is_lt() { -root - 1 } else { root }.into());
        }
        self.decide(budget, |ball| ball.floor()).map(Fraction::from)
    }

    /// The nearest float, which is infinite if it is too large. Within two units for a small multiple of one root.
    pub fn to_f64(&self, budget: &Budget) -> Result<f64> {
        match (self.as_fraction(), self.terms().len(), self.estimate()) {
            (Some(rational), ..) => Ok(rational.to_f64()),
            (_, 1, Some((value, _))) => Ok(value),
            _ => self.decide(budget, |ball| ball.to_f64()),
        }
    }

    /// The natural logarithm of a positive value of any size, to nearly a float's precision.
    pub fn ln(&self, budget: &Budget) -> Result<f64> {
        let value = self.to_f64(budget)?;
        if (0.5..2.0).contains(&value) {
            return Ok(self.subtract(&Fraction::ONE.into(), budget)?.to_f64(budget)?.ln_1p());
        }
        if value.is_normal() {
            return Ok(value.ln());
        }
        let (mantissa, exponent) = self.decide(budget, |ball| ball.to_scaled_f64())?;
        Ok(mantissa.ln() + exponent as f64 * std::f64::consts::LN_2)
    }

    /// The floor of the `degree`-th root of a value that is not negative.
    pub fn floor_of_root(&self, degree: u32, budget: &Budget) -> Result<BigInt> {
        big::root(&self.floor(budget)?.into_numer().abs(), degree, budget)
    }
}
