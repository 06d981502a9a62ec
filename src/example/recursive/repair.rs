//! Changes an object whose properties are each valid until the object as a whole is valid too.
//!
//! Each round meets the dependencies and the bounds on the number of properties, validates the
//! object, and makes one change against what is still wrong.

use serde_json::Value;

use crate::example::builder::ValueBuilder;
use crate::example::draft::ObjectDraft;
use crate::example::failure::{BuildFailure, FailureCause};
use crate::example::overlap::Overlap;
use crate::schema::{CountRange, SchemaId};

const MAX_REPAIR_ROUNDS: usize = 64;

impl<'a> ValueBuilder<'a> {
    pub(super) fn repair(&mut self, draft: &mut ObjectDraft<'_, 'a>) -> Result<(), BuildFailure> {
        let spec = draft.spec;
        let size = draft.merged.property_count();
        let mut overlaps = Vec::new();

        for _ in 0..MAX_REPAIR_ROUNDS {
            self.satisfy_dependencies(draft);
            self.satisfy_size(draft, size);

            let object = Value::Object(draft.members.clone());
            self.validator.spend(draft.members.len());
            let unwanted = self.first_unwanted_match(&spec.avoid, &overlaps, &object);
            let validity = self.validator.check(&spec.schemas, &object);
            if self.is_exhausted() {
                break;
            }

            let has_progressed = match (unwanted, validity) {
                (None, Ok(())) => return Ok(()),
                (Some(unwanted), _) => self.escape(draft, unwanted, &mut overlaps),
                (None, Err(_)) if !overlaps.is_empty() => {
                    let mut failure = BuildFailure::new(FailureCause::Overlap, spec);
                    failure.overlaps = overlaps;
                    return Err(failure);
                }
                (None, Err(violation)) => {
                    // The path runs outwards, so its last step is a property of this object.
                    let culprit = violation.path.last();
                    self.excuse_authored_values()
                        || culprit.is_some_and(|name| draft.remove_if_optional(name))
                }
            };
            if !has_progressed {
                break;
            }
        }
        Err(BuildFailure::unsatisfied(spec))
    }

    /// Returns the first schema to `avoid` that accepts `object`, apart from the known `overlaps`.
    fn first_unwanted_match(
        &mut self,
        avoid: &[SchemaId],
        overlaps: &[Overlap],
        object: &Value,
    ) -> Option<SchemaId> {
        avoid
            .iter()
            .copied()
            .filter(|id| overlaps.iter().all(|overlap| overlap.other != *id))
            .find(|id| self.validator.accepts(&[*id], object))
    }

    /// Adds or removes properties to meet `minProperties` and `maxProperties`.
    fn satisfy_size(&mut self, draft: &mut ObjectDraft<'_, 'a>, size: CountRange) {
        while draft.members.len() < size.min && !self.is_exhausted() {
            if !self.add_any_property(draft) {
                break;
            }
        }
        if let Some(max) = size.max {
            draft.shrink_to(max);
        }
    }

    /// Adds the properties that the present ones depend on, and drops an optional property whose
    /// dependencies cannot be met.
    fn satisfy_dependencies(&mut self, draft: &mut ObjectDraft<'_, 'a>) {
        for _ in 0..MAX_REPAIR_ROUNDS {
            let count_before = draft.members.len();

            for (name, needed) in draft
                .merged
                .objects()
                .flat_map(|rules| &rules.dependent_required)
            {
                if draft.has(name) && !self.add_all_missing(draft, needed) {
                    draft.remove_if_optional(name);
                }
            }

            if draft.members.len() == count_before {
                return;
            }
        }
    }

    /// Adds those of `names` that are missing. Stops and returns false at one that cannot be added.
    fn add_all_missing(&mut self, draft: &mut ObjectDraft, names: &[&str]) -> bool {
        for name in names {
            if !draft.has(name) && !self.add_property(draft, name) {
                return false;
            }
        }
        true
    }
}
