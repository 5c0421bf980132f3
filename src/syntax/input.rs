//! The text being parsed, and the errors that point into it.

use std::borrow::Cow;

use super::SyntaxError;
use super::ast::Span;
use super::clean::{is_blank, normal};
use super::lines::is_line_break;
use super::token::Token;

pub type Parsed<T> = Result<T, SyntaxError>;

#[derive(Clone, Copy)]
pub struct Input<'t> {
    pub text: &'t str,
    pub source: u32,
}

impl<'t> Input<'t> {
    pub fn span(self, start: u32, end: u32) -> Span {
        Span { source: self.source, start, end }
    }

    /// A token's text in plain characters.
    pub fn word(self, token: Token) -> Cow<'t, str> {
        normal(&self.text[token.range()])
    }

    /// The text from `start` to `end` on one line, shortened to be quoted in a message.
    pub fn quote(self, start: u32, end: u32) -> String {
        const LONGEST: usize = 40;
        let written = &self.text[start as usize..end as usize];
        let mut quoted: String = written.chars().take_while(|&c| !is_line_break(c)).take(LONGEST).collect();
        if quoted.len() < written.len() {
            quoted.push('…');
        }
        quoted
    }

    /// Where the line starts, if only blanks stand before `at` on it.
    pub fn line_start(self, at: u32) -> Option<u32> {
        let before = self.text[..at as usize].trim_end_matches(is_blank);
        (before.is_empty() || before.ends_with(is_line_break)).then_some(before.len() as u32)
    }

    pub fn error(self, token: Token, message: impl Into<String>, help: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.span(token.start, token.end), message, help)
    }
}

impl SyntaxError {
    pub(super) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> SyntaxError {
        SyntaxError { span, message: message.into(), help: Some(help.into()).filter(|help| !help.is_empty()) }
    }
}
