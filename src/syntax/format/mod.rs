//! Respelling a worksheet in the book's symbols or in ASCII. Lines, comments and alignment stay as they were.

mod forms;
mod names;
mod pieces;

pub use names::BuiltinNames;

use super::input::Input;
use super::{SyntaxError, parse, read};
use pieces::Pieces;

/// `text` in one spelling. What has no other spelling with the same meaning is left alone.
pub fn format(text: &str, ascii: bool) -> Result<String, SyntaxError> {
    let input = Input { text, source: 0 };
    let (worksheet, tokens) = read(input)?;
    let mut pieces = Pieces::new(input, &tokens, ascii);
    forms::respell(&worksheet, &mut pieces, ascii);
    let formatted = pieces.joined();
    // New parentheses can pass the nesting limit.
    match parse(&formatted, 0) {
        Ok(_) => Ok(formatted),
        Err(error) => {
            let message = format!("in the other spelling this worksheet would not run: {}", error.message);
            Err(SyntaxError { span: input.span(0, 0), message, help: error.help })
        }
    }
}
