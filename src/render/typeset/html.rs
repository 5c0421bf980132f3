//! One self-contained web page.

use super::mathml::{escape, formula};
use super::page::Part;
use super::program::Line;
use super::values;
use crate::math::Budget;
use crate::render::exhibit;
use crate::value::{Outcome, Value};
use crate::worksheet::Shown;

pub fn document(title: &str, parts: &[Part]) -> String {
    let (title, style) = (escape(title), include_str!("page.css"));
    let mut out = format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
    );
    for part in parts {
        let lines =
            |lines: &[String], separator| lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join(separator);
        out += &match part {
            Part::Heading(text) => format!("<h2>{}</h2>", escape(text)),
            Part::Prose(text) => format!("<p dir=\"auto\">{}</p>", lines(text, "\n")),
            Part::Statement { line, holds, .. } => {
                format!("<div class=\"statement\">{}</div>", statement(line, *holds))
            }
            Part::Found { math, .. } => format!("<div class=\"trouble\">The value found is {}</div>", formula(math)),
            Part::Printed(text) => format!("<pre>\n{}</pre>", lines(text, "\n")),
            Part::Exhibit(shown) => format!("<figure>{}</figure>", exhibit::html(shown)),
            Part::Remark(text) => format!("<div class=\"remark\">{}</div>", escape(text)),
            Part::Trouble(text) => format!("<div class=\"trouble\">{}</div>", escape(text)),
        };
        out.push('\n');
    }
    out + "</body>\n</html>\n"
}

fn statement(line: &Line, holds: Option<bool>) -> String {
    let mut head = formula(&line.math);
    head += match holds {
        Some(true) => "<span class=\"holds\" title=\"This claim is true\">✓</span>",
        Some(false) => "<span class=\"fails\" title=\"This claim is false\">✗</span>",
        None => "",
    };
    let comment = match line.comment.is_empty() {
        true => String::new(),
        false => format!("<span class=\"comment\">{}</span>", escape(&line.comment)),
    };
    if line.block.is_empty() {
        return format!("<div class=\"line\">{head}{comment}</div>");
    }
    let block: String = line.block.iter().map(|line| statement(line, None) + "\n").collect();
    let class = if line.has_bar() { "block bar" } else { "block" };
    let head = format!("<div class=\"line\">{head}{comment}</div>\n<div class=\"{class}\">\n{block}</div>");
    if line.is_value { format!("<div class=\"program\">{head}</div>") } else { head }
}

pub fn result(shown: &Shown, budget: &Budget) -> Outcome<String> {
    let value = match &shown.value {
        Value::Exhibit(shown) => exhibit::html(shown),
        _ => formula(&values::shown(shown, budget)?),
    };
    let remark = |remark: &String| format!("<div style=\"opacity:.7;font-style:italic\">{}</div>", escape(remark));
    let remarks: String = shown.remarks.iter().map(remark).collect();
    // The classes keep a notebook's MathJax from reading `$` in a string as the start of a formula.
    Ok(format!(
        "<div class=\"tex2jax_ignore mathjax_ignore\" style=\"font-size:1.15em;padding:.3em 0\">{value}{remarks}</div>"
    ))
}
