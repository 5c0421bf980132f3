//! The respellings that change an expression's shape, such as `√x` and `sqrt(x)`, or that depend on what names mean.

use unicode_normalization::UnicodeNormalization;

use super::BuiltinNames;
use super::pieces::Pieces;
use crate::syntax::ast::*;
use crate::syntax::clean::is_blank;
use crate::syntax::token::Kind;
use crate::syntax::unparse::has_loose_comma;

/// Each operator that a function also stands for, with its signs.
const FUNCTIONS: [(UnaryOp, &str, &str, &str); 5] = [
    (UnaryOp::Sqrt, "sqrt", "√", ""),
    (UnaryOp::Sum, "sum", "Σ", ""),
    (UnaryOp::Product, "product", "Π", ""),
    (UnaryOp::Floor, "floor", "⌊", "⌋"),
    (UnaryOp::Ceil, "ceil", "⌈", "⌉"),
];

/// What stands around an expression.
#[derive(Clone, Copy, Default)]
struct Place {
    /// A postfix operator or `^` follows.
    is_base: bool,
    /// It is a factor of a product without a sign, and another factor follows or precedes.
    touches_next: bool,
    touches_previous: bool,
    /// A name without a value may be a symbol here.
    symbolic: bool,
}

struct Respeller<'a, 't> {
    pieces: &'a mut Pieces<'t>,
    names: BuiltinNames,
    ascii: bool,
}

pub fn respell(worksheet: &Worksheet, pieces: &mut Pieces, ascii: bool) {
    let mut respeller = Respeller { pieces, names: BuiltinNames::of(worksheet), ascii };
    let mut pending = Vec::new();
    for statement in &worksheet.statements {
        // A function's body is under `→` whenever it is called from there.
        let symbolic = match &statement.kind {
            StmtKind::Evaluate(evaluation) if evaluation.sign == Sign::Arrow => true,
            _ => respeller.names.has_symbols && defines_function(statement),
        };
        let mut push = |expr| pending.push((expr, Place { symbolic, ..Place::default() }));
        statement.each_expr(&mut push);
        if let StmtKind::Evaluate(evaluation) = &statement.kind {
            evaluation.keywords.iter().flat_map(Keyword::arguments).for_each(push);
        }
    }
    while let Some((expr, place)) = pending.pop() {
        respeller.expression(expr, place);
        let mut is_first = true;
        expr.each_child(&mut |child| pending.push((child, place.of_child(expr, std::mem::take(&mut is_first)))));
    }
}

fn defines_function(statement: &Stmt) -> bool {
    let mut found = false;
    statement.walk(&mut |statement| match &statement.kind {
        StmtKind::Function(_) | StmtKind::Assign { value: Expr { kind: ExprKind::Block(_), .. }, .. } => found = true,
        _ => {}
    });
    found
}

impl Place {
    fn of_child(self, parent: &Expr, is_first: bool) -> Place {
        let plain = Place { symbolic: self.symbolic, ..Place::default() };
        match parent.kind {
            ExprKind::Binary(BinaryOp::Juxtapose, ..) if is_first => Place { touches_next: true, ..plain },
            ExprKind::Binary(BinaryOp::Juxtapose, ..) => {
                Place { touches_previous: true, touches_next: self.touches_next, ..plain }
            }
            ExprKind::Binary(BinaryOp::Power, ..)
            | ExprKind::Unary(UnaryOp::Factorial | UnaryOp::Transpose, _)
            | ExprKind::Index { .. }
            | ExprKind::Column { .. }
                if is_first =>
            {
                Place { is_base: true, touches_previous: self.touches_previous, ..plain }
            }
            _ => plain,
        }
    }
}

impl Respeller<'_, '_> {
    fn expression(&mut self, expr: &Expr, place: Place) {
        let (first, last) = (self.pieces.first(expr.span.start), self.pieces.last(expr.span.end));
        match (&expr.kind, self.ascii) {
            (ExprKind::Name(name), _) if !place.symbolic || matches!(&**name, "π" | "pi") => self.name(first, name),
            (ExprKind::Call { callee, args }, ascii) => {
                self.name(first, &callee.name);
                if let ([argument], false) = (&args[..], ascii) {
                    self.call_to_operator(&callee.name, argument, [first, last], place);
                }
            }
            (ExprKind::Binder(binder), ascii) => {
                self.pieces.all[first].text = match (binder.kind, ascii) {
                    (BinderKind::Sum, true) => "sum".into(),
                    (BinderKind::Product, true) => "product".into(),
                    (kind, _) => kind.name().into(),
                };
            }
            (ExprKind::Unary(UnaryOp::Transpose, _), true) if self.names.is_free("T") => {
                self.lower("T".to_owned(), [first, last], place);
            }
            (ExprKind::Unary(op, operand), true) => self.operator_to_call(*op, operand, [first, last]),
            (ExprKind::Binary(BinaryOp::Power, _, exponent), true) if self.is_raised(exponent) => {
                let exponent = self.pieces.all[last].text.nfkc().collect::<String>().replace('−', "-");
                self.lower(exponent, [first, last], place);
            }
            (ExprKind::Binary(BinaryOp::Power, base, _), false) => self.raise(base, last, place),
            _ => {}
        }
    }

    fn name(&mut self, at: usize, name: &str) {
        if let Some(spelling) = self.names.respelt(name, self.ascii) {
            self.pieces.all[at].text = spelling.into();
        }
    }

    fn is_raised(&self, exponent: &Expr) -> bool {
        self.pieces.all[self.pieces.first(exponent.span.start)].token.kind == Kind::Superscript
    }

    /// `x²` to `x^2`, and `Mᵀ[1]` to `(M^T)[1]`.
    fn lower(&mut self, exponent: String, [first, last]: [usize; 2], place: Place) {
        self.pieces.all[last].text = format!("^{exponent}").into();
        if place.is_base {
            self.pieces.wrap(first, last);
        }
    }

    /// `x^2` to `x²`, and `M^T` to `Mᵀ`.
    fn raise(&mut self, base: &Expr, last: usize, place: Place) {
        let caret = self.pieces.last(base.span.end) + 1;
        let pieces = &mut self.pieces.all[caret..=last];
        if pieces.len() > 3
            || matches!(base.kind, ExprKind::Binary(BinaryOp::Power, ..))
            || !pieces.iter().all(|piece| piece.gap.chars().all(is_blank))
        {
            return;
        }
        let exponent: String = pieces[1..].iter().map(|piece| &*piece.text).collect();
        let raised = |c: char| "-0123456789".find(c).and_then(|at| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(at));
        let raised: Option<String> = match &*exponent {
            "" => None,
            "T" if !place.symbolic && self.names.is_free("T") => Some("ᵀ".to_owned()),
            _ => exponent.chars().map(raised).collect(),
        };
        if let Some(raised) = raised {
            pieces.iter_mut().for_each(|piece| (piece.gap, piece.text) = ("", "".into()));
            pieces[0].text = raised.into();
        }
    }

    fn operator_to_call(&mut self, op: UnaryOp, operand: &Expr, [first, last]: [usize; 2]) {
        let Some(&(_, name, _, closer)) = FUNCTIONS.iter().find(|row| row.0 == op && self.names.is_free(row.1)) else {
            return;
        };
        self.pieces.close_up(first + 1);
        let has_parentheses = self.pieces.all[first + 1].token.kind == Kind::OpenParen
            && matches!(&operand.kind, ExprKind::Paren(inner) if !has_loose_comma(inner));
        if !closer.is_empty() {
            self.pieces.all[first].text = format!("{name}(").into();
            self.pieces.all[last].text = ")".into();
        } else {
            self.pieces.all[first].text = name.into();
            if !has_parentheses {
                self.pieces.wrap(first + 1, last);
            }
        }
    }

    fn call_to_operator(&mut self, name: &str, argument: &Expr, [first, last]: [usize; 2], place: Place) {
        let Some(&(_, _, sign, closer)) = FUNCTIONS.iter().find(|row| row.1 == name && self.names.is_free(name)) else {
            return;
        };
        if closer.is_empty() {
            if place.is_base || place.touches_next {
                self.pieces.wrap(first, last);
            }
            use ExprKind::{Exact, Name};
            let is_atom = matches!(argument.kind, Name(_) | Exact { .. }) && last == first + 3;
            if !is_atom || self.pieces.all[first + 1..=last].iter().any(|piece| !piece.gap.is_empty()) {
                self.pieces.all[first].text = sign.into();
                return;
            }
        } else if place.touches_next || place.touches_previous {
            return;
        }
        self.pieces.all[first].text = sign.into();
        self.pieces.all[first + 1].text = "".into();
        self.pieces.all[last].text = closer.into();
    }
}
