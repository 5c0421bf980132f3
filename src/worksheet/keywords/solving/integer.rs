//! `solve, …, integer`. The linear equations and congruences are solved first; what is left must be polynomials in one
//! of their parameters, a quadratic in two, or a system with finitely many solutions.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::elimination::Elimination;
use super::families::{closed_forms, composed, first_members, linear_family};
use super::general::provided_nonzero;
use super::problem::{IsDefined, Problem, numerator};
use super::{Solved, listed};
use crate::math::Budget;
use crate::math::algebra::integer::{Conic, Linear, Obstacle, solve_linear};
use crate::math::algebra::integer_roots;
use crate::math::number_theory::Factoriser;
use crate::syntax::ast::Name;
use crate::value::linear::polynomial::{as_decimals, value_at};
use crate::value::linear::{Rows, without_denominators};
use crate::value::text::Literal;
use crate::value::{Array, Fault, Outcome, Value, symbolic, text};

const PROBABLE: &str = "that none is missing rests on a probable prime above 2^64, which passed the Baillie-PSW test";

/// A float with more digits than this is a rounded value, not a decimal that someone wrote.
const MOST_WRITTEN: u64 = 1_000_000_000_000;

/// A polynomial times `scale`, as the exponents and the integer coefficient of each term.
struct Terms {
    terms: Vec<(Vec<u32>, BigInt)>,
    scale: BigInt,
}

impl Terms {
    fn of(value: &Value, names: &[Name], budget: &Budget) -> Outcome<Terms> {
        let terms = symbolic::terms(value, names, budget)?;
        let terms = terms.ok_or_else(|| beyond("has an unknown in a root, an exponent or a divisor", names))?;
        let (exponents, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        if let Some(other) = coefficients.iter().find(|coefficient| coefficient.as_fraction().is_none()) {
            return Err(match symbolic::symbols(other).first() {
                Some(name) => {
                    Fault::new(format!("solving in integers needs numbers as coefficients, but `{name}` has no value"))
                        .with_help(format!("give `{name}` a value, or list it among the unknowns"))
                }
                None => beyond(&format!("has the irrational coefficient {}", text::brief(other)), names),
            });
        }
        let (integers, scale) = without_denominators(&coefficients, budget)?;
        Ok(Terms { terms: exponents.into_iter().zip(integers).collect(), scale })
    }

    fn degree(&self) -> u64 {
        self.terms.iter().map(|(exponents, _)| exponents.iter().copied().map(u64::from).sum()).max().unwrap_or(0)
    }

    fn coefficient(&self, is_wanted: impl Fn(&[u32]) -> bool) -> BigInt {
        self.terms.iter().find(|(exponents, _)| is_wanted(exponents)).map(|(_, c)| c.clone()).unwrap_or_default()
    }
}

/// The error for an equation that no method here solves completely.
fn beyond(why: &str, unknowns: &[Name]) -> Fault {
    let ranges: String = unknowns.iter().map(|name| format!("{name} ∈ -100..100, ")).collect();
    Fault::new(format!("cannot find all the integer solutions of an equation that {why}")).with_help(format!(
        "`solve` takes linear systems and congruences, polynomials in one unknown, and quadratics in two; \
         `search({ranges}equation)` finds the solutions in a box"
    ))
}

pub fn solve(problem: &Problem, is_defined: IsDefined, budget: &Budget) -> Outcome<Solved> {
    let mut primes = Factoriser::new(budget);
    let mut solved = admitted(candidates(problem, &mut primes)?, problem, is_defined, budget)?;
    solved.remarks.extend((!primes.all_proved).then(|| PROBABLE.to_owned()));
    Ok(solved)
}

/// Keeps the candidates at which nothing divides by zero, and says what they are.
fn admitted(candidates: Found, problem: &Problem, is_defined: IsDefined, budget: &Budget) -> Outcome<Solved> {
    let (mut rows, mut divisors) = (Rows::new(), Vec::new());
    let candidates = match candidates {
        Ok(candidates) => candidates,
        Err(reason) => return Ok(Solved { rows, remarks: vec![format!("no integer solution: {reason}")] }),
    };
    let nonzero = problem.nonzero.iter().map(|value| numerator(&as_decimals(value, budget)?, budget));
    let nonzero = nonzero.collect::<Outcome<Vec<_>>>()?;
    for row in candidates {
        let at_row = nonzero.iter().map(|value| symbolic::substitute(value, &problem.assignment(&row), budget));
        let at_row = at_row.collect::<Outcome<Vec<_>>>()?;
        if !at_row.iter().any(Value::is_zero) && is_defined(&row)? {
            divisors
                .extend(nonzero.iter().zip(at_row).filter(|(_, at)| !at.is_number()).map(|(value, _)| value.clone()));
            rows.push(row);
        }
    }
    let parameters = symbolic::symbols(&Array::column(rows.iter().flatten().cloned()).into());
    let remark = match (rows.len(), parameters.len()) {
        (0, _) => "no integer solution: each candidate is ruled out, by a zero divisor or a `≠`".to_owned(),
        (1, 0) => "the only integer solution".to_owned(),
        (count, 0) => format!("all {count} integer solutions"),
        (_, 1) => format!("all the integer solutions, for any integer {}", parameters[0]),
        _ => format!("all the integer solutions, for any integers {}", listed(&parameters)),
    };
    let remarks = [Some(remark), provided_nonzero(&divisors, budget)?, first_members(&rows, &parameters, budget)?];
    Ok(Solved { rows, remarks: remarks.into_iter().flatten().collect() })
}

/// Rows of numbers or of expressions in parameters, or else the reason why there is none.
type Found = Result<Rows, String>;

fn candidates(problem: &Problem, primes: &mut Factoriser) -> Outcome<Found> {
    let budget = primes.budget;
    let (unknowns, mut linear, mut curved) = (&problem.unknowns, Vec::new(), Vec::new());
    for equation in &problem.equations {
        let value = exact(&equation.value, budget)?;
        let value = if equation.modulus.is_zero() { numerator(&value, budget)? } else { value };
        let terms = Terms::of(&value, unknowns, budget)?;
        match terms.degree() {
            0 | 1 => linear.push(Linear {
                coefficients: (0..unknowns.len()).map(|at| terms.coefficient(|powers| powers[at] == 1)).collect(),
                constant: terms.coefficient(|powers| !powers.contains(&1)),
                modulus: &equation.modulus * terms.scale,
            }),
            _ if equation.modulus.is_zero() => curved.push(value),
            _ => return Err(beyond("is a congruence of degree 2 or more", unknowns)),
        }
    }
    let stem =
        ["t", "s", "u", "w"].into_iter().find(|stem| !unknowns.iter().any(|x| x.starts_with(&format!("{stem}_"))));
    let parameters: Vec<Name> = (1..=unknowns.len()).map(|k| format!("{}_{k}", stem.unwrap_or("τ")).into()).collect();
    let family = match solve_linear(&linear, unknowns.len(), budget)? {
        Ok(affine) => linear_family(&affine, &parameters, budget)?,
        Err(obstacle) => return Ok(Err(linear_reason(&obstacle, &linear, problem.equations.len()))),
    };
    let on_family = |value| symbolic::substitute(value, &problem.assignment(&family), budget);
    let mut curved = curved.iter().map(on_family).collect::<Outcome<Vec<_>>>()?;
    curved.retain(|value| !value.is_zero());
    let bound = symbolic::symbols(&Array::column(curved.iter().cloned()).into());
    let found = match (&curved[..], &bound[..]) {
        ([], _) => return Ok(Ok(vec![family])),
        _ if curved.iter().any(Value::is_number) => Err("the equations contradict each other".to_owned()),
        (_, [name]) => common_roots(&curved, name, budget)?,
        ([quadratic], [_, _])
            if let terms = Terms::of(quadratic, &bound, budget)?
                && terms.degree() <= 2 =>
        {
            let exponent = ["n", "k", "m", "j"].into_iter().find(|name| unknowns.iter().all(|x| &**x != *name));
            on_conic(&terms, &bound[0], &exponent.unwrap_or("ν").into(), primes)?
        }
        ([single], _) => {
            let degree = Terms::of(single, &bound, budget)?.degree();
            return Err(beyond(&format!("has degree {degree} in {} unknowns", bound.len()), unknowns));
        }
        _ => isolated_points(curved.clone(), &bound, budget)?
            .ok_or_else(|| beyond("is part of a curved system with infinitely many complex solutions", unknowns))?,
    };
    let mut rows = match found {
        Ok(rows) => rows,
        Err(reason) if linear.is_empty() => return Ok(Err(reason)),
        Err(_) => return Ok(Err("no integer point of the linear equations satisfies the rest".to_owned())),
    };
    if !linear.is_empty() || bound.len() < unknowns.len() {
        rows =
            rows.into_iter().map(|row| composed(&family, &bound, row, &parameters, budget)).collect::<Outcome<_>>()?;
        if rows.iter().flatten().all(Value::is_number) {
            let key = |row: &Vec<Value>| row.iter().map(Value::as_integer).collect::<Vec<_>>();
            rows.sort_by_cached_key(key);
        }
    }
    Ok(Ok(rows))
}

fn exact(value: &Value, budget: &Budget) -> Outcome {
    symbolic::map_coefficients(value, budget, &|number| match number {
        Value::Float(x) if x.fract() != 0.0 && Literal::of_float(*x, budget)?.steps.abs() > MOST_WRITTEN.into() => {
            Err(Fault::new(format!("integer solutions need exact coefficients, and {x} is a rounded float"))
                .with_help("write decimals as fractions, such as 1/10 for 0.1"))
        }
        _ => as_decimals(number, budget),
    })
}

fn linear_reason(obstacle: &Obstacle, linear: &[Linear], equations: usize) -> String {
    match obstacle {
        Obstacle::NoRealPoint if equations == 1 => "the two sides are never equal".to_owned(),
        Obstacle::NoRealPoint => "the equations contradict each other".to_owned(),
        Obstacle::Gcd { equation, gcd } => {
            let Linear { constant, modulus, .. } = &linear[*equation];
            let reason =
                gcd_reason(if modulus.is_zero() { "coefficients" } else { "coefficients and modulus" }, gcd, constant);
            match equations {
                1 => reason,
                _ if equations == linear.len() => format!("in equation {}, {reason}", equation + 1),
                _ => format!("in a linear equation, {reason}"),
            }
        }
        Obstacle::Modulus(modulus) if linear.iter().all(|equation| equation.modulus.is_zero()) => {
            modulus_reason(modulus)
        }
        Obstacle::Modulus(modulus) => format!("the conditions contradict each other modulo {}", brief(modulus)),
    }
}

fn brief(n: &BigInt) -> String {
    text::brief(&n.abs().into())
}

fn gcd_reason(of: &str, gcd: &BigInt, constant: &BigInt) -> String {
    format!("the gcd of the {of} is {}, which does not divide {}", brief(gcd), brief(constant))
}

fn modulus_reason(modulus: &BigInt) -> String {
    format!("there is none even modulo {}", brief(modulus))
}

fn common_roots(polynomials: &[Value], name: &Name, budget: &Budget) -> Outcome<Found> {
    let mut common: Option<Vec<BigInt>> = None;
    for polynomial in polynomials {
        let coefficients = symbolic::coefficients(polynomial, name, budget)?.unwrap_or_default();
        let mut roots = integer_roots(&without_denominators(&coefficients, budget)?.0, budget)?.unwrap_or_default();
        roots.retain(|root| common.as_ref().is_none_or(|common| common.contains(root)));
        common = Some(roots);
    }
    let rows: Rows = common.into_iter().flatten().map(|root| vec![root.into()]).collect();
    let reason = if polynomials.len() == 1 { "no root is an integer" } else { "no common root is an integer" };
    Ok(if rows.is_empty() { Err(reason.to_owned()) } else { Ok(rows) })
}

/// The integer ones among the complex solutions, if those are finitely many.
fn isolated_points(system: Vec<Value>, names: &[Name], budget: &Budget) -> Outcome<Option<Found>> {
    let mut points = BTreeSet::new();
    for solution in Elimination::new(names, 0, budget).solve(system, Vec::new())? {
        if solution.values.len() < names.len() {
            return Ok(None);
        }
        let values = names.iter().filter_map(|name| solution.values.iter().find(|(known, _)| known == name));
        let point: Option<Vec<BigInt>> = values.map(|(_, value)| value.as_integer()).collect();
        points.extend(point.filter(|_| solution.inexact.is_empty()));
    }
    let rows: Rows = points.into_iter().map(|point| point.into_iter().map(Value::from).collect()).collect();
    Ok(Some(if rows.is_empty() { Err("none of the complex solutions is in integers".to_owned()) } else { Ok(rows) }))
}

fn on_conic(terms: &Terms, parameter: &Name, exponent: &Name, primes: &mut Factoriser) -> Outcome<Found> {
    let budget = primes.budget;
    let conic = Conic([[2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]].map(|term| terms.coefficient(|k| k == term)));
    match conic.obstacle(budget)? {
        Some(Obstacle::NoRealPoint) => return Ok(Err("there is no real solution either".to_owned())),
        Some(Obstacle::Gcd { gcd, .. }) => return Ok(Err(gcd_reason("coefficients", &gcd, &conic.0[5]))),
        Some(Obstacle::Modulus(modulus)) => return Ok(Err(modulus_reason(&modulus))),
        None => {}
    }
    let found = conic.solve(None, primes)?;
    let mut rows: Rows = found.points.into_iter().map(|point| point.into_iter().map(Value::from).collect()).collect();
    for curve in found.curves {
        let coefficients = curve.map(|part| part.coefficients().iter().cloned().map(Value::from).collect::<Vec<_>>());
        let row = coefficients.iter().map(|part| value_at(part, &symbolic::symbol(parameter), budget));
        rows.push(row.collect::<Outcome<_>>()?);
    }
    if let Some(orbits) = found.orbits {
        rows.extend(closed_forms(&orbits, exponent, budget)?);
    }
    let shape = match conic.discriminant().sign() {
        num_bigint::Sign::Minus => "ellipse",
        num_bigint::Sign::NoSign => "curve",
        num_bigint::Sign::Plus => "hyperbola",
    };
    Ok(if rows.is_empty() { Err(format!("a complete test finds no integer point on this {shape}")) } else { Ok(rows) })
}
