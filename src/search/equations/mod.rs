//! Using the equations and inequalities in a condition to find an unknown's values without trying them all.

mod congruence;
mod index;
mod positions;
mod reader;
mod rejection;
mod residue;
mod roots;
mod solver;
mod terms;

pub use congruence::Congruence;
pub use index::{Index, Shape};
pub use reader::{Reader, Reading};
pub use rejection::with_quick_rejection;
pub use roots::Roots;
pub use solver::Solver;
pub use terms::Relation;
