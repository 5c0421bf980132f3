//! Results and worksheets out: text, TeX, HTML and pictures.

pub mod exhibit;
pub mod terminal;
pub mod typeset;
