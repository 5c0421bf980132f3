//! Operators, sums and products.

use super::{Level, Text, Translator};
use crate::mathcad::package::xml::{Element, Node};
use crate::mathcad::page::Lack;
use crate::mathcad::scope::Kind;

fn comparison(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "equal" => " = ",
        "notEqual" => " ≠ ",
        "lessThan" => " < ",
        "lessOrEqual" => " ≤ ",
        "greaterThan" => " > ",
        "greaterOrEqual" => " ≥ ",
        _ => return None,
    })
}

impl Translator<'_> {
    pub(super) fn apply(&mut self, head: Node, operands: &[Node]) -> Text {
        match (head.name(), operands) {
            ("summation" | "product", [lambda, bounds @ ..]) if lambda.name() == "lambda" => {
                self.series(head, *lambda, bounds)
            }
            ("vectorize", &[operand]) => self.with_entrywise(true, |this| this.expr(operand)),
            ("indexer", &[array, index]) => self.with_entrywise(false, |this| {
                Text::new(
                    Level::Postfix,
                    format!("{}[{}]", this.expr(array).at(Level::Postfix), this.arguments(&index.items())),
                )
            }),
            ("nthRoot", &[degree, x]) if degree.name() == "placeholder" => self.square_root(x),
            ("sqrt", &[x]) => self.square_root(x),
            ("scale", &[x, unit]) if unit.name() == "placeholder" => self.expr(x),
            (name, &[x])
                if head.name() != "id"
                    && let Some(write) = unary(name) =>
            {
                let x = self.expr(x);
                if self.entrywise && name == "absval" { Text::atom(format!("abs({})", x.argument())) } else { write(x) }
            }
            (name, &[a, b]) if let Some(sign) = comparison(name) => {
                if self.entrywise {
                    self.lacks(Lack::Notation("a vectorized comparison".to_owned()));
                }
                // Comparisons that are nested without parentheses are one chain.
                let mut side = |node: Node| match self.expr(node) {
                    link if link.level == Level::Compare && node.name() == "apply" => link.text,
                    operand => operand.at(Level::Sum),
                };
                Text::new(Level::Compare, format!("{}{sign}{}", side(a), side(b)))
            }
            (name, &[a, b]) if BINARY.contains(&name) => {
                let (a, b) = (self.expr(a), self.expr(b));
                self.binary(name, a, b)
            }
            _ => self.call(head, operands),
        }
    }

    pub(super) fn with_entrywise<T>(&mut self, entrywise: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.entrywise, entrywise);
        let result = work(self);
        self.entrywise = outer;
        result
    }

    fn binary(&mut self, operator: &str, a: Text, b: Text) -> Text {
        self.traits.cancels |= matches!(operator, "plus" | "minus");
        let is_numeral = |x: &Text| x.text.parse::<f64>().is_ok();
        let call = |name: String, a: Text, b: Text| Text::atom(format!("{name}({}, {})", a.argument(), b.argument()));
        let entrywise = match operator {
            "mult" | "scale" if !is_numeral(&a) && !is_numeral(&b) => Some("times"),
            "div" if !is_numeral(&b) => Some("over"),
            "pow" => Some("raised"),
            _ => None,
        };
        if let Some(function) = entrywise.filter(|_| self.entrywise) {
            let (each, function) = (self.helper("each2"), self.helper(function));
            return Text::atom(format!("{each}({function}, {}, {})", a.argument(), b.argument()));
        }
        match operator {
            "plus" => a.joined(Level::Sum, " + ", b),
            "minus" => a.joined(Level::Sum, " - ", b),
            "div" if is_numeral(&b) => a.joined(Level::Product, "/", self.inexact(b)),
            "div" => self.inexact(a).joined(Level::Product, "/", b),
            "and" => a.joined(Level::And, " ∧ ", b),
            "or" => a.joined(Level::Or, " ∨ ", b),
            "pow" => {
                let base = if b.text.starts_with('-') { self.inexact(a) } else { a };
                // `M^T` would transpose.
                let exponent = if b.text.starts_with('T') { format!("({})", b.text) } else { b.at(Level::Atom) };
                Text::new(Level::Power, format!("{}^{exponent}", base.at(Level::Postfix)))
            }
            "nthRoot" if self.symbolic => {
                Text::new(Level::Power, format!("{}^(1/{})", b.at(Level::Postfix), a.at(Level::Atom)))
            }
            "nthRoot" => call(self.helper("nthroot"), a, b),
            "xor" => call(self.helper("xor"), a, b),
            "crossProduct" => call(self.helper("cross"), a, b),
            "matcol" => Text::new(Level::Postfix, format!("{}^<{}>", a.at(Level::Postfix), b.at(Level::Sum))),
            "matrow" => Text::new(Level::Postfix, format!("({}ᵀ^<{}>)ᵀ", a.at(Level::Postfix), b.at(Level::Sum))),
            _ => a.joined(Level::Product, "·", b),
        }
    }

    /// The operand as a float, if the worksheet computes in floats.
    fn inexact(&self, x: Text) -> Text {
        match x.text.parse::<f64>() {
            _ if !self.scope.floats || self.symbolic || x.text == "e" || x.text == "π" => x,
            Ok(_) if x.text.contains('.') => x,
            Ok(_) if !x.text.contains(char::is_alphabetic) => Text::new(x.level, x.text + ".0"),
            _ => Text::atom(format!("float({})", x.argument())),
        }
    }

    fn square_root(&mut self, x: Node) -> Text {
        let x = self.expr(x);
        Text::new(Level::Root, format!("√{}", self.inexact(x).at(Level::Atom)))
    }

    /// A sum or product: between bounds, over a range variable, or of a vector's entries.
    fn series(&mut self, head: Node, lambda: Node, bounds: &[Node]) -> Text {
        let sign = if head.name() == "summation" { 'Σ' } else { 'Π' };
        let &[variables, body] = lambda.parts().as_slice() else { return self.unknown(lambda) };
        let &[variable] = variables.parts().as_slice() else { return self.unknown(lambda) };
        self.traits.cancels |= sign == 'Σ';
        if variable.name() == "placeholder" {
            return Text::new(Level::Root, format!("{sign}({})", self.expr(body).text));
        }
        let bounds: Vec<Node> =
            bounds.iter().flat_map(|bound| bound.parts()).filter(|bound| bound.name() != "placeholder").collect();
        let domain = match bounds.as_slice() {
            &[low, high] => self.bounds(low, high),
            _ => {
                let outer = self.mentions_range;
                let range = self.expr(variable).text;
                self.mentions_range = outer;
                range
            }
        };
        let (body, _) = self.within(&[variable], |this| this.expr(body));
        Text::atom(format!("{sign}({} ∈ {domain}, {})", self.binding(variable), body.argument()))
    }

    /// Here a sum from 1 to 0 is empty, and in Mathcad it counts down.
    fn bounds(&mut self, low: Node, high: Node) -> String {
        let (low_text, high_text) = (self.expr(low).at(Level::Sum), self.expr(high).at(Level::Sum));
        if low_text.ends_with('∞') || high_text.ends_with('∞') {
            self.lacks(Lack::Calculus("an infinite series"));
        }
        match (self.span(low), self.span(high)) {
            (Some((_, low)), Some((high, _))) if low <= high => format!("{low_text}..{high_text}"),
            (Some((low, _)), Some((_, high))) if high <= low => format!("{high_text}..{low_text}"),
            _ if self.symbolic && self.traits.has_symbols => format!("{low_text}..{high_text}"),
            _ => format!("{}({low_text}, {high_text})", self.helper("spanning")),
        }
    }

    /// The least and greatest value of a bound, where that is plain to see. Mathcad has no empty arrays to speak of.
    fn span(&self, node: Node) -> Option<(f64, f64)> {
        let node = node.bare();
        let known = |name: &str| match self.scope.entries.get(name)?.kind {
            Kind::Variable(value) if !self.locals.sure.contains(name) && !self.locals.assigned.contains(name) => {
                value.map(|n| n as f64)
            }
            _ => None,
        };
        match (node.name(), node.parts().as_slice()) {
            ("real", _) => node.content().trim().parse().ok().map(|x| (x, x)),
            ("id", _) => known(&node.identifier()).map(|x| (x, x)),
            ("apply", &[operator, a, b]) if matches!(operator.name(), "plus" | "minus") => {
                let (a, b) = (self.span(a)?, self.span(b)?);
                Some(if operator.name() == "plus" { (a.0 + b.0, a.1 + b.1) } else { (a.0 - b.1, a.1 - b.0) })
            }
            ("apply", &[function, _]) if !self.scope.entries.contains_key(&function.identifier()) => {
                match function.identifier().as_str() {
                    "rows" | "cols" | "length" => Some((1.0, f64::INFINITY)),
                    "last" => Some((known("ORIGIN")?, f64::INFINITY)),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

const BINARY: &[&str] = &[
    "plus",
    "minus",
    "mult",
    "scale",
    "div",
    "pow",
    "and",
    "or",
    "xor",
    "nthRoot",
    "crossProduct",
    "matcol",
    "matrow",
];

fn unary(operator: &str) -> Option<fn(Text) -> Text> {
    Some(match operator {
        "neg" => |x| {
            Text::new(
                Level::Product,
                format!("-{}", if x.text.starts_with('-') { x.at(Level::Atom) } else { x.at(Level::Product) }),
            )
        },
        "not" => |x| Text::new(Level::Not, format!("¬{}", x.at(Level::Postfix))),
        "factorial" => |x| Text::new(Level::Postfix, x.at(Level::Atom) + "!"),
        "transpose" => |x| Text::new(Level::Postfix, x.at(Level::Postfix) + "ᵀ"),
        "percent" => |x| x.joined(Level::Product, "/", Text::atom("100")),
        "vectorSum" => |x| Text::new(Level::Root, format!("Σ({})", x.text)),
        "absval" | "determinant" => |x| match x.text.contains('|') {
            true => Text::atom(format!("|({})|", x.text)),
            false => Text::atom(format!("|{}|", x.at(Level::Sum))),
        },
        _ => return None,
    })
}
