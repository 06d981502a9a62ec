//! Loading two APIs for a diff.

use std::path::Path;

use super::{Run, RunOptions};
use crate::api::Api;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::diff::Diff;
use crate::load::{Disk, SCHEMA_EXTENSIONS, Snapshot, paths};
use crate::pipeline::workers::on_workers;

type Loaded = Result<(Api, Diagnostics), Diagnostics>;

fn load(options: &RunOptions) -> Loaded {
    Run::new(options, &Disk::default()).load()
}

pub fn diff(old: &RunOptions, new: &RunOptions) -> Result<Diff, Diagnostics> {
    let (before, after) = on_workers(|| rayon::join(|| load(old), || load(new)))?;
    compare(before, after?, &new.overrides.real_folder())
}

/// The old API is the same project at `reference` in git.
pub fn diff_since(reference: &str, new: &RunOptions) -> Result<Diff, Diagnostics> {
    let after = load(new)?;
    let in_use = after
        .0
        .site
        .sources
        .iter()
        .filter_map(|source| Path::new(&source.name).extension()?.to_str());
    let extensions: Vec<_> = in_use
        .chain(SCHEMA_EXTENSIONS.iter().copied())
        .chain(["toml"])
        .collect();
    let folder = new.overrides.real_folder();
    let snapshot = Snapshot::take(&folder, reference, &extensions)?;
    let in_the_past = |path: &Path| snapshot.place_of(&paths::absolute(&folder, path));
    let mut old = new.clone();
    old.overrides.folder = snapshot.place_of(&folder);
    old.overrides.config = new.overrides.config.as_deref().map(in_the_past);
    for path in old
        .overrides
        .schemas
        .iter_mut()
        .filter(|path| Path::new(path).is_absolute())
    {
        *path = in_the_past(path.as_ref()).display().to_string();
    }
    compare(load(&old), after, &folder)
}

fn compare(
    before: Loaded,
    (new, diagnostics): (Api, Diagnostics),
    here: &Path,
) -> Result<Diff, Diagnostics> {
    let whose = Diagnostic::new(
        Severity::Note,
        Code::NotCompared,
        "these errors are in the old version",
    );
    let (old, _) =
        before.map_err(|errors| Diagnostics::joined(vec![errors.only_errors(), whose.into()]))?;
    let mut diff = on_workers(|| Diff::new(&old, &new, here))?;
    diff.diagnostics = diagnostics;
    Ok(diff)
}
