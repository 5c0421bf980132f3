//! Calls across the border: tuples of arguments in, and the host's closures out.

use std::panic::{self, AssertUnwindSafe};

use super::{Error, FromValue, IntoValue, Value};
use crate::value::{self, Fault, Outcome};

/// The arguments of [`Engine::call`](super::Engine::call): a tuple of up to six [`IntoValue`]s, or a `Vec` of any
/// number of them.
pub trait Arguments {
    #[doc(hidden)]
    fn into_values(self) -> Result<Vec<Value>, Error>;
}

/// A closure that [`Engine::register`](super::Engine::register) takes: up to six [`FromValue`] parameters, and an
/// [`IntoValue`] result.
pub trait HostFunction<Parameters>: Send + Sync + 'static {
    #[doc(hidden)]
    const ARITY: usize;

    #[doc(hidden)]
    fn apply(&self, arguments: &[Value]) -> Result<Value, Error>;
}

impl<T: IntoValue> Arguments for Vec<T> {
    fn into_values(self) -> Result<Vec<Value>, Error> {
        self.into_iter().map(T::into_value).collect()
    }
}

macro_rules! arity {
    ($count:literal $(, $item:ident: $kind:ident)*) => {
        impl<$($kind: IntoValue),*> Arguments for ($($kind,)*) {
            fn into_values(self) -> Result<Vec<Value>, Error> {
                let ($($item,)*) = self;
                Ok(vec![$($item.into_value()?),*])
            }
        }

        impl<Function, Returned, $($kind: FromValue),*> HostFunction<($($kind,)*)> for Function
        where
            Function: Fn($($kind),*) -> Returned + Send + Sync + 'static,
            Returned: IntoValue,
        {
            const ARITY: usize = $count;

            fn apply(&self, arguments: &[Value]) -> Result<Value, Error> {
                let [$($item),*] = arguments else {
                    return Err(Error::runtime(format!("it takes {} arguments, not {}", $count, arguments.len())));
                };
                self($($item.to()?),*).into_value()
            }
        }
    };
}
arity!(0);
arity!(1, a: A);
arity!(2, a: A, b: B);
arity!(3, a: A, b: B, c: C);
arity!(4, a: A, b: B, c: C, d: D);
arity!(5, a: A, b: B, c: C, d: D, e: E);
arity!(6, a: A, b: B, c: C, d: D, e: E, f: F);

pub fn invoke<Parameters>(name: &str, function: &impl HostFunction<Parameters>, arguments: &[value::Value]) -> Outcome {
    let arguments: Vec<Value> = arguments.iter().cloned().map(Value).collect();
    let result = panic::catch_unwind(AssertUnwindSafe(|| function.apply(&arguments)));
    let result = result.unwrap_or_else(|_| Err(Error::runtime("the host's closure panicked".into())));
    result.map(|value| value.0).map_err(|error| Fault::new(format!("`{name}` failed: {}", error.message())))
}
