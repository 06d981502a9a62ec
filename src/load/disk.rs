//! All reading goes through here, so that what a build read becomes the list of what to watch.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::decode::decode;
use super::search::{Found, Search};
use crate::diagnostic::{Code, Diagnostic, Source};
use crate::limits;
use crate::util::text::quick_hash;

/// On a coarse clock, a file this fresh can change again without a new modification time.
const CLOCK_GRAIN: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    read_only: bool,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let data = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
        Some(Self {
            length: data.len(),
            modified: data.modified().ok(),
            read_only: data.permissions().readonly(),
        })
    }

    fn is_fresh(&self) -> bool {
        self.modified
            .is_none_or(|modified| !modified.elapsed().is_ok_and(|age| age > CLOCK_GRAIN))
    }
}

struct Seen {
    path: PathBuf,
    /// `None` for a file that was looked for and not found.
    stamp: Option<Stamp>,
    /// The content, for as long as the stamp alone cannot be trusted.
    hash: Option<u64>,
}

#[derive(Default)]
struct Record {
    files: Vec<Seen>,
    searches: Vec<(Search, Vec<PathBuf>)>,
}

/// Its clones share one record.
#[derive(Clone, Default)]
pub struct Disk {
    record: Arc<Mutex<Record>>,
}

/// The disk now, beside what a build saw.
pub struct Survey {
    pub changed: bool,
    /// Every folder in which a change could matter.
    pub folders: BTreeSet<PathBuf>,
}

impl Disk {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_file(&self, path: &Path) -> bool {
        let stamp = Stamp::of(path);
        self.record().files.push(Seen {
            path: path.to_owned(),
            stamp,
            hash: None,
        });
        stamp.is_some()
    }

    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        // The stamp comes first: a save during the read then shows as a change.
        let stamp = Stamp::of(path);
        let bytes = match stamp {
            None => Err(io::Error::new(
                io::ErrorKind::NotFound,
                "there is no such file",
            )),
            Some(stamp) if stamp.length > limits::FILE_BYTES => {
                Err(io::ErrorKind::FileTooLarge.into())
            }
            Some(stamp) => std::fs::File::open(path).and_then(|file| {
                let mut bytes = Vec::with_capacity(stamp.length as usize + 1);
                file.take(limits::FILE_BYTES)
                    .read_to_end(&mut bytes)
                    .map(|_| bytes)
            }),
        };
        let hash = bytes
            .as_deref()
            .ok()
            .filter(|_| stamp.is_some_and(|stamp| stamp.is_fresh()))
            .map(quick_hash);
        self.record().files.push(Seen {
            path: path.to_owned(),
            stamp,
            hash,
        });
        bytes
    }

    /// The content of a file that messages call `name`.
    pub fn file(&self, path: &Path, name: &str) -> Result<Vec<u8>, Diagnostic> {
        self.bytes(path).map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => {
                let message = format!(
                    "{name} is larger than the limit of {} MB",
                    limits::FILE_BYTES >> 20
                );
                Diagnostic::error(Code::LimitExceeded, message)
                    .help("split it, or leave it out with `dont_parse`")
            }
            _ => Diagnostic::io("read", name, &error),
        })
    }

    pub fn text(&self, path: &Path, name: &str) -> Result<Arc<Source>, Diagnostic> {
        decode(name, self.file(path, name)?)
    }

    pub fn search(&self, search: Search) -> Found {
        let found = search.run();
        self.record().searches.push((search, found.files.clone()));
        found
    }

    /// The files that exist and were read or tested.
    pub fn files(&self) -> Vec<PathBuf> {
        self.record()
            .files
            .iter()
            .filter(|seen| seen.stamp.is_some())
            .map(|seen| seen.path.clone())
            .collect()
    }

    pub fn survey(&self) -> Survey {
        let mut record = self.record();
        let mut survey = Survey {
            changed: false,
            folders: BTreeSet::new(),
        };
        let mut around = BTreeSet::new();
        for seen in &mut record.files {
            survey.changed |= seen.has_changed();
            around.extend(seen.path.parent().map(Path::to_owned));
            if seen.path.is_symlink() {
                around.extend(super::paths::real(&seen.path).parent().map(Path::to_owned));
            }
        }
        for (search, files) in &record.searches {
            let found = search.run();
            survey.changed |= found.files != *files;
            survey.folders.extend(found.folders);
            around.insert(search.selector.base.clone());
        }
        let existing = around
            .iter()
            .filter_map(|folder| folder.ancestors().find(|part| part.is_dir()));
        survey.folders.extend(existing.map(Path::to_owned));
        survey
    }
}

impl Seen {
    fn has_changed(&mut self) -> bool {
        let stamp = Stamp::of(&self.path);
        let settled = stamp.is_none_or(|stamp| !stamp.is_fresh());
        let differs =
            |hash| !std::fs::read(&self.path).is_ok_and(|bytes| quick_hash(&bytes) == hash);
        let changed = stamp != self.stamp || self.hash.is_some_and(differs);
        if settled && !changed {
            self.hash = None;
        }
        changed
    }
}
