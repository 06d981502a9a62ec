//! Asks the user's `git` about a repository. It is run without a shell.

use std::env;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use super::paths;
use crate::diagnostic::{Code, Diagnostic};

/// The variables by which git tells a hook where the repository is. They hold only in the folder
/// where the hook started: `GIT_DIR` alone makes any current folder the top of the work tree.
const LOCATION_VARIABLES: [&str; 4] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_COMMON_DIR",
    "GIT_INDEX_FILE",
];

/// After a reference, this asks for the commit at which the current branch left that reference.
const MERGE_BASE_SUFFIX: &str = "...";

/// A work tree and the repository that it belongs to.
pub struct Repository {
    /// The top folder of the work tree.
    pub top: PathBuf,
    git_dir: PathBuf,
}

/// Whether git is left to see the [`LOCATION_VARIABLES`] of this process.
#[derive(Clone, Copy)]
enum GitEnvironment {
    Inherited,
    Cleared,
}

impl Repository {
    /// Finds the work tree that holds `folder`.
    pub fn find(folder: &Path) -> Result<Self, Diagnostic> {
        // A work tree that is named in full holds wherever the command runs.
        let named_work_tree = PathBuf::from(env::var_os("GIT_WORK_TREE").unwrap_or_default());
        if named_work_tree.is_absolute() && folder.starts_with(paths::canonical(&named_work_tree)) {
            return Self::find_with(folder, GitEnvironment::Inherited);
        }

        Self::find_with(folder, GitEnvironment::Cleared)
            .or_else(|_| Self::find_with(folder, GitEnvironment::Inherited))
    }

    fn find_with(folder: &Path, environment: GitEnvironment) -> Result<Self, Diagnostic> {
        Ok(Self {
            top: ask_for_folder(folder, "--show-toplevel", environment)?,
            git_dir: ask_for_folder(folder, "--absolute-git-dir", environment)?,
        })
    }

    /// Returns a git command that runs at the top of the work tree.
    pub(super) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = git(&self.top, arguments, GitEnvironment::Cleared);
        command.env("GIT_DIR", &self.git_dir);
        command.env("GIT_WORK_TREE", &self.top);
        command
    }

    /// Returns the id of the commit that `reference` names. `REF...` names the merge base of `REF`
    /// and `HEAD`.
    pub fn resolve(&self, reference: &str) -> Result<String, Diagnostic> {
        let Some(branch) = reference.strip_suffix(MERGE_BASE_SUFFIX) else {
            return self.resolve_commit(reference);
        };

        let theirs = self.resolve_commit(branch)?;
        let ours = self.resolve_commit("HEAD")?;
        let stdout = run(self.command(&["merge-base", &theirs, &ours]), |_| {
            let message = format!("git finds no commit that `{branch}` and `HEAD` share");
            Diagnostic::error(Code::Git, message)
                .help("in CI, fetch the whole history, as a checkout is often shallow")
        })?;
        Ok(single_line(&stdout))
    }

    fn resolve_commit(&self, reference: &str) -> Result<String, Diagnostic> {
        // git would take such a reference for an option.
        if reference.starts_with('-') {
            return Err(unknown_commit(reference));
        }

        let revision = format!("{reference}^{{commit}}");
        let command = self.command(&["rev-parse", "--verify", "--quiet", &revision]);
        let stdout = run(command, |_| unknown_commit(reference))?;
        Ok(single_line(&stdout))
    }

    /// Returns those of `files` that git ignores. None of them may be in a submodule, or behind a
    /// symbolic link.
    pub fn ignored(&self, files: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
        let mut names = String::new();
        for file in files {
            // Without the `./`, a name that starts with a colon would have a special meaning.
            names += &format!("./{}\0", paths::relative(&self.top, file));
        }

        let mut command = self.command(&["check-ignore", "-z", "--stdin"]);
        command.stdin(input_file(names.as_bytes())?);
        let output = output_of(command)?;

        // The exit code is 1 if no file is ignored.
        if !matches!(output.status.code(), Some(0 | 1)) {
            let stderr = String::from_utf8_lossy(&output.stderr);
            let message = format!("git cannot tell which files it ignores: {}", stderr.trim());
            return Err(Diagnostic::error(Code::Git, message));
        }

        let ignored_names = String::from_utf8_lossy(&output.stdout);
        Ok(ignored_names
            .split_terminator('\0')
            .map(|name| paths::absolute(&self.top, name))
            .collect())
    }
}

/// Returns the folder that `git rev-parse` gives for `option`.
fn ask_for_folder(
    folder: &Path,
    option: &str,
    environment: GitEnvironment,
) -> Result<PathBuf, Diagnostic> {
    let stdout = run(git(folder, &["rev-parse", option], environment), |stderr| {
        let message = format!("`--since` needs a git repository: {stderr}");
        Diagnostic::error(Code::Git, message)
    })?;
    Ok(paths::canonical(Path::new(&single_line(&stdout))))
}

fn unknown_commit(reference: &str) -> Diagnostic {
    Diagnostic::error(Code::Git, format!("git knows no commit `{reference}`")).help(
        "name a branch, a tag or a commit; in CI, fetch it first, as a checkout is often shallow",
    )
}

fn git(folder: &Path, arguments: &[&str], environment: GitEnvironment) -> Command {
    let mut command = Command::new("git");
    // With these features on, a temporary index would leave files in the repository, or omit some.
    command.args(["-c", "core.splitIndex=false"]);
    command.args(["-c", "core.sparseCheckout=false"]);
    command.args(["-c", "core.fsmonitor=false"]);
    command.args(arguments).current_dir(folder);

    if let GitEnvironment::Cleared = environment {
        for name in LOCATION_VARIABLES {
            command.env_remove(name);
        }
    }
    command
}

/// Runs `command` and returns its standard output. If the command fails, `on_failure` makes the
/// error from its standard error.
pub(super) fn run(
    command: Command,
    on_failure: impl FnOnce(&str) -> Diagnostic,
) -> Result<Vec<u8>, Diagnostic> {
    let output = output_of(command)?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(on_failure(String::from_utf8_lossy(&output.stderr).trim()))
    }
}

fn output_of(mut command: Command) -> Result<Output, Diagnostic> {
    command.output().map_err(|error| {
        Diagnostic::error(Code::Git, format!("cannot run git: {error}"))
            .help("`--since` needs git; or name the old folder, as in `docs diff OLD`")
    })
}

/// Returns a temporary file that holds `content`, ready to be a command's standard input.
pub(super) fn input_file(content: &[u8]) -> Result<File, Diagnostic> {
    let mut file = tempfile::tempfile().map_err(scratch_error)?;
    file.write_all(content).map_err(scratch_error)?;
    file.rewind().map_err(scratch_error)?;
    Ok(file)
}

/// Returns the error for a temporary file or folder, without the path that `error` may name.
pub(super) fn scratch_error(error: io::Error) -> Diagnostic {
    Diagnostic::io("write", "a temporary file", &error.kind().into())
        .help("the folder for temporary files, which `TMPDIR` names, must exist and have room")
}

/// Returns one line of output as text, without its line ending.
fn single_line(stdout: &[u8]) -> String {
    String::from_utf8_lossy(stdout)
        .trim_end_matches(['\r', '\n'])
        .to_owned()
}
