//! The variables of the polynomials.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Monomial, Polynomial, Symbolic};
use crate::math::Budget;
use crate::syntax::ast::Name;
use crate::value::{Fault, FaultKind, Outcome, Value, text};

/// Bounded, so that recursive passes are safe and the text reads back.
const MAX_NESTING: usize = 40;

#[derive(Clone, Debug)]
pub enum AtomKind {
    Symbol(Name),
    /// The principal root of a symbolic value. In a term, its power is below `degree` and coprime to it.
    Root {
        radicand: Value,
        degree: u32,
    },
    /// `base^exponent`. Two with one exponent multiply by their bases.
    Exponential {
        base: Value,
        exponent: Value,
    },
    /// `base^exponent` where that law may fail, as in `x^(1/n)`.
    Power {
        base: Value,
        exponent: Value,
    },
}

/// Atoms are told apart and ordered by the text of their parts, which are in normal form.
#[derive(Clone, Debug)]
pub struct Atom(Arc<Details>);

#[derive(Debug)]
struct Details {
    kind: AtomKind,
    key: String,
    symbols: BTreeSet<Name>,
    nesting: usize,
}

impl Atom {
    pub(super) fn symbol(name: &Name) -> Atom {
        // Padding the digits puts x_2 before x_10.
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let key = format!("a{stem} {:>8}", &name[stem.len()..]);
        Atom(Arc::new(Details {
            kind: AtomKind::Symbol(name.clone()),
            key,
            symbols: [name.clone()].into(),
            nesting: 0,
        }))
    }

    pub(super) fn new(kind: AtomKind, budget: &Budget) -> Outcome<Atom> {
        let (rank, shared, own) = match &kind {
            AtomKind::Symbol(name) => return Ok(Atom::symbol(name)),
            AtomKind::Root { radicand, degree } => ('b', radicand, &Value::Int((*degree).into())),
            AtomKind::Exponential { base, exponent } => ('c', exponent, base),
            AtomKind::Power { base, exponent } => ('d', base, exponent),
        };
        let (mut symbols, mut nesting) = (BTreeSet::new(), 0);
        for part in [shared, own] {
            for atom in Symbolic::of(part).atoms() {
                symbols.extend(atom.symbols().iter().cloned());
                nesting = nesting.max(atom.0.nesting + 1);
            }
        }
        if nesting > MAX_NESTING {
            let message =
                format!("roots and powers of symbols are nested more than {MAX_NESTING} deep, which is the limit");
            return Err(Fault::of_kind(FaultKind::TooLarge, message));
        }
        let key = format!("{rank}{}|{}", text::exact(shared, budget)?, text::exact(own, budget)?);
        Ok(Atom(Arc::new(Details { kind, key, symbols, nesting })))
    }

    pub fn kind(&self) -> &AtomKind {
        &self.0.kind
    }

    pub fn name(&self) -> Option<&Name> {
        match self.kind() {
            AtomKind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn symbols(&self) -> &BTreeSet<Name> {
        &self.0.symbols
    }

    /// Whether both are roots of one value, or exponentials with one exponent. Such atoms are neighbours in the order.
    pub(super) fn combines_with(&self, other: &Atom) -> bool {
        self.0.key.starts_with(['b', 'c']) && self.0.key.split('|').next() == other.0.key.split('|').next()
    }
}

impl From<Atom> for Value {
    fn from(atom: Atom) -> Value {
        Polynomial::term(Monomial::of(atom, 1), Value::Int(1)).into_value()
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.0.key.cmp(&other.0.key) }
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Atom {}
