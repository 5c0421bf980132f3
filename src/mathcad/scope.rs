//! What is known of each name that the regions above have defined.

use std::collections::HashMap;

use super::helpers::Helpers;
use super::names::Names;

pub struct Scope {
    /// By Mathcad's name, under which functions and variables are not separate.
    pub entries: HashMap<String, Entry>,
    pub names: Names,
    pub helpers: Helpers,
    /// Whether quotients and roots are computed in floats, as exact ones grew too long.
    pub floats: bool,
    /// Whether Mathcad counts the characters of a string from `ORIGIN`.
    pub strings_use_origin: bool,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub kind: Kind,
    pub traits: Traits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// With its value, if that is known and a small integer.
    Variable(Option<i64>),
    /// A column whose order Mathcad leaves open, such as of eigenvalues.
    Unordered,
    Range,
    Function,
    LeftOut,
}

/// What a value inherits from all that it was computed from.
#[derive(Clone, Copy)]
pub struct Traits {
    /// The significant digits of Mathcad's result that can be relied on.
    pub digits: usize,
    /// Whether terms may have cancelled, so that a tiny result can be all rounding error.
    pub cancels: bool,
    /// Why Mathcad's result is not the one to expect.
    pub unrepeatable: Option<&'static str>,
    /// Whether the trial run lacks it, as it needs a file or took too long.
    pub untried: bool,
    /// Whether names without values are part of it.
    pub has_symbols: bool,
}

impl Default for Traits {
    fn default() -> Traits {
        Traits { digits: 10, cancels: false, unrepeatable: None, untried: false, has_symbols: false }
    }
}

impl Traits {
    pub fn inherit(&mut self, other: Traits) {
        self.digits = self.digits.min(other.digits);
        self.cancels |= other.cancels;
        self.unrepeatable = self.unrepeatable.or(other.unrepeatable);
        self.untried |= other.untried;
        self.has_symbols |= other.has_symbols;
    }
}
