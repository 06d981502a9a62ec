//! Takes out of a value what its readers do not get, such as a response's write-only fields.
//! It runs last, on authors' values too.

use rustc_hash::FxHashSet;
use serde_json::Value;

use crate::limits;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Schemas, Validator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Audience {
    /// The description of a schema, which lists fields of both directions.
    Reference,
    Response,
    /// A request, whose own fields all stay.
    Request,
    /// A request, inside the representation of a resource.
    Representation,
}

/// A made-up request does not suggest an optional field with these schemas.
pub fn is_deprecated(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    schemas
        .iter()
        .flat_map(|id| graph.aliases(*id))
        .any(|id| graph.get(id).marks.deprecated)
}

/// The schemas that make up the representations of resources.
pub fn representations(schemas: &Schemas) -> FxHashSet<SchemaId> {
    let mut found = FxHashSet::default();
    for resource in schemas
        .resources
        .iter()
        .filter(|resource| !resource.links.is_empty())
    {
        let graph = SchemaGraph::new(schemas, Some(resource.schema));
        let mut open: Vec<_> = resource
            .links
            .iter()
            .filter_map(|link| link.target_schema)
            .chain([resource.schema])
            .collect();
        while let Some(id) = open.pop() {
            let merged = graph.merge(&[id]);
            let new = merged.parts.iter().filter(|part| found.insert(part.id));
            open.extend(
                new.flat_map(|part| part.schema.logic.iter().flat_map(|logic| logic.branches())),
            );
        }
    }
    found
}

#[derive(Clone, Copy)]
pub struct AudienceFilter<'r, 'a> {
    pub graph: SchemaGraph<'a>,
    /// The schemas that make up the representations of resources.
    pub representations: &'r FxHashSet<SchemaId>,
}

impl<'a> AudienceFilter<'_, 'a> {
    /// The audience inside a property, or `None` if `audience` does not get that property.
    pub fn admits(
        self,
        audience: Audience,
        declared_in: Option<SchemaId>,
        property: &Merged,
    ) -> Option<Audience> {
        let is_reused = declared_in.is_some_and(|id| self.representations.contains(&id));
        match audience {
            Audience::Request if is_reused => self.admits(Audience::Representation, None, property),
            Audience::Response if property.any(|schema| schema.marks.write_only) => None,
            Audience::Representation if property.any(|schema| schema.marks.read_only) => None,
            _ => Some(audience),
        }
    }

    /// The audience for the properties of `merged`. A request is never emptied: if all that it reuses is
    /// read-only, then the mark means "cannot be changed later", as prmd's template has it.
    pub fn audience_of(self, audience: Audience, merged: &Merged) -> Audience {
        if !matches!(audience, Audience::Request | Audience::Representation) {
            return audience;
        }
        let properties = merged.properties();
        let is_admitted = |property: &crate::schema::Property| {
            self.admits(
                audience,
                property.declared_in,
                &self.graph.merge(&property.schemas),
            )
            .is_some()
        };
        if properties.is_empty() || properties.values().any(is_admitted) {
            audience
        } else {
            Audience::Reference
        }
    }

    pub fn is_needed(self, audience: Audience) -> bool {
        self.graph.all.has_fields_for_some_readers
            || matches!(audience, Audience::Request | Audience::Representation)
    }

    pub fn apply(self, value: &mut Value, schemas: &[SchemaId], audience: Audience) {
        if !self.is_needed(audience) || !(value.is_object() || value.is_array()) {
            return;
        }
        let merged = self.with_branches(schemas, value);
        let audience = self.audience_of(audience, &merged);
        let is_left_out = |part: &Merged| part.any(|schema| schema.marks.omit_from_example);
        match value {
            Value::Array(items) => {
                let mut position = 0;
                items.retain_mut(|item| {
                    let schemas = merged.item_schemas(position);
                    position += 1;
                    self.apply(item, &schemas, audience);
                    !is_left_out(&self.graph.merge(&schemas))
                });
            }
            Value::Object(members) => {
                let declared = merged.properties();
                members.retain(|name, member| {
                    let declared_in = declared
                        .get(name.as_str())
                        .and_then(|property| property.declared_in);
                    let schemas = merged.property_schemas(name);
                    let property = self.graph.merge(&schemas);
                    let inner = self
                        .admits(audience, declared_in, &property)
                        .filter(|_| !is_left_out(&property));
                    inner
                        .inspect(|inner| self.apply(member, &schemas, *inner))
                        .is_some()
                });
            }
            _ => {}
        }
    }

    /// `schemas` with the branches that describe `value`. Where none of a schema's does, all of them: when in doubt, hide.
    fn with_branches(self, schemas: &[SchemaId], value: &Value) -> Merged<'a> {
        let mut schemas = SchemaIds::from_slice(schemas);
        let mut validator = Validator::new(self.graph);
        let mut done = 0;
        loop {
            let merged = self.graph.merge(&schemas);
            let before = schemas.len();
            for logic in merged.parts[done..]
                .iter()
                .filter_map(|part| part.schema.logic.as_deref())
            {
                let fitting: SchemaIds = logic
                    .branches()
                    .filter(|id| validator.accepts(&[*id], value))
                    .collect();
                schemas.extend(if fitting.is_empty() {
                    logic.branches().collect()
                } else {
                    fitting
                });
            }
            done = merged.parts.len();
            if schemas.len() == before || done >= limits::MERGED_SCHEMAS {
                return merged;
            }
        }
    }
}
