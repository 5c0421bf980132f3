//! Arithmetic progressions: what `a..b` and `a, b..c` run through.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::ops::{self, Rounding, Written};
use super::{Array, Fault, Outcome, Value, text};
use crate::math::Budget;

/// `first`, `first + step` and so on, while not past `last`.
#[derive(Clone, Debug)]
pub struct Range {
    pub first: Value,
    pub step: Value,
    pub last: Value,
}

impl Range {
    /// The step of `first..last`: 1, or -1 if it descends.
    pub fn direction(first: &Value, last: &Value, budget: &Budget) -> Outcome<i64> {
        let order = ops::compare(Written::Plain(&bound(last)?), Written::Plain(&bound(first)?), budget)?;
        Ok(if order == Ordering::Less { -1 } else { 1 })
    }

    /// The number of items of a range of machine integers, unless it is an error or passes `i64`.
    #[inline]
    pub fn count_ints(first: i64, step: i64, last: i64) -> Option<i64> {
        let span = last.checked_sub(first)?;
        let steps = if step == 1 { span } else { span.checked_div(step)? };
        if span != 0 && (span < 0) != (step < 0) { Some(0) } else { steps.checked_add(1) }
    }

    /// The number of items, or `None` if the range has no end.
    pub fn count(&self, budget: &Budget) -> Outcome<Option<BigInt>> {
        let (first, step, last) = (bound(&self.first)?, bound(&self.step)?, bound(&self.last)?);
        if [&first, &step].iter().any(|value| matches!(value, Value::Float(x) if x.is_infinite())) {
            return Err(Fault::new("only the end of a range can be infinite"));
        }
        let direction = ops::compare(Written::Plain(&step), Written::Plain(&Value::Int(0)), budget)?;
        if direction == Ordering::Equal {
            return Err(Fault::new("this range has a step of 0").with_help(
                "in `a, b..c` the second number is the second value, not the step: write `a, a + step..c`",
            ));
        }
        let inexact_steps = [&first, &step].iter().any(|value| matches!(value, Value::Float(x) if x.fract() != 0.0));
        let exactly = |value: Value| match value {
            Value::Float(x) if x.fract() == 0.0 => ops::round(Written::Plain(&value), Rounding::Floor, budget),
            _ => Ok(value),
        };
        if let Value::Float(x) = last
            && x.is_infinite()
        {
            return Ok(((x > 0.0) != (direction == Ordering::Greater)).then(BigInt::default));
        }
        let span = ops::subtract(&exactly(last)?, &exactly(first)?, budget)?;
        let steps = match ops::divide(&span, &exactly(step)?, budget)? {
            // Rounding must not lose the end of `0, 0.1..0.3`.
            Value::Float(steps) if inexact_steps => Value::Float(steps + (1e-9 * steps.abs().max(1.0)).min(1e-3)),
            steps => steps,
        };
        let count = ops::round(Written::Plain(&steps), Rounding::Floor, budget)?.as_integer().unwrap_or_default() + 1u8;
        Ok(Some(if count.is_negative() { BigInt::default() } else { count }))
    }

    /// The count for a loop. No loop lives to see the end of one that is cut to `i64::MAX`.
    pub fn passes(&self, budget: &Budget) -> Outcome<i64> {
        Ok(self.count(budget)?.and_then(|count| count.to_i64()).unwrap_or(i64::MAX))
    }

    /// The item at `index`, counted from 0.
    pub fn item(&self, index: i64, budget: &Budget) -> Outcome {
        ops::add(&bound(&self.first)?, &ops::multiply(&bound(&self.step)?, &Value::Int(index), budget)?, budget)
    }

    /// The count, if a column can have that many entries.
    pub fn length(&self, budget: &Budget) -> Outcome<usize> {
        Ok(budget.allow_entries(self.count(budget)?.and_then(|count| count.to_u128()).unwrap_or(u128::MAX), 8)?)
    }

    pub fn column(&self, budget: &Budget) -> Outcome<Array> {
        let length = self.length(budget)?;
        if let (&Value::Int(first), &Value::Int(step), Value::Int(_)) = (&self.first, &self.step, &self.last) {
            let mut items = Vec::with_capacity(length);
            while items.len() < length {
                budget.check()?;
                let block = items.len()..length.min(items.len() + (1 << 20));
                items.extend(block.map(|index| first.wrapping_add(step.wrapping_mul(index as i64))));
            }
            return Ok(Array::int_column(items));
        }
        Array::try_from_fn(length, 1, budget, |index, _| self.item(index as i64, budget))
    }

    /// The sum of the items, without listing them.
    pub fn sum(&self, budget: &Budget) -> Outcome {
        let count = self.count(budget)?.ok_or_else(|| Fault::new("this sum has no end"))?;
        let steps = Value::from(&count * (&count - 1u8) / 2u8);
        let from_first = ops::multiply(&bound(&self.first)?, &count.into(), budget)?;
        ops::add(&from_first, &ops::multiply(&bound(&self.step)?, &steps, budget)?, budget)
    }
}

fn bound(value: &Value) -> Outcome {
    let value = value.sole_entry().unwrap_or_else(|| value.clone());
    if value.is_number() {
        return Ok(value);
    }
    Err(Fault::new(format!("a range needs real numbers, but {} is {}", text::brief(&value), value.kind())))
}
