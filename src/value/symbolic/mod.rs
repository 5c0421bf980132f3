//! Expressions in symbols, in one normal form.
//!
//! A value is a quotient of two polynomials with no common factor. Their variables are atoms: symbols, roots, and
//! powers with a symbol in the exponent. Zero is always the number 0, so a subtraction decides equality.

mod atom;
mod exponentials;
mod gcd;
mod inspect;
mod monomial;
mod normal;
mod polynomial;
mod powers;
#[cfg(test)]
mod tests;

pub use atom::{Atom, AtomKind};
pub use inspect::{coefficients, fraction_parts, gcd, map_coefficients, substitute, symbols, terms};
pub use monomial::Monomial;
pub use polynomial::Polynomial;
pub use powers::{power, square_root_up_to_sign};

use std::borrow::Cow;

use super::{Outcome, Value};
use crate::math::Budget;
use crate::syntax::ast::Name;

/// A quotient in lowest terms. The denominator has a positive rational lead and no fractions, unless it has floats.
#[derive(Clone, Debug)]
pub struct Symbolic {
    numer: Polynomial,
    denom: Polynomial,
}

impl Symbolic {
    pub fn numer(&self) -> &Polynomial {
        &self.numer
    }

    pub fn denom(&self) -> &Polynomial {
        &self.denom
    }

    /// Whether no coefficient is a float.
    pub fn is_exact(&self) -> bool {
        self.numer.is_exact() && self.denom.is_exact()
    }

    /// A symbolic value as it is, or a number over 1.
    fn of(value: &Value) -> Cow<'_, Symbolic> {
        match value {
            Value::Symbolic(expression) => Cow::Borrowed(expression),
            _ => Cow::Owned(Symbolic { numer: Polynomial::constant(value.clone()), denom: Polynomial::one() }),
        }
    }

    fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.numer.atoms().into_iter().chain(self.denom.atoms())
    }
}

/// The symbol with this name.
pub fn symbol(name: &Name) -> Value {
    Atom::symbol(name).into()
}

/// Whether it can be part of a symbolic expression: it is one, or a finite number.
pub fn is_operand(value: &Value) -> bool {
    match value {
        Value::Float(x) => x.is_finite(),
        _ => value.is_number() || matches!(value, Value::Symbolic(_)),
    }
}

pub fn add(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    let (a, b) = (Symbolic::of(a), Symbolic::of(b));
    if a.denom.is_one() && b.denom.is_one() {
        return Ok(a.numer.add(&b.numer, budget)?.into_value());
    }
    let (a_rest, b_rest) = gcd::cancel(&a.denom, &b.denom, budget)?;
    let numer = a.numer.multiply(&b_rest, budget)?.add(&b.numer.multiply(&a_rest, budget)?, budget)?;
    normal::quotient(numer, a.denom.multiply(&b_rest, budget)?, budget)
}

pub fn multiply(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    let (a, b) = (Symbolic::of(a), Symbolic::of(b));
    cross_multiply([&a.numer, &b.numer], [&a.denom, &b.denom], budget)
}

pub fn divide(a: &Value, b: &Value, budget: &Budget) -> Outcome {
    let (a, b) = (Symbolic::of(a), Symbolic::of(b));
    cross_multiply([&a.numer, &b.denom], [&a.denom, &b.numer], budget)
}

/// Cancels before multiplying, while the polynomials are small.
fn cross_multiply([a, c]: [&Polynomial; 2], [b, d]: [&Polynomial; 2], budget: &Budget) -> Outcome {
    let ((a, d), (c, b)) = (gcd::cancel(a, d, budget)?, gcd::cancel(c, b, budget)?);
    normal::coprime_quotient(a.multiply(&c, budget)?, b.multiply(&d, budget)?, budget)
}
