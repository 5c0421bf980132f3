//! Running a plan.

mod cursor;
mod harvest;
mod loops;
mod schedule;
mod walk;

use std::cell::Cell;

pub use harvest::Harvest;
pub use schedule::{Stage, run};
pub use walk::Walk;

thread_local!(static IS_NESTED: Cell<bool> = const { Cell::new(false) });

/// Whether this thread works for a binder already, whose progress is the one that the user follows.
pub fn is_nested() -> bool {
    IS_NESTED.get()
}

/// Marks this thread as working for a binder until it is dropped.
pub struct Inside(bool);

pub fn enter() -> Inside {
    Inside(IS_NESTED.replace(true))
}

impl Drop for Inside {
    fn drop(&mut self) {
        IS_NESTED.set(self.0);
    }
}
