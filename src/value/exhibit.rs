//! Results that are there to be looked at.

/// What `plot`, `trace`, `profile`, `steps` and `explain` give.
#[derive(Clone, Debug)]
pub enum Exhibit {
    /// Plain lines of text.
    Lines(Vec<String>),
}
