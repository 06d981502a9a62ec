//! Loads a project as it was at a commit, for `docs diff --since`.
//!
//! - `inputs`: the files that the project reads today.
//! - `moves`: where the project was, if its folder has moved.
//! - `unavailable`: the inputs whose old state git cannot give.
//! - This file: loading the old API from a snapshot of the commit.
//!
//! A commit with no schemas is an empty API, against which every change is harmless. So that answer comes last. It is
//! given only if the project has not moved, and today's configuration finds nothing in the commit either.

mod inputs;
mod moves;
mod unavailable;

use std::path::Path;

use inputs::ProjectInputs;
use moves::ProjectMoves;

use super::{Run, RunOptions};
use crate::api::Api;
use crate::config::Overrides;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::diff::UnavailableInput;
use crate::load::{Disk, Snapshot, paths};

/// The API of a commit.
pub struct CommittedApi {
    pub api: Api,
    /// The inputs that `api` lacks, or has in their present state.
    pub unavailable: Vec<UnavailableInput>,
    /// What the user should know about how `api` was found.
    pub notes: Vec<Diagnostic>,
}

/// Loads the project of `options`, whose present state is `new`, as it was at `reference`.
pub fn load_committed(
    reference: &str,
    options: &RunOptions,
    new: &Api,
) -> Result<CommittedApi, Diagnostics> {
    let folder = options.overrides.canonical_folder();
    let inputs = ProjectInputs::of(new);
    let snapshot = Snapshot::take(&folder, reference, &inputs.extensions())?;

    let moves = ProjectMoves::find(&snapshot, &inputs, &options.overrides);
    let mut loader = SnapshotLoader {
        snapshot: &snapshot,
        options: options.clone(),
        disk: Disk::default(),
    };
    loader.options.overrides = moves.overrides_in_snapshot(&options.overrides);

    let loaded = match loader.load(&inputs, &moves) {
        Ok(loaded) => loaded,
        Err(diagnostics) => return Err(in_the_old_version(snapshot.hide_in(diagnostics))),
    };
    let unavailable = unavailable::find(&snapshot, new, &loader.options.overrides, &loader.disk)?;

    // An unavailable input is usually reported as `unsure`. But if the commit gave no endpoint
    // either, nothing would be compared, so it is an error.
    let has_endpoints = loaded
        .as_ref()
        .is_some_and(|api| has_endpoints_in(api, &snapshot));
    if !has_endpoints && let Some(input) = unavailable.first() {
        return Err(nothing_from_git(input, &folder).into());
    }

    let api = match loaded {
        Some(api) => api,
        None => match moves.vanished_api_file() {
            Some(file) => return Err(project_not_found(reference, file, &folder).into()),
            None => loader.load_empty_api()?,
        },
    };
    Ok(CommittedApi {
        api,
        unavailable,
        notes: moves.notes(reference, &folder),
    })
}

/// Keeps only the errors of the old side of a diff, with a note that says whose they are.
pub fn in_the_old_version(diagnostics: Diagnostics) -> Diagnostics {
    let note = Diagnostic::new(
        Severity::Note,
        Code::NotCompared,
        "these errors are in the old version",
    );
    Diagnostics::joined(vec![diagnostics.only_errors(), note.into()])
}

/// Loads an API from the files of a snapshot.
struct SnapshotLoader<'s> {
    snapshot: &'s Snapshot,
    /// The options, with their paths in the snapshot.
    options: RunOptions,
    /// Records what each attempt has looked for.
    disk: Disk,
}

impl SnapshotLoader<'_> {
    /// Returns `None` if the commit has no schemas, neither by its own configuration nor by today's.
    fn load(
        &mut self,
        inputs: &ProjectInputs,
        moves: &ProjectMoves,
    ) -> Result<Option<Api>, Diagnostics> {
        let lacks_named_config = match &self.options.overrides.config {
            Some(file) => !file.is_file(),
            None => false,
        };
        if !lacks_named_config && let Some(api) = self.try_load()? {
            return Ok(Some(api));
        }

        // The schemas may be older than the configuration that lists them.
        let Some(config_file) = &inputs.config_file else {
            return Ok(None);
        };
        let copy = self.snapshot.map_path(&moves.former_path(config_file));
        self.snapshot.add_file(config_file, &copy)?;
        self.options.overrides.config = Some(copy);
        self.try_load()
    }

    /// Returns `None` if there are no schemas.
    fn try_load(&self) -> Result<Option<Api>, Diagnostics> {
        match Run::new(&self.options, &self.disk).load() {
            Ok((api, _)) => Ok(Some(api)),
            Err(diagnostics) if lacks_only_schemas(&diagnostics) => Ok(None),
            Err(diagnostics) => Err(diagnostics),
        }
    }

    fn load_empty_api(mut self) -> Result<Api, Diagnostics> {
        self.options.overrides = Overrides {
            config: Some(self.snapshot.write_empty_project()?),
            ..Overrides::default()
        };
        match Run::new(&self.options, &self.disk).load() {
            Ok((api, _)) => Ok(api),
            Err(diagnostics) => Err(self.snapshot.hide_in(diagnostics)),
        }
    }
}

fn lacks_only_schemas(diagnostics: &Diagnostics) -> bool {
    diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity() == Severity::Error)
        .all(|error| error.code() == Code::NoSchemas.name())
}

/// Whether some endpoint of `api` is written in a file of `snapshot`.
fn has_endpoints_in(api: &Api, snapshot: &Snapshot) -> bool {
    api.site.endpoints().any(|(_, endpoint)| {
        let name = &endpoint.operation.location.source.name;
        snapshot.holds(&paths::absolute(&api.config().root, name))
    })
}

fn nothing_from_git(input: &UnavailableInput, folder: &Path) -> Diagnostic {
    let name = paths::relative(folder, &input.path);
    let message = format!(
        "nothing was compared: git cannot give the old state of {name}, which {}",
        input.cause.description()
    );
    Diagnostic::error(Code::Git, message).help(
        "commit the schemas and list them by relative paths, or name a copy of the old ones, as in `docs diff OLD`",
    )
}

fn project_not_found(reference: &str, vanished_file: &Path, folder: &Path) -> Diagnostic {
    let name = paths::relative(folder, vanished_file);
    let message = format!(
        "cannot tell where the project was at `{reference}`: it had no schemas here, but {name} has gone since"
    );
    Diagnostic::error(Code::Git, message)
        .help("check that commit out in another folder, and name it, as in `docs diff OLD`")
}
