//! What `?name` says.

use super::{Look, Tone, clip};
use crate::builtins::{Builtin, TOPICS};
use crate::syntax::ast::Name;
use crate::syntax::lines;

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

/// A function of a worksheet or a library: the comment above its definition, and how the definition starts.
pub fn describe_function(name: &str, params: &[Name], doc: &str, source: &str, look: Look) -> String {
    const MOST_LINES: usize = 25;
    let mut out = look.paint(Tone::Builtin, format_args!("{name}({})", params.join(", "))) + "\n";
    out.extend(doc.lines().map(|line| format!("  {}\n", line.trim())));
    if !source.is_empty() {
        out.push('\n');
    }
    out.extend(lines(source).take(MOST_LINES).map(|line| format!("    {}\n", clip(line.trim_end(), 200))));
    if lines(source).nth(MOST_LINES).is_some() {
        out += "    …\n";
    }
    out
}

/// Every built-in's name, by topic.
pub fn list_builtins(look: Look) -> String {
    let topic = |(title, builtins): &(&str, &[Builtin])| {
        let names: Vec<String> = builtins.iter().map(|builtin| builtin.names.join("/")).collect();
        list(title, &names.join(" "), look)
    };
    TOPICS.iter().map(topic).collect::<String>()
}

/// Words under a title.
pub fn list(title: &str, words: &str, look: Look) -> String {
    look.paint(Tone::Builtin, title) + "\n" + &paragraph(words, look)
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
