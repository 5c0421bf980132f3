//! One formula of Mathcad's as text. What we lack is noted and still written, as the comment shows the formula.

mod calls;
mod operators;
mod program;
mod text;

use std::collections::{BTreeSet, HashSet};

pub use program::{FAILED, OUTCOME, is_statement, target_names};
pub use text::{Level, Text, indented, matrix_text, string_text};

use super::helpers;
use super::package::xml::{self, Element, Node};
use super::page::Lack;
use super::scope::{Kind, Scope, Traits};

/// Units that worksheets use without defining them. Mathcad Prime labels its units, and earlier versions do not.
const UNITS: &str = "m mm cm km μm nm in ft yd mi s sec ms min hr day yr kg g gm mg tonne ton lb lbm oz N kN MN lbf \
    kgf kip newton Pa kPa MPa GPa psi ksi psf bar atm torr J kJ joule cal kcal BTU W kW MW watt hp A mA amp V mV kV \
    volt Ω kΩ ohm F μF pF nF farad H mH henry C coul T tesla Wb S K R °C °F Hz kHz MHz GHz rpm L mL liter gal mol \
    mole cd mph kph";

pub struct Translator<'s> {
    scope: &'s mut Scope,
    /// The first thing met that we lack.
    pub lack: Option<Lack>,
    pub traits: Traits,
    /// Whether names without values are symbols, as before `→`.
    pub symbolic: bool,
    pub mentions_range: bool,
    pub helpers: BTreeSet<String>,
    /// Whether this is under the vectorize arrow.
    entrywise: bool,
    locals: Locals,
}

/// The names that the formula itself binds.
#[derive(Default)]
struct Locals {
    /// All that its programs assign, anywhere.
    assigned: HashSet<String>,
    /// Those that may have a value by now.
    met: HashSet<String>,
    /// Those that surely have one.
    sure: HashSet<String>,
    /// The order in which they became sure, to undo that at the end of a branch.
    trail: Vec<String>,
    /// Those that may be read before they are set, which gives 0 in Mathcad.
    zeroed: BTreeSet<String>,
}

impl Locals {
    fn set(&mut self, name: String) {
        self.met.insert(name.clone());
        if self.sure.insert(name.clone()) {
            self.trail.push(name);
        }
    }
}

impl<'s> Translator<'s> {
    pub fn new(scope: &'s mut Scope, symbolic: bool) -> Translator<'s> {
        Translator {
            scope,
            lack: None,
            traits: Traits::default(),
            symbolic,
            mentions_range: false,
            helpers: BTreeSet::new(),
            entrywise: false,
            locals: Locals::default(),
        }
    }

    pub fn lacks(&mut self, lack: Lack) {
        // An undefined name is often only a sign of another lack, such as a solve block.
        if self
            .lack
            .as_ref()
            .is_none_or(|first| matches!(first, Lack::Undefined(_)) && !matches!(lack, Lack::Undefined(_)))
        {
            self.lack = Some(lack);
        }
    }

    /// Runs `work` with these names bound. Gives its result, and the other names that it surely set.
    fn within<T>(&mut self, bound: &[Node], work: impl FnOnce(&mut Self) -> T) -> (T, Vec<String>) {
        let start = self.locals.trail.len();
        for name in bound.iter().map(|node| node.identifier()) {
            if self.locals.sure.insert(name.clone()) {
                self.locals.trail.push(name);
            }
        }
        let result = work(self);
        let set = self.locals.trail.split_off(start);
        for name in &set {
            self.locals.sure.remove(name);
        }
        (result, set)
    }

    /// A name that is being given a meaning.
    pub fn binding(&mut self, node: Node) -> String {
        match node.name() {
            "id" => self.scope.names.spell(&node.identifier()),
            _ => self.unknown(node).text,
        }
    }

    /// A name that is an unknown from here on, whatever value it has.
    pub fn unknown_name(&mut self, node: Node) -> String {
        self.locals.set(node.identifier());
        self.binding(node)
    }

    pub fn expr(&mut self, node: Node) -> Text {
        match (node.name(), node.parts().as_slice()) {
            ("id", _) => self.variable(node),
            ("real", _) => self.number(node),
            ("imag", _) if node.content().trim() == "1" => Text::atom("i"),
            ("imag", _) => Text::new(Level::Product, format!("{}·i", self.number(node).text)),
            ("complex", &[re, im]) => self.expr(re).joined(Level::Sum, " + ", self.expr(im)),
            ("str", _) => Text::atom(string_text(&node.content())),
            ("parens" | "program", &[inner]) => self.expr(inner),
            ("apply", [head, operands @ ..]) => self.apply(*head, operands),
            ("matrix", _) => self.matrix(node, |this, entry| this.expr(entry).at(Level::Sum)),
            ("range", &[first, last]) if first.items().len() <= 2 => {
                let first: Vec<String> = first.items().into_iter().map(|item| self.expr(item).at(Level::Sum)).collect();
                let (level, dots) = if first.len() == 2 { (Level::Stepped, " .. ") } else { (Level::Range, "..") };
                Text::new(level, format!("{}{dots}{}", first.join(", "), self.expr(last).at(Level::Sum)))
            }
            ("tryCatch", &[attempt, fallback]) => {
                let (fallback, attempt) = (self.expr(fallback).at(Level::Range), self.expr(attempt).at(Level::Range));
                Text::new(Level::OnError, format!("{fallback} on error {attempt}"))
            }
            ("ComboBoxControl", _) => self.choice(node).unwrap_or_else(|| self.unknown(node)),
            _ => self.unknown(node),
        }
    }

    /// Any element that we have no notation for, written like a call.
    fn unknown(&mut self, node: Node) -> Text {
        self.lacks(Lack::Notation(match node.name() {
            "placeholder" => "an empty placeholder".to_owned(),
            "localDefine" => "an assignment inside an expression".to_owned(),
            "program" | "ifThen" | "if" | "for" | "while" => "a program inside an expression".to_owned(),
            name => format!("Mathcad's \"{name}\""),
        }));
        match node.name() {
            "placeholder" => Text::atom("▪"),
            name if name.ends_with("Control") => Text::atom(name),
            "lambda" | "boundVars" | "bounds" | "lowerBound" | "upperBound" | "sequence" => {
                Text::atom(self.arguments(&node.parts()))
            }
            name => Text::atom(format!("{name}({})", self.arguments(&node.parts()))),
        }
    }

    fn arguments(&mut self, nodes: &[Node]) -> String {
        nodes.iter().map(|&node| self.expr(node).argument()).collect::<Vec<_>>().join(", ")
    }

    fn number(&mut self, node: Node) -> Text {
        if node.attribute("base").is_some_and(|base| base != "10") {
            self.lacks(Lack::Notation("a number in another base".to_owned()));
        }
        Text::number(node.content().trim()).unwrap_or_else(|| self.unknown(node))
    }

    fn matrix(&mut self, node: Node, mut entry: impl FnMut(&mut Self, Node) -> String) -> Text {
        let Some((cols, entries)) = xml::matrix(node) else { return self.unknown(node) };
        self.traits.cancels = true;
        let entries: Vec<String> = entries.into_iter().map(|node| entry(self, node)).collect();
        Text::atom(matrix_text(cols, &entries))
    }

    /// The values that are chosen in one of Prime's combo boxes.
    fn choice(&mut self, node: Node) -> Option<Text> {
        let number = |name| node.attribute(name)?.parse::<usize>().ok();
        let (row, cols) = (number("SelectedRow")?, number("cols")?);
        if let Some(unit) = node.child("ComboBoxScaleFactors")?.inner("id") {
            self.lacks(Lack::Units(unit.identifier()));
        }
        match node.child("ComboBoxValues")?.parts().chunks_exact(cols.max(1)).nth(row)? {
            &[value] => Some(self.expr(value)),
            values => {
                let values: Vec<String> = values.iter().map(|&value| self.expr(value).at(Level::Sum)).collect();
                Some(Text::atom(matrix_text(1, &values)))
            }
        }
    }

    fn helper(&mut self, name: &str) -> String {
        self.helpers.insert(name.to_owned());
        name.to_owned()
    }

    /// The spelling of a name that the formula or a region above defines.
    fn defined(&mut self, name: &str) -> Option<String> {
        let entry = self.scope.entries.get(name).copied();
        let spelling = |this: &mut Self| this.scope.names.spell(name);
        match entry {
            _ if self.locals.sure.contains(name) => {}
            Some(entry) if entry.kind == Kind::LeftOut && !self.locals.met.contains(name) => {
                let spelling = spelling(self);
                self.lacks(Lack::Depends(spelling));
            }
            Some(entry) if entry.kind != Kind::LeftOut => {
                self.traits.inherit(entry.traits);
                self.mentions_range |= entry.kind == Kind::Range;
            }
            _ if self.locals.assigned.contains(name)
                && (self.locals.met.contains(name) || !matches!(name, "e" | "π")) =>
            {
                let spelling = spelling(self);
                self.locals.zeroed.insert(spelling);
            }
            _ => return None,
        }
        Some(spelling(self))
    }

    fn variable(&mut self, node: Node) -> Text {
        let name = node.identifier();
        let label = node.attribute("labels").unwrap_or_default();
        // In Prime, a label tells the metre or the constant `e` from a variable of the same name.
        let is_mathcads = matches!(label, "UNIT" | "CONSTANT");
        if let Some(spelling) = (!is_mathcads).then(|| self.defined(&name)).flatten() {
            return Text::atom(spelling);
        }
        let is_shadowed = self.scope.entries.contains_key(&name) || self.locals.sure.contains(&name);
        Text::atom(match name.as_str() {
            "e" | "π" if is_shadowed => self.helper(&format!("{name}_constant")),
            "e" | "π" | "∞" | "ORIGIN" => name,
            "%" => return Text::new(Level::Product, "1/100"),
            "°" => self.helper("deg"),
            known if helpers::VARIABLES.contains(&known) => self.helper(known),
            _ => {
                let is_unit = label == "UNIT" || (label.is_empty() && UNITS.split(' ').any(|unit| unit == name));
                if self.symbolic && !is_mathcads && !matches!(name.as_str(), "i" | "sec") {
                    self.traits.has_symbols = true;
                    return Text::atom(self.scope.names.spell(&name));
                } else if is_unit {
                    self.lacks(Lack::Units(name.clone()));
                } else if is_mathcads || name == "NaN" {
                    self.lacks(Lack::Notation(format!("the constant {name}")));
                } else if calls::builtin(&name).is_none() {
                    self.lacks(Lack::Undefined(name.clone()));
                }
                name
            }
        })
    }
}
