//! Files in memory to the output folder, so that a fault at any moment leaves every file whole.
//!
//! Changed files are first written to a staging folder inside the output, where a full disk stops
//! the build before the site is touched. Then the manifest takes on the new names, each file moves
//! into place by a rename, and only then are the old ones removed and forgotten.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rayon::prelude::*;

use super::folder::{self, STAGING, holds, lock, parents, remove_hollow};
use super::manifest;
use super::ownership::Clearance;
use crate::diagnostic::{Code, Diagnostic};
use crate::util::site_files::Files;
use crate::util::text::fold;

/// The staged manifest that lists the old files and the new.
const BOTH: &str = "both";
/// The staged manifest that lists only the new.
const LAST: &str = "last";

type Outcome<T = ()> = Result<T, Diagnostic>;

/// A file whose content is not yet in the folder, with its name among the staged files.
struct Changed<'u> {
    staged: String,
    name: &'u str,
    bytes: &'u [u8],
}

/// The way from one build's files to the next's.
struct Update<'u> {
    folder: &'u Path,
    staging: Staging,
    before: BTreeSet<String>,
    after: BTreeSet<String>,
}

pub fn write(folder: &Path, files: &Files, clearance: &Clearance) -> Outcome {
    fs::create_dir_all(folder).map_err(failed("create", folder, ""))?;
    let _lock = lock(folder).map_err(failed("lock", folder, ""))?;
    let update = Update {
        folder,
        before: manifest::read(folder)?,
        after: files
            .keys()
            .filter(|name| !clearance.left_out.contains(*name))
            .cloned()
            .collect(),
        staging: Staging::clear(folder).map_err(failed("clear", folder, STAGING))?,
    };
    update.refuse_links()?;
    let changed = update.changed(files);
    if changed.is_empty() && holds(&folder.join(manifest::NAME), &manifest::text(&update.after)) {
        return Ok(());
    }
    update.stage(&changed)?;
    update.commit(&changed, &clearance.displaced)
}

fn failed(action: &str, folder: &Path, name: &str) -> impl FnOnce(io::Error) -> Diagnostic {
    move |error| {
        Diagnostic::io(action, folder.join(name).display(), &error)
            .help("mend this and build again: no file is left half written")
    }
}

impl Update<'_> {
    fn folders(&self) -> BTreeSet<&str> {
        self.after.iter().flat_map(|name| parents(name)).collect()
    }

    fn refuse_links(&self) -> Outcome {
        let mut paths = self
            .folders()
            .into_iter()
            .map(|name| self.folder.join(name));
        let Some(link) = paths.find(|path| path.is_symlink()) else {
            return Ok(());
        };
        let error = Diagnostic::error(
            Code::UnsafeOutput,
            format!("{} is a symbolic link", link.display()),
        );
        Err(error.help("nothing is written through a link, which could lead outside the output folder: remove it"))
    }

    fn changed<'f>(&self, files: &'f Files) -> Vec<Changed<'f>> {
        let is_changed = |name: &str, bytes: &[u8]| {
            self.after.contains(name) && !holds(&self.folder.join(name), bytes)
        };
        let changed: Vec<_> = files
            .par_iter()
            .filter(|(name, bytes)| is_changed(name, bytes))
            .collect();
        changed
            .into_iter()
            .enumerate()
            .map(|(number, (name, bytes))| Changed {
                staged: number.to_string(),
                name,
                bytes,
            })
            .collect()
    }

    fn stage(&self, changed: &[Changed]) -> Outcome {
        fs::create_dir(&self.staging.0).map_err(failed("write to", self.folder, ""))?;
        let stage = |staged: &str, name: &str, bytes: &[u8]| {
            fs::write(self.staging.0.join(staged), bytes).map_err(failed(
                "write",
                self.folder,
                name,
            ))
        };
        changed
            .par_iter()
            .try_for_each(|file| stage(&file.staged, file.name, file.bytes))?;
        stage(
            BOTH,
            manifest::NAME,
            &manifest::text(&(&self.before | &self.after)),
        )?;
        stage(LAST, manifest::NAME, &manifest::text(&self.after))
    }

    fn commit(&self, changed: &[Changed], displaced: &BTreeSet<String>) -> Outcome {
        self.place(BOTH, manifest::NAME)?;
        let (in_the_way, stale) = self.stale();
        in_the_way
            .into_iter()
            .try_for_each(|name| self.remove(name))?;
        displaced.iter().try_for_each(|name| self.displace(name))?;
        for name in self.folders() {
            fs::create_dir_all(self.folder.join(name)).map_err(failed(
                "create",
                self.folder,
                name,
            ))?;
        }
        // Assets go first, so that no page is there before what it loads.
        let (pages, assets): (Vec<_>, Vec<_>) = changed
            .iter()
            .partition(|file| file.name.ends_with(".html"));
        assets
            .into_iter()
            .chain(pages)
            .try_for_each(|file| self.place(&file.staged, file.name))?;
        stale.into_iter().try_for_each(|name| self.remove(name))?;
        self.place(LAST, manifest::NAME)
    }

    /// The old files that must go before the new ones come, and those that can go after.
    /// A name can change from a file to a folder and back, or only in its letter case.
    fn stale(&self) -> (Vec<&String>, Vec<&String>) {
        let needed: BTreeSet<_> = self
            .after
            .iter()
            .map(String::as_str)
            .chain(self.folders())
            .map(fold)
            .collect();
        let is_in_the_way = |name: &&String| {
            parents(name).any(|parent| self.after.contains(parent)) || needed.contains(&fold(name))
        };
        self.before.difference(&self.after).partition(is_in_the_way)
    }

    fn place(&self, staged: &str, name: &str) -> Outcome {
        folder::rename(&self.staging.0.join(staged), &self.folder.join(name)).map_err(failed(
            "replace",
            self.folder,
            name,
        ))
    }

    fn remove(&self, name: &str) -> Outcome {
        folder::remove(self.folder, name).map_err(failed("remove", self.folder, name))
    }

    fn displace(&self, name: &str) -> Outcome {
        let path = self.folder.join(name);
        let removed = if path.is_dir() {
            remove_hollow(&path)
        } else {
            folder::remove(self.folder, name)
        };
        removed.map_err(failed("remove", self.folder, name))
    }
}

/// The staging folder, which is removed when the build ends, however it ends.
struct Staging(PathBuf);

impl Staging {
    fn clear(folder: &Path) -> io::Result<Self> {
        let path = folder.join(STAGING);
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => fs::remove_dir_all(&path)?,
            Ok(_) => fs::remove_file(&path)?,
            Err(_) => {}
        }
        Ok(Self(path))
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
