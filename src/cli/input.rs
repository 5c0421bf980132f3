//! Worksheets to and from files and pipes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Refusal, memory, say};
use crate::builtins::files::DataFile;
use crate::{mathcad, syntax};

/// The file name that stands for standard input.
pub const STANDARD: &str = "-";

const MOST_BYTES: usize = 256 << 20;

pub struct Sheet {
    pub name: String,
    pub text: String,
    /// Where the files that it names are.
    pub folder: Option<PathBuf>,
}

impl Sheet {
    pub fn unfiled(name: &str, text: String) -> Sheet {
        Sheet { name: name.to_owned(), text, folder: None }
    }
}

/// A worksheet in this language or in one of Mathcad's formats.
pub fn worksheet(path: &Path) -> Result<Sheet, Refusal> {
    let bytes = bytes(path)?;
    let text = if mathcad::is_mathcad(&bytes) {
        imported(path, &bytes)?
    } else {
        syntax::decode(&bytes).map_err(|cause| unreadable(path, &cause))?
    };
    if path == STANDARD {
        return Ok(Sheet::unfiled("input", text));
    }
    Ok(Sheet { name: path.display().to_string(), text, folder: Some(folder_of(path).to_owned()) })
}

/// A Mathcad worksheet as text. What had to be left out is said on standard error.
pub fn imported(path: &Path, bytes: &[u8]) -> Result<String, Refusal> {
    let imported = mathcad::import(bytes).map_err(|cause| unreadable(path, &cause))?;
    imported.remarks.iter().for_each(|remark| say(remark));
    Ok(imported.text)
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Refusal> {
    let read = || -> io::Result<Vec<u8>> {
        let source: Box<dyn Read> = if path == STANDARD { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    match read() {
        Ok(bytes) if bytes.len() <= MOST_BYTES => Ok(bytes),
        Ok(_) => {
            let limit = memory::format_size(MOST_BYTES);
            Err(unreadable(path, &format!("it is larger than {limit}, which is the limit for a worksheet")))
        }
        Err(error) => Err(unreadable(path, &(cause(&error) + &likely_fix(path)))),
    }
}

/// What to add to the news that a worksheet is not there.
fn likely_fix(path: &Path) -> String {
    let name = path.to_string_lossy();
    let whole = ["mcd", "xmcd", "mcdx"].map(|ending| format!("{name}.{ending}"));
    let is_formula = name.contains(['+', '*', '^', '(', '=', '!']) && !name.contains("mcd");
    match whole.iter().find(|whole| Path::new(whole).is_file()) {
        Some(whole) => format!("; did you mean {whole}?"),
        None if is_formula => "; to run it as text, put -e before it".to_owned(),
        None => String::new(),
    }
}

/// Replaces a file in one step, so that a failure leaves what it held.
pub fn write(path: &Path, text: &str) -> Result<(), Refusal> {
    let file = DataFile { name: &path.to_string_lossy(), path: path.to_owned() };
    file.replace(|sink| sink(text.as_bytes())).map_err(|fault| Refusal::failure(&fault.message))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Why a file could not be used, in plain words.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    }
}

fn unreadable(path: &Path, cause: &str) -> Refusal {
    let name = if path == STANDARD { "the input".into() } else { path.to_string_lossy() };
    Refusal::usage(format!("cannot read {name}: {cause}"))
}
