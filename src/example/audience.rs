//! Removes from a finished value what its audience does not get, such as the write-only fields of a
//! response. The filter runs last, and on authors' values too.

use serde_json::{Map, Value};

use crate::limits;
use crate::schema::{
    Audience, Merged, MessageContext, MessageFields, SchemaGraph, SchemaId, SchemaIds, Validator,
};

/// Removes the fields that an audience does not get, as [`MessageFields`] decides.
#[derive(Clone, Copy)]
pub struct AudienceFilter<'a> {
    pub graph: SchemaGraph<'a>,
}

impl<'a> AudienceFilter<'a> {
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
        let fields = MessageFields::new(merged, MessageContext::new(audience));
        members.retain(|name, member| {
            let schemas = merged.property_schemas(name);
            if fields.omits(name) || is_omitted_from_examples(&self.graph.merge(&schemas)) {
                return false;
            }
            self.apply(member, &schemas, fields.context_inside(name).audience);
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
