//! A value as a host sees it.

use std::fmt;

use super::{Error, FromValue};
use crate::math::Budget;
use crate::value::ops::{self, Written};
use crate::value::{self, text};

/// Any value of the language, such as a fraction, a surd or an array of mixed entries. Clones are cheap.
///
/// It displays exactly, as text that reads back as itself, and two are equal when the language's `=` says so.
#[derive(Clone)]
pub struct Value(pub(super) value::Value);

impl Value {
    /// This value as a Rust type.
    ///
    /// # Errors
    /// [`ErrorKind::Conversion`](super::ErrorKind::Conversion) if it is of another kind or does not fit.
    pub fn to<T: FromValue>(&self) -> Result<T, Error> {
        T::from_value(self)
    }

    /// The numbers of rows and of columns, if it is an array.
    pub fn shape(&self) -> Option<(usize, usize)> {
        self.0.as_array().map(|array| (array.rows(), array.cols()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match &self.0 {
            value::Value::Exhibit(picture) => picture.text(value::Exhibit::USUAL_WIDTH),
            other => text::exact(other, &Budget::default()).unwrap_or_else(|_| text::brief(other)),
        })
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Value({})", text::brief(&self.0))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        ops::equal(Written::Plain(&self.0), Written::Plain(&other.0), &Budget::default()).unwrap_or(false)
    }
}
