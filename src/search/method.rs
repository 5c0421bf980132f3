//! The ways to spare a loop some of its values.

use super::bounds::Narrowing;
use super::equations::{Congruence, Index, Roots};
use super::steps::{ONE, Window, order, plus};
use super::stretch::{Items, Stretch};
use super::trees::Case;
use crate::value::Outcome;

/// Each but the index has the number of its test.
pub enum Method {
    Roots(usize, Roots),
    Congruence(usize, Congruence),
    Index(Box<Index>),
    Narrowing(usize, Narrowing),
    /// A method for each branch of an `∨`.
    Union(usize, Vec<Method>),
}

impl Method {
    /// Adds the parts of a stretch that may hold solutions to `kept`, in order.
    pub fn cut<'a>(&'a self, stretch: &Stretch<'a>, case: &mut Case, kept: &mut Vec<Stretch<'a>>) -> Outcome<()> {
        match self {
            Method::Roots(_, roots) => roots.cut(stretch, case, kept)?,
            Method::Congruence(_, congruence) => congruence.cut(stretch, case, kept)?,
            Method::Index(index) => index.cut(stretch, case, kept)?,
            Method::Narrowing(_, narrowing) => narrowing.cut(stretch, case, kept),
            Method::Union(_, branches) => {
                let mut parts = Vec::new();
                branches.iter().try_for_each(|branch| branch.cut(stretch, case, &mut parts))?;
                merged(&parts).iter().for_each(|window| stretch.keep(window, false, kept));
            }
        }
        Ok(())
    }
}

/// Disjoint ascending windows that cover the parts, which ascend.
fn merged(parts: &[Stretch]) -> Vec<Window> {
    let mut windows = Vec::new();
    for part in parts {
        match &part.items {
            Items::Integers(list) => windows.extend(list.iter().map(|&n| Window::at(n.into()))),
            items => windows.push(items.window()),
        }
    }
    let low = |window: &Window| window.low.clone().expect("ascending values have a first");
    windows.sort_by(|a, b| order(&low(a), &low(b)));
    windows.dedup_by(|next, window| {
        let touches = window.high.as_ref().is_none_or(|high| order(&low(next), &plus(high, &ONE)).is_le());
        if touches {
            let ends = window.high.take().zip(next.high.take());
            window.high = ends.map(|(a, b)| std::cmp::max_by(a, b, order));
        }
        touches
    });
    windows
}
