//! Finding values in tables.

use std::cmp::Ordering;

use super::{array, points};
use crate::builtins::Machine;
use crate::math::Budget;
use crate::value::ops::{self, Written::Plain};
use crate::value::{Array, Fault, Outcome, Value, text};

/// Floats match when they differ by less than this share of their size.
const FLOAT_TOLERANCE: f64 = 1e-12;

pub fn indices(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let table = array(&args[1], "the table")?;
    let index = |at: usize| Value::from(i128::from(machine.origin()) + at as i128);
    let places = places(&args[0], table, "the array", machine.budget())?;
    column(&places, machine.budget(), |(row, col)| match table.cols() {
        1 => index(row),
        _ => Array::column([index(row), index(col)]).into(),
    })
}

pub fn lookup(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (keys, values) = (array(&args[1], "the table of keys")?, array(&args[2], "the table of values")?);
    points(&args[1..])?;
    let places = places(&args[0], keys, "the table of keys", machine.budget())?;
    column(&places, machine.budget(), |(row, col)| values.entry(row * keys.cols() + col))
}

pub fn vlookup(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let table = array(&args[1], "the table")?;
    let col = position(&args[2], machine.origin(), table.cols(), "column")?;
    column(&rows_led_by(&args[0], table, machine.budget())?, machine.budget(), |(row, _)| table.at(row, col))
}

pub fn hlookup(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let table = array(&args[1], "the table")?;
    let row = position(&args[2], machine.origin(), table.rows(), "row")?;
    column(&columns_led_by(&args[0], table, machine.budget())?, machine.budget(), |(_, col)| table.at(row, col))
}

pub fn vhlookup(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (table, budget) = (array(&args[2], "the table")?, machine.budget());
    let (rows, cols) = (rows_led_by(&args[0], table, budget)?, columns_led_by(&args[1], table, budget)?);
    let crossing = |at: usize, _| Ok(table.at(rows[at % rows.len()].0, cols[at / rows.len()].1));
    Ok(Array::try_from_fn(rows.len() * cols.len(), 1, budget, crossing)?.into())
}

pub fn linterp(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let ((xs, ys), budget) = (points(args)?, machine.budget());
    if xs.len() < 2 || !xs.is_vector() {
        return Err(Fault::new("`linterp` needs two vectors with at least 2 points"));
    }
    let is_less = |a: &Value, b: &Value| ops::compare(Plain(a), Plain(b), budget).map(Ordering::is_lt);
    for at in 1..xs.len() {
        budget.check()?;
        if !is_less(&xs.entry(at - 1), &xs.entry(at))? {
            let (before, after) = (text::brief(&xs.entry(at - 1)), text::brief(&xs.entry(at)));
            return Err(Fault::new(format!("the first vector must ascend, but {after} follows {before}")));
        }
    }
    let value_at = |x: Value| {
        let (mut left, mut right) = (0, xs.len() - 1);
        while right - left > 1 {
            let middle = left.midpoint(right);
            *(if is_less(&x, &xs.entry(middle))? { &mut right } else { &mut left }) = middle;
        }
        let step = |along: &Array| ops::subtract(&along.entry(right), &along.entry(left), budget);
        let share = ops::divide(&ops::subtract(&x, &xs.entry(left), budget)?, &step(xs)?, budget)?;
        ops::add(&ys.entry(left), &ops::multiply(&share, &step(ys)?, budget)?, budget)
    };
    match args[2].as_array() {
        Some(array) => Ok(array.try_map(budget, value_at)?.into()),
        None => value_at(args[2].clone()),
    }
}

/// A row and a column, counted from 0.
type Place = (usize, usize);

fn rows_led_by(key: &Value, table: &Array, budget: &Budget) -> Outcome<Vec<Place>> {
    places(key, &table.slice(0..table.rows(), 0..table.cols().min(1)), "the first column", budget)
}

fn columns_led_by(key: &Value, table: &Array, budget: &Budget) -> Outcome<Vec<Place>> {
    places(key, &table.slice(0..table.rows().min(1), 0..table.cols()), "the first row", budget)
}

/// Where `key` stands, column by column. As in Mathcad, it is an error if nowhere.
fn places(key: &Value, table: &Array, table_name: &str, budget: &Budget) -> Outcome<Vec<Place>> {
    let mut found = Vec::new();
    for (row, col) in (0..table.len()).map(|at| (at % table.rows(), at / table.rows())) {
        budget.check()?;
        if matches(key, &table.at(row, col), budget)? {
            found.push((row, col));
        }
    }
    if found.is_empty() {
        return Err(Fault::new(format!("{} is not in {table_name}", text::brief(key)))
            .with_help("to go on without it, write `fallback on error …`"));
    }
    Ok(found)
}

fn matches(key: &Value, entry: &Value, budget: &Budget) -> Outcome<bool> {
    if matches!(key, Value::Str(_)) != matches!(entry, Value::Str(_)) {
        return Ok(false);
    }
    if (matches!(key, Value::Float(_)) || matches!(entry, Value::Float(_)))
        && let (Ok(a), Ok(b)) = (ops::to_float(key), ops::to_float(entry))
        && (a.fract() != 0.0 || b.fract() != 0.0)
    {
        return Ok(a == b || (a - b).abs() < FLOAT_TOLERANCE * a.abs().min(b.abs()));
    }
    ops::equal(Plain(key), Plain(entry), budget)
}

fn column(places: &[Place], budget: &Budget, entry: impl Fn(Place) -> Value) -> Outcome {
    Ok(Array::try_from_fn(places.len(), 1, budget, |at, _| Ok(entry(places[at])))?.into())
}

fn position(index: &Value, origin: i64, count: usize, noun: &str) -> Outcome<usize> {
    let offset = index.as_i64().and_then(|index| usize::try_from(index.checked_sub(origin)?).ok());
    offset.filter(|&offset| offset < count).ok_or_else(|| {
        let index = text::brief(index);
        Fault::new(format!("the table has no {noun} {index}: it has {count}, numbered from {origin}"))
    })
}
