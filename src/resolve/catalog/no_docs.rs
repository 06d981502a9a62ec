//! Applies the `no_docs` setting, which leaves sections out by name or by file.

use super::entry::{SectionEntry, normalize_name};
use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::Selector;
use crate::public::PublicSchemas;
use crate::schema::Schema;
use crate::util::text::did_you_mean;

/// Removes the entries that `no_docs` names, and warns of each name that matches nothing.
pub fn remove_undocumented(
    entries: &mut Vec<SectionEntry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for setting in &config.no_docs {
        let name = normalize_name(&setting.text);
        let files = file_selector(config, setting);
        let is_selected = |schema: &Schema| {
            schema.place.id().map(normalize_name) == Some(name)
                || files
                    .as_ref()
                    .is_some_and(|files| files.covers(schema.place.path()))
        };

        let count_before = entries.len();
        entries.retain(|entry| {
            !is_selected(&schemas[entry.resource.schema]) && !entry.has_name(schemas, &setting.text)
        });

        let matches_something = entries.len() < count_before
            || schemas.is_private_section(name)
            || schemas.ids().any(|id| is_selected(&schemas[id]));
        if !matches_something {
            diagnostics.push(unmatched_warning(setting, entries, schemas));
        }
    }
}

/// Reads `setting` as a path or a glob. A plain path to the project's root selects nothing.
fn file_selector(config: &Config, setting: &Setting) -> Option<Selector> {
    match Selector::new(&config.root, &setting.text, None) {
        Ok(selector) if selector.base != config.root || setting.text.contains('*') => {
            Some(selector)
        }
        _ => None,
    }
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
