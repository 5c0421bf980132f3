//! Congruences, the Jacobi symbol and the group of units.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::factoring::{Factoriser, Factors};
use super::primality::split_twos;
use crate::math::{Budget, Result, big};

/// Joins `(residue, modulus)` pairs, whose moduli are positive and may share factors, into one with its residue in
/// `0..modulus`. `None` if they contradict each other.
pub fn chinese(congruences: &[(BigInt, BigInt)], budget: &Budget) -> Result<Option<(BigInt, BigInt)>> {
    let (left, right) = match congruences {
        [] => return Ok(Some((BigInt::ZERO, BigInt::one()))),
        [(residue, modulus)] => return Ok(Some((big::residue(residue, modulus, budget)?, modulus.clone()))),
        _ => congruences.split_at(congruences.len() / 2),
    };
    budget.check()?;
    let (Some((a, m)), Some((b, n))) = (chinese(left, budget)?, chinese(right, budget)?) else { return Ok(None) };
    let (common, u, _) = big::extended_gcd(&m, &n, budget)?;
    let (gap, rest) = big::div_rem(&(b - &a), &common, budget)?;
    if !rest.is_zero() {
        return Ok(None);
    }
    let new = big::div_rem(&n, &common, budget)?.0;
    let steps = big::residue(&big::multiply(&gap, &u, budget)?, &new, budget)?;
    Ok(Some((a + big::multiply(&m, &steps, budget)?, big::multiply(&m, &new, budget)?)))
}

/// Two of the congruences that contradict each other, given that [`chinese`] finds no solution.
pub fn conflict<'a>(congruences: &'a [(BigInt, BigInt)], budget: &Budget) -> Result<[&'a (BigInt, BigInt); 2]> {
    // The shortest beginning that has no solution together with `extra` ends in a culprit.
    let culprit = |extra: &[(BigInt, BigInt)]| -> Result<_> {
        let (mut solvable, mut unsolvable) = (0, congruences.len());
        while solvable + 1 < unsolvable {
            let middle = solvable.midpoint(unsolvable);
            let has_solution = chinese(&[&congruences[..middle], extra].concat(), budget)?.is_some();
            *(if has_solution { &mut solvable } else { &mut unsolvable }) = middle;
        }
        Ok(&congruences[solvable])
    };
    let later = culprit(&[])?;
    Ok([culprit(std::slice::from_ref(later))?, later])
}

/// Whether the symbol changes sign when `2^twos·odd` over `n` becomes `n` over `odd`. Only the low bits matter.
fn flips(twos: u64, odd: u64, n: u64) -> bool {
    (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (odd & n & 2 != 0)
}

/// The Jacobi symbol, for an odd `n`.
pub fn jacobi_u64(mut a: u64, mut n: u64) -> i8 {
    let mut negative = false;
    a %= n;
    while a != 0 {
        let twos = a.trailing_zeros();
        let odd = a >> twos;
        negative ^= flips(twos.into(), odd, n);
        (a, n) = (n % odd, odd);
    }
    i8::from(n == 1) * if negative { -1 } else { 1 }
}

/// The Jacobi symbol, for an odd `n > 0`.
pub fn jacobi(a: &BigInt, n: &BigInt, budget: &Budget) -> Result<i8> {
    let low = |n: &BigInt| n.iter_u64_digits().next().unwrap_or(0);
    let (mut a, mut n, mut sign) = (big::residue(a, n, budget)?, n.clone(), 1);
    while !a.is_zero() {
        if let (Some(a), Some(n)) = (a.to_u64(), n.to_u64()) {
            return Ok(sign * jacobi_u64(a, n));
        }
        budget.check()?;
        let (twos, odd) = split_twos(a);
        if flips(twos, low(&odd), low(&n)) {
            sign = -sign;
        }
        (a, n) = (big::div_rem(&n, &odd, budget)?.1, odd);
    }
    Ok(sign * i8::from(n.is_one()))
}

/// The factors of λ of the number with these `factors`.
fn group_exponent(factors: &Factors, factoriser: &mut Factoriser) -> Result<Vec<(BigInt, u64)>> {
    let mut highest = BTreeMap::new();
    for (p, exponent) in factors {
        let own = exponent - 1 - u64::from(*p == 2.into() && *exponent > 2);
        for (q, exponent) in factoriser.factor(&(p - 1))?.into_iter().chain([(p.clone(), own)]) {
            let held = highest.entry(q).or_insert(0);
            *held = exponent.max(*held);
        }
    }
    Ok(highest.into_iter().filter(|(_, exponent)| *exponent > 0).collect())
}

fn expand(factors: &Factors, budget: &Budget) -> Result<BigInt> {
    let powers = factors.iter().map(|(p, exponent)| big::power(p, *exponent, budget));
    big::product(&powers.collect::<Result<Vec<_>>>()?, budget)
}

/// The order of `a`, which divides the number with the factors `multiple`. Halving the list shares the powers.
fn order_within(a: &BigInt, multiple: &Factors, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    if a.is_one() || multiple.is_empty() {
        return Ok(BigInt::one());
    }
    if let [(q, most)] = multiple {
        let (mut power, mut exponent) = (a.clone(), 0);
        while exponent < *most && !power.is_one() {
            budget.check()?;
            (power, exponent) = (big::power_modulo(&power, q, modulus, budget)?, exponent + 1);
        }
        return big::power(q, exponent, budget);
    }
    let part = |kept, removed| {
        order_within(&big::power_modulo(a, &expand(removed, budget)?, modulus, budget)?, kept, modulus, budget)
    };
    let (left, right) = multiple.split_at(multiple.len() / 2);
    big::multiply(&part(left, right)?, &part(right, left)?, budget)
}

/// The least `k ≥ 1` with `a^k ≡ 1`, for `modulus > 0`. `None` unless they are coprime.
pub fn order(a: &BigInt, modulus: &BigInt, factoriser: &mut Factoriser) -> Result<Option<BigInt>> {
    let budget = factoriser.budget;
    if !big::gcd(a, modulus, budget)?.is_one() {
        return Ok(None);
    }
    let multiple = group_exponent(&factoriser.factor(modulus)?, factoriser)?;
    order_within(&big::residue(a, modulus, budget)?, &multiple, modulus, budget).map(Some)
}

/// The least generator of the units modulo `modulus > 0`, if they have one.
pub fn primitive_root(modulus: &BigInt, factoriser: &mut Factoriser) -> Result<Option<BigInt>> {
    if *modulus <= 4.into() {
        return Ok(Some(modulus - 1));
    }
    let (budget, (twos, odd)) = (factoriser.budget, split_twos(modulus.clone()));
    if twos > 1 {
        return Ok(None);
    }
    let Some((p, exponent)) = factoriser.prime_power(&odd)? else { return Ok(None) };
    // A generator modulo p² is one modulo every higher power.
    let factors = [(p, exponent.min(2))];
    let (reduced, group) = (expand(&factors, budget)?, group_exponent(&factors, factoriser)?);
    let size = expand(&group, budget)?;
    let mut candidate = BigInt::one();
    loop {
        budget.check()?;
        candidate += 1 + twos;
        if jacobi(&candidate, &factors[0].0, budget)? == -1
            && order_within(&candidate, &group, &reduced, budget)? == size
        {
            return Ok(Some(candidate));
        }
    }
}
