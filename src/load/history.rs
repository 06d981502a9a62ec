//! A project's files as they were at a commit, through the user's `git`. The work tree and its index are not touched.

use std::ffi::OsStr;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::paths;
use crate::diagnostic::{Code, Diagnostic};

/// The files of one commit, in a scratch folder that goes with this.
pub struct Snapshot {
    scratch: TempDir,
    repository: PathBuf,
}

fn git(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    // With these, a scratch index would leave files in the repository, or leave some out.
    command.args([
        "-c",
        "core.splitIndex=false",
        "-c",
        "core.sparseCheckout=false",
        "-c",
        "core.fsmonitor=false",
    ]);
    command.args(arguments).current_dir(folder);
    command
}

/// What `command` prints. `failure` says what it means if it fails.
fn output(
    command: &mut Command,
    failure: impl FnOnce(&str) -> Diagnostic,
) -> Result<Vec<u8>, Diagnostic> {
    let done = command.output().map_err(|error| {
        Diagnostic::error(Code::Git, format!("cannot run git: {error}"))
            .help("`--since` needs git; or name the old folder, as in `docs diff OLD`")
    })?;
    if done.status.success() {
        Ok(done.stdout)
    } else {
        Err(failure(String::from_utf8_lossy(&done.stderr).trim()))
    }
}

fn line(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .trim_end_matches(['\r', '\n'])
        .to_owned()
}

impl Snapshot {
    /// The files at `reference` of the repository around `folder` that have one of `extensions`, or have none.
    pub fn take(folder: &Path, reference: &str, extensions: &[&str]) -> Result<Self, Diagnostic> {
        let no_repository = |said: &str| {
            Diagnostic::error(
                Code::Git,
                format!("`--since` needs a git repository: {said}"),
            )
        };
        let top = output(
            &mut git(folder, &["rev-parse", "--show-toplevel"]),
            no_repository,
        )?;
        let scratch =
            TempDir::new().map_err(|error| Diagnostic::io("create", "a scratch folder", &error))?;
        let snapshot = Self {
            scratch,
            repository: paths::real(line(&top).as_ref()),
        };
        snapshot
            .check_out(&commit(folder, reference)?, extensions)
            .map(|()| snapshot)
    }

    fn check_out(&self, commit: &str, extensions: &[&str]) -> Result<(), Diagnostic> {
        let failed = |said: &str| {
            Diagnostic::error(
                Code::Git,
                format!("git cannot give the files of {commit}: {said}"),
            )
        };
        let with_own_index = |arguments: &[&str]| {
            let mut command = git(&self.repository, arguments);
            command.env("GIT_INDEX_FILE", self.scratch.path().join("index"));
            command
        };
        output(&mut with_own_index(&["read-tree", commit]), failed)?;
        let all = output(&mut with_own_index(&["ls-files", "-z"]), failed)?;
        let is_wanted = |name: &&[u8]| {
            let name = PathBuf::from(&*String::from_utf8_lossy(
                name.strip_suffix(b"\0").unwrap_or(name),
            ));
            name.extension().is_none() || paths::has_extension(&name, extensions)
        };
        let wanted = all
            .split_inclusive(|byte| *byte == 0)
            .filter(is_wanted)
            .collect::<Vec<_>>()
            .concat();
        let list = tempfile::tempfile().and_then(|mut file| {
            file.write_all(&wanted)
                .and_then(|()| file.rewind())
                .map(|()| file)
        });
        let list = list.map_err(|error| Diagnostic::io("write", "a scratch file", &error))?;
        let prefix = [
            OsStr::new("--prefix="),
            self.top().as_os_str(),
            OsStr::new("/"),
        ]
        .join(OsStr::new(""));
        output(
            with_own_index(&["checkout-index", "-z", "--stdin"])
                .arg(prefix)
                .stdin(list),
            failed,
        )
        .map(drop)
    }

    fn top(&self) -> PathBuf {
        paths::real(self.scratch.path()).join("files")
    }

    /// Where `path` of the work tree is in the snapshot. One outside the repository stays as it is.
    pub fn place_of(&self, path: &Path) -> PathBuf {
        paths::real(path)
            .strip_prefix(&self.repository)
            .map_or_else(|_| path.to_owned(), |inside| self.top().join(inside))
    }
}

fn commit(folder: &Path, reference: &str) -> Result<String, Diagnostic> {
    let unknown = |_: &str| {
        Diagnostic::error(Code::Git, format!("git knows no commit `{reference}`"))
            .help("name a branch, a tag or a commit; in CI, fetch it first, as a checkout is often shallow")
    };
    if reference.starts_with('-') {
        return Err(unknown(""));
    }
    output(
        &mut git(
            folder,
            &[
                "rev-parse",
                "--verify",
                "--quiet",
                &format!("{reference}^{{commit}}"),
            ],
        ),
        unknown,
    )
    .map(|id| line(&id))
}
