//! Sentences, tables and matrices as plain text.

use unicode_width::UnicodeWidthStr;

use super::{Part, Row, Table};

pub fn lines(parts: &[Part]) -> Vec<String> {
    let mut lines = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        if at > 0 && matches!(parts[at - 1], Part::Table(_)) {
            lines.push(String::new());
        }
        match part {
            Part::Text(text) => lines.push(text.clone()),
            Part::Table(table) => lines.extend(table_lines(table).iter().map(|line| format!("  {line}"))),
            Part::Matrix(rows) => lines.extend(matrix_lines(rows).iter().map(|line| format!("  {line}"))),
        }
    }
    lines
}

fn padded(cell: &str, width: usize, to_the_left: bool) -> String {
    let space = " ".repeat(width - cell.width());
    if to_the_left { format!("{cell}{space}") } else { space + cell }
}

fn table_lines(table: &Table) -> Vec<String> {
    let headings = table.headings();
    let mut widths: Vec<usize> = headings.iter().map(|heading| heading.width()).collect();
    for row in &table.rows {
        if let Row::Cells(cells) = row {
            widths.iter_mut().zip(cells).for_each(|(width, cell)| *width = cell.width().max(*width));
        }
    }
    let line = |cells: &[String]| {
        let cells = cells.iter().zip(&widths).zip(&table.columns);
        cells.map(|((cell, &width), column)| padded(cell, width, column.is_code)).collect::<Vec<_>>().join("  ")
    };
    let rule: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
    let rows = table.rows.iter().map(|row| match row {
        Row::Cells(cells) => line(cells),
        Row::Gap(text) => format!("… {text} …"),
    });
    [line(&headings), line(&rule)].into_iter().chain(rows).collect()
}

pub fn matrix_lines(rows: &[Vec<String>]) -> Vec<String> {
    let cols = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> = (0..cols).map(|col| rows.iter().map(|row| row[col].width()).max().unwrap_or(0)).collect();
    let line = |(at, row): (usize, &Vec<String>)| {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| padded(cell, width, false)).collect();
        format!(
            "{}{}{}",
            if at == 0 { "[" } else { " " },
            cells.join(", "),
            if at + 1 == rows.len() { "]" } else { "" }
        )
    };
    rows.iter().enumerate().map(line).collect()
}
