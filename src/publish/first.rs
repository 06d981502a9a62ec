//! The first site of a new output folder. There is none to keep in step with, so it arrives whole, by renaming
//! the folder: a rename for each file would take a twentieth of a build.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use rayon::prelude::*;

use super::folder::{STAGING, parents};
use super::manifest;
use crate::util::site_files::Files;

/// Puts `files` in place of `folder`, which is locked. It fails unless that is empty, and then leaves it as it was.
pub fn write(folder: &Path, files: &Files) -> io::Result<()> {
    let (staging, name) = (folder.join(STAGING), folder.file_name().unwrap_or_default());
    let beside = folder.with_file_name(format!("{STAGING}-{}", name.display()));
    // A build that was killed between the two renames has left this.
    let _ = fs::remove_dir_all(&beside);
    fs::create_dir(&staging)?;
    removing_on_failure(&staging, || {
        stage(&staging, files).and_then(|()| fs::rename(&staging, &beside))
    })?;
    removing_on_failure(&beside, || fs::rename(&beside, folder))
}

fn stage(staging: &Path, files: &Files) -> io::Result<()> {
    let folders: BTreeSet<_> = files.keys().flat_map(|name| parents(name)).collect();
    folders
        .into_iter()
        .try_for_each(|name| fs::create_dir(staging.join(name)))?;
    files
        .par_iter()
        .try_for_each(|(name, bytes)| fs::write(staging.join(name), bytes))?;
    fs::write(
        staging.join(manifest::NAME),
        manifest::text(&files.keys().cloned().collect()),
    )
}

fn removing_on_failure(folder: &Path, step: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    step().inspect_err(|_| drop(fs::remove_dir_all(folder)))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn listing(root: &Path) -> Vec<String> {
        let entries = walkdir::WalkDir::new(root)
            .min_depth(1)
            .sort_by_file_name()
            .into_iter();
        entries
            .map(|entry| crate::load::paths::relative(root, entry.unwrap().path()))
            .collect()
    }

    fn write_beside(foreign: &[&str], names: &[&str]) -> (bool, Vec<String>) {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("dist");
        fs::create_dir(&folder).unwrap();
        foreign
            .iter()
            .for_each(|name| fs::write(folder.join(name), "").unwrap());
        let files = names
            .iter()
            .map(|name| (name.to_string(), b"text".to_vec()))
            .collect();
        (write(&folder, &files).is_ok(), listing(root.path()))
    }

    #[test]
    fn a_site_arrives_with_its_manifest_and_nothing_else() {
        let (is_written, found) = write_beside(&[], &["a/b/c.html"]);
        assert!(is_written);
        assert_eq!(
            found,
            [
                "dist",
                "dist/.hyperdocs-manifest.json",
                "dist/a",
                "dist/a/b",
                "dist/a/b/c.html"
            ]
        );
    }

    #[test]
    fn a_file_that_came_meanwhile_is_kept() {
        assert_eq!(
            write_beside(&["CNAME"], &["index.html"]),
            (false, vec!["dist".into(), "dist/CNAME".into()])
        );
    }

    #[test]
    fn a_write_that_fails_leaves_nothing() {
        assert_eq!(
            write_beside(&[], &["a", "a/b.html"]),
            (false, vec!["dist".into()])
        );
    }
}
