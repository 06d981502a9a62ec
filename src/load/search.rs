//! Finds the files that a [`Selector`] names.
//!
//! A file selects itself, and a folder selects the wanted files at any depth in it. A glob that
//! matches files selects only those, so that `schemas/*` does not publish `schemas/drafts/`. A glob
//! that matches only folders selects the files in them. For example, with these files:
//!
//! ```text
//! schemas/app.json
//! schemas/notes.txt
//! schemas/drafts/new.json
//! ```
//!
//! a search for JSON files finds:
//!
//! ```text
//! schemas      app.json and drafts/new.json
//! schemas/*    app.json, and drafts/ is reported as not entered
//! schemas/*/   drafts/new.json
//! schemas/d*   drafts/new.json
//! ```
//!
//! So a search has two steps. It walks the base folder, and collects the files and the folders that
//! match. Then it walks each matched folder whose pattern matched no file.
//!
//! Hidden files, editors' temporary files, dependencies and our own output are skipped.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::Selector;
use super::paths::{canonical, has_extension};

const IGNORED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// Hidden names that a web host gives a meaning to.
const PUBLISHED_DOTFILES: [&str; 3] = [".well-known", ".nojekyll", ".htaccess"];

const TEMP_FILE_SUFFIXES: [&str; 8] = [
    "~",
    ".swp",
    ".swx",
    ".tmp",
    ".bak",
    "___jb_tmp___",
    "___jb_old___",
    ".crswap",
];

/// The kinds of file that a search takes.
#[derive(Clone, Copy, Debug)]
pub enum FileFilter {
    /// Files with one of these extensions.
    Extensions(&'static [&'static str]),
    /// Files with one of these extensions. A glob also takes files that have no extension.
    ExtensionsOrNone(&'static [&'static str]),
    /// Every file that can be published as it is, including `.well-known` and `.nojekyll`.
    Everything,
}

/// A search for files, as data, so that `docs watch` can run it again.
#[derive(Clone, Debug)]
pub struct FileSearch {
    pub selector: Selector,
    pub wanted: FileFilter,
    /// Our own output folders, which are never entered.
    pub skipped: Vec<PathBuf>,
}

/// The result of a [`FileSearch`].
#[derive(Debug, Default)]
pub struct FoundFiles {
    /// The files, sorted by path.
    pub files: Vec<PathBuf>,
    /// Those of `files` that are symbolic links.
    pub links: BTreeSet<PathBuf>,
    /// The folders in which a new file could change the result.
    pub folders: Vec<PathBuf>,
    /// Folders that match the glob and hold wanted files, but were left out because the glob
    /// matches files too.
    pub unentered: Vec<PathBuf>,
    /// The paths to which access was denied.
    pub unreadable: Vec<(PathBuf, io::Error)>,
}

/// The result of one walk through a base folder.
#[derive(Default)]
struct FolderWalk {
    found: FoundFiles,
    /// The folders that the glob matches. A file is not in `found` just for being in one of these.
    matched_folders: Vec<PathBuf>,
}

impl FileSearch {
    /// Runs the search. A build calls `Disk::search` instead, which also logs it.
    pub fn run(&self) -> FoundFiles {
        let FolderWalk {
            mut found,
            matched_folders,
        } = self.walk();

        let mut selected_folders = Vec::new();
        for folder in matched_folders {
            if self.is_inside_a_match(&folder) {
                continue;
            }
            if self.selector.selects_folder(&folder, &found.files) {
                selected_folders.push(folder);
            } else if self.selector.max_depth().is_some()
                && !self.walk_folder(&folder).files.is_empty()
            {
                found.unentered.push(folder);
            }
        }

        for folder in &selected_folders {
            let inside = self.walk_folder(folder);
            found.files.extend(inside.files);
            found.links.extend(inside.links);
            found.folders.extend(inside.folders);
            found.unreadable.extend(inside.unreadable);
        }
        if !selected_folders.is_empty() {
            found.files.sort();
            found.files.dedup();
        }
        found
    }

    /// Returns whether the search starts in `folder`, matches it, or enters it.
    pub(super) fn reaches(&self, folder: &Path) -> bool {
        let base = &self.selector.base;
        if base.starts_with(folder) {
            return true;
        }
        if !folder.starts_with(base) {
            return false;
        }
        self.selector.matches(folder) || self.run().folders.iter().any(|entered| entered == folder)
    }

    /// Returns whether the glob also matches a folder above `folder`.
    fn is_inside_a_match(&self, folder: &Path) -> bool {
        folder
            .parent()
            .is_some_and(|parent| self.selector.covers(parent))
    }

    /// Finds the wanted files at any depth in `folder`, whatever the selector says.
    fn walk_folder(&self, folder: &Path) -> FoundFiles {
        let search = Self {
            selector: Selector::path(folder),
            wanted: self.wanted,
            skipped: self.skipped.clone(),
        };
        search.walk().found
    }

    /// Walks the base folder as deep as the selector can match.
    fn walk(&self) -> FolderWalk {
        let max_depth = self.selector.max_depth().unwrap_or(usize::MAX);
        let mut entries = WalkDir::new(&self.selector.base)
            .follow_links(true)
            .max_depth(max_depth)
            .sort_by_file_name()
            .into_iter();

        let mut walk = FolderWalk::default();
        // Links can lead to one folder by many ways without ever forming a loop.
        let mut link_targets = FxHashSet::default();

        while let Some(entry) = entries.next() {
            match entry {
                Err(error) => walk.found.add_error(error),
                Ok(folder) if folder.file_type().is_dir() => {
                    if self.is_ignored(&folder)
                        || (folder.path_is_symlink()
                            && !link_targets.insert(canonical(folder.path())))
                    {
                        entries.skip_current_dir();
                        continue;
                    }
                    if !is_base(&folder)
                        && self.selector.is_glob()
                        && self.selector.matches(folder.path())
                    {
                        walk.matched_folders.push(folder.path().to_owned());
                    }
                    if folder.depth() < max_depth {
                        walk.found.folders.push(folder.into_path());
                    }
                }
                Ok(file) if self.takes_file(&file) => walk.found.add_file(file),
                Ok(_) => {}
            }
        }
        walk
    }

    /// Returns whether a file or folder is skipped, whatever the selector says. The base never is.
    fn is_ignored(&self, entry: &DirEntry) -> bool {
        if is_base(entry) {
            return false;
        }

        let path = entry.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if entry.file_type().is_dir() {
            let is_output = self.skipped.iter().any(|skipped| skipped == path);
            if is_output || IGNORED_FOLDERS.contains(&&*name) {
                return true;
            }
        }

        let is_published =
            matches!(self.wanted, FileFilter::Everything) && PUBLISHED_DOTFILES.contains(&&*name);
        let is_hidden = name.starts_with('.') && !is_published;
        is_hidden || is_editor_temp_file(&name)
    }

    /// Returns whether `entry` is a file that belongs in the result.
    fn takes_file(&self, entry: &DirEntry) -> bool {
        if !entry.file_type().is_file() {
            return false;
        }
        // A file that the user named is taken whatever its name is.
        if is_base(entry) {
            return true;
        }
        if self.is_ignored(entry)
            || self.selector.only_folders
            || !self.accepts_extension(entry.path())
        {
            return false;
        }
        !self.selector.is_glob() || self.selector.matches(entry.path())
    }

    fn accepts_extension(&self, path: &Path) -> bool {
        let selector = &self.selector;
        match self.wanted {
            FileFilter::Everything => true,
            FileFilter::ExtensionsOrNone(_) if selector.is_glob() && path.extension().is_none() => {
                true
            }
            FileFilter::Extensions(extensions) | FileFilter::ExtensionsOrNone(extensions) => {
                selector.has_explicit_suffix() || has_extension(path, extensions)
            }
        }
    }
}

impl FoundFiles {
    fn add_file(&mut self, file: DirEntry) {
        if file.path_is_symlink() {
            self.links.insert(file.path().to_owned());
        }
        self.files.push(file.into_path());
    }

    /// Records `error` if access was denied. Other errors, such as a broken link, are ignored.
    fn add_error(&mut self, error: walkdir::Error) {
        if let Some(path) = error.path().map(Path::to_owned)
            && let Some(error) = error.into_io_error()
            && error.kind() == io::ErrorKind::PermissionDenied
        {
            self.unreadable.push((path, error));
        }
    }
}

/// Returns whether `entry` is where the walk started.
fn is_base(entry: &DirEntry) -> bool {
    entry.depth() == 0
}

/// Returns whether `name` is one that editors give to their backup, swap and lock files.
fn is_editor_temp_file(name: &str) -> bool {
    let is_vim_probe = name == "4913";
    let is_office_lock = name.starts_with("~$");
    let is_emacs_autosave = name.starts_with('#') && name.ends_with('#');

    is_vim_probe
        || is_office_lock
        || is_emacs_autosave
        || TEMP_FILE_SUFFIXES
            .iter()
            .any(|suffix| name.ends_with(suffix))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn temporary_files_of_editors_are_recognized() {
        for name in [
            "a.json~",
            "#a.json#",
            "4913",
            "a.json.swp",
            "a.json___jb_tmp___",
        ] {
            assert!(is_editor_temp_file(name), "{name}");
        }
        assert!(!is_editor_temp_file("a.json"));
    }
}
