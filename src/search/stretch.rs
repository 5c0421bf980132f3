//! The values that an unknown still has to take, in the order of its loop.

use std::ops::Range;
use std::sync::Arc;

use super::steps::{ONE, Steps, Window, minus};
use crate::value::{Array, Value, ops};

#[derive(Clone)]
pub enum Items<'a> {
    Steps(Steps),
    Integers(&'a [i64]),
    Entries(Arc<Array>, Range<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Every test of its loop is still to be made.
    Open,
    /// The tests that the plan has a method for are known to hold.
    Proven,
    /// The loop's solver has yet to pick from it.
    Unsolved,
}

#[derive(Clone)]
pub struct Stretch<'a> {
    pub items: Items<'a>,
    pub standing: Standing,
}

impl<'a> Items<'a> {
    /// `None` if there is no end.
    pub fn count(&self) -> Option<Value> {
        match self {
            Items::Steps(steps) => steps.count(),
            Items::Integers(list) => Some(list.len().into()),
            Items::Entries(_, places) => Some(places.len().into()),
        }
    }

    /// The count, cut to what a loop can live to see.
    pub fn len(&self) -> i64 {
        self.count().and_then(|count| count.as_i64()).unwrap_or(i64::MAX)
    }

    pub fn size(&self) -> f64 {
        self.count().and_then(|count| ops::to_float(&count).ok()).unwrap_or(f64::INFINITY)
    }

    pub fn get(&self, index: i64) -> Value {
        match self {
            Items::Steps(steps) => steps.item(&Value::Int(index)),
            Items::Integers(list) => Value::Int(list[index as usize]),
            Items::Entries(array, places) => array.entry(places.start + index as usize),
        }
    }

    /// Removes the first `count` items, which it must have.
    pub fn take_front(&mut self, count: i64) -> Items<'a> {
        match self {
            Items::Steps(steps) => Items::Steps(steps.take_front(&Value::Int(count))),
            Items::Integers(list) => Items::Integers(list.split_off(..count as usize).unwrap_or_default()),
            Items::Entries(array, places) => {
                places.start += count as usize;
                Items::Entries(array.clone(), places.start - count as usize..places.start)
            }
        }
    }

    /// The ends of ascending integers.
    pub fn window(&self) -> Window {
        match self {
            Items::Steps(steps) => Window { low: Some(steps.first.clone()), high: steps.last.clone() },
            Items::Integers(list) => {
                Window { low: list.first().map(|&n| n.into()), high: list.last().map(|&n| n.into()) }
            }
            Items::Entries(..) => Window::default(),
        }
    }
}

impl<'a> Stretch<'a> {
    pub fn new(items: Items<'a>, is_proven: bool) -> Stretch<'a> {
        Stretch { items, standing: if is_proven { Standing::Proven } else { Standing::Open } }
    }

    pub fn is_proven(&self) -> bool {
        self.standing == Standing::Proven
    }

    /// Adds the part of these ascending integers that is inside `window` to `kept`.
    pub fn keep(&self, window: &Window, is_proven: bool, kept: &mut Vec<Stretch<'a>>) {
        let items = match &self.items {
            Items::Steps(steps) => Items::Steps(steps.within(window)),
            Items::Integers(list) => Items::Integers(window.of(list)),
            Items::Entries(..) => unreachable!("only integers in order are cut"),
        };
        if items.len() > 0 {
            kept.push(Stretch::new(items, is_proven && self.is_proven()));
        }
    }

    /// The same finite values from the other end.
    pub fn reversed(self) -> Stretch<'a> {
        let items = match &self.items {
            Items::Steps(steps) => Items::Steps(steps.reversed().expect("only what has an end is reversed")),
            items => {
                let values = (0..items.len()).rev().map(|index| items.get(index));
                Items::Entries(Arc::new(Array::column(values)), 0..items.len() as usize)
            }
        };
        Stretch { items, ..self }
    }
}

/// The window of the integers below `end`.
pub fn below(end: &Value) -> Window {
    Window { low: None, high: Some(minus(end, &ONE)) }
}
