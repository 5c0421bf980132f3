//! Equality, order and truth. A float is compared by its exact value.

mod unbuilt;

use std::cmp::Ordering;
use std::sync::Arc;

use super::faults::{described, hinted};
use super::number::rational;
use super::{Written, evaluate, exactly, is_real, needs, subtract};
use crate::math::Budget;
use crate::value::Value::{Big, Float, Int};
use crate::value::{Array, Entries, Fault, Outcome, Value, symbolic, text};

/// Whole arrays and strings too. Huge powers are told apart by size or residue before they are built.
/// It is an error if the answer depends on the values of symbols.
pub fn equal(a: Written, b: Written, budget: &Budget) -> Outcome<bool> {
    if let (Written::Plain(a), Written::Plain(b)) = (a, b) {
        return decided(a, b, budget);
    }
    if unbuilt::residues_differ(a, b) {
        return Ok(false);
    }
    match unbuilt::order(a, b, budget)? {
        Some(order) => Ok(order.is_eq()),
        None => decided(&evaluate(a, budget)?, &evaluate(b, budget)?, budget),
    }
}

fn decided(a: &Value, b: &Value, budget: &Budget) -> Outcome<bool> {
    if same(a, b, budget)? {
        return Ok(true);
    }
    if !may_hold_symbols(a) && !may_hold_symbols(b) || never_equal(a, b, budget)? {
        return Ok(false);
    }
    let (left, right) = (text::brief(a), text::brief(b));
    Err(Fault::new(format!("whether {left} equals {right} depends on the values of the symbols"))
        .with_help("give them values, or use `substitute`; to solve several equations, write [a = b; c = d] solve"))
}

fn may_hold_symbols(value: &Value) -> bool {
    match value {
        Value::Array(array) => matches!(array.entries(), Entries::Mixed(_)),
        _ => matches!(value, Value::Symbolic(_)),
    }
}

/// Whether two values differ in a way that no numbers in place of their symbols could mend.
fn never_equal(a: &Value, b: &Value, budget: &Budget) -> Outcome<bool> {
    Ok(match (a, b) {
        (Value::Array(x), Value::Array(y)) if (x.rows(), x.cols()) == (y.rows(), y.cols()) => {
            for (a, b) in x.iter().zip(y.iter()) {
                budget.check()?;
                if never_equal(&a, &b, budget)? {
                    return Ok(true);
                }
            }
            false
        }
        _ if let Some(entry) = a.sole_entry() => never_equal(&entry, b, budget)?,
        _ if let Some(entry) = b.sole_entry() => never_equal(a, &entry, budget)?,
        (Value::Symbolic(_), other) | (other, Value::Symbolic(_)) if symbolic::is_operand(other) => {
            let gap = subtract(a, b, budget)?;
            gap.is_number() && !gap.is_zero()
        }
        _ => !same(a, b, budget)?,
    })
}

/// The order of two real numbers, or of two strings.
pub fn compare(a: Written, b: Written, budget: &Budget) -> Outcome<Ordering> {
    if let (Written::Plain(a), Written::Plain(b)) = (a, b) {
        return order(a, b, budget);
    }
    match unbuilt::order(a, b, budget)? {
        Some(order) => Ok(order),
        None => order(&evaluate(a, budget)?, &evaluate(b, budget)?, budget),
    }
}

/// Whether two values are equal, for all values of any symbols in them.
pub fn same(a: &Value, b: &Value, budget: &Budget) -> Outcome<bool> {
    Ok(match (a, b) {
        (Int(x), Int(y)) => x == y,
        (Big(x), Big(y)) => x == y,
        (Value::Fraction(x), Value::Fraction(y)) => x == y,
        (Value::Surd(x), Value::Surd(y)) => x.terms().len() == y.terms().len() && x.subtract(y, budget)?.is_zero(),
        // Each exact number has one variant.
        _ if a.is_exact() && b.is_exact() => false,
        _ if is_real(a) && is_real(b) => order(a, b, budget)?.is_eq(),
        (Value::Str(x), Value::Str(y)) => x == y,
        (Value::Array(x), Value::Array(y)) => Arc::ptr_eq(x, y) || same_arrays(x, y, budget)?,
        (Value::Array(x), other) | (other, Value::Array(x)) => x.len() == 1 && same(&x.entry(0), other, budget)?,
        (Value::Symbolic(_), Value::Symbolic(_)) => subtract(a, b, budget)?.is_zero(),
        (Value::Function(x), Value::Function(y)) => Arc::ptr_eq(x, y),
        (Value::Function(_), other) | (other, Value::Function(_)) if other.is_number() => {
            return Err(needs("`=`", "a value", if a.is_number() { b } else { a }));
        }
        _ => match exactly(a, budget)?.zip(exactly(b, budget)?) {
            Some((x, y)) => x.subtract(&y, budget)?.is_zero(),
            None => false,
        },
    })
}

fn same_arrays(x: &Array, y: &Array, budget: &Budget) -> Outcome<bool> {
    if (x.rows(), x.cols()) != (y.rows(), y.cols()) {
        return Ok(x.is_empty() && y.is_empty());
    }
    if let (Entries::Ints(x), Entries::Ints(y)) = (x.entries(), y.entries()) {
        return Ok(x == y);
    }
    for (a, b) in x.iter().zip(y.iter()) {
        budget.check()?;
        if !same(&a, &b, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// [`compare`] for two values.
pub fn order(a: &Value, b: &Value, budget: &Budget) -> Outcome<Ordering> {
    let floats = |x: f64, y: f64| x.partial_cmp(&y).unwrap_or(Ordering::Equal);
    Ok(match (a, b) {
        (Int(x), Int(y)) => x.cmp(y),
        (Float(x), Float(y)) => floats(*x, *y),
        (Big(x), Big(y)) => x.cmp(y),
        (Big(x), Int(_)) => x.sign().cmp(&num_bigint::Sign::NoSign),
        (Int(n), Float(x)) => floats(*n as f64, *x).then_with(|| i128::from(*n).cmp(&(*x as i128))),
        (Int(_), Big(_)) | (Float(_), Int(_)) => order(b, a, budget)?.reverse(),
        (Value::Str(x), Value::Str(y)) => x.cmp(y),
        _ if !is_real(a) || !is_real(b) => return order_of_others(a, b, budget),
        _ if let Some((x, y)) = rational(a).zip(rational(b)) => x.compare(&y, budget)?,
        (Float(x), _) if x.is_infinite() => floats(*x, 0.0),
        (_, Float(y)) if y.is_infinite() => floats(0.0, *y),
        _ => match exactly(a, budget)?.zip(exactly(b, budget)?) {
            Some((x, y)) => x.compare(&y, budget)?,
            None => return Err(unordered(a, b)),
        },
    })
}

fn order_of_others(a: &Value, b: &Value, budget: &Budget) -> Outcome<Ordering> {
    match (a, b) {
        _ if let Some(entry) = a.sole_entry() => order(&entry, b, budget),
        _ if let Some(entry) = b.sole_entry() => order(a, &entry, budget),
        (Value::Symbolic(_), Value::Symbolic(_)) => match subtract(a, b, budget)? {
            gap if is_real(&gap) => order(&gap, &Int(0), budget),
            _ => Err(unordered(a, b)),
        },
        _ => Err(unordered(a, b)),
    }
}

#[cold]
fn unordered(a: &Value, b: &Value) -> Fault {
    let fault = Fault::new(format!("cannot say which is greater of {} and {}", described(a), described(b)));
    match if is_real(a) { b } else { a } {
        Value::Array(_) => fault.with_help("arrays have no order: compare one entry, or max(v) or min(v)"),
        odd if odd.is_number() => fault.with_help("complex numbers have no order: compare |z|, Re(z) or Im(z)"),
        odd => hinted(fault, odd),
    }
}

/// Whether a number is not zero; an error for anything else.
pub fn truth(x: &Value) -> Outcome<bool> {
    match x {
        _ if x.is_number() => Ok(!x.is_zero()),
        _ if let Some(entry) = x.sole_entry() => truth(&entry),
        Value::Array(_) => {
            Err(needs("a condition", "a number", x).with_help("to ask if an array has entries, write rows(S) > 0"))
        }
        _ => Err(needs("a condition", "a number", x)),
    }
}
