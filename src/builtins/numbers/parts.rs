//! Signs, extremes, numerators, decimal places and random numbers.

use std::cmp::Ordering;

use crate::builtins::Machine;
use crate::math::Budget;
use crate::value::Value::{Float, Int};
use crate::value::ops::{self, Rounding, Written};
use crate::value::text::Literal;
use crate::value::{Fault, Outcome, Value, symbolic};

/// Visits each value, and in place of an array each of its entries.
pub fn each_entry(values: &[Value], budget: &Budget, visit: &mut impl FnMut(&Value) -> Outcome<()>) -> Outcome<()> {
    values.iter().try_for_each(|value| match value {
        Value::Array(array) => array.iter().try_for_each(|entry| {
            budget.check()?;
            each_entry(&[entry], budget, visit)
        }),
        _ => visit(value),
    })
}

pub fn sign(x: &Value, budget: &Budget) -> Outcome {
    if !ops::is_real(x) {
        return Err(ops::needs("`sign`", "a real number", x));
    }
    Ok(Int(ops::order(x, &Int(0), budget)? as i64))
}

/// The first value that no other lies `beyond`.
pub fn extreme(name: &str, beyond: Ordering, args: &[Value], budget: &Budget) -> Outcome {
    let mut best: Option<Value> = None;
    each_entry(args, budget, &mut |x| {
        if !ops::is_real(x) && !matches!(x, Value::Str(_)) {
            return Err(ops::needs(&format!("`{name}`"), "real numbers", x));
        }
        if best.as_ref().map_or(Ok(beyond), |best| ops::order(x, best, budget))? == beyond {
            best = Some(x.clone());
        }
        Ok(())
    })?;
    best.ok_or_else(|| Fault::new(format!("`{name}` needs at least one number, but the array is empty")))
}

pub fn fraction(user: &str, x: &Value, budget: &Budget) -> Outcome<(Value, Value)> {
    match x.as_i64() {
        Some(n) => Ok((Int(n), Int(1))),
        None if x.is_exact() || matches!(x, Value::Symbolic(_)) => symbolic::fraction_parts(x, budget),
        None => Err(ops::needs(user, "an exact number", x)),
    }
}

pub fn float(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Float(_) => Ok(x.clone()),
        Value::Symbolic(_) => symbolic::map_coefficients(x, budget, &|coefficient| float(coefficient, budget)),
        _ if x.is_number() => ops::from_complex(ops::to_complex(x, budget)?),
        _ => Err(ops::needs("`float`", "a number", x)),
    }
}

/// A float is rounded as it prints, so 2.675 goes to 2.68 although it is stored a little low.
pub fn round_to_places(x: &Value, places: &Value, budget: &Budget) -> Outcome {
    let whole = places.as_i64().ok_or_else(|| ops::needs("`round`", "a whole number of places", places))?;
    let exact = match x {
        Float(x) if x.is_finite() => Literal::of_float(*x, budget)?.value(budget)?.into(),
        _ if let Some(exact) = ops::exactly(x, budget)? => Value::from(exact.into_owned()),
        _ => return Err(ops::needs("`round`", "a finite number", x)),
    };
    let scale = ops::power(&Int(10), &Int(whole), budget)?;
    let steps = ops::round(Written::Plain(&ops::multiply(&exact, &scale, budget)?), Rounding::Round, budget)?;
    let rounded = ops::divide(&steps, &scale, budget)?;
    if x.is_exact() || whole <= 0 { Ok(rounded) } else { float(&rounded, budget) }
}

pub fn random(machine: &mut dyn Machine, bound: &Value) -> Outcome {
    if let Value::Array(bounds) = bound {
        let budget = machine.budget().clone();
        return Ok(bounds.try_map(&budget, |bound| random(machine, &bound))?.into());
    }
    if !ops::is_real(bound) || !symbolic::is_operand(bound) {
        return Err(ops::needs("`rnd`", "a finite real number", bound));
    }
    let mut share = 0.0;
    machine.with_random(&mut |random| share = random.f64());
    ops::multiply(&Float(share), bound, machine.budget())
}

pub fn seed(machine: &mut dyn Machine, n: &Value) -> Outcome {
    let seed = n.as_i64().ok_or_else(|| ops::needs("`Seed`", "an integer of at most 18 digits", n))?;
    machine.with_random(&mut |random| random.seed(seed as u64));
    Ok(Int(seed))
}
