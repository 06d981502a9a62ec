//! The names under `components/schemas`.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::Site;
use crate::schema::{Reference, SchemaGraph, SchemaId, Schemas};
use crate::text::{Names, capitalize};

/// A schema, and the resource that it is seen from if that makes a difference.
pub type Key = (SchemaId, Option<SchemaId>);

pub struct Components {
    /// In the order of first use. The list grows while it is being written.
    pub named: IndexMap<Key, String>,
    names: Names,
    /// Schemas that reach a `cfRecurse`, and so are another schema in each resource.
    varying: FxHashSet<SchemaId>,
}

/// `app-setup` as `AppSetup`. A component's name may hold only ASCII.
fn pascal(name: &str) -> String {
    name.split(|c: char| !c.is_ascii_alphanumeric()).map(capitalize).collect()
}

impl Components {
    pub fn new(site: &Site, schemas: &Schemas) -> Self {
        let mut components = Self { named: IndexMap::new(), names: Names::default(), varying: varying(schemas) };
        for section in site.sections.iter().filter(|section| !section.definition.empty) {
            let name = if section.title.is_ascii() {
                pascal(&section.title)
            } else {
                pascal(schemas[section.schema].place.name)
            };
            let key = components.key(SchemaGraph::new(schemas, Some(section.schema)), section.schema);
            let name = components.names.claim(if name.is_empty() { "Resource" } else { &name }, "");
            components.named.insert(key, name);
        }
        components
    }

    fn key(&self, graph: SchemaGraph, id: SchemaId) -> Key {
        (id, graph.resource.filter(|_| self.varying.contains(&id)))
    }

    pub fn has(&self, graph: SchemaGraph, id: SchemaId) -> bool {
        self.named.contains_key(&self.key(graph, id))
    }

    /// The `$ref` to `id`, which becomes a component if it is none yet.
    pub fn reference(&mut self, graph: SchemaGraph, id: SchemaId) -> String {
        let key = self.key(graph, id);
        let name = self.named.entry(key).or_insert_with(|| {
            let place = &graph.get(id).place;
            let (own, owner) =
                (pascal(place.name), pascal(key.1.map_or(place.owner, |resource| graph.get(resource).place.name)));
            // In a file of many resources, "Update" says nothing without its resource.
            let is_nested = graph.get(id).parent.is_some_and(|parent| graph.get(parent).parent.is_some());
            let is_vague = key.1.is_some() || is_nested || own == "Identity" || self.names.is_taken(&own);
            let wanted = if is_vague && !own.starts_with(&owner) { format!("{owner}{own}") } else { own };
            self.names.claim(if wanted.is_empty() { "Schema" } else { &wanted }, "")
        });
        format!("#/components/schemas/{name}")
    }
}

fn varying(schemas: &Schemas) -> FxHashSet<SchemaId> {
    let mut open: Vec<_> = schemas.ids().filter(|id| schemas[*id].reference == Some(Reference::Resource)).collect();
    let mut users: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
    for id in schemas.ids().filter(|_| !open.is_empty()) {
        schemas[id].in_place().chain(schemas[id].inside()).for_each(|inner| users.entry(inner).or_default().push(id));
    }
    let mut found = FxHashSet::default();
    while let Some(id) = open.pop() {
        if found.insert(id) {
            open.extend(users.remove(&id).unwrap_or_default());
        }
    }
    found
}
