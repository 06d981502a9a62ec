//! Chooses the section of each named schema that the endpoints reach.
//!
//! ```text
//! Pets    GET /pets/{id} ─► Pet ─► Category
//! Store   GET /orders    ─► Order ─► Pet
//! ```
//!
//! `Pet` goes with the pets and `Order` with the store, because their endpoints use them directly.
//! No endpoint uses `Category` directly, so it follows `Pet`, its nearest user.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::SectionEntry;
use super::uses::{link_schemas, nearest_named, used_by};
use crate::example::singular_words;
use crate::schema::{SchemaId, Schemas};

/// The named schemas that extend each schema with a discriminator.
pub type Subtypes = FxHashMap<SchemaId, Vec<SchemaId>>;

/// Returns the position of the section of each named schema, those nearest to an endpoint first.
pub fn place_named_schemas(
    schemas: &Schemas,
    entries: &[SectionEntry],
    subtypes: &Subtypes,
) -> IndexMap<SchemaId, usize> {
    let mut sections = place_directly_used(schemas, entries);

    // A subtype that no `$ref` mentions is published with its parent. Any other subtype must be
    // reached from an endpoint, because its only user may be private.
    let all_subtypes: Vec<_> = subtypes.values().flatten().copied().collect();
    let unmentioned: FxHashSet<_> = schemas.never_mentioned(&all_subtypes).into_iter().collect();

    // The map is also the queue of a breadth-first search.
    let mut position = 0;
    while let Some((&user, &section)) = sections.get_index(position) {
        let mut used = nearest_named(schemas, used_by(schemas, user));
        if let Some(children) = subtypes.get(&user) {
            used.extend(children.iter().filter(|child| unmentioned.contains(child)));
        }
        for id in used {
            sections.entry(id).or_insert(section);
        }
        position += 1;
    }
    sections
}

/// Gives each schema that endpoints use directly to the section that is named after it, else to the
/// one with the most such endpoints. Schemas with a section of their name come first in the result,
/// so that the schemas which they use follow them there.
fn place_directly_used(schemas: &Schemas, entries: &[SectionEntry]) -> IndexMap<SchemaId, usize> {
    let mut use_counts: FxHashMap<SchemaId, BTreeMap<usize, usize>> = FxHashMap::default();
    for (position, entry) in entries.iter().enumerate() {
        for link in &entry.resource.links {
            for id in nearest_named(schemas, link_schemas(link)) {
                let by_section = use_counts.entry(id).or_default();
                *by_section.entry(position).or_default() += 1;
            }
        }
    }

    let titles: Vec<_> = entries
        .iter()
        .map(|entry| singular_words(&entry.title))
        .collect();
    let mut namesakes = IndexMap::new();
    let mut others = IndexMap::new();
    for id in schemas.named_in_order() {
        let Some(by_section) = use_counts.get(&id) else {
            continue;
        };
        let name = singular_words(schemas.named[&id]);
        let best = by_section.iter().max_by_key(|(position, count)| {
            let is_namesake = titles[**position] == name;
            (is_namesake, **count, Reverse(**position))
        });
        let Some((&position, _)) = best else {
            continue;
        };
        if titles[position] == name {
            namesakes.insert(id, position);
        } else {
            others.insert(id, position);
        }
    }

    namesakes.extend(others);
    namesakes
}
