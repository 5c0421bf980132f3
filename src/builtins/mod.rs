//! One record for each built-in. Calls, help, completion, the reference page and a test all read it.

mod algebra;
mod arrays;
mod control;
pub mod files;
mod lookup;
mod number_theory;
mod numbers;
mod record;
mod teaching;
mod text;

pub use record::{Body, Builtin, Machine};

/// The built-ins by topic, in the order of the reference page.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    ("Numbers", numbers::BUILTINS),
    ("Number theory", number_theory::BUILTINS),
    ("Arrays", arrays::BUILTINS),
    ("Looking up, statistics and root finding", lookup::BUILTINS),
    ("Algebra", algebra::BUILTINS),
    ("Text", text::BUILTINS),
    ("Files", files::BUILTINS),
    ("Binders and control", control::BUILTINS),
    ("Teaching", teaching::BUILTINS),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, builtins)| *builtins)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.names.contains(&name))
}
