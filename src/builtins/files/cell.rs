//! One number of a data file, to and from text.

use std::fmt::Write;

use crate::math::{Budget, big};
use crate::value::{Fault, Outcome, Value, ops, text};

/// A cell that has the shape of a number.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    negative: bool,
    form: Form<'a>,
}

#[derive(Clone, Copy)]
enum Form<'a> {
    Exact { digits: &'a str, exponent: Option<&'a str> },
    Fraction { numer: &'a str, denom: &'a str },
    Float { text: &'a str, mark: char, is_zero: bool },
    Infinity,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'a> Numeral<'a> {
    pub fn scan(cell: &'a str) -> Option<Numeral<'a>> {
        let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
        let form = if is_digits(unsigned) {
            Form::Exact { digits: unsigned, exponent: None }
        } else if let Some((numer, denom)) = unsigned.split_once('/') {
            (is_digits(numer) && is_digits(denom)).then_some(Form::Fraction { numer, denom })?
        } else if matches!(unsigned, "∞" | "inf" | "Inf") {
            Form::Infinity
        } else {
            scientific(unsigned)?
        };
        Some(Numeral { negative: cell.starts_with('-'), form })
    }

    /// The point or comma that it is written with.
    pub fn decimal_mark(&self) -> Option<char> {
        match self.form {
            Form::Float { mark, .. } => Some(mark),
            _ => None,
        }
    }

    /// Whether its decimal mark could as well group thousands, as in `12,345`.
    pub fn could_be_grouped(&self) -> bool {
        let Form::Float { text, mark, .. } = self.form else { return false };
        text.split_once(mark).is_some_and(|(before, after)| {
            (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3 && is_digits(after)
        })
    }

    pub fn value(&self, budget: &Budget) -> Outcome {
        let magnitude = match self.form {
            Form::Exact { digits, exponent: None } => integer(digits, budget)?,
            Form::Exact { digits, exponent: Some(exponent) } => {
                let exponent = exponent.parse().map_err(|_| Fault::new("its exponent is too large"))?;
                ops::multiply(
                    &integer(digits, budget)?,
                    &ops::power(&Value::Int(10), &Value::Int(exponent), budget)?,
                    budget,
                )?
            }
            Form::Fraction { numer, denom } => ops::divide(&integer(numer, budget)?, &integer(denom, budget)?, budget)?,
            Form::Float { text, mark, is_zero } => {
                let parsed = if mark == ',' { text.replace(',', ".").parse() } else { text.parse::<f64>() };
                let held = parsed.ok().filter(|x| x.is_finite() && (*x != 0.0 || is_zero));
                Value::Float(held.ok_or_else(|| {
                    Fault::new("it is outside the range of floats").with_help("without a decimal point it is exact")
                })?)
            }
            Form::Infinity => Value::Float(f64::INFINITY),
        };
        match magnitude {
            _ if !self.negative => Ok(magnitude),
            Value::Int(n) => Ok(Value::Int(-n)),
            Value::Float(x) => Ok(Value::Float(-x)),
            _ => ops::negate(&magnitude, budget),
        }
    }
}

/// Digits with a decimal mark, an exponent or both.
fn scientific(text: &str) -> Option<Form<'_>> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).map_or((text, None), |(left, right)| (left, Some(right)));
    if exponent.is_some_and(|exponent| !is_digits(exponent.strip_prefix(['-', '+']).unwrap_or(exponent))) {
        return None;
    }
    let Some((whole, part)) = mantissa.split_once(['.', ',']) else {
        return is_digits(mantissa).then_some(Form::Exact { digits: mantissa, exponent });
    };
    let digits = || whole.bytes().chain(part.bytes());
    let mark = char::from(mantissa.as_bytes()[whole.len()]);
    (mantissa.len() > 1 && digits().all(|byte| byte.is_ascii_digit())).then(|| Form::Float {
        text,
        mark,
        is_zero: digits().all(|byte| byte == b'0'),
    })
}

fn integer(digits: &str, budget: &Budget) -> Outcome {
    match digits.parse() {
        Ok(n) => Ok(Value::Int(n)),
        Err(_) => {
            budget.allow_bits(digits.len() as f64 * std::f64::consts::LOG2_10)?;
            Ok(big::from_decimal(digits, budget)?.into())
        }
    }
}

pub fn can_be_written(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Big(_) | Value::Fraction(_) | Value::Float(_))
}

/// Adds the text that reads back as `value`. A float always has its decimal mark, or it would come back exact.
pub fn push(out: &mut String, value: &Value, decimal_mark: char, budget: &Budget) -> Outcome<()> {
    match value {
        Value::Int(n) => drop(write!(out, "{n}")),
        Value::Float(x) => {
            let start = out.len();
            let _ = write!(out, "{x:?}");
            if let Some(at) = out[start..].find('e').filter(|_| !out[start..].contains('.')) {
                out.insert_str(start + at, ".0");
            }
            if let Some(at) = out[start..].find('.') {
                out.replace_range(start + at..=start + at, decimal_mark.encode_utf8(&mut [0; 4]));
            }
        }
        _ => out.push_str(&text::exact(value, budget)?),
    }
    Ok(())
}
