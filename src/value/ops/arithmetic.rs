//! `+ − · /`, `mod`, the absolute value and the factorial. Two numbers meet at the higher of their levels.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Signed;

use super::arrays::{self, map, zip};
use super::faults::{division_by_zero, mismatch};
use super::floats::{is_infinite, within_range};
use super::number::{integer, rational};
use super::{Rounding, Written, exactly, from_complex, from_float, is_real, needs, order, round, sqrt, to_complex};
use crate::math::tower::{Fraction, Surd};
use crate::math::{self, Budget, big};
use crate::value::Value::{Big, Float, Int};
use crate::value::{Fault, Outcome, Value, symbolic, text};

type Exact<T> = fn(&T, &T, &Budget) -> math::Result<T>;
type OnValues = fn(&Value, &Value, &Budget) -> Outcome;

/// One of the four operations, at each level above the integers.
struct Operation {
    sign: &'static str,
    fractions: Exact<Fraction>,
    surds: Exact<Surd>,
    floats: fn(f64, f64) -> f64,
    complex: fn(Complex64, Complex64) -> Complex64,
    symbols: OnValues,
    arrays: OnValues,
}

const ADD: Operation = Operation {
    sign: "+",
    fractions: Fraction::add,
    surds: Surd::add,
    floats: f64::add,
    complex: Complex64::add,
    symbols: symbolic::add,
    arrays: |a, b, budget| zip("+", a, b, budget, add),
};

const SUBTRACT: Operation = Operation {
    sign: "-",
    fractions: Fraction::subtract,
    surds: Surd::subtract,
    floats: f64::sub,
    complex: Complex64::sub,
    symbols: |a, b, budget| symbolic::add(a, &negate(b, budget)?, budget),
    arrays: |a, b, budget| zip("-", a, b, budget, subtract),
};

const MULTIPLY: Operation = Operation {
    sign: "·",
    fractions: Fraction::multiply,
    surds: Surd::multiply,
    floats: f64::mul,
    complex: Complex64::mul,
    symbols: symbolic::multiply,
    arrays: arrays::multiply,
};

const DIVIDE: Operation = Operation {
    sign: "/",
    fractions: Fraction::divide,
    surds: Surd::divide,
    floats: f64::div,
    // Scaled first, since the square of the divisor may not fit a float.
    complex: |a, b| a.unscale(b.l1_norm()) / b.unscale(b.l1_norm()),
    symbols: symbolic::divide,
    arrays: arrays::divide,
};

impl Operation {
    #[inline]
    fn apply(&self, a: &Value, b: &Value, budget: &Budget) -> Outcome {
        match (a, b) {
            (Float(x), Float(y)) if x.is_finite() && y.is_finite() => from_float((self.floats)(*x, *y)),
            (Value::Array(_), _) | (_, Value::Array(_)) => (self.arrays)(a, b, budget),
            (Value::Surd(_), _) | (_, Value::Surd(_)) => match a.as_surd().zip(b.as_surd()) {
                Some((x, y)) => Ok((self.surds)(&x, &y, budget)?.into()),
                None => self.beyond_exact(a, b, budget),
            },
            _ => match rational(a).zip(rational(b)) {
                Some((x, y)) => Ok((self.fractions)(&x, &y, budget)?.into()),
                None => self.beyond_exact(a, b, budget),
            },
        }
    }

    fn beyond_exact(&self, a: &Value, b: &Value, budget: &Budget) -> Outcome {
        if !a.is_number() || !b.is_number() {
            let fits = symbolic::is_operand(a) && symbolic::is_operand(b);
            return if fits { (self.symbols)(a, b, budget) } else { Err(mismatch(self.sign, a, b)) };
        }
        if is_infinite(a) || is_infinite(b) {
            return self.with_infinity(a, b, budget);
        }
        match within_range(a, budget)?.zip(within_range(b, budget)?) {
            Some((x, y)) if x.im == 0.0 && y.im == 0.0 => from_float((self.floats)(x.re, y.re)),
            Some((x, y)) => from_complex((self.complex)(x, y)),
            // The result may fit a float although an operand does not.
            None => {
                let (x, y) = exactly(a, budget)?.zip(exactly(b, budget)?).ok_or_else(|| mismatch(self.sign, a, b))?;
                from_complex(to_complex(&(self.surds)(&x, &y, budget)?.into(), budget)?)
            }
        }
    }

    /// Beside `∞`, only the sign of a finite number matters.
    fn with_infinity(&self, a: &Value, b: &Value, budget: &Budget) -> Outcome {
        let outline = |x: &Value| -> Outcome<f64> {
            match x {
                Float(x) => Ok(*x),
                _ if is_real(x) => Ok(f64::from(order(x, &Int(0), budget)? as i8)),
                _ => Ok(f64::NAN),
            }
        };
        match (self.floats)(outline(a)?, outline(b)?) {
            x if x.is_nan() => {
                Err(Fault::new(format!("{} {} {} has no value", text::brief(a), self.sign, text::brief(b))))
            }
            x => Ok(Float(x)),
        }
    }
}

pub fn add(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    Ok(match (a, b) {
        (Int(x), Int(y)) => (i128::from(*x) + i128::from(*y)).into(),
        (Big(x), Int(y)) | (Int(y), Big(x)) => (&**x + y).into(),
        (Big(x), Big(y)) => (&**x + &**y).into(),
        _ => return ADD.apply(a, b, budget),
    })
}

pub fn subtract(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    Ok(match (a, b) {
        (Int(x), Int(y)) => (i128::from(*x) - i128::from(*y)).into(),
        (Big(x), Int(y)) => (&**x - y).into(),
        (Int(x), Big(y)) => (x - &**y).into(),
        (Big(x), Big(y)) => (&**x - &**y).into(),
        _ => return SUBTRACT.apply(a, b, budget),
    })
}

pub fn multiply(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    Ok(match (a, b) {
        (Int(x), Int(y)) => (i128::from(*x) * i128::from(*y)).into(),
        (Big(x), Int(y)) | (Int(y), Big(x)) => {
            budget.allow_bits((x.bits() + u64::from(y.unsigned_abs().checked_ilog2().unwrap_or(0))) as f64)?;
            (&**x * y).into()
        }
        (Big(x), Big(y)) => big::multiply(x, y, budget)?.into(),
        _ => return MULTIPLY.apply(a, b, budget),
    })
}

pub fn divide(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match (a, b) {
        _ if b.is_zero() => Err(division_by_zero()),
        (Int(x), Int(y)) => Ok(Fraction::ratio(*x, *y).into()),
        // Most such quotients are whole, and one division is cheaper than a gcd.
        (Big(x), _) if let Some(y) = integer(b) => match big::div_rem(x, &y, budget)? {
            (whole, rest) if rest == BigInt::ZERO => Ok(whole.into()),
            (whole, rest) => Ok(Fraction::new(rest, y.into_owned(), budget)?.add(&whole.into(), budget)?.into()),
        },
        _ => DIVIDE.apply(a, b, budget),
    }
}

/// `mod(a, b)`, with the sign of `a`.
pub fn modulo(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match (a, b) {
        _ if b.is_zero() => Err(Fault::new("division by zero: the second argument of `mod` is 0")),
        (Int(x), Int(y)) => Ok(Int(x.wrapping_rem(*y))),
        (Big(x), Int(y)) => {
            let rest = big::remainder_u64(x, y.unsigned_abs()) as i64;
            Ok(Int(if x.is_negative() { -rest } else { rest }))
        }
        (_, Big(y)) if let Some(x) = integer(a) => Ok(big::remainder(&x, y, budget)?.into()),
        (Value::Array(_), _) | (_, Value::Array(_)) => zip("mod", a, b, budget, modulo),
        _ if !is_real(a) || is_infinite(a) => Err(needs("`mod`", "a finite real number", a)),
        _ if !is_real(b) => Err(needs("`mod`", "a real number", b)),
        (Float(x), Float(y)) => Ok(Float(x % y)),
        (Float(x), Int(y)) if y.unsigned_abs() < 1 << 53 => Ok(Float(x % *y as f64)),
        _ if a.is_exact() && b.is_exact() => {
            let times = round(Written::Plain(&divide(a, b, budget)?), Rounding::Trunc, budget)?;
            subtract(a, &multiply(&times, b, budget)?, budget)
        }
        _ => match exactly(a, budget)?.zip(exactly(b, budget)?) {
            Some((x, y)) => {
                from_complex(to_complex(&modulo(&x.into_owned().into(), &y.into_owned().into(), budget)?, budget)?)
            }
            None => Ok(a.clone()),
        },
    }
}

pub fn negate(x: &Value, budget: &Budget) -> Outcome {
    Ok(match x {
        Int(n) => (-i128::from(*n)).into(),
        Float(x) => Float(-x),
        Big(n) => (-&**n).into(),
        Value::Fraction(x) => x.negated().into(),
        Value::Surd(x) => x.negated().into(),
        Value::Complex(z) => Value::Complex(Arc::new(-**z)),
        Value::Symbolic(_) => return symbolic::multiply(&Int(-1), x, budget),
        Value::Array(array) => return map(array, budget, negate),
        _ => return Err(needs("`-`", "a number", x)),
    })
}

pub fn abs(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Int(n) => Ok(n.unsigned_abs().into()),
        Float(x) => Ok(Float(x.abs())),
        Value::Complex(z) => from_float(z.norm()),
        Value::Surd(z) if !z.is_real() => sqrt(&z.multiply(&z.complex_conjugate(), budget)?.into(), budget),
        Value::Array(array) => map(array, budget, abs),
        _ if !x.is_number() => Err(needs("an absolute value", "a number", x)),
        _ if order(x, &Int(0), budget)?.is_lt() => negate(x, budget),
        _ => Ok(x.clone()),
    }
}

pub fn factorial(x: &Value, budget: &Budget) -> Outcome {
    match (x, x.as_i64()) {
        (Value::Array(array), _) => map(array, budget, factorial),
        (_, Some(n @ 0..=20)) => Ok(Int((1..=n).product())),
        (_, Some(n @ 21..)) => Ok(big::factorial(n as u64, budget)?.into()),
        (Big(n), _) if n.is_positive() => {
            let size = Fraction::from(BigInt::clone(n)).to_f64();
            budget.allow_bits(size * size.log2())?;
            Err(needs("`!`", "a smaller number", x))
        }
        _ => Err(needs("`!`", "a whole number that is not negative", x)),
    }
}
