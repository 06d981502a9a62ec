//! Applies the `no_docs` setting, which leaves sections out by name or by file, and leaves out
//! those that a package does not list.

use std::path::PathBuf;

use super::entry::{SectionEntry, normalize_name};
use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::public::PublicSchemas;
use crate::schema::Schema;
use crate::util::text::did_you_mean;

/// Removes the entries that `no_docs` names, and warns of each name that matches nothing.
/// Returns the files in which the removed entries are written.
pub fn remove_undocumented(
    entries: &mut Vec<SectionEntry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<PathBuf> {
    let mut undocumented_files = remove_outside_the_package(entries, schemas, config, diagnostics);
    for setting in &config.no_docs {
        let name = normalize_name(&setting.text);
        let files = config.no_docs_selector(setting);
        let is_selected = |schema: &Schema| {
            schema.place.id().map(normalize_name) == Some(name)
                || files
                    .as_ref()
                    .is_some_and(|files| files.covers(schema.place.path()))
        };

        let count_before = undocumented_files.len();
        for entry in std::mem::take(entries) {
            let schema = &schemas[entry.resource.schema];
            if is_selected(schema) || entry.has_name(schemas, &setting.text) {
                undocumented_files.push(schema.place.path().to_owned());
            } else {
                entries.push(entry);
            }
        }

        let matches_something = undocumented_files.len() > count_before
            || config.no_docs_with_files.contains(&setting.text)
            || schemas.is_private_section(name)
            || schemas.ids().any(|id| is_selected(&schemas[id]));
        if !matches_something {
            diagnostics.push(unmatched_warning(setting, entries, schemas));
        }
    }
    undocumented_files
}

/// Removes the entries whose files the `schemas` of a versioned package do not list, and returns
/// those files. A `$ref` from a listed file brings such a resource in with its links.
fn remove_outside_the_package(
    entries: &mut Vec<SectionEntry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<PathBuf> {
    let mut removed_files = Vec::new();
    let Some(selectors) = &config.package_schemas else {
        return removed_files;
    };
    for entry in std::mem::take(entries) {
        let file = schemas[entry.resource.schema].place.path();
        if selectors.iter().any(|selector| selector.covers(file)) {
            entries.push(entry);
        } else if !removed_files.iter().any(|removed| removed == file) {
            let message = format!(
                "{} gets no section, because the `schemas` of this package do not list it",
                config.name_of(file)
            );
            diagnostics.push(Diagnostic::new(Severity::Note, Code::Packages, message));
            removed_files.push(file.to_owned());
        }
    }
    removed_files
}

fn unmatched_warning(
    setting: &Setting,
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
) -> Diagnostic {
    let known_names: Vec<_> = entries
        .iter()
        .flat_map(|entry| entry.names(schemas))
        .flatten()
        .collect();
    let suggestion = did_you_mean(
        normalize_name(&setting.text),
        known_names.iter().map(String::as_str),
    );

    let message = format!("`{}` is no schema's id or file", setting.text);
    Diagnostic::warning(Code::UnmatchedPath, message)
        .at(setting.location.clone())
        .help("remove it from `no_docs`")
        .suggest(suggestion)
}
