//! A built-in over a range: by a sieve where there is one, and for a sum in bounded memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Vm;
use crate::builtins::{Body, Builtin};
use crate::math::number_theory::{Arithmetic, tabulate};
use crate::value::{Array, Fault, Outcome, Range, Value, ops};

/// Values that a thread sieves at a time for a sum.
const BLOCK: usize = 1 << 18;

impl Vm {
    pub(super) fn over_range(
        &mut self,
        through: Option<&Builtin>,
        leading: &[Value],
        range: &Range,
        sum: bool,
    ) -> Outcome {
        let budget = self.budget.clone();
        let Some(builtin) = through else {
            return if sum { range.sum(&budget) } else { range.column(&budget).map(Value::from) };
        };
        let mut args = [leading, &[Value::Unset]].concat();
        let mut call = |vm: &mut Vm, last: Value| {
            args[leading.len()] = last;
            builtin.call(vm, &args)
        };
        if leading.iter().any(|arg| arg.as_array().is_some()) {
            let value = call(self, range.column(&budget)?.into())?;
            return if sum { ops::sum(&value, &budget) } else { Ok(value) };
        }
        let sieve = match (builtin.body, &range.first, &range.step) {
            (Body::Sieved(sieve, _), &Value::Int(first), Value::Int(1)) => {
                sieve(leading).map(|function| (function, first))
            }
            _ => None,
        };
        if !sum {
            let length = range.length(&budget)?;
            if let Some((function, first)) = sieve
                && let Some(table) = tabulate(function, first, length, &budget)?
            {
                return Ok(Array::int_column(table).into());
            }
            return Ok(
                Array::try_from_fn(length, 1, &budget, |at, _| call(self, range.item(at as i64, &budget)?))?.into()
            );
        }
        range.count(&budget)?.ok_or_else(|| Fault::new("this sum has no end"))?;
        let passes = range.passes(&budget)?;
        if let Some((function, first)) = sieve.filter(|(_, first)| first.checked_add(passes).is_some())
            && let Some(total) = self.sieved_sum(function, first, passes as usize)?
        {
            return Ok(total.into());
        }
        (0..passes).try_fold(Value::Int(0), |total, at| {
            budget.check()?;
            ops::add(&total, &call(self, range.item(at, &budget)?)?, &budget)
        })
    }

    fn sieved_sum(&self, function: Arithmetic, first: i64, count: usize) -> Outcome<Option<i128>> {
        let (budget, next) = (&self.budget, AtomicUsize::new(0));
        let share = |_| {
            let mut total = 0;
            loop {
                let start = next.fetch_add(BLOCK, Relaxed);
                if start >= count {
                    return Ok(Some(total));
                }
                budget.check()?;
                budget.report("summing", Some(start as f64 / count as f64));
                let Some(block) = tabulate(function, first + start as i64, BLOCK.min(count - start), budget)? else {
                    next.store(count, Relaxed);
                    return Ok(None);
                };
                total += block.iter().map(|&value| i128::from(value)).sum::<i128>();
            }
        };
        let shares: Vec<Outcome<Option<i128>>> =
            if count > BLOCK { budget.on_each_thread(share) } else { vec![share(0)] };
        budget.set_progress(None);
        shares.into_iter().sum()
    }
}
