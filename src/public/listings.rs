//! Removes from the lists of the whole API what the rest of the stage has left without a public
//! use: groups of resources, and the names of schemas.

use rustc_hash::{FxHashMap, FxHashSet};

use super::privacy::{SchemaSet, UsageSearch, schemas_of_resources};
use crate::schema::Schemas;

/// Takes the private resources out of their groups, and removes the groups that have no others.
pub fn redact_groups(schemas: &mut Schemas) {
    let resources = schemas.resources.iter();
    let public: FxHashSet<_> = resources.map(|resource| resource.schema).collect();

    let groups = &mut schemas.api_spec.groups;
    for group in groups.iter_mut() {
        group.resources.retain(|id| public.contains(id));
    }
    groups.retain(|group| !group.resources.is_empty());
}

/// Takes the name from each schema that the redaction has put out of use, because a named schema
/// is published. If a copy with fewer fields is used in its place, that copy gets the name.
///
/// `formerly_used` are the schemas that public links used as they were written. The copies come
/// after the first `written_count` schemas.
pub fn redact_names(schemas: &mut Schemas, formerly_used: &SchemaSet, written_count: usize) {
    if schemas.named.is_empty() {
        return;
    }
    let roots = schemas_of_resources(&schemas.resources, &schemas.common);
    let used = UsageSearch::new(schemas).used_by(roots, |_| false, |_| true);

    let mut copies = FxHashMap::default();
    for id in schemas.ids().skip(written_count) {
        let place = schemas[id].place;
        let first = copies.entry((place.path(), place.node.span.start));
        let copy = first.or_insert(id);
        if !used.contains(copy) {
            *copy = id;
        }
    }

    for (id, name) in std::mem::take(&mut schemas.named) {
        let place = schemas[id].place;
        let copy = copies.get(&(place.path(), place.node.span.start));
        let named = match copy {
            _ if used.contains(&id) => id,
            Some(copy) => *copy,
            None if formerly_used.contains(&id) => continue,
            None => id,
        };
        schemas.named.insert(named, name);
    }
}
