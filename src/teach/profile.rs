//! `profile`: how often each line ran.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::probes::{self, Probes, Watcher, is_probe, silently};
use super::{Lesson, counted};
use crate::syntax::ast::*;
use crate::value::Outcome;
use crate::value::exhibit::{Column, Part, Row, Table};

pub fn profile(lesson: &mut Lesson, expr: &Expr) -> Outcome {
    probes::watch(lesson, expr, Profile::default())
}

#[derive(Default)]
struct Profile {
    counters: Vec<Counter>,
    /// The text of each program, and its counters.
    programs: Vec<(Span, std::ops::Range<usize>)>,
}

struct Counter {
    /// Where the statement starts.
    offset: u32,
    event: Event,
    count: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Reached,
    /// The condition of an `if` or a `while` was true.
    Held,
}

impl Watcher for Profile {
    const FORM: &str = "profile";

    fn program(probes: &mut Probes<Self>, definition: &mut FunctionDef) -> bool {
        let (first, text) = (probes.watcher().counters.len(), definition.name.span.to(definition.body.span));
        function(probes, definition);
        let mut profile = probes.watcher();
        let counters = first..profile.counters.len();
        profile.programs.push((text, counters));
        true
    }

    fn report(&mut self, lesson: &Lesson) -> Vec<Part> {
        self.programs.sort_by_key(|(text, _)| (text.source, text.start));
        let (mut parts, mut total) = (Vec::new(), 0);
        for (text, counters) in &self.programs {
            let counters = &self.counters[counters.clone()];
            if counters[0].count > 0 {
                parts.push(Part::Table(listing(lesson, *text, counters, &mut total)));
            }
        }
        parts.extend((total > 0).then(|| Part::Text(counted(total, "line", "lines") + " ran in all")));
        parts
    }
}

/// A program's text beside its counts, which are added to `total`. A line counts as its first statement does.
fn listing(lesson: &Lesson, text: Span, counters: &[Counter], total: &mut u64) -> Table {
    let (source, first_line) = (lesson.sources.text(text), lesson.line_number(text));
    let by_offset: BTreeMap<(u32, usize), &Counter> =
        counters.iter().enumerate().map(|(at, counter)| ((counter.offset, at), counter)).collect();
    let (mut rows, mut start) = (Vec::new(), text.start);
    for (at, line) in crate::syntax::lines(&source).enumerate() {
        let on_line = by_offset.range((start, 0)..(start + line.len() as u32, 0)).map(|(_, counter)| counter);
        let [runs, held] = [Event::Reached, Event::Held]
            .map(|event| Some(on_line.clone().find(|counter| counter.event == event)?.count));
        let cell = |count: Option<u64>| count.map(|count| count.to_string()).unwrap_or_default();
        let code = line.trim_end().replace('\t', "    ");
        rows.push(Row::Cells(vec![(first_line + at).to_string(), cell(runs), cell(held), code]));
        *total += runs.unwrap_or(0);
        start += line.len() as u32;
    }
    let columns = ["line", "runs", "true"].map(Column::numbers).into_iter().chain([Column::code("program")]).collect();
    Table { columns, rows }
}

fn counter(probes: &mut Probes<Profile>, event: Event, span: Span) -> Expr {
    let number = probes.watcher().counters.len();
    probes.watcher().counters.push(Counter { offset: span.start, event, count: 0 });
    probes.test(Vec::new(), span, move |profile, _| profile.counters[number].count += 1)
}

fn function(probes: &mut Probes<Profile>, definition: &mut FunctionDef) {
    let (calls, span) = (silently(counter(probes, Event::Reached, definition.name.span)), definition.body.span);
    match &mut definition.body.kind {
        ExprKind::Block(body) => {
            block(probes, body);
            body.insert(0, calls);
        }
        _ => {
            let value = Stmt::new(StmtKind::Return(definition.body.clone()), span);
            definition.body = Expr::new(ExprKind::Block(vec![calls, value]), span);
        }
    }
}

fn block(probes: &mut Probes<Profile>, body: &mut Vec<Stmt>) {
    for mut stmt in std::mem::take(body) {
        if is_probe(&stmt) {
            body.push(stmt);
            continue;
        }
        let reached = counter(probes, Event::Reached, stmt.span);
        inside(probes, &mut stmt);
        match &mut stmt.kind {
            // Nothing may come between the branches of a chain, so these count in their conditions.
            StmtKind::If { condition, body, .. }
            | StmtKind::ElseIf { condition, body }
            | StmtKind::While { condition, body } => {
                *condition = Expr { span: condition.span, ..Expr::binary(BinaryOp::Or, reached, condition.clone()) };
                body.insert(0, silently(counter(probes, Event::Held, stmt.span)));
            }
            StmtKind::Otherwise { body, .. } => body.insert(0, silently(reached)),
            _ => body.push(silently(reached)),
        }
        body.push(stmt);
    }
}

/// Counts the lines under a statement.
fn inside(probes: &mut Probes<Profile>, stmt: &mut Stmt) {
    match &mut stmt.kind {
        StmtKind::For { body, .. }
        | StmtKind::While { body, .. }
        | StmtKind::If { body, .. }
        | StmtKind::ElseIf { body, .. }
        | StmtKind::Otherwise { body, .. }
        | StmtKind::Assign { value: Expr { kind: ExprKind::Block(body), .. }, .. } => block(probes, body),
        StmtKind::Function(definition) => function(probes, Arc::make_mut(definition)),
        _ => {}
    }
}
