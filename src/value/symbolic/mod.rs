//! Expressions in symbols, in one normal form.

use super::Value;
use crate::syntax::ast::Name;

#[derive(Clone, Debug)]
pub struct Symbolic;

/// The symbol with this name.
pub fn symbol(_name: &Name) -> Value {
    todo!()
}
