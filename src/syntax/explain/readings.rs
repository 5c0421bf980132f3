//! Brackets that don't pair, and spacing that reads two ways.

use super::{operand_after, operand_before};
use crate::syntax::SyntaxError;
use crate::syntax::input::{Input, Parsed};
use crate::syntax::token::{Kind, Token};

fn closer_of(input: Input, opener: Token) -> &'static str {
    match opener.kind.closer() {
        Some(Kind::CloseSquare) => "]",
        Some(Kind::CloseAngle) if input.word(opener).ends_with('<') => ">",
        Some(Kind::CloseAngle) => "⟩",
        Some(Kind::CloseFloor) => "⌋",
        Some(Kind::CloseCeil) => "⌉",
        Some(Kind::CloseBar) => "|",
        _ => ")",
    }
}

pub fn unclosed(input: Input, opener: Token) -> SyntaxError {
    let message = format!("this `{}` is never closed", input.word(opener));
    input.error(opener, message, format!("add the `{}` that goes with it", closer_of(input, opener)))
}

pub fn unopened(input: Input, open: Option<Token>, closer: Token) -> SyntaxError {
    let written = input.word(closer);
    match open {
        Some(opener) => {
            let message = format!("this `{written}` does not match the `{}` before it", input.word(opener));
            input.error(closer, message, format!("close that with `{}`", closer_of(input, opener)))
        }
        None => {
            input.error(closer, format!("this `{written}` closes nothing"), "remove it, or add its opening bracket")
        }
    }
}

/// The bar that Mathcad draws beside a program, copied from the page.
pub fn program_bar(input: Input, bar: Token) -> SyntaxError {
    let help = "leave it out, and indent the lines that it stands beside, starting below the `:=`";
    input.error(bar, "the bar beside a program is written as indentation", help)
}

/// A bar after an operand, with none open.
pub fn lone_bar(input: Input, before: &[Token], bar: Token, after: &[Token]) -> SyntaxError {
    let (a, b) = (operand_before(input, before), operand_after(input, after));
    if let Some(second) = after.first().filter(|next| next.kind == Kind::Bar && !next.spaced) {
        return input.error(Token { end: second.end, ..bar }, "there is no `||` operator", "write `or`, or `∨`");
    }
    let rest_of_line = after.iter().take_while(|token| token.kind != Kind::Newline);
    let closing = rest_of_line.clone().zip(rest_of_line.skip(1)).find(|(_, next)| next.kind == Kind::Bar);
    if let Some((inner, closing)) = closing.filter(|(_, closing)| !closing.spaced && !after[0].spaced)
        && inner.kind.ends_operand()
        && after
            .iter()
            .take_while(|token| token.start < closing.start)
            .all(|token| !matches!(token.kind, Kind::And | Kind::Or))
    {
        let help = format!("for a product, write `{a}·{}`", input.quote(bar.start, closing.end));
        return input.error(bar, "an operator is missing before this `|`", help);
    }
    let help = format!("to test whether {a} divides {b}, write `mod({b}, {a}) = 0`");
    input.error(bar, "`|` does not mean \"divides\" here: bars come in pairs, as in `|x|`", help)
}

/// Refuses `n!=m` and `n!!`.
pub fn check_bang(input: Input, before: &[Token], token: Token, after: &[Token]) -> Parsed<()> {
    let Some(previous) = before.last().filter(|previous| previous.kind.ends_operand() && !token.spaced) else {
        return Ok(());
    };
    if token.kind == Kind::Bang && previous.kind == Kind::Bang {
        let n = operand_before(input, &before[..before.len() - 1]);
        let message = format!("`{n}!!` reads two ways: as `({n}!)!` or as a double factorial");
        let help = format!("write `({n}!)!`, or `Π({n}, {n} - 2..1)` for the double factorial");
        return Err(input.error(token, message, help));
    }
    if token.kind != Kind::NotEqual || previous.kind == Kind::Str || input.word(token) != "!=" {
        return Ok(());
    }
    let n = operand_before(input, before);
    if after.first().is_none_or(|next| matches!(next.kind, Kind::Newline | Kind::Semicolon)) {
        let message = format!("`{n}!=` reads two ways: as `{n}! =` or as an unfinished `{n} != …`");
        return Err(input.error(token, message, format!("to show the factorial, write `{n}! =`")));
    }
    let m = operand_after(input, after);
    let message = format!("`{n}!={m}` reads two ways: as `{n}! = {m}` or as `{n} != {m}`");
    Err(input.error(token, message, format!("write `{n}! = {m}` for the factorial, or `{n} != {m}` for \"not equal\"")))
}

/// `(2 -1)`, whose tokens inside the brackets are `entry`.
pub fn loose_minus(input: Input, entry: &[Token], minus: Token) -> SyntaxError {
    let (before, after) = entry.split_at(entry.partition_point(|token| token.start < minus.start));
    let (a, b) = (operand_before(input, before), operand_after(input, after.get(1..).unwrap_or_default()));
    let message =
        format!("`{a} -{b}` in brackets reads two ways: as the difference `{a} - {b}` or the row `[{a}, -{b}]`");
    input.error(minus, message, format!("write `{a} - {b}` or `[{a}, -{b}]`"))
}
