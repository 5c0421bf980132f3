//! The subcommands that turn one form of a worksheet into another.

use std::io::Write;
use std::path::Path;

use super::{Refusal, Status, console, input};

pub fn import(path: &Path) -> Result<Status, Refusal> {
    write_out(&input::imported(path, &input::bytes(path)?)?)
}

fn write_out(text: &str) -> Result<Status, Refusal> {
    let mut out = std::io::stdout();
    console::tolerate_closed_pipe(out.write_all(text.as_bytes()).and_then(|()| out.flush()))?;
    Ok(Status::Success)
}
