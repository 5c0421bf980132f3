//! The modules of `stdlib/`, built into the binary.

macro_rules! modules {
    ($($name:ident),*) => {
        &[$((stringify!($name), include_str!(concat!("../../stdlib/", stringify!($name), ".mcd")))),*]
    };
}

/// Each module's name and text, in the order of the book.
pub const MODULES: &[(&str, &str)] = modules!(
    sieves,
    primality,
    factoring,
    counting,
    kempner,
    divisor_sums,
    totient,
    congruences,
    linear,
    polynomials,
    quadratic
);

pub fn text_of(module: &str) -> Option<&'static str> {
    MODULES.iter().find(|(name, _)| *name == module).map(|(_, text)| *text)
}

/// The module that defines a function of this name. One letter is more likely the user's own.
pub fn module_defining(function: &str) -> Option<&'static str> {
    let defines =
        |line: &str| line.strip_prefix(function).is_some_and(|rest| rest.starts_with('(') && rest.contains(":="));
    let found = MODULES.iter().find(|(_, text)| function.chars().count() > 1 && text.lines().any(defines));
    found.map(|(name, _)| *name)
}
