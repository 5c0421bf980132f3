//! Text to tree: tokens, a layout pass for indentation, and the grammar.

pub mod ast;
mod walk;

use ast::{Expr, Span, Worksheet};

/// Text that is not a worksheet: where, why, and what to write instead.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

/// Parses `text`, giving its spans the number `source`. The tree is shallow enough for recursive passes.
pub fn parse(_text: &str, _source: u32) -> Result<Worksheet, SyntaxError> {
    todo!()
}

/// The text of a file in any encoding that people save worksheets and data in, or why it is not text.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    Ok(String::from_utf8_lossy(bytes).into_owned())
}

/// An expression as one line of text that parses back to it.
pub fn unparse(_expr: &Expr) -> String {
    todo!()
}

/// Whether an entry at a prompt is ready to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    /// Ready to run, though it may hold an error.
    Complete,
    /// It goes on, in a block or in brackets; the next line starts with `indent` spaces.
    Open { indent: usize },
}

/// An entry with a block is open until it ends in an empty line.
pub fn completeness(_text: &str) -> Completeness {
    todo!()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Keyword,
    Name,
    Number,
    Str,
    Operator,
    Bracket,
    Comment,
}

/// The byte ranges of the tokens of any text, however broken, for highlighting.
pub fn classify(_text: &str) -> Vec<(std::ops::Range<usize>, TokenClass)> {
    todo!()
}
