//! Worksheets and results as HTML, LaTeX and Markdown.

use crate::math::Budget;
use crate::value::Outcome;
use crate::worksheet::{Shown, Sources};

/// One result as a self-contained HTML fragment, for a notebook.
pub fn shown_html(_shown: &Shown, _sources: &Sources, _budget: &Budget) -> Outcome<String> {
    todo!()
}
