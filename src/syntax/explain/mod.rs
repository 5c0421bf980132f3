//! Syntax errors in the user's words, each with its fix.

mod characters;
mod readings;
mod unexpected;

pub use characters::{check_digit_group, stray};
pub use readings::{check_bang, lone_bar, loose_minus, program_bar, unclosed, unopened};
pub use unexpected::{hidden_comparison, unexpected};

use super::input::Input;
use super::token::{Kind, Token};

/// The operand that `tokens` end with, such as `v[k]` or `f(x)!`, for quoting.
fn operand_before(input: Input, tokens: &[Token]) -> String {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().rev() {
        depth += i32::from(token.kind.is_closer()) - i32::from(token.kind.is_opener());
        if depth < 0 || (depth == 0 && !token.kind.ends_operand() && !token.kind.is_opener()) {
            break;
        }
        let is_product = at > 0 && tokens[at - 1].kind == Kind::UnwrittenTimes;
        if depth == 0 && token.kind.starts_operand() && !is_product {
            return input.quote(token.start, tokens[tokens.len() - 1].end);
        }
    }
    "a".to_owned()
}

/// The operand that `tokens` start with, for quoting. They need not have been laid out.
fn operand_after(input: Input, tokens: &[Token]) -> String {
    let mut depth = 0;
    let mut end = None;
    for (at, token) in tokens.iter().enumerate() {
        let goes_on = at == 0 || !token.spaced;
        let belongs = token.kind.is_opener()
            || token.kind.starts_operand()
            || token.kind.ends_operand()
            || (at == 0 && token.kind == Kind::Minus);
        if depth == 0 && (!goes_on || !belongs || token.kind.is_closer()) {
            break;
        }
        depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
        end = Some(token.end);
    }
    end.map_or_else(|| "b".to_owned(), |end| input.quote(tokens[0].start, end))
}
