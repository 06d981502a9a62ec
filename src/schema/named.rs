//! Finds what the references of the schemas do not say about the named ones: which extend a parent
//! that has a discriminator, and which nothing uses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::Node;
use crate::schema::{SchemaGraph, SchemaId, Schemas};
use crate::util::uri::percent_decoded;

impl<'a> Schemas<'a> {
    /// Returns the named schemas that extend each schema with a discriminator, in order of name.
    pub fn subtypes(&self) -> FxHashMap<SchemaId, Vec<SchemaId>> {
        let graph = SchemaGraph::new(self, None);
        let mut subtypes: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for id in self.named_in_order() {
            if self[id].all_of().is_empty() {
                continue;
            }
            for part in &graph.merge(&[id]).parts {
                if part.id != id && part.schema.discriminator.is_some() {
                    subtypes.entry(part.id).or_default().push(id);
                }
            }
        }
        subtypes
    }

    /// Returns the named schemas in order of name.
    pub fn named_in_order(&self) -> Vec<SchemaId> {
        let mut ids: Vec<_> = self.named.keys().copied().collect();
        ids.sort_by_key(|id| (self.named[id], self[*id].place.file(), *id));
        ids
    }

    /// Returns those of the named schemas `ids` whose name no reference in any file has.
    ///
    /// The files are searched, and not the form, because the form lacks the private operations.
    pub fn never_mentioned(&self, ids: &[SchemaId]) -> Vec<SchemaId> {
        if ids.is_empty() {
            return Vec::new();
        }
        let mut mentioned = FxHashSet::default();
        for root in &self.openapi_files {
            add_referenced_names(root, &mut mentioned);
        }

        let mut unmentioned = ids.to_vec();
        unmentioned.retain(|id| {
            let name = self.named.get(id);
            name.is_some_and(|name| !mentioned.contains(*name))
        });
        unmentioned
    }
}

/// Adds each step of each `$ref` at or below `node` to `names`.
fn add_referenced_names(node: &Node, names: &mut FxHashSet<String>) {
    if let Some(reference) = node.text("$ref") {
        for step in percent_decoded(reference).split('/') {
            names.insert(step.replace("~1", "/").replace("~0", "~"));
        }
    }
    for member in node.members() {
        add_referenced_names(&member.value, names);
    }
    for item in node.items() {
        add_referenced_names(item, names);
    }
}
