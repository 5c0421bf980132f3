//! Help on the library, whether or not it is in use.

use crate::render::terminal::{self, Look};
use crate::syntax;
use crate::syntax::ast::{FunctionDef, Name, StmtKind};
use crate::worksheet::library::{MODULES, module_defining, text_of};

pub fn modules() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

pub fn list(look: Look) -> String {
    terminal::list("Modules of the book's programs, for `use`", &modules().collect::<Vec<_>>().join(" "), look)
}

/// A module's opening comment, and its functions.
pub fn describe_module(name: &str, look: Look) -> Option<String> {
    let text = text_of(name)?;
    let about = text.lines().map_while(|line| line.strip_prefix('#')).collect::<String>();
    let calls = functions(text, |function, _| Some(format!("{}({})", function.name.name, params(function).join(","))));
    Some(terminal::list(&format!("use {name}"), &about, look) + &terminal::list("It defines", &calls.join(" "), look))
}

pub fn describe_function(name: &str, look: Look) -> Option<String> {
    let module = module_defining(name)?;
    let described = functions(text_of(module)?, |function, source| {
        (*function.name.name == *name)
            .then(|| terminal::describe_function(name, &params(function), &function.doc, source, look))
    });
    Some(format!("{}\nIt is in the library: enter `use {module}` first.\n", described.last()?))
}

fn params(function: &FunctionDef) -> Vec<Name> {
    function.params.iter().map(|param| param.name.clone()).collect()
}

/// What `tell` says of each function that `text` defines, given its definition and its source.
fn functions(text: &str, tell: impl Fn(&FunctionDef, &str) -> Option<String>) -> Vec<String> {
    let statements = syntax::parse(text, 0).unwrap_or_default().statements;
    let told = statements.iter().filter_map(|statement| match &statement.kind {
        StmtKind::Function(function) => tell(function, &text[statement.span.range()]),
        _ => None,
    });
    told.collect()
}
