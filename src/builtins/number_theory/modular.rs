//! Powers, inverses, roots and systems of congruences.

use num_bigint::BigInt;
use num_traits::Signed;

use super::arguments::{at_least, factoring, integer, outside};
use crate::builtins::Machine;
use crate::builtins::arrays::vector;
use crate::math::number_theory::{self as theory, SquareRoots};
use crate::math::{Budget, big};
use crate::value::{Array, Fault, Outcome, Value, text};

fn brief(n: &BigInt) -> String {
    text::brief(&n.clone().into())
}

/// The integer `a` and the modulus `m` that are the two arguments of `call`.
fn residue_and_modulus(call: &str, args: &[Value]) -> Outcome<(BigInt, BigInt)> {
    Ok((integer(call, "a", &args[0])?, at_least(1, call, "m", &args[1])?))
}

/// Explains why `a` lacks the `wanted` thing modulo `m`.
fn not_coprime<T>(wanted: &str, a: &BigInt, m: &BigInt, budget: &Budget) -> Outcome<T> {
    let (common, a, m) = (brief(&big::gcd(a, m, budget)?), brief(a), brief(m));
    Err(Fault::new(format!("{a} has no {wanted} modulo {m}: they must be coprime, but share the factor {common}")))
}

fn invert(a: &BigInt, m: &BigInt, budget: &Budget) -> Outcome<BigInt> {
    big::inverse(a, m, budget)?.map_or_else(|| not_coprime("inverse", a, m, budget), Ok)
}

pub fn power(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    if let [Value::Int(b), Value::Int(n @ 0..), Value::Int(m @ 1..)] = *args {
        return Ok(big::power_modulo_u64(b.rem_euclid(m) as u64, n as u64, m as u64).into());
    }
    let (call, budget) = ("powmod(b, n, m)", machine.budget());
    let (b, n, m) = (integer(call, "b", &args[0])?, integer(call, "n", &args[1])?, at_least(1, call, "m", &args[2])?);
    let base = if n.is_negative() { invert(&b, &m, budget)? } else { b };
    Ok(big::power_modulo(&base, &n.abs(), &m, budget)?.into())
}

pub fn inverse(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (a, m) = residue_and_modulus("invmod(a, m)", args)?;
    invert(&a, &m, machine.budget()).map(Value::from)
}

pub fn extended_gcd(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (a, b) = (integer("egcd(a, b)", "a", &args[0])?, integer("egcd(a, b)", "b", &args[1])?);
    let (g, u, v) = big::extended_gcd(&a, &b, machine.budget())?;
    Ok(Array::row([g, u, v].map(Value::from)).into())
}

pub fn chinese(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (call, budget) = ("chinese(residues, moduli)", machine.budget());
    let entries = |value: &Value| -> Outcome<Vec<Value>> {
        if value.is_number() {
            return Ok(vec![value.clone()]);
        }
        let vector = vector("chinese", value)?;
        budget.allow_entries(vector.len() as u128, 64)?;
        Ok(vector.iter().collect())
    };
    let (residues, moduli) = (entries(&args[0])?, entries(&args[1])?);
    if residues.len() != moduli.len() {
        let counts = format!("{} and {}", residues.len(), moduli.len());
        return Err(Fault::new(format!("{call} needs as many residues as moduli, but they number {counts}")));
    }
    let read =
        |(residue, modulus)| Ok((integer(call, "each residue", residue)?, at_least(1, call, "each modulus", modulus)?));
    let congruences = residues.iter().zip(&moduli).map(read).collect::<Outcome<Vec<_>>>()?;
    match theory::chinese(&congruences, budget)? {
        Some((x, _)) => Ok(x.into()),
        None => {
            let [first, second] =
                theory::conflict(&congruences, budget)?.map(|(a, m)| format!("{} modulo {}", brief(a), brief(m)));
            Err(Fault::new(format!("these congruences have no solution: no number is both {first} and {second}"))
                .with_help("two residues must agree modulo the gcd of their moduli"))
        }
    }
}

pub fn jacobi(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (call, n) = ("jacobi(a, n)", args[1].as_integer().filter(|n| n.is_positive() && n.bit(0)));
    let n = n.ok_or_else(|| outside(call, "n", "an odd positive integer", &args[1]))?;
    Ok(i64::from(theory::jacobi(&integer(call, "a", &args[0])?, &n, machine.budget())?).into())
}

pub fn square_root(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (a, m) = residue_and_modulus("sqrtmod(a, m)", args)?;
    let roots = factoring(machine, |factoriser| SquareRoots::of(&a, &factoriser.factor(&m)?, factoriser.budget))?;
    let roots = roots.ok_or_else(|| {
        Fault::new(format!("{} is not a square modulo {}, so it has no square root there", brief(&a), brief(&m)))
    })?;
    let (root, is_least) = roots.least(machine.budget())?;
    if !is_least {
        machine.note(
            "this is a square root, but perhaps not the least: the modulus has too many primes to compare them all",
        );
    }
    Ok(root.into())
}

pub fn order(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (a, m) = residue_and_modulus("order(a, m)", args)?;
    let order = factoring(machine, |factoriser| theory::order(&a, &m, factoriser))?;
    order.map_or_else(|| not_coprime("order", &a, &m, machine.budget()), |order| Ok(order.into()))
}

pub fn primitive_root(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let m = at_least(1, "primroot(m)", "m", &args[0])?;
    let root = factoring(machine, |factoriser| theory::primitive_root(&m, factoriser))?;
    root.map(Value::from).ok_or_else(|| {
        let domain = "m must be 1, 2, 4, p^k or 2p^k for an odd prime p";
        Fault::new(format!("there is no primitive root modulo {}: {domain}", brief(&m)))
    })
}
