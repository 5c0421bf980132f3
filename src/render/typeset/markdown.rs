//! Markdown with formulas between `$$`, as GitHub, Jupyter and pandoc read it.

use super::math::{LINE, Math};
use super::page::Part;
use super::program::Line;
use super::tex_math::{Dialect, Writer};
use crate::render::exhibit;

pub fn document(title: &str, parts: &[Part]) -> String {
    let mut out = format!("# {}\n", escape(title));
    for part in parts {
        let text = match part {
            Part::Heading(text) => format!("## {}", escape(text)),
            Part::Prose(lines) => lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("  \n"),
            Part::Statement { line, holds, source } => statement(line, *holds, source),
            Part::Found { math, text } => {
                let mut writer = Writer::new(Dialect::Markdown);
                formula(&mut writer, math);
                format!("**The value found is**\n\n{}", displayed(writer).unwrap_or_else(|| fenced(text)))
            }
            Part::Printed(lines) => fenced(&lines.join("\n")),
            Part::Exhibit(shown) => exhibit::markdown(shown),
            Part::Remark(text) => format!("> {}", escape(text)),
            Part::Trouble(text) => format!("> **{}**", escape(text.trim())),
        };
        out.extend(["\n", text.trim_end(), "\n"]);
    }
    out
}

/// Text that no dialect of Markdown takes for markup.
fn escape(text: &str) -> String {
    let text = text.trim();
    let number = text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        match c {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' | '^' | '{' | '}' => out.extend(['\\', c]),
            '-' | '+' | '=' | ':' if at == 0 => out.extend(['\\', c]),
            '.' | ')' if at == number && at > 0 => out.extend(['\\', c]),
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// A code block, behind a fence longer than any inside it.
fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}

fn displayed(writer: Writer) -> Option<String> {
    writer.is_safe.then(|| format!("$$\n{}\n$$", writer.out.trim_end_matches([' ', '\\'])))
}

/// A formula here cannot wrap, so a very wide one is left to a code block.
fn formula(writer: &mut Writer, math: &Math) {
    writer.is_safe &= math.width() <= 2 * LINE;
    writer.write(math);
}

fn statement(line: &Line, holds: Option<bool>, source: &str) -> String {
    let mut writer = Writer::new(Dialect::Markdown);
    // The comment on a single line is prose after it.
    let (comment, is_single) = (&line.comment, line.block.is_empty());
    if is_single {
        formula(&mut writer, &line.math);
    } else {
        writer.out += "\\begin{array}{l}\n";
        program(&mut writer, line);
        writer.out += "\n\\end{array}";
    }
    writer.out += holds.map_or("", |holds| if holds { "\\quad\\checkmark" } else { "\\quad\\textbf{false}" });
    let mark = holds.map_or("", |holds| if holds { "  ✓" } else { "  ✗" });
    let set = displayed(writer).unwrap_or_else(|| fenced(&format!("{source}{mark}")));
    let last_comment =
        std::iter::successors(Some(line), |line| line.block.last()).last().map_or(comment, |last| &last.comment);
    let is_left_out = is_single || set.starts_with('`');
    if last_comment.is_empty() || !is_left_out { set } else { format!("{set}\n\n> {}", escape(last_comment)) }
}

fn program(writer: &mut Writer, line: &Line) {
    formula(writer, &line.math);
    if !line.comment.is_empty() {
        writer.text(if line.math.parts().is_empty() { "\\textit" } else { "\\qquad\\textit" }, &line.comment);
    }
    if line.block.is_empty() {
        return;
    }
    let (open, close) = if line.has_bar() { ("\\left\\vert", "\\right.") } else { ("", "") };
    writer.out.extend([if line.is_value { "" } else { " \\\\\n\\quad" }, open, "\\begin{array}{l}\n"]);
    for (at, inner) in line.block.iter().enumerate() {
        writer.out += if at > 0 { " \\\\\n" } else { "" };
        program(writer, inner);
    }
    writer.out.extend(["\n\\end{array}", close]);
}
