//! Families of integer solutions, written as expressions in their parameters.

use num_bigint::BigInt;
use num_traits::Zero;

use super::listed;
use crate::math::Budget;
use crate::math::algebra::integer::{Affine, Orbits};
use crate::math::tower::Fraction;
use crate::syntax::ast::Name;
use crate::value::linear::Rows;
use crate::value::{Array, Fault, Outcome, Value, ops, symbolic, text};

pub fn linear_family(Affine { origin, basis }: &Affine, parameters: &[Name], budget: &Budget) -> Outcome<Vec<Value>> {
    let coordinate = |at: usize| {
        let mut steps = basis.iter().zip(parameters).filter(|(vector, _)| !vector[at].is_zero());
        steps.try_fold(Value::from(origin[at].clone()), |sum, (vector, name)| {
            ops::add(&sum, &ops::multiply(&vector[at].clone().into(), &symbolic::symbol(name), budget)?, budget)
        })
    };
    (0..origin.len()).map(coordinate).collect()
}

/// The family with values for some of its parameters, and the others numbered afresh.
pub fn composed(
    family: &[Value],
    bound: &[Name],
    values: Vec<Value>,
    names: &[Name],
    budget: &Budget,
) -> Outcome<Vec<Value>> {
    let values: Vec<_> = bound.iter().cloned().zip(values).collect();
    let row = symbolic::substitute(&Array::row(family.iter().cloned()).into(), &values, budget)?;
    let left = symbolic::symbols(&row).into_iter().filter(|name| names.contains(name));
    let row = symbolic::substitute(&row, &left.zip(names.iter().map(symbolic::symbol)).collect::<Vec<_>>(), budget)?;
    Ok(row.as_array().into_iter().flat_map(Array::iter).collect())
}

pub fn closed_forms(orbits: &Orbits, exponent: &Name, budget: &Budget) -> Outcome<Rows> {
    let Orbits { discriminant, unit: [t, u], centre, scale, seeds } = orbits;
    let root = ops::sqrt(&discriminant.clone().into(), budget)?;
    let ratio = |a: &BigInt, b: BigInt| Fraction::new(a.clone(), b, budget).map(Value::from);
    let conjugates = |rational: Value, irrational: Value| {
        let irrational = ops::multiply(&irrational, &root, budget)?;
        Ok::<_, Fault>([ops::add(&rational, &irrational, budget)?, ops::subtract(&rational, &irrational, budget)?])
    };
    let units = conjugates(ratio(t, 2.into())?, ratio(u, 2.into())?)?;
    let powers = units.iter().map(|unit| ops::power(unit, &symbolic::symbol(exponent), budget));
    let powers = powers.collect::<Outcome<Vec<_>>>()?;
    let coordinate = |[p, q]: &[Vec<BigInt>; 2], at: usize| {
        let weights = conjugates(ratio(&p[at], scale * 2)?, ratio(&q[at], scale * 2 * discriminant)?)?;
        weights.iter().zip(&powers).try_fold(ratio(&centre[at], scale.clone())?, |sum, (weight, power)| {
            ops::add(&sum, &ops::multiply(weight, power, budget)?, budget)
        })
    };
    seeds.iter().map(|seed| (0..2).map(|at| coordinate(seed, at)).collect()).collect()
}

/// Closed forms hide how small their members are, so a few are shown, if they are short.
pub fn first_members(rows: &Rows, parameters: &[Name], budget: &Budget) -> Outcome<Option<String>> {
    let (Some(row), [n]) = (rows.first(), parameters) else { return Ok(None) };
    if row.iter().all(|entry| matches!(symbolic::terms(entry, parameters, budget), Ok(Some(_)))) {
        return Ok(None);
    }
    let mut members = Vec::new();
    for k in 0..3 {
        let member = row.iter().map(|entry| symbolic::substitute(entry, &[(n.clone(), Value::Int(k))], budget));
        let member = member.collect::<Outcome<Vec<_>>>()?;
        if !member.iter().all(|entry| matches!(entry, Value::Int(_))) {
            break;
        }
        members.push(format!("({})", member.iter().map(text::brief).collect::<Vec<_>>().join(", ")));
    }
    let values = listed(&["0", "1", "2"][..members.len()]);
    Ok((!members.is_empty()).then(|| format!("for {n} = {values}, the first row is {}", listed(&members))))
}
