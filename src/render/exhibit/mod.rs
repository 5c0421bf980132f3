//! Plots, traces and explanations, in HTML, LaTeX and Markdown.

mod marks;
mod picture;
mod tikz;
mod working;

use base64::Engine;
pub use picture::{png, svg};

use crate::value::Exhibit;

/// A self-contained HTML fragment, with any picture as inline SVG.
pub fn html(exhibit: &Exhibit) -> String {
    let inner = match exhibit {
        Exhibit::Lines(lines) => format!("<pre>{}</pre>", escape_html(&lines.join("\n"))),
        Exhibit::Working(parts) => working::html(parts),
        Exhibit::Plot(plot) => {
            let label = escape_html(&marks::description(plot));
            let tag = format!("<svg role=\"img\" aria-label=\"{label}\" style=\"max-width:100%;height:auto\" ");
            let notes: String = plot.notes.iter().map(|note| format!("<p>{}</p>", escape_html(note))).collect();
            svg(plot).replacen("<svg ", &tag, 1) + &notes
        }
    };
    format!("<div class=\"exhibit\" style=\"overflow-x:auto\">{inner}</div>")
}

/// A LaTeX fragment. `escape` turns plain text into LaTeX. Pictures need the `tikz` package alone.
pub fn tex(exhibit: &Exhibit, escape: &dyn Fn(&str) -> String) -> String {
    let paragraph = |text: &String| format!("\\par\\noindent {}\\par\n", escape(text));
    match exhibit {
        Exhibit::Lines(lines) => lines
            .iter()
            .map(|line| format!("\\par\\noindent\\strut{}\\par\n", working::tex_code(line, escape)))
            .collect(),
        Exhibit::Working(parts) => working::tex(parts, escape),
        Exhibit::Plot(plot) => {
            fitted(&tikz::draw(plot, escape)) + &plot.notes.iter().map(paragraph).collect::<String>()
        }
    }
}

/// A Markdown fragment, with any picture embedded.
pub fn markdown(exhibit: &Exhibit) -> String {
    match exhibit {
        Exhibit::Lines(lines) => fenced(lines),
        Exhibit::Working(parts) => working::markdown(parts),
        Exhibit::Plot(plot) => {
            let data = base64::engine::general_purpose::STANDARD.encode(svg(plot));
            let notes: String = plot.notes.iter().map(|note| format!("\n{}\n", escape_markdown(note))).collect();
            format!("![{}](data:image/svg+xml;base64,{data})\n{notes}", escape_markdown(&marks::description(plot)))
        }
    }
}

fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn escape_markdown(text: &str) -> String {
    let escaped = |letter: char| "\\`*_[]<>|&#$~!".contains(letter).then_some('\\').into_iter().chain([letter]);
    text.chars().flat_map(escaped).collect()
}

/// A Markdown code block, with a longer fence than any that the lines hold.
fn fenced(lines: &[String]) -> String {
    let text = lines.join("\n");
    let fence = "`".repeat(text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}\n")
}

/// A LaTeX box as a paragraph of its own, shrunk if it is wider than the page.
fn fitted(contents: &str) -> String {
    format!(
        "\\par\\smallskip\\noindent{{\\sbox0{{{contents}}}%\n\
         \\ifdim\\wd0>\\linewidth\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}\\else\\usebox0\\fi}}\\par\\smallskip\n"
    )
}
