//! Within a statement: pairing brackets, and telling tokens apart by what stands around them.

use super::Layout;
use crate::syntax::SyntaxError;
use crate::syntax::explain;
use crate::syntax::input::Parsed;
use crate::syntax::token::{Kind, Token};

/// An open bracket.
pub struct Frame {
    pub opener: Token,
    /// Where in the output the entry being read starts.
    entry: usize,
    /// A minus spaced like that of `(2 -1)`.
    loose_minus: Option<Token>,
    /// Whether the entry has an operator that no item of a row has.
    has_operator: bool,
    /// It holds the arguments of `steps`.
    is_steps: bool,
}

impl Layout<'_> {
    pub(super) fn read(&mut self, mut token: Token) -> Parsed<()> {
        if token.kind == Kind::GreaterOrEqual && self.inside(Kind::OpenAngle) && self.input.word(token) == ">=" {
            return self.split_closing_angle(token);
        }
        if self.is_idle_in_steps(token) {
            return Ok(());
        }
        token.kind = self.reading(token)?;
        if let Some(kind) = self.unwritten_before(token)? {
            self.push(Token::unwritten(kind, token.start));
        }
        if token.kind.is_closer() {
            return self.close(token);
        }
        self.watch_entry(token)?;
        let is_steps = token.kind == Kind::OpenArguments
            && self.previous().is_some_and(|callee| self.input.word(callee) == "steps");
        self.push(token);
        if token.kind.is_opener() {
            self.frames.push(Frame {
                opener: token,
                entry: self.out.len(),
                loose_minus: None,
                has_operator: false,
                is_steps,
            });
        }
        Ok(())
    }

    /// `steps(e solve, [x, y], integer →)` quotes a statement, and means `steps(e, [x, y], integer)`.
    fn is_idle_in_steps(&self, token: Token) -> bool {
        self.frames.last().is_some_and(|frame| frame.is_steps)
            && self.after_operand()
            && match token.kind {
                Kind::Arrow => self.peek(0) == Some(Kind::CloseParen),
                kind => kind == Kind::Name && self.input.word(token) == "solve",
            }
    }

    fn inside(&self, opener: Kind) -> bool {
        self.frames.last().is_some_and(|frame| frame.opener.kind == opener)
    }

    /// `M^<1>=3` and `M^<1>==3`.
    fn split_closing_angle(&mut self, token: Token) -> Parsed<()> {
        let first = self.input.text[token.range()].chars().next().map_or(1, char::len_utf8);
        let middle = token.start + first as u32;
        let mut equal = Token { kind: Kind::Equal, start: middle, end: token.end, spaced: false };
        if let Some(&next) = self.rest.first().filter(|next| next.kind == Kind::Equal && !next.spaced) {
            equal.end = next.end;
            self.take();
        }
        self.close(Token { kind: Kind::CloseAngle, end: middle, ..token })?;
        self.read(equal)
    }

    /// What `token` is, here.
    fn reading(&self, token: Token) -> Parsed<Kind> {
        let previous = self.previous().map(|previous| previous.kind);
        // Where spaces separate items, `f (x)` is not a call.
        let attached = !token.spaced || !(self.inside(Kind::OpenParen) || self.inside(Kind::OpenSquare));
        Ok(match token.kind {
            Kind::OpenParen if previous == Some(Kind::IfCall) => Kind::OpenArguments,
            Kind::OpenParen if previous == Some(Kind::Name) && attached => Kind::OpenArguments,
            Kind::OpenSquare if self.after_operand() && previous != Some(Kind::Number) && attached => Kind::OpenIndex,
            Kind::Greater if self.inside(Kind::OpenAngle) => Kind::CloseAngle,
            Kind::Bar if self.is_program_bar() => return Err(explain::program_bar(self.input, token)),
            Kind::Bar if !self.after_operand() => Kind::OpenBar,
            Kind::Bar if self.inside(Kind::OpenBar) => Kind::CloseBar,
            Kind::Bar => return Err(explain::lone_bar(self.input, &self.out[self.statement..], token, self.rest)),
            Kind::Comma if self.frames.is_empty() || self.inside(Kind::OpenParen) => Kind::StepComma,
            Kind::Sigma | Kind::Pi if self.clauses_follow() => Kind::Name,
            Kind::If if self.peek(0) == Some(Kind::OpenParen) && self.is_if_call() => Kind::IfCall,
            Kind::Name if previous.is_none() && self.is_use(token) => Kind::Use,
            Kind::NotEqual | Kind::Bang => {
                explain::check_bang(self.input, &self.out[self.statement..], token, self.rest)?;
                token.kind
            }
            Kind::UnclosedStr | Kind::Stray => {
                return Err(explain::stray(self.input, &self.out[self.statement..], token, self.rest));
            }
            Kind::Assign | Kind::For | Kind::While | Kind::Return if self.has_left_open_line(token) => {
                return Err(self.unclosed(&self.frames[self.frames.len() - 1]));
            }
            kind => kind,
        })
    }

    /// Whether a bar opens a statement, or a definition's value, and then holds what only a statement can.
    fn is_program_bar(&self) -> bool {
        let starts = self.frames.is_empty() && self.previous().is_none_or(|previous| previous.kind == Kind::Assign);
        let ahead = self.rest.iter().map(|token| token.kind).skip_while(|&kind| kind == Kind::Bar);
        let mut inside = ahead.take_while(|kind| !matches!(kind, Kind::Bar | Kind::Newline | Kind::Semicolon));
        let is_statement =
            |kind| matches!(kind, Kind::Assign | Kind::For | Kind::While | Kind::Return | Kind::Otherwise);
        starts && inside.any(is_statement)
    }

    /// Whether a statement seems to start while a bracket from an earlier line is still open.
    fn has_left_open_line(&self, token: Token) -> bool {
        let may_compare = !token.spaced && self.input.word(token) == "<-";
        !may_compare && self.frames.last().is_some_and(|frame| frame.opener.start < self.line_start)
    }

    fn clauses_follow(&self) -> bool {
        let ahead = self.rest.iter().map(|token| token.kind).filter(|&kind| kind != Kind::Newline);
        ahead.take(3).eq([Kind::OpenParen, Kind::Name, Kind::In])
    }

    fn is_use(&self, token: Token) -> bool {
        matches!(self.peek(0), Some(Kind::Name | Kind::Str)) && self.input.word(token) == "use"
    }

    /// `if(c, a, b)` differs from `if (c)` by its commas, and from `if (1, 3..9) = v` by their number.
    fn is_if_call(&self) -> bool {
        match self.previous().map(|previous| previous.kind) {
            _ if !self.frames.is_empty() => return true,
            Some(kind) if kind.ends_operand() => return false,
            None | Some(Kind::Otherwise | Kind::Break | Kind::Continue) => {}
            Some(_) => return true,
        }
        let (mut depth, mut commas, mut has_range) = (0, 0, false);
        for token in self.rest {
            match token.kind {
                Kind::OpenParen | Kind::OpenSquare => depth += 1,
                Kind::CloseParen | Kind::CloseSquare if depth == 1 => break,
                Kind::CloseParen | Kind::CloseSquare => depth -= 1,
                Kind::Comma if depth == 1 => commas += 1,
                Kind::Dots if depth == 1 => has_range = true,
                _ => {}
            }
        }
        commas > usize::from(has_range)
    }

    /// The product sign or the gap between a row's items that spacing puts before `token`.
    fn unwritten_before(&self, token: Token) -> Parsed<Option<Kind>> {
        let Some(previous) = self.previous().filter(|previous| previous.kind.ends_operand()) else { return Ok(None) };
        if !token.kind.starts_operand() {
            return Ok(None);
        }
        if !token.spaced {
            let multiplies = matches!(previous.kind, Kind::Number | Kind::CloseParen)
                && matches!(token.kind, Kind::Name | Kind::OpenParen | Kind::Root | Kind::Sigma | Kind::Pi);
            return Ok(multiplies.then_some(Kind::UnwrittenTimes));
        }
        explain::check_digit_group(self.input, previous, token)?;
        // `(a mod m)` is a slip, not a row of three names.
        let is_infix = token.kind == Kind::Name
            && self.input.word(token) == "mod"
            && self.rest.first().is_some_and(|next| next.spaced && next.kind.starts_operand());
        Ok((self.inside(Kind::OpenParen) && !is_infix).then_some(Kind::RowGap))
    }

    fn watch_entry(&mut self, token: Token) -> Parsed<()> {
        let after_operand = self.after_operand();
        if token.kind == Kind::Comma || token.kind == Kind::Semicolon {
            return self.end_entry();
        }
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        let hugs_next = self.rest.first().is_some_and(|next| !next.spaced && next.kind != Kind::Newline);
        if token.kind == Kind::Minus && after_operand && token.spaced && hugs_next {
            frame.loose_minus.get_or_insert(token);
        } else if after_operand && (token.kind == Kind::StepComma || token.kind.is_binary()) {
            frame.has_operator |= token.kind != Kind::Caret;
        }
        Ok(())
    }

    fn end_entry(&mut self) -> Parsed<()> {
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        if let Some(minus) = frame.loose_minus.take()
            && !frame.has_operator
            && matches!(frame.opener.kind, Kind::OpenParen | Kind::OpenSquare)
        {
            return Err(explain::loose_minus(self.input, &self.out[frame.entry..], minus));
        }
        frame.has_operator = false;
        frame.entry = self.out.len() + 1;
        Ok(())
    }

    fn close(&mut self, token: Token) -> Parsed<()> {
        let closes = |frame: &Frame| frame.opener.kind.closer() == Some(token.kind);
        match self.frames.last() {
            Some(frame) if closes(frame) => {}
            Some(frame) if self.frames.iter().any(closes) => return Err(self.unclosed(frame)),
            frame => return Err(explain::unopened(self.input, frame.map(|frame| frame.opener), token)),
        }
        if self.inside(Kind::OpenSquare) {
            self.out.pop_if(|last| last.kind == Kind::Semicolon);
        }
        self.end_entry()?;
        self.out.push(token);
        self.frames.pop();
        Ok(())
    }

    pub(super) fn unclosed(&self, frame: &Frame) -> SyntaxError {
        explain::unclosed(self.input, frame.opener)
    }
}
