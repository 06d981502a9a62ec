//! Writes the files of a new project without overwriting any, and records what was done.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;

/// What [`init_project`](crate::init_project) or [`init_templates`](crate::init_templates) did. Paths are
/// relative to the folder that they were given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scaffold {
    /// The files that were written.
    pub created: Vec<PathBuf>,
    /// The files that were already there, and were left alone.
    pub kept: Vec<PathBuf>,
}

impl Scaffold {
    /// Writes the file `name` in `folder`, unless it exists.
    pub(super) fn write(
        &mut self,
        folder: &Path,
        name: PathBuf,
        bytes: &[u8],
    ) -> Result<(), Diagnostic> {
        let path = folder.join(&name);
        if let Some(parent) = path.parent() {
            fs::create_dir_all(parent).map_err(|error| write_error(&path, &error))?;
        }

        match create_whole_file(&path, bytes) {
            Ok(()) => self.created.push(name),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => self.kept.push(name),
            Err(error) => return Err(write_error(&path, &error)),
        }
        Ok(())
    }

    /// Like [`Self::write`], but also replaces an empty file, such as a full disk leaves behind.
    pub(super) fn write_or_mend(
        &mut self,
        folder: &Path,
        name: &str,
        text: &str,
    ) -> Result<(), Diagnostic> {
        let path = folder.join(name);
        if is_empty_file(&path) {
            fs::remove_file(&path).map_err(|error| write_error(&path, &error))?;
        }
        self.write(folder, name.into(), text.as_bytes())
    }
}

/// Returns whether `path` is a file without content. A symbolic link is never one.
pub fn is_empty_file(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(metadata) => metadata.is_file() && metadata.len() == 0,
        Err(_) => false,
    }
}

/// Creates a file that does not exist yet. If the write fails, the file is removed, because the next
/// run would keep the part that was written.
fn create_whole_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let result = File::create_new(path)?.write_all(bytes);
    if result.is_err() {
        let _ = fs::remove_file(path);
    }
    result
}

fn write_error(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::io("write", path.display(), error)
}
