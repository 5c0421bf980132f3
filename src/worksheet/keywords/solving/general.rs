//! `solve` over the complex numbers.

use std::cmp::Ordering;

use super::elimination::{Elimination, Solution};
use super::problem::{IsDefined, Problem, numerator};
use super::{Solved, listed};
use crate::math::Budget;
use crate::syntax::ast::Name;
use crate::value::linear::polynomial::{as_decimals, ascending, complex_order, has_floats, rounded};
use crate::value::linear::{Rows, polynomial};
use crate::value::{Array, Fault, Outcome, Value, ops, symbolic, text};

/// Given `digits`, inexact values are fractions that are right to so many digits, and not floats.
pub fn solve(problem: &Problem, digits: Option<usize>, is_defined: IsDefined, budget: &Budget) -> Outcome<Solved> {
    let unknowns = &problem.unknowns;
    let cleared = |value: &Value| polynomial_part(value, unknowns, budget);
    let equations = problem.equations.iter().map(|equation| cleared(&equation.value)).collect::<Outcome<Vec<_>>>()?;
    let nonzero = problem.nonzero.iter().map(cleared).collect::<Outcome<Vec<_>>>()?;
    let from_floats = problem.equations.iter().any(|equation| has_floats(&equation.value));
    let mut elimination = Elimination::new(unknowns, digits.map_or(0, |digits| 4 * digits as u64), budget);
    let mut rows = Rows::new();
    for solution in elimination.solve(equations, nonzero.clone())? {
        let row = row_of(
            &solution,
            unknowns,
            |name| from_floats || digits.is_none() && solution.inexact.contains(name),
            budget,
        )?;
        if is_defined(&row)? {
            rows.push(row);
        } else {
            elimination.met_false_root = true;
        }
    }
    let rows = distinct(ascending(rows, |a, b| row_order(a, b, budget))?, problem, budget)?;
    let remarks = match rows.is_empty() {
        true => vec![why_none(&elimination, problem.equations.len())],
        false => remarks(&rows, problem, &nonzero, from_floats, budget)?,
    };
    Ok(Solved { rows, remarks })
}

/// The exact numerator, which must be a polynomial in the unknowns.
fn polynomial_part(value: &Value, unknowns: &[Name], budget: &Budget) -> Outcome {
    let numerator = numerator(&as_decimals(value, budget)?, budget)?;
    for name in unknowns {
        if symbolic::terms(&numerator, std::slice::from_ref(name), budget)?.is_none() {
            let message =
                format!("`solve` takes polynomials and their quotients, but `{name}` is in a root or an exponent");
            return Err(
                Fault::new(message).with_help(format!("`search({name} ∈ 1..100, equation)` tries a range of values"))
            );
        }
    }
    Ok(numerator)
}

/// An unknown that is left free stands for itself.
fn row_of(
    solution: &Solution,
    unknowns: &[Name],
    is_float: impl Fn(&Name) -> bool,
    budget: &Budget,
) -> Outcome<Vec<Value>> {
    let entry = |name: &Name| match solution.values.iter().find(|(known, _)| known == name) {
        Some((_, value)) if is_float(name) => rounded(value, budget),
        Some((_, value)) => Ok(value.clone()),
        None => Ok(symbolic::symbol(name)),
    };
    unknowns.iter().map(entry).collect()
}

/// Real solutions come first, then complex ones, then those with symbols.
fn row_order(a: &[Value], b: &[Value], budget: &Budget) -> Outcome<Ordering> {
    let kind = |row: &[Value]| (!row.iter().all(Value::is_number), !row.iter().all(ops::is_real));
    let entries = a.iter().zip(b).map(|(a, b)| complex_order(a, b, budget));
    let mut orders = std::iter::once(Ok(kind(a).cmp(&kind(b)))).chain(entries);
    orders.find(|order| !matches!(order, Ok(Ordering::Equal))).unwrap_or(Ok(Ordering::Equal))
}

/// Different cases of a system can reach one solution. The roots of one unknown are distinct even if they round alike.
fn distinct(mut rows: Rows, problem: &Problem, budget: &Budget) -> Outcome<Rows> {
    for at in (0..rows.len()).rev().filter(|_| problem.unknowns.len() > 1) {
        let row = rows.remove(at);
        let (values, whole) = (problem.assignment(&row), Array::row(row.iter().cloned()).into());
        let mut is_member = false;
        for family in &rows {
            is_member |= match symbolic::substitute(&Array::row(family.iter().cloned()).into(), &values, budget) {
                Ok(member) => ops::same(&member, &whole, budget)?,
                Err(fault) if fault.is_catchable() => false,
                Err(fault) => return Err(fault),
            };
        }
        if !is_member {
            rows.insert(at, row);
        }
    }
    Ok(rows)
}

fn why_none(elimination: &Elimination, equations: usize) -> String {
    match &elimination.condition {
        Some(condition) => format!("no solution in general: there can be one only if {} = 0", text::brief(condition)),
        None if elimination.met_false_root && equations == 1 => {
            "no solution: each root of the numerator is ruled out, by a zero divisor or a `≠`".to_owned()
        }
        None if equations == 1 => "no solution: the two sides are never equal".to_owned(),
        None => "no solution: the equations contradict each other".to_owned(),
    }
}

fn remarks(
    rows: &Rows,
    problem: &Problem,
    nonzero: &[Value],
    from_floats: bool,
    budget: &Budget,
) -> Outcome<Vec<String>> {
    let mut remarks = Vec::new();
    let entries = || rows.iter().flatten();
    let symbols = symbolic::symbols(&Array::column(entries().cloned()).into());
    let free: Vec<Name> = problem.unknowns.iter().filter(|name| symbols.contains(name)).cloned().collect();
    if !free.is_empty() {
        let values = if free.len() == 1 { "value" } else { "values" };
        remarks.push(format!("infinitely many solutions, for any {values} of {}", listed(&free)));
    }
    let mut divisors = Vec::new();
    for row in rows.iter().filter(|_| !symbols.is_empty()) {
        for entry in row {
            divisors.push(symbolic::fraction_parts(entry, budget)?.1);
        }
        for condition in nonzero {
            divisors.push(numerator(&symbolic::substitute(condition, &problem.assignment(row), budget)?, budget)?);
        }
    }
    remarks.extend(provided_nonzero(&divisors, budget)?);
    let decimals = rows.iter().filter(|row| row.iter().any(has_floats)).count();
    if from_floats {
        remarks.push("given as decimals, because the equation has floats in it".to_owned());
    } else if decimals > 0 {
        let which = match (decimals, rows.len()) {
            (1, 1) => "the solution is".to_owned(),
            (1, all) => format!("1 of the {all} solutions is"),
            (some, all) if some < all => format!("{some} of the {all} solutions are"),
            _ => "the solutions are".to_owned(),
        };
        remarks.push(format!("{which} given as decimals: only rational and quadratic roots are exact"));
    }
    Ok(remarks)
}

/// "provided that a ≠ 0 and b - 1 ≠ 0", for the factors of those values that have symbols in them.
pub fn provided_nonzero(values: &[Value], budget: &Budget) -> Outcome<Option<String>> {
    let mut conditions = Vec::new();
    for value in values.iter().filter(|value| !value.is_number()) {
        for (factor, _) in polynomial::factors(value, budget)?.unwrap_or_else(|| vec![(value.clone(), 1)]) {
            let condition = format!("{} ≠ 0", text::brief(&factor));
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
    }
    Ok((!conditions.is_empty()).then(|| format!("provided that {}", listed(&conditions))))
}
