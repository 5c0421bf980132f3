//! What Enter, Backspace, Tab and the space bar do to the indentation of a block.

use crate::cli::assist;
use crate::syntax::Completeness;

const STEP: usize = 4;

/// Replace the text from `start` to the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub start: usize,
    pub text: String,
}

/// Indents one entry as it is typed, until its author turns out to type the indentation too, as a paste does on a
/// terminal that cannot mark one.
#[derive(Default)]
pub struct Indenter {
    is_manual: bool,
    /// Where our own indentation left the cursor, while nothing else has been typed.
    offered_at: Option<usize>,
}

impl Indenter {
    /// Enter, in an entry that goes on. `before` is the text up to the cursor, here and below.
    pub fn enter(&mut self, before: &str) -> Edit {
        let start = line_start(before);
        if self.is_manual {
            return Edit { start: before.len(), text: "\n".into() };
        }
        let line = under_its_if(&before[..start], &before[start..]);
        let indent = match assist::completeness(&format!("{}{line}", &before[..start])) {
            Completeness::Open { indent } => indent,
            Completeness::Complete => indent_of(&line),
        };
        let text = format!("{line}\n{:indent$}", "");
        self.offered_at = Some(start + text.len());
        Edit { start, text }
    }

    pub fn space(&mut self, before: &str) -> Option<Edit> {
        self.take_over(before, 1)
    }

    pub fn tab(&mut self, before: &str) -> Option<Edit> {
        let further = || is_indentation(before).then(|| Edit { start: before.len(), text: " ".repeat(STEP) });
        self.take_over(before, STEP).or_else(further)
    }

    /// Blanks typed at the very start of a line replace our indentation.
    fn take_over(&mut self, before: &str, spaces: usize) -> Option<Edit> {
        self.offered_at.take().filter(|&at| at == before.len() && is_indentation(before))?;
        self.is_manual = true;
        Some(Edit { start: line_start(before), text: " ".repeat(spaces) })
    }

    pub fn backspace(&mut self, before: &str) -> Option<Edit> {
        self.offered_at = None;
        let start = line_start(before);
        let outer = (before.len() - start).checked_sub(1).filter(|_| is_indentation(before))? / STEP * STEP;
        Some(Edit { start: start + outer, text: String::new() })
    }
}

/// The text without the indentation that all its lines share, which a block copied from a page often has.
pub fn at_margin(text: &str) -> String {
    let lines = || text.trim_end().lines();
    let shared = lines().filter(|line| !line.trim().is_empty()).map(indent_of).min().unwrap_or(0);
    lines().map(|line| line.get(shared..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
}

/// Moves an `otherwise` or `else` that was typed inside the block of an `if` out to that `if`.
fn under_its_if(above: &str, line: &str) -> String {
    let first_word =
        |line: &str| line.trim_start().split(|letter: char| !letter.is_alphanumeric()).next().map(str::to_owned);
    let has_if = |line: &str| line.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == "if");
    let indent = indent_of(line);
    let mut lines = above.lines().rev();
    let follows_an_if = lines
        .clone()
        .find(|other| indent_of(other) <= indent)
        .is_some_and(|other| indent_of(other) == indent && has_if(other));
    match (first_word(line).as_deref(), lines.find(|other| indent_of(other) < indent)) {
        (Some("otherwise" | "else"), Some(header)) if !follows_an_if && has_if(header) => {
            line[indent - indent_of(header)..].to_owned()
        }
        _ => line.to_owned(),
    }
}

fn line_start(before: &str) -> usize {
    before.rfind('\n').map_or(0, |at| at + 1)
}

fn indent_of(line: &str) -> usize {
    line.bytes().take_while(|&byte| byte == b' ').count()
}

/// Whether the cursor is in the indentation of a line after the first.
fn is_indentation(before: &str) -> bool {
    before.trim_end_matches(' ').ends_with('\n')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn otherwise_moves_out_only_when_it_has_no_if_where_it_stands() {
        assert_eq!(under_its_if("f(x) :=\n  if x\n    1\n", "    otherwise"), "  otherwise");
        assert_eq!(under_its_if("if x\n  1\nelse if y\n  2\n", "  else"), "else");
        assert_eq!(under_its_if("if x\n  if y\n    1\n", "  otherwise"), "  otherwise");
        assert_eq!(under_its_if("if x\n  return 1 if y\n", "  otherwise"), "  otherwise");
        assert_eq!(under_its_if("if x\n  1\n", "  elsewhere ← 2"), "  elsewhere ← 2");
    }
}
