//! Between the language's values and plain Rust types. Nothing is rounded or cut to fit, except to `f64`.

use std::fmt::Display;

use num_bigint::{BigInt, BigUint};

use super::{Error, Value};
use crate::value::{self, Array, ops, text};

/// A Rust type that a [`Value`] can become: the integer types, [`BigInt`], `f64`, `bool`, `String`, `Vec<T>` for a
/// row or a column, and `Vec<Vec<T>>` for the rows of a matrix.
pub trait FromValue: Sized {
    #[doc(hidden)]
    const IS_ROW: bool = false;

    /// Converts the value.
    ///
    /// # Errors
    /// If it is of another kind or does not fit.
    fn from_value(value: &Value) -> Result<Self, Error>;
}

/// A Rust type that can become a [`Value`]: those of [`FromValue`], `&str`, slices and arrays, `()` as 0, and a
/// `Result` of any of them. A list becomes a column, and a list of lists the rows of a matrix.
pub trait IntoValue {
    #[doc(hidden)]
    const IS_ROW: bool = false;

    /// Converts to a value.
    ///
    /// # Errors
    /// If the language has no such value.
    fn into_value(self) -> Result<Value, Error>;
}

fn mismatch(value: &Value, wanted: &str) -> Error {
    Error::conversion(format!("{} is {}, not {wanted}", text::brief(&value.0), value.0.kind()))
}

/// A 1×1 array stands for its entry.
fn single(value: &Value) -> value::Value {
    value.0.sole_entry().unwrap_or_else(|| value.0.clone())
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Value, Error> {
        Ok(value.clone())
    }
}

impl FromValue for BigInt {
    fn from_value(value: &Value) -> Result<BigInt, Error> {
        value.0.as_integer().ok_or_else(|| mismatch(value, "an integer"))
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl FromValue for $integer {
            fn from_value(value: &Value) -> Result<$integer, Error> {
                BigInt::from_value(value)?.try_into().map_err(|_| {
                    Error::conversion(format!("{} does not fit in {}", text::brief(&value.0), stringify!($integer)))
                })
            }
        }

        impl IntoValue for $integer {
            fn into_value(self) -> Result<Value, Error> {
                BigInt::from(self).into_value()
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigUint);

impl FromValue for f64 {
    fn from_value(value: &Value) -> Result<f64, Error> {
        ops::to_float(&single(value)).map_err(|fault| Error::conversion(fault.message.clone()))
    }
}

impl FromValue for bool {
    fn from_value(value: &Value) -> Result<bool, Error> {
        ops::truth(&single(value)).map_err(|_| mismatch(value, "a number"))
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<String, Error> {
        match single(value) {
            value::Value::Str(text) => Ok(text.to_string()),
            _ => Err(mismatch(value, "a string")),
        }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const IS_ROW: bool = true;

    fn from_value(value: &Value) -> Result<Vec<T>, Error> {
        let array = value.0.as_array().ok_or_else(|| mismatch(value, "an array"))?;
        if T::IS_ROW {
            let row = |at| Value(array.slice(at..at + 1, 0..array.cols()).into());
            return (0..array.rows()).map(|at| row(at).to()).collect();
        }
        if !array.is_vector() {
            return Err(mismatch(value, "a row or a column"));
        }
        array.iter().map(|entry| Value(entry).to()).collect()
    }
}

macro_rules! always_values {
    ($($plain:ty),*) => {$(
        impl IntoValue for $plain {
            fn into_value(self) -> Result<Value, Error> {
                Ok(Value(self.into()))
            }
        }
    )*};
}
always_values!(BigInt, bool, String, &str);

macro_rules! borrowed {
    ($($owned:ty),*) => {$(
        impl IntoValue for &$owned {
            fn into_value(self) -> Result<Value, Error> {
                self.clone().into_value()
            }
        }
    )*};
}
borrowed!(BigInt, String, Value);

impl IntoValue for Value {
    fn into_value(self) -> Result<Value, Error> {
        Ok(self)
    }
}

impl IntoValue for () {
    fn into_value(self) -> Result<Value, Error> {
        0.into_value()
    }
}

impl IntoValue for f64 {
    fn into_value(self) -> Result<Value, Error> {
        if self.is_nan() {
            return Err(Error::conversion("the language has no NaN".into()));
        }
        Ok(Value(value::Value::Float(self)))
    }
}

impl<T: IntoValue, E: Display> IntoValue for Result<T, E> {
    fn into_value(self) -> Result<Value, Error> {
        self.map_err(|error| Error::runtime(error.to_string()))?.into_value()
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    const IS_ROW: bool = true;

    fn into_value(self) -> Result<Value, Error> {
        let items = self.into_iter().map(|item| Ok(item.into_value()?.0)).collect::<Result<Vec<_>, Error>>()?;
        let array = if T::IS_ROW { matrix(&items)? } else { Array::column(items) };
        Ok(Value(array.checked().map_err(|fault| Error::conversion(fault.message.clone()))?.into()))
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {
    const IS_ROW: bool = true;

    fn into_value(self) -> Result<Value, Error> {
        self.to_vec().into_value()
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    const IS_ROW: bool = true;

    fn into_value(self) -> Result<Value, Error> {
        Vec::from(self).into_value()
    }
}

fn matrix(lists: &[value::Value]) -> Result<Array, Error> {
    let rows: Vec<&Array> = lists.iter().filter_map(value::Value::as_array).collect();
    let cols = rows.first().map_or(0, |row| row.len());
    if rows.iter().any(|row| row.len() != cols || !row.is_vector()) {
        return Err(Error::conversion("the rows of a matrix must be plain lists of one length".into()));
    }
    Ok(Array::from_values(rows.len(), cols, rows.iter().flat_map(|row| row.iter())))
}
