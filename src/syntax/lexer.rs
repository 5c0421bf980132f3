//! Text to tokens. It never fails: what it cannot read becomes a token that the grammar refuses.

use logos::Logos;
use unicode_normalization::char::is_combining_mark;

use super::clean::clean;
use super::lines::is_line_break;
use super::token::{Kind, Token};

/// Every token of `text`, comments and line breaks included.
pub fn tokens(text: &str) -> Vec<Token> {
    let cleaned = clean(text);
    let plain = &*cleaned.text;
    let mut lexer = Kind::lexer(plain);
    let mut tokens: Vec<Token> = Vec::new();
    let mut previous_end = 0;
    while let Some(found) = lexer.next() {
        let start = lexer.span().start;
        let (kind, length) = read(found.unwrap_or(Kind::Stray), &plain[start..], lexer.span().len());
        lexer.bump(length - lexer.span().len());
        let spaced = start > previous_end || tokens.last().is_none_or(|last| last.kind == Kind::Newline);
        previous_end = start + length;
        let (start, end) = (cleaned.original_start(start) as u32, cleaned.original_end(previous_end) as u32);
        tokens.push(Token { kind, start, end, spaced });
    }
    tokens
}

/// The kind and length of the token at the start of `text`, of which `matched` bytes have been recognised.
fn read(kind: Kind, text: &str, matched: usize) -> (Kind, usize) {
    match kind {
        Kind::Name if text.starts_with(is_raised) => (Kind::Superscript, run(text, is_raised)),
        Kind::Name if text.starts_with(is_letter) => word(text),
        Kind::Name => (Kind::Stray, matched),
        Kind::Number => (kind, number(text)),
        Kind::Str => string(text),
        Kind::Comment => (kind, run(text, |c| !is_line_break(c))),
        _ => (kind, matched),
    }
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn is_raised(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᵃ'..='ᵡ' | 'ᶜ' | 'ᶠ' | 'ᶻ')
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (c.is_alphabetic() && c != 'ᵀ' && !is_raised(c) && !is_combining_mark(c))
}

pub fn continues_name(c: char) -> bool {
    is_letter(c)
        || matches!(c, '0'..='9' | '_' | '₀'..='₉' | '′' | '″' | '\'' | '’')
        || (is_combining_mark(c) && c != '\u{338}')
}

fn word(text: &str) -> (Kind, usize) {
    let length = run(text, continues_name);
    if &text[..length] == "on"
        && let Some(rest) = text[length..].trim_start_matches([' ', '\t']).strip_prefix("error")
        && !rest.starts_with(continues_name)
    {
        return (Kind::OnError, text.len() - rest.len());
    }
    (Kind::of_word(&text[..length]), length)
}

fn number(text: &str) -> usize {
    let digits = |from: usize| from + run(&text[from..], |c| c.is_ascii_digit());
    let exponent = |from: usize| {
        let rest = text[from..].strip_prefix(['e', 'E'])?;
        let rest = rest.strip_prefix(['+', '-', '−']).unwrap_or(rest);
        rest.starts_with(|c: char| c.is_ascii_digit()).then(|| digits(text.len() - rest.len()))
    };
    let mut end = digits(0);
    // The point of `1..n` or `2.x` is not the number's.
    if let Some(rest) = text[end..].strip_prefix('.')
        && (!rest.starts_with(|c| c == '.' || is_letter(c)) || exponent(end + 1).is_some())
    {
        end = digits(end + 1);
    }
    exponent(end).unwrap_or(end)
}

fn string(text: &str) -> (Kind, usize) {
    let closers: &[char] = match text.chars().next() {
        Some('"') => &['"'],
        Some('„') => &['“', '”'],
        _ => &['”'],
    };
    // Word processors often curl only one of a pair, or both the same way.
    match closed(text, closers).or_else(|| closed(text, &['"', '“', '”'])) {
        Some(length) => (Kind::Str, length),
        None => (Kind::UnclosedStr, run(text, |c| !is_line_break(c))),
    }
}

/// The length of the string that `text` starts with, if one of `closers` ends it before the next line or string.
fn closed(text: &str, closers: &[char]) -> Option<usize> {
    let mut rest = text.char_indices().skip(1).take_while(|&(_, c)| !is_line_break(c)).peekable();
    while let Some((at, c)) = rest.next() {
        if closers.contains(&c) && rest.next_if(|&(_, next)| next == c).is_none() {
            return Some(at + c.len_utf8());
        }
        if !closers.contains(&c) && text.starts_with(c) {
            break;
        }
    }
    None
}

/// What the string token `written` says.
pub fn string_value(written: &str) -> String {
    let mut inside = written.chars();
    inside.next();
    let closer = inside.next_back();
    let value = inside.as_str().replace("\"\"", "\"");
    if closer == Some('”') { value.replace("””", "”") } else { value }
}
