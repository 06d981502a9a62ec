//! The schemas of the old API and the new, looked up by a [`Side`].

use super::fingerprints::Fingerprints;
use super::question::{Revision, Side};
use crate::model::Section;
use crate::schema::{Audience, Merged, SchemaGraph, SchemaId, Schemas};

/// The schemas of both APIs, with their fingerprints.
pub struct SchemaPair<'a> {
    old: &'a Schemas<'a>,
    new: &'a Schemas<'a>,
    fingerprints: Fingerprints,
    /// Whether some reference, such as `cfRecurse`, means another schema in each section.
    depends_on_resource: bool,
}

impl<'a> SchemaPair<'a> {
    pub fn new(old: &'a Schemas<'a>, new: &'a Schemas<'a>) -> Self {
        Self {
            old,
            new,
            fingerprints: Fingerprints::new(old, new),
            depends_on_resource: old.has_resource_references() || new.has_resource_references(),
        }
    }

    /// Returns the side for a value in `section` that `ids` describe.
    pub fn side(&self, revision: Revision, section: &Section, ids: &[SchemaId]) -> Side<'a> {
        let resource = if self.depends_on_resource {
            Some(section.schema)
        } else {
            None
        };
        Side {
            revision,
            resource,
            ids: ids.into(),
            also_required: &[],
            is_partial: false,
            audience: Audience::Request,
        }
    }

    /// Returns the graph in which the schemas of `side` are looked up.
    pub fn graph(&self, side: &Side) -> SchemaGraph<'a> {
        let schemas = match side.revision {
            Revision::Old => self.old,
            Revision::New => self.new,
        };
        SchemaGraph::new(schemas, side.resource)
    }

    /// Merges the schemas of `side`.
    pub fn merge(&self, side: &Side) -> Merged<'a> {
        self.graph(side).merge(&side.ids)
    }

    /// Returns a hash of `ids`, which are schemas of the API of `side`. Equivalent schemas have the same one.
    pub fn fingerprint(&self, side: &Side, ids: &[SchemaId]) -> u64 {
        let own = self.fingerprints.of_all(side.revision, ids);
        match side.resource {
            Some(resource) => own ^ self.fingerprints.of(side.revision, resource),
            None => own,
        }
    }

    /// Returns the schema that `id` refers to if it is only a reference, and else `id` itself.
    pub(super) fn dereference(&self, revision: Revision, id: SchemaId) -> SchemaId {
        self.fingerprints.dereference(revision, id)
    }

    /// Whether the fingerprints show that two sides allow the same values.
    pub(super) fn are_equivalent(&self, a: &Side, b: &Side) -> bool {
        self.fingerprint(a, &a.ids) == self.fingerprint(b, &b.ids) && self.have_same_context(a, b)
    }

    /// Whether equivalent schemas have the same fields on two sides, and require the same.
    pub(super) fn have_same_context(&self, a: &Side, b: &Side) -> bool {
        let audience_matters = self.old.roles().has_read_only || self.new.roles().has_read_only;
        a.also_required == b.also_required
            && a.is_partial == b.is_partial
            && (a.audience == b.audience || !audience_matters)
    }
}
