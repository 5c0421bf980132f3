//! Sentences, tables and matrices.

use super::{escape_html, escape_markdown, fenced, fitted};
use crate::value::exhibit::{Column, Part, Row, matrix_lines};

/// A `tabular` cannot break across pages, so a long table is set in pieces.
const ROWS_ON_A_PAGE: usize = 42;

pub fn html(parts: &[Part]) -> String {
    const TABLE: &str = "margin:.4em 0 .8em;width:auto;font-variant-numeric:tabular-nums";
    let cell = |tag: &str, text: &str, is_code: bool| {
        let side = if is_code { "left;font-family:monospace" } else { "right" };
        format!("<{tag} style=\"padding:.1em .6em;white-space:pre;text-align:{side}\">{}</{tag}>", escape_html(text))
    };
    let part = |part: &Part| match part {
        Part::Text(text) => format!("<p style=\"margin:.3em 0;overflow-wrap:anywhere\">{}</p>\n", escape_html(text)),
        Part::Table(table) => {
            let line = |tag: &str, cells: &[String]| -> String {
                cells.iter().zip(&table.columns).map(|(text, column)| cell(tag, text, column.is_code)).collect()
            };
            let row = |row: &Row| match row {
                Row::Cells(cells) => format!("<tr>{}</tr>\n", line("td", cells)),
                Row::Gap(text) => format!(
                    "<tr><td colspan=\"{}\" style=\"text-align:center;font-style:italic\">… {} …</td></tr>\n",
                    table.columns.len(),
                    escape_html(text)
                ),
            };
            format!(
                "<table style=\"{TABLE};border-collapse:collapse\"><thead style=\"border-bottom:1px solid\">\
                 <tr>{}</tr></thead><tbody>\n{}</tbody></table>\n",
                line("th", &table.headings()),
                table.rows.iter().map(row).collect::<String>()
            )
        }
        Part::Matrix(rows) => {
            let row = |row: &Vec<String>| {
                format!("<tr>{}</tr>\n", row.iter().map(|text| cell("td", text, false)).collect::<String>())
            };
            format!(
                "<table style=\"{TABLE};border-collapse:separate;border:solid;border-width:0 1px;border-radius:.6em\">\
                 {}</table>\n",
                rows.iter().map(row).collect::<String>()
            )
        }
    };
    parts.iter().map(part).collect()
}

/// A line of code, with its indentation.
pub fn tex_code(line: &str, escape: &dyn Fn(&str) -> String) -> String {
    let code = line.trim_start_matches(' ');
    format!("\\hspace*{{{}em}}\\texttt{{{}}}", (line.len() - code.len()) as f64 / 2.0, escape(code))
}

pub fn tex(parts: &[Part], escape: &dyn Fn(&str) -> String) -> String {
    // The braces keep a `[` or a `*` that starts a row from being read as part of the `\\` before it.
    let line = |cells: Vec<String>| format!("{{}}{} \\\\\n", cells.join(" & "));
    let part = |part: &Part| match part {
        Part::Text(text) => format!("\\par\\noindent {}\\par\n", escape(text)),
        Part::Table(table) => {
            let cell = |(text, column): (&String, &Column)| match column.is_code {
                true => tex_code(text, escape),
                false => escape(text),
            };
            let row = |row: &Row| match row {
                Row::Cells(cells) => line(cells.iter().zip(&table.columns).map(cell).collect()),
                Row::Gap(text) => {
                    format!("\\multicolumn{{{}}}{{c}}{{\\itshape {}}} \\\\\n", table.columns.len(), escape(text))
                }
            };
            let sides: String = table.columns.iter().map(|column| if column.is_code { 'l' } else { 'r' }).collect();
            let head = line(table.headings().iter().map(|heading| escape(heading)).collect());
            let piece = |rows: &[Row]| {
                let rows: String = rows.iter().map(row).collect();
                fitted(&format!("\\small\\begin{{tabular}}{{{sides}}}\n{head}\\hline\n{rows}\\end{{tabular}}"))
            };
            table.rows.chunks(ROWS_ON_A_PAGE).map(piece).collect()
        }
        Part::Matrix(rows) => {
            let sides = "r".repeat(rows.first().map_or(1, Vec::len));
            let rows: String = rows.iter().map(|row| line(row.iter().map(|text| escape(text)).collect())).collect();
            fitted(&format!("$\\left(\\begin{{tabular}}{{{sides}}}\n{rows}\\end{{tabular}}\\right)$"))
        }
    };
    parts.iter().map(part).collect()
}

pub fn markdown(parts: &[Part]) -> String {
    let line = |cells: &[String]| {
        let cell = |text: &String| {
            let words = text.trim_start_matches(' ');
            format!(" {}{} |", "&nbsp;".repeat(text.len() - words.len()), escape_markdown(words))
        };
        format!("|{}\n", cells.iter().map(cell).collect::<String>())
    };
    let part = |part: &Part| match part {
        Part::Text(text) => escape_markdown(text) + "\n",
        Part::Table(table) => {
            let sides: String =
                table.columns.iter().map(|column| if column.is_code { ":--|" } else { "--:|" }).collect();
            let row = |row: &Row| match row {
                Row::Cells(cells) => line(cells),
                Row::Gap(text) => line(&[format!("… {text} …")]),
            };
            format!("{}|{sides}\n{}", line(&table.headings()), table.rows.iter().map(row).collect::<String>())
        }
        Part::Matrix(rows) => fenced(&matrix_lines(rows)),
    };
    parts.iter().map(part).collect::<Vec<_>>().join("\n")
}
