//! Removes from a finished value what its audience does not get, such as the write-only fields of a
//! response. The filter runs last, and on authors' values too.

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use crate::limits;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Schemas, Validator};

/// Whom an example or a list of fields is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Audience {
    /// The description of a schema, which lists the fields of both directions.
    Reference,
    /// A response, which lacks write-only fields.
    Response,
    /// A request. The fields that it declares itself all stay, even read-only ones.
    Request,
    /// The part of a request that reuses the representation of a resource. It lacks read-only
    /// fields.
    Representation,
}

impl Audience {
    fn is_for_a_request(self) -> bool {
        matches!(self, Self::Request | Self::Representation)
    }
}

/// Returns the schemas that make up the representations of resources: the schema of each resource
/// with links, the schemas of its responses, and all that those merge or branch to.
pub fn representations(schemas: &Schemas) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    for resource in &schemas.resources {
        if resource.links.is_empty() {
            continue;
        }

        let graph = SchemaGraph::new(schemas, Some(resource.schema));
        let target_schemas = resource.links.iter().filter_map(|link| link.target_schema);
        let mut pending: Vec<_> = target_schemas.chain([resource.schema]).collect();
        while let Some(id) = pending.pop() {
            for part in &graph.merge(&[id]).parts {
                let is_new = found.insert(part.id);
                if is_new && let Some(logic) = &part.schema.logic {
                    pending.extend(logic.branches());
                }
            }
        }
    }
    found
}

/// Decides which fields an audience gets.
#[derive(Clone, Copy)]
pub struct AudienceFilter<'r, 'a> {
    pub graph: SchemaGraph<'a>,
    /// The schemas that make up the representations of resources.
    pub representations: &'r FxHashSet<SchemaId>,
}

impl<'a> AudienceFilter<'_, 'a> {
    /// Returns the audience inside a property, or `None` if `audience` does not get that property.
    pub fn audience_in_property(
        self,
        mut audience: Audience,
        declared_in: Option<SchemaId>,
        property: &Merged,
    ) -> Option<Audience> {
        let is_reused = declared_in.is_some_and(|id| self.representations.contains(&id));
        if audience == Audience::Request && is_reused {
            audience = Audience::Representation;
        }

        match audience {
            Audience::Response if property.any(|schema| schema.marks.write_only) => None,
            Audience::Representation if property.any(|schema| schema.marks.read_only) => None,
            _ => Some(audience),
        }
    }

    /// Returns the audience for the properties of `merged`.
    ///
    /// A request is never emptied. If all that it reuses is read-only, then the mark means "cannot
    /// be changed later", as in prmd's template, and every field stays.
    pub fn audience_of(self, audience: Audience, merged: &Merged) -> Audience {
        if !audience.is_for_a_request() {
            return audience;
        }

        let properties = merged.properties();
        let keeps_a_property = properties.values().any(|property| {
            let schemas = self.graph.merge(&property.schemas);
            self.audience_in_property(audience, property.declared_in, &schemas)
                .is_some()
        });
        if keeps_a_property || properties.is_empty() {
            audience
        } else {
            Audience::Reference
        }
    }

    /// Whether `apply` could remove anything for `audience`.
    pub fn is_needed(self, audience: Audience) -> bool {
        self.graph.all.has_omitted_fields || audience.is_for_a_request()
    }

    /// Removes from `value`, at any depth, what `audience` does not get.
    pub fn apply(self, value: &mut Value, schemas: &[SchemaId], audience: Audience) {
        let is_container = value.is_object() || value.is_array();
        if !is_container || !self.is_needed(audience) {
            return;
        }

        let merged = self.merge_with_branches(schemas, value);
        let audience = self.audience_of(audience, &merged);
        match value {
            Value::Array(items) => self.apply_to_items(items, &merged, audience),
            Value::Object(members) => self.apply_to_members(members, &merged, audience),
            _ => {}
        }
    }

    fn apply_to_items(self, items: &mut Vec<Value>, merged: &Merged, audience: Audience) {
        let mut position = 0;
        items.retain_mut(|item| {
            let schemas = merged.item_schemas(position);
            position += 1;
            self.apply(item, &schemas, audience);
            !is_omitted_from_examples(&self.graph.merge(&schemas))
        });
    }

    fn apply_to_members(
        self,
        members: &mut Map<String, Value>,
        merged: &Merged,
        audience: Audience,
    ) {
        let declared = merged.properties();
        members.retain(|name, member| {
            let schemas = merged.property_schemas(name);
            let property = self.graph.merge(&schemas);
            if is_omitted_from_examples(&property) {
                return false;
            }

            let declared_in = declared
                .get(name.as_str())
                .and_then(|known| known.declared_in);
            let Some(inner_audience) = self.audience_in_property(audience, declared_in, &property)
            else {
                return false;
            };
            self.apply(member, &schemas, inner_audience);
            true
        });
    }

    /// Merges `schemas` with the branches that `value` satisfies.
    fn merge_with_branches(self, schemas: &[SchemaId], value: &Value) -> Merged<'a> {
        let mut schemas = SchemaIds::from_slice(schemas);
        let mut validator = Validator::new(self.graph);
        let mut visited_parts = 0;

        // An added branch can have branches of its own, which the next round visits.
        loop {
            let merged = self.graph.merge(&schemas);
            let count_before = schemas.len();
            for part in merged.parts.iter().skip(visited_parts) {
                let Some(logic) = &part.schema.logic else {
                    continue;
                };
                let satisfied: SchemaIds = logic
                    .branches()
                    .filter(|branch| validator.accepts(&[*branch], value))
                    .collect();
                if satisfied.is_empty() {
                    // When in doubt, hide: the marks of every branch count.
                    schemas.extend(logic.branches());
                } else {
                    schemas.extend(satisfied);
                }
            }

            visited_parts = merged.parts.len();
            if schemas.len() == count_before || visited_parts >= limits::MERGED_SCHEMAS {
                return merged;
            }
        }
    }
}

fn is_omitted_from_examples(merged: &Merged) -> bool {
    merged.any(|schema| schema.marks.omit_from_example)
}
