//! What the prompt and the notebook offer while someone types: completion, help, and knowing when an entry is over.

mod library;
mod symbols;
mod topics;

use std::collections::BTreeSet;

use crate::builtins;
use crate::render::terminal::{self, Renderer};
use crate::syntax::{self, Completeness};
use crate::worksheet::{Definition, Session};

const PREDEFINED: [&str; 2] = ["ORIGIN", "ans"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// As listed among the others.
    pub label: String,
    /// As put in the line.
    pub text: String,
}

/// Every name and keyword that means something in the session.
pub fn vocabulary(session: &Session) -> BTreeSet<String> {
    let known = builtins::all().flat_map(|builtin| builtin.names).copied().chain(topics::words()).chain(PREDEFINED);
    let defined = session.definitions().into_iter().map(|(name, _)| name.to_string());
    known.map(str::to_owned).chain(defined).filter(|word| word.starts_with(char::is_alphabetic)).collect()
}

/// The ways to finish the name or `\symbol` at the end of `before`, and where that starts.
pub fn complete(before: &str, vocabulary: &BTreeSet<String>) -> (usize, Vec<Suggestion>) {
    if let Some(start) = before.rfind('\\') {
        let symbols = symbols::suggest(&before[start + 1..]);
        if !symbols.is_empty() {
            return (start, symbols);
        }
    }
    let start = name_start(before);
    let typed = &before[start..];
    let words: Vec<&str> = match before[..start].rsplit(['\n', ';']).next().map(str::trim) {
        Some("use") => library::modules().collect(),
        _ if typed.is_empty() => Vec::new(),
        _ => vocabulary.iter().map(String::as_str).collect(),
    };
    let words = words.into_iter().filter(|word| word.starts_with(typed));
    (start, words.map(|word| Suggestion { label: word.to_owned(), text: word.to_owned() }).collect())
}

/// The name under the cursor, or else the function whose arguments the cursor is among.
pub fn name_at(text: &str, cursor: usize) -> &str {
    let (before, after) = text.split_at(cursor);
    let end = text.len() - after.trim_start_matches(is_name_letter).len();
    let name = &text[name_start(&text[..end])..end];
    let mut depth = 0;
    let open = before.rfind(|letter| {
        depth += i32::from(letter == ')') - i32::from(letter == '(');
        depth < 0
    });
    match open {
        Some(open) if name.is_empty() => &text[name_start(&text[..open])..open],
        _ => name,
    }
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '′'
}

/// Where the name that ends `text` starts. In `2pri` that is after the number.
fn name_start(text: &str) -> usize {
    let word = text.trim_end_matches(is_name_letter).len();
    text[word..].find(char::is_alphabetic).map_or(text.len(), |offset| word + offset)
}

/// The name in a question such as `?gcd` or `gcd?`.
pub fn question(entry: &str) -> Option<&str> {
    let entry = entry.trim();
    let name = entry.strip_prefix('?').or(entry.strip_suffix('?').filter(|name| name.chars().all(is_name_letter)))?;
    Some(name.trim().trim_end_matches(['(', ')']))
}

/// All that `name` means: the session's own definitions first, as they hide a built-in.
pub fn describe(name: &str, session: &Session, renderer: &Renderer) -> Option<String> {
    let name = name.replace('ϕ', "φ").replace('µ', "μ");
    let own = session.definitions().into_iter().filter(|(defined, _)| **defined == name);
    let mut parts: Vec<String> = own
        .map(|(_, definition)| match &definition {
            Definition::Function { params, doc, span } => {
                let source = span.map(|span| renderer.sources.text(span)).unwrap_or_default();
                terminal::describe_function(&name, params, doc, &source, renderer.look)
            }
            _ => summarise(&name, &definition, renderer) + "\n",
        })
        .collect();
    parts.extend(builtins::find(&name).map(|builtin| terminal::describe_builtin(builtin, renderer.look)));
    parts.extend(topics::find(&name).map(|text| format!("{text}\n")));
    parts.extend((name == "use").then(|| library::list(renderer.look)));
    parts.extend(library::describe_module(&name, renderer.look));
    if parts.is_empty() {
        parts.extend(library::describe_function(&name, renderer.look));
    }
    (!parts.is_empty()).then(|| parts.join("\n"))
}

/// The answer to `?name`. For a word that names nothing, it lists the built-ins that have to do with it.
pub fn answer(name: &str, session: &Session, renderer: &Renderer) -> String {
    if name.is_empty() {
        return terminal::list_builtins(renderer.look)
            + &library::list(renderer.look)
            + "?name explains any of them, and keywords such as for and solve.\n";
    }
    describe(name, session, renderer).unwrap_or_else(|| {
        let word = name.to_lowercase();
        let is_near = |known: &&str| known.len() > 2 && strsim::osa_distance(&known.to_lowercase(), &word) <= 1;
        let related = builtins::all().filter(|builtin| {
            builtin.names.iter().any(|known| is_near(known) || known.to_lowercase().contains(&word))
                || (word.len() > 2 && format!(" {}", builtin.summary).to_lowercase().contains(&format!(" {word}")))
        });
        let related: String = related.map(|builtin| format!("  {}\n", builtin.signature)).collect();
        let lead = if related.is_empty() { "Type ? alone for the built-in names." } else { "These may be related:" };
        format!("Nothing is called `{name}`. {lead}\n{related}")
    })
}

/// A definition on one line.
pub fn summarise(name: &str, definition: &Definition, renderer: &Renderer) -> String {
    match definition {
        Definition::Variable(value) => format!("{name} = {}", renderer.summary(value).unwrap_or_else(|_| value.kind())),
        Definition::Range(span) => format!("{name} ranges over {}", renderer.sources.text(*span)),
        Definition::Function { params, .. } => format!("{name}({})", params.join(", ")),
    }
}

/// Whether Enter should run the entry. An empty line always does, so that no slip can trap anybody in one.
pub fn completeness(entry: &str) -> Completeness {
    let last_line = entry.rsplit('\n').next().unwrap_or_default();
    if last_line.trim().is_empty() || entry.trim_start().starts_with([':', '?']) {
        return Completeness::Complete;
    }
    // A pasted worksheet whose blocks are all behind it needs no empty line.
    let is_back_at_the_margin = entry.contains('\n') && !last_line.starts_with([' ', '\t', '#']);
    if is_back_at_the_margin && syntax::parse(entry, 0).is_ok() {
        return Completeness::Complete;
    }
    syntax::completeness(entry)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_at_the_cursor_falls_back_to_the_enclosing_call() {
        let at = |marked: &str| name_at(&marked.replace('|', ""), marked.find('|').unwrap()).to_owned();
        assert_eq!(
            [at("2pr|ime(3)"), at("η|"), at("σ(gcd(a, b), |"), at("σ(12|)"), at("1 + |")],
            ["prime", "η", "σ", "σ", ""]
        );
    }
}
