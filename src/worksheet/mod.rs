//! Running a worksheet, statement by statement.

mod claim;
mod keywords;
pub mod library;
mod modules;
mod range_variables;
mod report;
mod runner;
mod session;
mod showing;
mod sources;
mod supervisor;
mod world;

pub use range_variables::tabulated;
pub use report::{Claim, Report, Shown, Style};
pub use session::{Definition, Jit, Listener, Session, Settings};
pub use sources::Sources;
