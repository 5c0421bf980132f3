//! Logarithms of numbers of any size.

use num_complex::Complex64;

use super::arrays::{map, zip};
use super::floats::within_range;
use super::number::positive;
use super::{abs, divide, from_complex, from_float, needs, same, to_complex};
use crate::math::Budget;
use crate::math::tower::{Surd, exact_log};
use crate::value::Value::{Float, Int};
use crate::value::{Fault, Outcome, Value};

/// The natural logarithm, as a float.
pub fn ln(x: &Value, budget: &Budget) -> Outcome {
    match x {
        _ if x.is_zero() => Err(Fault::new("0 has no logarithm")),
        Int(n @ 1..) => Ok(Float((*n as f64).ln())),
        Float(x @ 0.0..) => Ok(Float(x.ln())),
        Value::Array(array) => map(array, budget, ln),
        _ if !x.is_number() => Err(needs("a logarithm", "a number", x)),
        _ if let Some(x) = positive(x, budget)? => from_float(x.ln(budget)?),
        _ if let Some(z) = within_range(x, budget)? => from_complex(z.ln()),
        _ => {
            let size = abs(x, budget)?;
            let angle = to_complex(&divide(x, &size, budget)?, budget)?.arg();
            from_complex(Complex64::new(to_complex(&ln(&size, budget)?, budget)?.re, angle))
        }
    }
}

/// `log(x, base)`, which is exact when it is rational and both are exact.
pub(super) fn log(x: &Value, base: &Value, budget: &Budget) -> Outcome {
    if x.as_array().or(base.as_array()).is_some() {
        return zip("log", x, base, budget, log);
    }
    if base.is_zero() || same(base, &Int(1), budget)? {
        return Err(needs("a logarithm", "a base other than 0 and 1", base));
    }
    let exact = exact_operands(x, base, budget)?;
    if let Some((x, base)) = &exact
        && let Some(log) = exact_log(x, base, budget)?
    {
        return Ok(log.into());
    }
    let float = match *x {
        Int(n) => n as f64,
        Float(x) => x,
        _ => 0.0,
    };
    match (base.as_i64(), exact) {
        (Some(10), _) if float > 0.0 => Ok(Float(float.log10())),
        (Some(2), _) if float > 0.0 => Ok(Float(float.log2())),
        (_, Some((x, base))) => from_float(x.log(&base, budget)?),
        _ => divide(&ln(x, budget)?, &ln(base, budget)?, budget),
    }
}

/// The operands of a real logarithm of exact numbers.
pub(super) fn exact_operands(x: &Value, base: &Value, budget: &Budget) -> Outcome<Option<(Surd, Surd)>> {
    let operands = positive(x, budget)?.zip(positive(base, budget)?).filter(|_| !matches!(base, Int(1)));
    Ok(operands.map(|(x, base)| (x.into_owned(), base.into_owned())))
}
