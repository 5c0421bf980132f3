//! The parts of the page: each statement with what it reported, and the comments between them as prose.

use super::expression::Setter;
use super::math::Math;
use super::program::{Line, Programs};
use super::values;
use crate::math::Budget;
use crate::render::terminal::clip;
use crate::syntax::ast::{Span, Stmt, StmtKind};
use crate::syntax::{BuiltinNames, is_line_break, parse};
use crate::value::{Exhibit, Fault, Outcome, Value};
use crate::worksheet::{Report, Shown, Sources};

/// The most lines printed by one statement that are kept, and the most characters in each.
const MOST_PRINTED: usize = 1000;
const LONGEST_PRINTED: usize = 4000;

/// A comment line as long as this was wrapped by its author, and runs on into the next.
const WRAPPED: usize = 60;

pub enum Part<'r> {
    /// A comment that starts with `## `.
    Heading(String),
    /// The lines of a paragraph.
    Prose(Vec<String>),
    /// `holds` is a claim's verdict. `source` is the statement as written, with any result that was set after it.
    Statement {
        line: Line,
        holds: Option<bool>,
        source: String,
    },
    /// What a false claim found.
    Found {
        math: Math,
        text: String,
    },
    Printed(Vec<String>),
    Exhibit(&'r Exhibit),
    Remark(String),
    /// A warning, or the error that ended the run.
    Trouble(String),
}

pub fn parts<'r>(
    source: u32,
    sources: &Sources,
    reports: &'r [Report],
    failure: Option<&Fault>,
    budget: &Budget,
) -> Outcome<Vec<Part<'r>>> {
    let file = sources.get(source).ok_or_else(|| Fault::new("there is no worksheet to export"))?;
    let text = file.text.as_str();
    let worksheet = parse(text, source)?;
    let statements = &worksheet.statements;

    // The statement that was running is the last one that any of the spans lies in, and never an earlier one than before.
    let running = |spans: &mut dyn Iterator<Item = Span>, since: usize| {
        let start = spans.filter(|span| span.source == source).map(|span| span.start).max();
        let at =
            start.map(|start| statements.partition_point(|statement| statement.span.start <= start).saturating_sub(1));
        at.or_else(|| (since..statements.len()).find(|&at| matches!(statements[at].kind, StmtKind::Use(_))))
            .unwrap_or(since)
    };
    let mut reported: Vec<Vec<&Report>> = vec![Vec::new(); statements.len().max(1)];
    let mut latest = 0;
    for report in reports {
        let at = running(&mut places(report).into_iter(), latest);
        latest = latest.max(at);
        reported[at].push(report);
    }
    let failed = failure.map(|fault| running(&mut fault_places(fault).into_iter(), latest).max(latest));

    let builtins = BuiltinNames::of(&worksheet);
    let programs = Programs { setter: Setter { text, builtins: Some(&builtins) }, comments: &worksheet.comments };
    let mut page = Page { parts: Vec::new(), programs, budget };
    for (at, statement) in statements.iter().enumerate() {
        budget.check()?;
        page.prose(statement.span.start);
        page.statement(statement, &reported[at])?;
        if let Some(fault) = failure.filter(|_| failed == Some(at)) {
            page.parts.push(Part::Trouble(trouble("Error", fault) + " The run ended here."));
        }
    }
    page.prose(u32::MAX);
    Ok(page.parts)
}

fn places(report: &Report) -> Vec<Span> {
    match report {
        Report::Printed { statement, .. } | Report::Note { statement, .. } => vec![*statement],
        Report::Shown(shown) => vec![shown.statement],
        Report::Claim(claim) => vec![claim.found.statement],
        Report::Warning(fault) => fault_places(fault),
    }
}

fn fault_places(fault: &Fault) -> Vec<Span> {
    fault.calls.iter().map(|call| call.span).chain(fault.span).collect()
}

fn trouble(title: &str, fault: &Fault) -> String {
    let help = fault.help.as_ref().map_or_else(String::new, |help| format!("; {help}"));
    format!("{title}: {}{help}.", fault.message)
}

struct Page<'a, 'r> {
    parts: Vec<Part<'r>>,
    programs: Programs<'a>,
    budget: &'a Budget,
}

impl<'r> Page<'_, 'r> {
    /// Sets the comments before `end`.
    fn prose(&mut self, end: u32) {
        let text = self.programs.setter.text;
        let mut previous: Option<(Span, &str)> = None;
        while let Some((span, comment)) = self.programs.comment_before(end) {
            let is_shebang =
                comment.starts_with('!') && text[..span.start as usize].trim_start_matches('\u{FEFF}').is_empty();
            let line = comment.strip_prefix(' ').unwrap_or(comment);
            let above = previous.take().filter(|(above, _)| {
                let between = text[above.end as usize..span.start as usize].replace("\r\n", "\n");
                between.matches(is_line_break).count() == 1
            });
            if is_shebang || line.trim_matches(['#', '-', '=', ' ']).is_empty() {
                continue;
            }
            if comment.starts_with('#') && comment.trim_start_matches('#').starts_with(' ') {
                self.parts.push(Part::Heading(comment.trim_start_matches('#').trim().to_owned()));
                continue;
            }
            match (above, self.parts.last_mut()) {
                (Some((_, above)), Some(Part::Prose(lines))) => match lines.last_mut() {
                    Some(last) if above.chars().count() >= WRAPPED && !starts_item(line) => last.extend([" ", line]),
                    _ => lines.push(line.to_owned()),
                },
                _ => self.parts.push(Part::Prose(vec![line.to_owned()])),
            }
            previous = Some((span, line));
        }
    }

    fn statement(&mut self, statement: &Stmt, reports: &[&'r Report]) -> Outcome<()> {
        let mut line = self.programs.line(statement, 0);
        let mut source = self.programs.setter.text[statement.span.range()].to_owned();
        let (mut holds, mut printed, mut below) = (None, String::new(), Vec::new());
        let remarks = |shown: &Shown| shown.remarks.iter().cloned().map(Part::Remark).collect::<Vec<_>>();
        for &report in reports {
            match report {
                Report::Printed { text, .. } => printed += text,
                Report::Shown(shown @ Shown { value: Value::Exhibit(exhibit), .. }) => {
                    below.push(Part::Exhibit(exhibit));
                    below.extend(remarks(shown));
                }
                Report::Shown(shown) => {
                    let (math, is_bare) =
                        (values::shown(shown, self.budget)?, !matches!(statement.kind, StmtKind::Evaluate(_)));
                    source.extend([if is_bare { " = " } else { " " }, &values::plain(shown, self.budget)?]);
                    match math.parts().strip_prefix(line.math.parts()) {
                        // `√2` shows as `√2 ≈ 1.414…`, without being said twice.
                        Some([] | [Math::Infix("≈"), ..]) if is_bare => line.math = math,
                        _ => line.append(is_bare.then_some(Math::Infix("=")).into_iter().chain([math])),
                    }
                    below.extend(remarks(shown));
                }
                Report::Claim(claim) => {
                    holds = Some(claim.holds && holds != Some(false));
                    if !claim.holds {
                        let (math, text) =
                            (values::shown(&claim.found, self.budget)?, values::plain(&claim.found, self.budget)?);
                        below.push(Part::Found { math, text });
                    }
                    below.extend(remarks(&claim.found));
                }
                Report::Warning(fault) => below.push(Part::Trouble(trouble("Warning", fault))),
                Report::Note { text, .. } => below.push(Part::Remark(text.clone())),
            }
        }
        self.parts.push(Part::Statement { line, holds, source });
        self.parts.extend((!printed.is_empty()).then(|| Part::Printed(shortened(&printed))));
        self.parts.extend(below);
        Ok(())
    }
}

/// Whether a comment line is indented or starts an item of a list.
fn starts_item(line: &str) -> bool {
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    ["  ", "- ", "* ", "• "].iter().any(|mark| line.starts_with(mark))
        || [". ", ") "].iter().any(|mark| unnumbered.starts_with(mark))
}

fn shortened(printed: &str) -> Vec<String> {
    let mut lines: Vec<&str> = printed.lines().collect();
    let gap = format!("… {} more lines …", lines.len().saturating_sub(MOST_PRINTED));
    if lines.len() > MOST_PRINTED + 1 {
        lines.splice(MOST_PRINTED * 9 / 10..lines.len() - MOST_PRINTED / 10, [gap.as_str()]);
    }
    let cut = |line: &str| match line.chars().count() {
        count if count > LONGEST_PRINTED => format!("{} ({count} characters)", clip(line, LONGEST_PRINTED)),
        _ => line.to_owned(),
    };
    lines.into_iter().map(cut).collect()
}
