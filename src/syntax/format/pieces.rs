//! A worksheet as its tokens and the gaps between them, each of which can be rewritten.

use std::borrow::Cow;

use crate::syntax::clean::{clean, is_blank};
use crate::syntax::input::Input;
use crate::syntax::lexer::{continues_name, string_value};
use crate::syntax::lines::is_line_break;
use crate::syntax::token::{Kind, Token};

pub struct Piece<'t> {
    pub token: Token,
    /// The blanks, comments and line breaks before it.
    pub gap: &'t str,
    pub text: Cow<'t, str>,
    /// Brackets added around it.
    pub before: String,
    pub after: String,
    /// It is the second factor of a product without a sign.
    touches: bool,
}

pub struct Pieces<'t> {
    pub all: Vec<Piece<'t>>,
    tail: &'t str,
}

/// The symbol and the ASCII spelling of a token that has both.
fn spellings(kind: Kind) -> Option<[&'static str; 2]> {
    Some(match kind {
        Kind::Arrow => ["→", "->"],
        Kind::In => ["∈", "in"],
        Kind::Or => ["∨", "or"],
        Kind::And => ["∧", "and"],
        Kind::Not => ["¬", "not"],
        Kind::NotEqual => ["≠", "!="],
        Kind::LessOrEqual => ["≤", "<="],
        Kind::GreaterOrEqual => ["≥", ">="],
        Kind::Times => ["·", "*"],
        Kind::Infinity => ["∞", "inf"],
        Kind::OpenAngle => ["⟨", "^<"],
        Kind::CloseAngle => ["⟩", ">"],
        Kind::Equal | Kind::Show => ["="; 2],
        Kind::Minus => ["-"; 2],
        Kind::Slash => ["/"; 2],
        Kind::Dots => [".."; 2],
        Kind::Sigma => ["Σ"; 2],
        Kind::Pi => ["Π"; 2],
        Kind::OnError | Kind::OnErrorStatement => ["on error"; 2],
        _ => return None,
    })
}

fn spelt<'t>(input: Input<'t>, token: Token, ascii: bool) -> Cow<'t, str> {
    let written = &input.text[token.range()];
    match token.kind {
        Kind::Assign if matches!(&*input.word(token), ":=" | "≔") => ":=".into(),
        Kind::Assign => if ascii { "<-" } else { "←" }.into(),
        Kind::Str => format!("\"{}\"", string_value(written).replace('"', "\"\"")).into(),
        Kind::Number if written.contains('−') => input.word(token).replace('−', "-").into(),
        Kind::Name if written.contains(['ϕ', 'µ']) => written.into(),
        kind => spellings(kind).map_or_else(|| clean(written).text, |both| both[usize::from(ascii)].into()),
    }
}

impl<'t> Pieces<'t> {
    pub fn new(input: Input<'t>, tokens: &[Token], ascii: bool) -> Pieces<'t> {
        let (mut all, mut end, mut touches) = (Vec::new(), 0, false);
        for &token in tokens {
            if token.start < token.end {
                let (gap, text) = (&input.text[end..token.start as usize], spelt(input, token, ascii));
                all.push(Piece { token, gap, text, before: String::new(), after: String::new(), touches });
                end = token.end as usize;
            }
            touches = token.kind == Kind::UnwrittenTimes;
        }
        let mut pieces = Pieces { all, tail: &input.text[end..] };
        (1..pieces.all.len()).for_each(|at| pieces.space(at, ascii));
        pieces
    }

    /// Spaces the piece at `at` so that it reads the same in any brackets and in either spelling.
    fn space(&mut self, at: usize, ascii: bool) {
        let (previous, token) = (self.all[at - 1].token, self.all[at].token);
        let needs_room =
            |kind| matches!(kind, Kind::In | Kind::Or | Kind::And | Kind::NotEqual | Kind::Assign | Kind::Arrow);
        let is_loose_minus = previous.kind == Kind::Minus && previous.spaced && at > 1 && {
            let before = &self.all[at - 2];
            before.token.kind.ends_operand() && self.all[at - 1].gap.chars().all(is_blank)
        };
        if matches!(token.kind, Kind::OpenArguments | Kind::OpenIndex) || (previous.kind == Kind::Not && !ascii) {
            self.close_up(at);
        } else if clean(self.all[at].gap).text.is_empty()
            && (is_loose_minus
                || (ascii && (needs_room(previous.kind) || needs_room(token.kind) || previous.kind == Kind::Not)))
        {
            self.all[at].gap = " ";
        }
    }

    /// Removes the gap before the piece at `at`, unless it holds a line break.
    pub fn close_up(&mut self, at: usize) {
        if self.all[at].gap.chars().all(is_blank) {
            self.all[at].gap = "";
        }
    }

    /// The first piece of the expression that starts at `start`, past any `+` sign.
    pub fn first(&self, start: u32) -> usize {
        let at = self.all.partition_point(|piece| piece.token.start < start);
        at + self.all[at..].iter().take_while(|piece| piece.token.kind == Kind::Plus).count()
    }

    /// The piece that ends at `end`.
    pub fn last(&self, end: u32) -> usize {
        self.all.partition_point(|piece| piece.token.end < end)
    }

    /// Puts parentheses around pieces, inside any that were put there before.
    pub fn wrap(&mut self, first: usize, last: usize) {
        self.all[first].before.push('(');
        self.all[last].after.push(')');
    }

    pub fn joined(&self) -> String {
        let mut out = String::new();
        for piece in &self.all {
            push_gap(&mut out, piece.gap);
            let next = piece.before.chars().chain(piece.text.chars()).next();
            if let (Some(last), Some(next)) = (out.chars().next_back(), next)
                && !piece.touches
                && would_merge(last, next)
            {
                out.push(' ');
            }
            out.extend([&piece.before, &*piece.text, &piece.after]);
        }
        push_gap(&mut out, self.tail);
        out.truncate(out.trim_end().len());
        if out.is_empty() { out } else { out + "\n" }
    }
}

fn would_merge(last: char, next: char) -> bool {
    (continues_name(last) && continues_name(next)) || matches!((last, next), ('<', '-') | ('.', '.'))
}

/// Copies a gap with plain spaces and line breaks, and no blanks at the ends of lines.
fn push_gap(out: &mut String, gap: &str) {
    for (number, line) in gap.replace("\r\n", "\n").split(is_line_break).enumerate() {
        if number > 0 {
            out.truncate(out.trim_end_matches([' ', '\t']).len());
            out.push('\n');
        }
        let (blanks, comment) = line.split_at(line.find(['#', '＃']).unwrap_or(line.len()));
        out.extend([&*clean(blanks).text, comment]);
    }
}
