//! `oneOf` choices that overlap: only a foreign field of the wrong type could tell them apart.
//!
//! In `oneOf: [{properties: {a: …}}, {properties: {b: …}}]`, an object with only `a` satisfies both
//! choices. Giving it an invalid `b` would make it valid, but would mislead readers. So the example
//! keeps to the fields of its own choice, and the author gets a warning.

use super::spec::ValueSpec;
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::{Merged, SchemaGraph, SchemaId};

/// A `choice` whose values, if they keep to its own fields, also satisfy the choice `other`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap {
    /// The schema with the `oneOf`.
    pub holder: SchemaId,
    pub choice: SchemaId,
    pub other: SchemaId,
}

impl Overlap {
    /// Returns the overlap of the choice that `spec` has taken with `other`.
    ///
    /// Returns `None` if `other` is not a choice of the same `oneOf`, or if the value has no fields
    /// of its own to keep to.
    pub fn find(merged: &Merged, spec: &ValueSpec, other: SchemaId) -> Option<Self> {
        for part in &merged.parts {
            let Some(logic) = &part.schema.logic else {
                continue;
            };
            if !logic.one_of.contains(&other) {
                continue;
            }

            let is_taken = |id: &&SchemaId| **id != other && spec.schemas.contains(id);
            let choice = *logic.one_of.iter().find(is_taken)?;
            if merged.properties().is_empty() {
                return None;
            }
            return Some(Self {
                holder: part.id,
                choice,
                other,
            });
        }
        None
    }

    pub fn warning(self, graph: SchemaGraph) -> Diagnostic {
        let holder = graph.get(self.holder);
        let number_of = |choice: SchemaId| {
            let choices = holder.logic.iter().flat_map(|logic| &logic.one_of);
            choices.take_while(|id| **id != choice).count() + 1
        };
        let message = format!(
            "a value of choice {} also satisfies choice {}, and `oneOf` refuses a value that satisfies two",
            number_of(self.choice),
            number_of(self.other)
        );
        let help =
            "give each choice a `required` field or a `const` that the others lack, or use `anyOf`";
        let place = holder.place.get("oneOf").unwrap_or(holder.place);

        Diagnostic::warning(Code::OverlappingChoices, message)
            .at(place.location())
            .help(help)
    }
}
