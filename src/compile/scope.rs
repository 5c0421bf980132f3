//! What names mean at a place in a worksheet.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Callee;
use crate::builtins;
use crate::syntax::ast::{Expr, ExprKind, Name, Span};
use crate::value::{Range, Value, ops};

/// Functions and variables are separate: one name may be both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Variable,
    Function,
}

#[derive(Clone, Debug)]
pub enum Variable {
    Value(Value),
    /// A range variable. `rank` orders them by definition, and `span` is where the range is written.
    Range {
        range: Range,
        rank: usize,
        span: Span,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub variables: FxHashMap<Name, Variable>,
    pub functions: FxHashMap<Name, Callee>,
    pub origin: i64,
    /// The number of the module that this is the scope of; 0 for the worksheet itself.
    pub module: u32,
    /// The final scopes of the modules in use, where their functions' late names are looked up.
    pub modules: FxHashMap<u32, Arc<Scope>>,
    /// Names that some function looks up when it runs.
    pub late: FxHashSet<Name>,
}

impl Scope {
    pub const ORIGIN: &str = "ORIGIN";
    pub const PREDEFINED: [&str; 6] = [Self::ORIGIN, "i", "e", "π", "pi", "sec"];

    pub fn set(&mut self, name: Name, value: Value) {
        self.variables.insert(name, Variable::Value(value));
    }

    /// The value of an ordinary or predefined variable.
    pub fn value(&self, name: &str) -> Option<Value> {
        match self.variables.get(name) {
            Some(Variable::Value(value)) => Some(value.clone()),
            Some(Variable::Range { .. }) => None,
            None => self.predefined(name),
        }
    }

    pub fn predefined(&self, name: &str) -> Option<Value> {
        Some(match name {
            Self::ORIGIN => Value::Int(self.origin),
            "i" => ops::imaginary_unit(),
            "e" => Value::Float(std::f64::consts::E),
            "π" | "pi" => Value::Float(std::f64::consts::PI),
            "sec" => Value::Int(1),
            _ => return None,
        })
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name) || Self::PREDEFINED.contains(&name)
    }

    /// The worksheet's function of this name, or else the built-in.
    pub fn function(&self, name: &str) -> Option<Callee> {
        self.functions.get(name).cloned().or_else(|| builtins::find(name).map(Callee::Builtin))
    }

    /// The part of this scope that `expr` mentions.
    pub fn restricted_to(&self, expr: &Expr) -> Scope {
        let mut part = Scope { origin: self.origin, module: self.module, ..Scope::default() };
        for name in mentioned_names(expr) {
            part.variables.extend(self.variables.get(&name).map(|variable| (name.clone(), variable.clone())));
            part.functions.extend(self.functions.get(&name).map(|function| (name.clone(), function.clone())));
        }
        part
    }
}

/// Every name that `expr` reads, calls or fills, once each, in order.
pub fn mentioned_names(expr: &Expr) -> Vec<Name> {
    let (mut names, mut known) = (Vec::new(), FxHashSet::default());
    let mut add = |name: &Name| names.extend(known.insert(name.clone()).then(|| name.clone()));
    expr.walk(&mut |expr| match &expr.kind {
        ExprKind::Name(name) => add(name),
        ExprKind::Call { callee, .. } => add(&callee.name),
        ExprKind::Block(body) => super::locals::assigned_in(body).iter().for_each(|local| add(&local.name)),
        _ => {}
    });
    names
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let allowed = if length > 64 { 0 } else { (length / 3).min(2) };
    candidates
        .filter(|candidate| *candidate != name && !candidate.starts_with('%'))
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed && length <= 64)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
