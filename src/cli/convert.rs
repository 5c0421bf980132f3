//! The subcommands that turn one form of a worksheet into another.

use std::path::Path;

use super::console::{self, Console};
use super::runner::Run;
use super::{Refusal, Status, input};
use crate::math::Progress;
use crate::render::terminal;
use crate::render::typeset::{self, Format};
use crate::syntax;
use crate::syntax::ast::{Name, Span, Stmt, StmtKind, Target};
use crate::value::Outcome;
use crate::worksheet::{Listener, Report, Session, Settings};

pub fn import(path: &Path) -> Result<Status, Refusal> {
    console::write_out(&input::imported(path, &input::bytes(path)?)?)?;
    Ok(Status::Success)
}

pub fn format(path: &Path, ascii: bool) -> Result<Status, Refusal> {
    let sheet = input::worksheet(path)?;
    match syntax::format(&sheet.text, ascii) {
        Ok(text) => console::write_out(&text).map(|()| Status::Success),
        Err(error) => {
            let session = Session::new(Settings::default());
            session.sources().add(&sheet.name, &sheet.text);
            Console::new(&session, true).finish::<()>(Err(error.into()), &session)
        }
    }
}

/// A run that fails still gets its page, which shows the failure. After a syntax error or Ctrl-C nothing is written.
pub fn export(path: &Path, output: &Path, settings: Settings, quiet: bool) -> Result<Status, Refusal> {
    let format = match output.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm") => Format::Html,
        Some("tex") => Format::Tex,
        Some("md") => Format::Markdown,
        _ => return Err(Refusal::usage(format!("{} should end in .html, .tex or .md", output.display()))),
    };
    if !input::folder_of(output).is_dir() {
        return Err(Refusal::usage(format!("cannot write {}: its folder does not exist", output.display())));
    }
    if output.canonicalize().is_ok_and(|output| path.canonicalize().is_ok_and(|path| path == output)) {
        return Err(Refusal::usage("the page would overwrite the worksheet itself"));
    }
    let mut sheet = input::worksheet(path)?;
    for (name, expr) in &settings.overrides {
        write_in(&mut sheet.text, name, expr);
    }
    let mut run = Run::prepare(&sheet, settings)?;
    let mut collector = Collector { console: Console::new(&run.session, quiet), reports: Vec::new() };
    let outcome = run.session.run(&sheet.name, &sheet.text, sheet.folder.as_deref(), &mut collector);
    let failure = outcome.as_ref().err().cloned();
    let status = run.conclude(outcome, &mut collector.console)?;
    if matches!(status, Status::Usage | Status::Interrupted) {
        return Ok(status);
    }

    let (session, title) = (&run.session, Path::new(&sheet.name).file_stem().unwrap_or_default().to_string_lossy());
    let (reports, failure) = (&collector.reports, failure.as_ref());
    // The worksheet was the session's first text.
    match typeset::document(format, &title, 0, session.sources(), reports, failure, session.budget()) {
        Ok(page) => input::write(output, &page).map(|()| status),
        Err(fault) => run.conclude::<()>(Err(fault), &mut collector.console),
    }
}

/// Writes a `--set` into the text, so that the page shows the definition that its results came from. Whatever is wrong
/// with either text is left for the run to report.
fn write_in(text: &mut String, name: &str, expr: &str) {
    fn definition(statement: &Stmt) -> Option<(&Name, Span)> {
        match &statement.kind {
            StmtKind::Assign { target: Target::Name(ident), value } => Some((&ident.name, value.span)),
            StmtKind::Evaluate(evaluation) => definition(&evaluation.subject),
            _ => None,
        }
    }
    let setting = format!("{name} := {expr}");
    let (Ok(sheet), Ok(given)) = (syntax::parse(text, 0), syntax::parse(&setting, 0)) else { return };
    let Some((name, new)) = given.statements.first().and_then(definition) else { return };
    let Some(statement) =
        sheet.statements.iter().find(|statement| definition(statement).is_some_and(|(own, _)| own == name))
    else {
        return;
    };
    let Some((_, old)) = definition(statement) else { return };
    // A definition may go on to a claim, whose `=` must not join a comparison.
    let is_compared = matches!(statement.kind, StmtKind::Evaluate(_))
        && setting[new.range()].contains(['=', '<', '>', '≠', '≤', '≥']);
    let (open, close) = if is_compared { ("(", ")") } else { ("", "") };
    let start = statement.span.start as usize;
    text.replace_range(start..old.end as usize, &format!("{name} := {open}{}{close}", &setting[new.range()]));
}

/// Keeps every report for the page, and shows the diagnostics among them.
struct Collector {
    console: Console,
    reports: Vec<Report>,
}

impl Listener for Collector {
    fn report(&mut self, report: Report) -> Outcome<()> {
        if !terminal::is_result(&report) {
            self.console.report(report.clone())?;
        }
        self.reports.push(report);
        Ok(())
    }

    fn progress(&mut self, progress: Option<&Progress>) {
        self.console.progress(progress);
    }
}
