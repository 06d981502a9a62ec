//! Copies the files of a commit to a temporary folder, with the user's `git`.
//!
//! The copy goes through a temporary index, so the work tree and its index are not touched.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::paths;
use crate::diagnostic::{Code, Diagnostic};

/// The files of one commit, in a temporary folder that is deleted when this is dropped.
pub struct Snapshot {
    temp_dir: TempDir,
    /// The top folder of the work tree.
    repository: PathBuf,
}

impl Snapshot {
    /// Copies files from the commit `reference` of the repository that holds `folder`. Only files
    /// with one of `extensions`, or with no extension, are copied.
    pub fn take(folder: &Path, reference: &str, extensions: &[&str]) -> Result<Self, Diagnostic> {
        let repository = find_repository(folder)?;
        let temp_dir =
            TempDir::new().map_err(|error| Diagnostic::io("create", "a scratch folder", &error))?;
        let commit = resolve_commit(folder, reference)?;

        let snapshot = Self {
            temp_dir,
            repository,
        };
        snapshot.check_out(&commit, extensions)?;
        Ok(snapshot)
    }

    /// Maps a path in the work tree to the same path in the snapshot. A path outside the
    /// repository is returned unchanged.
    pub fn map_path(&self, path: &Path) -> PathBuf {
        match paths::canonical(path).strip_prefix(&self.repository) {
            Ok(inside) => self.root().join(inside),
            Err(_) => path.to_owned(),
        }
    }

    /// Returns the folder that stands for the top of the work tree.
    fn root(&self) -> PathBuf {
        paths::canonical(self.temp_dir.path()).join("files")
    }

    fn check_out(&self, commit: &str, extensions: &[&str]) -> Result<(), Diagnostic> {
        let on_failure = |stderr: &str| {
            let message = format!("git cannot give the files of {commit}: {stderr}");
            Diagnostic::error(Code::Git, message)
        };

        run(self.git_with_temp_index(&["read-tree", commit]), on_failure)?;

        let all_names = run(self.git_with_temp_index(&["ls-files", "-z"]), on_failure)?;
        let wanted_names = filter_names(&all_names, extensions);
        let name_list = temp_file_with(&wanted_names)
            .map_err(|error| Diagnostic::io("write", "a scratch file", &error))?;

        let mut prefix = OsString::from("--prefix=");
        prefix.push(self.root());
        prefix.push("/");

        let mut checkout = self.git_with_temp_index(&["checkout-index", "-z", "--stdin"]);
        checkout.arg(prefix).stdin(name_list);
        run(checkout, on_failure)?;
        Ok(())
    }

    fn git_with_temp_index(&self, arguments: &[&str]) -> Command {
        let mut command = git(&self.repository, arguments);
        command.env("GIT_INDEX_FILE", self.temp_dir.path().join("index"));
        command
    }
}

/// Returns the top folder of the work tree that holds `folder`.
fn find_repository(folder: &Path) -> Result<PathBuf, Diagnostic> {
    let stdout = run(git(folder, &["rev-parse", "--show-toplevel"]), |stderr| {
        let message = format!("`--since` needs a git repository: {stderr}");
        Diagnostic::error(Code::Git, message)
    })?;
    Ok(paths::canonical(Path::new(&single_line(&stdout))))
}

/// Returns the id of the commit that `reference` names.
fn resolve_commit(folder: &Path, reference: &str) -> Result<String, Diagnostic> {
    // git would take such a reference for an option.
    if reference.starts_with('-') {
        return Err(unknown_commit(reference));
    }

    let revision = format!("{reference}^{{commit}}");
    let command = git(folder, &["rev-parse", "--verify", "--quiet", &revision]);
    let stdout = run(command, |_| unknown_commit(reference))?;
    Ok(single_line(&stdout))
}

fn unknown_commit(reference: &str) -> Diagnostic {
    Diagnostic::error(Code::Git, format!("git knows no commit `{reference}`")).help(
        "name a branch, a tag or a commit; in CI, fetch it first, as a checkout is often shallow",
    )
}

/// Filters a list of NUL-terminated file names to those with one of `extensions` or with none.
fn filter_names(names: &[u8], extensions: &[&str]) -> Vec<u8> {
    let mut wanted = Vec::new();
    for entry in names.split_inclusive(|byte| *byte == 0) {
        let name = String::from_utf8_lossy(entry.strip_suffix(b"\0").unwrap_or(entry));
        let path = Path::new(&*name);
        if path.extension().is_none() || paths::has_extension(path, extensions) {
            wanted.extend_from_slice(entry);
        }
    }
    wanted
}

/// Returns a temporary file that holds `content`, ready to be read from its start.
fn temp_file_with(content: &[u8]) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(content)?;
    file.rewind()?;
    Ok(file)
}

fn git(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    // With these features on, a temporary index would leave files in the repository, or omit some.
    command.args(["-c", "core.splitIndex=false"]);
    command.args(["-c", "core.sparseCheckout=false"]);
    command.args(["-c", "core.fsmonitor=false"]);
    command.args(arguments).current_dir(folder);
    command
}

/// Runs `command` and returns its standard output. If the command fails, `on_failure` makes the
/// error from its standard error.
fn run(
    mut command: Command,
    on_failure: impl FnOnce(&str) -> Diagnostic,
) -> Result<Vec<u8>, Diagnostic> {
    let output = command.output().map_err(|error| {
        Diagnostic::error(Code::Git, format!("cannot run git: {error}"))
            .help("`--since` needs git; or name the old folder, as in `docs diff OLD`")
    })?;

    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(on_failure(String::from_utf8_lossy(&output.stderr).trim()))
    }
}

/// Returns one line of output as text, without its line ending.
fn single_line(stdout: &[u8]) -> String {
    String::from_utf8_lossy(stdout)
        .trim_end_matches(['\r', '\n'])
        .to_owned()
}
