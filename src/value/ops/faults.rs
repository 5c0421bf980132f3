//! What the operators say when they cannot go on.

use crate::value::{Fault, FaultKind, Value, symbolic, text};

/// The error for `user`, such as "`floor`", given `found` where it needs `wanted`, such as "a real number".
#[cold]
pub fn needs(user: &str, wanted: &str, found: &Value) -> Fault {
    hinted(Fault::new(format!("{user} needs {wanted}, not {}", described(found))), found)
}

/// The error for an operator that has no meaning for these two.
#[cold]
pub(super) fn mismatch(operator: &str, a: &Value, b: &Value) -> Fault {
    let fault = Fault::new(format!("`{operator}` cannot combine {} and {}", described(a), described(b)));
    match (a, b) {
        (Value::Str(_), Value::Str(_)) if operator == "+" => fault.with_help("join strings with concat(a, b)"),
        _ => hinted(hinted(fault, a), b),
    }
}

#[cold]
pub fn overflow() -> Fault {
    Fault::of_kind(FaultKind::TooLarge, "the result is too large for a float, which ends near 1.8e308")
        .with_help("exact numbers have no such limit: write 2 or 1/2 in place of 2.0 or 0.5")
}

#[cold]
pub(super) fn division_by_zero() -> Fault {
    Fault::new("division by zero")
}

/// The kind of a value, with the value itself where that is short.
pub(super) fn described(value: &Value) -> String {
    match value {
        Value::Array(_) | Value::Exhibit(_) | Value::Unset => value.kind(),
        Value::Float(x) if x.is_infinite() => text::brief(value),
        Value::Surd(x) if !x.is_real() => format!("a complex number ({})", text::brief(value)),
        _ => format!("{} ({})", value.kind(), text::brief(value)),
    }
}

/// Adds the usual fix for a value of this kind that stands where a number should.
pub(super) fn hinted(fault: Fault, value: &Value) -> Fault {
    match value {
        Value::Str(_) => fault.with_help("str2num(s) reads a number from a string"),
        Value::Function(function) => {
            let name = &function.name;
            fault.with_help(format!("`{name}` is a function and no variable has that name: call it, as in {name}(x)"))
        }
        Value::Symbolic(_) => {
            let name = symbolic::symbols(value).swap_remove(0);
            fault.with_help(format!(
                "`{name}` has no value here, so it is a symbol: give it one first, as in {name} := 3"
            ))
        }
        _ => fault,
    }
}
