//! Finds the schemas that a link uses, and the named schemas that other schemas use.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{HeaderSpec, HeaderSpecs, Link, ResponseSpec, SchemaId, Schemas};

/// Returns the schemas of all parts of the request of `link`.
pub fn request_schemas(link: &Link) -> Vec<SchemaId> {
    let single = [
        link.schema,
        link.submission_schema,
        link.href_schema,
        link.query,
        link.cookies,
    ];
    let mut ids: Vec<_> = single.into_iter().flatten().collect();
    ids.extend(header_schemas(&link.headers));
    for body in &link.bodies {
        ids.push(body.schema);
        for encoding in &body.encodings {
            ids.extend(header_schemas(&encoding.headers));
        }
    }
    ids
}

/// Returns the schemas of all parts of the request and the responses of `link`.
pub fn link_schemas(link: &Link) -> Vec<SchemaId> {
    let mut ids = request_schemas(link);
    ids.extend(link.target_schema);
    ids.extend(link.job_schema);
    ids.extend(link.responses.iter().flat_map(response_schemas));
    ids
}

/// Returns the schemas of the headers of `response`, and of its body in each media type.
pub fn response_schemas(response: &ResponseSpec) -> Vec<SchemaId> {
    let mut ids = header_schemas(&response.headers);
    ids.extend(response.schema);
    for content in &response.other_contents {
        ids.extend(content.schema);
    }
    ids
}

fn header_schemas(headers: &HeaderSpecs) -> Vec<SchemaId> {
    let mut ids = headers.schemas.clone();
    for (_, header) in &headers.named {
        if let HeaderSpec::Schema(id) = header {
            ids.push(*id);
        }
    }
    ids
}

/// Returns the schemas that `id` holds or refers to, with those that its discriminator maps to.
pub fn used_by(schemas: &Schemas, id: SchemaId) -> Vec<SchemaId> {
    let schema = &schemas[id];
    let mut ids: Vec<_> = schema.in_place_subschemas().collect();
    ids.extend(schema.child_subschemas());
    if let Some(discriminator) = &schema.discriminator {
        ids.extend(discriminator.mapping.iter().map(|(_, target)| *target));
    }
    ids
}

/// Returns the named schemas that `pending` are, or lead to without passing another named one.
pub fn nearest_named(schemas: &Schemas, mut pending: Vec<SchemaId>) -> Vec<SchemaId> {
    let mut visited = FxHashSet::default();
    let mut named = Vec::new();
    while let Some(id) = pending.pop() {
        if !visited.insert(id) {
            continue;
        }
        if schemas.named.contains_key(&id) {
            named.push(id);
        } else {
            pending.extend(used_by(schemas, id));
        }
    }
    named.sort_by_key(|id| (schemas.named[id], *id));
    named
}

/// Returns the named schemas that are the whole body of one link, and that nothing else refers to.
/// The endpoint of that link lists all their fields, so they need no description of their own.
pub fn used_only_as_one_body<'l>(
    schemas: &Schemas,
    links: impl Iterator<Item = &'l Link<'l>>,
) -> FxHashSet<SchemaId> {
    let mut reference_counts: FxHashMap<SchemaId, usize> = FxHashMap::default();
    for id in schemas.ids() {
        let schema = &schemas[id];
        let mapping = schema.discriminator.iter().flat_map(|found| &found.mapping);
        for target in schema
            .target()
            .into_iter()
            .chain(mapping.map(|(_, id)| *id))
        {
            if schemas.named.contains_key(&target) {
                *reference_counts.entry(target).or_default() += 1;
            }
        }
    }

    let mut link_counts: FxHashMap<SchemaId, usize> = FxHashMap::default();
    let mut only_as_bodies = FxHashSet::default();
    for link in links {
        // A body's schema wraps what the author wrote there, which may be a `$ref` to a named one.
        let mut references: FxHashMap<SchemaId, FxHashSet<SchemaId>> = FxHashMap::default();
        for body in &link.bodies {
            if let Some(written) = schemas[body.schema].target()
                && let Some(named) = schemas[written].target()
            {
                references.entry(named).or_default().insert(written);
            }
        }
        for (named, from_this_link) in references {
            *link_counts.entry(named).or_default() += 1;
            if reference_counts.get(&named) == Some(&from_this_link.len()) {
                only_as_bodies.insert(named);
            }
        }
    }

    // Several links may share one body, and with it one reference.
    only_as_bodies.retain(|id| link_counts[id] == 1);
    only_as_bodies
}
