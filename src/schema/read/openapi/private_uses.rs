//! Finds what the private parts of a document refer to.
//!
//! A private operation, response or example is never read. A schema or a file that only such parts
//! use must stay unpublished too, so their references are followed here, without any warning.

use rustc_hash::FxHashSet;

use crate::schema::SourcePlace;
use crate::schema::read::SchemaReader;

impl<'a> SchemaReader<'a, '_> {
    /// Returns the target of each `$ref` in the unread private parts, and in those targets in turn.
    pub(in crate::schema::read) fn private_reference_targets(&mut self) -> Vec<SourcePlace<'a>> {
        let mut targets = Vec::new();
        let mut visited = FxHashSet::default();
        let mut pending = std::mem::take(&mut self.unread_private_parts);

        while let Some(place) = pending.pop() {
            if !visited.insert(place.node.address()) {
                continue;
            }
            let place = self.refs.index.scoped(place);
            if let Some(reference) = place.node.text("$ref")
                && let Some(target) = self.refs.resolve(place, reference)
            {
                targets.push(target.place);
                pending.push(target.place);
            }

            let values = place.node.members().iter().map(|member| &member.value);
            for node in values.chain(place.node.items()) {
                pending.push(place.inner(node));
            }
        }
        targets
    }
}
