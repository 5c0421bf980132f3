//! Characters that mean nothing here, and the operators of other languages.

use unicode_normalization::char::is_combining_mark;

use super::{operand_after, operand_before};
use crate::syntax::SyntaxError;
use crate::syntax::input::{Input, Parsed};
use crate::syntax::token::{Kind, Token};

/// Explains `token`, given the statement before it and all the tokens after it.
pub fn stray(input: Input, before: &[Token], token: Token, after: &[Token]) -> SyntaxError {
    if token.kind == Kind::UnclosedStr {
        return input.error(
            token,
            "this string is never closed",
            "end it with `\"` on the same line; `\"\"` is a quote inside it",
        );
    }
    let written = input.word(token);
    let (a, b) = (operand_before(input, before), operand_after(input, after));
    let previous = before.last().map(|previous| previous.kind);
    let after_operand = previous.is_some_and(Kind::ends_operand);
    let first_word = before.first().map(|&first| input.word(first)).unwrap_or_default();
    let ends_line = after.first().is_none_or(|next| next.kind == Kind::Newline);
    if let Some(error) = before.first().and_then(|&first| super::unexpected::foreign_word(input, first))
        && matches!(&*written, ":" | "{")
    {
        return error;
    }
    if first_word == "for" && before.get(1).is_some_and(|second| second.kind == Kind::OpenParen) {
        return input.error(
            before[1],
            "`for` takes no parentheses, test or step",
            "write `for k ∈ 1..n`, or `for k in 1..n`",
        );
    }
    if matches!(&*written, "│" | "┃" | "⎪" | "⎢" | "⏐" | "¦") {
        return super::program_bar(input, token);
    }
    let no_operator = format!("there is no `{written}` operator");
    let (message, help): (String, String) = match &*written {
        "**" => (no_operator, format!("for a power, write `{a}^{b}`")),
        "%" if after_operand => (no_operator, format!("for the remainder, write `mod({a}, {b})`")),
        "//" if after_operand => {
            (no_operator, format!("for the whole quotient, write `floor({a}/{b})`; a comment starts with `#`"))
        }
        "//" | "/*" | "%" => (format!("`{written}` does not start a comment"), "a comment starts with `#`".into()),
        "&&" | "&" => (no_operator, "write `and`, or `∧`".into()),
        "~" => (no_operator, "to negate a condition, write `not`, or `¬`".into()),
        "++" => (no_operator, format!("to count up, write `{0} ← {0} + 1`", if after_operand { a } else { b })),
        "+=" | "-=" | "*=" | "/=" | "^=" | "·=" => {
            (no_operator, format!("write `{a} ← {a} {} {b}`", written.trim_end_matches('=')))
        }
        "<>" | "!==" => (no_operator, "for \"not equal\", write ` != ` or `≠`; after a factorial, `n! = m`".into()),
        "===" => (no_operator, "to compare, write `=`".into()),
        "=>" => (no_operator, "write `>=` to compare, or `->` to show an exact value".into()),
        "=<" => (no_operator, "write `<=`, or `≤`".into()),
        "<<" => (no_operator, format!("to shift, write `{a}·2^{b}`")),
        "≡" | "≢" => {
            let sign = if written == "≡" { "=" } else { "≠" };
            let help = format!("for a congruence modulo m, write `mod({a} - {b}, m) {sign} 0`; to define a name, `:=`");
            (no_operator, help)
        }
        "∤" => (no_operator, format!("write `mod({b}, {a}) ≠ 0`")),
        "±" | "∓" => (no_operator, "write both values, as in `[a + b, a - b]`".into()),
        "≈" => (no_operator, "a claim with `=` holds to the digits written: `√2 = 1.414`".into()),
        "∛" | "∜" => (no_operator, format!("write `{b}^(1/{})`", if written == "∛" { 3 } else { 4 })),
        ":" | "?" if before.is_empty() && after.first().is_some_and(|next| next.kind == Kind::Name) => (
            format!("`{written}{b}` works only at the prompt, as an entry of its own"),
            "to open the prompt, start `diophant` in a terminal, with no worksheet and no pipe".into(),
        ),
        ":" if after.first().is_some_and(|next| next.kind == Kind::Equal) => {
            ("`:=` has a space in it".into(), "write `:=` as one sign".into())
        }
        ":" if ends_line || matches!(&*first_word, "if" | "for" | "while" | "else" | "otherwise") => {
            ("a block needs no `:`".into(), "remove it, and indent the block's lines below this one".into())
        }
        ":" if previous == Some(Kind::Number) => {
            (no_operator, format!("write `{a}..{b}` for a range, or `{a}/{b}` to divide"))
        }
        ":" => (no_operator, format!("write `{a} := {b}` to define, `{a}..{b}` for a range, or `{a}/{b}` to divide")),
        "?" => (no_operator, "to choose between two values, write `if(condition, a, b)`".into()),
        "{" if previous == Some(Kind::Caret) => {
            ("braces such as `{` are not used".into(), "put an exponent in round brackets, as in `2^(n + 1)`".into())
        }
        "{" if before.last().is_some_and(|&last| input.word(last).ends_with('_')) => {
            ("braces such as `{` are not used".into(), "an index goes in square brackets: `v[k]`, `M[i, j]`".into())
        }
        "{" | "}" => (
            format!("braces such as `{written}` are not used"),
            "indent a block, group with `( )`, and write an array as `[1, 2, 3]`".into(),
        ),
        "′" | "‘" | "`" | "«" | "»" if !after_operand => (
            format!("{} does not start a string", named(input, token)),
            "put text between double quotes: `\"text\"`".into(),
        ),
        "′" => (format!("{} can only be part of a name", named(input, token)), "to transpose, write `^T`".into()),
        "\\" => (
            "a backslash means nothing outside a string".into(),
            "a line goes on after an operator or a comma, and inside brackets; a quote in a string is `\"\"`".into(),
        ),
        "_" if previous == Some(Kind::Number) => {
            ("a number cannot have `_` in it".into(), "write its digits together, or as in `10^6`".into())
        }
        "_" => ("a name starts with a letter, not with `_`".into(), "for an entry of an array, write `v[k]`".into()),
        "." if after.first().is_some_and(|next| input.word(*next).starts_with('.')) => {
            ("the dots of this range have a space between them".into(), "write them together, as in `1..n`".into())
        }
        "." if after_operand => (
            "a `.` belongs only in a number, or in a range such as `1..n`".into(),
            format!("write `{a}·{b}` for a product, or `{a}_{b}` for a name with a subscript"),
        ),
        _ => (format!("{} means nothing here", named(input, token)), advice(&written).into()),
    };
    input.error(token, message, help)
}

fn named(input: Input, token: Token) -> String {
    let c = input.text[token.range()].chars().next().unwrap_or(' ');
    let code = format!("U+{:04X}", u32::from(c));
    match c {
        '\u{FFFD}' => format!("the replacement character `{c}` ({code})"),
        _ if is_combining_mark(c) => format!("the combining mark `◌{c}` ({code})"),
        _ if c.escape_debug().len() > 2 || c.is_control() => format!("the invisible character {code}"),
        _ => format!("the character `{c}` ({code})"),
    }
}

fn advice(written: &str) -> &'static str {
    match written.chars().next() {
        Some('¼'..='¾' | '⅐'..='⅞') => "write a fraction with a slash, as in `1/2`",
        Some('₀'..='₉') => "a subscript digit can only be part of a name; for an entry of an array, write `v[1]`",
        Some('⋯') => "write a range as `1..n`, and a sum over one as `Σ(k ∈ 1..n, k^2)`",
        Some('°') => "angles are in radians: multiply degrees by `π/180`",
        Some('\u{FFFD}') => "the text was damaged by a change of encoding: type the character again",
        _ => "remove it, or put it in a string or after `#`",
    }
}

/// Refuses a thin space inside what may be one number, as in 1 000 000.
pub fn check_digit_group(input: Input, previous: Token, token: Token) -> Parsed<()> {
    if previous.kind != Kind::Number || token.kind != Kind::Number || token.range().len() != 3 {
        return Ok(());
    }
    let (name, code) = match &input.text[previous.end as usize..token.start as usize] {
        "\u{2009}" => ("thin space", "U+2009"),
        "\u{202F}" => ("narrow no-break space", "U+202F"),
        _ => return Ok(()),
    };
    let message = format!("the {name} ({code}) between these digits may group one number or separate two");
    let span = input.span(previous.start, token.end);
    Err(SyntaxError::new(span, message, "write one number's digits together, and put a comma between two numbers"))
}
