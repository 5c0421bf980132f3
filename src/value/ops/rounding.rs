//! `floor`, `ceil`, `trunc` and `round`, right at any size.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed};

use super::arrays::map;
use super::logarithm::exact_operands;
use super::power::{exact_power, positive_rational_power};
use super::{Rounding, Written, add, evaluate, imaginary_part, imaginary_unit, is_real, multiply, needs, real_part};
use crate::math::Budget;
use crate::math::tower::{Fraction, Precision, Surd, exact_log};
use crate::value::Value::{Float, Int};
use crate::value::{Outcome, Value};

impl Rounding {
    fn name(self) -> &'static str {
        match self {
            Rounding::Floor => "`floor`",
            Rounding::Ceil => "`ceil`",
            Rounding::Trunc => "`trunc`",
            Rounding::Round => "`round`",
        }
    }

    fn of_float(self, x: f64) -> Option<Value> {
        let whole = match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceil => x.ceil(),
            Rounding::Trunc => x.trunc(),
            Rounding::Round => x.round(),
        };
        if whole.abs() < 9e18 { Some(Int(whole as i64)) } else { BigInt::from_f64(whole).map(Value::from) }
    }

    /// Rounds a float that is right to 12 digits, unless it is too near a multiple of 1/2 for that to decide.
    fn of_estimate(self, x: f64) -> Option<Value> {
        ((2.0 * x - (2.0 * x).round()).abs() > 1e-11 * x.abs()).then(|| self.of_float(x)).flatten()
    }

    /// Rounds an `x` that is no multiple of 1/2, given `⌊2x⌋`.
    fn of_halves(self, halves: BigInt) -> Value {
        let lift: u8 = match self {
            Rounding::Floor => 0,
            Rounding::Trunc if !halves.is_negative() => 0,
            Rounding::Round => 1,
            Rounding::Ceil | Rounding::Trunc => 2,
        };
        ((halves + lift) >> 1u8).into()
    }

    fn of_fraction(self, x: &Fraction, budget: &Budget) -> Outcome {
        let is_negative = x.sign().is_lt();
        let ceil = |x: &Fraction| x.negated().floor(budget).map(|floor| floor.negated());
        let whole = match self {
            Rounding::Floor => x.floor(budget),
            Rounding::Trunc if !is_negative => x.floor(budget),
            Rounding::Ceil | Rounding::Trunc => ceil(x),
            Rounding::Round if is_negative => ceil(&x.subtract(&Fraction::HALF, budget)?),
            Rounding::Round => x.add(&Fraction::HALF, budget)?.floor(budget),
        };
        Ok(whole?.into())
    }

    fn of_irrational(self, x: &Surd, budget: &Budget) -> Outcome {
        if self == Rounding::Round {
            return Ok(self.of_halves(x.scaled(&2.into(), budget)?.floor(budget)?.into_numer()));
        }
        let floor = x.floor(budget)?;
        let rises = self == Rounding::Ceil || (self == Rounding::Trunc && floor.sign().is_lt());
        Ok(if rises { floor.add(&Fraction::ONE, budget)? } else { floor }.into())
    }

    fn of_value(self, x: &Value, budget: &Budget) -> Outcome {
        match x {
            Int(_) | Value::Big(_) => Ok(x.clone()),
            Float(float) if let Some(whole) = self.of_float(*float) => Ok(whole),
            Value::Fraction(x) => self.of_fraction(x, budget),
            Value::Surd(surd) if is_real(x) => self.of_irrational(surd, budget),
            // As in Mathcad, each part is rounded.
            Value::Surd(_) | Value::Complex(_) => {
                let imaginary =
                    multiply(&self.of_value(&imaginary_part(x, budget)?, budget)?, &imaginary_unit(), budget)?;
                add(&self.of_value(&real_part(x, budget)?, budget)?, &imaginary, budget)
            }
            Value::Array(array) => map(array, budget, |entry, budget| self.of_value(entry, budget)),
            _ => Err(needs(self.name(), "a finite number", x)),
        }
    }

    fn of_root(self, base: Surd, exponent: &Fraction, budget: &Budget) -> Outcome {
        let log = exponent.to_f64() * base.ln(budget)?;
        if let Some(whole) = self.of_estimate(log.exp().max(0.125)) {
            return Ok(whole);
        }
        if let Some(power) = exact_power(&base.clone().into(), exponent, budget)? {
            return self.of_value(&power, budget);
        }
        let bits = log.max(0.0) / std::f64::consts::LN_2;
        budget.allow_bits(bits)?;
        Ok(self.of_halves(match exponent.small_parts() {
            Some((p @ -64..=64, q @ ..=64)) => {
                let scale = Fraction::from(2).power(q, budget)?;
                base.power(p, budget)?.scaled(&scale, budget)?.floor_of_root(q as u32, budget)?
            }
            _ => Precision::refine(bits as u64 + 128, u64::MAX, budget, |p| {
                Ok(p.power(&p.surd(&base)?, &p.fraction(exponent)?)?.doubled(1).floor())
            })?,
        }))
    }

    fn of_log(self, x: &Surd, base: &Surd, budget: &Budget) -> Outcome {
        if let Some(whole) = self.of_estimate(x.log(base, budget)?) {
            return Ok(whole);
        }
        if let Some(log) = exact_log(x, base, budget)? {
            return self.of_fraction(&log, budget);
        }
        // It lies beside a multiple of 1/2, and a comparison of powers says on which side.
        let nearest = (2.0 * x.log(base, budget)?).round();
        if nearest.abs() < 1e11 {
            let beside = Value::from(Fraction::ratio(nearest as i64, 2));
            let written = (x.clone().into(), base.clone().into());
            let side = super::compare(Written::Log(&written.0, &written.1), Written::Plain(&beside), budget)?;
            return Ok(self.of_halves((nearest as i64 - i64::from(side.is_lt())).into()));
        }
        Ok(self.of_halves(x.decide_log(base, budget, |log| log.doubled(1).floor())?))
    }
}

/// An integer, or an array of them.
pub fn round(x: Written, mode: Rounding, budget: &Budget) -> Outcome {
    match x {
        Written::Plain(x) => mode.of_value(x, budget),
        Written::Log(&Int(x @ 1..), &Int(base @ 2..)) if mode != Rounding::Round => {
            let floor = x.ilog(base);
            Ok(Int(i64::from(floor) + i64::from(mode == Rounding::Ceil && base.pow(floor) != x)))
        }
        Written::Log(x, base) if let Some((x, base)) = exact_operands(x, base, budget)? => {
            mode.of_log(&x, &base, budget)
        }
        Written::Power(a, b @ Value::Fraction(_))
            if let Some((base, exponent)) = positive_rational_power(a, b, budget)? =>
        {
            mode.of_root(base, &exponent, budget)
        }
        Written::Power(Value::Array(bases), exponent @ Value::Fraction(_)) if bases.is_vector() => {
            map(bases, budget, |base, budget| round(Written::Power(base, exponent), mode, budget))
        }
        Written::Power(base, Value::Array(exponents)) if base.is_number() => {
            map(exponents, budget, |exponent, budget| round(Written::Power(base, exponent), mode, budget))
        }
        Written::Log(Value::Array(entries), base) if base.is_number() => {
            map(entries, budget, |x, budget| round(Written::Log(x, base), mode, budget))
        }
        Written::Log(x, Value::Array(bases)) if x.is_number() => {
            map(bases, budget, |base, budget| round(Written::Log(x, base), mode, budget))
        }
        _ => mode.of_value(&evaluate(x, budget)?, budget),
    }
}
