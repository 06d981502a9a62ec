//! Loads two APIs and compares them, for `docs diff`.

use std::path::Path;

use super::workers::on_workers;
use super::{Run, RunOptions};
use crate::api::Api;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::diff::Diff;
use crate::load::{Disk, SCHEMA_EXTENSIONS, Snapshot, paths};

/// An API with its warnings and notes.
struct LoadedApi {
    api: Api,
    diagnostics: Diagnostics,
}

/// Compares two projects. If both fail to load, the errors are those of the new one.
pub fn diff(old_options: &RunOptions, new_options: &RunOptions) -> Result<Diff, Diagnostics> {
    let (old, new) = on_workers(|| rayon::join(|| load_old(old_options), || load(new_options)))?;
    let new = new?;
    let old = old?;
    compare(&old, new, &new_options.overrides.canonical_folder())
}

/// Compares a project with the same project at `reference` in git.
pub fn diff_since(reference: &str, options: &RunOptions) -> Result<Diff, Diagnostics> {
    let new = load(options)?;

    let folder = options.overrides.canonical_folder();
    let snapshot = Snapshot::take(&folder, reference, &input_extensions(&new.api))?;
    let old = load_old(&options_in_snapshot(options, &folder, &snapshot))?;

    compare(&old, new, &folder)
}

fn load(options: &RunOptions) -> Result<LoadedApi, Diagnostics> {
    let (api, diagnostics) = Run::new(options, &Disk::default()).load()?;
    Ok(LoadedApi { api, diagnostics })
}

/// Loads the old side of a diff. Only its errors are reported, with a note that says whose they are.
fn load_old(options: &RunOptions) -> Result<Api, Diagnostics> {
    match load(options) {
        Ok(loaded) => Ok(loaded.api),
        Err(diagnostics) => {
            let note = Diagnostic::new(
                Severity::Note,
                Code::NotCompared,
                "these errors are in the old version",
            );
            Err(Diagnostics::joined(vec![
                diagnostics.only_errors(),
                note.into(),
            ]))
        }
    }
}

/// Returns the extensions of the files that an older state of `api` may need: its schemas and its configuration.
fn input_extensions(api: &Api) -> Vec<&str> {
    let sources = api.site.sources.iter();
    let mut extensions: Vec<_> = sources
        .filter_map(|source| Path::new(&source.name).extension()?.to_str())
        .collect();
    extensions.extend_from_slice(SCHEMA_EXTENSIONS);
    extensions.push("toml");
    extensions
}

/// Returns `options` with their paths moved from the project in `folder` to its copy in `snapshot`.
fn options_in_snapshot(options: &RunOptions, folder: &Path, snapshot: &Snapshot) -> RunOptions {
    let in_snapshot = |path: &Path| snapshot.map_path(&paths::absolute(folder, path));

    let mut moved = options.clone();
    moved.overrides.folder = snapshot.map_path(folder);
    moved.overrides.config = options.overrides.config.as_deref().map(in_snapshot);
    for path in &mut moved.overrides.schemas {
        // A relative path moves with the folder.
        if Path::new(path).is_absolute() {
            *path = in_snapshot(Path::new(path)).display().to_string();
        }
    }
    moved
}

fn compare(old: &Api, new: LoadedApi, project_folder: &Path) -> Result<Diff, Diagnostics> {
    let mut diff = on_workers(|| Diff::new(old, &new.api, project_folder))?;
    diff.diagnostics = new.diagnostics;
    Ok(diff)
}
