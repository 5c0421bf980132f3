//! Progressions of integers of any size, and the arithmetic that they need.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::math::Budget;
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Outcome, Range, Value};

pub fn is_integer(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Big(_))
}

pub fn wide(n: &Value) -> BigInt {
    n.as_integer().unwrap_or_default()
}

macro_rules! on_integers {
    ($($name:ident: $small:expr, $large:expr;)*) => {$(
        #[inline]
        pub fn $name(a: &Value, b: &Value) -> Value {
            if let (&Value::Int(a), &Value::Int(b)) = (a, b)
                && let Some(result) = $small(a, b)
            {
                return Value::Int(result);
            }
            Value::from($large(wide(a), wide(b)))
        }
    )*};
}
on_integers! {
    plus: i64::checked_add, |a, b| -> BigInt { a + b };
    minus: i64::checked_sub, |a, b| -> BigInt { a - b };
    times: i64::checked_mul, |a, b| -> BigInt { a * b };
    floor_quotient: |a: i64, b| if b == 1 { Some(a) } else { (b != -1).then(|| Integer::div_floor(&a, &b)) },
        |a: BigInt, b| a.div_floor(&b);
}

pub const ZERO: Value = Value::Int(0);
pub const ONE: Value = Value::Int(1);

#[inline]
pub fn order(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        _ => wide(a).cmp(&wide(b)),
    }
}

/// The integers between two ends, either of which may be missing.
#[derive(Clone, Default)]
pub struct Window {
    pub low: Option<Value>,
    pub high: Option<Value>,
}

impl Window {
    pub fn at(n: Value) -> Window {
        Window { low: Some(n.clone()), high: Some(n) }
    }

    /// The part of an ascending list that is inside.
    pub fn of<'a>(&self, list: &'a [i64]) -> &'a [i64] {
        let count = |end: &Value, until: Ordering| list.partition_point(|&n| order(&Value::Int(n), end) < until);
        let start = self.low.as_ref().map_or(0, |low| count(low, Ordering::Equal));
        let end = self.high.as_ref().map_or(list.len(), |high| count(high, Ordering::Greater));
        &list[start..end.max(start)]
    }
}

/// `first`, `first + step` and so on, while not past `last`. Without a `last` it has no end.
#[derive(Clone)]
pub struct Steps {
    pub first: Value,
    pub step: Value,
    pub last: Option<Value>,
}

impl Steps {
    pub fn single(n: Value) -> Steps {
        Steps { first: n.clone(), step: ONE, last: Some(n) }
    }

    /// `None` unless the range's items are exact integers.
    pub fn of(range: &Range, budget: &Budget) -> Outcome<Option<Steps>> {
        if !is_integer(&range.first) || !is_integer(&range.step) || range.step.is_zero() {
            return Ok(None);
        }
        let mut steps = Steps { first: range.first.clone(), step: range.step.clone(), last: None };
        steps.last = match &range.last {
            last if is_integer(last) => Some(last.clone()),
            Value::Float(x) if x.is_infinite() => {
                ((*x > 0.0) != steps.ascends()).then(|| minus(&steps.first, &steps.step))
            }
            last if ops::is_real(last) => {
                let mode = if steps.ascends() { Rounding::Floor } else { Rounding::Ceil };
                Some(ops::round(Written::Plain(last), mode, budget)?)
            }
            _ => return Ok(None),
        };
        Ok(Some(steps))
    }

    pub fn ascends(&self) -> bool {
        order(&self.step, &ZERO).is_gt()
    }

    /// The end as a range has it, infinite or not.
    pub fn end(&self) -> Value {
        self.last.clone().unwrap_or(Value::Float(if self.ascends() { f64::INFINITY } else { f64::NEG_INFINITY }))
    }

    pub fn count(&self) -> Option<Value> {
        let steps = floor_quotient(&minus(self.last.as_ref()?, &self.first), &self.step);
        Some(if order(&steps, &ZERO).is_lt() { ZERO } else { plus(&steps, &ONE) })
    }

    pub fn item(&self, index: &Value) -> Value {
        plus(&self.first, &times(&self.step, index))
    }

    /// The same integers from the other end.
    pub fn reversed(&self) -> Option<Steps> {
        let first = self.item(&minus(&self.count()?, &ONE));
        Some(Steps { first, step: minus(&ZERO, &self.step), last: Some(self.first.clone()) })
    }

    /// Removes the first `count` items, which it must have.
    pub fn take_front(&mut self, count: &Value) -> Steps {
        let next = self.item(count);
        let last = Some(minus(&next, &self.step));
        Steps { first: std::mem::replace(&mut self.first, next), step: self.step.clone(), last }
    }

    /// The items inside a window, in their order.
    pub fn within(&self, window: &Window) -> Steps {
        let (near, far, beyond) = match self.ascends() {
            true => (&window.low, &window.high, Ordering::Greater),
            false => (&window.high, &window.low, Ordering::Less),
        };
        let first = match near {
            Some(near) if order(near, &self.first) == beyond => {
                self.item(&minus(&ZERO, &floor_quotient(&minus(&self.first, near), &self.step)))
            }
            _ => self.first.clone(),
        };
        let last = match (far, &self.last) {
            (Some(far), Some(last)) if order(far, last) == beyond => Some(last),
            (far, last) => far.as_ref().or(last.as_ref()),
        };
        Steps { first, step: self.step.clone(), last: last.cloned() }
    }
}
