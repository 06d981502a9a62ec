//! Names the schemas under `components/schemas`.
//!
//! Resources are named first, after their titles. Any other schema is named when it is first
//! referred to, after its name in the source.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::export::views::{ViewId, ViewScope};
use crate::model::Site;
use crate::schema::{Reference, SchemaGraph, SchemaId, Schemas};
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
    /// Starts with a component for each resource that has a definition.
    pub fn new(site: &Site, schemas: &Schemas) -> Self {
        let mut components = Self {
            names: IndexMap::new(),
            taken_names: UniqueNames::default(),
            resource_dependent: resource_dependent_schemas(schemas),
        };

        for section in &site.sections {
            if section.definition.empty {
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

    /// Adds a component. A number is appended to `wanted_name` if that is taken.
    fn add(&mut self, key: ComponentKey, wanted_name: &str) {
        let name = self.taken_names.claim(wanted_name, "");
        self.names.insert(key, name);
    }

    /// Returns the key of `id` as it is written, which is without a view.
    fn key(&self, graph: SchemaGraph, id: SchemaId) -> ComponentKey {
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
        self.names.get(&self.key(graph, id)).map(String::as_str)
    }

    /// Returns the `$ref` to `id`, which becomes a component if it is not one yet. If `scope` has a
    /// view, the component's name ends with `view_suffix`.
    pub fn reference(&mut self, scope: ViewScope, id: SchemaId, view_suffix: &str) -> String {
        let mut key = self.key(scope.graph, id);
        key.view = scope.view;

        if !self.names.contains_key(&key) {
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
