//! Single steps on the disk.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// Holds other builds off until it is dropped, or this process dies.
pub fn lock(folder: &Path) -> io::Result<File> {
    let file = if cfg!(unix) { File::open(folder)? } else { File::create(folder.join(".hyperdocs-lock"))? };
    // Some network file systems have no locks, and are no reason not to build.
    let _ = file.lock();
    Ok(file)
}

/// The path of `name`, if it is a file and no link is on the way to it.
pub fn plain_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let path = folder.join(name);
    let has_link = path.ancestors().take_while(|part| *part != folder).any(Path::is_symlink);
    (!has_link && path.is_file()).then_some(path)
}

/// Removes a file, and the folders that this leaves empty.
pub fn remove(folder: &Path, name: &str) -> io::Result<()> {
    let Some(path) = plain_file(folder, name) else { return Ok(()) };
    fs::remove_file(&path)?;
    let _ = path.ancestors().skip(1).take_while(|parent| *parent != folder).try_for_each(fs::remove_dir);
    Ok(())
}

/// Whether `path` is a file with just this content.
pub fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|found| found == bytes)
}

/// The folders on the way to `name`, outermost first.
pub fn parents(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(at, _)| &name[..at])
}

/// Removes a folder that holds only folders, and fails at anything else.
pub fn remove_hollow(path: &Path) -> io::Result<()> {
    WalkDir::new(path).contents_first(true).into_iter().try_for_each(|entry| fs::remove_dir(entry?.path()))
}

/// The file is whole at every moment: the old one, then the new.
pub fn replace_file(file: &Path, text: &str) -> io::Result<()> {
    let file = &file.canonicalize().unwrap_or_else(|_| file.to_owned());
    if file.exists() && !file.is_file() {
        // A device or a pipe, which a rename would destroy.
        return fs::write(file, text);
    }
    file.parent().map_or(Ok(()), fs::create_dir_all)?;
    let staged = file.with_extension(format!("{}.tmp", std::process::id()));
    fs::write(&staged, text).and_then(|()| fs::rename(&staged, file)).inspect_err(|_| drop(fs::remove_file(&staged)))
}
