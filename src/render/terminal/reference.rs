//! Keeps the built-ins' records honest: their examples run, and the reference page is made from them.

use std::collections::HashSet;

use super::{Look, Renderer};
use crate::builtins::{self, Builtin, TOPICS};
use crate::value::Outcome;
use crate::worksheet::{Listener, Report, Session, Settings};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/builtins.md");
const REGENERATE: &str = "DIOPHANT_WRITE_DOCS=1 cargo test --lib reference";

fn page() -> String {
    let mut page = format!(
        "# Built-in functions\n\n<!-- Made from the records in src/builtins by: {REGENERATE} -->\n\n\
         `?name` shows the same at the prompt. The examples assume `ORIGIN` is 0.\n\n| Topic | Names |\n|---|---|\n"
    );
    for (topic, builtins) in TOPICS {
        let anchor = topic.to_lowercase().replace(',', "").replace(' ', "-");
        let names: Vec<&str> = builtins.iter().map(Builtin::name).collect();
        page += &format!("| [{topic}](#{anchor}) | `{}` |\n", names.join("` `"));
    }
    for (topic, builtins) in TOPICS {
        page += &format!("\n## {topic}\n");
        page.extend(builtins.iter().map(section));
    }
    page
}

fn section(builtin: &Builtin) -> String {
    let spellings = match &builtin.names[1..] {
        [] => String::new(),
        others => format!(" Also spelt `{}`.", others.join("`, `")),
    };
    format!(
        "\n### `{}`\n\n{}{spellings}\n\n```\n{}\n```\n",
        builtin.signature,
        builtin.summary,
        builtin.examples.join("\n")
    )
}

#[test]
fn the_page_is_current() {
    if std::env::var_os("DIOPHANT_WRITE_DOCS").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    let written = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    assert!(written == page(), "docs/builtins.md is out of date; run {REGENERATE}");
}

#[test]
fn no_two_built_ins_share_a_name() {
    let mut seen = HashSet::new();
    let repeated: Vec<_> =
        builtins::all().flat_map(|builtin| builtin.names).filter(|name| !seen.insert(**name)).collect();
    assert!(repeated.is_empty(), "{repeated:?}");
}

/// Collects the false claims and warnings of a run.
struct Complaints(Renderer, String);

impl Listener for Complaints {
    fn report(&mut self, report: Report) -> Outcome<()> {
        let is_complaint = !super::is_result(&report) && !matches!(report, Report::Note { .. });
        let text = self.0.report(report)?;
        self.1.extend(is_complaint.then_some(text));
        Ok(())
    }
}

#[test]
fn every_example_holds() {
    let complaints = builtins::all().map(|builtin| {
        assert!(!builtin.examples.is_empty(), "`{}` has no example", builtin.name());
        let folder = tempfile::tempdir().unwrap();
        let mut session = Session::new(Settings { folder: Some(folder.path().to_owned()), ..Settings::default() });
        let mut complaints = Complaints(Renderer::new(&session, Look::PLAIN), String::new());
        let outcome = session.run(builtin.name(), &builtin.examples.join("\n"), None, &mut complaints);
        complaints.1 + &outcome.err().map(|fault| complaints.0.error(&fault)).unwrap_or_default()
    });
    let complaints: String = complaints.collect();
    assert!(complaints.is_empty(), "{complaints}");
}
