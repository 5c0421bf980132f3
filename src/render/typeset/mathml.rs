//! Formulas as MathML Core.

use super::math::Math;

/// Browsers never break a line inside `<math>`, so a long formula is cut into pieces of about this width.
const PIECE: usize = 14;
/// A formula this narrow fits any screen whole.
const NARROW: usize = 26;

pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            _ if c.is_control() && !matches!(c, '\t' | '\n') => out.push('\u{FFFD}'),
            _ => out.push(c),
        }
    }
    out
}

/// A formula that wraps like text.
pub fn formula(math: &Math) -> String {
    let is_narrow = math.width() <= NARROW;
    let (mut out, mut piece, mut width) = (String::new(), String::new(), 0);
    let flush = |out: &mut String, piece: &mut String| {
        if !piece.is_empty() {
            out.extend(["<math displaystyle=\"true\">", &std::mem::take(piece), "</math><wbr>"]);
        }
    };
    for part in math.parts() {
        if let Math::Number(text) | Math::Str(text) | Math::Text(text) = part
            && (part.width() > NARROW || matches!(part, Math::Text(_)))
        {
            flush(&mut out, &mut piece);
            let class = if matches!(part, Math::Str(_)) { " class=\"string\"" } else { "" };
            out +=
                &format!("<span{class} style=\"overflow-wrap:anywhere;white-space:pre-wrap\">{}</span>", escape(text));
            width = 0;
            continue;
        }
        write(&mut piece, part);
        width += part.width();
        let is_weak = matches!(part, Math::Infix("," | "·" | "×" | ".." | "∈" | "/"));
        if !is_narrow
            && matches!(part, Math::Infix(_) | Math::Space)
            && width >= if is_weak { PIECE } else { PIECE / 3 }
        {
            flush(&mut out, &mut piece);
            width = 0;
        }
    }
    flush(&mut out, &mut piece);
    out
}

fn element(out: &mut String, tag: &str, children: &[&Math]) {
    out.extend(["<", tag, ">"]);
    children.iter().for_each(|child| write(out, child));
    out.extend(["</", tag, ">"]);
}

fn leaf(out: &mut String, tag: &str, attributes: &str, text: &str) {
    out.extend(["<", tag, attributes, ">", &escape(text), "</", tag, ">"]);
}

fn write(out: &mut String, math: &Math) {
    let is_letter = |name: &str| name.chars().count() == 1;
    match math {
        Math::Variable(name) => leaf(out, "mi", if is_letter(name) { "" } else { " class=\"name\"" }, name),
        Math::Word(word) => leaf(out, "mi", if is_letter(word) { " mathvariant=\"normal\"" } else { "" }, word),
        Math::Keyword(word) => leaf(out, "mtext", " class=\"keyword\"", word),
        Math::Number(digits) => leaf(out, "mn", "", digits),
        Math::Str(text) => leaf(out, "mtext", " class=\"string\"", &text.replace("  ", " \u{A0}")),
        Math::Text(text) => leaf(out, "mtext", "", text),
        Math::Infix(":=") => leaf(out, "mo", " lspace=\".28em\" rspace=\".28em\"", ":="),
        Math::Infix("..") => leaf(out, "mo", " lspace=\".15em\" rspace=\".15em\"", ".."),
        Math::Infix("·") => leaf(out, "mo", " lspace=\".12em\" rspace=\".12em\"", "⋅"),
        Math::Infix(";") => leaf(out, "mo", " lspace=\"0\" rspace=\".6em\"", ";"),
        Math::Infix(sign @ ("←" | "→" | "/")) => leaf(out, "mo", " form=\"infix\" stretchy=\"false\"", sign),
        Math::Infix(sign) => leaf(out, "mo", " form=\"infix\"", sign),
        Math::Sign(sign) => leaf(out, "mo", " stretchy=\"false\" lspace=\"0\" rspace=\"0\"", sign),
        Math::Space => *out += "<mspace width=\".5em\"></mspace>",
        Math::Row(parts) => element(out, "mrow", &parts.iter().collect::<Vec<_>>()),
        Math::Fraction(numerator, denominator) => element(out, "mfrac", &[numerator, denominator]),
        Math::Root(radicand) => element(out, "msqrt", &[radicand]),
        Math::Subscript(base, script) => element(out, "msub", &[base, script]),
        Math::Superscript(base, script) => match &**base {
            Math::Subscript(name, subscript) => element(out, "msubsup", &[name, subscript, script]),
            _ => element(out, "msup", &[base, script]),
        },
        Math::Large(sign, under, over) => {
            out.extend(["<munderover><mo>", sign, "</mo>"]);
            write(out, under);
            write(out, over);
            *out += "</munderover>";
        }
        Math::Fenced(open, inner, close) => {
            out.extend(["<mrow><mo form=\"prefix\">", open, "</mo>"]);
            write(out, inner);
            out.extend(["<mo form=\"postfix\">", close, "</mo></mrow>"]);
        }
        Math::Table(rows) => {
            *out += "<mtable>";
            for row in rows {
                *out += "<mtr>";
                row.iter().for_each(|entry| element(out, "mtd", &[entry]));
                *out += "</mtr>";
            }
            *out += "</mtable>";
        }
    }
}
