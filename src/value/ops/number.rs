//! Moving numbers between the levels of the tower.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::arrays::map;
use super::needs;
use crate::math::Budget;
use crate::math::tower::{Fraction, Surd};
use crate::value::{Outcome, Value};

impl From<Fraction> for Value {
    #[inline]
    fn from(x: Fraction) -> Value {
        match x.as_i64() {
            Some(n) => Value::Int(n),
            None if x.is_integer() => Value::Big(Arc::new(x.into_numer())),
            None => Value::Fraction(Arc::new(x)),
        }
    }
}

impl From<Surd> for Value {
    fn from(x: Surd) -> Value {
        match x.as_fraction() {
            Some(rational) => rational.clone().into(),
            None => Value::Surd(Arc::new(x)),
        }
    }
}

impl Value {
    /// Whether it is an integer, a fraction or a surd.
    pub fn is_exact(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Big(_) | Value::Fraction(_) | Value::Surd(_))
    }

    /// Whether it is the number zero, exact or not.
    pub fn is_zero(&self) -> bool {
        matches!(self, Value::Int(0) | Value::Float(0.0))
    }

    /// An exact integer or fraction, as a fraction.
    pub fn as_fraction(&self) -> Option<Fraction> {
        rational(self).map(Cow::into_owned)
    }

    /// Any exact number, as a surd.
    pub fn as_surd(&self) -> Option<Cow<'_, Surd>> {
        match self {
            Value::Surd(x) => Some(Cow::Borrowed(x)),
            _ => self.as_fraction().map(|x| Cow::Owned(x.into())),
        }
    }
}

#[inline]
pub(super) fn integer(x: &Value) -> Option<Cow<'_, BigInt>> {
    match x {
        Value::Int(n) => Some(Cow::Owned((*n).into())),
        Value::Big(n) => Some(Cow::Borrowed(n)),
        _ => None,
    }
}

#[inline]
pub(super) fn rational(x: &Value) -> Option<Cow<'_, Fraction>> {
    match x {
        Value::Int(n) => Some(Cow::Owned((*n).into())),
        Value::Big(n) => Some(Cow::Owned(BigInt::clone(n).into())),
        Value::Fraction(x) => Some(Cow::Borrowed(x)),
        _ => None,
    }
}

/// An exact number above zero, as a surd.
pub(super) fn positive<'a>(x: &'a Value, budget: &Budget) -> Outcome<Option<Cow<'a, Surd>>> {
    match x.as_surd() {
        Some(x) if x.is_real() && x.sign(budget)?.is_gt() => Ok(Some(x)),
        _ => Ok(None),
    }
}

/// The exact value of any finite number, floats included.
pub fn exactly<'a>(x: &'a Value, budget: &Budget) -> Outcome<Option<Cow<'a, Surd>>> {
    Ok(match x {
        Value::Float(x) if x.is_finite() => Some(Cow::Owned(Fraction::from_f64(*x).into())),
        Value::Complex(z) => {
            let imaginary = Surd::imaginary_unit().scaled(&Fraction::from_f64(z.im), budget)?;
            Some(Cow::Owned(imaginary.add(&Fraction::from_f64(z.re).into(), budget)?))
        }
        _ => x.as_surd(),
    })
}

/// The exact `i`.
pub fn imaginary_unit() -> Value {
    Surd::imaginary_unit().into()
}

/// Whether it is a number with no imaginary part.
pub fn is_real(x: &Value) -> bool {
    match x {
        Value::Surd(x) => x.is_real(),
        Value::Complex(_) => false,
        _ => x.is_number(),
    }
}

pub fn real_part(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Value::Surd(x) => Ok(x.real_part().into()),
        Value::Complex(z) => Ok(Value::Float(z.re)),
        Value::Array(array) => map(array, budget, real_part),
        _ if x.is_number() => Ok(x.clone()),
        _ => Err(needs("`Re`", "a number", x)),
    }
}

pub fn imaginary_part(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Value::Surd(x) => Ok(x.imaginary_part().into()),
        Value::Complex(z) => Ok(Value::Float(z.im)),
        Value::Array(array) => map(array, budget, imaginary_part),
        _ if x.is_number() => Ok(Value::Int(0)),
        _ => Err(needs("`Im`", "a number", x)),
    }
}

pub fn conjugate(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Value::Surd(x) => Ok(x.complex_conjugate().into()),
        Value::Complex(z) => Ok(Value::Complex(Arc::new(z.conj()))),
        Value::Array(array) => map(array, budget, conjugate),
        _ if x.is_number() => Ok(x.clone()),
        _ => Err(needs("a conjugate", "a number", x)),
    }
}
