//! Powers and roots: exact wherever the result is in the tower, and otherwise the principal value as a float.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::arrays::{self, map};
use super::faults::mismatch;
use super::floats::{is_infinite, within_range};
use super::number::{integer, positive, rational};
use super::{abs, exactly, from_complex, from_float, is_real, ln, modulo, needs, order, same, saturated, to_complex};
use crate::math::tower::{Fraction, Precision, Surd};
use crate::math::{Budget, big};
use crate::value::Value::{Float, Int};
use crate::value::{Fault, Outcome, Value, symbolic};

pub fn power(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match (a, b) {
        (Int(x), Int(n)) if let Some(power) = u32::try_from(*n).ok().and_then(|n| i128::from(*x).checked_pow(n)) => {
            Ok(power.into())
        }
        (Value::Array(_), _) | (_, Value::Array(_)) => arrays::power(a, b, budget),
        _ if !a.is_number() || !b.is_number() => match symbolic::is_operand(a) && symbolic::is_operand(b) {
            true => symbolic::power(a, b, budget),
            false => Err(mismatch("^", a, b)),
        },
        _ if a.is_zero() => power_of_zero(a, b, budget),
        (_, Int(n @ 0..)) if let Some(x) = integer(a) => Ok(big::power(&x, *n as u64, budget)?.into()),
        (_, Int(n)) if let Some(x) = rational(a) => Ok(x.power(*n, budget)?.into()),
        (Value::Surd(x), Int(n)) => Ok(x.power(*n, budget)?.into()),
        (_, Value::Big(n)) if a.is_exact() => vast_power(a, n, budget),
        (Int(1), _) if b.is_exact() => Ok(Int(1)),
        (_, Value::Fraction(exponent)) => match exact_power(a, exponent, budget)? {
            Some(power) => Ok(power),
            None => float_power(a, b, budget),
        },
        _ => float_power(a, b, budget),
    }
}

fn power_of_zero(zero: &Value, exponent: &Value, budget: &Budget) -> Outcome {
    let result = match order(&super::real_part(exponent, budget)?, &Int(0), budget)? {
        _ if exponent.is_zero() => 1,
        std::cmp::Ordering::Greater => 0,
        _ => return Err(Fault::new("division by zero: 0 is raised to a power that is not positive")),
    };
    Ok(if zero.is_exact() && exponent.is_exact() { Int(result) } else { Float(result as f64) })
}

/// Only a root of unity has a power whose exponent passes `i64`. Those among the surds have orders that divide 24.
fn vast_power(base: &Value, exponent: &BigInt, budget: &Budget) -> Outcome {
    let size = abs(base, budget)?;
    if same(&size, &Int(1), budget)? && same(&power(base, &Int(24), budget)?, &Int(1), budget)? {
        return power(base, &exponent.mod_floor(&24.into()).into(), budget);
    }
    let growth = to_complex(&ln(&size, budget)?, budget)?.re.abs().max(0.5) / std::f64::consts::LN_2;
    budget.allow_bits(growth * exponent.abs().to_f64().unwrap_or(f64::INFINITY))?;
    Err(needs("`^`", "a smaller exponent", &exponent.clone().into()))
}

/// `base^(p/q)`, if it is exact.
pub(super) fn exact_power(base: &Value, exponent: &Fraction, budget: &Budget) -> Outcome<Option<Value>> {
    let Some((p, q)) = exponent.small_parts() else { return Ok(None) };
    let (Some(base), Ok(q)) = (base.as_surd(), u32::try_from(q)) else { return Ok(None) };
    let root = match base.terms() {
        _ if q == 2 => base.sqrt(budget)?,
        [term] if !term.is_imaginary() && term.coefficient.sign().is_gt() => match base.as_fraction() {
            Some(x) if q % 2 == 1 => x.exact_root(q, budget)?.map(Surd::from),
            Some(x) => x.exact_root(q / 2, budget)?.map(|x| Surd::root_of(&x, budget)).transpose()?,
            None => term.square(budget)?.exact_root(q, budget)?.map(|x| Surd::root_of(&x, budget)).transpose()?,
        },
        _ => None,
    };
    root.map(|root| power(&root.into(), &Int(p), budget)).transpose()
}

fn float_power(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    let exponent = saturated(b, budget)?;
    if !is_real(a) || !is_real(b) {
        return match (within_range(a, budget)?, b.as_i64().and_then(|n| i32::try_from(n).ok())) {
            (Some(base), Some(n)) => from_complex(base.powi(n)),
            (Some(base), None) if exponent == 0.5.into() => from_complex(base.sqrt()),
            _ => from_complex((to_complex(&ln(a, budget)?, budget)? * exponent).exp()),
        };
    }
    let is_negative = order(a, &Int(0), budget)?.is_lt();
    let size = positive_power(&abs(a, budget)?, b, exponent.re, budget)?;
    if !is_negative {
        return if is_infinite(a) || is_infinite(b) { Ok(Float(size)) } else { from_float(size) };
    }
    if is_infinite(b) {
        return if size == 0.0 { Ok(Float(0.0)) } else { Err(needs("an infinite power", "a positive base", a)) };
    }
    match to_complex(&modulo(b, &Int(2), budget)?, budget)?.re {
        turns @ (0.0 | 1.0 | -1.0) => {
            let signed = if turns == 0.0 { size } else { -size };
            if is_infinite(a) { Ok(Float(signed)) } else { from_float(signed) }
        }
        turns if (2.0 * turns).fract() == 0.0 => from_complex(Complex64::new(0.0, size * (turns * PI).sin())),
        turns => from_complex(Complex64::from_polar(size, turns * PI)),
    }
}

fn positive_power(base: &Value, exponent: &Value, rounded_exponent: f64, budget: &Budget) -> Outcome<f64> {
    let quick = within_range(base, budget)?.map(|x| match rounded_exponent {
        0.5 => x.re.sqrt(),
        _ => x.re.powf(rounded_exponent),
    });
    // A power magnifies the rounding of an exact operand, so floats serve only while that stays out of sight.
    let is_sound = |power: &f64| {
        let base_is_held = base.as_i64().is_some_and(|n| n < 1 << 53) || !base.is_exact();
        let exponent_is_held = exponent.as_i64().is_some() || !exponent.is_exact();
        (base_is_held || rounded_exponent.abs() <= 4.0) && (exponent_is_held || (1e-6..1e6).contains(power))
    };
    if let Some(power) = quick.filter(is_sound) {
        return Ok(power);
    }
    let Some((x, y)) = exactly(base, budget)?.zip(exactly(exponent, budget)?) else {
        let side = order(base, &Int(1), budget)? as i8;
        return Ok(quick.unwrap_or(2f64.powi(side.into()).powf(rounded_exponent)));
    };
    match x.ln(budget)? * rounded_exponent {
        ..-800.0 => Ok(0.0),
        800.0.. => Ok(f64::INFINITY),
        _ => Ok(Precision::refine(128, u64::MAX, budget, |p| Ok(p.power(&p.surd(&x)?, &p.surd(&y)?)?.to_f64()))?),
    }
}

pub fn sqrt(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Float(x) if *x >= 0.0 => Ok(Float(x.sqrt())),
        Float(x) => from_complex(Complex64::new(0.0, (-x).sqrt())),
        _ if let Some(x) = rational(x) => Ok(Surd::root_of(&x, budget)?.into()),
        Value::Surd(_) | Value::Complex(_) | Value::Symbolic(_) => power(x, &Fraction::HALF.into(), budget),
        Value::Array(array) => map(array, budget, sqrt),
        _ => Err(needs("`√`", "a number", x)),
    }
}

/// `mod(base^exponent, modulus)`, without building the power when all three are integers.
pub fn power_modulo(base: &Value, exponent: &Value, modulus: &Value, budget: &Budget) -> Outcome {
    if let (&Int(b), &Int(e @ 0..), &Int(m @ (..=-1 | 1..))) = (base, exponent, modulus) {
        let rest = big::power_modulo_u64(b.unsigned_abs(), e as u64, m.unsigned_abs()) as i64;
        return Ok(Int(if b < 0 && e % 2 == 1 { -rest } else { rest }));
    }
    match (integer(base), integer(exponent), integer(modulus)) {
        (Some(b), Some(e), Some(m)) if !e.is_negative() && !modulus.is_zero() => {
            let rest = big::power_modulo(&b.abs(), &e, &m.abs(), budget)?;
            Ok(if b.is_negative() && e.is_odd() { -rest } else { rest }.into())
        }
        _ => modulo(&power(base, exponent, budget)?, modulus, budget),
    }
}

/// The base and exponent of a power of a positive exact number to a rational.
pub(super) fn positive_rational_power(a: &Value, b: &Value, budget: &Budget) -> Outcome<Option<(Surd, Fraction)>> {
    let Some(exponent) = b.as_fraction() else { return Ok(None) };
    Ok(positive(a, budget)?.map(|base| (base.into_owned(), exponent)))
}
