//! Mathcad's worksheets in, as text in this language.

pub struct Imported {
    pub text: String,
    /// Lines for standard error: what was left out, and why.
    pub remarks: Vec<String>,
}

/// Whether a file is one of Mathcad's own, binary ones included, judging by its first bytes.
pub fn is_mathcad(_bytes: &[u8]) -> bool {
    false
}

pub fn import(_bytes: &[u8]) -> Result<Imported, String> {
    todo!()
}
