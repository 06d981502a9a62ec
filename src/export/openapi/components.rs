//! The names under `components/schemas`.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::views::{Scope, ViewId};
use crate::model::Site;
use crate::schema::{Reference, SchemaGraph, SchemaId, Schemas};
use crate::util::text::{Names, capitalize};

/// A schema, with the resource that it is seen from and the view of it, where these make a difference.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub id: SchemaId,
    pub resource: Option<SchemaId>,
    pub view: Option<ViewId>,
}

pub struct Components {
    /// In the order of first use. The list grows while it is being written.
    pub named: IndexMap<Key, String>,
    names: Names,
    /// Schemas that reach a `cfRecurse`, and so are another schema in each resource.
    varying: FxHashSet<SchemaId>,
}

/// `app-setup` as `AppSetup`. A component's name may hold only ASCII.
fn pascal(name: &str) -> String {
    name.split(|c: char| !c.is_ascii_alphanumeric())
        .map(capitalize)
        .collect()
}

pub fn path(name: &str) -> String {
    format!("#/components/schemas/{name}")
}

impl Components {
    pub fn new(site: &Site, schemas: &Schemas) -> Self {
        let mut components = Self {
            named: IndexMap::new(),
            names: Names::default(),
            varying: varying(schemas),
        };
        for section in site
            .sections
            .iter()
            .filter(|section| !section.definition.empty)
        {
            let name = if section.title.is_ascii() {
                pascal(&section.title)
            } else {
                pascal(schemas[section.schema].place.name)
            };
            let key = components.key(
                SchemaGraph::new(schemas, Some(section.schema)),
                section.schema,
            );
            let name = components
                .names
                .claim(if name.is_empty() { "Resource" } else { &name }, "");
            components.named.insert(key, name);
        }
        components
    }

    fn key(&self, graph: SchemaGraph, id: SchemaId) -> Key {
        Key {
            id,
            resource: graph.resource.filter(|_| self.varying.contains(&id)),
            view: None,
        }
    }

    /// The name of `id` as it is written, if it is a component.
    pub fn name(&self, graph: SchemaGraph, id: SchemaId) -> Option<&str> {
        self.named.get(&self.key(graph, id)).map(String::as_str)
    }

    /// The `$ref` to `id`, which becomes a component if it is none yet. `suffix` ends the name of a view of it.
    pub fn reference(&mut self, scope: Scope, id: SchemaId, suffix: &str) -> String {
        let key = Key {
            view: scope.view,
            ..self.key(scope.graph, id)
        };
        if !self.named.contains_key(&key) {
            let stem = self
                .name(scope.graph, id)
                .map_or_else(|| self.wanted_name(scope.graph, key), str::to_owned);
            let name = self.names.claim(
                &if key.view.is_some() {
                    stem + suffix
                } else {
                    stem
                },
                "",
            );
            self.named.insert(key, name);
        }
        path(&self.named[&key])
    }

    fn wanted_name(&self, graph: SchemaGraph, key: Key) -> String {
        let schema = graph.get(key.id);
        let own = pascal(schema.place.name);
        let owner = pascal(key.resource.map_or(schema.place.owner, |resource| {
            graph.get(resource).place.name
        }));
        // In a file of many resources, "Update" says nothing without its resource.
        let is_nested = schema
            .parent
            .is_some_and(|parent| graph.get(parent).parent.is_some());
        let is_vague =
            key.resource.is_some() || is_nested || own == "Identity" || self.names.is_taken(&own);
        let wanted = if is_vague && !own.starts_with(&owner) {
            format!("{owner}{own}")
        } else {
            own
        };
        if wanted.is_empty() {
            "Schema".to_owned()
        } else {
            wanted
        }
    }
}

fn varying(schemas: &Schemas) -> FxHashSet<SchemaId> {
    let mut open: Vec<_> = schemas
        .ids()
        .filter(|id| schemas[*id].reference == Some(Reference::Resource))
        .collect();
    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids().filter(|_| !open.is_empty()) {
        schemas[id]
            .in_place()
            .chain(schemas[id].inside())
            .for_each(|inner| users.entry(inner).or_default().push(id));
    }
    let mut found = FxHashSet::default();
    while let Some(id) = open.pop() {
        if found.insert(id) {
            open.extend(users.remove(&id).unwrap_or_default());
        }
    }
    found
}
