//! Reads files and records each access, so that `docs watch` knows what a build depends on.
//!
//! A build reads, tests for and searches for files through a [`Disk`]. After a small build, the
//! log might hold this:
//!
//! ```text
//! file    docs-config.toml   120 bytes, modified at 09:00:00
//! file    schemas/app.json   900 bytes, modified at 09:41:07, hash 5f3a…
//! file    schemas/user.json  missing (a `$ref` asked for it)
//! search  schemas/           found schemas/app.json
//! ```
//!
//! `Disk::check_for_changes` looks at each file and runs each search again. Editing `app.json`,
//! creating `user.json` or adding any other schema to `schemas/` is then a change. Editing a file
//! that the build never looked at is not.
//!
//! Files are compared by their metadata, which is cheap. But some file systems have a coarse
//! clock, on which two quick saves get the same modification time. So a file that was saved just
//! before it was read, like `app.json` above, is compared by a hash of its content as well.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::decode::decode;
use super::paths;
use super::search::{FileSearch, FoundFiles};
use crate::diagnostic::{Code, Diagnostic, SourceFile};
use crate::limits;
use crate::util::text::quick_hash;

/// On a coarse clock, a file younger than this can change again without a new modification time.
const CLOCK_RESOLUTION: Duration = Duration::from_secs(3);

/// The file system, with a log of every access. Clones share one log.
#[derive(Clone, Default)]
pub struct Disk {
    log: Arc<Mutex<AccessLog>>,
}

/// The result of comparing the file system with what a build saw.
pub struct DiskStatus {
    pub changed: bool,
    /// Every folder in which a change could matter.
    pub folders: BTreeSet<PathBuf>,
}

/// Everything that a build has read or looked for.
#[derive(Default)]
struct AccessLog {
    files: Vec<LoggedFile>,
    searches: Vec<LoggedSearch>,
}

/// A file as the build saw it.
struct LoggedFile {
    path: PathBuf,
    /// `None` for a file that was looked for and not found.
    stamp: Option<FileStamp>,
    /// A hash of the content, kept for as long as the stamp alone cannot be trusted.
    hash: Option<u64>,
}

/// A search, and the files that it found.
struct LoggedSearch {
    search: FileSearch,
    files: Vec<PathBuf>,
}

/// The metadata by which a change to a file is noticed.
#[derive(Clone, Copy, Debug, PartialEq)]
struct FileStamp {
    length: u64,
    modified: Option<SystemTime>,
    read_only: bool,
}

impl Disk {
    /// Returns whether `path` is a regular file.
    pub fn is_file(&self, path: &Path) -> bool {
        let stamp = FileStamp::of(path);
        self.log().files.push(LoggedFile {
            path: path.to_owned(),
            stamp,
            hash: None,
        });
        stamp.is_some()
    }

    /// Reads the bytes of a file. Messages call the file `name`.
    pub fn read_bytes(&self, path: &Path, name: &str) -> Result<Vec<u8>, Diagnostic> {
        match self.read_and_log(path) {
            Ok(bytes) => Ok(bytes),
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => Err(too_large(name)),
            Err(error) => Err(Diagnostic::io("read", name, &error)),
        }
    }

    /// Reads and decodes a text file. Messages call the file `name`.
    pub fn read_text(&self, path: &Path, name: &str) -> Result<Arc<SourceFile>, Diagnostic> {
        let bytes = self.read_bytes(path, name)?;
        decode(name, bytes)
    }

    /// Runs `search`, and logs it with its result.
    pub fn search(&self, search: FileSearch) -> FoundFiles {
        let found = search.run();
        self.log().searches.push(LoggedSearch {
            search,
            files: found.files.clone(),
        });
        found
    }

    /// Returns the files that were read or tested for, and existed.
    pub fn files(&self) -> Vec<PathBuf> {
        self.log()
            .files
            .iter()
            .filter(|file| file.stamp.is_some())
            .map(|file| file.path.clone())
            .collect()
    }

    /// Returns whether a file was looked for at `path` or below it.
    pub fn has_looked_in(&self, path: &Path) -> bool {
        let log = self.log();
        if log.files.iter().any(|file| file.path.starts_with(path)) {
            return true;
        }
        log.searches
            .iter()
            .any(|logged| logged.search.reaches(path))
    }

    /// Compares everything in the log with the file system as it is at present.
    pub fn check_for_changes(&self) -> DiskStatus {
        let mut log = self.log();
        let mut changed = false;
        let mut folders = BTreeSet::new();
        // These are the parents of files and the bases of searches, which may not exist.
        let mut containers = BTreeSet::new();

        for file in &mut log.files {
            changed |= file.has_changed();
            if let Some(parent) = file.path.parent() {
                containers.insert(parent.to_owned());
            }
            if file.path.is_symlink()
                && let Some(target_parent) = paths::canonical(&file.path).parent()
            {
                containers.insert(target_parent.to_owned());
            }
        }

        for logged in &log.searches {
            let found = logged.search.run();
            changed |= found.files != logged.files;
            folders.extend(found.folders);
            containers.insert(logged.search.selector.base.clone());
        }

        // A missing folder cannot be watched, so its nearest existing ancestor is watched instead.
        for container in &containers {
            if let Some(existing) = container.ancestors().find(|path| path.is_dir()) {
                folders.insert(existing.to_owned());
            }
        }

        DiskStatus { changed, folders }
    }

    fn log(&self) -> MutexGuard<'_, AccessLog> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read_and_log(&self, path: &Path) -> io::Result<Vec<u8>> {
        // The stamp is taken first, so that a save during the read shows as a change.
        let stamp = FileStamp::of(path);
        let result = read_within_limit(path, stamp);

        let hash = match (&result, stamp) {
            (Ok(bytes), Some(stamp)) if stamp.is_recent() => Some(quick_hash(bytes)),
            _ => None,
        };
        self.log().files.push(LoggedFile {
            path: path.to_owned(),
            stamp,
            hash,
        });
        result
    }
}

fn read_within_limit(path: &Path, stamp: Option<FileStamp>) -> io::Result<Vec<u8>> {
    let Some(stamp) = stamp else {
        return Err(io::Error::new(
            io::ErrorKind::NotFound,
            "there is no such file",
        ));
    };
    if stamp.length > limits::FILE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }

    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(stamp.length as usize + 1);
    file.take(limits::FILE_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn too_large(name: &str) -> Diagnostic {
    let megabytes = limits::FILE_BYTES >> 20;
    let message = format!("{name} is larger than the limit of {megabytes} MB");
    Diagnostic::error(Code::LimitExceeded, message)
        .help("split it, or leave it out with `dont_parse`")
}

impl LoggedFile {
    /// Compares the file with the log, and drops the hash once the stamp alone can be trusted.
    fn has_changed(&mut self) -> bool {
        let stamp = FileStamp::of(&self.path);
        // The age is judged before the content is read, so that no save can fall between the two.
        let is_recent = stamp.is_some_and(|stamp| stamp.is_recent());

        if stamp != self.stamp || self.content_differs() {
            return true;
        }
        if !is_recent {
            self.hash = None;
        }
        false
    }

    /// Returns whether the content does not match the logged hash, if there is one.
    fn content_differs(&self) -> bool {
        let Some(hash) = self.hash else {
            return false;
        };
        match fs::read(&self.path) {
            Ok(bytes) => quick_hash(&bytes) != hash,
            Err(_) => true,
        }
    }
}

impl FileStamp {
    /// Returns `None` unless `path` is a regular file.
    fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => Some(Self {
                length: metadata.len(),
                modified: metadata.modified().ok(),
                read_only: metadata.permissions().readonly(),
            }),
            _ => None,
        }
    }

    /// Returns whether the file could change and keep this stamp. A modification time that is
    /// unknown or in the future counts as recent.
    fn is_recent(&self) -> bool {
        match self.modified.map(|time| time.elapsed()) {
            Some(Ok(age)) => age <= CLOCK_RESOLUTION,
            Some(Err(_)) | None => true,
        }
    }
}
