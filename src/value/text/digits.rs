//! Decimal digits: correctly rounded from exact numbers, and read from literals.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::math::tower::{Ball, Fraction, Precision, Surd};
use crate::math::{self, Budget, big};
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Outcome, Value};

/// `±d.ddd · 10^exponent`
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
    /// How many digits are known, counting any zeros that were dropped from the end.
    known: usize,
}

impl Decimal {
    /// A finite float to so many digits, or to the fewest that read back as it.
    pub fn of_float(x: f64, digits: Option<usize>) -> Decimal {
        let text = digits.map_or_else(|| format!("{:e}", x.abs()), |digits| format!("{:.*e}", digits - 1, x.abs()));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Decimal {
            is_negative: x < 0.0,
            digits: mantissa.replace('.', ""),
            exponent: exponent.parse().unwrap_or(0),
            known: digits.unwrap_or(super::FLOAT_DIGITS + 1),
        }
    }

    /// A real surd to so many digits. Zeros at the end are dropped only if the rest is its whole value.
    pub fn of_exact(x: &Surd, digits: usize, budget: &Budget) -> Outcome<Decimal> {
        if x.is_zero() {
            return Ok(Decimal::of_float(0.0, None));
        }
        // A number far longer than the digits wanted is cheaper to enclose than to scale.
        let p = Precision { bits: 4 * digits as u64 + 256, budget };
        if x.height() > 8 * p.bits
            && let Some(decimal) = Decimal::of_ball(&p.surd(x)?, digits, p)?
        {
            return Ok(decimal);
        }
        let size = if x.sign(budget)?.is_lt() { x.negated() } else { x.clone() };
        // Starting a little low, a result with a digit too many asks for the next exponent.
        let log = size.ln(budget)? * std::f64::consts::LOG10_E;
        let mut exponent = (log - 1e-14 * log.abs() - 1e-14).floor() as i64;
        loop {
            let scaled = Value::from(x.scaled(&ten_to(digits as i64 - 1 - exponent, budget)?, budget)?);
            let whole = ops::round(Written::Plain(&scaled), Rounding::Round, budget)?.as_integer().unwrap_or_default();
            let decimal = Decimal::of_integer(&whole, exponent, budget)?;
            if decimal.digits.len() <= digits {
                return Ok(if matches!(scaled, Value::Int(_) | Value::Big(_)) { decimal.trimmed() } else { decimal });
            }
            exponent += 1;
        }
    }

    /// So many digits of the number in a ball, if the ball is narrow enough to fix them.
    pub fn of_ball(x: &Ball, digits: usize, p: Precision) -> math::Result<Option<Decimal>> {
        let Some((mantissa, twos)) = x.to_scaled_f64() else { return Ok(None) };
        if x.is_zero() {
            return Ok(Some(Decimal::of_float(0.0, None)));
        }
        let log = (mantissa.abs().log2() + twos as f64) * std::f64::consts::LOG10_2;
        let mut exponent = (log - 1e-14 * log.abs() - 1e-14).floor() as i64;
        loop {
            let scale = p.integer_power(&10.into(), &(digits as i64 - 1 - exponent).into())?;
            let lifted = p.add(&p.multiply(&x.abs(), &scale)?, &Ball::from(1).doubled(-1));
            let Some(whole) = lifted.floor() else { return Ok(None) };
            let decimal = Decimal::of_integer(&whole, exponent, p.budget)?;
            if decimal.digits.len() <= digits {
                return Ok(Some(Decimal { is_negative: mantissa < 0.0, ..decimal }));
            }
            exponent += 1;
        }
    }

    fn of_integer(whole: &BigInt, exponent: i64, budget: &Budget) -> math::Result<Decimal> {
        let digits = big::to_decimal(&whole.abs(), budget)?;
        Ok(Decimal { is_negative: whole.is_negative(), known: digits.len(), digits, exponent })
    }

    /// Without the zeros at its end.
    pub fn trimmed(mut self) -> Decimal {
        self.digits.truncate(self.digits.trim_end_matches('0').len().max(1));
        self
    }

    /// A literal with a point. It takes an exponent if it is very small, or if no digit after the point is known.
    pub fn text(&self) -> String {
        let Decimal { digits, exponent, .. } = self;
        let pointed = |whole: usize| {
            let (before, after) = digits.split_at(whole.min(digits.len()));
            format!("{before}{}.{}", "0".repeat(whole - before.len()), if after.is_empty() { "0" } else { after })
        };
        let size = match *exponent {
            -5..0 => format!("0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
            0.. if *exponent < (self.known as i64 - 1).max(1) => pointed(*exponent as usize + 1),
            _ => format!("{}e{exponent}", pointed(1)),
        };
        if self.is_negative { format!("-{size}") } else { size }
    }
}

/// A decimal as it is written: `steps · 10^place`, where `place` is that of its last digit.
pub struct Literal {
    pub steps: BigInt,
    pub place: i64,
}

impl Literal {
    /// Reads text such as `1.50` or `-6.02e23`.
    pub fn read(text: &str, budget: &Budget) -> Outcome<Literal> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
        let decimals =
            mantissa.split_once('.').map_or(0, |(_, after)| after.bytes().filter(u8::is_ascii_digit).count());
        let steps = big::from_decimal(&digits, budget)?;
        let exponent = exponent.replace('−', "-").parse::<i64>().unwrap_or(i64::MIN);
        let steps = if text.starts_with('-') { -steps } else { steps };
        Ok(Literal { steps, place: exponent.saturating_sub(decimals as i64) })
    }

    /// A finite float as it prints: 1/10 for `0.1`.
    pub fn of_float(x: f64, budget: &Budget) -> Outcome<Literal> {
        Literal::read(&format!("{x:e}"), budget)
    }

    /// What one in the last digit is worth.
    pub fn step(&self, budget: &Budget) -> Outcome<Fraction> {
        ten_to(self.place, budget)
    }

    pub fn value(&self, budget: &Budget) -> Outcome<Fraction> {
        Ok(self.step(budget)?.multiply(&self.steps.clone().into(), budget)?)
    }
}

fn ten_to(exponent: i64, budget: &Budget) -> Outcome<Fraction> {
    Ok(Fraction::from(10).power(exponent, budget)?)
}
