//! Writes the files in memory to the output folder, so that a failure at any moment leaves every file whole.
//!
//! The steps, for a build that adds `new.html` and drops `old.html`:
//!
//! ```text
//! step                                                the manifest then lists
//! 1. write new.html into the staging folder           old.html
//! 2. replace the manifest                             new.html, old.html
//! 3. remove what is in the way, and create folders    new.html, old.html
//! 4. rename the staged file to new.html               new.html, old.html
//! 5. remove old.html                                  new.html, old.html
//! 6. replace the manifest                             new.html
//! ```
//!
//! A full disk stops the build in step 1, before the site is touched. After that, the manifest lists each of our
//! files for as long as the file exists, so the next build can repair what a killed build has left.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rayon::prelude::*;

use super::filesystem::{self, has_content};
use super::lock::lock_folder;
use super::manifest;
use super::permission::WritePermission;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::paths::parent_folders;
use crate::util::site_files::SiteFiles;
use crate::util::text::fold_case;

/// The folder inside the output folder where files wait until all are written.
const STAGING: &str = ".hyperdocs-staging";
/// The staged name of the manifest that lists the old files and the new.
const INTERIM_MANIFEST: &str = "both";
/// The staged name of the manifest that lists only the new files.
const FINAL_MANIFEST: &str = "last";

/// Makes `folder` hold `files`, as far as `permission` allows, and removes the files that the site no longer has.
pub fn write(
    folder: &Path,
    files: &SiteFiles,
    permission: &WritePermission,
) -> Result<(), Diagnostic> {
    fs::create_dir_all(folder).map_err(|error| io_error("create", folder, "", &error))?;
    let _lock = lock_folder(folder).map_err(|error| io_error("lock", folder, "", &error))?;

    let mut old_names = manifest::read(folder)?;
    old_names.extend(permission.leftovers_to_remove.iter().cloned());
    let new_names = files
        .keys()
        .filter(|name| !permission.skipped.contains(*name))
        .cloned()
        .collect();
    let staging =
        StagingFolder::reset(folder).map_err(|error| io_error("clear", folder, STAGING, &error))?;
    let update = FolderUpdate {
        folder,
        staging,
        old_names,
        new_names,
    };
    update.refuse_symbolic_links()?;

    let changed = update.changed_files(files);
    if changed.is_empty() && update.is_manifest_current() {
        return Ok(());
    }

    update.stage(&changed)?;
    update.commit(&changed, permission)
}

/// Returns the error for a failed `action` on `name` in `folder`. An empty `name` means the folder itself.
fn io_error(action: &str, folder: &Path, name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::io(action, folder.join(name).display(), error)
        .help("mend this and build again: no file is left half written")
}

/// A file of the site whose content is not yet in the output folder.
struct ChangedFile<'f> {
    name: &'f str,
    bytes: &'f [u8],
    /// The file's name in the staging folder. It is a number, so that staging needs no subfolders.
    staged_name: String,
}

/// The change of an output folder from one build's files to the next build's.
struct FolderUpdate<'f> {
    folder: &'f Path,
    staging: StagingFolder,
    /// The names that the manifest lists before the update, or would list if it had not been lost.
    old_names: BTreeSet<String>,
    /// The names that the manifest lists after the update.
    new_names: BTreeSet<String>,
}

/// The listed files that the site no longer has.
struct StaleFiles<'u> {
    /// These must be removed before the new files are placed. A name can change from a file to a folder, from a
    /// folder to a file, or only in its letter case.
    blocking: Vec<&'u str>,
    /// These are removed afterwards.
    others: Vec<&'u str>,
}

impl FolderUpdate<'_> {
    /// Returns the subfolders that the new files go into.
    fn new_folders(&self) -> BTreeSet<&str> {
        self.new_names
            .iter()
            .flat_map(|name| parent_folders(name))
            .collect()
    }

    /// Fails if a new file would be written through a symbolic link.
    fn refuse_symbolic_links(&self) -> Result<(), Diagnostic> {
        for name in self.new_folders() {
            let path = self.folder.join(name);
            if path.is_symlink() {
                let message = format!("{} is a symbolic link", path.display());
                let help = "nothing is written through a link, which could lead outside the output folder: remove it";
                return Err(Diagnostic::error(Code::UnsafeOutput, message).help(help));
            }
        }
        Ok(())
    }

    /// Returns those of `files` that may be written and differ from what the folder holds.
    fn changed_files<'f>(&self, files: &'f SiteFiles) -> Vec<ChangedFile<'f>> {
        let differing: Vec<_> = files
            .par_iter()
            .filter(|(name, _)| self.new_names.contains(*name))
            .filter(|(name, bytes)| !has_content(&self.folder.join(name), bytes))
            .collect();

        let mut changed = Vec::new();
        for (number, (name, bytes)) in differing.into_iter().enumerate() {
            changed.push(ChangedFile {
                name,
                bytes,
                staged_name: number.to_string(),
            });
        }
        changed
    }

    fn is_manifest_current(&self) -> bool {
        has_content(
            &self.folder.join(manifest::NAME),
            &manifest::to_bytes(&self.new_names),
        )
    }

    /// Step 1: writes the changed files and both manifests into the staging folder.
    fn stage(&self, changed: &[ChangedFile]) -> Result<(), Diagnostic> {
        fs::create_dir(&self.staging.path).map_err(|error| self.error("write to", "", &error))?;

        changed
            .par_iter()
            .try_for_each(|file| self.stage_file(&file.staged_name, file.name, file.bytes))?;

        let all_names = self.old_names.union(&self.new_names).cloned().collect();
        self.stage_file(
            INTERIM_MANIFEST,
            manifest::NAME,
            &manifest::to_bytes(&all_names),
        )?;
        self.stage_file(
            FINAL_MANIFEST,
            manifest::NAME,
            &manifest::to_bytes(&self.new_names),
        )
    }

    /// Steps 2 to 6: moves the staged files into place, and removes the stale ones.
    fn commit(
        &self,
        changed: &[ChangedFile],
        permission: &WritePermission,
    ) -> Result<(), Diagnostic> {
        self.move_into_place(INTERIM_MANIFEST, manifest::NAME)?;

        let stale = self.stale_files();
        for name in stale.blocking {
            self.remove_file(name)?;
        }
        for name in &permission.obstacles_to_remove {
            self.remove_obstacle(name)?;
        }
        for name in self.new_folders() {
            fs::create_dir_all(self.folder.join(name))
                .map_err(|error| self.error("create", name, &error))?;
        }

        // Assets go first, so that no page is there before what it loads.
        let (pages, assets): (Vec<_>, Vec<_>) = changed
            .iter()
            .partition(|file| file.name.ends_with(".html"));
        for file in assets.into_iter().chain(pages) {
            self.move_into_place(&file.staged_name, file.name)?;
        }

        for name in stale.others {
            self.remove_file(name)?;
        }
        self.move_into_place(FINAL_MANIFEST, manifest::NAME)
    }

    fn stale_files(&self) -> StaleFiles<'_> {
        let mut needed_names: BTreeSet<_> =
            self.new_names.iter().map(|name| fold_case(name)).collect();
        needed_names.extend(self.new_folders().into_iter().map(fold_case));

        let mut stale = StaleFiles {
            blocking: Vec::new(),
            others: Vec::new(),
        };
        for name in self.old_names.difference(&self.new_names) {
            let folder_becomes_file =
                parent_folders(name).any(|parent| self.new_names.contains(parent));
            if folder_becomes_file || needed_names.contains(&fold_case(name)) {
                stale.blocking.push(name);
            } else {
                stale.others.push(name);
            }
        }
        stale
    }

    /// Writes `bytes` to `staged_name` in the staging folder. An error gives the file's `name` in the site.
    fn stage_file(&self, staged_name: &str, name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        let path = self.staging.path.join(staged_name);
        fs::write(path, bytes).map_err(|error| self.error("write", name, &error))
    }

    fn move_into_place(&self, staged_name: &str, name: &str) -> Result<(), Diagnostic> {
        let from = self.staging.path.join(staged_name);
        let to = self.folder.join(name);
        filesystem::rename(&from, &to).map_err(|error| self.error("replace", name, &error))
    }

    fn remove_file(&self, name: &str) -> Result<(), Diagnostic> {
        filesystem::remove_file(self.folder, name)
            .map_err(|error| self.error("remove", name, &error))
    }

    /// Removes a file, or a folder that by now holds no files. A folder that still holds one is an error.
    fn remove_obstacle(&self, name: &str) -> Result<(), Diagnostic> {
        let path = self.folder.join(name);
        if path.is_dir() {
            filesystem::remove_empty_folders(&path)
                .map_err(|error| self.error("remove", name, &error))
        } else {
            self.remove_file(name)
        }
    }

    fn error(&self, action: &str, name: &str, error: &io::Error) -> Diagnostic {
        io_error(action, self.folder, name, error)
    }
}

/// The staging folder, which is removed when this is dropped, whether the build has succeeded or not.
struct StagingFolder {
    path: PathBuf,
}

impl StagingFolder {
    /// Removes whatever a killed build has left under the staging folder's name. This does not create the folder.
    fn reset(output_folder: &Path) -> io::Result<Self> {
        let path = output_folder.join(STAGING);
        match path.symlink_metadata() {
            Ok(existing) if existing.is_dir() => fs::remove_dir_all(&path)?,
            Ok(_) => fs::remove_file(&path)?,
            Err(_) => {}
        }
        Ok(Self { path })
    }
}

impl Drop for StagingFolder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}
