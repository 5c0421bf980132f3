//! Telling Jupyter about the kernel.

use std::env;
use std::path::PathBuf;

use etcetera::BaseStrategy;
use serde_json::json;

use crate::cli::{Refusal, Status, console, input};

/// Registers this binary for the current user. Any other flags of this command are given to each kernel.
pub fn install() -> Result<Status, Refusal> {
    let failed = |what: &str, error| Refusal::failure(format!("cannot {what}: {}", input::cause(&error)));
    let binary = env::current_exe().map_err(|error| failed("find this program's own file", error))?;
    let arguments = env::args_os().skip(1).map(|arg| if arg == "--install" { "{connection_file}".into() } else { arg });
    let argv: Option<Vec<String>> =
        [binary.into()].into_iter().chain(arguments).map(|arg| arg.into_string().ok()).collect();
    let argv = argv.ok_or(Refusal::failure("Jupyter needs this program's path to be valid Unicode"))?;
    let spec = json!({ "argv": argv, "display_name": "Diophant", "language": "diophant", "interrupt_mode": "message" });

    let data = jupyter_data().ok_or(Refusal::failure("there is no home folder; set JUPYTER_DATA_DIR"))?;
    let folder = data.join("kernels").join("diophant");
    std::fs::create_dir_all(&folder).map_err(|error| failed(&format!("create {}", folder.display()), error))?;
    input::write(&folder.join("kernel.json"), &format!("{spec:#}\n"))?;
    console::write_out(&format!("Registered the Jupyter kernel `diophant` in {}\n", folder.display()))?;
    Ok(Status::Success)
}

/// The folder that `jupyter --data-dir` names.
fn jupyter_data() -> Option<PathBuf> {
    if let Some(folder) = env::var_os("JUPYTER_DATA_DIR").filter(|folder| !folder.is_empty()) {
        return Some(folder.into());
    }
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(if cfg!(target_os = "macos") {
        folders.home_dir().join("Library/Jupyter")
    } else {
        folders.data_dir().join("jupyter")
    })
}
