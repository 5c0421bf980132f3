//! Bounding unknowns by interval arithmetic.

mod form;
mod hulls;
mod interval;
mod narrow;

pub use form::{Form, Sight};
pub use hulls::{Extent, QUICK};
pub use interval::Interval;
pub use narrow::Narrowing;
