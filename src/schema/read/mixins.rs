//! Moves the links of mixins to the resources that use them.
//!
//! A *mixin* is a schema with links and no title, which is only ever a part of other schemas:
//!
//! ```text
//! post.json       {"title": "Post", "allOf": [{"$ref": "likeable.json"}]}
//! likeable.json   {"links": [{"rel": "likes", "href": "/likes/{id}"}]}
//!
//! one resource, Post, with the link `likes`
//! ```
//!
//! An untitled schema that is also used by itself, as a field or a response, stays a resource.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::roots::is_marked_private;
use super::security::own_security;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::schema::form::resource::ResourceMap;
use crate::schema::href::HrefTemplate;
use crate::schema::{HeaderSpecs, Link, Resource, Schema, SchemaGraph, SchemaId, Schemas};

/// A schema that may take links from mixins.
struct MixinUser {
    schema: SchemaId,
    /// The schemas that it brings in, among which its mixins are.
    parts: Vec<SchemaId>,
}

/// Gives the links of each mixin to those of `users` that bring it in, and removes the mixin from
/// `resources`. `user_headers` holds their `requestHeaders`, and `listed` the schemas that some
/// index lists.
pub fn move_links<'a>(
    schemas: &Schemas<'a>,
    resources: &mut ResourceMap<'a>,
    users: &IndexSet<SchemaId>,
    user_headers: &FxHashMap<SchemaId, HeaderSpecs<'a>>,
    listed: &IndexSet<SchemaId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let candidates = possible_mixins(schemas, resources, listed);
    if candidates.is_empty() {
        return;
    }
    let mut users: Vec<_> = users
        .iter()
        .map(|&schema| MixinUser {
            schema,
            parts: own_parts(schemas, resources, &candidates, schema),
        })
        .collect();

    let mixins = evident_mixins(schemas, resources, &candidates, &users, listed);

    // A schema between a resource and its mixin only passes the links on.
    let all_parts: FxHashSet<_> = users.iter().flat_map(|user| user.parts.clone()).collect();
    users.retain(|user| listed.contains(&user.schema) || !all_parts.contains(&user.schema));

    let mut link_count = 0;
    for user in &mut users {
        user.parts.retain(|id| mixins.contains(id));
        for mixin in &user.parts {
            link_count += resources[mixin].links.len();
        }
        if link_count > limits::MIXIN_LINKS {
            diagnostics.push(limit_warning(&schemas[user.schema]));
            return;
        }
    }

    for user in users.iter().filter(|user| !user.parts.is_empty()) {
        let id = user.schema;
        let mut links = taken_links(schemas, resources, user);
        if let Some(headers) = user_headers.get(&id) {
            add_headers(&mut links, headers, user);
        }
        let resource = resources.entry(id).or_insert_with(|| Resource::new(id, id));
        resource.links.extend(links);
    }
    resources.retain(|id, _| !mixins.contains(id));
}

/// Returns the untitled, public resources with links that nothing uses as a whole value.
fn possible_mixins(
    schemas: &Schemas,
    resources: &ResourceMap,
    listed: &IndexSet<SchemaId>,
) -> FxHashSet<SchemaId> {
    let mut candidates = FxHashSet::default();
    for (&id, resource) in resources {
        let is_named = schemas[id].title.is_some() || listed.contains(&id);
        let is_public = !resource.is_private && !is_marked_private(&schemas[id]);
        if !is_named && is_public && !resource.is_index && !resource.links.is_empty() {
            candidates.insert(id);
        }
    }
    if candidates.is_empty() {
        return candidates;
    }

    let all_of_members: FxHashSet<_> = schemas.ids().flat_map(|id| schemas[id].all_of()).collect();
    for id in schemas.ids() {
        let schema = &schemas[id];
        let Some(target) = schema.target().filter(|target| candidates.contains(target)) else {
            continue;
        };

        let extends_it = all_of_members.contains(&id)
            || schema.has_structure()
            || resources.contains_key(&id)
            || listed.contains(&id)
            || (schema.parent.is_none() && schema.title.is_some());
        if !extends_it && !is_written_in(schema, &schemas[target]) {
            candidates.remove(&target);
        }
    }
    candidates
}

/// Whether `inner` stands anywhere in the text of `outer`, which includes its links' responses.
fn is_written_in(inner: &Schema, outer: &Schema) -> bool {
    let span = outer.place.node.span;
    inner.place.path() == outer.place.path()
        && (span.start..span.end).contains(&inner.place.node.span.start)
}

/// Returns the schemas that `user` brings in through `$ref` and `allOf`. A private part does not
/// count, nor does a resource that is none of the `candidates`, nor what comes with either.
fn own_parts(
    schemas: &Schemas,
    resources: &ResourceMap,
    candidates: &FxHashSet<SchemaId>,
    user: SchemaId,
) -> Vec<SchemaId> {
    let merged = SchemaGraph::new(schemas, None).merge(&[user]);
    let mut parts = Vec::new();

    // The first part is the user itself.
    let mut position = 1;
    while let Some(part) = merged.parts.get(position) {
        let is_candidate = candidates.contains(&part.id);
        let is_other_resource = resources.get(&part.id).is_some_and(|resource| {
            resource.is_private || part.schema.title.is_some() || !resource.links.is_empty()
        });

        if has_a_private_mark(schemas, part.schema) || (is_other_resource && !is_candidate) {
            position = part.end;
            continue;
        }
        parts.push(part.id);
        position += 1;
    }
    parts
}

/// Whether `schema` is marked private, itself or by a member of its `allOf` that is only a mark.
fn has_a_private_mark(schemas: &Schemas, schema: &Schema) -> bool {
    let mut members = schema.all_of().iter().map(|id| &schemas[*id]);
    is_marked_private(schema)
        || members.any(|member| is_marked_private(member) && !member.has_assertions())
}

/// Returns the `candidates` that a titled or listed schema uses, or the file that they are in.
/// Of two untitled files, the one that is extended is as much a resource as the other.
fn evident_mixins(
    schemas: &Schemas,
    resources: &ResourceMap,
    candidates: &FxHashSet<SchemaId>,
    users: &[MixinUser],
    listed: &IndexSet<SchemaId>,
) -> FxHashSet<SchemaId> {
    let mut mixins = FxHashSet::default();
    for user in users {
        let is_named = schemas[user.schema].title.is_some() || listed.contains(&user.schema);
        for &mixin in user.parts.iter().filter(|id| candidates.contains(id)) {
            if is_named || resources[&mixin].root == user.schema {
                mixins.insert(mixin);
            }
        }
    }
    mixins
}

/// Returns the links of the parts of `user`, which must all be mixins, except those that it has
/// itself.
fn taken_links<'a>(
    schemas: &Schemas<'a>,
    resources: &ResourceMap<'a>,
    user: &MixinUser,
) -> Vec<Link<'a>> {
    let mut own_links = FxHashSet::default();
    if let Some(resource) = resources.get(&user.schema) {
        own_links.extend(resource.links.iter().map(identity));
    }

    let mut links = Vec::new();
    for id in &user.parts {
        let mixin = &resources[id];
        for link in &mixin.links {
            if !own_links.contains(&identity(link)) {
                links.push(adopted(schemas, link, mixin, user.schema));
            }
        }
    }
    links
}

/// Returns what two links have in common if one overrides the other.
fn identity<'l>(link: &'l Link) -> (&'l [&'l str], Option<&'l str>, Option<&'l str>) {
    (
        &link.rels,
        link.method.as_deref(),
        link.place.node.text("href"),
    )
}

/// Returns the `original` link of `mixin` as if it were written in `user`.
fn adopted<'a>(
    schemas: &Schemas<'a>,
    original: &Link<'a>,
    mixin: &Resource<'a>,
    user: SchemaId,
) -> Link<'a> {
    let mut link = original.clone();
    if let Some(value) = link.context.iter_mut().find(|id| **id == mixin.schema) {
        *value = user;
    }

    // A URL without variables names no instance that could be missing.
    let names_an_instance = original.variable_names().next().is_some();
    for response in &mixin.responses {
        if names_an_instance || !matches!(response.status.as_str(), "404" | "410") {
            link.responses.push(response.clone());
        }
    }

    let nearest_holders = [link.place, schemas[link.owner].place, schemas[user].place];
    let mut around_user = schemas.ancestry(user).map(|id| schemas[id].place);
    link.security = nearest_holders
        .into_iter()
        .find_map(own_security)
        .or(link.security)
        .or_else(|| around_user.find_map(own_security));

    add_bases(schemas, &mut link, mixin.schema, user);
    link
}

/// Adds the `headers` of `user` to the `links` that it takes, before their own, which replace them.
/// As in a resource, a link that is written in a field or a branch does not get them.
fn add_headers<'a>(links: &mut [Link<'a>], headers: &HeaderSpecs<'a>, user: &MixinUser) {
    for link in links {
        if user.parts.contains(&link.owner) {
            let own = std::mem::replace(&mut link.headers, headers.clone());
            link.headers.schemas.extend(own.schemas);
            link.headers.named.extend(own.named);
        }
    }
}

/// Adds each `base` around `user` to a link of `mixin`, inside those that are around both.
fn add_bases(schemas: &Schemas, link: &mut Link, mixin: SchemaId, user: SchemaId) {
    let around_mixin: Vec<_> = schemas.ancestry(mixin).collect();
    let mut shared_count = 0;
    let mut added = Vec::new();
    for id in schemas.ancestry(user) {
        let Some(base) = schemas[id].place.node.text("base") else {
            continue;
        };
        if around_mixin.contains(&id) {
            shared_count += 1;
        } else {
            added.insert(0, HrefTemplate::parse(base));
        }
    }

    let position = shared_count.min(link.bases.len());
    link.bases.splice(position..position, added);
}

fn limit_warning(user: &Schema) -> Diagnostic {
    let message = format!(
        "resources take more than {} links from mixins",
        limits::MIXIN_LINKS
    );
    Diagnostic::warning(Code::LimitExceeded, message)
        .at(user.place.location())
        .help("each mixin gets a section of its own instead")
}
