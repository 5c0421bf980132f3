//! What was entered, as a worksheet that runs. Entries that failed changed nothing, so they never come here.

use std::ops::Range;
use std::path::{self, Path, PathBuf};

use crate::cli::input::Sheet;
use crate::syntax::ast::{ExprKind, Stmt, StmtKind};
use crate::syntax::{self, TokenClass};
use crate::value::Value;
use crate::worksheet::{Claim, Report, Shown, Style};

#[derive(Default)]
pub struct Transcript(Vec<Entry>);

pub struct Entry {
    text: String,
    /// The file that it was loaded from, if that is in another folder.
    elsewhere: Option<PathBuf>,
    results: Vec<Told>,
}

/// A statement that showed a value or made a claim.
struct Told {
    statement: Range<usize>,
    subject: Range<usize>,
    style: Style,
    /// Whether it held, if it was a claim.
    holds: Option<bool>,
}

/// A range of an entry's text, and what stands there in the worksheet.
type Change = (Range<usize>, String);

impl Entry {
    pub fn new(sheet: &Sheet) -> Entry {
        let is_elsewhere = sheet.folder.as_ref().is_some_and(|folder| folder != Path::new("."));
        let elsewhere = is_elsewhere.then(|| path::absolute(&sheet.name).ok()).flatten();
        Entry { text: sheet.text.clone(), elsewhere, results: Vec::new() }
    }

    pub fn note(&mut self, report: &Report) {
        let (Shown { statement, subject, style, .. }, holds) = match report {
            Report::Shown(shown) if !matches!(shown.value, Value::Exhibit(_)) => (shown, None),
            Report::Claim(Claim { found, holds, .. }) => (found, Some(*holds)),
            _ => return,
        };
        self.results.push(Told { statement: statement.range(), subject: subject.range(), style: *style, holds });
    }

    /// Where any of these names and keywords stand.
    fn mentions(&self, words: &[&str]) -> Vec<usize> {
        let is_word = |class: &TokenClass| matches!(class, TokenClass::Name | TokenClass::Keyword);
        let tokens = syntax::classify(&self.text).into_iter().filter(|(_, class)| is_word(class));
        tokens.filter(|(range, _)| words.contains(&&self.text[range.clone()])).map(|(range, _)| range.start).collect()
    }

    /// The entry with the results in `answers` stored in `ans`, and its false claims turned into questions.
    fn rewritten(&self, answers: &[usize]) -> String {
        // Its text would look for its files in the wrong folder.
        if let Some(file) = &self.elsewhere
            && !self.mentions(&["use", "READPRN", "WRITEPRN", "APPENDPRN"]).is_empty()
        {
            return format!("use \"{}\"", file.display().to_string().replace('"', "\"\""));
        }
        let statements = syntax::parse(&self.text, 0).unwrap_or_default().statements;
        let mut changes: Vec<Change> = Vec::new();
        for (at, result) in self.results.iter().enumerate() {
            let found =
                statements.binary_search_by_key(&result.statement.start, |statement| statement.span.range().start);
            let Ok(statement) = found.map(|at| &statements[at]) else { continue };
            if let (Some(false), StmtKind::Evaluate(claim)) = (result.holds, &statement.kind) {
                let sign_end = self.text[..claim.expected[0].span.range().start].trim_end().len();
                changes.push((sign_end..result.statement.end, String::new()));
            }
            if answers.contains(&at) {
                changes.extend(self.storing_answer(statement, result));
            }
        }
        changes.sort_by_key(|(range, _)| range.start);
        let mut text = self.text.clone();
        changes.into_iter().rev().for_each(|(range, new)| text.replace_range(range, &new));
        text.trim_end().to_owned()
    }

    fn storing_answer(&self, statement: &Stmt, result: &Told) -> Vec<Change> {
        let insert = |at: usize, text: &str| (at..at, text.to_owned());
        let (start, end) = (result.statement.start, result.statement.end);
        let subject = match &statement.kind {
            StmtKind::Evaluate(evaluation) => &evaluation.subject,
            _ => statement,
        };
        match &subject.kind {
            StmtKind::Expr(_) if result.style != Style::Both => vec![insert(start, "ans := ")],
            // `ans := 1..5` would make a range variable.
            StmtKind::Expr(expr) if matches!(expr.kind, ExprKind::Range { .. }) => {
                vec![insert(start, "ans := stack(("), insert(end, ")); ans")]
            }
            StmtKind::Expr(_) => vec![insert(start, "ans := "), insert(end, "; ans")],
            StmtKind::Assign { .. } => vec![insert(end, &format!("; ans := {}", &self.text[result.subject.clone()]))],
            _ => Vec::new(),
        }
    }
}

impl Transcript {
    pub fn push(&mut self, entry: Entry) {
        self.0.push(entry);
    }

    pub fn worksheet(&self) -> String {
        let mut worksheet = String::new();
        for (entry, answers) in self.0.iter().zip(self.answers()) {
            let text = entry.rewritten(&answers);
            worksheet += &text;
            worksheet += if text.contains('\n') { "\n\n" } else { "\n" };
        }
        worksheet
    }

    /// For each entry, which of its results were later read as `ans`. A worksheet has no `ans` unless it defines one.
    fn answers(&self) -> Vec<Vec<usize>> {
        let mut answers = vec![Vec::new(); self.0.len()];
        let mut latest = None;
        for (number, entry) in self.0.iter().enumerate() {
            let last_before = |place: usize| {
                let is_earlier = |result: &Told| result.holds.is_none() && result.statement.end <= place;
                entry.results.iter().rposition(is_earlier).map(|result| (number, result))
            };
            for (entry, result) in
                entry.mentions(&["ans"]).into_iter().filter_map(|place| last_before(place).or(latest))
            {
                answers[entry].push(result);
            }
            latest = last_before(usize::MAX).or(latest);
        }
        answers
    }
}
