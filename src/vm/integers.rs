//! The operations on machine integers. `None` leaves the case to the general routine.

use crate::compile::bytecode::{Binary, Ternary, Unary};
use crate::math::big;
use crate::syntax::ast::CompareOp;
use crate::value::Range;
use crate::value::ops::Rounding;

#[inline(always)]
pub fn compare<T: PartialOrd>(op: CompareOp, a: T, b: T) -> bool {
    match op {
        CompareOp::Equal => a == b,
        CompareOp::NotEqual => a != b,
        CompareOp::Less => a < b,
        CompareOp::LessOrEqual => a <= b,
        CompareOp::Greater => a > b,
        CompareOp::GreaterOrEqual => a >= b,
    }
}

#[inline]
pub fn unary(op: Unary, a: i64) -> Option<i64> {
    match op {
        Unary::Negate => a.checked_neg(),
        Unary::Abs | Unary::Bars => a.checked_abs(),
        Unary::Round(_) | Unary::Sum | Unary::Product | Unary::Transpose => Some(a),
        Unary::Sqrt => square_root(a).filter(|root| root * root == a),
        Unary::SqrtIsWhole(_) => square_root(a).map(|root| (root * root == a).into()),
        Unary::RoundSqrt(mode) => square_root(a).map(|root| match mode {
            Rounding::Floor | Rounding::Trunc => root,
            Rounding::Ceil => root + i64::from(root * root < a),
            Rounding::Round => root + i64::from(root * root + root < a),
        }),
        Unary::Factorial => factorial(a),
        Unary::IsArray => Some(0),
        Unary::Passes => None,
    }
}

#[inline(always)]
pub fn binary(op: Binary, a: i64, b: i64) -> Option<i64> {
    match op {
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Divide => (a.checked_rem(b)? == 0).then(|| a / b),
        Binary::Modulo => a.checked_rem(b),
        Binary::Power if b == 2 => a.checked_mul(a),
        Binary::Power => power(a, b),
        Binary::RoundQuotient(mode) => quotient(a, b, mode),
        Binary::Compare(op) => Some(compare(op, a, b).into()),
        Binary::Direction => Some(if b < a { -1 } else { 1 }),
        Binary::Index | Binary::Entry => None,
    }
}

#[inline(always)]
pub fn ternary(op: Ternary, a: i64, b: i64, c: i64) -> Option<i64> {
    match op {
        Ternary::Item => a.checked_add(b.checked_mul(c)?),
        Ternary::Passes => Range::count_ints(a, b, c).filter(|_| b != 0),
        Ternary::ProductModulo => product_modulo(a, b, c),
        Ternary::PowerModulo => power_modulo(a, b, c),
        Ternary::Index => None,
    }
}

pub fn factorial(n: i64) -> Option<i64> {
    (0..=20).contains(&n).then(|| (2..=n).product())
}

#[inline]
pub fn power(base: i64, exponent: i64) -> Option<i64> {
    match u32::try_from(exponent) {
        Ok(exponent) if exponent < 64 || base.unsigned_abs() < 2 => base.checked_pow(exponent),
        _ => None,
    }
}

#[inline]
pub fn product_modulo(a: i64, b: i64, modulus: i64) -> Option<i64> {
    match a.checked_mul(b) {
        Some(product) => product.checked_rem(modulus),
        None => (i128::from(a) * i128::from(b)).checked_rem(modulus.into()).map(|rest| rest as i64),
    }
}

pub fn power_modulo(base: i64, exponent: i64, modulus: i64) -> Option<i64> {
    match exponent {
        2 => product_modulo(base, base, modulus),
        0.. if modulus != 0 => {
            let size = big::power_modulo_u64(base.unsigned_abs(), exponent as u64, modulus.unsigned_abs()) as i64;
            Some(if base < 0 && exponent % 2 == 1 { -size } else { size })
        }
        _ => None,
    }
}

fn quotient(a: i64, b: i64, mode: Rounding) -> Option<i64> {
    let (quotient, rest) = (a.checked_div(b)?, a % b);
    let away = if (a < 0) == (b < 0) { 1 } else { -1 };
    let goes_away = rest != 0
        && match mode {
            Rounding::Floor => away < 0,
            Rounding::Ceil => away > 0,
            Rounding::Trunc => false,
            Rounding::Round => rest.unsigned_abs() >= b.unsigned_abs() - rest.unsigned_abs(),
        };
    Some(if goes_away { quotient + away } else { quotient })
}

/// The floor of the root. The float's root is never too small, and at most one too large.
#[inline]
fn square_root(n: i64) -> Option<i64> {
    let root = (n >= 0).then(|| (n as f64).sqrt() as i64)?;
    Some(root - i64::from(root * root > n))
}
