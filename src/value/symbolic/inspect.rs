//! Taking symbolic values apart, and putting values for their symbols.

use std::collections::{BTreeMap, BTreeSet};

use super::{Atom, AtomKind, Polynomial, Symbolic, normal};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::syntax::ast::Name;
use crate::value::{Entries, Outcome, Value, ops};

/// The exponents of some symbols, and their coefficient.
type Term = (Vec<u32>, Value);

/// The symbols anywhere in a value, in the order in which they print.
pub fn symbols(value: &Value) -> Vec<Name> {
    fn gather(value: &Value, names: &mut BTreeSet<Name>) {
        match value {
            Value::Symbolic(expression) => names.extend(expression.atoms().flat_map(Atom::symbols).cloned()),
            Value::Array(array) if let Entries::Mixed(entries) = array.entries() => {
                entries.iter().for_each(|entry| gather(entry, names));
            }
            _ => {}
        }
    }
    let mut names = BTreeSet::new();
    gather(value, &mut names);
    let mut names = Vec::from_iter(names);
    names.sort_by_cached_key(Atom::symbol);
    names
}

/// The numerator and denominator in lowest terms, with no fractions among their coefficients.
pub fn fraction_parts(value: &Value, budget: &Budget) -> Outcome<(Value, Value)> {
    let expression = Symbolic::of(value);
    let shrink = Value::from(expression.numer.rational_content(budget)?.gcd(&Fraction::ONE, budget)?);
    let cleared = |part: &Polynomial| part.divided(&shrink, budget).map(Polynomial::into_value);
    Ok((cleared(&expression.numer)?, cleared(&expression.denom)?))
}

/// A number or symbolic value as a polynomial in `names`.
/// `None` if one of the names is in a denominator, a root or an exponent.
pub fn terms(value: &Value, names: &[Name], budget: &Budget) -> Outcome<Option<Vec<Term>>> {
    let expression = Symbolic::of(value);
    let is_free = |atom: &Atom| names.iter().all(|name| !atom.symbols().contains(name));
    if !super::is_operand(value)
        || !expression.denom.atoms().into_iter().all(is_free)
        || !expression.numer.atoms().into_iter().all(|atom| atom.name().is_some() || is_free(atom))
    {
        return Ok(None);
    }
    let unknowns: Vec<_> = names.iter().map(Atom::symbol).collect();
    let mut groups = BTreeMap::<Vec<u32>, Polynomial>::new();
    for (monomial, number) in expression.numer.terms() {
        let exponents = unknowns.iter().map(|atom| monomial.exponent(atom)).collect();
        groups.entry(exponents).or_default().add_term(monomial.filtered(is_free), number.clone(), budget)?;
    }
    let over_denom = |(exponents, numer)| Ok((exponents, normal::quotient(numer, expression.denom.clone(), budget)?));
    groups.into_iter().map(over_denom).collect::<Outcome<_>>().map(Some)
}

/// The coefficients of a polynomial in `name`, the constant first. Zero has none.
pub fn coefficients(value: &Value, name: &Name, budget: &Budget) -> Outcome<Option<Vec<Value>>> {
    let Some(terms) = terms(value, std::slice::from_ref(name), budget)? else { return Ok(None) };
    let count = terms.last().map_or(0, |(exponents, _)| u128::from(exponents[0]) + 1);
    let mut dense = vec![Value::Int(0); budget.allow_entries(count, size_of::<Value>())?];
    for (exponents, coefficient) in terms {
        dense[exponents[0] as usize] = coefficient;
    }
    Ok(Some(dense))
}

/// The gcd of two exact polynomials, with that of their whole coefficients and a positive lead.
pub fn gcd(user: &str, a: &Value, b: &Value, budget: &Budget) -> Outcome {
    let polynomial = |value| match Symbolic::of(value).into_owned() {
        Symbolic { numer, denom } if denom.is_one() && numer.is_exact() => Ok(numer),
        _ => Err(ops::needs(user, "integers or exact polynomials", value)),
    };
    let (a, b) = (polynomial(a)?, polynomial(b)?);
    let content = |part: &Polynomial| if part.is_zero() { Ok(Fraction::ZERO) } else { part.rational_content(budget) };
    let content = content(&a)?.gcd(&content(&b)?, budget)?;
    ops::multiply(&super::gcd::gcd(&a, &b, budget)?.into_value(), &content.into(), budget)
}

/// `value` with each named symbol replaced, all at once.
pub fn substitute(value: &Value, replacements: &[(Name, Value)], budget: &Budget) -> Outcome {
    let expression = match value {
        Value::Array(array) if matches!(array.entries(), Entries::Mixed(_)) => {
            return Ok(array.try_map(budget, |entry| substitute(&entry, replacements, budget))?.into());
        }
        Value::Symbolic(expression) => expression,
        _ => return Ok(value.clone()),
    };
    let inside = |part| substitute(part, replacements, budget);
    let mut images = BTreeMap::new();
    for atom in expression.atoms() {
        let Some((_, replacement)) = replacements.iter().find(|(name, _)| atom.symbols().contains(name)) else {
            continue;
        };
        let image = match atom.kind() {
            AtomKind::Symbol(name) => match replacement.sole_entry().unwrap_or_else(|| replacement.clone()) {
                image if image.is_number() || super::is_operand(&image) => image,
                other => return Err(ops::needs(&format!("the symbol `{name}`"), "a number in its place", &other)),
            },
            AtomKind::Root { radicand, degree } => {
                ops::power(&inside(radicand)?, &Fraction::ratio(1, (*degree).into()).into(), budget)?
            }
            AtomKind::Exponential { base, exponent } | AtomKind::Power { base, exponent } => {
                ops::power(&inside(base)?, &inside(exponent)?, budget)?
            }
        };
        images.insert(atom, image);
    }
    ops::divide(&evaluate(&expression.numer, &images, budget)?, &evaluate(&expression.denom, &images, budget)?, budget)
}

fn evaluate(polynomial: &Polynomial, images: &BTreeMap<&Atom, Value>, budget: &Budget) -> Outcome {
    let Some((atom, image)) = polynomial.atoms().into_iter().find_map(|atom| images.get_key_value(atom)) else {
        return Ok(polynomial.clone().into_value());
    };
    // Horner's rule, from the highest power down.
    let raised =
        |total: &Value, gap: u32| ops::multiply(total, &ops::power(image, &Value::Int(gap.into()), budget)?, budget);
    let (mut total, mut degree) = (Value::Int(0), polynomial.degree(atom));
    for (next, part) in polynomial.by_powers_of(atom).into_iter().rev() {
        budget.check()?;
        total = ops::add(&raised(&total, degree - next)?, &evaluate(&part, images, budget)?, budget)?;
        degree = next;
    }
    raised(&total, degree)
}

/// `value` with `change` applied to each number in it, or to each coefficient other than 1 and -1.
pub fn map_coefficients(value: &Value, budget: &Budget, change: &dyn Fn(&Value) -> Outcome) -> Outcome {
    match value {
        Value::Array(array) => Ok(array.try_map(budget, |entry| map_coefficients(&entry, budget, change))?.into()),
        Value::Symbolic(expression) => {
            let image = |part: &Polynomial| {
                part.map(
                    budget,
                    |_, number| if matches!(number, Value::Int(1 | -1)) { Ok(number.clone()) } else { change(number) },
                )
            };
            normal::quotient(image(&expression.numer)?, image(&expression.denom)?, budget)
        }
        _ if value.is_number() => change(value),
        _ => Ok(value.clone()),
    }
}
