//! Copies the files of a commit to a temporary folder.
//!
//! The copy goes through a temporary index, so the work tree and its index are not touched. A commit
//! does not hold the files of a submodule, nor those behind a symbolic link that leaves the
//! repository. Each of these is an empty folder in the copy, and is listed so that the diff can tell
//! whether it has missed anything.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::git::{Repository, input_file, run, scratch_error};
use super::paths;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};

/// The modes that git records for a symbolic link and for a submodule.
const LINK_MODE: &[u8] = b"120000";
const SUBMODULE_MODE: &[u8] = b"160000";

/// The files of one commit, in a temporary folder that is deleted when this is dropped.
///
/// The paths in its fields are those in the work tree.
pub struct Snapshot {
    pub repository: Repository,
    /// The regular files that were copied.
    pub files: Vec<PathBuf>,
    pub submodules: Vec<PathBuf>,
    /// The symbolic links that are absolute, or lead out of the repository.
    pub outward_links: Vec<PathBuf>,
    /// The folder that stands for the top of the work tree.
    root: PathBuf,
    temp_dir: TempDir,
}

/// One line of `git ls-files --stage`.
struct IndexEntry<'a> {
    mode: &'a [u8],
    name: &'a [u8],
}

impl Snapshot {
    /// Copies files from the commit `reference` of the repository that holds `folder`. Only files
    /// with one of `extensions`, or with no extension, are copied.
    pub fn take(folder: &Path, reference: &str, extensions: &[&str]) -> Result<Self, Diagnostic> {
        let repository = Repository::find(folder)?;
        let commit = repository.resolve(reference)?;

        let temp_dir = TempDir::new().map_err(scratch_error)?;
        let mut snapshot = Self {
            repository,
            files: Vec::new(),
            submodules: Vec::new(),
            outward_links: Vec::new(),
            root: paths::canonical(temp_dir.path()).join("files"),
            temp_dir,
        };
        snapshot.check_out(&commit, extensions)?;
        Ok(snapshot)
    }

    /// Maps a path in the work tree to the same path in the snapshot. A path outside the
    /// repository is returned unchanged.
    pub fn map_path(&self, path: &Path) -> PathBuf {
        // The path may have become a link since the commit, so it is first taken as it is written.
        for spelling in [path, &paths::canonical(path)] {
            if let Ok(inside) = spelling.strip_prefix(&self.repository.top) {
                return paths::absolute(&self.root, inside);
            }
        }
        path.to_owned()
    }

    /// Returns whether `path` is in the temporary folder, once its links are followed.
    pub fn holds(&self, path: &Path) -> bool {
        paths::canonical(path).starts_with(&self.root)
    }

    /// Returns whether the commit has something at `path`, which is a path in the work tree.
    pub fn had(&self, path: &Path) -> bool {
        let copy = self.map_path(path);
        copy.exists() && self.holds(&copy)
    }

    /// Copies `file` to `target`, if that is in the snapshot.
    pub fn add_file(&self, file: &Path, target: &Path) -> Result<(), Diagnostic> {
        if !self.holds(target) {
            return Ok(());
        }
        if let Some(folder) = target.parent() {
            fs::create_dir_all(folder).map_err(scratch_error)?;
        }

        // A link at `target` is replaced, and not written through.
        if target.is_symlink() {
            fs::remove_file(target).map_err(scratch_error)?;
        }
        fs::copy(file, target).map_err(scratch_error)?;
        Ok(())
    }

    /// Writes a project whose API has no endpoints, and returns its configuration file.
    pub fn write_empty_project(&self) -> Result<PathBuf, Diagnostic> {
        let config_file = self.temp_dir.path().join("empty.toml");
        let schema_file = self.temp_dir.path().join("empty.json");
        fs::write(&config_file, "schemas = 'empty.json'").map_err(scratch_error)?;
        fs::write(schema_file, r#"{"type": "object"}"#).map_err(scratch_error)?;
        Ok(config_file)
    }

    /// Replaces the temporary folder in `diagnostics` with the work tree that it stands for.
    pub fn hide_in(&self, diagnostics: Diagnostics) -> Diagnostics {
        diagnostics.reworded(|text| self.without_temp_paths(text))
    }

    /// Replaces the temporary folder in `text` with the work tree that it stands for.
    pub fn without_temp_paths(&self, text: &str) -> String {
        let work_tree = self.repository.top.to_string_lossy();
        let mut text = text.replace(&*self.root.to_string_lossy(), &work_tree);
        for temp_dir in [
            &paths::canonical(self.temp_dir.path()),
            self.temp_dir.path(),
        ] {
            text = text.replace(&*temp_dir.to_string_lossy(), "..");
        }
        text
    }

    fn check_out(&mut self, commit: &str, extensions: &[&str]) -> Result<(), Diagnostic> {
        fs::create_dir(&self.root).map_err(scratch_error)?;
        self.run_git(self.git_with_temp_index(&["read-tree", commit]), commit)?;
        let index = self.run_git(self.git_with_temp_index(&["ls-files", "-sz"]), commit)?;

        let mut wanted_names = Vec::new();
        let mut links = Vec::new();
        for entry in index.split(|byte| *byte == 0).filter_map(IndexEntry::parse) {
            let name = String::from_utf8_lossy(entry.name);
            let path = paths::absolute(&self.repository.top, &*name);
            match entry.mode {
                SUBMODULE_MODE => self.submodules.push(path),
                LINK_MODE => links.push(path),
                _ if is_wanted(&path, extensions) => self.files.push(path),
                _ => continue,
            }
            wanted_names.extend_from_slice(entry.name);
            wanted_names.push(0);
        }

        let mut prefix = OsString::from("--prefix=");
        prefix.push(&self.root);
        prefix.push("/");

        let mut checkout = self.git_with_temp_index(&["checkout-index", "-z", "--stdin"]);
        checkout.arg(prefix).stdin(input_file(&wanted_names)?);
        self.run_git(checkout, commit)?;

        self.cut_outward_links(links, extensions)
    }

    /// Removes each of `links` that leaves the snapshot. It would lead to today's files, or nowhere.
    fn cut_outward_links(
        &mut self,
        links: Vec<PathBuf>,
        extensions: &[&str],
    ) -> Result<(), Diagnostic> {
        for link in links {
            let copy = self.map_path(&link);
            let Ok(target) = fs::read_link(&copy) else {
                continue;
            };
            let folder = copy.parent().unwrap_or(&self.root);
            if paths::absolute(folder, target).starts_with(&self.root) {
                continue;
            }

            let may_be_input = is_wanted(&link, extensions) || link.is_dir();
            fs::remove_file(&copy).map_err(scratch_error)?;
            if may_be_input {
                fs::create_dir(&copy).map_err(scratch_error)?;
                self.outward_links.push(link);
            }
        }
        Ok(())
    }

    fn git_with_temp_index(&self, arguments: &[&str]) -> Command {
        let mut command = self.repository.command(arguments);
        command.env("GIT_INDEX_FILE", self.temp_dir.path().join("index"));
        command
    }

    fn run_git(&self, command: Command, commit: &str) -> Result<Vec<u8>, Diagnostic> {
        run(command, |stderr| {
            let reason = self.without_temp_paths(stderr);
            let message = format!("git cannot give the files of {commit}: {reason}");
            Diagnostic::error(Code::Git, message)
        })
    }
}

impl<'a> IndexEntry<'a> {
    /// Parses `MODE HASH STAGE<tab>NAME`.
    fn parse(line: &'a [u8]) -> Option<Self> {
        let space = line.iter().position(|byte| *byte == b' ')?;
        let tab = line.iter().position(|byte| *byte == b'\t')?;
        Some(Self {
            mode: &line[..space],
            name: &line[tab + 1..],
        })
    }
}

fn is_wanted(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_none() || paths::has_extension(path, extensions)
}
