//! The ways from one schema to those that it refers to.

use std::iter::successors;

use smallvec::SmallVec;

use super::merger::merge;
use crate::limits;
use crate::schema::{Merged, Reference, Schema, SchemaId, Schemas};

/// Schemas that all apply to one value.
pub type SchemaIds = SmallVec<[SchemaId; 4]>;

/// The schemas as seen from the resource that is being documented. It is cheap to copy.
///
/// The point of view matters because of [`Reference::Resource`]: a shared envelope whose `result`
/// is `{"cfRecurse": ""}` holds a user in the section on users, and an order in that on orders.
#[derive(Clone, Copy)]
pub struct SchemaGraph<'a> {
    pub all: &'a Schemas<'a>,
    /// The schema that a [`Reference::Resource`] leads to. Without one it leads nowhere.
    pub resource: Option<SchemaId>,
}

impl<'a> SchemaGraph<'a> {
    pub fn new(schemas: &'a Schemas<'a>, resource: Option<SchemaId>) -> Self {
        Self {
            all: schemas,
            resource,
        }
    }

    pub fn get(self, id: SchemaId) -> &'a Schema<'a> {
        &self.all[id]
    }

    /// Returns the schema that the reference of `schema` leads to from this point of view.
    pub fn target(self, schema: &Schema) -> Option<SchemaId> {
        if schema.reference == Some(Reference::Resource) {
            self.resource
        } else {
            schema.target()
        }
    }

    /// Merges `schemas`, which all apply to one value, with all that their `$ref` and `allOf`
    /// bring in. The annotations of the earlier ones win.
    pub fn merge(self, schemas: &[SchemaId]) -> Merged<'a> {
        merge(self, schemas)
    }

    /// Returns `id`, then the schema that it is an alias of, and so on.
    ///
    /// An alias has no structure of its own and brings in exactly one schema that is more than
    /// annotations. Both `{"$ref": "User"}` and `{"allOf": [{"$ref": "User"}, {"title": "Owner"}]}`
    /// lead to `User`.
    pub fn aliases(self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        successors(Some(id), move |id| self.alias_target(*id)).take(limits::REFERENCE_CHAIN)
    }

    /// Returns the schema that `id` is directly an alias of, if it is an alias.
    fn alias_target(self, id: SchemaId) -> Option<SchemaId> {
        let schema = self.get(id);
        let mut only = self.target(schema);
        for &member in schema.all_of() {
            if has_only_annotations(self.get(member)) {
                continue;
            }
            if only.is_some() {
                return None;
            }
            only = Some(member);
        }

        match only {
            Some(target) if !schema.has_structure() => Some(target),
            _ => None,
        }
    }

    /// Returns the schema at the end of the chain of [`aliases`](Self::aliases).
    pub fn origin(self, id: SchemaId) -> SchemaId {
        self.aliases(id).last().unwrap_or(id)
    }

    /// Returns the first schema from `id` on that has any keyword but `$ref`.
    pub fn skip_lone_refs(self, mut id: SchemaId) -> SchemaId {
        for _ in 1..limits::REFERENCE_CHAIN {
            let schema = self.get(id);
            match schema.target() {
                Some(target) if !schema.is_synthetic && schema.place.node.members().len() == 1 => {
                    id = target
                }
                _ => break,
            }
        }
        id
    }

    /// Returns the first of the aliases of `id` that itself says anything about values or
    /// examples, or else `id`.
    pub fn first_with_content(self, id: SchemaId) -> SchemaId {
        for alias in self.aliases(id) {
            let schema = self.get(alias);
            let has_content = schema.has_assertions()
                || schema.nullable
                || schema.logic.is_some()
                || schema.authored_value().is_some();
            if has_content {
                return alias;
            }
        }
        id
    }
}

fn has_only_annotations(schema: &Schema) -> bool {
    !schema.has_assertions() && schema.reference.is_none() && schema.logic.is_none()
}
