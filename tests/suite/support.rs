//! Running the binary, and checking worksheets that carry their own expectations.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_diophant");

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn run_in(folder: &Path, args: &[&str]) -> Run {
    let output = Command::new(BINARY).args(args).current_dir(folder).stdin(Stdio::null()).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

pub fn run(args: &[&str]) -> Run {
    run_in(&project(""), args)
}

/// Runs a worksheet that must succeed, and gives its output.
#[track_caller]
pub fn passes(text: &str) -> String {
    let run = run(&["-e", text]);
    assert_eq!(run.status, 0, "{text}\n{}{}", run.stdout, run.stderr);
    run.stdout
}

/// Runs a worksheet that must fail with `status`, saying each of `words`.
#[track_caller]
pub fn fails(text: &str, status: i32, words: &[&str]) {
    let run = run(&["-e", text]);
    assert_eq!(run.status, status, "{text}\n{}{}", run.stdout, run.stderr);
    for word in words {
        assert!(run.stderr.contains(word), "{text}\nshould say {word:?}:\n{}", run.stderr);
    }
}

/// Runs every `.mcd` file of a folder of the project. Its claims must hold.
pub fn worksheets_pass(folder: &str, flags: &[&str]) {
    let paths = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let sheets: Vec<_> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "mcd")).collect();
    assert!(!sheets.is_empty(), "no worksheets in {folder}");
    for sheet in sheets {
        let run = run(&[flags, &["--quiet", sheet.to_str().unwrap()]].concat());
        assert_eq!(run.status, 0, "{}\n{}{}", sheet.display(), run.stdout, run.stderr);
    }
}
