//! Plots, traces and explanations, in each output format.

use crate::value::Exhibit;

/// Lines for a terminal `width` columns wide, each ending in a line break.
pub fn text(exhibit: &Exhibit, _width: usize) -> String {
    let Exhibit::Lines(lines) = exhibit;
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// A self-contained HTML fragment, with any picture as inline SVG.
pub fn html(_exhibit: &Exhibit) -> String {
    todo!()
}

/// A LaTeX fragment. `escape` turns plain text into LaTeX. Pictures need the `tikz` package alone.
pub fn tex(_exhibit: &Exhibit, _escape: &dyn Fn(&str) -> String) -> String {
    todo!()
}

/// A Markdown fragment, with any picture embedded.
pub fn markdown(_exhibit: &Exhibit) -> String {
    todo!()
}
