//! Comparing powers and logarithms as they are written, without building or rounding them.

use std::cmp::Ordering;

use num_integer::Integer;

use crate::math::Budget;
use crate::math::tower::{Fraction, Precision, Surd, ample_bits, compare_powers, exact_log};
use crate::value::Value::{Float, Int};
use crate::value::ops::logarithm::exact_operands;
use crate::value::ops::{Written, exactly};
use crate::value::{Outcome, Value};

/// A machine integer to a power that is not negative.
#[inline]
fn word_power(x: Written) -> Option<(i64, u64)> {
    match x {
        Written::Plain(&Int(n)) => Some((n, 1)),
        Written::Power(&Int(base), &Int(exponent @ 0..)) => Some((base, exponent as u64)),
        _ => None,
    }
}

/// Whether two powers of machine integers differ in their powers of 2, or in the rest modulo 2^32.
#[inline]
pub fn residues_differ(a: Written, b: Written) -> bool {
    let (Some((a @ (..=-1 | 1..), m)), Some((b @ (..=-1 | 1..), n))) = (word_power(a), word_power(b)) else {
        return false;
    };
    // Odd numbers modulo 2^32 have orders that divide 2^30, so the exponent may be cut short.
    let odd_part = |base: i64, exponent: u64| ((base >> base.trailing_zeros()) as u32).wrapping_pow(exponent as u32);
    let twos = |base: i64, exponent: u64| u64::from(base.trailing_zeros()).wrapping_mul(exponent);
    twos(a, m) != twos(b, n) || odd_part(a, m) != odd_part(b, n)
}

/// The order of two powers of natural numbers, if they fit 128 bits or differ clearly in size.
fn order_of_words((a, m): (i64, u64), (b, n): (i64, u64)) -> Option<Ordering> {
    let built =
        |base: i64, exponent: u64| i128::from(base).checked_pow(u32::try_from(exponent).ok().filter(|&e| e < 128)?);
    if let Some((x, y)) = built(a, m).zip(built(b, n)) {
        return Some(x.cmp(&y));
    }
    let (left, right) = (m as f64 * (a as f64).ln(), n as f64 * (b as f64).ln());
    (a > 0 && b > 0 && (left - right).abs() > 1e-13 * left).then(|| left.total_cmp(&right))
}

/// A real operand.
enum Operand {
    /// `sign · base^exponent`, where the base is positive unless the sign is zero.
    Power { sign: Ordering, base: Surd, exponent: Fraction },
    /// An irrational logarithm, and its base.
    Log(Surd, Surd),
}

impl Operand {
    fn number(x: &Surd, exponent: Fraction, budget: &Budget) -> Outcome<Option<Operand>> {
        if !x.is_real() {
            return Ok(None);
        }
        Ok(match x.sign(budget)? {
            Ordering::Equal if exponent.sign().is_le() => None,
            Ordering::Less if !exponent.is_integer() => None,
            Ordering::Less => {
                let sign = if exponent.numer().is_odd() { Ordering::Less } else { Ordering::Greater };
                Some(Operand::Power { sign, base: x.negated(), exponent })
            }
            sign => Some(Operand::Power { sign, base: x.clone(), exponent }),
        })
    }

    fn of(x: Written, budget: &Budget) -> Outcome<Option<Operand>> {
        match x {
            Written::Plain(x) if let Some(entry) = x.sole_entry() => Operand::of(Written::Plain(&entry), budget),
            Written::Plain(x) if let Some(x) = exactly(x, budget)? => Operand::number(&x, Fraction::ONE, budget),
            Written::Power(a, b) if let Some((base, exponent)) = a.as_surd().zip(b.as_fraction()) => {
                Operand::number(&base, exponent, budget)
            }
            Written::Log(x, base) if let Some((x, base)) = exact_operands(x, base, budget)? => {
                match exact_log(&x, &base, budget)? {
                    Some(log) => Operand::number(&log.into(), Fraction::ONE, budget),
                    None => Ok(Some(Operand::Log(x, base))),
                }
            }
            _ => Ok(None),
        }
    }

    fn height(&self) -> u64 {
        match self {
            Operand::Power { base, exponent, .. } => base.height() + exponent.height(),
            Operand::Log(x, base) => x.height() + base.height(),
        }
    }

    fn as_fraction(&self, budget: &Budget) -> Outcome<Option<Fraction>> {
        match self {
            Operand::Power { sign, base, exponent } if exponent.is_one() => {
                Ok(base.as_fraction().map(|x| x.multiply(&(*sign as i64).into(), budget)).transpose()?)
            }
            _ => Ok(None),
        }
    }

    fn ball(&self, p: Precision) -> crate::math::Result<crate::math::tower::Ball> {
        match self {
            Operand::Power { sign: Ordering::Equal, .. } => Ok(0.into()),
            Operand::Power { sign, base, exponent } => {
                p.multiply(&p.power(&p.surd(base)?, &p.fraction(exponent)?)?, &(*sign as i64).into())
            }
            Operand::Log(x, base) => p.log(x, base),
        }
    }

    fn order(&self, other: &Operand, budget: &Budget) -> Outcome<Ordering> {
        let turned = |order: Ordering, turn: bool| if turn { order.reverse() } else { order };
        Ok(match (self, other) {
            (
                Operand::Power { sign, base: a, exponent: e },
                Operand::Power { sign: other_sign, base: b, exponent: f },
            ) => match sign.cmp(other_sign) {
                Ordering::Equal if sign.is_ne() => turned(compare_powers((a, e), (b, f), budget)?, sign.is_lt()),
                order => order,
            },
            (Operand::Power { .. }, Operand::Log(..)) => other.order(self, budget)?.reverse(),
            (Operand::Log(x, base), _) if let Some(bound) = other.as_fraction(budget)? => {
                turned(compare_powers((x, &Fraction::ONE), (base, &bound), budget)?, is_below_one(base, budget)?)
            }
            (Operand::Log(x, a), Operand::Log(y, b)) if is_same_log((x, a), (y, b), budget)? => Ordering::Equal,
            _ => Precision::refine(128, ample_bits(self.height() + other.height()), budget, |p| {
                Ok(p.subtract(&self.ball(p)?, &other.ball(p)?).sign())
            })?,
        })
    }
}

fn is_below_one(x: &Surd, budget: &Budget) -> Outcome<bool> {
    Ok(x.compare(&Fraction::ONE.into(), budget)?.is_lt())
}

/// Whether one irrational logarithm is the other with both its numbers raised to one power.
fn is_same_log((x, a): (&Surd, &Surd), (y, b): (&Surd, &Surd), budget: &Budget) -> Outcome<bool> {
    let power = exact_log(x, y, budget)?;
    Ok(power.is_some() && power == exact_log(a, b, budget)?)
}

/// The order of two real operands; `None` where their values should be compared in the ordinary way.
pub fn order(a: Written, b: Written, budget: &Budget) -> Outcome<Option<Ordering>> {
    if let Some(order) = word_power(a).zip(word_power(b)).and_then(|(a, b)| order_of_words(a, b)) {
        return Ok(Some(order));
    }
    let is_whole_power = |x| matches!(x, Written::Power(_, Int(_) | Value::Big(_)));
    match (a, b) {
        (_, Written::Plain(&Float(y))) if y.is_infinite() => {
            return Ok(Operand::of(a, budget)?.map(|_| 0f64.total_cmp(&y)));
        }
        (Written::Plain(Float(_)), _) => return Ok(order(b, a, budget)?.map(Ordering::reverse)),
        // A float that was stored from this root or logarithm should equal it.
        (_, Written::Plain(Float(_))) if !is_whole_power(a) => return Ok(None),
        _ if is_cheap(a) && is_cheap(b) => return Ok(None),
        _ => {}
    }
    match Operand::of(a, budget)?.zip(Operand::of(b, budget)?) {
        Some((a, b)) => a.order(&b, budget).map(Some),
        None => Ok(None),
    }
}

/// Whether building it exactly costs less than reasoning about it.
fn is_cheap(x: Written) -> bool {
    matches!(x, Written::Plain(_) | Written::Power(_, Int(-4..=4)))
}
