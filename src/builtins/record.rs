//! What a built-in declares, and what it may ask of the machine that calls it.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::math::Budget;
use crate::math::number_theory::Arithmetic;
use crate::value::{Array, Fault, Outcome, Value};

#[derive(Debug)]
pub struct Builtin {
    /// The main name, then other spellings.
    pub names: &'static [&'static str],
    /// How it is called, such as `σ(n), σ(k, n)`.
    pub signature: &'static str,
    pub summary: &'static str,
    /// Worksheet lines, mostly claims. A test runs them in order, with `ORIGIN` 0, in an empty folder.
    pub examples: &'static [&'static str],
    /// How many arguments it takes; checked before `body` runs.
    pub arity: RangeInclusive<usize>,
    pub body: Body,
}

pub type Native = fn(&mut dyn Machine, &[Value]) -> Outcome;

#[derive(Clone, Copy, Debug)]
pub enum Body {
    /// A function of single values. Given arrays, it is applied to each entry.
    Each(Native),
    /// Like `Each`, and a sieve can tabulate it in its last argument. The first function names the sieve, from the
    /// arguments before that one.
    Sieved(fn(&[Value]) -> Option<Arithmetic>, Native),
    /// A function of numbers that looks at any arrays itself. A range variable steps through it.
    Numbers(Native),
    /// A function of whole arrays. A range variable given to it is its column.
    Arrays(Native),
    /// It prints, draws random numbers, reads the clock, uses files or calls a function, so its calls keep their order.
    Effect(Native),
    /// Its arguments are not evaluated first; the compiler knows it by name.
    Form,
}

/// The machine, as a built-in sees it.
pub trait Machine {
    fn budget(&self) -> &Budget;
    /// `ORIGIN` at the place of the call.
    fn origin(&self) -> i64;
    /// `function(n)` through the cache of tables. `None` outside the domain, or if the value passes `i64`.
    fn look_up(&mut self, function: Arithmetic, n: i64) -> Outcome<Option<i64>>;
    /// Calls a function that was passed as an argument.
    fn call(&mut self, function: &Value, args: &[Value]) -> Outcome;
    /// Writes to the worksheet's output.
    fn print(&mut self, text: String) -> Outcome<()>;
    /// Tells the user something about the result, such as that it is only probable. Said once for each statement.
    fn note(&mut self, text: &str);
    fn with_random(&mut self, draw: &mut dyn FnMut(&mut fastrand::Rng));
    /// Where a file named in the worksheet is; an error if the host allows no files.
    fn path(&self, name: &str) -> Outcome<PathBuf>;
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn check_arity(&self, given: usize) -> Outcome<()> {
        if self.arity.contains(&given) {
            return Ok(());
        }
        let (least, most) = (*self.arity.start(), *self.arity.end());
        let wanted = match most - least {
            0 => least.to_string(),
            1 => format!("{least} or {most}"),
            _ if most == usize::MAX => format!("at least {least}"),
            _ => format!("{least} to {most}"),
        };
        let noun = if wanted.ends_with(" 1") || wanted == "1" { "argument" } else { "arguments" };
        let message = format!("`{}` takes {wanted} {noun}, not {given}", self.name());
        Err(Fault::new(message).with_help(format!("write {}", self.signature)))
    }

    pub fn call(&self, machine: &mut dyn Machine, args: &[Value]) -> Outcome {
        self.check_arity(args.len())?;
        match self.body {
            Body::Each(native) => self.on_entries(machine, args, native),
            Body::Sieved(sieve, native) => match sieved(machine, args, sieve)? {
                Some(value) => Ok(value),
                None => self.on_entries(machine, args, native),
            },
            Body::Numbers(native) | Body::Arrays(native) | Body::Effect(native) => native(machine, args),
            Body::Form => Err(Fault::new(format!("`{}` cannot be called like this", self.name()))
                .with_help(format!("write {}", self.signature))),
        }
    }

    /// Applies `native` to each entry of the arrays among `args`, which must have one shape.
    fn on_entries(&self, machine: &mut dyn Machine, args: &[Value], native: Native) -> Outcome {
        let mut shapes = args.iter().filter_map(Value::as_array).map(|array| (array.rows(), array.cols()));
        let Some((rows, cols)) = shapes.next() else { return native(machine, args) };
        if let Some((other_rows, other_cols)) = shapes.find(|&shape| shape != (rows, cols)) {
            return Err(Fault::new(format!(
                "`{}` works entry by entry, but one array is {rows}×{cols} and another {other_rows}×{other_cols}",
                self.name()
            )));
        }
        let (budget, mut entries) = (machine.budget().clone(), args.to_vec());
        let array = Array::try_from_fn(rows, cols, &budget, |row, col| {
            for (entry, arg) in entries.iter_mut().zip(args) {
                if let Value::Array(array) = arg {
                    *entry = array.at(row, col);
                }
            }
            self.call(machine, &entries)
        })?;
        Ok(array.into())
    }
}

/// The value from the cache of a sieve, where it applies.
fn sieved(
    machine: &mut dyn Machine,
    args: &[Value],
    sieve: fn(&[Value]) -> Option<Arithmetic>,
) -> Outcome<Option<Value>> {
    let Some((&Value::Int(n), leading)) = args.split_last() else { return Ok(None) };
    let Some(function) = sieve(leading) else { return Ok(None) };
    Ok(machine.look_up(function, n)?.map(Value::Int))
}
