//! Where each schema without a section is described, if a field has to link to it.

use rustc_hash::FxHashMap;

use super::Entry;
use crate::schema::{SchemaId, Schemas};
use crate::util::text::{Names, slug, title_of};

/// The one place where a schema without a section is described.
#[derive(Clone, Default)]
pub struct Home {
    pub section: usize,
    pub anchor: String,
    pub title: String,
}

/// A schema lives in the section that it is written in, else in the first that reaches it.
pub fn find(
    schemas: &Schemas,
    entries: &[Entry],
    by_schema: &FxHashMap<SchemaId, usize>,
) -> FxHashMap<SchemaId, Home> {
    let mut reached = vec![None; schemas.count()];
    for (position, entry) in entries.iter().enumerate() {
        let links = entry.resource.links.iter();
        let specs = entry
            .resource
            .responses
            .iter()
            .chain(links.clone().flat_map(|link| &link.responses));
        let own = links.flat_map(|link| {
            [
                link.schema,
                link.submission_schema,
                link.target_schema,
                link.job_schema,
                link.href_schema,
                link.query,
            ]
        });
        let mut open: Vec<_> = own
            .chain(specs.map(|spec| spec.schema))
            .flatten()
            .chain([entry.resource.schema])
            .collect();
        while let Some(id) = open.pop() {
            let is_another_section = by_schema.get(&id).is_some_and(|other| *other != position);
            if reached[id.index()].is_none() && !is_another_section {
                reached[id.index()] = Some(position);
                open.extend(schemas[id].in_place().chain(schemas[id].inside()));
            }
        }
    }
    let mut ids: Vec<_> = schemas
        .ids()
        .filter(|id| schemas[*id].has_structure() || schemas[*id].logic.is_some())
        .collect();
    ids.sort_by_key(|id| {
        (
            schemas[*id].place.file(),
            schemas[*id].place.node.span.start,
        )
    });
    let mut names = Names::default();
    let home = |id: SchemaId| {
        let around = schemas.ancestry(id);
        let section = around
            .filter_map(|id| by_schema.get(&id).copied())
            .next()
            .or(reached[id.index()])
            .unwrap_or(0);
        let name = schemas[id].place.name;
        let title = schemas[id]
            .title
            .map_or_else(|| title_of(name), str::to_owned);
        let anchor = names.claim(
            &format!("{}--type-{}", entries.get(section)?.id, slug(name)),
            "-",
        );
        Some((
            id,
            Home {
                section,
                anchor,
                title,
            },
        ))
    };
    ids.into_iter().filter_map(home).collect()
}
