//! Ball arithmetic: a real number is held as a centre and a radius that is sure to reach it.
//!
//! An operation that needs a narrower ball, such as division by one that holds zero, fails with `Error::Domain`.
//! [`Precision::refine`] then tries again with twice the bits.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Fraction, Surd};
use crate::math::{Budget, Error, Result, big};

/// A number within `radius · 2^exponent` of `centre · 2^exponent`.
#[derive(Clone, Debug, Default)]
pub struct Ball {
    centre: BigInt,
    radius: BigInt,
    exponent: i64,
}

impl From<BigInt> for Ball {
    fn from(centre: BigInt) -> Ball {
        Ball { centre, ..Ball::default() }
    }
}

impl From<i64> for Ball {
    fn from(n: i64) -> Ball {
        BigInt::from(n).into()
    }
}

impl Ball {
    pub fn is_zero(&self) -> bool {
        self.centre.is_zero() && self.radius.is_zero()
    }

    /// Every number in the ball is below `2^top` in size.
    pub fn top(&self) -> i64 {
        if self.is_zero() {
            i64::MIN / 4
        } else {
            self.exponent + self.centre.bits().max(self.radius.bits()) as i64 + 1
        }
    }

    pub fn negated(&self) -> Ball {
        Ball { centre: -&self.centre, ..self.clone() }
    }

    pub fn abs(&self) -> Ball {
        Ball { centre: self.centre.abs(), ..self.clone() }
    }

    /// Times `2^power`.
    pub fn doubled(self, power: i64) -> Ball {
        Ball { exponent: self.exponent + power, ..self }
    }

    /// The ball around zero that holds this one.
    pub(super) fn as_error(&self) -> Ball {
        Ball { centre: BigInt::ZERO, radius: self.centre.abs() + &self.radius, exponent: self.exponent }
    }

    /// The centre alone, and the ball of the same radius around zero.
    pub(super) fn split(&self) -> (Ball, Ball) {
        (Ball { radius: BigInt::ZERO, ..self.clone() }, Ball { centre: BigInt::ZERO, ..self.clone() })
    }

    pub fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || self.centre.magnitude() > self.radius.magnitude()).then(|| self.centre.cmp(&BigInt::ZERO))
    }

    /// The floor, if it is the same throughout.
    pub fn floor(&self) -> Option<BigInt> {
        if self.exponent >= 0 {
            return self.radius.is_zero().then(|| &self.centre << self.exponent);
        }
        let low = (&self.centre - &self.radius) >> -self.exponent;
        (low == (&self.centre + &self.radius) >> -self.exponent).then_some(low)
    }

    /// A float and the power of 2 to scale it by, if the ball is narrow enough to fix them.
    pub fn to_scaled_f64(&self) -> Option<(f64, i64)> {
        if !self.radius.is_zero() && self.centre.bits() < self.radius.bits() + 80 {
            return None;
        }
        let short = self.rescaled(self.exponent + self.centre.bits() as i64 - 100);
        Some((short.centre.to_f64()? / 2f64.powi(100), short.exponent + 100))
    }

    /// The nearest float, or infinity, if the ball is narrow enough to fix it.
    pub fn to_f64(&self) -> Option<f64> {
        let (mantissa, exponent) = self.to_scaled_f64()?;
        let exponent = exponent.clamp(-2000, 2000) as i32;
        Some(mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
    }

    fn rescaled(&self, exponent: i64) -> Ball {
        let shift = exponent - self.exponent;
        if shift <= 0 {
            return Ball { centre: &self.centre << -shift, radius: &self.radius << -shift, exponent };
        }
        let loses_bits = |n: &BigInt| u8::from(n.trailing_zeros().is_some_and(|zeros| zeros < shift as u64));
        let radius = (&self.radius >> shift) + loses_bits(&self.radius) + loses_bits(&self.centre);
        Ball { centre: &self.centre >> shift, radius, exponent }
    }
}

/// Arithmetic on balls whose centres keep `bits` bits.
#[derive(Clone, Copy)]
pub struct Precision<'a> {
    pub bits: u64,
    pub budget: &'a Budget,
}

impl<'a> Precision<'a> {
    /// What a division says when its divisor may be zero.
    pub const ZERO_DIVISOR: &'static str = "this divides by a number that cannot be told from zero";

    /// Doubles the precision from `least` until `attempt` has an answer, and gives up once past `most`.
    pub fn refine<T>(
        least: u64,
        most: u64,
        budget: &'a Budget,
        mut attempt: impl FnMut(Precision) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut bits = least;
        loop {
            budget.allow_bits(2.0 * bits as f64)?;
            match attempt(Precision { bits, budget }) {
                Ok(Some(answer)) => return Ok(answer),
                Ok(None) | Err(Error::Domain(_)) if bits < most => bits *= 2,
                Ok(None) => return Err(Error::Domain(format!("this is too close to decide with {bits} bits"))),
                Err(error) => return Err(error),
            }
        }
    }

    pub(super) fn with_extra(self, bits: u64) -> Precision<'a> {
        Precision { bits: self.bits + bits, ..self }
    }

    fn trimmed(self, ball: Ball) -> Ball {
        let excess = ball.centre.bits().saturating_sub(self.bits).max(ball.radius.bits().saturating_sub(32));
        if excess == 0 { ball } else { ball.rescaled(ball.exponent + excess as i64) }
    }

    pub fn integer(self, n: BigInt) -> Ball {
        self.trimmed(n.into())
    }

    pub fn fraction(self, x: &Fraction) -> Result<Ball> {
        self.divide(&self.integer(x.numer().into_owned()), &self.integer(x.denom().into_owned()))
    }

    /// The real part of a surd.
    pub fn surd(self, x: &Surd) -> Result<Ball> {
        x.terms().iter().filter(|term| !term.is_imaginary()).try_fold(Ball::default(), |sum, term| {
            let root = self.sqrt(&self.fraction(&term.radicand)?)?;
            Ok(self.add(&sum, &self.multiply(&self.fraction(&term.coefficient)?, &root)?))
        })
    }

    pub fn add(self, a: &Ball, b: &Ball) -> Ball {
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { b } else { a }.clone();
        }
        let exponent = a.exponent.min(b.exponent).max(a.top().max(b.top()) - self.bits as i64 - 8);
        let (a, b) = (a.rescaled(exponent), b.rescaled(exponent));
        self.trimmed(Ball { centre: a.centre + b.centre, radius: a.radius + b.radius, exponent })
    }

    pub fn subtract(self, a: &Ball, b: &Ball) -> Ball {
        self.add(a, &b.negated())
    }

    pub fn multiply(self, a: &Ball, b: &Ball) -> Result<Ball> {
        self.budget.check()?;
        let exponent = a.exponent + b.exponent;
        if exponent.abs() > 1 << 56 {
            return Err(out_of_range(if a.sign().is_none() { a } else { b }));
        }
        let radius = a.centre.abs() * &b.radius + (b.centre.abs() + &b.radius) * &a.radius;
        Ok(self.trimmed(Ball { centre: big::multiply(&a.centre, &b.centre, self.budget)?, radius, exponent }))
    }

    pub fn divide(self, a: &Ball, b: &Ball) -> Result<Ball> {
        self.budget.check()?;
        let least = b.centre.abs() - &b.radius;
        if !least.is_positive() {
            return Err(Error::Domain(Precision::ZERO_DIVISOR.to_owned()));
        }
        let length = a.centre.bits().max(a.radius.bits());
        let a = a.rescaled(a.exponent - (self.bits + b.centre.bits()).saturating_sub(length) as i64);
        let (centre, rest) = big::div_rem(&a.centre, &b.centre, self.budget)?;
        let spread: BigInt = &a.radius + (centre.abs() + 1u8) * &b.radius;
        let radius =
            if spread.is_zero() { u8::from(!rest.is_zero()).into() } else { (spread >> (least.bits() - 1)) + 2 };
        Ok(self.trimmed(Ball { centre, radius, exponent: a.exponent - b.exponent }))
    }

    pub fn sqrt(self, x: &Ball) -> Result<Ball> {
        match x.sign() {
            Some(Ordering::Greater) => {}
            Some(Ordering::Equal) => return Ok(Ball::default()),
            _ => return Err(Error::Domain("the number under a root is not known to be positive".to_owned())),
        }
        let x = x.rescaled((x.exponent - (2 * self.bits).saturating_sub(x.centre.bits()) as i64) & !1);
        let centre = big::root(&x.centre, 2, self.budget)?;
        let is_exact = x.radius.is_zero() && big::multiply(&centre, &centre, self.budget)? == x.centre;
        let radius = if is_exact { BigInt::ZERO } else { (x.radius >> (centre.bits() - 1)) + 2 };
        Ok(self.trimmed(Ball { centre, radius, exponent: x.exponent / 2 }))
    }

    pub fn integer_power(self, base: &Ball, exponent: &BigInt) -> Result<Ball> {
        let mut power = Ball::from(1);
        for bit in (0..exponent.bits()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent.magnitude().bit(bit) {
                power = self.multiply(&power, base)?;
            }
        }
        if exponent.is_negative() { self.divide(&1.into(), &power) } else { Ok(power) }
    }
}

/// A ball that holds zero may be out of range only because it is wide.
pub(super) fn out_of_range(x: &Ball) -> Error {
    if x.sign().is_none() {
        return Error::Domain("a number is not known closely enough".to_owned());
    }
    Error::TooLarge("this number is too large or too small to work with: its exponent has over 15 digits".to_owned())
}
