//! Finds the unchanged choices of a documented enum in one pass, so that each need not be tried against all the others.
//!
//! ```text
//! from: oneOf [const "a", const "b", const "c"]      to: oneOf [const "a", const "b"]
//! ```
//!
//! No two choices of `to` share a value, and `to` has no other rule. So it accepts whatever fits `"a"` or `"b"`, and
//! only `"c"` is left to ask about.

use rustc_hash::FxHashSet;

use super::comparison::Comparison;
use super::sets;
use crate::schema::{Merged, Schema, SchemaId, Types, json_hash};

/// How many unions around the enum are looked through, such as one that adds null.
const MAX_ENCLOSING_UNIONS: usize = 3;

/// The choices of one `oneOf` or `anyOf`.
struct ChoiceGroup<'a> {
    choices: &'a [SchemaId],
    is_one_of: bool,
}

impl<'a> Comparison<'_, 'a> {
    /// Returns the fingerprints of choices such that `to` surely accepts a value of `from` that fits one of them.
    pub fn surely_accepted_choices(&self) -> FxHashSet<u64> {
        let mut accepted = FxHashSet::default();
        if self.types.has(Types::OBJECT) || self.types.has(Types::ARRAY) {
            return accepted;
        }

        let mut merged = self.to.clone();
        for _ in 0..=MAX_ENCLOSING_UNIONS {
            let Some(group) = self.only_deciding_group(&merged) else {
                break;
            };
            let choices = self.choices_of_types_in_question(&group);
            if let [only] = choices.as_slice() {
                merged = self.to.graph.merge(&[*only]);
                continue;
            }

            if !group.is_one_of || self.list_distinct_values(&choices) {
                accepted.extend(choices.iter().map(|id| self.fingerprint_in_to(*id)));
            }
            break;
        }
        accepted
    }

    /// Returns the one group of choices in `merged`, if nothing else there can refuse a string or a number of `from`.
    fn only_deciding_group(&self, merged: &Merged<'a>) -> Option<ChoiceGroup<'a>> {
        let has_all_types = merged.types() & self.types == self.types;
        if merged.truncated || !has_all_types {
            return None;
        }
        if merged.any(|schema| !self.shares_scalar_rules(schema)) {
            return None;
        }

        let mut groups = Vec::new();
        for logic in merged.logics() {
            if !logic.not.is_empty() || logic.condition.is_some() {
                return None;
            }
            for (choices, is_one_of) in [(&logic.one_of, true), (&logic.any_of, false)] {
                if !choices.is_empty() {
                    groups.push(ChoiceGroup { choices, is_one_of });
                }
            }
        }
        if groups.len() == 1 {
            groups.pop()
        } else {
            None
        }
    }

    /// Whether `from` has the format of `schema` too, and its rules for strings and numbers.
    fn shares_scalar_rules(&self, schema: &Schema<'a>) -> bool {
        let has_format =
            schema.format.is_none() || self.from.any(|own| own.format == schema.format);
        let has_rules = schema.scalar.is_none() || self.from.any(|own| own.scalar == schema.scalar);
        has_format && has_rules
    }

    fn choices_of_types_in_question(&self, group: &ChoiceGroup) -> Vec<SchemaId> {
        let mut choices = group.choices.to_vec();
        choices.retain(|id| {
            let choice = self.to.graph.merge(&[*id]);
            sets::possible_types(&choice) & self.types != Types::NONE
        });
        choices
    }

    /// Whether each of these `choices` of `to` lists its values, and no value is listed twice.
    fn list_distinct_values(&self, choices: &[SchemaId]) -> bool {
        let mut seen = FxHashSet::default();
        for id in choices {
            let Some(values) = self.to.graph.merge(&[*id]).allowed_values() else {
                return false;
            };
            for value in values {
                if !seen.insert(json_hash(value)) {
                    return false;
                }
            }
        }
        true
    }
}
