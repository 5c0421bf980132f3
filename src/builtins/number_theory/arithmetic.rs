//! The functions that come from the factors of a number, at any size.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arguments::{at_least, factoring, integer, outside, ratio};
use crate::builtins::Machine;
use crate::math::number_theory::{self as theory, Arithmetic, Factors};
use crate::math::{self, Budget, big};
use crate::value::{Array, Entries, Outcome, Value, ops};

/// Applies `function` to the factors of the positive integer `n`.
fn from_factors<T>(
    machine: &mut dyn Machine,
    call: &str,
    n: &Value,
    function: impl FnOnce(&Factors, &Budget) -> math::Result<T>,
) -> Outcome<T> {
    let n = at_least(1, call, "n", n)?;
    factoring(machine, |factoriser| function(&factoriser.factor(&n)?, factoriser.budget))
}

pub fn eta(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    from_factors(machine, "η(n)", &args[0], |factors, _| Ok(theory::eta(factors).into()))
}

pub fn phi(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    from_factors(machine, "φ(n)", &args[0], theory::phi).map(Value::from)
}

pub fn carmichael(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    from_factors(machine, "λ(n)", &args[0], theory::carmichael).map(Value::from)
}

pub fn moebius(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let n = at_least(1, "μ(n)", "n", &args[0])?;
    factoring(machine, |factoriser| theory::moebius(&n, factoriser)).map(Value::from)
}

pub fn aliquot(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let sum = from_factors(machine, "s(n)", &args[0], |factors, budget| theory::sigma(1, factors, budget))?;
    Ok((sum - integer("s(n)", "n", &args[0])?).into())
}

pub fn sigma_sieve(leading: &[Value]) -> Option<Arithmetic> {
    match leading {
        [Value::Int(0)] => Some(Arithmetic::Sigma0),
        [] | [Value::Int(1)] => Some(Arithmetic::Sigma1),
        [Value::Int(2)] => Some(Arithmetic::Sigma2),
        _ => None,
    }
}

pub fn sigma(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (call, k, n) = match args {
        [k, n] => ("σ(k, n)", integer("σ(k, n)", "k", k)?, n),
        _ => ("σ(n)", 1.into(), &args[0]),
    };
    let size = k.magnitude().to_u64().unwrap_or(u64::MAX);
    let sum = from_factors(machine, call, n, |factors, budget| theory::sigma(size, factors, budget))?.into();
    if !k.is_negative() {
        return Ok(sum);
    }
    ops::divide(&sum, &big::power(&integer(call, "n", n)?, size, machine.budget())?.into(), machine.budget())
}

pub fn divisors(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let divisors = from_factors(machine, "divisors(n)", &args[0], theory::divisors)?;
    Ok(Array::column(divisors.into_iter().map(Value::from)).into())
}

pub fn factor(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    if let Value::Int(n @ 1..) = args[0] {
        let factors = theory::factor_u64(n as u64);
        let entries = factors.iter().flat_map(|&(p, exponent)| [p as i64, exponent.into()]).collect();
        return Ok(Array::new(factors.len(), 2, Entries::Ints(entries)).into());
    }
    let Some([above, below]) = ratio(&args[0]).filter(|[above, _]| !above.is_zero()) else {
        let fault = outside("factor(n)", "n", "an integer or a fraction other than 0", &args[0]);
        let is_symbolic = matches!(args[0], Value::Symbolic(_));
        return Err(if is_symbolic { fault.with_help("to factor an expression e, write e factor →") } else { fault });
    };
    let mut rows = Vec::from_iter(above.is_negative().then(|| (BigInt::from(-1), 1)));
    for (n, sign) in [(above, 1), (below, -1)] {
        let factors = factoring(machine, |factoriser| factoriser.factor(&n))?;
        rows.extend(factors.into_iter().map(|(p, exponent)| (p, sign * exponent as i64)));
    }
    rows.sort();
    Ok(Array::from_values(rows.len(), 2, rows.into_iter().flat_map(|(p, exponent)| [p.into(), exponent.into()])).into())
}
