//! What a program computes with: the number tower, arrays, strings, functions and symbols.

mod array;
pub mod exhibit;
mod fault;
pub mod linear;
pub mod ops;
mod range;
pub mod symbolic;
pub mod text;

use std::any::Any;
use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::ToPrimitive;

pub use array::{Array, Entries};
pub use exhibit::Exhibit;
pub use fault::{Call, Fault, FaultKind, Outcome};
pub use range::Range;
pub use symbolic::Symbolic;

use crate::math::tower::{Fraction, Surd};
use crate::syntax::ast::Name;

/// A value. Each number has one variant, the first that can hold it. Clones share their contents, across threads too.
///
/// Native code relies on the layout: a tag word, then a payload word, with the variants that own nothing first.
#[derive(Clone, Debug, Default)]
#[repr(u64)]
pub enum Value {
    /// A register that nothing was assigned to. Programs never see it.
    #[default]
    Unset = 0,
    Int(i64) = 1,
    /// Finite, or `±∞`; never NaN.
    Float(f64) = 2,
    /// An integer outside `i64`.
    Big(Arc<BigInt>),
    /// A fraction that is not an integer.
    Fraction(Arc<Fraction>),
    /// An exact number, real or complex, that is not rational.
    Surd(Arc<Surd>),
    /// Finite floats, with an imaginary part that is not zero.
    Complex(Arc<Complex64>),
    /// An expression with at least one symbol in it.
    Symbolic(Arc<Symbolic>),
    Str(Arc<String>),
    Array(Arc<Array>),
    Function(Arc<FunctionValue>),
    /// A plot, a trace or an explanation: something to look at, not to compute with.
    Exhibit(Arc<Exhibit>),
}

/// A function held in a variable. Only the machine that runs programs looks inside `callee`.
#[derive(Debug)]
pub struct FunctionValue {
    pub name: Name,
    /// The greatest [`Value::nesting`] of the values that it captured.
    pub nesting: usize,
    pub callee: Box<dyn Any + Send + Sync>,
}

impl Value {
    /// What kind of thing this is, for messages: "a fraction", "a 2×3 array".
    pub fn kind(&self) -> String {
        match self {
            Value::Unset => "nothing",
            Value::Int(_) | Value::Big(_) => "an integer",
            Value::Float(x) if x.is_infinite() => "infinity",
            Value::Float(_) => "a float",
            Value::Fraction(_) => "a fraction",
            Value::Surd(_) => "a surd",
            Value::Complex(_) => "a complex number",
            Value::Symbolic(_) => "a symbolic expression",
            Value::Str(_) => "a string",
            Value::Array(array) => return format!("a {}×{} array", array.rows(), array.cols()),
            Value::Function(_) => "a function",
            Value::Exhibit(_) => "a display",
        }
        .to_owned()
    }

    /// How deep values lie inside this one, at most. Bounded, so that recursive passes are safe.
    pub fn nesting(&self) -> usize {
        match self {
            Value::Array(array) => array.nesting() + 1,
            Value::Function(function) => function.nesting + 1,
            _ => 0,
        }
    }

    /// Refuses a value that is nested too deep to go inside another.
    pub fn check_nesting(&self) -> Outcome<()> {
        array::check_nesting(self.nesting())
    }

    /// Whether dropping it frees anything.
    #[inline(always)]
    pub fn owns_memory(&self) -> bool {
        !matches!(self, Value::Unset | Value::Int(_) | Value::Float(_))
    }

    pub fn is_number(&self) -> bool {
        use Value::{Big, Complex, Float, Fraction, Int, Surd};
        matches!(self, Int(_) | Float(_) | Big(_) | Fraction(_) | Surd(_) | Complex(_))
    }

    pub fn as_array(&self) -> Option<&Array> {
        match self {
            Value::Array(array) => Some(array),
            _ => None,
        }
    }

    /// The entry of a 1×1 array, which stands for it wherever a single value is needed.
    pub fn sole_entry(&self) -> Option<Value> {
        self.as_array().filter(|array| array.len() == 1).map(|array| array.entry(0))
    }

    /// This value as a machine integer. A whole float below 2^53 serves as one, and so does a 1×1 array.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match *self {
            Value::Int(n) => Some(n),
            Value::Float(x) if x.fract() == 0.0 && x.abs() < (1u64 << 53) as f64 => Some(x as i64),
            _ => self.sole_entry()?.as_i64(),
        }
    }

    /// This value as an integer of any size, by the rules of [`Value::as_i64`].
    pub fn as_integer(&self) -> Option<BigInt> {
        match self {
            Value::Big(n) => Some(BigInt::clone(n)),
            Value::Array(_) => self.sole_entry()?.as_integer(),
            _ => self.as_i64().map(BigInt::from),
        }
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Value {
        Value::Int(n)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Int(truth.into())
    }
}

macro_rules! from_wide_integer {
    ($($wide:ty),*) => {$(
        impl From<$wide> for Value {
            fn from(n: $wide) -> Value {
                n.to_i64().map_or_else(|| Value::Big(Arc::new(n.into())), Value::Int)
            }
        }
    )*};
}
from_wide_integer!(u64, usize, i128, u128, BigInt);

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Str(Arc::new(text))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        text.to_owned().into()
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Value {
        Value::Array(Arc::new(array))
    }
}

impl From<Exhibit> for Value {
    fn from(exhibit: Exhibit) -> Value {
        Value::Exhibit(Arc::new(exhibit))
    }
}
