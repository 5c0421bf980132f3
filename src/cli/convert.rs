//! The subcommands that turn one form of a worksheet into another.

use std::path::Path;

use super::{Refusal, Status, console, input};

pub fn import(path: &Path) -> Result<Status, Refusal> {
    console::write_out(&input::imported(path, &input::bytes(path)?)?)?;
    Ok(Status::Success)
}
