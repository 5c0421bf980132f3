//! The grammar's actions: they build the tree, and refuse what is well formed but means nothing or reads two ways.

mod brackets;
mod keywords;
mod literals;
mod operators;
mod statements;

use std::cell::RefCell;

pub use brackets::Argument;
pub use statements::Guard;

use super::ast::*;
use super::input::{Input, Parsed};
use super::{MAX_CHAIN, MAX_NESTING, SyntaxError};

pub struct Builder<'t> {
    input: Input<'t>,
    /// The finished subtrees that have no parent yet, from left to right.
    subtrees: RefCell<Vec<Subtree>>,
    names: RefCell<rustc_hash::FxHashSet<Name>>,
}

struct Subtree {
    start: u32,
    nesting: usize,
    /// The most operators of chains such as `a·b·c` on a path down it.
    chain: usize,
}

impl<'t> Builder<'t> {
    pub fn new(input: Input<'t>) -> Builder<'t> {
        Builder { input, subtrees: RefCell::default(), names: RefCell::default() }
    }

    pub fn span(&self, start: u32, end: u32) -> Span {
        self.input.span(start, end)
    }

    pub fn node(&self, start: u32, kind: ExprKind, end: u32) -> Expr {
        Expr::new(kind, self.span(start, end))
    }

    /// A node that counts as a level of nesting.
    pub fn nested(&self, start: u32, kind: ExprKind, end: u32) -> Parsed<Expr> {
        self.deepen(self.span(start, end), 1, 0)?;
        Ok(self.node(start, kind, end))
    }

    /// Accounts for a new node over `span`. The parser works bottom-up, so its children are the latest subtrees, and
    /// a tree is refused as soon as it passes a limit: none gets deep enough to overflow the stack when dropped.
    fn deepen(&self, span: Span, nesting: usize, chain: usize) -> Parsed<()> {
        let mut subtrees = self.subtrees.borrow_mut();
        let mut tree = Subtree { start: span.start, nesting, chain };
        while let Some(child) = subtrees.pop_if(|child| child.start >= span.start) {
            tree.nesting = tree.nesting.max(child.nesting + nesting);
            tree.chain = tree.chain.max(child.chain + chain);
        }
        let message = if tree.nesting > MAX_NESTING {
            format!("this is nested too deeply: the nesting limit is {MAX_NESTING} levels")
        } else if tree.chain > MAX_CHAIN {
            format!("this expression is too long: the limit is {MAX_CHAIN} operators in one chain")
        } else {
            subtrees.push(tree);
            return Ok(());
        };
        let first = self.input.text[span.start as usize..].chars().next().map_or(0, char::len_utf8);
        let place = Span { end: span.start + first as u32, ..span };
        Err(SyntaxError::new(place, message, "give names to its parts, and define them one by one"))
    }

    fn quote(&self, span: Span) -> String {
        self.input.quote(span.start, span.end)
    }
}
