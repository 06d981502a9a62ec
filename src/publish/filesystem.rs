//! Single operations on the disk. A `name` is a path inside the output `folder`, with `/` between its parts.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use walkdir::WalkDir;

/// The waits between attempts at a file that another program has open.
const RETRY_DELAYS_MS: [u64; 7] = [5, 10, 25, 50, 150, 400, 1_000];
/// Windows' error codes for such a file: access denied, a sharing violation and a lock violation.
const FILE_IN_USE_CODES: [i32; 3] = [5, 32, 33];

/// Returns the path of `name`, if that is a file and no symbolic link is on the way to it from `folder`.
pub fn regular_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let path = folder.join(name);
    let has_link = path
        .ancestors()
        .take_while(|part| *part != folder)
        .any(Path::is_symlink);
    if has_link || !path.is_file() {
        return None;
    }
    Some(path)
}

/// Returns whether `path` is a file, and not a link, that holds exactly `bytes`.
pub fn has_content(path: &Path, bytes: &[u8]) -> bool {
    let Ok(existing) = path.symlink_metadata() else {
        return false;
    };
    if !existing.is_file() || existing.len() != bytes.len() as u64 {
        return false;
    }
    fs::read(path).is_ok_and(|content| content == bytes)
}

/// Removes the file `name`, and the folders that this leaves empty. Anything but a [`regular_file`] is left alone.
pub fn remove_file(folder: &Path, name: &str) -> io::Result<()> {
    let Some(path) = regular_file(folder, name) else {
        return Ok(());
    };
    retry(is_in_use, || fs::remove_file(&path))?;

    for parent in path.ancestors().skip(1) {
        // `remove_dir` fails on a folder that is not empty.
        if parent == folder || fs::remove_dir(parent).is_err() {
            break;
        }
    }
    Ok(())
}

/// Removes a folder that holds only folders, and fails at anything else.
pub fn remove_empty_folders(path: &Path) -> io::Result<()> {
    for entry in WalkDir::new(path).contents_first(true) {
        fs::remove_dir(entry?.path())?;
    }
    Ok(())
}

/// Renames a file, and waits for a moment if another program has it open.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    retry(is_in_use, || fs::rename(from, to))
}

/// Writes `text` to `file` atomically: at every moment the file is whole, either the old one or the new.
pub fn replace_file(file: &Path, text: &str) -> io::Result<()> {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    if file.exists() && !file.is_file() {
        // This is a device or a pipe, which a rename would destroy.
        return fs::write(file, text);
    }

    if let Some(parent) = file.parent() {
        fs::create_dir_all(parent)?;
    }

    let temporary = file.with_extension(format!("{}.tmp", std::process::id()));
    let result = fs::write(&temporary, text).and_then(|()| rename(&temporary, &file));
    if result.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    result
}

/// On Windows, a virus scanner or a web server that reads a file keeps it from being replaced for a moment.
fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows)
        && error
            .raw_os_error()
            .is_some_and(|code| FILE_IN_USE_CODES.contains(&code))
}

/// Runs `operation`, and again after each of the delays for as long as it fails with a transient error.
fn retry(
    is_transient: fn(&io::Error) -> bool,
    mut operation: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    for delay in RETRY_DELAYS_MS {
        match operation() {
            Err(error) if is_transient(&error) => std::thread::sleep(Duration::from_millis(delay)),
            result => return result,
        }
    }
    operation()
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use super::*;

    /// Retries an operation that fails with each of `errors` and then succeeds.
    /// Returns whether it succeeded, and how many of the errors were never reached.
    fn retry_through(errors: &[ErrorKind]) -> (bool, usize) {
        let mut remaining = errors.iter();
        let operation = || match remaining.next() {
            Some(&kind) => Err(kind.into()),
            None => Ok(()),
        };
        let result = retry(|error| error.kind() == ErrorKind::ResourceBusy, operation);
        (result.is_ok(), remaining.len())
    }

    #[test]
    fn only_a_transient_error_is_retried() {
        assert_eq!(retry_through(&[ErrorKind::ResourceBusy; 2]), (true, 0));
        assert_eq!(retry_through(&[ErrorKind::NotFound; 2]), (false, 1));
        assert_eq!(retry_through(&[ErrorKind::ResourceBusy; 9]), (false, 1));
    }
}
