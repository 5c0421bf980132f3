//! Entries kept between runs. The file is only ever added to, an entry at a write, so neither a crash nor a second
//! session can spoil what it holds.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::cli::{input, say};

pub const ENTRIES_RECALLED: usize = 5000;

/// Only the end of a long history is read.
const BYTES_RECALLED: u64 = 1 << 20;

const HEADER: &str = "# diophant history, format 1\n";
const FIRST_LINE: &str = "> ";
const NEXT_LINE: &str = "| ";

pub struct History {
    file: Option<File>,
}

impl History {
    /// The history and its entries, oldest first. A file that cannot be used is left alone, with a warning.
    pub fn open() -> (History, Vec<String>) {
        let opened = location().and_then(|path| {
            let warn =
                |error| say(&format!("Warning: no history is kept in {}: {}", path.display(), input::cause(&error)));
            read(&path).map_err(warn).ok()
        });
        let (file, entries) = opened.unzip();
        (History { file }, entries.unwrap_or_default())
    }

    pub fn append(&mut self, entry: &str) {
        // The leading line break ends any line that a crash left unfinished.
        let record = format!("\n{FIRST_LINE}{}\n", entry.replace('\n', &format!("\n{NEXT_LINE}")));
        if let Some(Err(error)) = self.file.as_mut().map(|file| file.write_all(record.as_bytes())) {
            say(&format!("Warning: history is no longer kept: {}", input::cause(&error)));
            self.file = None;
        }
    }
}

fn location() -> Option<PathBuf> {
    if let Some(path) = std::env::var_os("DIOPHANT_HISTORY") {
        return (!path.is_empty()).then(|| path.into());
    }
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("diophant").join("history"))
}

fn read(path: &Path) -> io::Result<(File, Vec<String>)> {
    fs::create_dir_all(input::folder_of(path))?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    let size = file.metadata()?.len();
    let mut header = Vec::new();
    (&file).take(size.min(HEADER.len() as u64)).read_to_end(&mut header)?;
    if !HEADER.as_bytes().starts_with(&header) {
        return Err(io::Error::other("the file is not a history that this version knows"));
    }
    file.write_all(&HEADER.as_bytes()[header.len()..])?;
    let mut recent = Vec::new();
    file.seek(SeekFrom::Start(size.saturating_sub(BYTES_RECALLED)))?;
    (&file).take(size.min(BYTES_RECALLED)).read_to_end(&mut recent)?;
    Ok((file, entries(&String::from_utf8_lossy(&recent))))
}

fn entries(text: &str) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    // The first line is the header, or the rest of a line that began before the part read.
    for line in text.lines().skip(1) {
        if let Some(first) = line.strip_prefix(FIRST_LINE) {
            entries.push(first.to_owned());
        } else if let (Some(next), Some(entry)) = (line.strip_prefix(NEXT_LINE), entries.last_mut()) {
            *entry += &format!("\n{next}");
        }
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(path: &Path) -> History {
        History { file: Some(read(path).unwrap().0) }
    }

    #[test]
    fn two_sessions_and_a_torn_write_lose_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/history");
        let (mut one, mut two) = (open(&path), open(&path));
        one.append("f(x) :=\n    > x\n\n| y");
        two.append("η(6)");
        one.file.unwrap().write_all(b"\n> tor").unwrap();
        two.append("# last");
        assert_eq!(read(&path).unwrap().1, ["f(x) :=\n    > x\n\n| y", "η(6)", "tor", "# last"]);
    }

    #[test]
    fn a_file_of_another_format_is_left_alone() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let later = HEADER.replace('1', "2");
        fs::write(&file, &later).unwrap();
        assert!(read(file.path()).is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), later);
    }
}
