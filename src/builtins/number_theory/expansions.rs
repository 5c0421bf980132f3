//! How a number is written: its digits, its powers of a base, and its continued fraction.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arguments::{at_least, outside, parts, ratio, rounded};
use crate::builtins::Machine;
use crate::math::number_theory::ContinuedFraction;
use crate::math::tower::Fraction;
use crate::math::{Budget, big};
use crate::value::ops::{self, Rounding};
use crate::value::{Array, Fault, Outcome, Value};

pub fn valuation(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    if let [Value::Int(mut n @ 1..), Value::Int(p @ 2..)] = *args {
        let mut count = 0i64;
        while n % p == 0 {
            (n, count) = (n / p, count + 1);
        }
        return Ok(count.into());
    }
    let (call, n) = ("valuation(n, p)", ratio(&args[0]).filter(|[above, _]| !above.is_zero()));
    let [above, below] = n.ok_or_else(|| outside(call, "n", "an integer or a fraction other than 0", &args[0]))?;
    let p = at_least(2, call, "p", &args[1])?;
    let count = |n| big::remove(n, &p, machine.budget()).map(|(count, _)| count as i64);
    Ok((count(&above)? - count(&below)?).into())
}

pub fn is_square(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    if let Value::Int(n) = args[0] {
        return Ok((n >= 0 && big::is_square_u64(n as u64)).into());
    }
    let n = ratio(&args[0]).ok_or_else(|| outside("issquare(n)", "n", "an integer or a fraction", &args[0]))?;
    for part in n {
        if part.is_negative() || big::exact_root(&part, 2, machine.budget())?.is_none() {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}

pub fn digits(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let ten = Value::Int(10);
    let (call, base) = args.get(1).map_or(("digits(n)", &ten), |base| ("digits(n, b)", base));
    if let (&Value::Int(mut n @ 1..), &Value::Int(base @ 2..)) = (&args[0], base) {
        let mut digits = Vec::with_capacity(20);
        while n > 0 {
            digits.push(n % base);
            n /= base;
        }
        digits.reverse();
        return Ok(Array::int_column(digits).into());
    }
    let digits = big::digits(&at_least(0, call, "n", &args[0])?, &at_least(2, call, "b", base)?, machine.budget())?;
    Ok(Array::column(digits.into_iter().map(Value::from)).into())
}

pub fn continued_fraction(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let wanted = args.get(1).map(|n| at_least(1, "contfrac(x, n)", "n", n)).transpose()?;
    let wanted = wanted.map(|n| n.to_usize().unwrap_or(usize::MAX));
    let (x, most, budget) = (&args[0], wanted.unwrap_or(usize::MAX), &machine.budget().clone());
    rounded(Rounding::Floor, "contfrac(x)", "x", x, budget)?;
    let terms = match (ratio(x), x) {
        (Some([above, below]), _) => ContinuedFraction::of_ratio(above, below).terms(most, budget)?,
        (_, &Value::Float(x)) => {
            let terms = of_float(x, most, budget)?;
            if wanted.is_some_and(|wanted| terms.len() < wanted) {
                machine.note(&format!("this float decides only {} terms of its continued fraction", terms.len()));
            }
            terms
        }
        _ => match (quadratic(x, budget)?, wanted) {
            (Some(fraction), Some(wanted)) => fraction.terms(budget.allow_entries(wanted as u128, 48)?, budget)?,
            (Some(fraction), None) => {
                let (terms, period) = fraction.through_period(budget)?;
                let repeating = if period == 1 { "term repeats".to_owned() } else { format!("{period} terms repeat") };
                machine.note(&format!("this continued fraction has no end: its last {repeating} for ever"));
                terms
            }
            (None, Some(wanted)) => of_surd(x, budget.allow_entries(wanted as u128, 48)?, budget)?,
            (None, None) => {
                return Err(Fault::new("this continued fraction neither ends nor repeats")
                    .with_help("write contfrac(x, n) for its first n terms"));
            }
        },
    };
    Ok(Array::column(terms.into_iter().map(Value::from)).into())
}

/// The terms that the neighbours of `x` share, or those of a much simpler fraction between them, such as 3/10 for 0.3.
fn of_float(x: f64, most: usize, budget: &Budget) -> Outcome<Vec<BigInt>> {
    let terms = |x: f64| {
        let [above, below] = parts(&Fraction::from_f64(x.clamp(f64::MIN, f64::MAX)));
        ContinuedFraction::of_ratio(above, below).terms(usize::MAX, budget)
    };
    let mut terms = ContinuedFraction::between(terms(x.next_down())?, terms(x.next_up())?);
    terms.truncate(most);
    Ok(terms)
}

/// `x` as a rational number plus a multiple of one square root, if it is that.
fn quadratic(x: &Value, budget: &Budget) -> Outcome<Option<ContinuedFraction>> {
    let Value::Surd(surd) = x else { return Ok(None) };
    let (rational, root) = match surd.terms() {
        [root] => (&Fraction::ZERO, root),
        [rational, root] | [root, rational] if rational.radicand.is_one() => (&rational.coefficient, root),
        _ => return Ok(None),
    };
    let minus = root.coefficient.sign().is_lt();
    Ok(Some(ContinuedFraction::of_quadratic(parts(rational), minus, parts(&root.square(budget)?), budget)?))
}

/// The terms of any irrational surd: those that two ever closer fractions around it share.
fn of_surd(x: &Value, wanted: usize, budget: &Budget) -> Outcome<Vec<BigInt>> {
    let mut bits = 4 * wanted as u64 + 64;
    loop {
        let scale = big::power(&2.into(), bits, budget)?;
        let below =
            rounded(Rounding::Floor, "contfrac(x)", "x", &ops::multiply(x, &scale.clone().into(), budget)?, budget)?;
        let terms = |above| ContinuedFraction::of_ratio(above, scale.clone()).terms(wanted + 1, budget);
        let (upper, mut lower) = (terms(&below + 1)?, terms(below)?);
        if lower.len() > wanted && upper.starts_with(&lower) {
            lower.truncate(wanted);
            return Ok(lower);
        }
        bits *= 2;
    }
}
