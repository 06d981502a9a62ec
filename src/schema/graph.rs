//! The ways from one schema to those that it refers to.

use smallvec::SmallVec;

use super::merge::merge;
use super::{Merged, Reference, Schema, SchemaId, Schemas};
use crate::limits;

/// Schemas that all apply to one value.
pub type SchemaIds = SmallVec<[SchemaId; 4]>;

/// The schemas, as seen from the resource that is being documented.
#[derive(Clone, Copy)]
pub struct SchemaGraph<'a> {
    pub all: &'a Schemas<'a>,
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

    pub fn target(self, schema: &Schema) -> Option<SchemaId> {
        if schema.reference == Some(Reference::Resource) {
            self.resource
        } else {
            schema.target()
        }
    }

    pub fn merge(self, schemas: &[SchemaId]) -> Merged<'a> {
        merge(self, schemas)
    }

    /// `id`, then each schema that the one before only stands for.
    pub fn aliases(self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        let next = move |id: &SchemaId| {
            let schema = self.get(*id);
            let says_more = |id: &&SchemaId| {
                let member = self.get(**id);
                member.asserts() || member.reference.is_some() || member.logic.is_some()
            };
            let mut merged = self
                .target(schema)
                .into_iter()
                .chain(schema.all_of().iter().filter(says_more).copied());
            merged
                .next()
                .filter(|_| merged.next().is_none() && !schema.has_structure())
        };
        std::iter::successors(Some(id), next).take(limits::REFERENCE_CHAIN)
    }

    /// The schema that `id` stands for in the end.
    pub fn origin(self, id: SchemaId) -> SchemaId {
        self.aliases(id).last().unwrap_or(id)
    }

    /// The first schema from `id` on that has any keyword but `$ref`.
    pub fn past_mere_names(self, id: SchemaId) -> SchemaId {
        let next = |id: &SchemaId| {
            self.get(*id)
                .target()
                .filter(|_| self.get(*id).place.node.members().len() == 1)
        };
        std::iter::successors(Some(id), next)
            .take(limits::REFERENCE_CHAIN)
            .last()
            .unwrap_or(id)
    }

    /// The first schema from `id` on that says anything about values or examples itself.
    pub fn past_bare_references(self, id: SchemaId) -> SchemaId {
        let says_something = |id: &SchemaId| {
            let schema = self.get(*id);
            schema.asserts()
                || schema.nullable
                || schema.logic.is_some()
                || schema.authored_value().is_some()
        };
        self.aliases(id).find(says_something).unwrap_or(id)
    }
}
