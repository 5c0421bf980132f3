//! Text to tree: tokens, a layout pass for indentation, and the grammar.

pub mod ast;
mod build;
mod clean;
mod decode;
mod explain;
mod format;
mod input;
mod layout;
mod lexer;
mod lines;
mod placement;
mod prompt;
#[cfg(test)]
mod tests;
mod token;
mod unparse;
mod walk;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/worksheet.rs"
);

use ast::{Span, Stmt, Worksheet};
pub use decode::decode;
pub use format::{BuiltinNames, format};
use input::{Input, Parsed};
use lalrpop_util::ParseError;
pub use lines::{is_line_break, line_and_column, lines};
pub use prompt::{Completeness, TokenClass, classify, completeness};
use token::{Kind, Token};
pub use unparse::{Precedence, unparse};

/// The most levels of brackets, blocks, powers and signs inside one another.
pub const MAX_NESTING: usize = 500;
/// The most operators in a chain such as `a·b·c`. A sum is added in runs, and can have millions of terms.
pub const MAX_CHAIN: usize = 5000;
/// The most digits in a number as written.
pub const MAX_LITERAL_DIGITS: usize = 2_000_000;
/// The most bytes in a worksheet, which keeps every offset within a span's 32 bits.
const MAX_TEXT: usize = 1 << 30;

/// Text that is not a worksheet: where, why, and what to write instead.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

/// Parses `text`, giving its spans the number `source`. The tree is shallow enough for recursive passes.
pub fn parse(text: &str, source: u32) -> Result<Worksheet, SyntaxError> {
    read(Input { text, source }).map(|(worksheet, _)| worksheet)
}

/// The tree, and the tokens it was built from.
fn read(input: Input) -> Parsed<(Worksheet, Vec<Token>)> {
    if input.text.len() > MAX_TEXT {
        let help = "keep data in a file of its own, and read it with `READPRN`";
        return Err(SyntaxError::new(input.span(0, 0), "this worksheet is too long: the limit is 1 GB", help));
    }
    let mut tokens = lexer::tokens(input.text);
    let comments = tokens.extract_if(.., |token| token.kind == Kind::Comment);
    let comments = comments.map(|comment| input.span(comment.start, comment.end)).collect();
    let laid = layout::lay_out(input, &tokens);
    drop(tokens);
    let statements = statements(input, &laid.tokens, laid.error)?;
    placement::check(input, &statements)?;
    let statements = statements.into_iter().map(placement::as_claim).collect();
    Ok((Worksheet { statements, comments }, laid.tokens))
}

/// Runs the grammar over `tokens`, which end in `fault` if the layout pass met one.
fn statements(input: Input, tokens: &[Token], fault: Option<SyntaxError>) -> Parsed<Vec<Stmt>> {
    let mut taken = 0;
    let stream = tokens.iter().inspect(|_| taken += 1).map(|token| Ok((token.start, token.kind, token.end)));
    match grammar::WorksheetParser::new().parse(&build::Builder::new(input), stream.chain(fault.map(Err))) {
        Ok(statements) => Ok(statements),
        Err(ParseError::User { error }) => Err(error),
        Err(_) => Err(explain::unexpected(input, tokens, taken - 1)),
    }
}
