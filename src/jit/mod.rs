//! Machine code for hot functions and loops.

use crate::vm::Accelerator;

pub fn accelerator(_is_eager: bool) -> Option<Accelerator> {
    None
}
