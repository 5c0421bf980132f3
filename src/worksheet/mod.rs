//! Running a worksheet, statement by statement.

mod claim;
mod keywords;
mod report;
mod session;
mod sources;

pub use report::{Claim, Report, Shown, Style};
pub use session::{Definition, Jit, Listener, Session, Settings};
pub use sources::{Source, Sources};
