//! Polynomial systems, by eliminating one unknown at a time.
//!
//! Euclid's algorithm leaves an unknown in one equation only. Whenever it divides by something that may be zero, the
//! system splits into the case where that is zero and the case where it is not, so no solution is lost or invented.

use super::problem::numerator;
use crate::math::Budget;
use crate::syntax::ast::Name;
use crate::value::linear::polynomial::{self, Wanted};
use crate::value::linear::{self, pivot_of};
use crate::value::{Array, Outcome, Value, ops, symbolic};

/// The precision of an inexact root from which other unknowns are computed.
const WORKING_BITS: u64 = 400;
/// A number computed from inexact roots is zero if it falls below this share of their size.
const NOISE: f64 = 1e-40;

#[derive(Clone, Default)]
pub struct Solution {
    /// The unknowns that are not free.
    pub values: Vec<(Name, Value)>,
    /// Those whose values are only close.
    pub inexact: Vec<Name>,
}

/// Polynomials that are zero, and polynomials that are not.
#[derive(Clone)]
struct Case {
    zero: Vec<Value>,
    nonzero: Vec<Value>,
    /// The unknown that is being eliminated.
    pursued: Option<Name>,
}

pub struct Elimination<'a> {
    unknowns: &'a [Name],
    /// The precision that is asked for beyond a float's.
    extra_bits: u64,
    budget: &'a Budget,
    /// An expression in the other symbols that was taken not to be zero, which ruled out a case.
    pub condition: Option<Value>,
    pub met_false_root: bool,
}

impl<'a> Elimination<'a> {
    pub fn new(unknowns: &'a [Name], extra_bits: u64, budget: &'a Budget) -> Elimination<'a> {
        Elimination { unknowns, extra_bits, budget, condition: None, met_false_root: false }
    }

    pub fn solve(&mut self, zero: Vec<Value>, nonzero: Vec<Value>) -> Outcome<Vec<Solution>> {
        self.solve_case(Case { zero, nonzero, pursued: None })
    }

    fn solve_case(&mut self, mut case: Case) -> Outcome<Vec<Solution>> {
        if !self.simplify(&mut case)? {
            return Ok(Vec::new());
        }
        if case.zero.is_empty() {
            return Ok(vec![Solution::default()]);
        }
        if let Some(values) = self.solve_linear_part(&mut case)? {
            return self.solve_with(&values, case);
        }
        for at in (0..case.zero.len()).filter(|_| self.unknowns.len() > 1) {
            if let Some(factors) = polynomial::factors(&case.zero[at], self.budget)?
                && !matches!(factors[..], [(_, 1)])
            {
                let mut solutions = Vec::new();
                for (factor, _) in factors {
                    case.zero[at] = factor;
                    solutions.extend(self.solve_case(case.clone())?);
                }
                return Ok(solutions);
            }
        }
        self.eliminate(case)
    }

    fn unknowns_in(&self, value: &Value) -> Vec<Name> {
        let symbols = symbolic::symbols(value);
        self.unknowns.iter().filter(|name| symbols.contains(name)).cloned().collect()
    }

    fn coefficients(&self, value: &Value, name: &Name) -> Outcome<Vec<Value>> {
        Ok(symbolic::coefficients(value, name, self.budget)?.unwrap_or_default())
    }

    /// Drops what says nothing, and divides out what is not zero. False if the case is impossible.
    fn simplify(&mut self, case: &mut Case) -> Outcome<bool> {
        self.budget.check()?;
        if case.nonzero.iter().any(Value::is_zero) {
            self.met_false_root = true;
            return Ok(false);
        }
        case.nonzero.retain(|value| !self.unknowns_in(value).is_empty());
        case.zero.retain(|value| !value.is_zero());
        for value in &mut case.zero {
            for other in &case.nonzero {
                while let common @ Value::Symbolic(_) = symbolic::gcd("`solve`", value, other, self.budget)? {
                    *value = numerator(&ops::divide(value, &common, self.budget)?, self.budget)?;
                    self.met_false_root = true;
                }
            }
            if self.unknowns_in(value).is_empty() {
                self.condition = self.condition.take().or((!value.is_number()).then(|| value.clone()));
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes out the equations that are linear, if they fix some unknown, and gives those unknowns in terms of the rest.
    fn solve_linear_part(&self, case: &mut Case) -> Outcome<Option<Vec<(Name, Value)>>> {
        let (count, budget) = (self.unknowns.len(), self.budget);
        let (mut entries, mut others) = (Vec::new(), Vec::new());
        for value in &case.zero {
            let terms = symbolic::terms(value, self.unknowns, budget)?.unwrap_or_default();
            if terms.iter().any(|(exponents, _)| exponents.iter().map(|&k| u64::from(k)).sum::<u64>() > 1) {
                others.push(value.clone());
                continue;
            }
            let mut row = vec![Value::Int(0); count + 1];
            terms.into_iter().for_each(|(powers, c)| row[powers.iter().position(|&k| k == 1).unwrap_or(count)] = c);
            entries.extend(row);
        }
        if entries.is_empty() {
            return Ok(None);
        }
        let rows = linear::echelon(&Array::from_values(entries.len() / (count + 1), count + 1, entries), budget)?;
        // A contradiction is left to single substitutions, which show what the other symbols would have to satisfy.
        if rows.last().is_some_and(|row| pivot_of(row) == count) {
            return Ok(None);
        }
        case.zero = others;
        let value = |row: &Vec<Value>| {
            let pivot = pivot_of(row);
            let mut sum = ops::negate(&row[count], budget)?;
            for (name, coefficient) in self.unknowns.iter().zip(row).skip(pivot + 1).filter(|(_, c)| !c.is_zero()) {
                sum = ops::subtract(&sum, &ops::multiply(coefficient, &symbolic::symbol(name), budget)?, budget)?;
            }
            Ok((self.unknowns[pivot].clone(), sum))
        };
        rows.iter().map(value).collect::<Outcome<_>>().map(Some)
    }

    fn wanted(&self) -> Wanted {
        let bits = if self.unknowns.len() == 1 {
            Wanted::FLOAT_BITS + self.extra_bits
        } else {
            WORKING_BITS + 2 * self.extra_bits
        };
        Wanted { surds: true, bits }
    }

    /// Solves a case in which some unknowns have these values, in terms of the others.
    fn solve_with(&mut self, values: &[(Name, Value)], mut case: Case) -> Outcome<Vec<Solution>> {
        for value in case.zero.iter_mut().chain(&mut case.nonzero) {
            *value = numerator(&symbolic::substitute(value, values, self.budget)?, self.budget)?;
        }
        let mut solutions = self.solve_case(Case { pursued: None, ..case })?;
        for solution in &mut solutions {
            for (name, value) in values {
                let (value, exact) = self.at(value, solution)?;
                solution.values.push((name.clone(), value));
                solution.inexact.extend((!exact).then(|| name.clone()));
            }
        }
        Ok(solutions)
    }

    /// A value at a solution, and whether it is exact.
    fn at(&self, value: &Value, solution: &Solution) -> Outcome<(Value, bool)> {
        let result = symbolic::substitute(value, &solution.values, self.budget)?;
        let exact = symbolic::symbols(value).iter().all(|name| !solution.inexact.contains(name));
        Ok((if exact { result } else { self.denoised(result, solution)? }, exact))
    }

    fn denoised(&self, value: Value, solution: &Solution) -> Outcome {
        if !value.is_number() {
            return Ok(value);
        }
        let size = |value: &Value| ops::to_complex(value, self.budget).map_or(f64::INFINITY, |z| z.norm());
        let sizes = solution.values.iter().map(|(_, value)| size(value)).filter(|size| *size > 0.0);
        let floor = NOISE * sizes.fold(1.0, f64::min).powi(2);
        let real = ops::real_part(&value, self.budget)?;
        let parts = [ops::subtract(&value, &real, self.budget)?, real];
        parts
            .iter()
            .filter(|part| size(part) > floor)
            .try_fold(Value::Int(0), |sum, part| ops::add(&sum, part, self.budget))
    }

    /// One step of Euclid's algorithm, with the equation of lowest degree in the unknown that is pursued.
    fn eliminate(&mut self, mut case: Case) -> Outcome<Vec<Solution>> {
        let mut choices = Vec::new();
        for (at, value) in case.zero.iter().enumerate() {
            let names = self.unknowns_in(value);
            for name in &names {
                let coefficients = self.coefficients(value, name)?;
                let lead_varies = coefficients.last().is_some_and(|lead| !self.unknowns_in(lead).is_empty());
                let cost = (case.pursued.as_ref() != Some(name), coefficients.len(), names.len() > 1, lead_varies);
                choices.push((cost, at, name.clone(), coefficients));
            }
        }
        let Some((cost, at, name, divisor)) = choices.into_iter().min_by_key(|(cost, ..)| *cost) else {
            return Ok(Vec::new());
        };
        let (symbol, lead, budget) = (symbolic::symbol(&name), &divisor[divisor.len() - 1], self.budget);
        let (equation, mut solutions) = (case.zero.swap_remove(at), Vec::new());
        case.pursued = Some(name.clone());
        if let (.., true) = cost {
            let mut vanishing = case.clone();
            vanishing
                .zero
                .extend([lead.clone(), polynomial::value_at(&divisor[..divisor.len() - 1], &symbol, budget)?]);
            solutions = self.solve_case(vanishing)?;
            case.nonzero.push(lead.clone());
        }
        if let [constant, lead] = &divisor[..] {
            let value = ops::negate(&ops::divide(constant, lead, budget)?, budget)?;
            solutions.extend(self.solve_with(&[(name, value)], case)?);
        } else if case.zero.iter().any(|value| self.unknowns_in(value).contains(&name)) {
            for value in &mut case.zero {
                let remainder = polynomial::divide(&self.coefficients(value, &name)?, &divisor, budget)?.1;
                *value = numerator(&polynomial::value_at(&remainder, &symbol, budget)?, budget)?;
            }
            case.zero.push(equation);
            solutions.extend(self.solve_case(case)?);
        } else {
            solutions.extend(self.solve_last(&name, &divisor, case)?);
        }
        Ok(solutions)
    }

    /// Solves a case that is free of `name`, and then the one polynomial in `name` at each of its solutions.
    fn solve_last(&mut self, name: &Name, coefficients: &[Value], mut case: Case) -> Outcome<Vec<Solution>> {
        let later: Vec<Value> = case.nonzero.extract_if(.., |value| self.unknowns_in(value).contains(name)).collect();
        let mut solutions = Vec::new();
        for partial in self.solve_case(Case { pursued: None, ..case })? {
            let known = coefficients.iter().map(|coefficient| self.at(coefficient, &partial));
            let (known, exact): (Vec<Value>, Vec<bool>) = known.collect::<Outcome<_>>()?;
            for root in polynomial::roots(&polynomial::trimmed(known), self.wanted(), self.budget)? {
                let (mut solution, is_exact) = (partial.clone(), exact.iter().all(|exact| *exact));
                let value = if is_exact { root.value } else { self.denoised(root.value, &partial)? };
                solution.values.push((name.clone(), value));
                solution.inexact.extend((!is_exact || !root.exact).then(|| name.clone()));
                // With one unknown, the false roots have been divided out already.
                let checks = later.iter().filter(|_| self.unknowns.len() > 1).map(|value| self.at(value, &solution));
                if checks.collect::<Outcome<Vec<_>>>()?.iter().all(|(value, _)| !value.is_zero()) {
                    solutions.push(solution);
                }
            }
        }
        Ok(solutions)
    }
}
