//! Files in memory to the output folder, so that a fault at any moment leaves every file whole.
//!
//! Changed files are first written to a staging folder inside the output, where a full disk stops
//! the build before the site is touched. Then the manifest takes on the new names, each file moves
//! into place by a rename, and only then are the old ones removed and forgotten.

mod manifest;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Disk, paths};
use crate::site_files::Files;

const STAGING: &str = ".hyperdocs-staging";

type Outcome<T = ()> = Result<T, Diagnostic>;

/// Refuses an output folder that holds the project, or anything that the build read.
pub fn check_destination(config: &Config, disk: &Disk) -> Outcome {
    let (written, real) = (&config.destination, paths::real(&config.destination));
    let selectors = [&config.schemas, &config.templates, &config.guides, &config.static_files].into_iter().flatten();
    let folders =
        selectors.map(|selector| selector.base.clone()).filter(|base| base.exists()).chain([config.root.clone()]);
    let is_inside = |path: &PathBuf| path.starts_with(written) || path.starts_with(&real);
    match folders.map(|folder| paths::real(&folder)).chain(disk.files()).find(is_inside) {
        None => Ok(()),
        Some(source) => {
            let held =
                if source == paths::real(&config.root) { "the project".to_owned() } else { config.name_of(&source) };
            let message = format!("the output folder `{}` holds {held}", config.name_of(written));
            Err(Diagnostic::error(Code::UnsafeOutput, message).help("choose a folder of its own, such as `dist`"))
        }
    }
}

/// The site that the last build left in `folder`.
pub fn last_site(folder: &Path) -> Files {
    let names = manifest::read(folder).unwrap_or_default().into_iter();
    names
        .filter_map(|name| Some((fs::read(plain_file(folder, &name)?).ok()?, name)))
        .map(|(bytes, name)| (name, bytes))
        .collect()
}

pub fn write(folder: &Path, files: &Files) -> Outcome {
    let failed = |action: &str, name: &str, error: io::Error| {
        Diagnostic::io(action, folder.join(name).display(), &error)
            .help("mend this and build again: no file is left half written")
    };
    fs::create_dir_all(folder).map_err(|error| failed("create", "", error))?;
    let _lock = lock(folder).map_err(|error| failed("lock", "", error))?;
    let before = manifest::read(folder)?;
    let after: BTreeSet<String> = files.keys().cloned().collect();
    let stale: Vec<_> = before.difference(&after).collect();
    let parents: BTreeSet<_> =
        files.keys().flat_map(|name| name.match_indices('/').map(|(at, _)| &name[..at])).collect();
    if let Some(link) = parents.iter().find(|parent| folder.join(parent).is_symlink()) {
        let error =
            Diagnostic::error(Code::UnsafeOutput, format!("{} is a symbolic link", folder.join(link).display()));
        return Err(
            error.help("nothing is written through a link, which could lead outside the output folder: remove it")
        );
    }

    let staging = Staging::clear(folder).map_err(|error| failed("clear", STAGING, error))?;
    let is_current = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64)
            && fs::read(path).is_ok_and(|found| found == bytes)
    };
    let changed: Vec<_> = files.par_iter().filter(|(name, bytes)| !is_current(name, bytes)).collect();
    let last_manifest = manifest::text(&after);
    if changed.is_empty() && is_current(manifest::NAME, &last_manifest) {
        return Ok(());
    }
    fs::create_dir(&staging.0).map_err(|error| failed("write to", "", error))?;
    let stage = |name: &str, bytes: &[u8]| fs::write(staging.0.join(name), bytes);
    changed.par_iter().enumerate().try_for_each(|(number, (name, bytes))| {
        stage(&number.to_string(), bytes).map_err(|error| failed("write", name, error))
    })?;
    stage("both", &manifest::text(&before.union(&after).cloned().collect()))
        .map_err(|error| failed("write", manifest::NAME, error))?;
    stage("last", &last_manifest).map_err(|error| failed("write", manifest::NAME, error))?;

    let place = |staged: &str, name: &str| {
        fs::rename(staging.0.join(staged), folder.join(name)).map_err(|error| failed("replace", name, error))
    };
    place("both", manifest::NAME)?;
    // A name can change from a file to a folder and back, or only in its letter case.
    let folded: BTreeSet<_> =
        after.iter().map(String::as_str).chain(parents.iter().copied()).map(crate::text::fold).collect();
    let is_in_the_way = |name: &&String| {
        Path::new(name).ancestors().any(|part| part.to_str().is_some_and(|part| after.contains(part)))
            || folded.contains(&crate::text::fold(name))
    };
    let (in_the_way, stale): (Vec<_>, Vec<_>) = stale.into_iter().partition(is_in_the_way);
    let remove = |name: &String| remove(folder, name).map_err(|error| failed("remove", name, error));
    in_the_way.into_iter().try_for_each(remove)?;
    parents.iter().try_for_each(|parent| {
        fs::create_dir_all(folder.join(parent)).map_err(|error| failed("create", parent, error))
    })?;
    // Assets go first, so that no page is there before what it loads.
    let (pages, assets): (Vec<_>, Vec<_>) =
        changed.iter().enumerate().partition(|(_, (name, _))| name.ends_with(".html"));
    assets.into_iter().chain(pages).try_for_each(|(number, (name, _))| place(&number.to_string(), name))?;
    stale.into_iter().try_for_each(remove)?;
    place("last", manifest::NAME)
}

/// Holds other builds off until it is dropped, or this process dies.
fn lock(folder: &Path) -> io::Result<File> {
    let file = if cfg!(unix) { File::open(folder)? } else { File::create(folder.join(".hyperdocs-lock"))? };
    // Some network file systems have no locks, and are no reason not to build.
    let _ = file.lock();
    Ok(file)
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

/// The path of `name`, if it is a file and no link is on the way to it.
fn plain_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let path = folder.join(name);
    let has_link = path.ancestors().take_while(|part| *part != folder).any(Path::is_symlink);
    (!has_link && path.is_file()).then_some(path)
}

/// Removes a file, and the folders that this leaves empty.
fn remove(folder: &Path, name: &str) -> io::Result<()> {
    let Some(path) = plain_file(folder, name) else { return Ok(()) };
    fs::remove_file(&path)?;
    let _ = path.ancestors().skip(1).take_while(|parent| *parent != folder).try_for_each(fs::remove_dir);
    Ok(())
}
