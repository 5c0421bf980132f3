//! What a prompt needs to know of text that is still being typed.

use std::ops::Range;

use super::clean::is_blank;
use super::input::Input;
use super::layout::lay_out;
use super::lexer;
use super::lines::is_line_break;
use super::token::{Kind, Token};

/// The spaces that a block is indented by.
pub const INDENT: usize = 4;

/// Whether an entry at a prompt is ready to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    /// Ready to run, though it may hold an error.
    Complete,
    /// It goes on, in a block or in brackets; the next line starts with `indent` spaces.
    Open { indent: usize },
}

/// An entry with a block is open until it ends in an empty line: that is, until nothing but blanks follows its last
/// line break. So `text` is what has been typed before the Enter in question.
pub fn completeness(text: &str) -> Completeness {
    let input = Input { text, source: 0 };
    let mut tokens = lexer::tokens(text);
    tokens.retain(|token| token.kind != Kind::Comment);
    let laid = lay_out(input, &tokens);
    let indent_at = |token: &Token| {
        let line = text[..token.start as usize].rsplit(is_line_break).next().unwrap_or_default();
        line.chars().take_while(|&c| is_blank(c)).map(|c| if c == '\t' { INDENT } else { 1 }).sum::<usize>()
    };
    let last_line = text.trim_end_matches(is_blank);
    if laid.unfinished {
        // Two empty lines give up on it, so that a stray bracket cannot trap the user.
        let blank_lines = text.rsplit('\n').take_while(|line| line.trim().is_empty()).count();
        let indent = tokens.iter().rfind(|token| token.kind != Kind::Newline).map_or(0, indent_at);
        let is_first_line = !text.trim().contains(is_line_break);
        return match blank_lines {
            2.. => Completeness::Complete,
            _ => Completeness::Open { indent: if is_first_line { indent + INDENT } else { indent } },
        };
    }
    if laid.error.is_some() || last_line.ends_with(is_line_break) {
        return Completeness::Complete;
    }
    let is_boundary = |token: &Token| matches!(token.kind, Kind::End | Kind::Indent | Kind::Dedent);
    let Some(statement @ [first, ..]) = laid.tokens.rsplit(is_boundary).find(|tokens| !tokens.is_empty()) else {
        return Completeness::Complete;
    };
    let opens_block = matches!(first.kind, Kind::For | Kind::While | Kind::If | Kind::Otherwise)
        || statement.last().is_some_and(|last| last.kind == Kind::Assign);
    if opens_block {
        Completeness::Open { indent: indent_at(first) + INDENT }
    } else if laid.tokens.iter().any(|token| token.kind == Kind::Indent) {
        Completeness::Open { indent: indent_at(first) }
    } else {
        Completeness::Complete
    }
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
pub fn classify(text: &str) -> Vec<(Range<usize>, TokenClass)> {
    let tokens = lexer::tokens(text);
    let code: Vec<Token> = tokens.iter().copied().filter(|token| token.kind != Kind::Comment).collect();
    let mut keywords = lay_out(Input { text, source: 0 }, &code).tokens;
    keywords.retain(|token| matches!(token.kind, Kind::Keyword | Kind::Use));
    let class = |token: &Token| match token.kind {
        Kind::Name if keywords.binary_search_by_key(&token.start, |keyword| keyword.start).is_ok() => {
            TokenClass::Keyword
        }
        Kind::Name => TokenClass::Name,
        Kind::Number | Kind::Infinity | Kind::Superscript => TokenClass::Number,
        Kind::Str | Kind::UnclosedStr => TokenClass::Str,
        Kind::Comment => TokenClass::Comment,
        kind if kind.is_opener() || kind.is_closer() || kind == Kind::Bar => TokenClass::Bracket,
        _ if text[token.range()].starts_with(|c: char| c.is_ascii_alphabetic()) => TokenClass::Keyword,
        _ => TokenClass::Operator,
    };
    tokens.iter().filter(|token| token.kind != Kind::Newline).map(|token| (token.range(), class(token))).collect()
}
