//! Single steps on the disk.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use walkdir::WalkDir;

use crate::load::paths;
use crate::util::text::{fold, stable_hash};

/// The folder inside the output where files wait until all are written.
pub const STAGING: &str = ".hyperdocs-staging";
/// The waits, in milliseconds, between tries at a file that another program has open.
const PAUSES: [u64; 7] = [5, 10, 25, 50, 150, 400, 1_000];
/// Windows' errors for such a file: access denied, a sharing violation and a lock violation.
const FILE_IN_USE: [i32; 3] = [5, 32, 33];

/// Holds other builds off until it is dropped, or this process dies.
pub fn lock(folder: &Path) -> io::Result<File> {
    let file = if cfg!(unix) {
        File::open(folder)?
    } else {
        File::create(lock_file(folder))?
    };
    // Some network file systems have no locks, and are no reason not to build.
    let _ = file.lock();
    Ok(file)
}

/// Where a folder itself cannot be locked, a file stands for it. That is kept out of the site.
fn lock_file(folder: &Path) -> PathBuf {
    let name = fold(&paths::real(folder).to_string_lossy());
    std::env::temp_dir().join(format!(
        "hyperdocs-{:x}.lock",
        stable_hash(0, name.as_bytes())
    ))
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(is_in_use, || fs::rename(from, to))
}

/// On Windows, a virus scanner or a web server that reads a file keeps it from being replaced for a moment.
fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows)
        && error
            .raw_os_error()
            .is_some_and(|code| FILE_IN_USE.contains(&code))
}

fn patiently(
    may_pass: fn(&io::Error) -> bool,
    mut step: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    for pause in PAUSES {
        match step() {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    step()
}

/// The path of `name`, if it is a file and no link is on the way to it.
pub fn plain_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let path = folder.join(name);
    let has_link = path
        .ancestors()
        .take_while(|part| *part != folder)
        .any(Path::is_symlink);
    (!has_link && path.is_file()).then_some(path)
}

/// Removes a file, and the folders that this leaves empty.
pub fn remove(folder: &Path, name: &str) -> io::Result<()> {
    let Some(path) = plain_file(folder, name) else {
        return Ok(());
    };
    patiently(is_in_use, || fs::remove_file(&path))?;
    let _ = path
        .ancestors()
        .skip(1)
        .take_while(|parent| *parent != folder)
        .try_for_each(fs::remove_dir);
    Ok(())
}

/// Whether `path` is a file with just this content.
pub fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.symlink_metadata()
        .is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|found| found == bytes)
}

/// The folders on the way to `name`, outermost first.
pub fn parents(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(at, _)| &name[..at])
}

/// Removes a folder that holds only folders, and fails at anything else.
pub fn remove_hollow(path: &Path) -> io::Result<()> {
    WalkDir::new(path)
        .contents_first(true)
        .into_iter()
        .try_for_each(|entry| fs::remove_dir(entry?.path()))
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
    fs::write(&staged, text)
        .and_then(|()| rename(&staged, file))
        .inspect_err(|_| drop(fs::remove_file(&staged)))
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use super::*;

    #[test]
    fn only_a_passing_refusal_is_tried_again() {
        let tries = |refusals: &[ErrorKind]| {
            let mut left = refusals.iter();
            let outcome = patiently(
                |error| error.kind() == ErrorKind::ResourceBusy,
                || left.next().map_or(Ok(()), |kind| Err((*kind).into())),
            );
            (outcome.is_ok(), left.len())
        };
        assert_eq!(tries(&[ErrorKind::ResourceBusy; 2]), (true, 0));
        assert_eq!(tries(&[ErrorKind::NotFound; 2]), (false, 1));
        assert_eq!(tries(&[ErrorKind::ResourceBusy; 9]), (false, 1));
    }

    #[test]
    fn each_folder_has_one_lock_file_outside_it() {
        let [file, again, other] =
            ["/site/dist", "/site/x/../Dist", "/site/out"].map(|folder| lock_file(folder.as_ref()));
        assert!(file == again && file != other && !file.starts_with("/site"));
    }
}
