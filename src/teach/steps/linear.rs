//! Linear equations in integers: by Euclid's extended algorithm for two unknowns, and otherwise by Euler's
//! substitutions, which shrink the coefficients until one is 1.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::equations::System;
use super::{cell, euclid, factor};
use crate::math::algebra::integer::solve_linear;
use crate::math::algebra::matrix::add_multiple;
use crate::math::{Budget, big};
use crate::syntax::ast::Name;
use crate::teach::excerpt::Excerpt;
use crate::teach::in_full;
use crate::value::exhibit::{Column, Part, Table};
use crate::value::{Outcome, text};

/// A sum of multiples of the unknowns, and last a constant.
type Form = Vec<BigInt>;

pub fn working(system: &System, budget: &Budget) -> Outcome<Vec<Part>> {
    let mut work = Work { system, budget, names: system.unknowns.clone(), parts: Vec::new() };
    let equations = work.without_congruences()?;
    let found = match &equations[..] {
        [form] if form.len() == 3 && !form[0].is_zero() && !form[1].is_zero() => work.by_euclid(form)?,
        _ => work.by_substitution(equations)?,
    };
    let Some((values, parameters)) = found else {
        work.say("There is no integer solution.");
        return Ok(work.parts);
    };
    let answer = work.answer(&values, &parameters)?;
    work.say(format!("So {answer}."));
    if let Ok(short) = solve_linear(&system.equations, system.unknowns.len(), budget)? {
        let value = |at: usize| short.basis.iter().chain([&short.origin]).map(|vector| vector[at].clone()).collect();
        let values: Vec<Form> = (0..system.unknowns.len()).map(value).collect();
        let shorter =
            work.answer(&values, &fresh("t", &system.unknowns).take(short.basis.len()).collect::<Vec<_>>())?;
        if shorter != answer {
            work.say("Other parameters give the same solutions in the form that solve shows:");
            work.say(format!("{shorter}."));
        }
    }
    Ok(work.parts)
}

/// `t_1`, `t_2`, … without those that are taken.
fn fresh(stem: &str, taken: &[Name]) -> impl Iterator<Item = Name> {
    (1..).map(move |number| Name::from(format!("{stem}_{number}"))).filter(|name| !taken.contains(name))
}

/// The value of each unknown, and the parameters that they are written in.
type Found = Option<(Vec<Form>, Vec<Name>)>;

struct Work<'a> {
    system: &'a System,
    budget: &'a Budget,
    /// The unknowns, then one more for each congruence.
    names: Vec<Name>,
    parts: Vec<Part>,
}

impl Work<'_> {
    fn say(&mut self, text: impl Into<String>) {
        self.parts.push(Part::Text(text.into()));
    }

    fn sum(&self, form: &[BigInt], names: &[Name]) -> Outcome<String> {
        let mut sum = String::new();
        for (at, coefficient) in form.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()) {
            sum += [[" + ", " - "], ["", "-"]][usize::from(sum.is_empty())][usize::from(coefficient.is_negative())];
            sum +=
                &text::times(&in_full(&coefficient.abs().into(), self.budget)?, names.get(at).map_or("", |name| name));
        }
        Ok(if sum.is_empty() { "0".to_owned() } else { sum })
    }

    /// `form = 0`, with its constant on the right.
    fn equation(&self, form: &[BigInt], names: &[Name]) -> Outcome<String> {
        let (left, constant) = form.split_at(names.len());
        Ok(format!("{} = {}", self.sum(left, names)?, self.sum(&[-&constant[0]], &[])?))
    }

    fn answer(&self, values: &[Form], parameters: &[Name]) -> Outcome<String> {
        let mut items = Vec::new();
        for (name, value) in self.system.unknowns.iter().zip(values) {
            let value = self.sum(value, parameters)?;
            items.extend((**name != value).then(|| format!("{name} = {value}")));
        }
        let is_used = |at: &usize| values[..self.system.unknowns.len()].iter().any(|value| !value[*at].is_zero());
        let free: Vec<&str> = (0..parameters.len()).filter(is_used).map(|at| &*parameters[at]).collect();
        items.push(match free.len() {
            0 => "and that is the only solution".to_owned(),
            1 => format!("for any integer {}", free[0]),
            _ => format!("for any integers {}", free.join(", ")),
        });
        Ok(items.join(", "))
    }

    /// States the problem, with an unknown multiple of its modulus in each congruence.
    fn without_congruences(&mut self) -> Outcome<Vec<Form>> {
        let System { unknowns, equations, .. } = self.system;
        let congruences: Vec<usize> = (0..equations.len()).filter(|&at| !equations[at].modulus.is_zero()).collect();
        self.names.extend(fresh("k", unknowns).take(congruences.len()));
        let (mut forms, mut texts) = (Vec::new(), Vec::new());
        for (at, equation) in equations.iter().enumerate() {
            let multiples =
                congruences.iter().map(|&other| if other == at { -&equation.modulus } else { BigInt::ZERO });
            let form: Form =
                equation.coefficients.iter().cloned().chain(multiples).chain([equation.constant.clone()]).collect();
            texts.push(self.equation(&form, &self.names)?);
            forms.push(form);
        }
        if !congruences.is_empty() {
            self.say("The sides of a congruence differ by a multiple of its modulus.");
        }
        self.say(format!("Solve {} in integers.", texts.join(" and ")));
        Ok(forms)
    }

    fn by_euclid(&mut self, form: &[BigInt]) -> Outcome<Found> {
        let (a, b, c, budget) = (&form[0], &form[1], -&form[2], self.budget);
        let (parts, [g, u, v]) = euclid::extended(a, b, self.system.rows, budget)?;
        self.parts.extend(parts);
        let (times, rest) = big::div_rem(&c, &g, budget)?;
        if !rest.is_zero() {
            self.say(format!("{} divides the left side, but not {}.", cell(&g), cell(&c)));
            return Ok(None);
        }
        let (x, y) = (big::multiply(&u, &times, budget)?, big::multiply(&v, &times, budget)?);
        let [first, second] = [0, 1].map(|at| self.names[at].clone());
        self.say(format!(
            "Times {}, that is one solution: {first} = {}, {second} = {}.",
            cell(&times),
            cell(&x),
            cell(&y)
        ));
        let (across, up) = (big::div_rem(&b.abs(), &g, budget)?.0, big::div_rem(&(-a * b.signum()), &g, budget)?.0);
        self.say(format!(
            "The last row gives the least step that changes nothing: 0 = {}·{} + {}·{}.",
            factor(&across),
            factor(a),
            factor(&up),
            factor(b)
        ));
        Ok(Some((vec![vec![across, x], vec![up, y]], fresh("t", &self.names).take(1).collect())))
    }

    fn by_substitution(&mut self, mut equations: Vec<Form>) -> Outcome<Found> {
        let (budget, count, taken) = (self.budget, self.names.len(), self.names.clone());
        budget.allow_entries((count as u128 + 1).pow(2), size_of::<BigInt>())?;
        let (mut names, mut parameters) = (taken.clone(), fresh("t", &taken));
        let mut values: Vec<Form> =
            (0..count).map(|at| (0..=count).map(|col| u8::from(at == col).into()).collect()).collect();
        let (mut lines, mut is_solvable) = (Excerpt::new(self.system.rows), true);
        equations.reverse();
        while is_solvable && let Some(form) = equations.pop() {
            budget.check()?;
            let (written, constant) = (self.equation(&form, &names)?, &form[count]);
            let g = form[..count].iter().try_fold(BigInt::ZERO, |g, coefficient| big::gcd(&g, coefficient, budget))?;
            is_solvable = constant.is_multiple_of(&g);
            let least = (0..count).filter(|&at| !form[at].is_zero()).min_by_key(|&at| form[at].magnitude());
            let step = match least {
                None => if is_solvable { "this always holds" } else { "this never holds" }.to_owned(),
                Some(_) if !is_solvable => format!("{} divides the left side, but not the right", cell(&g)),
                Some(_) if !g.is_one() => {
                    equations.push(form.iter().map(|coefficient| coefficient / &g).collect());
                    format!("divide by {}", cell(&g))
                }
                Some(at) => {
                    // With a coefficient of ±1 the divisions are exact, and the unknown is gone.
                    let (name, is_unit) = (names[at].clone(), form[at].magnitude().is_one());
                    let mut value: Form = form.iter().map(|other| -nearest_quotient(other, &form[at])).collect();
                    value[at] = u8::from(!is_unit).into();
                    if !is_unit {
                        names[at] = parameters.next().expect("names never run out");
                        equations.push(form);
                    }
                    for form in equations.iter_mut().chain(&mut values) {
                        let multiple = std::mem::take(&mut form[at]);
                        add_multiple(form, &value, &multiple, budget)?;
                    }
                    format!("{name} = {}", self.sum(&value, &names)?)
                }
            };
            lines.push(vec![written, step]);
        }
        self.say("Divide by the least coefficient, and name what is left over, until a coefficient is ±1.");
        self.parts.push(Part::Table(Table {
            columns: ["equation", "step"].map(Column::code).into(),
            rows: lines.rows(Vec::clone),
        }));
        if is_solvable {
            self.say("Put each step back into those above it.");
        }
        Ok(is_solvable.then_some((values, names)))
    }
}

fn nearest_quotient(a: &BigInt, b: &BigInt) -> BigInt {
    (a * 2u8 + b).div_floor(&(b * 2u8))
}
