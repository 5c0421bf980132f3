//! Arrays in aligned columns, in the notation that reads them back.

use unicode_width::UnicodeWidthStr;

use super::shorten::Writer;
use crate::value::{Array, Outcome};

/// How much of an array may be shown.
#[derive(Clone, Copy)]
pub struct Room {
    pub rows: usize,
    pub width: usize,
}

/// The lines of an array that has entries, and whether any were left out.
pub fn grid(array: &Array, writer: &Writer, room: Room) -> Outcome<(Vec<String>, bool)> {
    const GAP: &str = ", ";
    let rows = with_gap(array.rows(), room.rows);
    let column = |col: usize| -> Outcome<Column> {
        let cell = |row: &Option<usize>| row.map_or_else(|| Ok("⋮".into()), |row| writer.line(&array.at(row, col)));
        Ok(Column::new(rows.iter().map(cell).collect::<Outcome<_>>()?))
    };

    // The last column is always shown, and those from the first for as long as they fit.
    let last = column(array.cols() - 1)?;
    let mut used = last.width + "[…, ]".width();
    let mut columns = Vec::new();
    let mut is_cut = rows.contains(&None);
    for col in 0..array.cols() - 1 {
        let next = column(col)?;
        used += next.width + GAP.len();
        if used > room.width && col > 0 {
            columns.push(Column::new(vec!["…".into(); rows.len()]));
            is_cut = true;
            break;
        }
        columns.push(next);
    }
    columns.push(last);

    let line = |at: usize| {
        let cells: Vec<String> = columns.iter().map(|column| column.padded(at)).collect();
        let (open, close) = (if at == 0 { "[" } else { " " }, if at + 1 == rows.len() { "]" } else { "" });
        writer.budget.check()?;
        Ok(format!("{open}{}{close}", cells.join(if rows[at].is_some() { GAP } else { "  " })))
    };
    Ok(((0..rows.len()).map(line).collect::<Outcome<_>>()?, is_cut))
}

/// A column with several entries to a line, and whether any were left out. `None` if its entries are too wide for that.
pub fn filled(column: &Array, writer: &Writer, width: usize) -> Outcome<Option<(Vec<String>, bool)>> {
    const GAP: &str = "; ";
    const FEWEST_ACROSS: usize = 4;
    const MOST_LINES: usize = 20;
    const HEAD: usize = 6;
    const TAIL: usize = 2;
    let count = column.rows();
    let cell = |at: usize| writer.line(&column.at(at, 0));
    // No line holds more entries than this, so nothing between these ends can be shown.
    let near = MOST_LINES * width / (1 + GAP.len());
    let mut widest = 0;
    for at in (0..count.min(near)).chain(count.saturating_sub(near).max(near)..count) {
        widest = widest.max(cell(at)?.width());
        if width / (widest + GAP.len()) < FEWEST_ACROSS {
            return Ok(None);
        }
    }
    // Fives and tens make an entry easy to find by its number.
    let across = match width / (widest + GAP.len()) {
        fitting @ 10.. => fitting / 10 * 10,
        5.. => 5,
        fitting => fitting,
    };
    let lines = count.div_ceil(across);
    let line = |at: usize| -> Outcome<String> {
        let cells = (at * across..count.min((at + 1) * across)).map(|at| Ok(format!("{:>widest$}", cell(at)?)));
        let (open, close) = (if at == 0 { "[" } else { " " }, if at + 1 == lines { "]" } else { ";" });
        Ok(format!("{open}{}{close}", cells.collect::<Outcome<Vec<_>>>()?.join(GAP)))
    };
    if lines <= MOST_LINES {
        return Ok(Some(((0..lines).map(line).collect::<Outcome<_>>()?, false)));
    }
    let shown = (0..HEAD).map(line).chain([Ok(format!(" {:>widest$}", "⋮"))]).chain((lines - TAIL..lines).map(line));
    Ok(Some((shown.collect::<Outcome<_>>()?, true)))
}

/// The positions `0..count`, or, past `most` of them, those at each end with a gap between.
fn with_gap(count: usize, most: usize) -> Vec<Option<usize>> {
    const HEAD: usize = 12;
    const TAIL: usize = 5;
    if count <= most.max(HEAD + TAIL + 1) {
        return (0..count).map(Some).collect();
    }
    (0..HEAD).map(Some).chain([None]).chain((count - TAIL..count).map(Some)).collect()
}

struct Column {
    cells: Vec<String>,
    width: usize,
}

impl Column {
    /// One giant entry should not push a million short ones to the right.
    const WIDEST_ALIGNED: usize = 200;

    fn new(cells: Vec<String>) -> Column {
        let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0).min(Self::WIDEST_ALIGNED);
        Column { cells, width }
    }

    fn padded(&self, at: usize) -> String {
        " ".repeat(self.width.saturating_sub(self.cells[at].width())) + &self.cells[at]
    }
}
