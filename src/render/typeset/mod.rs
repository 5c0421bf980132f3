//! A worksheet and its results, set like a page of the book.
//!
//! Expressions and values become a [`math::Math`] tree, statements and comments a list of [`page::Part`]s, and each
//! format writes those out.

mod expression;
mod html;
mod markdown;
mod math;
mod mathml;
mod page;
mod program;
mod tex;
mod tex_math;
mod tex_text;
mod values;

use crate::math::Budget;
use crate::value::{Fault, Outcome};
use crate::worksheet::{Report, Shown, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Tex,
    Markdown,
}

/// The worksheet numbered `source` as a whole document, with the `reports` of its run and the `failure` that ended it.
/// A stopped `budget` stops this too, so resume it first.
pub fn document(
    format: Format,
    title: &str,
    source: u32,
    sources: &Sources,
    reports: &[Report],
    failure: Option<&Fault>,
    budget: &Budget,
) -> Outcome<String> {
    let parts = page::parts(source, sources, reports, failure, budget)?;
    Ok(match format {
        Format::Html => html::document(title, &parts),
        Format::Tex => tex::document(title, &parts),
        Format::Markdown => markdown::document(title, &parts),
    })
}

/// One result as an HTML fragment that needs no style sheet, for a notebook.
pub fn shown_html(shown: &Shown, budget: &Budget) -> Outcome<String> {
    html::result(shown, budget)
}
