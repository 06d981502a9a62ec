//! Finds what stands where a build would write, apart from the files that the manifest lists.
//! Nothing here changes the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::filesystem::{has_content, regular_file};
use super::manifest;
use crate::limits;
use crate::load::paths::{self, parent_folders};
use crate::util::recognize;
use crate::util::site_files::SiteFiles;
use crate::util::text::fold_case;

/// What stands in the way of one of the site's files.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle<'n> {
    /// A file or a link that the manifest does not list.
    File(Resemblance),
    /// A file that the manifest does not list, with the name of a folder that the site's file goes into.
    FileInPlaceOfFolder(&'n str),
    /// A folder that holds nothing but folders and listed files.
    FolderWithoutUserFiles,
    /// A folder that holds something else, or that cannot be read.
    FolderWithUserFiles,
}

/// How much a file that the manifest does not list looks like our output.
#[derive(Clone, Copy, PartialEq)]
pub enum Resemblance {
    /// Only a build would have written the file: it has our signature, or our bytes under a fingerprinted name.
    CertainlyOurs,
    /// The file has the bytes that we would write, but it may be a copy that the user put there.
    SameBytes,
    /// The file is laid out as our `llms.txt` or sitemap is, which a person could also do.
    SameLayout,
    Unrelated,
}

/// Returns the obstacle of each of `files` that has one, by the name of the site's file.
pub fn find<'n>(folder: &Path, files: &'n SiteFiles) -> BTreeMap<&'n str, Obstacle<'n>> {
    let mut obstacles = BTreeMap::new();
    let Ok(listed) = manifest::read(folder) else {
        // The manifest is of a later version, and `write` will refuse the folder.
        return obstacles;
    };
    if !folder.is_dir() {
        return obstacles;
    }

    let output = OutputFolder {
        path: folder,
        listed,
    };
    for (name, bytes) in files {
        if let Some(obstacle) = output.obstacle(name, bytes) {
            obstacles.insert(name.as_str(), obstacle);
        }
    }

    // Another build may have placed files since the manifest was read. A build lists its files before it
    // places them, so a second look at the manifest shows which those are.
    if obstacles.values().any(Obstacle::is_file) {
        let listed_now = manifest::read(folder).unwrap_or_default();
        obstacles.retain(|name, obstacle| !obstacle.is_file() || !listed_now.contains(*name));
    }
    obstacles
}

impl Obstacle<'_> {
    fn is_file(&self) -> bool {
        matches!(self, Self::File(_))
    }
}

/// The output folder, and the names that its manifest lists.
struct OutputFolder<'f> {
    path: &'f Path,
    listed: BTreeSet<String>,
}

impl OutputFolder<'_> {
    /// Returns what stands in the way of writing `bytes` to the file `name`, if anything does.
    fn obstacle<'n>(&self, name: &'n str, bytes: &[u8]) -> Option<Obstacle<'n>> {
        let Ok(existing) = self.path.join(name).symlink_metadata() else {
            return self.obstacle_among_parents(name);
        };

        if existing.is_dir() {
            if self.holds_only_listed_files(name) {
                Some(Obstacle::FolderWithoutUserFiles)
            } else {
                Some(Obstacle::FolderWithUserFiles)
            }
        } else if self.lists(name) {
            None
        } else {
            Some(Obstacle::File(self.resemblance(name, bytes)))
        }
    }

    /// Looks for an unlisted file in place of one of the folders on the way to `name`.
    fn obstacle_among_parents<'n>(&self, name: &'n str) -> Option<Obstacle<'n>> {
        let file = parent_folders(name).find(|parent| regular_file(self.path, parent).is_some());
        match file {
            Some(file) if !self.lists(file) => Some(Obstacle::FileInPlaceOfFolder(file)),
            _ => None,
        }
    }

    /// Returns whether the manifest lists the file `name`, exactly, or in another letter case on a
    /// file system that ignores case.
    fn lists(&self, name: &str) -> bool {
        if self.listed.contains(name) {
            return true;
        }
        regular_file(self.path, name).is_some()
            && self
                .listed
                .iter()
                .any(|listed| self.is_same_file(listed, name))
    }

    /// Returns whether two names differ only in letter case, on a file system where that makes no difference.
    fn is_same_file(&self, one: &str, other: &str) -> bool {
        one.len() == other.len()
            && fold_case(one) == fold_case(other)
            && paths::canonical(&self.path.join(one)) == paths::canonical(&self.path.join(other))
    }

    fn holds_only_listed_files(&self, folder_name: &str) -> bool {
        let mut entries = WalkDir::new(self.path.join(folder_name)).into_iter();
        entries.all(|entry| entry.is_ok_and(|entry| self.is_folder_or_listed_file(&entry)))
    }

    fn is_folder_or_listed_file(&self, entry: &DirEntry) -> bool {
        if entry.file_type().is_file() {
            self.listed
                .contains(&paths::relative(self.path, entry.path()))
        } else {
            entry.file_type().is_dir()
        }
    }

    /// Compares the existing file `name` with our output. `bytes` are what the build would write there.
    fn resemblance(&self, name: &str, bytes: &[u8]) -> Resemblance {
        let Some(path) = regular_file(self.path, name) else {
            return Resemblance::Unrelated;
        };
        let text = read_page(&path);
        let has_same_bytes = has_content(&path, bytes);

        if recognize::is_surely_ours(name, &text)
            || (has_same_bytes && recognize::is_fingerprinted(name))
        {
            Resemblance::CertainlyOurs
        } else if has_same_bytes {
            Resemblance::SameBytes
        } else if recognize::has_our_layout(name, &text) {
            Resemblance::SameLayout
        } else {
            Resemblance::Unrelated
        }
    }
}

/// Returns the text of a file, or an empty text if the file is not UTF-8 or is larger than a page can be.
pub fn read_page(path: &Path) -> String {
    match path.metadata() {
        Ok(file) if file.len() <= limits::PAGE_BYTES as u64 => {
            fs::read_to_string(path).unwrap_or_default()
        }
        _ => String::new(),
    }
}
