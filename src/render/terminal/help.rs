//! What `?name` says.

use super::{Look, Tone};
use crate::builtins::Builtin;
use crate::syntax::ast::Name;

pub fn describe_builtin(builtin: &Builtin, look: Look) -> String {
    let mut out = look.paint(Tone::Builtin, builtin.signature) + "\n" + &paragraph(builtin.summary, look);
    if builtin.names.len() > 1 {
        out += &paragraph(&format!("Also spelt {}.", builtin.names[1..].join(", ")), look);
    }
    if !builtin.examples.is_empty() {
        out.push('\n');
    }
    builtin.examples.iter().flat_map(|example| example.lines()).fold(out, |out, line| out + "    " + line + "\n")
}

/// A function of a worksheet or a library, with the comment above its definition.
pub fn describe_function(name: &str, params: &[Name], doc: &str, look: Look) -> String {
    let signature = look.paint(Tone::Builtin, format_args!("{name}({})", params.join(", ")));
    doc.lines().fold(signature + "\n", |out, line| out + "  " + line.trim() + "\n")
}

/// Indented text, broken between words to fit the width.
fn paragraph(text: &str, look: Look) -> String {
    let mut lines = vec![String::from(" ")];
    for word in text.split_whitespace() {
        let last = lines.len() - 1;
        if lines[last].chars().count() + word.chars().count() < look.width.min(100) {
            lines[last] += &format!(" {word}");
        } else {
            lines.push(format!("  {word}"));
        }
    }
    lines.join("\n") + "\n"
}
