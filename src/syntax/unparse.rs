//! Tree to text.

use super::ast::*;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    OnError,
    Or,
    And,
    Not,
    Comparison,
    Range,
    Sum,
    Product,
    Negation,
    Juxtaposition,
    Prefix,
    Power,
    Postfix,
}

impl BinaryOp {
    pub fn precedence(self) -> Precedence {
        match self {
            BinaryOp::Or => Precedence::Or,
            BinaryOp::And => Precedence::And,
            BinaryOp::Add | BinaryOp::Subtract => Precedence::Sum,
            BinaryOp::Multiply | BinaryOp::Divide => Precedence::Product,
            BinaryOp::Juxtapose => Precedence::Juxtaposition,
            BinaryOp::Power => Precedence::Power,
        }
    }
}

impl CompareOp {
    pub fn symbol(self) -> &'static str {
        match self {
            CompareOp::Equal => "=",
            CompareOp::NotEqual => "≠",
            CompareOp::Less => "<",
            CompareOp::LessOrEqual => "≤",
            CompareOp::Greater => ">",
            CompareOp::GreaterOrEqual => "≥",
        }
    }
}

impl BinderKind {
    pub fn name(self) -> &'static str {
        match self {
            BinderKind::Sum => "Σ",
            BinderKind::Product => "Π",
            BinderKind::Table => "table",
            BinderKind::Search => "search",
            BinderKind::Count => "count",
            BinderKind::First => "first",
            BinderKind::Plot => "plot",
        }
    }
}

impl Expr {
    pub fn precedence(&self) -> Precedence {
        match &self.kind {
            ExprKind::OnError { .. } => Precedence::OnError,
            ExprKind::Compare(..) => Precedence::Comparison,
            ExprKind::Range { .. } => Precedence::Range,
            ExprKind::Binary(op, ..) => op.precedence(),
            ExprKind::Unary(UnaryOp::Not, _) => Precedence::Not,
            ExprKind::Unary(UnaryOp::Negate, _) => Precedence::Negation,
            ExprKind::Unary(UnaryOp::Sqrt | UnaryOp::Sum | UnaryOp::Product, _) => Precedence::Prefix,
            ExprKind::Exact { digits, .. } if digits.sign() == num_bigint::Sign::Minus => Precedence::Negation,
            ExprKind::Float { text, .. } if text.starts_with('-') => Precedence::Negation,
            _ => Precedence::Postfix,
        }
    }

    /// A chain such as `a + b - c` as its first operand and its links, found without recursion.
    pub fn links(&self) -> (&Expr, Vec<(BinaryOp, &Expr)>) {
        let (mut first, mut links) = (self, Vec::new());
        while let ExprKind::Binary(op, left, right) = &first.kind
            && op.precedence() == self.precedence()
            && (*op != BinaryOp::Power || links.is_empty())
        {
            links.push((*op, &**right));
            first = left;
        }
        links.reverse();
        (first, links)
    }
}

/// An expression as one line of text that parses back to it, with parentheses where a made-up tree needs them.
/// A block, which has no form on one line, is written `…`.
pub fn unparse(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Exact { digits, exponent: 0 } => digits.to_string(),
        ExprKind::Exact { digits, exponent } => format!("{digits}e{exponent}"),
        ExprKind::Float { text, .. } | ExprKind::Name(text) => text.to_string(),
        ExprKind::Infinity => "∞".to_owned(),
        ExprKind::Str(text) => ["\"", &text.replace('"', "\"\""), "\""].concat(),
        ExprKind::Paren(inner) => parenthesised(inner),
        ExprKind::Unary(op, operand) => unary(*op, operand),
        ExprKind::Binary(BinaryOp::Power, base, exponent) => {
            [at_least(Precedence::Postfix, base), signed(exponent)].join("^")
        }
        ExprKind::Binary(..) => chain(expr),
        ExprKind::Compare(first, links) => comparison(first, links),
        ExprKind::Range { first, second, last } => range(first, second.as_deref(), last),
        ExprKind::Call { callee, args } => [&callee.name, "(", &list(args), ")"].concat(),
        ExprKind::Index { base, indices } => index(base, indices),
        ExprKind::Column { base, index } => column(base, index),
        ExprKind::Matrix(rows) => matrix(rows),
        ExprKind::Binder(binder) => bound(binder),
        ExprKind::If { condition, then, otherwise } => ["if(", &list([&**condition, then, otherwise]), ")"].concat(),
        ExprKind::OnError { fallback, attempt } => {
            [at_least(Precedence::Or, fallback), unparse(attempt)].join(" on error ")
        }
        ExprKind::Block(_) => "…".to_owned(),
    }
}

fn parenthesised(expr: &Expr) -> String {
    ["(", &unparse(expr), ")"].concat()
}

fn at_least(precedence: Precedence, expr: &Expr) -> String {
    if expr.precedence() < precedence { parenthesised(expr) } else { unparse(expr) }
}

/// An exponent, or what a prefix applies to.
fn signed(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Unary(UnaryOp::Negate, inner) => ["-", &signed(inner)].concat(),
        _ => at_least(Precedence::Prefix, expr),
    }
}

/// Whether a comma of a stepped range stands outside all brackets in `expr`.
pub(super) fn has_loose_comma(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprKind::Range { second: Some(_), .. } => return true,
            _ if expr.precedence() < Precedence::Range => expr.each_child(&mut |child| pending.push(child)),
            _ => {}
        }
    }
    false
}

fn item(expr: &Expr) -> String {
    if has_loose_comma(expr) { parenthesised(expr) } else { unparse(expr) }
}

fn list<'a>(items: impl IntoIterator<Item = &'a Expr>) -> String {
    let mut text = String::new();
    for expr in items {
        text += if text.is_empty() { "" } else { ", " };
        text += &item(expr);
    }
    text
}

fn unary(op: UnaryOp, operand: &Expr) -> String {
    let (before, inner, after) = match op {
        UnaryOp::Negate => ("-", at_least(Precedence::Negation, operand), ""),
        UnaryOp::Not => ("¬", at_least(Precedence::Not, operand), ""),
        UnaryOp::Sqrt => ("√", signed(operand), ""),
        UnaryOp::Sum => ("Σ ", signed(operand), ""),
        UnaryOp::Product => ("Π ", signed(operand), ""),
        UnaryOp::Factorial if matches!(operand.kind, ExprKind::Unary(UnaryOp::Factorial, _)) => {
            ("", parenthesised(operand), "!")
        }
        UnaryOp::Factorial => ("", at_least(Precedence::Postfix, operand), "!"),
        UnaryOp::Transpose => ("", at_least(Precedence::Postfix, operand), "ᵀ"),
        UnaryOp::Bars => ("|", item(operand), "|"),
        UnaryOp::Floor => ("⌊", item(operand), "⌋"),
        UnaryOp::Ceil => ("⌈", item(operand), "⌉"),
    };
    [before, &inner, after].concat()
}

fn chain(expr: &Expr) -> String {
    let (first, links) = expr.links();
    let mut text = at_least(expr.precedence(), first);
    let mut previous = first;
    for (op, operand) in links {
        let (sign, precedence) = match op {
            BinaryOp::Or => (" ∨ ", Precedence::And),
            BinaryOp::And => (" ∧ ", Precedence::Not),
            BinaryOp::Add => (" + ", Precedence::Product),
            BinaryOp::Subtract => (" - ", Precedence::Product),
            BinaryOp::Multiply => ("·", Precedence::Negation),
            BinaryOp::Divide => ("/", Precedence::Prefix),
            BinaryOp::Juxtapose | BinaryOp::Power => ("", Precedence::Prefix),
        };
        let right = if op == BinaryOp::Divide { signed(operand) } else { at_least(precedence, operand) };
        if op == BinaryOp::Juxtapose {
            touch(&mut text, previous, &right);
        } else {
            text.extend([sign, &right]);
        }
        previous = operand;
    }
    text
}

/// Writes `right` straight after `text`, which ends with `previous`, so that the two read as a product.
fn touch(text: &mut String, previous: &Expr, right: &str) {
    let is_number = matches!(previous.kind, ExprKind::Exact { .. } | ExprKind::Float { .. }) && !text.ends_with('.');
    let is_closed = text.ends_with(')') && !matches!(previous.precedence(), Precedence::Power | Precedence::Prefix);
    if !is_number && !is_closed {
        *text = ["(", text, ")"].concat();
    }
    let is_exponent = right.strip_prefix(['e', 'E']).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if right.starts_with(|c: char| c.is_alphabetic() || "(√".contains(c)) && !right.starts_with("if(") && !is_exponent
    {
        *text += right;
    } else {
        text.extend(["(", right, ")"]);
    }
}

fn comparison(first: &Expr, links: &[(CompareOp, Expr)]) -> String {
    let mut text = at_least(Precedence::Range, first);
    for (op, operand) in links {
        text.extend([" ", op.symbol(), " ", &at_least(Precedence::Range, operand)]);
    }
    text
}

fn range(first: &Expr, second: Option<&Expr>, last: &Expr) -> String {
    let mut text = at_least(Precedence::Sum, first);
    if let Some(second) = second {
        text.extend([", ", &at_least(Precedence::Sum, second)]);
    }
    let last = at_least(Precedence::Sum, last);
    let dots = if text.ends_with('.') || last.starts_with('.') { " .. " } else { ".." };
    text + dots + &last
}

fn index(base: &Expr, indices: &[Expr]) -> String {
    let is_number = matches!(base.kind, ExprKind::Exact { .. } | ExprKind::Float { .. });
    let base = if is_number { parenthesised(base) } else { at_least(Precedence::Postfix, base) };
    [&base, "[", &list(indices), "]"].concat()
}

fn column(base: &Expr, index: &Expr) -> String {
    [&at_least(Precedence::Postfix, base), "^<", &at_least(Precedence::Sum, index), ">"].concat()
}

fn matrix(rows: &[Vec<Expr>]) -> String {
    ["[", &rows.iter().map(list).collect::<Vec<_>>().join("; "), "]"].concat()
}

fn bound(binder: &Binder) -> String {
    let mut text = [binder.kind.name(), "("].concat();
    for clause in &binder.clauses {
        text.extend([&clause.variable.name, " ∈ ", &item(&clause.domain), ", "]);
    }
    text + &list(std::iter::once(&binder.body).chain(&binder.options)) + ")"
}
