//! Finds the named schemas that only private parts use.
//!
//! A named schema is published even if nothing uses it, so it takes a private use and the lack of a
//! public one to hide it:
//!
//! ```text
//! GET /pets             uses Pet, whose discriminator can select Cat and Zebra
//! GET /zoo (private)    uses Zebra, which extends Pet and has a field of the type Stripe
//! ```
//!
//! `Zebra` and `Stripe` are private. `Pet` is public, and so is `Cat`, which nothing private names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Privacy;
use super::reach::{add_header_schemas, add_link_schemas, add_response_schemas};
use crate::schema::{CommonSpecs, Resource, SchemaGraph, SchemaId, Schemas, SourcePlace};

pub type SchemaSet = FxHashSet<SchemaId>;

/// Follows the ways in which one schema uses another.
pub struct UsageSearch<'s, 'a> {
    schemas: &'s Schemas<'a>,
    /// The schemas that each discriminator can select: those of its `mapping`, and the named ones
    /// that extend its schema.
    subtypes: FxHashMap<SchemaId, Vec<SchemaId>>,
}

impl<'s, 'a> UsageSearch<'s, 'a> {
    pub fn new(schemas: &'s Schemas<'a>) -> Self {
        let mut subtypes: FxHashMap<SchemaId, Vec<SchemaId>> = FxHashMap::default();
        for id in schemas.ids() {
            if let Some(discriminator) = &schemas[id].discriminator {
                let selected = discriminator.mapping.iter().map(|(_, target)| *target);
                subtypes.insert(id, selected.collect());
            }
        }

        let graph = SchemaGraph::new(schemas, None);
        for &id in schemas.named.keys() {
            for part in &graph.merge(&[id]).parts {
                if let Some(selected) = subtypes.get_mut(&part.id) {
                    selected.push(id);
                }
            }
        }
        Self { schemas, subtypes }
    }

    /// Returns the `pending` schemas and all that they use. The search passes over a schema that
    /// `is_excluded`, and goes from a discriminator only to a subtype that `is_selectable`.
    pub fn used_by(
        &self,
        mut pending: Vec<SchemaId>,
        is_excluded: impl Fn(SchemaId) -> bool,
        is_selectable: impl Fn(SchemaId) -> bool,
    ) -> SchemaSet {
        let mut used = SchemaSet::default();
        while let Some(id) = pending.pop() {
            if is_excluded(id) || !used.insert(id) {
                continue;
            }
            pending.extend(self.schemas[id].in_place_subschemas());
            pending.extend(self.schemas[id].child_subschemas());

            let subtypes = self.subtypes.get(&id).into_iter().flatten().copied();
            pending.extend(subtypes.filter(|subtype| is_selectable(*subtype)));
        }
        used
    }
}

/// Returns the schemas of `resources`, and those that their links and responses have directly.
pub fn schemas_of_resources<'r, 'a: 'r>(
    resources: impl IntoIterator<Item = &'r Resource<'a>>,
    common: &CommonSpecs,
) -> Vec<SchemaId> {
    let mut found = Vec::new();
    add_header_schemas(&common.headers, &mut found);
    add_response_schemas(&common.responses, &mut found);
    for resource in resources {
        found.push(resource.schema);
        add_response_schemas(&resource.responses, &mut found);
        for link in &resource.links {
            add_link_schemas(link, &mut found);
        }
    }
    found
}

impl Privacy<'_, '_> {
    /// Fills in `in_public_use`, and returns the named schemas that only private parts use.
    /// `private_targets` are the places that the unread private parts refer to.
    pub(super) fn sort_by_usage(
        &mut self,
        resources: &[Resource],
        common: &CommonSpecs,
        private_targets: &[SourcePlace],
    ) -> Vec<SchemaId> {
        let schemas = self.schemas;
        if schemas.named.is_empty() && private_targets.is_empty() {
            return Vec::new();
        }
        let search = UsageSearch::new(schemas);

        let private_roots = self.private_roots(private_targets);
        let in_private_use = search.used_by(private_roots, |_| false, |_| false);

        let public_resources = resources
            .iter()
            .filter(|resource| !self.is_private_resource(resource));
        let in_public_use = search.used_by(
            schemas_of_resources(public_resources, common),
            |id| self.is_private(id),
            |subtype| !in_private_use.contains(&subtype),
        );

        // The subtypes of a schema that only private parts use go with it.
        let only_private = search.used_by(
            in_private_use.into_iter().collect(),
            |id| in_public_use.contains(&id),
            |_| true,
        );
        self.in_public_use = in_public_use;

        let mut hidden = Vec::from_iter(only_private);
        hidden.retain(|id| schemas.named.contains_key(id));
        hidden.sort_unstable();
        hidden
    }

    /// Returns the private schemas, and the schemas that hold one of `private_targets`.
    fn private_roots(&self, private_targets: &[SourcePlace]) -> Vec<SchemaId> {
        let addresses: FxHashSet<_> = private_targets
            .iter()
            .map(|target| target.node.address())
            .collect();

        let mut roots = Vec::new();
        for id in self.schemas.ids() {
            if self.is_private(id) {
                roots.push(id);
            } else if addresses.contains(&self.schemas[id].place.node.address()) {
                roots.extend(self.schemas.ancestry(id));
            }
        }
        roots
    }

    /// Returns those of `private_targets` that are no schema, parameter or response in public use.
    pub fn only_private_targets<'t>(
        &self,
        private_targets: &[SourcePlace<'t>],
        resources: &[Resource],
    ) -> Vec<SourcePlace<'t>> {
        let mut public = FxHashSet::default();
        for &id in &self.in_public_use {
            public.insert(self.schemas[id].place.node.address());
        }
        for link in resources.iter().flat_map(|resource| &resource.links) {
            for response in &link.responses {
                public.insert(response.place.node.address());
            }
        }

        let mut targets = private_targets.to_vec();
        targets.retain(|target| !public.contains(&target.node.address()));
        targets
    }
}
