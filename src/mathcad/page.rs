//! The text being written, and the count of what it lacks.

use std::collections::{BTreeMap, BTreeSet};

use super::Imported;
use super::scope::Scope;

/// Why a region is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lack {
    Units(String),
    Calculus(&'static str),
    SolveBlock,
    Function(String),
    Notation(String),
    Object(String),
    Undefined(String),
    Depends(String),
    Disabled,
    FailsInMathcad(String),
    FailsHere(String),
}

impl Lack {
    fn why(&self) -> String {
        match self {
            Lack::Units(unit) => format!("there are no units here ({unit})"),
            Lack::Calculus(what) => format!("there is no calculus here ({what})"),
            Lack::SolveBlock => "there are no solve blocks here".to_owned(),
            Lack::Function(name) => format!("there is no function {name} here"),
            Lack::Notation(what) => format!("{what} cannot be written here"),
            Lack::Object(what) => format!("a region of the kind \"{what}\" cannot be imported"),
            Lack::Undefined(name) => format!("{name} has no definition above"),
            Lack::Depends(name) => format!("it needs {name}, which was left out"),
            Lack::Disabled => "it is disabled in Mathcad".to_owned(),
            Lack::FailsInMathcad(cause) => format!("it fails in Mathcad ({cause})"),
            Lack::FailsHere(cause) => format!("it fails here ({cause})"),
        }
    }

    /// Its heading in the count, and an example to list there.
    fn heading(&self) -> (&'static str, Option<&str>) {
        match self {
            Lack::Units(_) => ("units", None),
            Lack::Calculus(_) => ("calculus", None),
            Lack::SolveBlock => ("solve blocks", None),
            Lack::Function(name) => ("missing functions", Some(name)),
            Lack::Notation(what) => ("missing notation", Some(what)),
            Lack::Object(what) => ("plots, pictures and components", Some(what)),
            Lack::Undefined(name) => ("undefined names", Some(name)),
            Lack::Depends(_) => ("needing what was left out", None),
            Lack::Disabled => ("disabled in Mathcad", None),
            Lack::FailsInMathcad(_) => ("failing in Mathcad", None),
            Lack::FailsHere(_) => ("failing here", None),
        }
    }
}

#[derive(Default)]
pub struct Page {
    text: String,
    pub kept: usize,
    pub claims: usize,
    pub untried: usize,
    unclaimed: usize,
    left_out: BTreeMap<&'static str, (usize, BTreeSet<String>)>,
}

impl Page {
    /// Adds a statement, with space around it if it takes several lines.
    pub fn code(&mut self, text: &str) {
        let is_block = text.contains('\n');
        if is_block && !self.text.lines().next_back().is_some_and(|line| line.starts_with('#')) {
            self.gap();
        }
        self.text.push_str(text);
        self.text.push_str(if is_block { "\n\n" } else { "\n" });
    }

    pub fn prose(&mut self, text: &str) {
        let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        if !lines.is_empty() {
            self.gap();
            self.comment(&lines.join("\n"));
        }
    }

    pub fn comment(&mut self, text: &str) {
        for line in text.lines() {
            self.text.push_str(format!("# {}", one_line(line)).trim_end());
            self.text.push('\n');
        }
    }

    pub fn leave_out(&mut self, lack: &Lack, formula: &str) {
        let (heading, example) = lack.heading();
        let (count, examples) = self.left_out.entry(heading).or_default();
        *count += 1;
        examples.extend(example.map(one_line));
        self.comment(&format!("Left out, as {}{}", one_line(&lack.why()), if formula.is_empty() { "." } else { ":" }));
        self.comment(&super::formula::indented(formula));
    }

    /// Says why the result that Mathcad stored for the next statement is not claimed.
    pub fn unclaimed(&mut self, why: &str, stored: Option<&str>) {
        self.unclaimed += 1;
        let stored = stored.filter(|text| text.len() < 200 && !text.contains('\n'));
        self.comment(&format!(
            "Mathcad's result{} is not claimed: {why}.",
            stored.map_or(String::new(), |text| format!(", {text},"))
        ));
    }

    fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn finish(self, scope: &Scope) -> Imported {
        let mut top = Page::default();
        let mut remarks = self.counts();
        if scope.floats {
            top.comment("Quotients and roots are floats, as in Mathcad: exact ones grow too long in this worksheet.");
        }
        for (original, spelling) in &scope.names.renamed {
            top.comment(&format!("Mathcad's {} is written {spelling}.", one_line(original)));
        }
        scope.helpers.used().for_each(|definition| top.code(definition));
        top.gap();
        if self.untried > 0 {
            remarks.push(format!("kept but not tried out, as they use data files or run long: {}", self.untried));
        }
        let mut text = top.text + &self.text;
        text.truncate(text.trim_end().len());
        Imported { text: text + "\n", remarks }
    }

    fn counts(&self) -> Vec<String> {
        let left_out: usize = self.left_out.values().map(|(count, _)| count).sum();
        let mut lines = vec![format!("formulas imported: {}; Mathcad's results claimed: {}", self.kept, self.claims)];
        if self.unclaimed > 0 {
            lines.push(format!("results shown but not claimed, each with its reason: {}", self.unclaimed));
        }
        if left_out > 0 {
            lines.push(format!("regions left out, as comments that say why: {left_out}"));
        }
        for (heading, (count, examples)) in &self.left_out {
            let listed: Vec<&str> =
                examples.iter().map(String::as_str).take(8).chain(examples.iter().nth(8).map(|_| "…")).collect();
            let listed = if listed.is_empty() { String::new() } else { format!(" ({})", listed.join(", ")) };
            lines.push(format!("  {heading}: {count}{listed}"));
        }
        lines
    }
}

/// The text without anything that could end a comment, or steer a terminal.
pub fn one_line(text: &str) -> String {
    text.replace(breaks_lines, " ")
}

pub fn breaks_lines(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}
