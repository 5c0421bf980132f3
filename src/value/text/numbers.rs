//! Numbers as text.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Decimal, FLOAT_DIGITS, Style, Writer};
use crate::math::big;
use crate::math::tower::{Fraction, Surd, Term};
use crate::value::{Outcome, Value, ops};

/// In a brief text, longer integers are given by their ends and size, or by their size alone.
const BRIEF_BITS: [u64; 2] = [128, 1 << 16];

impl Writer<'_> {
    /// The terms of a number, each with its sign.
    pub(super) fn addends(self, number: &Value) -> Outcome<Vec<String>> {
        let is_exact = matches!(self.style, Style::Exact | Style::Brief);
        match number {
            Value::Surd(x) if is_exact => self.terms(x)?.iter().map(|term| self.term(term, "")).collect(),
            _ if ops::is_real(number) => Ok(vec![self.real(number)?]),
            _ => {
                let real = ops::real_part(number, self.budget)?;
                let imaginary = match self.real(&ops::imaginary_part(number, self.budget)?)?.as_str() {
                    "1" => "i".to_owned(),
                    "-1" => "-i".to_owned(),
                    size => format!("{size}i"),
                };
                Ok(if real.is_zero() { vec![imaginary] } else { vec![self.real(&real)?, imaginary] })
            }
        }
    }

    pub(super) fn terms(self, x: &Surd) -> Outcome<Vec<Term>> {
        match self.style {
            Style::Brief if x.height() > BRIEF_BITS[1] || x.terms().len() > 8 => {
                Ok(x.terms().iter().take(8).cloned().collect())
            }
            _ => Ok(x.reduced_terms(self.budget)?),
        }
    }

    fn real(self, x: &Value) -> Outcome<String> {
        Ok(match (x, self.style) {
            (Value::Float(x), _) if x.is_infinite() => if *x < 0.0 { "-∞" } else { "∞" }.to_owned(),
            (Value::Float(x), Style::Exact | Style::Brief) => Decimal::of_float(*x, None).text(),
            (Value::Float(x), Style::Decimal) => Decimal::of_float(*x, Some(FLOAT_DIGITS)).trimmed().text(),
            (Value::Float(x), Style::Digits(digits)) => {
                Decimal::of_float(*x, Some(digits.min(FLOAT_DIGITS))).trimmed().text()
            }
            (Value::Int(n), Style::Exact | Style::Brief | Style::Decimal) => n.to_string(),
            (Value::Big(n), Style::Exact | Style::Brief | Style::Decimal) => self.integer(n)?,
            (Value::Fraction(x), Style::Exact | Style::Brief) => {
                format!("{}/{}", self.integer(&x.numer())?, self.integer(&x.denom())?)
            }
            (_, Style::Digits(digits)) => {
                Decimal::of_exact(&x.as_surd().unwrap_or_default(), digits, self.budget)?.text()
            }
            _ => Decimal::of_exact(&x.as_surd().unwrap_or_default(), FLOAT_DIGITS, self.budget)?.trimmed().text(),
        })
    }

    fn integer(self, n: &BigInt) -> Outcome<String> {
        let sign = if n.is_negative() { "-" } else { "" };
        Ok(match self.style {
            Style::Brief if n.bits() > BRIEF_BITS[1] => {
                format!("{sign}(about {:.0} digits)", n.bits() as f64 * std::f64::consts::LOG10_2)
            }
            Style::Brief if n.bits() > BRIEF_BITS[0] => {
                let (first, last, length) = big::decimal_ends(n, 8, self.budget)?;
                format!("{sign}{first}…{last} ({length} digits)")
            }
            _ => big::to_decimal(n, self.budget)?,
        })
    }

    /// A term times a product, which may be empty: `-3√5·i·x/2`.
    pub(super) fn term(self, term: &Term, product: &str) -> Outcome<String> {
        let Term { coefficient, radicand } = term;
        let mut text = self.integer(&coefficient.numer().abs())?;
        if radicand.abs() != Fraction::ONE {
            text = times(&text, &format!("√{}", self.integer(&radicand.numer().abs())?));
        }
        text = times(&times(&text, if term.is_imaginary() { "i" } else { "" }), product);
        let sign = if coefficient.sign().is_lt() { "-" } else { "" };
        Ok(over(format!("{sign}{text}"), &self.integer(&coefficient.denom())?, ""))
    }
}

/// A product, without a sign after a plain number where that reads back.
pub fn times(left: &str, right: &str) -> String {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let can_follow =
        right.starts_with(|c: char| c == '√' || c == '(' || (c.is_alphabetic() && !matches!(c, 'e' | 'E')));
    match (left, right) {
        ("1", "") => left.to_owned(),
        (text, "") | ("" | "1", text) => text.to_owned(),
        _ if is_number(left) && can_follow => format!("{left}{right}"),
        _ => format!("{left}·{right}"),
    }
}

/// `above` divided by a whole number and by a product, which may be empty.
pub(super) fn over(above: String, number: &str, product: &str) -> String {
    match (number, product) {
        ("1", "") => above,
        (_, "") => format!("{above}/{number}"),
        ("1", _) if !product.contains('·') => format!("{above}/{product}"),
        _ => format!("{above}/({})", times(number, product)),
    }
}
