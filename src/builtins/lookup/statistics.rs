//! Means, spreads and fitted lines, which are exact for exact data, and random samples.

use std::cmp::Ordering;

use super::points;
use crate::builtins::Machine;
use crate::math::Budget;
use crate::value::ops::{self, Written::Plain};
use crate::value::{Array, Fault, Outcome, Value, text};

/// What a sum of squares is divided by.
#[derive(Clone, Copy)]
pub enum Divisor {
    Population,
    Sample,
}

/// All the numbers among the arguments, as a column. There is at least one.
fn gather(args: &[Value], budget: &Budget) -> Outcome<Array> {
    let mut data = Array::default();
    let mut take = |entry: Value| {
        budget.check()?;
        if !entry.is_number() && !matches!(entry, Value::Symbolic(_)) {
            return Err(Fault::new(format!("the data must be numbers, but one is {}", entry.kind())));
        }
        data.push_rows(&entry, budget)
    };
    for arg in args {
        match arg.as_array() {
            Some(array) => array.iter().try_for_each(&mut take)?,
            None => take(arg.clone())?,
        }
    }
    if data.is_empty() {
        return Err(Fault::new("there are no data: the array is empty"));
    }
    Ok(data)
}

fn total(mut terms: impl Iterator<Item = Outcome>, budget: &Budget) -> Outcome {
    terms.try_fold(Value::Int(0), |sum, term| {
        budget.check()?;
        ops::add(&sum, &term?, budget)
    })
}

fn average(terms: impl ExactSizeIterator<Item = Outcome>, budget: &Budget) -> Outcome {
    let count = terms.len().into();
    ops::divide(&total(terms, budget)?, &count, budget)
}

pub fn mean(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    average(gather(args, machine.budget())?.iter().map(Ok), machine.budget())
}

fn positive(x: Value, budget: &Budget) -> Outcome {
    match ops::compare(Plain(&x), Plain(&Value::Int(0)), budget)? {
        Ordering::Greater => Ok(x),
        _ => Err(Fault::new(format!("this mean needs positive numbers, but one is {}", text::brief(&x)))),
    }
}

pub fn geometric_mean(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let logarithm = |x| Ok(Value::Float(ops::to_float(&positive(x, budget)?)?.ln()));
    let mean = average(gather(args, budget)?.iter().map(logarithm), budget)?;
    Ok(Value::Float(ops::to_float(&mean)?.exp()))
}

pub fn harmonic_mean(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let reciprocal = |x| ops::divide(&Value::Int(1), &positive(x, budget)?, budget);
    reciprocal(average(gather(args, budget)?.iter().map(reciprocal), budget)?)
}

pub fn median(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let data = gather(args, budget)?;
    budget.allow_entries(data.len() as u128, size_of::<Value>())?;
    let mut data: Vec<Value> = data.iter().collect();
    let middles = (data.len() - 1) / 2..data.len() / 2 + 1;
    average(middles.map(|rank| select(&mut data, rank, budget)), budget)
}

/// The entry that sorting would put at `rank`. Hoare's selection, written out because a comparison may fail.
fn select(mut data: &mut [Value], mut rank: usize, budget: &Budget) -> Outcome {
    let mut random = fastrand::Rng::with_seed(0);
    loop {
        let pivot = data[random.usize(..data.len())].clone();
        let (mut below, mut at, mut above) = (0, 0, data.len());
        while at < above {
            budget.check()?;
            match ops::compare(Plain(&data[at]), Plain(&pivot), budget)? {
                Ordering::Less => {
                    data.swap(below, at);
                    (below, at) = (below + 1, at + 1);
                }
                Ordering::Equal => at += 1,
                Ordering::Greater => {
                    above -= 1;
                    data.swap(at, above);
                }
            }
        }
        if rank < below {
            data = &mut data[..below];
        } else if rank >= above {
            (data, rank) = (&mut data[above..], rank - above);
        } else {
            return Ok(pivot);
        }
    }
}

/// Data as their mean and their distances from it, which loses fewer digits than sums of squares would.
struct Centred {
    mean: Value,
    offsets: Array,
}

impl Centred {
    fn new(args: &[Value], budget: &Budget) -> Outcome<Centred> {
        let data = gather(args, budget)?;
        let mean = average(data.iter().map(Ok), budget)?;
        Ok(Centred { offsets: data.try_map(budget, |x| ops::subtract(&x, &mean, budget))?, mean })
    }

    fn pair(args: &[Value], budget: &Budget) -> Outcome<(Centred, Centred)> {
        let (x, y) = points(args)?;
        if !x.iter().chain(y.iter()).all(|entry| is_real(&entry, budget)) {
            return Err(Fault::new("the points must have real coordinates"));
        }
        Ok((Centred::new(&args[..1], budget)?, Centred::new(&args[1..], budget)?))
    }

    fn covariance(&self, other: &Centred, budget: &Budget) -> Outcome {
        average(self.offsets.iter().zip(other.offsets.iter()).map(|(x, y)| ops::multiply(&x, &y, budget)), budget)
    }

    /// The variance, to divide by.
    fn spread(&self, budget: &Budget) -> Outcome {
        let variance = self.covariance(self, budget)?;
        if variance.is_number() && !ops::truth(&variance)? {
            return Err(Fault::new("the entries of one vector are all equal, so this is not defined"));
        }
        Ok(variance)
    }

    fn slope(&self, y: &Centred, budget: &Budget) -> Outcome {
        ops::divide(&self.covariance(y, budget)?, &self.spread(budget)?, budget)
    }
}

fn is_real(x: &Value, budget: &Budget) -> bool {
    !matches!(x, Value::Surd(_) | Value::Complex(_)) || ops::compare(Plain(x), Plain(&Value::Int(0)), budget).is_ok()
}

pub fn variance(args: &[Value], divisor: Divisor, budget: &Budget) -> Outcome {
    let offsets = Centred::new(args, budget)?.offsets;
    let count = match divisor {
        Divisor::Population => offsets.len(),
        Divisor::Sample if offsets.len() > 1 => offsets.len() - 1,
        Divisor::Sample => return Err(Fault::new("the spread of a sample needs at least 2 numbers")),
    };
    let square = |x: Value| {
        let distance = if is_real(&x, budget) { x } else { ops::abs(&x, budget)? };
        ops::multiply(&distance, &distance, budget)
    };
    ops::divide(&total(offsets.iter().map(square), budget)?, &count.into(), budget)
}

pub fn deviation(args: &[Value], divisor: Divisor, budget: &Budget) -> Outcome {
    ops::sqrt(&variance(args, divisor, budget)?, budget)
}

pub fn covariance(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (x, y) = Centred::pair(args, machine.budget())?;
    x.covariance(&y, machine.budget())
}

pub fn correlation(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let (x, y) = Centred::pair(args, budget)?;
    let spreads = ops::multiply(&x.spread(budget)?, &y.spread(budget)?, budget)?;
    ops::divide(&x.covariance(&y, budget)?, &ops::sqrt(&spreads, budget)?, budget)
}

pub fn slope(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (x, y) = Centred::pair(args, machine.budget())?;
    x.slope(&y, machine.budget())
}

pub fn intercept(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let (x, y) = Centred::pair(args, budget)?;
    ops::subtract(&y.mean, &ops::multiply(&x.slope(&y, budget)?, &x.mean, budget)?, budget)
}

pub fn uniform(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (low, high) = (ops::to_float(&args[1])?, ops::to_float(&args[2])?);
    if low >= high {
        return Err(Fault::new("the lower bound must be below the upper one"));
    }
    sample(machine, &args[0], |random| low + (high - low) * random.f64())
}

pub fn normal(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (mean, deviation) = (ops::to_float(&args[1])?, ops::to_float(&args[2])?);
    if deviation <= 0.0 {
        return Err(Fault::new("the standard deviation must be positive"));
    }
    // The transform of Box and Muller.
    sample(machine, &args[0], |random| {
        mean + deviation * (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
    })
}

fn sample(machine: &mut dyn Machine, count: &Value, draw: impl Fn(&mut fastrand::Rng) -> f64) -> Outcome {
    let Some(count) = count.as_i64().and_then(|count| usize::try_from(count).ok()) else {
        return Err(Fault::new(format!("the size of a sample is a whole number, not {}", text::brief(count))));
    };
    let budget = machine.budget().clone();
    let entry = |_, _| {
        let mut x = 0.0;
        machine.with_random(&mut |random| x = draw(random));
        if x.is_finite() { Ok(Value::Float(x)) } else { Err(Fault::new("the sample is outside the range of floats")) }
    };
    Ok(Array::try_from_fn(count, 1, &budget, entry)?.into())
}
