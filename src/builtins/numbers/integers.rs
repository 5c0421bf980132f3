//! Common divisors and multiples, integer square roots, and counting choices.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::parts::each_entry;
use crate::math::{Budget, big};
use crate::value::Value::Int;
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Outcome, Value, symbolic};

fn integer(user: &str, x: &Value) -> Outcome<BigInt> {
    x.as_integer().ok_or_else(|| ops::needs(user, "integers", x))
}

fn common_divisor(user: &str, a: &Value, b: &Value, budget: &Budget) -> Outcome {
    match (a, b) {
        (Int(a), Int(b)) => Ok(big::gcd_u64(a.unsigned_abs(), b.unsigned_abs()).into()),
        (Value::Symbolic(_), _) | (_, Value::Symbolic(_)) => symbolic::gcd(user, a, b, budget),
        _ => Ok(big::gcd(&integer(user, a)?, &integer(user, b)?, budget)?.into()),
    }
}

pub fn gcd(args: &[Value], budget: &Budget) -> Outcome {
    if let [a @ Int(_), b @ Int(_)] = args {
        return common_divisor("`gcd`", a, b, budget);
    }
    let mut divisor = Int(0);
    each_entry(args, budget, &mut |x| common_divisor("`gcd`", &divisor, x, budget).map(|next| divisor = next))?;
    Ok(divisor)
}

pub fn lcm(args: &[Value], budget: &Budget) -> Outcome {
    let mut multiple = Int(1);
    each_entry(args, budget, &mut |x| {
        let divisor = common_divisor("`lcm`", &multiple, x, budget)?;
        if !divisor.is_zero() {
            // The gcd with 0 is the number without its sign.
            let size = common_divisor("`lcm`", &Int(0), x, budget)?;
            multiple = ops::multiply(&multiple, &ops::divide(&size, &divisor, budget)?, budget)?;
        }
        Ok(())
    })?;
    Ok(multiple)
}

pub fn isqrt(x: &Value, budget: &Budget) -> Outcome {
    match x {
        Int(n @ 0..) => Ok(Int(n.isqrt())),
        Value::Big(n) if n.is_positive() => Ok(big::root(n, 2, budget)?.into()),
        _ if ops::is_real(x) && ops::order(x, &Int(0), budget)?.is_ge() => {
            isqrt(&ops::round(Written::Plain(x), Rounding::Floor, budget)?, budget)
        }
        _ => Err(ops::needs("`isqrt`", "a real number that is not negative", x)),
    }
}

pub fn combinations(n: &Value, k: &Value, budget: &Budget) -> Outcome {
    let mut k = integer("`combin`", k)?;
    match n.as_integer() {
        _ if k.is_negative() => Ok(Int(0)),
        Some(n) if !n.is_negative() && k > n => Ok(Int(0)),
        Some(n) if !n.is_negative() => {
            k = (&n - &k).min(k);
            Ok(big::binomial(&n, count(&k, budget)?, budget)?.into())
        }
        Some(n) => with_sign_of_power(combinations(&(&k - n - 1u8).into(), &k.clone().into(), budget)?, &k, budget),
        None => ops::divide(&falling("`combin`", n, &k, budget)?, &ops::factorial(&k.into(), budget)?, budget),
    }
}

pub fn permutations(n: &Value, k: &Value, budget: &Budget) -> Outcome {
    let whole = integer("`permut`", k)?;
    match n.as_integer() {
        _ if whole.is_negative() => Err(ops::needs("`permut`", "a count that is not negative", k)),
        Some(n) if !n.is_negative() && whole > n => Ok(Int(0)),
        Some(n) if !n.is_negative() => Ok(big::falling_factorial(&n, count(&whole, budget)?, budget)?.into()),
        Some(n) => with_sign_of_power(permutations(&(&whole - n - 1u8).into(), k, budget)?, &whole, budget),
        None => falling("`permut`", n, &whole, budget),
    }
}

/// `(-1)^k·size`
fn with_sign_of_power(size: Value, k: &BigInt, budget: &Budget) -> Outcome {
    if k.bit(0) { ops::negate(&size, budget) } else { Ok(size) }
}

/// A number of factors, each of which adds at least a bit to their product.
fn count(k: &BigInt, budget: &Budget) -> Outcome<u64> {
    budget.allow_bits(k.to_f64().unwrap_or(f64::INFINITY))?;
    Ok(k.to_u64().unwrap_or(u64::MAX))
}

/// `n·(n - 1)·…`, with `k` factors, for any number or symbol `n`.
fn falling(user: &str, n: &Value, k: &BigInt, budget: &Budget) -> Outcome {
    if !symbolic::is_operand(n) {
        return Err(ops::needs(user, "a finite number", n));
    }
    (0..count(k, budget)?).try_fold(Int(1), |product, step| {
        budget.check()?;
        ops::multiply(&product, &ops::subtract(n, &step.into(), budget)?, budget)
    })
}
