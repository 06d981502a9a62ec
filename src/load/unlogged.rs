//! The few reads that do not make a path an input of the build.
//!
//! The other methods of [`Disk`] record what they read. A path in the output folder must stay out of
//! that record, for two reasons. `docs watch` compares the record with the disk, so a build that
//! writes or removes the file would start the next build. And `publish` refuses an output folder that
//! holds a recorded file.

use std::path::{Path, PathBuf};

use super::{Disk, paths};
use crate::util::recognize::is_our_page;
use crate::util::site_files::MANIFEST_FILE;

impl Disk {
    /// Whether something other than a page of an earlier build is at `path` in an output folder.
    ///
    /// The path is not recorded, so a change to it does not make `docs watch` rebuild.
    pub fn has_user_content_in_output(&self, path: &Path) -> bool {
        path.exists() && !is_generated_page(path)
    }

    /// Whether `file` is in the output of an earlier build, below the project's folder `root`.
    pub fn is_in_a_site(&self, file: &Path, root: &Path) -> bool {
        let mut folders = file
            .ancestors()
            .skip(1)
            .take_while(|folder| !root.starts_with(folder));
        folders.any(|folder| folder.join(MANIFEST_FILE).is_file())
    }

    /// The entries of `folder`, for a "did you mean" hint. No page depends on them, so the folder
    /// is not recorded.
    pub fn entries_for_a_hint(&self, folder: &Path) -> Vec<PathBuf> {
        match folder.read_dir() {
            Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
            Err(_) => Vec::new(),
        }
    }
}

fn is_generated_page(path: &Path) -> bool {
    path.is_file()
        && paths::has_extension(path, &["html"])
        && std::fs::read_to_string(path).is_ok_and(|html| is_our_page(&html))
}

#[cfg(test)]
mod tests {
    use super::*;

    const GENERATED_PAGE: &str = r#"<head><meta name="generator" content="hyperdocs"></head>"#;

    #[test]
    fn a_page_of_an_earlier_build_is_not_user_content() {
        let output = tempfile::tempdir().unwrap();
        let generated = output.path().join("generated.html");
        let handwritten = output.path().join("handwritten.html");
        std::fs::write(&generated, GENERATED_PAGE).unwrap();
        std::fs::write(&handwritten, "<p>Hello</p>").unwrap();

        let disk = Disk::default();
        assert!(!disk.has_user_content_in_output(&generated));
        assert!(!disk.has_user_content_in_output(&output.path().join("missing.html")));
        assert!(disk.has_user_content_in_output(&handwritten));
        assert!(disk.has_user_content_in_output(output.path()));
    }

    #[test]
    fn a_change_in_the_output_folder_is_not_a_change_of_the_inputs() {
        let output = tempfile::tempdir().unwrap();
        let page = output.path().join("old.html");
        std::fs::write(&page, GENERATED_PAGE).unwrap();

        let disk = Disk::default();
        disk.has_user_content_in_output(&page);
        std::fs::remove_file(&page).unwrap();

        assert!(!disk.check_for_changes().changed);
        assert!(disk.files().is_empty());
    }
}
