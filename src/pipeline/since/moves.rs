//! Finds where a project's folder was at a commit, if it has moved since.
//!
//! The evidence is the files of the commit that have vanished from the work tree. A new input is a
//! file that the project reads today and the commit lacks. If a vanished file's path ends with a
//! new input's path within the project, the folder before that ending gets one vote:
//!
//! ```text
//! new input, in the project services/api   vanished file            vote
//! docs-config.toml                         api/docs-config.toml     api
//! schemas/app.json                         api/schemas/app.json     api
//! schemas/user.json                        (none: the file is new)
//! ```
//!
//! Git's own detection of renames would miss files that are not yet added, and those that were also much edited.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::inputs::ProjectInputs;
use crate::config::{self, Overrides};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Disk, Document, Snapshot, is_openapi, is_schema, paths};

/// The folders of a project that have moved since a commit. All paths here are those in the work tree.
pub struct ProjectMoves<'s> {
    snapshot: &'s Snapshot,
    /// The files of the commit that the work tree lacks.
    vanished: Vec<&'s Path>,
    moves: Vec<FolderMove>,
}

struct FolderMove {
    former: PathBuf,
    present: PathBuf,
}

impl<'s> ProjectMoves<'s> {
    /// Looks for the former place of the project, and of each path on the command line that the commit lacks.
    pub fn find(snapshot: &'s Snapshot, inputs: &ProjectInputs, overrides: &Overrides) -> Self {
        let committed = snapshot.files.iter().map(PathBuf::as_path);
        let mut found = Self {
            snapshot,
            vanished: committed.filter(|file| !file.exists()).collect(),
            moves: Vec::new(),
        };

        let config_has_stayed = match &inputs.config_file {
            Some(file) => snapshot.had(file),
            None => false,
        };
        if !config_has_stayed {
            found.look_for(&inputs.root, inputs);
        }

        for text in &overrides.schemas {
            let path = paths::absolute(&overrides.canonical_folder(), text);
            if snapshot.had(&found.former_path(&path)) {
                continue;
            }
            match path.parent() {
                Some(folder) if path.is_file() => found.look_for(folder, inputs),
                _ => found.look_for(&path, inputs),
            }
        }
        found
    }

    /// Records that `folder` has moved from the former folder with the most votes. Nothing is
    /// recorded after a tie. The votes must also outnumber the inputs that stayed in place, unless
    /// the configuration file moved too.
    fn look_for(&mut self, folder: &Path, inputs: &ProjectInputs) {
        let mut stayed_count = 0;
        let mut arrived = Vec::new();
        for file in &inputs.files {
            if self.snapshot.had(file) {
                stayed_count += 1;
            } else if let Ok(inside) = file.strip_prefix(folder) {
                arrived.push(inside);
            }
        }

        let (former, votes) = match self.ranked_former_folders(&arrived).as_slice() {
            [] => return,
            [(_, best), (_, second), ..] if best == second => return,
            [best, ..] => *best,
        };

        // A few files may have come from elsewhere to a project that has not moved.
        let former_config = former.join(config::FILE_NAME);
        let config_has_moved = arrived.contains(&Path::new(config::FILE_NAME))
            && self.vanished.contains(&former_config.as_path());
        if votes > stayed_count || config_has_moved {
            self.moves.push(FolderMove {
                former: former.to_owned(),
                present: folder.to_owned(),
            });
        }
    }

    /// Returns the folders from which any of the relative paths `arrived` has vanished, with how many have.
    fn ranked_former_folders(&self, arrived: &[&Path]) -> Vec<(&'s Path, usize)> {
        let mut vanished_by_name: FxHashMap<Option<&OsStr>, Vec<&'s Path>> = FxHashMap::default();
        for file in &self.vanished {
            let namesakes = vanished_by_name.entry(file.file_name()).or_default();
            namesakes.push(file);
        }

        let mut votes: FxHashMap<&'s Path, usize> = FxHashMap::default();
        for inside in arrived {
            let Some(namesakes) = vanished_by_name.get(&inside.file_name()) else {
                continue;
            };
            for file in namesakes {
                if file.ends_with(inside)
                    && let Some(folder) = file.ancestors().nth(inside.components().count())
                    && folder.starts_with(&self.snapshot.repository.top)
                {
                    *votes.entry(folder).or_default() += 1;
                }
            }
        }

        let mut ranked = Vec::from_iter(votes);
        ranked.sort_by_key(|(_, count)| Reverse(*count));
        ranked
    }

    /// Returns where `path` was at the commit.
    pub fn former_path(&self, path: &Path) -> PathBuf {
        for folder_move in self.moves.iter().rev() {
            if let Ok(inside) = path.strip_prefix(&folder_move.present) {
                return paths::absolute(&folder_move.former, inside);
            }
        }
        path.to_owned()
    }

    /// Returns `overrides` with each path leading to its former place in the snapshot.
    pub fn overrides_in_snapshot(&self, overrides: &Overrides) -> Overrides {
        let folder = overrides.canonical_folder();
        let in_snapshot = |path: &Path| {
            let former = self.former_path(&paths::absolute(&folder, path));
            self.snapshot.map_path(&former)
        };

        let mut moved = overrides.clone();
        moved.folder = in_snapshot(&folder);
        moved.config = overrides.config.as_deref().map(in_snapshot);
        for text in &mut moved.schemas {
            // A text that moves with the folder is kept, since it may be the name of a version.
            let path = in_snapshot(Path::new(text));
            if path != paths::absolute(&moved.folder, &*text) {
                *text = path.display().to_string();
            }
        }
        moved
    }

    /// Returns a schema with links, or an OpenAPI document, that has vanished. The project may have been there under
    /// other file names.
    pub fn vanished_api_file(&self) -> Option<&'s Path> {
        let mut vanished = self.vanished.iter().copied();
        vanished.find(|file| describes_an_api(&self.snapshot.map_path(file)))
    }

    /// Returns a note on each move, with paths relative to `folder`.
    pub fn notes(&self, reference: &str, folder: &Path) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        for FolderMove { former, present } in &self.moves {
            let message = format!(
                "the folder `{}` is compared with `{}`, where its files were at `{reference}`",
                paths::relative(folder, present),
                paths::relative(folder, former)
            );
            notes.push(Diagnostic::new(Severity::Note, Code::Git, message));
        }
        notes
    }
}

fn describes_an_api(file: &Path) -> bool {
    match Document::read(&Disk::default(), file, file, &mut Vec::new()) {
        Ok(document) if is_openapi(&document.root) => true,
        Ok(document) => is_schema(&document.root) && document.source.text.contains("href"),
        Err(_) => false,
    }
}
