//! Finds our own files that the site no longer has, and that the manifest does not list either.
//! Nothing here changes the disk.
//!
//! Such files are left over when a folder loses its manifest, as it does when it is copied without
//! its hidden files. A page with our signature could also be a copy that the user keeps. So a page is
//! removed only if the last build's own list of pages has it, and any other gets a warning:
//!
//! ```text
//! old.html                     signed, and in search-index.js        removed
//! assets/nav-0123456789.js     named by the hash of its content      removed
//! console-data/old.js          our data, in our folder for it        removed
//! old.md                       beside a page that is left over       kept, with a warning
//! saved.html                   signed, and in no list                kept, with a warning
//! about.html                   not signed                            kept
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::last_build::{LLMS_TXT, LastBuild};
use super::manifest;
use super::obstacles::read_page;
use crate::load::paths::{self, parent_folders};
use crate::render::fingerprinted;
use crate::util::recognize;
use crate::util::site_files::{CONSOLE_DATA, CONSOLE_DATA_FOLDER, SEARCH_PARTS_FOLDER, SiteFiles};
use crate::util::text::fold_case;

/// The files that earlier builds have left in an output folder.
#[derive(Default)]
pub struct Leftovers {
    /// The files that certainly belong to the last build.
    pub to_remove: BTreeSet<String>,
    /// The pages that the user may have put there.
    pub to_report: BTreeSet<String>,
}

/// Finds the leftovers in `folder`, which is about to get `files`.
pub fn find(folder: &Path, files: &SiteFiles) -> Leftovers {
    let mut leftovers = Leftovers::default();
    let Ok(listed) = manifest::read(folder) else {
        return leftovers;
    };

    let unlisted = unlisted_files(folder, files, &listed);
    // With a manifest, what it does not list is never removed.
    let mut last_builds = BTreeMap::new();
    if listed.is_empty() && !unlisted.is_empty() {
        last_builds = read_last_builds(folder, files);
    }

    for name in &unlisted {
        let (last_build, name_in_build) = last_build_of(name, &last_builds);

        if is_our_page(folder, name) {
            if last_build.is_some_and(|build| build.has_page(name_in_build)) {
                leftovers.to_remove.insert(name.clone());
            } else {
                leftovers.to_report.insert(name.clone());
            }

            let markdown = format!("{}.md", name.trim_end_matches(".html"));
            if unlisted.contains(&markdown) {
                leftovers.to_report.insert(markdown);
            }
        } else if last_build.is_some_and(LastBuild::has_pages) {
            let path = folder.join(name);
            if is_our_asset(&path, name_in_build) || is_our_data(&path, name_in_build) {
                leftovers.to_remove.insert(name.clone());
            }
        }
    }
    leftovers
}

/// Returns the names of the files in `folder` that are neither among `files` nor `listed`.
///
/// If the manifest lists anything, only the folders that the site uses are searched.
fn unlisted_files(folder: &Path, files: &SiteFiles, listed: &BTreeSet<String>) -> BTreeSet<String> {
    let site_folders: FxHashSet<_> = files.keys().flat_map(|name| parent_folders(name)).collect();
    let is_searched = |entry: &DirEntry| {
        if !entry.file_type().is_dir() {
            return true;
        }
        let name = paths::relative(folder, entry.path());
        site_folders.contains(name.as_str()) || (listed.is_empty() && may_be_ours(entry))
    };

    let mut names = BTreeSet::new();
    let entries = WalkDir::new(folder).min_depth(1).into_iter();
    for entry in entries.filter_entry(is_searched).flatten() {
        let name = paths::relative(folder, entry.path());
        if entry.file_type().is_file() && !files.contains_key(&name) && !listed.contains(&name) {
            names.insert(name);
        }
    }

    // On some file systems, a name in another letter case is the site's own file.
    if !names.is_empty() {
        let folded: FxHashSet<_> = files.keys().map(|name| fold_case(name)).collect();
        names.retain(|name| !folded.contains(&fold_case(name)));
    }
    names
}

/// A hidden folder is the user's, and a folder with a manifest is another site.
fn may_be_ours(subfolder: &DirEntry) -> bool {
    let is_hidden = subfolder.file_name().as_encoded_bytes().starts_with(b".");
    !is_hidden && !subfolder.path().join(manifest::NAME).exists()
}

/// Reads the last build of each version that the site has, by the name of the version's folder.
/// That name is empty for the newest version.
fn read_last_builds<'f>(folder: &Path, files: &'f SiteFiles) -> BTreeMap<&'f str, LastBuild> {
    let mut builds = BTreeMap::from([("", LastBuild::read(folder))]);
    for name in files.keys() {
        if let Some((version, LLMS_TXT)) = name.split_once('/') {
            builds.insert(version, LastBuild::read(&folder.join(version)));
        }
    }
    builds
}

/// Returns the build in whose folder the file `name` is, and the file's name in that folder.
fn last_build_of<'b, 'n>(
    name: &'n str,
    builds: &'b BTreeMap<&str, LastBuild>,
) -> (Option<&'b LastBuild>, &'n str) {
    if let Some((version, rest)) = name.split_once('/')
        && let Some(build) = builds.get(version)
    {
        return (Some(build), rest);
    }
    (builds.get(""), name)
}

fn is_our_page(folder: &Path, name: &str) -> bool {
    name.ends_with(".html") && recognize::is_our_page(&read_page(&folder.join(name)))
}

/// Returns whether the file at `path` is a part of the search index or data of the console, under a
/// `name` that a build gives to those.
fn is_our_data(path: &Path, name: &str) -> bool {
    let has_our_name = name == CONSOLE_DATA
        || name.starts_with(CONSOLE_DATA_FOLDER)
        || name.starts_with(SEARCH_PARTS_FOLDER);
    has_our_name && name.ends_with(".js") && recognize::is_surely_ours(name, &read_page(path))
}

/// Returns whether `name` is `assets/NAME-HASH.EXT`, with our hash of the file at `path`.
fn is_our_asset(path: &Path, name: &str) -> bool {
    if name.starts_with("assets/")
        && recognize::is_fingerprinted(name)
        && let Some((hashed_stem, extension)) = name.rsplit_once('.')
        && let Some((stem, _hash)) = hashed_stem.rsplit_once('-')
        && let Ok(bytes) = fs::read(path)
    {
        fingerprinted(&format!("{stem}.{extension}"), &bytes) == name
    } else {
        false
    }
}
