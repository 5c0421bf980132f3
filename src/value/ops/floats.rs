//! Into floats and out of them. A float that overflows is an error, and there is no NaN.

use std::sync::{Arc, LazyLock};

use num_complex::Complex64;
use num_traits::ToPrimitive;

use super::{needs, overflow};
use crate::math::Budget;
use crate::value::{Fault, Outcome, Value};

/// For short work where the caller has no budget to give.
pub fn unlimited() -> &'static Budget {
    static BUDGET: LazyLock<Budget> = LazyLock::new(Budget::default);
    &BUDGET
}

/// The result of a float operation on finite numbers.
#[inline]
pub fn from_float(x: f64) -> Outcome {
    if x.is_finite() { Ok(Value::Float(x)) } else { Err(not_finite(x.is_nan())) }
}

pub fn from_complex(z: Complex64) -> Outcome {
    match z {
        _ if !z.is_finite() => Err(not_finite(!z.re.is_infinite() && !z.im.is_infinite())),
        _ if z.im == 0.0 => Ok(Value::Float(z.re)),
        _ => Ok(Value::Complex(Arc::new(z))),
    }
}

#[cold]
fn not_finite(undefined: bool) -> Fault {
    if undefined { Fault::new("the result is undefined") } else { overflow() }
}

/// The nearest float to a real number; an error for anything else, and on overflow.
pub fn to_float(x: &Value) -> Outcome<f64> {
    match x {
        Value::Float(x) => Ok(*x),
        Value::Int(n) => Ok(*n as f64),
        _ if super::is_real(x) => Ok(to_complex(x, unlimited())?.re),
        _ => x.sole_entry().map_or_else(|| Err(needs("this", "a real number", x)), |entry| to_float(&entry)),
    }
}

/// The nearest floats to the parts of a number; an error for anything else, and on overflow.
pub fn to_complex(x: &Value, budget: &Budget) -> Outcome<Complex64> {
    match saturated(x, budget)? {
        z if z.is_finite() || is_infinite(x) => Ok(z),
        _ => Err(overflow()),
    }
}

/// Like [`to_complex`], but infinite where it would overflow: for functions that level off.
pub fn saturated(x: &Value, budget: &Budget) -> Outcome<Complex64> {
    match nearest(x, budget)? {
        Some(z) => Ok(z),
        None => x.sole_entry().map_or_else(|| Err(needs("this", "a number", x)), |entry| saturated(&entry, budget)),
    }
}

/// The nearest floats to the parts of a number, infinite where it is too large.
fn nearest(x: &Value, budget: &Budget) -> Outcome<Option<Complex64>> {
    Ok(Some(match x {
        Value::Int(n) => (*n as f64).into(),
        Value::Float(x) => x.into(),
        Value::Big(n) => n.to_f64().unwrap_or(f64::INFINITY).into(),
        Value::Fraction(x) => x.to_f64().into(),
        Value::Surd(x) if x.is_real() => x.to_f64(budget)?.into(),
        Value::Surd(x) => Complex64::new(x.real_part().to_f64(budget)?, x.imaginary_part().to_f64(budget)?),
        Value::Complex(z) => **z,
        _ => return Ok(None),
    }))
}

/// A number as floats, unless it is an exact one too large or too small for them.
pub(super) fn within_range(x: &Value, budget: &Budget) -> Outcome<Option<Complex64>> {
    Ok(nearest(x, budget)?.filter(|z| !x.is_exact() || x.is_zero() || z.l1_norm().is_normal()))
}

pub(super) fn is_infinite(x: &Value) -> bool {
    matches!(x, Value::Float(x) if x.is_infinite())
}
