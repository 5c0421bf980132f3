//! Errors and warnings: the cause, the source line, the fix, and the calls that led there.

use std::ops::Range;

use ariadne::{Config, Label, Report, ReportKind, Source};

use super::{Renderer, Tone, clip};
use crate::syntax::ast::Span;
use crate::syntax::{is_line_break, line_and_column};
use crate::value::{Call, Fault};

/// Calls listed at each end of a long chain.
const CALLS_AT_EACH_END: usize = 5;

struct Diagnostic<'a> {
    title: &'static str,
    tone: Tone,
    message: &'a str,
    span: Option<Span>,
    label: &'a str,
    help: Option<&'a str>,
}

impl Renderer {
    pub fn error(&self, fault: &Fault) -> String {
        self.fault("Error", Tone::Bad, fault)
    }

    pub(super) fn warning(&self, fault: &Fault) -> String {
        self.fault("Warning", Tone::Warning, fault)
    }

    pub(super) fn falsehood(&self, claim: Span, found: &str, difference: Option<String>) -> String {
        let (message, help) = ("this claim is false", difference.as_deref());
        self.draw(&Diagnostic { title: "Error", tone: Tone::Bad, message, span: Some(claim), label: found, help })
    }

    fn fault(&self, title: &'static str, tone: Tone, fault: &Fault) -> String {
        let label = fault.calls.first().map_or("here".to_owned(), |call| format!("here, in `{}`", call.function));
        let (message, help) = (&fault.message, fault.help.as_deref());
        let mut out = self.draw(&Diagnostic { title, tone, message, span: fault.span, label: &label, help });
        let hidden = CALLS_AT_EACH_END..fault.calls.len().saturating_sub(CALLS_AT_EACH_END);
        for (at, call) in fault.calls.iter().enumerate() {
            if hidden.len() < 2 || !hidden.contains(&at) {
                out += &self.call(call);
            } else if at == hidden.start {
                out += &format!("  … {} more calls\n", hidden.len());
            }
        }
        out
    }

    fn call(&self, call: &Call) -> String {
        let times = if call.repeats > 1 { format!(" {} times over", call.repeats) } else { String::new() };
        let place = self.excerpt(call.span).map_or_else(String::new, |excerpt| {
            format!(" at {}: {}", excerpt.place(), self.look.paint(Tone::Faint, clip(excerpt.text.trim(), 80)))
        });
        format!("  `{}` was called{times}{place}\n", call.function)
    }

    fn draw(&self, diagnostic: &Diagnostic) -> String {
        let &Diagnostic { title, tone, message, span, label, help } = diagnostic;
        let heading = format!("{} {message}\n", self.look.paint(tone, format_args!("{title}:")));
        let Some(excerpt) = span.and_then(|span| self.excerpt(span)) else {
            return heading + &help.map_or_else(String::new, |help| format!("Help: {help}\n"));
        };
        let span = (excerpt.name.as_str(), excerpt.marked.clone());
        let label = Label::new(span.clone()).with_message(label);
        let mut report = Report::build(ReportKind::Error, span)
            .with_config(Config::new().with_color(self.look.color))
            .with_label(if self.look.color { label.with_color(tone.color()) } else { label });
        report.with_helps(help);
        let source = Source::from(excerpt.text.as_str());
        let mut drawn = Vec::new();
        report.finish().write((excerpt.name.as_str(), source), &mut drawn).expect("writing to memory cannot fail");

        // Ariadne saw only the excerpt, so its heading, its place and its line number give way to ours.
        let seen = format!("{}:1:{}", excerpt.name, excerpt.marked.start + 1);
        let drawn = String::from_utf8_lossy(&drawn).replacen(&seen, &excerpt.place(), 1);
        let number = excerpt.line.to_string();
        let renumbered = |line: &str| match line.split_once('│') {
            Some((gutter, rest)) if let Some(margin) = gutter.strip_suffix("1 ") => format!("{margin}{number} │{rest}"),
            _ if line.contains("───╯") => line.replacen("───", &"─".repeat(number.len() + 2), 1),
            _ => " ".repeat(number.len() - 1) + line,
        };
        drawn.lines().skip(1).fold(heading, |out, line| out + renumbered(line).trim_end() + "\n")
    }

    fn excerpt(&self, span: Span) -> Option<Excerpt> {
        // A call from outside any text has the default span.
        let source = self.sources.get(span.source).filter(|_| span != Span::default())?;
        Some(Excerpt::new(&source.name, &source.text, span.range(), self.look.width.clamp(40, 200) - 10))
    }
}

/// The line on which a span starts, cut to the part around it.
struct Excerpt {
    name: String,
    line: usize,
    column: usize,
    text: String,
    /// Characters of `text`; never empty.
    marked: Range<usize>,
}

impl Excerpt {
    fn new(name: &str, source: &str, span: Range<usize>, width: usize) -> Excerpt {
        // A fault at the very end belongs to the last line with anything on it.
        let start = source.floor_char_boundary(span.start.min(source.trim_end().len()));
        let line_start = source[..start].trim_end_matches(|letter| !is_line_break(letter)).len();
        let line_end = source[start..].find(is_line_break).map_or(source.len(), |len| start + len);
        let end = source.floor_char_boundary(span.end.clamp(start, line_end));
        let count = |bytes: Range<usize>| source[bytes].chars().count();
        let (before, inside, total) = (count(line_start..start), count(start..end).max(1), count(line_start..line_end));

        let skipped = if before + inside.min(width / 2) > width { before - width / 3 } else { 0 };
        let visible = |letter: char| match letter {
            '\t' => letter,
            _ if letter.is_control() => '�',
            _ => letter,
        };
        let mut text: Vec<char> = source[line_start..line_end].chars().skip(skipped).take(width).map(visible).collect();
        if skipped > 0 {
            text[0] = '…';
        }
        text.push(if skipped + width < total { '…' } else { ' ' });
        let first = before - skipped;
        Excerpt {
            name: name.to_owned(),
            line: line_and_column(&source[..line_start]).0,
            column: before + 1,
            marked: first..(first + inside).min(text.len()),
            text: text.into_iter().collect(),
        }
    }

    fn place(&self) -> String {
        format!("{}:{}:{}", self.name, self.line, self.column)
    }
}

#[cfg(test)]
mod tests {
    use super::super::Look;
    use super::*;

    fn drawn(text: &str, start: usize, end: usize) -> String {
        let renderer = Renderer { look: Look::PLAIN, sources: Default::default(), budget: Default::default() };
        renderer.sources.add("earlier.mcd", "");
        let span = Span { source: renderer.sources.add("a.mcd", text), start: start as u32, end: end as u32 };
        renderer.error(&Fault::new("the cause").with_help("the fix").at(span))
    }

    #[test]
    fn any_span_in_any_text_is_drawn() {
        for text in ["", "\n", "η ← √2\r\n\tσ\u{2028}(\u{1b}\n\n", "a\rb"] {
            for start in 0..text.len() + 2 {
                for end in 0..text.len() + 2 {
                    let drawn = drawn(text, start, end);
                    assert!(drawn.contains("here") && drawn.contains("the fix"), "{text:?} {start} {end}\n{drawn}");
                    assert!(!drawn.contains('\u{1b}'));
                }
            }
        }
    }

    #[test]
    fn the_gutter_has_the_number_of_the_line() {
        let drawn = drawn(&("\n".repeat(122) + "x"), 122, 123);
        assert!(
            drawn.contains("a.mcd:123:1 ]\n     │\n 123 │ x\n     │ ┬") && drawn.ends_with("\n─────╯\n"),
            "{drawn}"
        );
    }

    #[test]
    fn a_long_line_is_cut_around_the_fault_and_keeps_its_column() {
        let drawn = drawn(&format!("x\n{}culprit{}", "η".repeat(50_000), "+".repeat(50_000)), 100_002, 100_009);
        assert!(drawn.contains("a.mcd:2:50001") && drawn.contains("ηculprit+") && drawn.len() < 1000, "{drawn}");
    }
}
