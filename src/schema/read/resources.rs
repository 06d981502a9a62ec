//! Decides which schemas are resources, which links belong to each, and their order.
//!
//! A link belongs to the entry of its root that it is written in, if that entry has links of its
//! own or an index lists it. Otherwise it belongs to the root. An object without links is a
//! resource too, if it is a file of the project or an index lists it.
//!
//! ```text
//! {"definitions": {"app": {"links": [A], "properties": {"owner": {"links": [B]}}}}}
//!
//! one resource, `app`, with the links A and B
//! ```

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{LinkGroup, absolute_self_url};
use super::mixins;
use super::root_base::RootBases;
use super::roots::{ApiIndexes, RootSurvey, is_marked_private};
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::schema::form::resource::ResourceMap;
use crate::schema::{
    HeaderSpecs, Reference, Resource, Schema, SchemaGraph, SchemaId, Schemas, Types,
};
use crate::util::text::title_of;

/// The keywords, besides `properties` and `required`, in which a copy must equal its resource.
const KEYWORDS_OF_A_COPY: [&str; 5] = [
    "patternProperties",
    "additionalProperties",
    "example",
    "examples",
    "default",
];

/// Fills in the resources of `schemas`, and what describes the API as a whole. The first
/// `project_root_count` of `roots` are the project's own files; references loaded the others.
pub fn find<'a>(
    schemas: &mut Schemas<'a>,
    roots: &[SchemaId],
    project_root_count: usize,
    mut link_groups: Vec<LinkGroup<'a>>,
    mixin_user_headers: &FxHashMap<SchemaId, HeaderSpecs<'a>>,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let survey = RootSurvey::new(schemas, roots, &link_groups);
    let indexes = survey.indexes(roots);
    let main_root = survey.main_root(roots, &indexes);
    let base_url = survey.base_url(main_root, roots, &indexes);
    let listed: IndexSet<_> = indexes
        .values()
        .flatten()
        .map(|resource| resource.schema)
        .collect();

    remove_api_url_links(&mut link_groups, &survey, &indexes);
    let mut resources = resources_with_links(&survey, &indexes, &listed, link_groups);
    for &id in roots[..project_root_count].iter().chain(&listed) {
        if !indexes.contains_key(&id) && describes_an_object(schemas, id) {
            resources.entry(id).or_insert_with(|| Resource::new(id, id));
        }
    }

    let mut mixin_users: IndexSet<_> = resources.keys().chain(&listed).copied().collect();
    mixin_users.extend(&roots[..project_root_count]);
    mixin_users.retain(|id| !indexes.contains_key(id));
    mixins::move_links(
        schemas,
        &mut resources,
        &mixin_users,
        mixin_user_headers,
        &listed,
        diagnostics,
    );

    for id in privately_listed(schemas, &indexes) {
        let resource = resources.entry(id).or_insert_with(|| Resource::new(id, id));
        resource.is_private = true;
    }
    assign_servers(&mut resources, &survey, &indexes, main_root);
    let root_bases = RootBases {
        schemas,
        survey: &survey,
        indexes: &indexes,
        main_root,
        is_url_configured: config.api_url.is_some() || !config.servers.is_empty(),
    };
    root_bases.apply(roots, &mut resources);
    sort_for_reading(&mut resources, schemas, roots, &listed);

    schemas.api = main_root;
    schemas.base_url = base_url;
    for resource in resources.values_mut() {
        resource.title = resource_title(schemas, &schemas[resource.schema]);
    }
    bind_resource_references(schemas, &resources);
    schemas.copies = find_copies(schemas, &resources);
    schemas.resources = resources.into_values().collect();
}

/// Removes the links that only say where the API is, and so make no endpoints.
fn remove_api_url_links(link_groups: &mut [LinkGroup], survey: &RootSurvey, indexes: &ApiIndexes) {
    for group in link_groups {
        if group.owner == group.root && survey.api_url(group.root, indexes).is_some() {
            group
                .links
                .retain(|link| absolute_self_url(link.place.node).is_none());
        }
    }
}

/// Gives each group of links to its resource. `listed` holds the schemas that some index lists.
fn resources_with_links<'a>(
    survey: &RootSurvey,
    indexes: &ApiIndexes,
    listed: &IndexSet<SchemaId>,
    link_groups: Vec<LinkGroup<'a>>,
) -> ResourceMap<'a> {
    let mut resources = ResourceMap::new();
    for group in link_groups {
        let entry = group
            .entry
            .filter(|entry| survey.with_links.contains(entry) || listed.contains(entry));
        let schema = entry.unwrap_or(group.root);
        let is_the_resources_own = group.owner == schema;

        // A private part inside a resource must not make the whole resource private.
        let makes_a_resource = if group.is_private {
            is_the_resources_own
        } else {
            !group.links.is_empty() || entry.is_some()
        };
        if !makes_a_resource {
            continue;
        }

        let resource = resources.entry(schema).or_insert_with(|| Resource {
            is_index: indexes.contains_key(&schema),
            ..Resource::new(schema, group.root)
        });
        resource.is_private |= group.is_private;
        resource.links.extend(group.links);
        if is_the_resources_own {
            resource.responses.extend(group.responses);
        }
    }
    resources
}

/// Whether the schema `id` describes an object, and is not just a holder of definitions.
fn describes_an_object(schemas: &Schemas, id: SchemaId) -> bool {
    let graph = SchemaGraph::new(schemas, None);
    let merged = graph.merge(&[id]);
    let types = merged.types();
    if !types.has(Types::OBJECT) {
        return false;
    }
    if merged.objects().any(|rules| !rules.properties.is_empty()) {
        return true;
    }

    let node = schemas[id].place.node;
    let has_definitions = node.get("definitions").is_some() || node.get("$defs").is_some();
    let is_declared_an_object = types == Types::OBJECT || merged.objects().next().is_some();
    if is_declared_an_object && !has_definitions {
        return true;
    }

    let mut branches = merged.logics().flat_map(|logic| logic.branches());
    branches.any(|branch| graph.merge(&[branch]).objects().next().is_some())
}

/// Returns the resources that a root lists with a mark, and those that only private roots list.
fn privately_listed(schemas: &Schemas, indexes: &ApiIndexes) -> Vec<SchemaId> {
    let mut private = Vec::new();
    let mut in_public_roots = FxHashSet::default();
    let mut in_private_roots = Vec::new();

    for (root, listed) in indexes {
        for resource in listed {
            if is_marked_private(&schemas[*root]) {
                in_private_roots.push(resource.schema);
                continue;
            }
            in_public_roots.insert(resource.schema);
            if resource.is_private {
                private.push(resource.schema);
            }
        }
    }

    in_private_roots.retain(|id| !in_public_roots.contains(id));
    private.append(&mut in_private_roots);
    private
}

/// Makes each index with a base URL, except the main root, the server of its own resources.
fn assign_servers<'a>(
    resources: &mut ResourceMap<'a>,
    survey: &RootSurvey<'_, 'a>,
    indexes: &ApiIndexes,
    main_root: Option<SchemaId>,
) {
    let listed_by_main_root = main_root.and_then(|root| indexes.get(&root));

    for (&root, listed) in indexes {
        if Some(root) == main_root {
            continue;
        }
        let Some(url) = survey.api_url(root, indexes) else {
            continue;
        };

        let mut served: FxHashSet<_> = listed.iter().map(|resource| resource.schema).collect();
        for resource in listed_by_main_root.into_iter().flatten() {
            served.remove(&resource.schema);
        }
        for resource in resources.values_mut() {
            if resource.root == root || served.contains(&resource.schema) {
                resource.server.get_or_insert(url);
            }
        }
    }
}

/// Puts the `listed` resources first, in that order, and the others by file and position.
fn sort_for_reading(
    resources: &mut ResourceMap,
    schemas: &Schemas,
    roots: &[SchemaId],
    listed: &IndexSet<SchemaId>,
) {
    let file_order: FxHashMap<_, _> = roots
        .iter()
        .enumerate()
        .map(|(position, root)| (schemas[*root].place.path(), position))
        .collect();

    resources.sort_by_cached_key(|id, _| {
        let place = &schemas[*id].place;
        let position_in_list = listed.get_index_of(id).unwrap_or(usize::MAX);
        let file = file_order.get(place.path()).copied();
        (position_in_list, file, place.node.span.start)
    });
}

/// Returns the title of a resource without prmd's `API name - ` prefix, or else its name.
fn resource_title(schemas: &Schemas, schema: &Schema) -> String {
    let Some(title) = schema.title.map(str::trim) else {
        return title_of(schema.place.name);
    };
    let Some((prefix, own_title)) = title.split_once(" - ") else {
        return title.to_owned();
    };

    let is_from_prmd = schema.place.id().is_some_and(|id| id.contains("schemata/"))
        || schema.place.node.get("strictProperties").is_some();
    let api_title = schemas.api.and_then(|api| schemas[api].title);
    let prefix_names_the_api =
        api_title == Some(prefix) || prefix.split(' ').any(|word| word == "API");

    if is_from_prmd || prefix_names_the_api {
        own_title.trim().to_owned()
    } else {
        title.to_owned()
    }
}

/// Makes a [`Reference::Resource`] that is written inside a resource with links a plain reference,
/// because there it always means that resource.
fn bind_resource_references(schemas: &mut Schemas, resources: &ResourceMap) {
    let has_links = |id: &SchemaId| {
        resources
            .get(id)
            .is_some_and(|resource| !resource.links.is_empty())
    };

    for id in schemas.ids() {
        if schemas[id].reference != Some(Reference::Resource) {
            continue;
        }
        let enclosing = schemas.ancestry(id).skip(1).find(has_links);
        if let Some(resource) = enclosing {
            schemas.all[id.index()].reference = Some(Reference::To(resource));
        }
    }
}

/// Maps each schema that is a copy of the resource that it is written in to that resource.
fn find_copies(schemas: &Schemas, resources: &ResourceMap) -> FxHashMap<SchemaId, SchemaId> {
    let mut copies = FxHashMap::default();
    for id in schemas.ids() {
        if let Some(parent) = schemas[id].parent
            && resources.contains_key(&parent)
            && is_copy(&schemas[id], &schemas[parent])
        {
            copies.insert(id, parent);
        }
    }
    copies
}

/// Whether `schema` describes just what `resource` does. The older tools overflow their stack on a
/// reference to a schema with links, so their users refer to a copy without them.
fn is_copy(schema: &Schema, resource: &Schema) -> bool {
    let (Some(own), Some(original)) = (&schema.object, &resource.object) else {
        return false;
    };
    if own.properties.is_empty() || own.has_cross_property_rules() || schema.scalar.is_some() {
        return false;
    }
    if involves_other_schemas(schema) || involves_other_schemas(resource) {
        return false;
    }

    let has_same = |key: &str| schema.place.node.get(key) == resource.place.node.get(key);
    if !KEYWORDS_OF_A_COPY.into_iter().all(has_same) {
        return false;
    }

    // `"properties": {"$ref": "#/properties"}` gives the very same schemas.
    let borrows_the_map = own.properties.iter().eq(&original.properties) && own.required.is_empty();
    borrows_the_map || (has_same("properties") && has_same("required"))
}

fn involves_other_schemas(schema: &Schema) -> bool {
    schema.logic.is_some() || schema.reference.is_some()
}
