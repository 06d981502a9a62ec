//! Decides where each schema without a section is described, in case a field has to link to it.
//!
//! A schema belongs to the section of the resource or the named type that it is written in, else to
//! the first section that reaches it, else to the first section of all.

use rustc_hash::FxHashMap;

use super::entry::SectionEntry;
use super::named_types::NamedTypes;
use super::uses::{link_schemas, response_schemas};
use crate::schema::{Resource, SchemaId, Schemas};
use crate::util::text::{UniqueNames, slug, title_of};

/// The one place where a schema without a section is described.
#[derive(Clone, Default)]
pub struct TypeLocation {
    /// The position of the section that lists the schema among its types.
    pub section: usize,
    /// Empty for a schema that has no location.
    pub anchor: String,
    pub title: String,
}

/// Returns the location of each schema that can have fields or choices.
pub fn locate_types(
    schemas: &Schemas,
    entries: &[SectionEntry],
    sections_by_schema: &FxHashMap<SchemaId, usize>,
    named_types: &NamedTypes,
) -> FxHashMap<SchemaId, TypeLocation> {
    let reached_from = first_section_to_reach(schemas, entries, sections_by_schema);

    // Anchors are numbered in source order where names clash.
    let mut ids: Vec<_> = schemas
        .ids()
        .filter(|id| schemas[*id].has_structure() || schemas[*id].logic.is_some())
        .collect();
    ids.sort_by_key(|id| {
        let place = &schemas[*id].place;
        (place.file(), place.node.span.start)
    });

    let mut anchors = UniqueNames::default();
    let mut locations = FxHashMap::default();
    for id in ids {
        let written_in =
            schemas
                .ancestry(id)
                .find_map(|ancestor| match named_types.get(ancestor) {
                    Some(named) => Some(named.section),
                    None => sections_by_schema.get(&ancestor).copied(),
                });
        let section = written_in.or(reached_from[id.index()]).unwrap_or(0);
        let Some(entry) = entries.get(section) else {
            continue;
        };

        let name = schemas[id].place.name;
        let title = match schemas[id].title {
            Some(title) => title.to_owned(),
            None => title_of(name),
        };
        let anchor = anchors.claim(&format!("{}--type-{}", entry.id, slug(name)), "-");
        locations.insert(
            id,
            TypeLocation {
                section,
                anchor,
                title,
            },
        );
    }
    locations
}

/// Returns, by schema index, the position of the first section that reaches the schema without
/// passing through another section.
fn first_section_to_reach(
    schemas: &Schemas,
    entries: &[SectionEntry],
    sections_by_schema: &FxHashMap<SchemaId, usize>,
) -> Vec<Option<usize>> {
    let mut reached_from = vec![None; schemas.count()];
    for (position, entry) in entries.iter().enumerate() {
        let mut pending = top_level_schemas(entry.resource);
        while let Some(id) = pending.pop() {
            let is_other_section = sections_by_schema
                .get(&id)
                .is_some_and(|other| *other != position);
            if reached_from[id.index()].is_none() && !is_other_section {
                reached_from[id.index()] = Some(position);
                pending.extend(schemas[id].in_place_subschemas());
                pending.extend(schemas[id].child_subschemas());
            }
        }
    }
    reached_from
}

/// The schema of `resource`, and those of its links and responses.
fn top_level_schemas(resource: &Resource) -> Vec<SchemaId> {
    let mut ids = vec![resource.schema];
    ids.extend(resource.responses.iter().flat_map(response_schemas));
    ids.extend(resource.links.iter().flat_map(link_schemas));
    ids
}
