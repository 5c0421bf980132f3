//! Names, numbers and strings.

use std::sync::Arc;

use num_bigint::BigInt;
use unicode_normalization::UnicodeNormalization;

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::clean::normal;
use crate::syntax::input::Parsed;
use crate::syntax::lexer::string_value;
use crate::syntax::{MAX_LITERAL_DIGITS, SyntaxError};

impl Builder<'_> {
    pub fn ident(&self, span: Span) -> Ident {
        let spelling = normal(&self.input.text[span.range()]);
        let mut names = self.names.borrow_mut();
        let name = names.get(&*spelling).cloned().unwrap_or_else(|| {
            let name = Name::from(spelling);
            names.insert(name.clone());
            name
        });
        Ident { name, span }
    }

    pub fn string(&self, span: Span) -> Arc<str> {
        string_value(&self.input.text[span.range()]).into()
    }

    pub fn number(&self, span: Span) -> Parsed<Expr> {
        number(&normal(&self.input.text[span.range()]).replace('−', "-"), span)
    }

    /// `x²`, `A⁻¹` or `2ⁿ`.
    pub fn superscript(&self, base: Expr, span: Span) -> Parsed<Expr> {
        let raised = normal(&self.input.text[span.range()]).nfkc().collect::<String>().replace('−', "-");
        let unsigned = raised.strip_prefix(['-', '+']).unwrap_or(&raised);
        let mut exponent = if !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
            number(unsigned, span)?
        } else if unsigned.chars().count() == 1 && unsigned.starts_with(char::is_alphabetic) {
            Expr::name(&unsigned.into(), span)
        } else {
            let message = format!("the superscript `{}` is neither a whole number nor one letter", self.quote(span));
            return Err(SyntaxError::new(span, message, format!("write `{}^({raised})`", self.quote(base.span))));
        };
        if raised.starts_with('-') {
            exponent = Expr::new(ExprKind::Unary(UnaryOp::Negate, exponent.into()), span);
        }
        self.power(base, exponent)
    }
}

fn number(text: &str, span: Span) -> Parsed<Expr> {
    if text.len() > MAX_LITERAL_DIGITS {
        let message = format!("this number is too long: the limit for a written number is {MAX_LITERAL_DIGITS} digits");
        return Err(SyntaxError::new(span, message, "compute it, or read it from a file with `READPRN`"));
    }
    if text.contains('.') {
        let help = "without a point a number is exact, at any size: `15e399`";
        let is_zero = text.bytes().take_while(|byte| !byte.is_ascii_alphabetic()).all(|byte| b"0.".contains(&byte));
        return match text.parse::<f64>() {
            Ok(0.0) if !is_zero => Err(SyntaxError::new(span, "this number is too small for a float", help)),
            Ok(value) if value.is_finite() => Ok(Expr::new(ExprKind::Float { value, text: text.into() }, span)),
            _ => Err(SyntaxError::new(span, "this number is too large for a float, which ends near 1.8e308", help)),
        };
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse().map_err(|_| {
        SyntaxError::new(span, "this number's exponent is too large: the limit is 18 digits", "write a smaller one")
    })?;
    Ok(Expr::new(ExprKind::Exact { digits: integer(digits.as_bytes()), exponent }, span))
}

/// By halves, because reading digit by digit takes quadratic time.
fn integer(digits: &[u8]) -> BigInt {
    match digits.len() {
        ..=18 => digits.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0')).into(),
        19..=2000 => BigInt::parse_bytes(digits, 10).unwrap_or_default(),
        length => {
            let (high, low) = digits.split_at(length / 2);
            ((integer(high) * BigInt::from(5).pow(low.len() as u32)) << low.len()) + integer(low)
        }
    }
}
