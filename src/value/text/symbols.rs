//! Symbolic values as text.

use super::numbers::{over, times};
use super::{Style, Writer, sum};
use crate::math::tower::Fraction;
use crate::value::symbolic::{Atom, AtomKind, Monomial, Polynomial, Symbolic};
use crate::value::{Outcome, Value, ops};

impl Writer<'_> {
    pub(super) fn symbolic(self, expression: &Symbolic) -> Outcome<String> {
        let (numer, denom) = (expression.numer(), expression.denom());
        if denom.is_one() {
            return Ok(sum(self.polynomial(numer)?));
        }
        // Fractions above the line are cleared by a whole number below it.
        let is_cleared = matches!(self.style, Style::Exact | Style::Decimal);
        let content = if is_cleared { numer.rational_content(self.budget)? } else { Fraction::ONE };
        let shrink = content.gcd(&Fraction::ONE, self.budget)?;
        let above = enclosed(self.polynomial(&numer.divided(&shrink.clone().into(), self.budget)?)?);
        let below = match denom.sole_term() {
            Some((monomial, _)) => self.monomial(monomial)?,
            None => enclosed(self.polynomial(denom)?),
        };
        let whole = Writer { style: Style::Exact, ..self }.value(&shrink.reciprocal()?.into())?;
        Ok(if whole == "1" && denom.sole_term().is_none() {
            format!("{above}/{below}")
        } else {
            over(above, &whole, &below)
        })
    }

    fn polynomial(self, polynomial: &Polynomial) -> Outcome<Vec<String>> {
        let mut terms = Vec::new();
        for (monomial, number) in polynomial.terms() {
            self.budget.check()?;
            if self.style == Style::Brief && terms.len() > 16 {
                break;
            }
            if monomial.is_one() {
                terms.extend(self.addends(number)?);
            } else {
                terms.push(self.multiple(number, &self.monomial(monomial)?)?);
            }
        }
        Ok(terms)
    }

    /// `number · product`, starting with `-` if it is negative.
    fn multiple(self, number: &Value, product: &str) -> Outcome<String> {
        if let Some(exact) = number.as_surd().filter(|_| matches!(self.style, Style::Exact | Style::Brief))
            && let [term] = &self.terms(&exact)?[..]
        {
            return self.term(term, product);
        }
        let coefficient = match number {
            Value::Int(n @ (1 | -1)) => n.to_string(),
            _ => enclosed(self.addends(number)?),
        };
        Ok(match coefficient.strip_prefix('-') {
            Some(size) => format!("-{}", times(size, product)),
            None => times(&coefficient, product),
        })
    }

    fn monomial(self, monomial: &Monomial) -> Outcome<String> {
        let factors = monomial.powers().iter().map(|(atom, exponent)| self.atom(atom, *exponent));
        Ok(factors.collect::<Outcome<Vec<_>>>()?.join("·"))
    }

    fn atom(self, atom: &Atom, times: u32) -> Outcome<String> {
        let raised = |base: String| if times == 1 { base } else { format!("{base}^{times}") };
        Ok(match atom.kind() {
            AtomKind::Symbol(name) => raised(name.to_string()),
            AtomKind::Root { radicand, degree: 2 } => format!("√{}", self.operand(radicand)?),
            AtomKind::Root { radicand, degree } => format!("{}^({times}/{degree})", self.operand(radicand)?),
            AtomKind::Exponential { base: Value::Symbolic(base), exponent }
                if let Some(text) = self.distributed(base, exponent)? =>
            {
                text
            }
            AtomKind::Exponential { base, exponent } | AtomKind::Power { base, exponent } => {
                let power = format!("{}^{}", self.operand(base)?, self.operand(exponent)?);
                if times == 1 { power } else { raised(format!("({power})")) }
            }
        })
    }

    /// A power of a product of symbols, factor by factor: `2^n·x^(2n)` for `(2x^2)^n`.
    fn distributed(self, base: &Symbolic, exponent: &Value) -> Outcome<Option<String>> {
        let (Some((above, number)), Some((below, _))) = (base.numer().sole_term(), base.denom().sole_term()) else {
            return Ok(None);
        };
        let mut factors = Vec::new();
        if !matches!(number, Value::Int(1)) {
            factors.push(format!("{}^{}", self.operand(number)?, self.operand(exponent)?));
        }
        for (monomial, sign) in [(above, 1), (below, -1)] {
            for (atom, times) in monomial.powers() {
                let Some(name) = atom.name() else { return Ok(None) };
                let exponent = ops::multiply(exponent, &Value::Int(sign * i64::from(*times)), self.budget)?;
                factors.push(format!("{name}^{}", self.operand(&exponent)?));
            }
        }
        Ok(Some(factors.join("·")))
    }

    /// In brackets, unless it is a name or a plain number.
    pub(super) fn operand(self, value: &Value) -> Outcome<String> {
        let text = self.value(value)?;
        let is_name = text.starts_with(char::is_alphabetic) && !text.contains([' ', '·', '^', '/']);
        let is_number = text.chars().all(|c| c.is_ascii_digit() || c == '.');
        Ok(if is_name || is_number { text } else { format!("({text})") })
    }
}

fn enclosed(terms: Vec<String>) -> String {
    if terms.len() > 1 { format!("({})", sum(terms)) } else { sum(terms) }
}
