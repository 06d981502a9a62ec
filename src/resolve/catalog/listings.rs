//! Turns the lists of names in `pages` and `groups` into lists of section positions.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::entry::{NAME_KINDS, SectionEntry, normalize_name};
use crate::config::{self, Setting};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::SectionList;
use crate::public::PublicSchemas;
use crate::schema::{SchemaGraph, SchemaId, SourcePlace};
use crate::util::text::did_you_mean;

/// The name that stands for all sections in a list.
pub const WILDCARD: &str = "*";

/// Resolves the configured pages or groups. A name that matches no section is an error.
pub fn configured_listings(
    configured: &[config::ConfiguredListing],
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SectionList> {
    if configured.is_empty() {
        return Vec::new();
    }

    let positions = positions_by_name(entries, schemas);
    let mut listings = Vec::new();
    for listing in configured {
        let mut sections = IndexSet::new();
        for member in &listing.members {
            let name = normalize_name(&member.text);
            if let Some(&position) = positions.get(name) {
                sections.insert(position);
            } else if member.text == WILDCARD {
                sections.extend(0..entries.len());
            } else if !schemas.is_private_section(name) {
                diagnostics.push(unknown_section_error(member, entries, schemas));
            }
        }
        listings.push(SectionList {
            name: listing.name.text.clone(),
            sections: sections.into_iter().collect(),
        });
    }
    listings
}

/// Maps each name to the position of its section. Where sections share a name, the kind of name
/// with the higher precedence wins, and then the earlier section.
fn positions_by_name(
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
) -> FxHashMap<String, usize> {
    let mut all_names: Vec<_> = entries.iter().map(|entry| entry.names(schemas)).collect();
    let mut positions = FxHashMap::default();
    for kind in 0..NAME_KINDS {
        for (position, names) in all_names.iter_mut().enumerate() {
            if let Some(name) = names[kind].take() {
                positions.entry(name).or_insert(position);
            }
        }
    }
    positions
}

fn unknown_section_error(
    member: &Setting,
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
) -> Diagnostic {
    let known_ids = entries.iter().flat_map(|entry| {
        let schema_id = schemas[entry.resource.schema].place.id();
        schema_id.into_iter().chain([entry.id.as_str()])
    });
    let message = format!("no section has the id `{}`", member.text);
    Diagnostic::error(Code::Config, message)
        .at(member.location.clone())
        .help("`docs model` lists the ids; a schema in `no_docs` has no section")
        .suggest(did_you_mean(&member.text, known_ids))
}

/// Resolves the groups that the author's files give. One with no public section is left out.
pub fn authored_groups(
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SectionList> {
    let mut listings = root_schema_groups(entries, schemas, diagnostics);
    let positions = positions_by_schema(entries);
    for group in &schemas.api_spec.groups {
        let members = group.resources.iter();
        let sections: Vec<_> = members
            .filter_map(|id| positions.get(id).copied())
            .collect();
        if sections.is_empty() {
            continue;
        }

        match listings.iter_mut().find(|known| known.name == group.title) {
            Some(known) => known.sections.extend(sections),
            None => listings.push(SectionList {
                name: group.title.to_owned(),
                sections,
            }),
        }
    }
    listings
}

fn positions_by_schema(entries: &[SectionEntry]) -> FxHashMap<SchemaId, usize> {
    entries
        .iter()
        .enumerate()
        .map(|(position, entry)| (entry.resource.schema, position))
        .collect()
}

/// Resolves the root schema's own `groups` keyword, which names resources by their keys in the root.
fn root_schema_groups(
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SectionList> {
    let Some(root) = schemas.api else {
        return Vec::new();
    };
    let Some(groups) = schemas[root].place.get("groups") else {
        return Vec::new();
    };

    let graph = SchemaGraph::new(schemas, None);
    let positions = positions_by_schema(entries);

    let mut listings = Vec::new();
    for group in groups.node.items() {
        let (Some(title), Some(resources)) = (group.text("title"), group.get("resources")) else {
            continue;
        };

        let mut sections = Vec::new();
        for name in resources.items().iter().filter_map(|node| node.as_str()) {
            let member = root_member(schemas, root, name);
            let position = member
                .and_then(|id| {
                    graph
                        .aliases(id)
                        .find_map(|alias| positions.get(&alias).copied())
                })
                .or_else(|| {
                    entries
                        .iter()
                        .position(|entry| entry.has_name(schemas, name))
                });

            if let Some(position) = position {
                sections.push(position);
            } else if member.is_none() && !schemas.is_private_section(name) {
                diagnostics.push(unknown_resource_note(name, &groups, entries, schemas));
            }
        }
        listings.push(SectionList {
            name: title.to_owned(),
            sections,
        });
    }
    listings
}

/// The property `name` of the root schema, else its definition of that name.
fn root_member(schemas: &PublicSchemas, root: SchemaId, name: &str) -> Option<SchemaId> {
    if let Some(rules) = &schemas[root].object
        && let Some(&property) = rules.properties.get(name)
    {
        return Some(property);
    }
    schemas.definition(root, name)
}

fn unknown_resource_note(
    name: &str,
    groups: &SourcePlace,
    entries: &[SectionEntry],
    schemas: &PublicSchemas,
) -> Diagnostic {
    let keys = entries
        .iter()
        .map(|entry| schemas[entry.resource.schema].place.name);
    let message = format!("this group lists `{name}`, which is no resource");
    Diagnostic::new(Severity::Note, Code::InvalidKeyword, message)
        .at(groups.location())
        .help("name a key of the root's `properties`")
        .suggest(did_you_mean(name, keys))
}
