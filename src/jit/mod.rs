//! Machine code for hot functions and loops, through Cranelift.
//!
//! The frame of [`Value`](crate::value::Value)s stays the state of record. Compiled code keeps the registers that it
//! guesses are machine integers or floats out of the frame, does the common cases inline, and has the interpreter's
//! general routine do the rest. When a guess fails it writes those registers back and the interpreter goes on. Each
//! failure is noted in the function's profile, so the next version does not guess the same, and versions are few.

mod emit;
mod flow;
mod layout;
mod magnitudes;
mod module;
mod runtime;
mod types;
mod versions;

use crate::vm::Accelerator;

/// The compiler, unless the layout of values is not the one it needs.
pub fn accelerator(is_eager: bool) -> Option<Accelerator> {
    layout::Layout::get().map(|_| Accelerator { run: runtime::run, is_eager })
}
