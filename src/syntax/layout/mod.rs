//! Settles what an LR(1) grammar cannot: indentation, line breaks, spacing and the pairing of brackets.

mod brackets;
mod indentation;
mod statement;

use super::SyntaxError;
use super::input::{Input, Parsed};
use super::token::{Kind, Token};
use brackets::Frame;
use indentation::Indentation;

/// The tokens for the grammar. After a fault they stop short, so that an earlier error can be reported first.
pub struct Laid {
    pub tokens: Vec<Token>,
    pub error: Option<SyntaxError>,
    /// The text stops inside brackets or after an operator.
    pub unfinished: bool,
}

struct Layout<'t> {
    input: Input<'t>,
    /// The tokens not yet read.
    rest: &'t [Token],
    out: Vec<Token>,
    /// Where in `out` the statement being read starts.
    statement: usize,
    /// The places in `out` of the statement's tokens outside all brackets.
    outermost: Vec<usize>,
    frames: Vec<Frame>,
    indentation: Indentation,
    /// Where the line being read starts.
    line_start: u32,
    /// The next token starts a statement, and its indentation counts.
    at_line_start: bool,
}

/// Lays out `tokens`, which have no comments among them.
pub fn lay_out(input: Input, tokens: &[Token]) -> Laid {
    let mut layout = Layout {
        input,
        rest: tokens,
        out: Vec::with_capacity(tokens.len() + 1),
        statement: 0,
        outermost: Vec::new(),
        frames: Vec::new(),
        indentation: Indentation::default(),
        line_start: 0,
        at_line_start: true,
    };
    let read = layout.read_all();
    let unfinished = read.is_ok() && (!layout.frames.is_empty() || layout.goes_on());
    let error = read.and_then(|()| layout.finish()).err();
    if error.is_some() {
        layout.out.truncate(layout.statement);
    }
    Laid { tokens: layout.out, error, unfinished }
}

impl Layout<'_> {
    fn read_all(&mut self) -> Parsed<()> {
        while let Some(token) = self.take() {
            if token.kind == Kind::Newline {
                self.line_break(token)?;
                continue;
            }
            if std::mem::take(&mut self.at_line_start) {
                self.indent(token)?;
            }
            if token.kind == Kind::Semicolon && self.frames.is_empty() {
                self.end_statement();
            } else {
                self.read(token)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Parsed<()> {
        if let Some(frame) = self.frames.last() {
            return Err(self.unclosed(frame));
        }
        self.end_statement();
        let end = self.out.last().map_or(0, |last| last.end);
        self.out.extend(std::iter::repeat_n(Token::unwritten(Kind::Dedent, end), self.indentation.depth()));
        Ok(())
    }

    fn take(&mut self) -> Option<Token> {
        self.rest.split_off_first().copied()
    }

    fn peek(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    /// The last token of the statement so far.
    fn previous(&self) -> Option<Token> {
        self.out[self.statement..].last().copied()
    }

    fn after_operand(&self) -> bool {
        self.previous().is_some_and(|token| token.kind.ends_operand())
    }

    fn push(&mut self, token: Token) {
        if self.frames.is_empty() {
            self.outermost.push(self.out.len());
        }
        self.out.push(token);
    }

    fn goes_on(&self) -> bool {
        self.previous().is_some_and(|Token { kind, .. }| kind.is_comma() || (kind.is_binary() && kind != Kind::Equal))
    }

    fn line_break(&mut self, token: Token) -> Parsed<()> {
        self.line_start = token.end;
        while self.peek(0) == Some(Kind::Newline) {
            self.take();
        }
        if let [.., a, b] = self.out[self.statement..]
            && (a.kind, b.kind, b.spaced) == (Kind::Minus, Kind::Minus, false)
        {
            let help = "to count down, write `k ← k - 1`";
            return Err(self.input.error(Token { end: b.end, ..a }, "there is no `--` operator", help));
        }
        match self.frames.last().map(|frame| frame.opener.kind) {
            None if !self.goes_on() => {
                self.end_statement();
                self.at_line_start = true;
            }
            Some(Kind::OpenSquare)
                if self.after_operand() && !matches!(self.peek(0), Some(Kind::Comma | Kind::Semicolon)) =>
            {
                self.read(Token::unwritten(Kind::Semicolon, token.start))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn indent(&mut self, first: Token) -> Parsed<()> {
        let change = self.indentation.move_to(self.input, first)?;
        let end = self.out.last().map_or(0, |last| last.end);
        if change > 0 {
            // The line above does not end: the block belongs to it.
            self.out.pop_if(|last| last.kind == Kind::End);
            self.out.push(Token::unwritten(Kind::Indent, first.start));
        } else {
            self.out.extend(std::iter::repeat_n(Token::unwritten(Kind::Dedent, end), change.unsigned_abs()));
        }
        self.statement = self.out.len();
        Ok(())
    }
}
