//! Finds the inputs whose old state git cannot give.
//!
//! Such an input is missing from the old API, or is read there as it is today. Either way a change
//! to it would pass unseen. The inputs of both the old and the new API are checked. An input that
//! has since been removed shows only in the old API, and a file that git ignores shows only in the
//! new one.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::inputs::ProjectInputs;
use crate::api::Api;
use crate::config::{Config, Overrides};
use crate::diagnostic::Diagnostic;
use crate::diff::{UnavailableCause, UnavailableInput};
use crate::load::{Disk, Snapshot, paths};

/// Returns the unavailable inputs, without those that are in an unavailable folder. `old_overrides` and `old_disk` are
/// those with which the old API was loaded.
pub fn find(
    snapshot: &Snapshot,
    new: &Api,
    old_overrides: &Overrides,
    old_disk: &Disk,
) -> Result<Vec<UnavailableInput>, Diagnostic> {
    let mut found = configured_outside(snapshot, old_overrides);
    found.extend(reached_gaps(snapshot, old_disk, new.config()));
    found.extend(among_present_files(snapshot, &ProjectInputs::of(new))?);

    let mut listed = FxHashSet::default();
    let mut kept = Vec::new();
    for input in found {
        if !input.path.ancestors().any(|path| listed.contains(path)) {
            listed.insert(input.path.clone());
            kept.push(input);
        }
    }
    Ok(kept)
}

/// Returns the paths of the old configuration that lead out of the snapshot.
fn configured_outside(snapshot: &Snapshot, old_overrides: &Overrides) -> Vec<UnavailableInput> {
    let Ok(config) = Config::load(&Disk::default(), old_overrides, &mut Vec::new()) else {
        return Vec::new();
    };

    let root = snapshot.without_temp_paths(&config.root.to_string_lossy());
    let mut found = Vec::new();
    for selector in config.schemas.iter().chain(&config.dont_parse) {
        if snapshot.holds(&selector.base) {
            continue;
        }

        let path = paths::absolute(Path::new(&root), &selector.text);
        let cause = if paths::canonical(&path).starts_with(&snapshot.repository.top) {
            UnavailableCause::AbsolutePath
        } else {
            UnavailableCause::OutsideRepository
        };
        found.push(UnavailableInput { path, cause });
    }
    found
}

/// Returns the submodules and the outward links of the commit in which loading the old API has looked for files.
fn reached_gaps(snapshot: &Snapshot, old_disk: &Disk, config: &Config) -> Vec<UnavailableInput> {
    let gaps = [
        (&snapshot.submodules, UnavailableCause::Submodule),
        (&snapshot.outward_links, UnavailableCause::OutwardLink),
    ];

    let mut found = Vec::new();
    for (gap_paths, cause) in gaps {
        for path in gap_paths {
            let is_excluded = config.dont_parse.iter().any(|listed| listed.covers(path));
            if !is_excluded && old_disk.has_looked_in(&snapshot.map_path(path)) {
                found.push(UnavailableInput {
                    path: path.clone(),
                    cause,
                });
            }
        }
    }
    found
}

/// Returns those of today's files that no commit holds.
fn among_present_files(
    snapshot: &Snapshot,
    inputs: &ProjectInputs,
) -> Result<Vec<UnavailableInput>, Diagnostic> {
    let top = &snapshot.repository.top;
    let mut found = Vec::new();
    let mut uncommitted = Vec::new();

    for file in &inputs.files {
        if snapshot.had(file) {
            continue;
        }

        let target = paths::canonical(file);
        if !target.starts_with(top) {
            found.push(UnavailableInput {
                path: file.clone(),
                cause: UnavailableCause::OutsideRepository,
            });
        } else if let Some(folder) = nested_repository(&target, top) {
            found.push(UnavailableInput {
                path: folder,
                cause: UnavailableCause::Submodule,
            });
        } else {
            uncommitted.extend(first_link(file, top));
            if !snapshot.had(&target) {
                uncommitted.push(target);
            }
        }
    }

    if !uncommitted.is_empty() {
        for path in snapshot.repository.ignored(&uncommitted)? {
            found.push(UnavailableInput {
                path,
                cause: UnavailableCause::Ignored,
            });
        }
    }
    Ok(found)
}

/// Returns the folder between `top` and `file` that is a repository of its own.
fn nested_repository(file: &Path, top: &Path) -> Option<PathBuf> {
    let folder = below(top, file).find(|folder| folder.join(".git").exists())?;
    Some(folder.to_owned())
}

/// Returns the first symbolic link on the way from `top` to `file`.
fn first_link(file: &Path, top: &Path) -> Option<PathBuf> {
    let link = below(top, file).filter(|path| path.is_symlink()).last()?;
    Some(link.to_owned())
}

/// Returns `path` and its ancestors, as far as they are below `top`.
fn below<'p>(top: &Path, path: &'p Path) -> impl Iterator<Item = &'p Path> {
    path.ancestors()
        .take_while(move |ancestor| ancestor.starts_with(top) && *ancestor != top)
}
