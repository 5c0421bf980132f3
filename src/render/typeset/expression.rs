//! Expressions in the book's notation.

use super::math::{LINE, Math};
use crate::render::terminal::clip;
use crate::syntax::ast::*;
use crate::syntax::{BuiltinNames, Precedence};

/// Deeper or longer expressions are shown as they were written: TeX has limits on both.
const DEEPEST: usize = 24;
const LONGEST: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Setter<'a> {
    /// The text that spans point into.
    pub text: &'a str,
    /// With these, `sqrt(x)` gets its radical and `eta` its letter.
    pub builtins: Option<&'a BuiltinNames>,
}

/// `a_m` and `t₀` have subscripts, but `is_prime` is two words.
pub fn name(name: &str, style: fn(String) -> Math) -> Math {
    let stem = name.trim_end_matches(|c| matches!(c, '₀'..='₉'));
    let lowered = |c| char::from_digit(u32::from(c) - u32::from('₀'), 10);
    let (stem, subscript) = match name.split_once('_') {
        Some((stem, rest)) if !rest.is_empty() && (stem.chars().count() == 1 || rest.chars().count() == 1) => {
            (stem, rest.to_owned())
        }
        _ => (stem, name[stem.len()..].chars().filter_map(lowered).collect()),
    };
    let stem = if stem.chars().count() == 1 { Math::Variable(stem.to_owned()) } else { style(stem.to_owned()) };
    if subscript.is_empty() { stem } else { stem.scripted(Math::Subscript, Math::Word(subscript)) }
}

pub fn string(text: &str) -> Math {
    Math::Str(format!("\"{}\"", text.replace('"', "\"\"")))
}

fn scientific(mantissa: &str, exponent: &str) -> Math {
    let exponent = match exponent.strip_prefix('-') {
        Some(size) => Math::row([Math::Sign("−"), Math::Number(size.to_owned())]),
        None => Math::Number(exponent.trim_start_matches('+').to_owned()),
    };
    let power = Math::Number("10".to_owned()).scripted(Math::Superscript, exponent);
    if mantissa == "1" { power } else { Math::row([Math::Number(mantissa.to_owned()), Math::Infix("×"), power]) }
}

fn is_scientific(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Exact { exponent, .. } => *exponent != 0,
        ExprKind::Float { text, .. } => text.contains(['e', 'E']),
        _ => false,
    }
}

/// `math`, which is `expr` as it was set, without its parentheses.
fn bare(expr: &Expr, math: &Math) -> Math {
    if matches!(expr.kind, ExprKind::Paren(_)) { math.unfenced() } else { math.clone() }
}

fn is_too_deep(expr: &Expr) -> bool {
    let mut pending = vec![(expr, 0)];
    while let Some((expr, depth)) = pending.pop() {
        if depth > DEEPEST {
            return true;
        }
        match expr.links() {
            (_, links) if links.is_empty() => expr.each_child(&mut |child| pending.push((child, depth + 1))),
            (first, links) => pending.extend(links.iter().map(|link| link.1).chain([first]).map(|e| (e, depth + 1))),
        }
    }
    false
}

impl Setter<'_> {
    pub fn expression(self, expr: &Expr) -> Math {
        if expr.span.range().len() > LONGEST || is_too_deep(expr) {
            return self.as_written(expr.span);
        }
        self.set(expr)
    }

    pub fn as_written(self, span: Span) -> Math {
        let written = &self.text[span.range()];
        let size =
            if written.len() > LONGEST { format!(" ({} characters)", written.chars().count()) } else { String::new() };
        let kept = if size.is_empty() { written.to_owned() } else { clip(written, LONGEST / 10) };
        Math::Text(kept.split_whitespace().collect::<Vec<_>>().join(" ") + &size)
    }

    fn set(self, expr: &Expr) -> Math {
        match &expr.kind {
            ExprKind::Exact { digits, exponent: 0 } => Math::Number(digits.to_string()),
            ExprKind::Exact { digits, exponent } => scientific(&digits.to_string(), &exponent.to_string()),
            ExprKind::Float { text, .. } => match text.split_once(['e', 'E']) {
                Some((mantissa, exponent)) => scientific(mantissa, exponent),
                None => Math::Number(text.to_string()),
            },
            ExprKind::Infinity => Math::Sign("∞"),
            ExprKind::Str(text) => string(text),
            ExprKind::Name(variable) if &**variable == "pi" => name(self.spelling(variable), Math::Variable),
            ExprKind::Name(variable) => name(variable, Math::Variable),
            ExprKind::Paren(inner) => self.set(inner).parenthesised(),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(BinaryOp::Power, base, exponent) => self.power(base, self.set(exponent.bare())),
            ExprKind::Binary(..) => self.chain(expr),
            ExprKind::Compare(first, links) => {
                let links = links.iter().flat_map(|(op, operand)| [Math::Infix(op.symbol()), self.set(operand)]);
                Math::row([self.set(first)].into_iter().chain(links))
            }
            ExprKind::Range { first, second, last } => {
                let start = self.list([Some(&**first), second.as_deref()].into_iter().flatten());
                Math::row([start, Math::Infix(".."), self.set(last)])
            }
            ExprKind::Call { callee, args } => self.call(&callee.name, args),
            ExprKind::Index { base, indices } => self.base(base).scripted(Math::Subscript, self.list(indices)),
            ExprKind::Column { base, index } => self.power(base, self.set(index).fenced("⟨", "⟩")),
            ExprKind::Matrix(rows) => {
                Math::matrix(rows.iter().map(|row| row.iter().map(|entry| self.set(entry)).collect()).collect())
            }
            ExprKind::Binder(binder) => self.binder(binder),
            ExprKind::If { condition, then, otherwise } => {
                applied(Math::Word("if".to_owned()), self.list([&**condition, then, otherwise]))
            }
            ExprKind::OnError { fallback, attempt } => joined(self.set(fallback), "on error", self.set(attempt)),
            ExprKind::Block(_) => self.as_written(expr.span),
        }
    }

    fn list<'e>(self, items: impl IntoIterator<Item = &'e Expr>) -> Math {
        Math::separated(items.into_iter().map(|item| self.set(item)), ",")
    }

    fn spelling(self, name: &str) -> &str {
        self.builtins.and_then(|builtins| builtins.respelt(name, false)).unwrap_or(name)
    }

    fn is_radical(self, callee: &str, args: &[Expr]) -> bool {
        callee == "sqrt" && args.len() == 1 && self.builtins.is_some_and(|builtins| builtins.is_free(callee))
    }

    fn call(self, callee: &str, args: &[Expr]) -> Math {
        if self.is_radical(callee, args) {
            return self.unary(UnaryOp::Sqrt, &args[0]);
        }
        applied(name(self.spelling(callee), Math::Word), self.list(args))
    }

    /// Whether it is one thing in text, but on the page would run into what follows it.
    fn is_open_ended(expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Binder(binder) => matches!(binder.kind, BinderKind::Sum | BinderKind::Product),
            ExprKind::Unary(UnaryOp::Negate, inner) | ExprKind::Binary(BinaryOp::Juxtapose, _, inner) => {
                Self::is_open_ended(inner)
            }
            kind => matches!(kind, ExprKind::Unary(UnaryOp::Sum | UnaryOp::Product, _)),
        }
    }

    /// What a script or `!` is attached to.
    fn base(self, expr: &Expr) -> Math {
        let math = self.set(expr);
        let is_compound = match &expr.kind {
            ExprKind::Exact { .. } | ExprKind::Float { .. } => is_scientific(expr),
            ExprKind::Call { callee, args } => self.is_radical(&callee.name, args),
            _ => expr.precedence() < Precedence::Postfix || Self::is_open_ended(expr),
        };
        if is_compound { math.parenthesised() } else { math }
    }

    fn power(self, base: &Expr, exponent: Math) -> Math {
        if exponent.width() > LINE {
            return Math::row([self.base(base), Math::Sign("^"), exponent.parenthesised()]);
        }
        self.base(base).scripted(Math::Superscript, exponent)
    }

    fn unary(self, op: UnaryOp, operand: &Expr) -> Math {
        let large = |sign| Math::Large(sign, Math::NOTHING.into(), Math::NOTHING.into());
        match op {
            UnaryOp::Negate => Math::row([Math::Sign("−"), self.set(operand)]),
            UnaryOp::Not if operand.precedence() == Precedence::Comparison => {
                Math::row([Math::Sign("¬"), self.set(operand).parenthesised()])
            }
            UnaryOp::Not => Math::row([Math::Sign("¬"), self.set(operand)]),
            UnaryOp::Sqrt => match self.set(operand.bare()) {
                long if long.width() > LINE => Math::row([Math::Sign("√"), long.parenthesised()]),
                radicand => Math::Root(radicand.into()),
            },
            UnaryOp::Sum => Math::row([large("∑"), self.set(operand)]),
            UnaryOp::Product => Math::row([large("∏"), self.set(operand)]),
            UnaryOp::Factorial => Math::row([self.base(operand), Math::Sign("!")]),
            UnaryOp::Transpose => self.power(operand, Math::Word("T".to_owned())),
            UnaryOp::Bars => self.set(operand).fenced("|", "|"),
            UnaryOp::Floor => self.set(operand).fenced("⌊", "⌋"),
            UnaryOp::Ceil => self.set(operand).fenced("⌈", "⌉"),
        }
    }

    fn chain(self, expr: &Expr) -> Math {
        let (first, links) = expr.links();
        let is_product = expr.precedence() > Precedence::Sum;
        let stacks = links.iter().filter(|(op, _)| *op == BinaryOp::Divide).count() <= 3;
        let (mut parts, mut previous) = (vec![self.set(first)], Some(first));
        for (at, &(op, operand)) in links.iter().enumerate() {
            let right = self.set(operand);
            if op == BinaryOp::Divide && stacks {
                let numerator = if at == 0 { bare(first, &parts[0]) } else { Math::row(parts.clone()) };
                let is_negated = at == 0 && matches!(first.kind, ExprKind::Unary(UnaryOp::Negate, _));
                if let Some(fraction) = fraction(numerator, bare(operand, &right), is_negated) {
                    (parts, previous) = (vec![fraction], None);
                    continue;
                }
            }
            if is_product && previous.is_some_and(Self::is_open_ended) {
                let sum = parts.pop().unwrap_or(Math::NOTHING);
                parts.push(sum.parenthesised());
            }
            parts.push(match op {
                BinaryOp::Add => Math::Infix("+"),
                BinaryOp::Subtract => Math::Infix("−"),
                BinaryOp::Multiply => Math::Infix("·"),
                BinaryOp::Divide => Math::Infix("/"),
                BinaryOp::And => Math::Infix("∧"),
                BinaryOp::Or => Math::Infix("∨"),
                BinaryOp::Juxtapose | BinaryOp::Power => Math::NOTHING,
            });
            let is_signed = operand.precedence() == Precedence::Negation && expr.precedence() >= Precedence::Sum;
            let is_scientific = op == BinaryOp::Divide && is_scientific(operand);
            parts.push(if is_signed || is_scientific { right.parenthesised() } else { right });
            previous = Some(operand);
        }
        Math::row(parts)
    }

    fn binder(self, binder: &Binder) -> Math {
        let variable = |clause: &Clause| name(&clause.variable.name, Math::Variable);
        let member = |clause: &Clause| Math::row([variable(clause), Math::Infix("∈"), self.set(&clause.domain)]);
        let sign = match binder.kind {
            BinderKind::Sum => "∑",
            BinderKind::Product => "∏",
            kind => {
                let rest = self.list([&binder.body].into_iter().chain(&binder.options));
                let arguments = Math::separated(binder.clauses.iter().map(member).chain([rest]), ",");
                return applied(Math::Word(kind.name().to_owned()), arguments);
            }
        };
        let signs = binder.clauses.iter().map(|clause| match &clause.domain.bare().kind {
            ExprKind::Range { first, second: None, last } => {
                let start = Math::row([variable(clause), Math::Infix("="), self.set(first)]);
                Math::Large(sign, start.into(), self.set(last).into())
            }
            _ => Math::Large(sign, member(clause).into(), Math::NOTHING.into()),
        });
        let body = self.set(&binder.body);
        Math::row(signs.chain([if binder.body.precedence() < Precedence::Product {
            body.parenthesised()
        } else {
            body
        }]))
    }
}

/// A stacked fraction, if it fits a line. The minus of a negated numerator goes before it.
fn fraction(numerator: Math, denominator: Math, is_negated: bool) -> Option<Math> {
    if numerator.width().max(denominator.width()) > LINE {
        return None;
    }
    let (sign, numerator) = numerator.parts().split_at(usize::from(is_negated));
    let fraction = Math::Fraction(Math::row(numerator.to_vec()).into(), denominator.into());
    Some(Math::row(sign.iter().cloned().chain([fraction])))
}

pub fn applied(function: Math, arguments: Math) -> Math {
    Math::row([function, arguments.parenthesised()])
}

/// `left keyword right`.
pub fn joined(left: Math, keyword: &'static str, right: Math) -> Math {
    Math::row([left, Math::Space, Math::Keyword(keyword), Math::Space, right])
}
