//! Loads two APIs and compares them, for `docs diff`.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::since::{in_the_old_version, load_committed};
use super::workers::on_workers;
use super::{Run, RunOptions};
use crate::api::Api;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::diff::{Diff, UnavailableInput};
use crate::load::Disk;

/// The problems that leave a file, a schema or a link out of the comparison.
const OMISSIONS: [Code; 9] = [
    Code::UnresolvedRef,
    Code::CircularRef,
    Code::InvalidLink,
    Code::DuplicateId,
    Code::CombinedSchema,
    Code::UnknownConfigKey,
    Code::UnmatchedPath,
    Code::LimitExceeded,
    Code::Packages,
];

/// The problems of a keyword that is not read. They can hide a change only in a file that was edited.
const IGNORED_KEYWORDS: [Code; 2] = [Code::InvalidKeyword, Code::MisplacedKeyword];

/// An API with its warnings and notes.
struct LoadedApi {
    api: Api,
    diagnostics: Diagnostics,
}

/// Compares two projects. If both fail to load, the errors are those of the new one.
pub fn diff(old_options: &RunOptions, new_options: &RunOptions) -> Result<Diff, Diagnostics> {
    let (old, new) = on_workers(|| rayon::join(|| load(old_options), || load(new_options)))?;
    let new = new?;
    let old = old.map_err(in_the_old_version)?.api;
    check_own_schemas(old.config(), new.api.config())?;

    let folder = new_options.overrides.canonical_folder();
    compare(&old, new, &[], Vec::new(), &folder)
}

/// Compares a project with the same project at `reference` in git.
pub fn diff_since(reference: &str, options: &RunOptions) -> Result<Diff, Diagnostics> {
    let new = load(options)?;
    let old = load_committed(reference, options, &new.api)?;

    let folder = options.overrides.canonical_folder();
    compare(&old.api, new, &old.unavailable, old.notes, &folder)
}

/// Refuses a copy of a project that still names the original's schemas by an absolute path. Those would be compared
/// with themselves.
fn check_own_schemas(old: &Config, new: &Config) -> Result<(), Diagnostic> {
    if old.root == new.root {
        return Ok(());
    }

    for selector in &old.schemas {
        let is_shared = new.schemas.iter().any(|other| other.text == selector.text);
        let is_configured = selector.location.is_some();
        if is_shared && is_configured && Path::new(&selector.text).is_absolute() {
            let message = format!(
                "both versions list `{}`, so its files would be compared with themselves",
                selector.text
            );
            return Err(Diagnostic::error(Code::Config, message)
                .help("in the old configuration, write the path relative to its folder"));
        }
    }
    Ok(())
}

fn load(options: &RunOptions) -> Result<LoadedApi, Diagnostics> {
    let (api, diagnostics) = Run::new(options, &Disk::default()).load()?;
    Ok(LoadedApi { api, diagnostics })
}

fn compare(
    old: &Api,
    new: LoadedApi,
    unavailable: &[UnavailableInput],
    mut notes: Vec<Diagnostic>,
    current_dir: &Path,
) -> Result<Diff, Diagnostics> {
    if !has_endpoints(old) {
        if !has_endpoints(&new.api) {
            return Err(nothing_to_compare().into());
        }
        let message = "the old version has no endpoints, so each one is new";
        notes.push(Diagnostic::new(Severity::Note, Code::NotCompared, message));
    }

    let mut diff = on_workers(|| Diff::new(old, &new.api, unavailable, current_dir))?;

    let edited_files = edited_files(old, &new.api);
    diff.diagnostics = new.diagnostics;
    diff.diagnostics
        .retain(|diagnostic| weakens_comparison(diagnostic, &edited_files));
    diff.diagnostics.append_notes(notes);
    Ok(diff)
}

fn has_endpoints(api: &Api) -> bool {
    api.site.endpoints().next().is_some()
}

fn nothing_to_compare() -> Diagnostic {
    let message = "nothing was compared, as neither version has an endpoint";
    Diagnostic::error(Code::NoSchemas, message).help(
        "the diff compares the `links` of hyper-schemas and the operations of OpenAPI documents",
    )
}

/// Returns the names of the files of `new` whose text no file of `old` has.
fn edited_files<'a>(old: &Api, new: &'a Api) -> FxHashSet<&'a str> {
    let old_sources = old.site.sources.iter();
    let old_texts: FxHashSet<_> = old_sources.map(|source| source.text.as_str()).collect();

    let new_sources = new.site.sources.iter();
    new_sources
        .filter(|source| !old_texts.contains(source.text.as_str()))
        .map(|source| source.name.as_str())
        .collect()
}

/// Whether a change may have gone unseen because of `diagnostic`.
fn weakens_comparison(diagnostic: &Diagnostic, edited_files: &FxHashSet<&str>) -> bool {
    let is_among = |codes: &[Code]| codes.iter().any(|code| code.name() == diagnostic.code());
    let is_in_edited_file = diagnostic
        .file()
        .is_some_and(|file| edited_files.contains(file));
    is_among(&OMISSIONS) || (is_among(&IGNORED_KEYWORDS) && is_in_edited_file)
}
