//! Testing, counting and listing primes.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::arguments::{at_least, integer, outside, rounded, vouch};
use crate::builtins::Machine;
use crate::math::number_theory as theory;
use crate::value::ops::Rounding::{Ceil, Floor};
use crate::value::{Array, Outcome, Value};

pub fn is_prime(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let n = integer("isprime(n)", "n", &args[0])?;
    let is_prime = theory::is_prime(&n, machine.budget())?;
    if is_prime {
        vouch(machine, &n);
    }
    Ok(is_prime.into())
}

pub fn count(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let x = rounded(Floor, "π(x)", "x", &args[0], machine.budget())?.max(BigInt::ZERO);
    let x = x.to_i64().ok_or_else(|| outside("π(x)", "x", "below 2^63", &args[0]))?;
    Ok(machine.look_up(theory::Arithmetic::PrimePi, x)?.expect("π is defined at every word").into())
}

pub fn nth(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let n = at_least(1, "prime(n)", "n", &args[0])?.to_u64().filter(|&n| n <= theory::LAST_INDEX);
    let n = n.ok_or_else(|| outside("prime(n)", "n", "at most 2·10^17", &args[0]))?;
    Ok(theory::nth_prime(n, machine.budget())?.into())
}

pub fn list(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let (first, last) = match args {
        [a, b] => (rounded(Ceil, "primes(a, b)", "a", a, budget)?, rounded(Floor, "primes(a, b)", "b", b, budget)?),
        _ => (BigInt::ZERO, rounded(Floor, "primes(L)", "L", &args[0], budget)?),
    };
    let first = first.max(BigInt::ZERO);
    if let (Some(first), Some(last)) = (first.to_i64(), last.to_i64()) {
        return Ok(Array::int_column(theory::primes_between(first, last, budget)?).into());
    }
    let primes = theory::big_primes_between(&first, &last, budget)?;
    primes.last().inspect(|last| vouch(machine, last));
    Ok(Array::column(primes.into_iter().map(Value::from)).into())
}

pub fn next(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let prime = theory::next_prime(&rounded(Floor, "nextprime(x)", "x", &args[0], budget)?, budget)?;
    vouch(machine, &prime);
    Ok(prime.into())
}

pub fn previous(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let budget = machine.budget();
    let prime = theory::previous_prime(&rounded(Ceil, "prevprime(x)", "x", &args[0], budget)?, budget)?;
    let prime = prime.ok_or_else(|| outside("prevprime(x)", "x", "above 2, the least prime", &args[0]))?;
    vouch(machine, &prime);
    Ok(prime.into())
}
