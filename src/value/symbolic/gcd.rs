//! Greatest common divisors of polynomials in several atoms.
//!
//! Rational ones go to the heuristic of Char, Geddes and Gonnet (1989): put a large integer for an atom, take the gcd
//! of what is left, and read the polynomial off its digits. A primitive remainder sequence does the rest.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Atom, Monomial, Polynomial};
use crate::math::{Budget, big};
use crate::value::{Fault, Outcome, Value, ops};

/// The heuristic is not tried where its integers would be longer than this.
const HEURISTIC_BITS: f64 = 4e6;

/// Both without their common factor.
pub fn cancel(a: &Polynomial, b: &Polynomial, budget: &Budget) -> Outcome<(Polynomial, Polynomial)> {
    if !a.is_exact() && a.subtract(b, budget)?.is_zero() {
        return Ok((Polynomial::one(), Polynomial::one()));
    }
    let common = gcd(a, b, budget)?;
    Ok((quotient(a, &common, budget)?, quotient(b, &common, budget)?))
}

/// By a polynomial that is known to divide.
pub fn quotient(a: &Polynomial, divisor: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    if divisor.is_one() {
        return Ok(a.clone());
    }
    a.exact_quotient(divisor, budget)?.ok_or_else(|| Fault::new("a common factor does not divide exactly"))
}

/// The standard gcd. Where there are floats, only common powers of atoms are found.
pub fn gcd(a: &Polynomial, b: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let (a, b) = if a.terms().len() < b.terms().len() { (b, a) } else { (a, b) };
    let is_exact = a.is_exact() && b.is_exact();
    if b.is_zero() && is_exact {
        return a.standard(budget);
    }
    if b.terms().len() <= 1 || !is_exact {
        let monomials = b.terms().chain(a.terms()).map(|(monomial, _)| monomial);
        let common =
            monomials.fold(None, |common: Option<Monomial>, next| Some(common.as_ref().unwrap_or(next).gcd(next)));
        return Ok(Polynomial::term(common.unwrap_or_default(), Value::Int(1)));
    }
    let (atoms, other_atoms) = (a.atoms(), b.atoms());
    if let Some(atom) = atoms.symmetric_difference(&other_atoms).next() {
        return common_to_all(a.by_powers_of(atom).into_values().chain(b.by_powers_of(atom).into_values()), budget);
    }
    let (a, b) = (&a.standard(budget)?, &b.standard(budget)?);
    let digits: f64 = atoms.iter().map(|atom| f64::from(a.degree(atom).max(b.degree(atom))) + 1.0).product();
    if a.is_rational()
        && b.is_rational()
        && digits * (largest(a).max(largest(b)).bits() + 8) as f64 <= HEURISTIC_BITS
        && let Some(common) = by_evaluation(a, b, budget)?
    {
        return common.standard(budget);
    }
    if a.exact_quotient(b, budget)?.is_some() {
        return Ok(b.clone());
    }
    match atoms.iter().min_by_key(|atom| a.degree(atom).min(b.degree(atom))) {
        Some(atom) => by_remainders(a, b, atom, budget),
        None => Ok(Polynomial::one()),
    }
}

fn common_to_all(parts: impl Iterator<Item = Polynomial>, budget: &Budget) -> Outcome<Polynomial> {
    let mut parts: Vec<_> = parts.collect();
    parts.sort_by_key(|part| part.terms().len());
    parts.iter().try_fold(
        Polynomial::default(),
        |common, part| if common.is_one() { Ok(common) } else { gcd(&common, part, budget) },
    )
}

/// The factor that is free of `atom`, and the rest in standard form.
pub fn split_content(a: &Polynomial, atom: &Atom, budget: &Budget) -> Outcome<(Polynomial, Polynomial)> {
    let content = common_to_all(a.by_powers_of(atom).into_values(), budget)?;
    let rest = quotient(a, &content, budget)?.standard(budget)?;
    Ok((content, rest))
}

fn by_remainders(a: &Polynomial, b: &Polynomial, atom: &Atom, budget: &Budget) -> Outcome<Polynomial> {
    let ((a_content, mut a), (b_content, mut b)) = (split_content(a, atom, budget)?, split_content(b, atom, budget)?);
    let content = gcd(&a_content, &b_content, budget)?;
    if a.atoms().len() > 1 && images_are_coprime(&a, &b, atom, budget)? {
        return Ok(content);
    }
    loop {
        let (degree, lead) = b.by_powers_of(atom).pop_last().unwrap_or_default();
        while let Some((high, top)) = a.by_powers_of(atom).pop_last().filter(|(high, _)| *high >= degree) {
            let shift = Polynomial::term(Monomial::of(atom.clone(), high - degree), Value::Int(1));
            a = a.multiply(&lead, budget)?.subtract(&b.multiply(&top.multiply(&shift, budget)?, budget)?, budget)?;
        }
        if a.is_zero() {
            return b.multiply(&content, budget)?.standard(budget);
        }
        (a, b) = (b, split_content(&a, atom, budget)?.1);
    }
}

/// Whether giving values to the other atoms shows that no common factor holds `atom`. Most pairs end here.
fn images_are_coprime(a: &Polynomial, b: &Polynomial, atom: &Atom, budget: &Budget) -> Outcome<bool> {
    let (mut x, mut y) = (a.clone(), b.clone());
    for (other, point) in a.atoms().union(&b.atoms()).filter(|other| **other != atom).zip(3i64..) {
        let point = Value::Int(point.pow(3) % 1009);
        (x, y) = (at(&x, other, &point, budget)?, at(&y, other, &point, budget)?);
    }
    Ok(x.degree(atom) == a.degree(atom) && gcd(&x, &y, budget)?.is_one())
}

fn at(a: &Polynomial, atom: &Atom, point: &Value, budget: &Budget) -> Outcome<Polynomial> {
    let mut image = Polynomial::default();
    for (degree, part) in a.by_powers_of(atom) {
        image.add_multiple(
            &part,
            &Monomial::default(),
            &ops::power(point, &Value::Int(degree.into()), budget)?,
            budget,
        )?;
    }
    Ok(image)
}

fn largest(a: &Polynomial) -> BigInt {
    a.terms().filter_map(|(_, number)| number.as_integer()).map(|n| n.abs()).max().unwrap_or_default()
}

/// The gcd over the integers, if a few points are enough to find it.
fn by_evaluation(a: &Polynomial, b: &Polynomial, budget: &Budget) -> Outcome<Option<Polynomial>> {
    let (a_content, b_content) = (a.rational_content(budget)?, b.rational_content(budget)?);
    let content = Polynomial::constant(a_content.gcd(&b_content, budget)?.into());
    let (a, b) = (a.divided(&a_content.into(), budget)?, b.divided(&b_content.into(), budget)?);
    let Some(atom) = a.atoms().pop_first().filter(|_| b.as_constant().is_none()) else { return Ok(Some(content)) };
    let mut point: BigInt = largest(&a).max(largest(&b)) * 2 + 29;
    for _ in 0..4 {
        let image = |of| at(of, atom, &point.clone().into(), budget);
        let Some(common) = by_evaluation(&image(&a)?, &image(&b)?, budget)? else { return Ok(None) };
        let guess = from_digits(&common, atom, &point, budget)?.standard(budget)?;
        if guess.is_one()
            || (a.exact_quotient(&guess, budget)?.is_some() && b.exact_quotient(&guess, budget)?.is_some())
        {
            return guess.multiply(&content, budget).map(Some);
        }
        point = point * 73_794 / 2_701 + 1;
    }
    Ok(None)
}

/// Writes each coefficient in the base `point`, with digits of either sign, and puts `atom` for the base.
fn from_digits(image: &Polynomial, atom: &Atom, point: &BigInt, budget: &Budget) -> Outcome<Polynomial> {
    let mut polynomial = Polynomial::default();
    for (monomial, number) in image.terms() {
        let (mut rest, mut degree) = (number.as_integer().unwrap_or_default(), 0);
        while rest != BigInt::ZERO {
            let (mut higher, mut digit) = big::div_rem(&rest, point, budget)?;
            if digit.abs() * 2 > *point {
                higher += digit.signum();
                digit -= digit.signum() * point;
            }
            polynomial.add_term(monomial.multiply(&Monomial::of(atom.clone(), degree))?, digit.into(), budget)?;
            (rest, degree) = (higher, degree + 1);
        }
    }
    Ok(polynomial)
}

/// The greatest polynomial whose square divides `a`, which is exact.
pub fn square_part(a: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
    let Some(atom) = a.atoms().pop_first() else { return Ok(Polynomial::one()) };
    let (content, mut rest) = split_content(a, atom, budget)?;
    let mut root = square_part(&content, budget)?;
    loop {
        // The atom times the derivative keeps every monomial in its place.
        let weighted = rest.map(budget, |monomial, number| {
            ops::multiply(number, &Value::Int(monomial.exponent(atom).into()), budget)
        })?;
        let slope = quotient(&weighted, &Polynomial::term(Monomial::of(atom.clone(), 1), Value::Int(1)), budget)?;
        let excess = gcd(&rest, &slope, budget)?;
        let repeated = gcd(&excess, &quotient(&rest, &excess, budget)?, budget)?;
        if repeated.is_one() {
            return Ok(root);
        }
        rest = quotient(&rest, &repeated.power(2, budget)?, budget)?;
        root = root.multiply(&repeated, budget)?;
    }
}
