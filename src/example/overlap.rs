//! `oneOf` choices that only a field of the wrong type could tell apart.

use serde_json::Value;

use super::maker::Maker;
use super::spec::{Made, Miss, ValueSpec, Why};
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::{Merged, SchemaGraph, SchemaId};

/// A choice whose values, if they keep to its own fields, also satisfy `other`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap {
    /// The schema with the `oneOf`.
    pub holder: SchemaId,
    pub choice: SchemaId,
    pub other: SchemaId,
}

impl Overlap {
    /// The overlap of the choice in hand with `other`. `None` if that is to be avoided for another reason,
    /// or if the choice has no fields of its own to keep to.
    pub fn with(merged: &Merged, spec: &ValueSpec, other: SchemaId) -> Option<Self> {
        let (holder, choices) = merged.parts.iter().find_map(|part| {
            let choices = &part.schema.logic.as_ref()?.one_of;
            choices.contains(&other).then_some((part.id, choices))
        })?;
        let choice = choices
            .iter()
            .copied()
            .find(|id| *id != other && spec.schemas.contains(id))?;
        (!merged.properties().is_empty()).then_some(Self {
            holder,
            choice,
            other,
        })
    }

    pub fn warning(self, graph: SchemaGraph) -> Diagnostic {
        let holder = graph.get(self.holder);
        let choices = holder.logic.as_ref().map_or(&[][..], |logic| &logic.one_of);
        let number = |id: SchemaId| choices.iter().take_while(|choice| **choice != id).count() + 1;
        let message = format!(
            "a value of choice {} also satisfies choice {}, and `oneOf` refuses a value that satisfies two",
            number(self.choice),
            number(self.other)
        );
        Diagnostic::warning(Code::OverlappingChoices, message)
            .at(holder.place.get("oneOf").unwrap_or(holder.place).location())
            .help("give each choice a `required` field or a `const` that the others lack, or use `anyOf`")
    }
}

impl Maker<'_> {
    /// Settles for a value that only an overlap spoils, once no choice has a better one.
    pub(super) fn accept_overlap(&mut self, made: Made) -> Made {
        let Err(Miss {
            why: Why::Overlap,
            best: Some(value),
            overlaps,
            ..
        }) = made
        else {
            return made;
        };
        for overlap in overlaps {
            self.validator
                .excused
                .push((overlap.holder, Value::clone(&value)));
            self.overlaps.push(overlap);
        }
        Ok(*value)
    }
}
