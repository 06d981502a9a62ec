//! Tells the schemas that describe a resource from those that a link wrote for its request.
//!
//! Whether a request has a read-only field depends on which of the two names that field.

use rustc_hash::FxHashMap;

use crate::schema::{Schema, SchemaId, Schemas};

/// What a schema was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SchemaRole {
    /// The schema of a resource with links or of a link's target, or one that these merge or
    /// branch to.
    Representation,
    /// A part of the body of a request that no representation uses.
    Request,
    /// Any other schema, such as the definition of an address. It counts as a part of whatever
    /// refers to it.
    Shared,
}

/// The role of each schema of a project.
pub struct SchemaRoles {
    by_schema: Vec<SchemaRole>,
    /// The names in a link's own `required`, by the schema of that link's body.
    required_by_link: FxHashMap<SchemaId, Vec<String>>,
    /// Whether any schema is `readOnly`.
    pub has_read_only: bool,
}

impl SchemaRoles {
    pub(super) fn find(schemas: &Schemas) -> Self {
        let mut resources = Vec::new();
        let mut bodies = Vec::new();
        let mut required_by_link = FxHashMap::default();
        for resource in &schemas.resources {
            if !resource.links.is_empty() {
                resources.push(resource.schema);
            }
            for link in &resource.links {
                resources.extend(link.target_schema);
                bodies.extend(link.bodies.iter().map(|body| body.schema));
                for body in [link.schema, link.submission_schema].into_iter().flatten() {
                    bodies.push(body);
                    if !link.required.is_empty() {
                        let names = link.required.iter().map(|name| (*name).to_owned());
                        required_by_link.insert(body, names.collect());
                    }
                }
            }
        }

        // Each role overwrites the ones before it.
        let mut by_schema = vec![SchemaRole::Shared; schemas.count()];
        for id in reachable(schemas, bodies, add_all_subschemas) {
            by_schema[id.index()] = SchemaRole::Request;
        }
        for id in reachable(schemas, resources.clone(), add_all_subschemas) {
            by_schema[id.index()] = SchemaRole::Shared;
        }
        for id in reachable(schemas, resources, add_parts_and_branches) {
            by_schema[id.index()] = SchemaRole::Representation;
        }

        let has_read_only = schemas.ids().any(|id| schemas[id].marks.read_only.is_on());
        Self {
            by_schema,
            required_by_link,
            has_read_only,
        }
    }

    pub fn of(&self, id: SchemaId) -> SchemaRole {
        self.by_schema[id.index()]
    }

    /// Returns the names that a link requires beside its schema, if `body` is that schema.
    pub fn required_by_link(&self, body: SchemaId) -> &[String] {
        match self.required_by_link.get(&body) {
            Some(names) => names,
            None => &[],
        }
    }
}

/// Returns the `pending` schemas and all that `add_next` leads to from them.
fn reachable(
    schemas: &Schemas,
    mut pending: Vec<SchemaId>,
    add_next: fn(&Schema, &mut Vec<SchemaId>),
) -> Vec<SchemaId> {
    let mut is_found = vec![false; schemas.count()];
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        if !is_found[id.index()] {
            is_found[id.index()] = true;
            found.push(id);
            add_next(&schemas[id], &mut pending);
        }
    }
    found
}

fn add_all_subschemas(schema: &Schema, pending: &mut Vec<SchemaId>) {
    pending.extend(schema.in_place_subschemas());
    pending.extend(schema.child_subschemas());
}

fn add_parts_and_branches(schema: &Schema, pending: &mut Vec<SchemaId>) {
    pending.extend(schema.target());
    pending.extend(schema.all_of());
    if let Some(logic) = &schema.logic {
        pending.extend(logic.branches());
    }
}
