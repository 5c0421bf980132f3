//! A recorded run as the tables that a teacher would write.

use std::sync::Arc;

use super::recorder::{Call, CallRow, Cell, Nest, PassRow, Recorder};
use crate::teach::{Lesson, counted};
use crate::value::exhibit::{Column, Part, Table};
use crate::value::text;

/// Deeper calls are indented no further; their depth has a column.
const MOST_INDENTS: usize = 12;

pub fn parts(recorder: &Recorder, lesson: &Lesson) -> Vec<Part> {
    let mut parts = Vec::new();
    for nest in recorder.order.iter().map(|&nest| &recorder.nests[nest]) {
        let (name, line) = (&recorder.programs[nest.program].name, lesson.line_number(nest.head));
        let runs = if nest.runs > 1 { format!(" in {} runs", nest.runs) } else { String::new() };
        let passes = counted(nest.passes, "pass", "passes");
        parts.push(Part::Text(format!("{name}, line {line}: {} ({passes}{runs})", lesson.quote(nest.head))));
        parts.extend((nest.passes > 0).then(|| Part::Table(passes_table(recorder, nest))));
    }
    match recorder.calls.count() {
        0 => {}
        1 if parts.is_empty() => parts.push(Part::Text("1 call, and no loop".to_owned())),
        1 => {}
        calls => parts.extend([Part::Text(format!("{calls} calls")), Part::Table(calls_table(recorder))]),
    }
    parts
}

fn passes_table(recorder: &Recorder, nest: &Nest) -> Table {
    let mut others = nest.changing.clone();
    others.sort();
    let mut variables = Vec::new();
    for &variable in nest.counters.iter().chain(&others) {
        let is_seen = nest.rows.iter().flatten().any(|row| !matches!(row.cells[variable], Cell::Blank));
        variables.extend((is_seen && !variables.contains(&variable)).then_some(variable));
    }
    let names = &recorder.programs[nest.program].variables;
    let mut columns: Vec<Column> = (nest.runs > 1).then(|| Column::code("call")).into_iter().collect();
    columns.push(Column::code("pass"));
    columns.extend(variables.iter().map(|&variable| Column::numbers(&*names[variable])));

    // Before the first pass, a loop variable holds only what an earlier loop left in it.
    let shown = |row: &PassRow, variable: &usize| match row.pass.is_empty() && nest.counters.contains(variable) {
        true => String::new(),
        false => cell_text(&row.cells[*variable]),
    };
    let mut above = None;
    let mut rows = nest.rows.rows(|row| {
        let is_new = above.replace(Arc::as_ptr(&row.call)) != Some(Arc::as_ptr(&row.call));
        let call = (nest.runs > 1).then(|| if is_new { call_text(recorder, &row.call) } else { String::new() });
        let numbers: Vec<String> = row.pass.iter().map(u64::to_string).collect();
        let pass = if numbers.is_empty() { "start".to_owned() } else { numbers.join(".") };
        let pass = if row.has_failed { pass + ", unfinished" } else { pass };
        call.into_iter().chain([pass]).chain(variables.iter().map(|variable| shown(row, variable))).collect()
    });
    let is_blank = |row: &PassRow| variables.iter().all(|variable| shown(row, variable).is_empty());
    if nest.runs == 1 && nest.rows.iter().flatten().next().is_some_and(is_blank) {
        rows.remove(0);
    }
    Table { columns, rows }
}

fn calls_table(recorder: &Recorder) -> Table {
    let rows = recorder.calls.rows(|CallRow { call, depth, value }| {
        let call = "  ".repeat((depth - 1).min(MOST_INDENTS)) + &call_text(recorder, call);
        vec![depth.to_string(), call, value.as_ref().map_or_else(|| "unfinished".to_owned(), cell_text)]
    });
    Table { columns: vec![Column::numbers("depth"), Column::code("call"), Column::numbers("value")], rows }
}

fn call_text(recorder: &Recorder, call: &Call) -> String {
    let args: Vec<String> = call.args.iter().map(cell_text).collect();
    format!("{}({})", recorder.programs[call.program].name, args.join(", "))
}

fn cell_text(cell: &Cell) -> String {
    match cell {
        Cell::Blank => String::new(),
        Cell::Value(value) => text::brief(value),
        Cell::Shape(rows, cols) => format!("{{{rows}×{cols} array}}"),
        Cell::Entry(indices, value) => {
            let indices: Vec<String> = indices.iter().flatten().map(i64::to_string).collect();
            format!("[{}] ← {}", indices.join(", "), text::brief(value))
        }
    }
}
