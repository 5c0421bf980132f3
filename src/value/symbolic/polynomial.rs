//! Sparse polynomials in atoms, with numbers as coefficients. The atoms are independent here: `normal` relates them.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Atom, Monomial, Symbolic};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::value::{Outcome, Value, ops};

/// Roughly the memory that one term takes, apart from the digits of its coefficient.
const TERM_BYTES: usize = 128;

/// No coefficient is zero.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(BTreeMap<Monomial, Value>);

impl Polynomial {
    pub(super) fn term(monomial: Monomial, coefficient: Value) -> Polynomial {
        Polynomial(if coefficient.is_zero() { BTreeMap::new() } else { [(monomial, coefficient)].into() })
    }

    pub(super) fn constant(number: Value) -> Polynomial {
        Polynomial::term(Monomial::default(), number)
    }

    pub(super) fn one() -> Polynomial {
        Polynomial::constant(Value::Int(1))
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Value)> {
        self.0.iter().rev()
    }

    pub(super) fn leading(&self) -> Option<(&Monomial, &Value)> {
        self.0.last_key_value()
    }

    pub fn sole_term(&self) -> Option<(&Monomial, &Value)> {
        self.leading().filter(|_| self.0.len() == 1)
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(self.as_constant(), Some(Value::Int(1)))
    }

    pub(super) fn as_constant(&self) -> Option<Value> {
        self.leading().map_or(Some(Value::Int(0)), |(monomial, number)| monomial.is_one().then(|| number.clone()))
    }

    pub(super) fn is_exact(&self) -> bool {
        self.0.values().all(Value::is_exact)
    }

    pub(super) fn is_rational(&self) -> bool {
        self.0.values().all(|number| number.is_exact() && !matches!(number, Value::Surd(_)))
    }

    pub(super) fn atoms(&self) -> BTreeSet<&Atom> {
        let mut atoms = BTreeSet::new();
        atoms.extend(self.0.keys().flat_map(Monomial::powers).map(|(atom, _)| atom));
        atoms
    }

    pub(super) fn degree(&self, atom: &Atom) -> u32 {
        self.0.keys().map(|monomial| monomial.exponent(atom)).max().unwrap_or(0)
    }

    /// As a value, where its atoms are already in normal form.
    pub(super) fn into_value(self) -> Value {
        self.as_constant()
            .unwrap_or_else(|| Value::Symbolic(Arc::new(Symbolic { numer: self, denom: Polynomial::one() })))
    }

    pub(super) fn add_term(&mut self, monomial: Monomial, number: Value, budget: &Budget) -> Outcome<()> {
        budget.check()?;
        match self.0.entry(monomial) {
            _ if number.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(number)),
            Entry::Occupied(mut held) => match ops::add(held.get(), &number, budget)? {
                sum if sum.is_zero() => drop(held.remove()),
                sum => drop(held.insert(sum)),
            },
        }
        Ok(())
    }

    /// Adds `other · monomial · number`.
    pub(super) fn add_multiple(
        &mut self,
        other: &Polynomial,
        monomial: &Monomial,
        number: &Value,
        budget: &Budget,
    ) -> Outcome<()> {
        budget.allow_entries((self.0.len() + other.0.len()) as u128, TERM_BYTES)?;
        other.0.iter().try_for_each(|(powers, coefficient)| {
            self.add_term(powers.multiply(monomial)?, ops::multiply(coefficient, number, budget)?, budget)
        })
    }

    pub(super) fn add(&self, other: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let mut sum = self.clone();
        other.0.iter().try_for_each(|(monomial, number)| sum.add_term(monomial.clone(), number.clone(), budget))?;
        Ok(sum)
    }

    pub(super) fn subtract(&self, other: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let mut difference = self.clone();
        difference.add_multiple(other, &Monomial::default(), &Value::Int(-1), budget)?;
        Ok(difference)
    }

    pub(super) fn multiply(&self, other: &Polynomial, budget: &Budget) -> Outcome<Polynomial> {
        let mut product = Polynomial::default();
        other.0.iter().try_for_each(|(monomial, number)| product.add_multiple(self, monomial, number, budget))?;
        Ok(product)
    }

    pub(super) fn power(&self, exponent: u32, budget: &Budget) -> Outcome<Polynomial> {
        if self.0.len() > 1 {
            // It has more than `exponent` terms, most with about `exponent` bits.
            budget.allow_bits(f64::from(exponent).powi(2) / 2.0)?;
        }
        // With many atoms the terms multiply, and squaring costs more than it saves.
        if self.0.len() > 2 && self.atoms().len() > 1 {
            return (0..exponent).try_fold(Polynomial::one(), |power, _| power.multiply(self, budget));
        }
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(Polynomial::one(), |power, bit| {
            let square = power.multiply(&power, budget)?;
            if exponent >> bit & 1 == 1 { square.multiply(self, budget) } else { Ok(square) }
        })
    }

    pub(super) fn map(&self, budget: &Budget, change: impl Fn(&Monomial, &Value) -> Outcome) -> Outcome<Polynomial> {
        let mut image = Polynomial::default();
        self.0
            .iter()
            .try_for_each(|(monomial, number)| image.add_term(monomial.clone(), change(monomial, number)?, budget))?;
        Ok(image)
    }

    pub fn divided(&self, divisor: &Value, budget: &Budget) -> Outcome<Polynomial> {
        self.map(budget, |_, number| ops::divide(number, divisor, budget))
    }

    /// The quotient, if the division leaves nothing. Both are exact, or the divisor is one term.
    pub(super) fn exact_quotient(&self, divisor: &Polynomial, budget: &Budget) -> Outcome<Option<Polynomial>> {
        let Some((head, lead)) = divisor.leading() else { return Ok(None) };
        if divisor.atoms().into_iter().any(|atom| divisor.degree(atom) > self.degree(atom)) {
            return Ok(self.is_zero().then(Polynomial::default));
        }
        let (mut rest, mut quotient, mut tail) = (self.clone(), Polynomial::default(), divisor.clone());
        tail.0.pop_last();
        while let Some((monomial, number)) = rest.0.pop_last() {
            let Some(monomial) = monomial.divide(head) else { return Ok(None) };
            let number = ops::divide(&number, lead, budget)?;
            rest.add_multiple(&tail, &monomial, &ops::negate(&number, budget)?, budget)?;
            quotient.add_term(monomial, number, budget)?;
        }
        Ok(Some(quotient))
    }

    /// The coefficient of each power of `atom` that occurs.
    pub(super) fn by_powers_of(&self, atom: &Atom) -> BTreeMap<u32, Polynomial> {
        let mut parts = BTreeMap::<u32, Polynomial>::new();
        for (monomial, number) in &self.0 {
            parts
                .entry(monomial.exponent(atom))
                .or_default()
                .0
                .insert(monomial.filtered(|held| held != atom), number.clone());
        }
        parts
    }

    /// The positive fraction that leaves whole, coprime multiples of reduced roots; 1 if there is a float.
    pub fn rational_content(&self, budget: &Budget) -> Outcome<Fraction> {
        let mut content = Fraction::ZERO;
        for number in self.0.values() {
            budget.check()?;
            let Some(number) = number.as_surd() else { return Ok(Fraction::ONE) };
            for term in number.reduced_terms(budget)? {
                content = content.gcd(&term.coefficient, budget)?;
            }
        }
        Ok(if content.is_zero() { Fraction::ONE } else { content })
    }

    /// The number to divide by to get the standard one among its multiples: the one with a leading 1, and then with
    /// its fractions cleared.
    pub(super) fn unit(&self, budget: &Budget) -> Outcome {
        let Some((_, lead)) = self.leading() else { return Ok(Value::Int(1)) };
        ops::multiply(lead, &self.divided(lead, budget)?.rational_content(budget)?.into(), budget)
    }

    pub(super) fn standard(&self, budget: &Budget) -> Outcome<Polynomial> {
        self.divided(&self.unit(budget)?, budget)
    }
}
