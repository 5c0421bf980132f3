//! Mathcad's worksheets in, as text in this language.
//!
//! `package` opens the file and lists its regions, `formula` turns one into text, and `sheet` decides what becomes
//! of each, after a `trial` run has shown that it does not stop the worksheet.

mod formula;
mod helpers;
mod names;
mod package;
mod page;
mod scope;
mod sheet;
mod stored;
mod trial;

use package::{Format, Package};

pub struct Imported {
    pub text: String,
    /// Lines for standard error: what was left out, and why.
    pub remarks: Vec<String>,
}

/// Whether a file is one of Mathcad's own, binary ones included, judging by its first bytes.
pub fn is_mathcad(bytes: &[u8]) -> bool {
    Format::of(bytes).is_some()
}

pub fn import(bytes: &[u8]) -> Result<Imported, String> {
    Package::open(bytes)?.with_worksheet(sheet::convert)
}
