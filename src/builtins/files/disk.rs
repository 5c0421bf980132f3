//! Reading and writing a file's bytes, so that a failure never spoils what it held.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::math::Budget;
use crate::value::{Fault, FaultKind, Outcome};

const MAX_BYTES: u64 = 1 << 30;
const MAX_LINKS: usize = 40;

/// A file, and its name as the worksheet gave it.
pub struct DataFile<'a> {
    pub name: &'a str,
    pub path: PathBuf,
}

/// Takes the bytes to write, piece by piece.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Outcome<()>;

impl DataFile<'_> {
    /// The first `most` bytes, or all if there are fewer.
    pub fn read(&self, most: usize, budget: &Budget) -> Outcome<Vec<u8>> {
        let failed = |error| self.fault("read", &error);
        let file = self.open(OpenOptions::new().read(true)).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len().min(most as u64);
        self.allow(size)?;
        // The bytes, their text and a cleaned copy of that are held at once.
        budget.allow_bytes((size as usize).saturating_mul(3))?;
        let (mut bytes, mut rest) = (Vec::with_capacity(size as usize), file.take(size));
        while rest.by_ref().take(1 << 24).read_to_end(&mut bytes).map_err(failed)? > 0 {
            budget.check()?;
        }
        Ok(bytes)
    }

    /// Writes beside the file, and puts the result in its place once it is whole.
    pub fn replace(&self, fill: impl FnOnce(Sink) -> Outcome<()>) -> Outcome<()> {
        let failed = |error| self.fault("write", &error);
        // Opening it shows whether it may be written; renaming over it would not ask.
        let old = match self.open(OpenOptions::new().write(true)) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened.map_err(failed)?),
        };
        let target = behind_links(&self.path);
        let mut draft = draft_beside(&target).map_err(failed)?;
        self.fill(draft.as_file_mut(), 0, fill)?;
        if let Some(old) = old {
            let metadata = old.metadata().map_err(failed)?;
            draft.as_file().sync_data().map_err(failed)?;
            if !take_identity(draft.as_file(), &metadata).map_err(failed)? {
                return self.copy_over(old, draft);
            }
        }
        draft.persist(&target).map(drop).map_err(|error| failed(error.error))
    }

    /// Adds to the file, after `line_end` if it lacks one. A failure takes back what was added.
    pub fn append(&self, line_end: &[u8], fill: impl FnOnce(Sink) -> Outcome<()>) -> Outcome<()> {
        let failed = |error| self.fault("write", &error);
        let mut file = self.open(OpenOptions::new().read(true).append(true)).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        let mut end = Vec::new();
        file.seek(SeekFrom::Start(size.saturating_sub(line_end.len() as u64))).map_err(failed)?;
        file.read_to_end(&mut end).map_err(failed)?;
        let opener = if size == 0 || end == line_end { &[] } else { line_end };
        let written = self.fill(&mut file, size, |sink| sink(opener).and_then(|()| fill(sink)));
        if written.is_err() {
            file.set_len(size).map_err(failed)?;
        }
        written
    }

    /// Writes to a file that holds `size` bytes, but never more than could be read back.
    fn fill(&self, file: &mut File, mut size: u64, fill: impl FnOnce(Sink) -> Outcome<()>) -> Outcome<()> {
        fill(&mut |bytes| {
            size += bytes.len() as u64;
            self.allow(size)?;
            file.write_all(bytes).map_err(|error| self.fault("write", &error))
        })
    }

    /// For a file that a new one cannot stand in for. Should the copy fail, the whole draft is kept.
    fn copy_over(&self, mut old: File, mut draft: NamedTempFile) -> Outcome<()> {
        let copied = draft.rewind().and_then(|()| io::copy(&mut draft, &mut old)).and_then(|size| old.set_len(size));
        copied.map_err(|error| match draft.keep() {
            Ok((_, path)) => self.fault("write", &error).with_help(format!("the table is in {}", path.display())),
            Err(_) => self.fault("write", &error),
        })
    }

    /// Only a plain file: a pipe could block for ever, and a device must not be replaced.
    fn open(&self, options: &OpenOptions) -> io::Result<File> {
        match fs::metadata(&self.path)? {
            metadata if metadata.is_file() => options.open(&self.path),
            metadata if metadata.is_dir() => Err(io::Error::other("it is a folder")),
            _ => Err(io::Error::other("it is not a plain file")),
        }
    }

    fn allow(&self, size: u64) -> Outcome<()> {
        if size <= MAX_BYTES {
            return Ok(());
        }
        let message = format!("{} is too large: the limit for a data file is {} GiB", self.name, MAX_BYTES >> 30);
        Err(Fault::of_kind(FaultKind::TooLarge, message))
    }

    fn fault(&self, action: &str, error: &io::Error) -> Fault {
        let fault = |cause: &str| Fault::new(format!("cannot {action} {}: {cause}", self.name));
        match error.kind() {
            ErrorKind::NotFound => {
                fault(if action == "read" { "there is no such file" } else { "its folder does not exist" })
                    .with_help(format!("names are relative to the worksheet, so this is {}", self.path.display()))
            }
            ErrorKind::PermissionDenied => fault("permission is denied"),
            _ => fault(&error.to_string()),
        }
    }
}

/// Where symbolic links lead, even if nothing is there yet.
fn behind_links(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS + 1).last().unwrap_or_default()
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if !target.exists() {
        // Less the umask, like any new file.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    builder.tempfile_in(folder)
}

/// Gives `draft` the owner and permissions of the old file. False if it cannot stand in for that file, which has
/// other names or an owner that we cannot give.
fn take_identity(draft: &File, old: &Metadata) -> io::Result<bool> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(draft, Some(old.uid()), Some(old.gid())).is_err() {
            return Ok(false);
        }
    }
    draft.set_permissions(old.permissions()).map(|()| true)
}
