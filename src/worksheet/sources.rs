//! The texts that spans point into.

use std::sync::{Arc, PoisonError, RwLock};

use crate::syntax::ast::Span;

#[derive(Debug)]
pub struct Source {
    /// A file name, or a label such as `entry 3`.
    pub name: String,
    pub text: String,
}

/// Every text that a session has run. Clones share them, so a front end can keep one.
#[derive(Clone, Debug, Default)]
pub struct Sources(Arc<RwLock<Vec<Arc<Source>>>>);

impl Sources {
    /// Adds a text and gives the number for its spans.
    pub fn add(&self, name: &str, text: &str) -> u32 {
        let mut sources = self.0.write().unwrap_or_else(PoisonError::into_inner);
        sources.push(Arc::new(Source { name: name.to_owned(), text: text.to_owned() }));
        sources.len() as u32 - 1
    }

    pub fn get(&self, source: u32) -> Option<Arc<Source>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).get(source as usize).cloned()
    }

    pub fn text(&self, span: Span) -> String {
        self.get(span.source).and_then(|source| source.text.get(span.range()).map(str::to_owned)).unwrap_or_default()
    }
}
