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
