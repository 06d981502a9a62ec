//! Names the schemas under `components/schemas`.
//!
//! The schemas that the author named keep those names. Resources come next, and are named after
//! their titles. Any other schema is named when it is first
//! referred to, after its name in the source.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::export::views::{ViewId, ViewScope};
use crate::model::Site;
use crate::schema::{Reference, Schema, SchemaGraph, SchemaId, Schemas};
use crate::util::text::{UniqueNames, capitalize};

/// What identifies a component. One schema can give several components.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ComponentKey {
    pub id: SchemaId,
    /// The resource that the schema is seen from, if that makes a difference.
    pub resource: Option<SchemaId>,
    /// The view of the schema, if that makes a difference.
    pub view: Option<ViewId>,
}

/// The schemas that have become components.
pub struct Components {
    /// The name of each component, in order of first use. The list grows while it is being written.
    pub names: IndexMap<ComponentKey, String>,
    taken_names: UniqueNames,
    /// The names that the author gave, which are kept free for their schemas.
    given_names: FxHashMap<SchemaId, String>,
    /// The named schemas that only refer to another file, each with its target there. The two make
    /// one component.
    forwarded: FxHashMap<SchemaId, SchemaId>,
    /// The schemas that reach a `cfRecurse`, and so mean something else in each resource.
    resource_dependent: FxHashSet<SchemaId>,
}

/// Turns `app-setup` into `AppSetup`. Only ASCII is kept, as a component's name may hold no more.
pub fn pascal_case(name: &str) -> String {
    name.split(|c: char| !c.is_ascii_alphanumeric())
        .map(capitalize)
        .collect()
}

/// Returns the `$ref` to the component called `name`.
pub fn component_ref(name: &str) -> String {
    format!("#/components/schemas/{name}")
}

impl Components {
    /// Starts with a component for each named schema, and for each resource that has a definition.
    pub fn new(site: &Site, schemas: &Schemas) -> Self {
        let mut components = Self {
            names: IndexMap::new(),
            taken_names: UniqueNames::default(),
            given_names: FxHashMap::default(),
            forwarded: FxHashMap::default(),
            resource_dependent: resource_dependent_schemas(schemas),
        };

        let named = components.keep_given_names(schemas);
        // A schema that no operation here uses may be that of a section which is left out.
        if site.undocumented_files.is_empty() {
            let graph = SchemaGraph::new(schemas, None);
            for id in named {
                components.reference(ViewScope { graph, view: None }, id, "");
            }
        }

        for section in &site.sections {
            if section.definition.empty || schemas[section.schema].is_synthetic {
                continue;
            }
            let name = if section.title.is_ascii() {
                pascal_case(&section.title)
            } else {
                pascal_case(schemas[section.schema].place.name)
            };
            let name = if name.is_empty() { "Resource" } else { &name };

            let graph = SchemaGraph::new(schemas, Some(section.schema));
            components.add(components.key(graph, section.schema), name);
        }
        components
    }

    /// Reserves the names that the author gave, and returns their schemas in the author's order.
    fn keep_given_names(&mut self, schemas: &Schemas) -> Vec<SchemaId> {
        let mut named: Vec<_> = schemas
            .named
            .iter()
            .map(|(id, name)| (*id, *name))
            .collect();
        // A name that has to be changed must not take one that does not.
        named.sort_unstable_by_key(|&(id, name)| (name.contains(is_forbidden_in_a_name), id));

        let mut ids = Vec::new();
        for (mut id, name) in named {
            if let Some(target) = lone_target_in_another_file(&schemas[id], schemas)
                && !self.given_names.contains_key(&target)
                && !self.forwarded.contains_key(&target)
                && !self.given_names.contains_key(&id)
            {
                self.forwarded.insert(id, target);
                id = target;
            }
            if let Entry::Vacant(entry) = self.given_names.entry(id) {
                let allowed = name.replace(is_forbidden_in_a_name, "_");
                let wanted = if allowed.is_empty() {
                    "Schema"
                } else {
                    &allowed
                };
                entry.insert(self.taken_names.claim(wanted, ""));
                ids.push(id);
            }
        }
        ids
    }

    /// Adds a component. A number is appended to `wanted_name` if that is taken.
    fn add(&mut self, key: ComponentKey, wanted_name: &str) {
        let name = self.taken_names.claim(wanted_name, "");
        self.names.insert(key, name);
    }

    /// Returns the key of `id` as it is written, which is without a view.
    fn key(&self, graph: SchemaGraph, id: SchemaId) -> ComponentKey {
        let id = self.forwarded.get(&id).copied().unwrap_or(id);
        let resource = if self.resource_dependent.contains(&id) {
            graph.resource
        } else {
            None
        };
        ComponentKey {
            id,
            resource,
            view: None,
        }
    }

    /// Returns the name of `id` as it is written, if it is a component.
    pub fn name(&self, graph: SchemaGraph, id: SchemaId) -> Option<&str> {
        let key = self.key(graph, id);
        let name = self.names.get(&key).or(self.given_names.get(&key.id));
        name.map(String::as_str)
    }

    /// Returns the `$ref` to `id`, which becomes a component if it is not one yet. If `scope` has a
    /// view, the component's name ends with `view_suffix`.
    pub fn reference(&mut self, scope: ViewScope, id: SchemaId, view_suffix: &str) -> String {
        let mut key = self.key(scope.graph, id);
        key.view = scope.view;

        let is_as_written = key.view.is_none() && key.resource.is_none();
        if is_as_written && let Some(name) = self.given_names.get(&key.id) {
            self.names.entry(key).or_insert_with(|| name.clone());
        } else if !self.names.contains_key(&key) {
            let mut name = match self.name(scope.graph, id) {
                Some(name) => name.to_owned(),
                None => self.name_from_source(scope.graph, key),
            };
            if key.view.is_some() {
                name += view_suffix;
            }
            self.add(key, &name);
        }
        component_ref(&self.names[&key])
    }

    /// Makes a name from the one that the schema has in its source. If that is ambiguous, the name
    /// of its owner goes before it: in a file of many resources, "Update" alone says nothing.
    fn name_from_source(&self, graph: SchemaGraph, key: ComponentKey) -> String {
        let schema = graph.get(key.id);
        let mut name = pascal_case(schema.place.name);
        let owner = match key.resource {
            Some(resource) => pascal_case(graph.get(resource).place.name),
            None => pascal_case(schema.place.outer_name),
        };

        let is_nested = schema
            .parent
            .is_some_and(|parent| graph.get(parent).parent.is_some());
        let is_ambiguous = key.resource.is_some()
            || is_nested
            || name == "Identity"
            || self.taken_names.is_taken(&name);
        if is_ambiguous && !name.starts_with(&owner) {
            name.insert_str(0, &owner);
        }

        if name.is_empty() {
            "Schema".to_owned()
        } else {
            name
        }
    }
}

fn is_forbidden_in_a_name(character: char) -> bool {
    !character.is_ascii_alphanumeric() && !"._-".contains(character)
}

/// Returns the target of `schema` if that is in another file, and the `$ref` is all that it has.
fn lone_target_in_another_file(schema: &Schema, schemas: &Schemas) -> Option<SchemaId> {
    let target = schema.target()?;
    let is_lone = schema.place.node.members().len() <= 1 && !schema.has_assertions();
    if is_lone && schemas[target].place.path() != schema.place.path() {
        Some(target)
    } else {
        None
    }
}

/// Returns the schemas that are a `cfRecurse`, or that use one at any depth.
fn resource_dependent_schemas(schemas: &Schemas) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    let mut pending: Vec<_> = schemas
        .ids()
        .filter(|id| schemas[*id].reference == Some(Reference::Resource))
        .collect();
    if pending.is_empty() {
        return found;
    }

    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids() {
        let schema = &schemas[id];
        for subschema in schema
            .in_place_subschemas()
            .chain(schema.child_subschemas())
        {
            users.entry(subschema).or_default().push(id);
        }
    }

    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(users.remove(&id).unwrap_or_default());
        }
    }
    found
}
