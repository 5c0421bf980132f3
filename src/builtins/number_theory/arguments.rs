//! Reading arguments, with errors that name the domain, and saying when a result rests on a probable prime.

use num_bigint::BigInt;

use crate::builtins::Machine;
use crate::math::number_theory::{Factoriser, is_proved};
use crate::math::tower::Fraction;
use crate::math::{self, Budget};
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Fault, Outcome, Value, text};

const PROBABLE: &str = "this rests on a probable prime: above 2^64 the Baillie-PSW test is no proof, though no \
                        composite is known to pass it";

/// The refusal of `value` as the argument `name` in `call`.
#[cold]
pub fn outside(call: &str, name: &str, domain: &str, value: &Value) -> Fault {
    let fault = Fault::new(format!("{call} needs {name} to be {domain}, but it is {}", text::brief(value)));
    match value {
        Value::Float(x) if x.is_finite() && x.abs() >= 2f64.powi(53) => fault
            .with_help("a float this large has lost its last digits; write the number without a point, as in 10^20"),
        _ => fault,
    }
}

pub fn integer(call: &str, name: &str, value: &Value) -> Outcome<BigInt> {
    value.as_integer().ok_or_else(|| outside(call, name, "an integer", value))
}

pub fn at_least(least: u8, call: &str, name: &str, value: &Value) -> Outcome<BigInt> {
    let domain = || if least == 1 { "a positive integer".to_owned() } else { format!("an integer ≥ {least}") };
    value.as_integer().filter(|n| *n >= least.into()).ok_or_else(|| outside(call, name, &domain(), value))
}

/// The numerator and the positive denominator of an integer or a fraction.
pub fn ratio(value: &Value) -> Option<[BigInt; 2]> {
    match value {
        Value::Fraction(x) => Some(parts(x)),
        _ => Some([value.as_integer()?, 1.into()]),
    }
}

pub fn parts(x: &Fraction) -> [BigInt; 2] {
    [x.numer().into_owned(), x.denom().into_owned()]
}

/// A finite real number, rounded to an integer.
pub fn rounded(mode: Rounding, call: &str, name: &str, value: &Value, budget: &Budget) -> Outcome<BigInt> {
    if let Some(n) = value.as_integer() {
        return Ok(n);
    }
    match ops::round(Written::Plain(value), mode, budget) {
        Err(fault) if !fault.is_catchable() => Err(fault),
        result => {
            result.ok().and_then(|n| n.as_integer()).ok_or_else(|| outside(call, name, "a finite real number", value))
        }
    }
}

/// Notes it if `prime` is only probable.
pub fn vouch(machine: &mut dyn Machine, prime: &BigInt) {
    if !is_proved(prime) {
        machine.note(PROBABLE);
    }
}

/// Runs `work`, and notes it if a factor that it used is only a probable prime.
pub fn factoring<T>(machine: &mut dyn Machine, work: impl FnOnce(&mut Factoriser) -> math::Result<T>) -> Outcome<T> {
    let mut factoriser = Factoriser::new(machine.budget());
    let result = work(&mut factoriser)?;
    if !factoriser.all_proved {
        machine.note(PROBABLE);
    }
    Ok(result)
}
