//! Answers one question, by comparing the groups of keywords in order.

use std::collections::BTreeSet;

use super::comparison::Comparison;
use super::finding::{Effect, SubsetAnswer};
use super::question::Side;
use crate::diagnostic::Code;
use crate::schema::{Merged, Types};
use crate::util::text::code_span;

impl Comparison<'_, '_> {
    /// Answers the question. Its follow-up questions are registered, but not answered.
    pub fn run(mut self) -> SubsetAnswer {
        if self.from.truncated || self.to.truncated {
            return self.give_up();
        }

        if self.question.is_whole_value {
            self.compare_annotations();
            self.compare_discriminators();
        } else {
            self.compare_choice_xml();
        }
        self.compare_assertions();
        self.answer
    }

    /// Answers that the question is past a limit.
    pub fn give_up(mut self) -> SubsetAnswer {
        let statement = "is past a limit, and was not compared";
        self.report(Effect::Unknown, Code::NotCompared, statement, &[]);
        self.answer
    }

    /// Compares the keywords that can refuse a value. Each of the first steps may settle the whole question.
    fn compare_assertions(&mut self) {
        if let Some(reference) = self.changed_dangling_reference() {
            let statement = format!(
                "cannot be compared, as {} leads nowhere",
                code_span(reference)
            );
            self.report(Effect::Unknown, Code::NotCompared, statement, &["$ref"]);
            return;
        }

        self.compare_types();
        if self.types == Types::NONE || self.has_same_parts() {
            return;
        }

        if let Some(values) = self.enumerate_from() {
            self.try_values(values);
            return;
        }

        let was_split = self.split_choices();
        if was_split {
            return;
        }

        self.compare_scalars();
        self.compare_arrays();
        self.compare_objects();
        self.compare_one_of_overlap();
        self.compare_negations();
        self.compare_conditionals();
    }

    /// Returns a reference that leads nowhere, unless both sides have the same one.
    fn changed_dangling_reference(&self) -> Option<&str> {
        let (old, new) =
            self.old_and_new(self.from.dangling_reference(), self.to.dangling_reference());
        if old == new { None } else { new.or(old) }
    }

    /// Whether the two sides differ only in the `$ref` and `allOf` that bring their rules together.
    fn has_same_parts(&self) -> bool {
        let from = &self.question.from;
        let to = &self.question.to;
        self.schemas.have_same_context(from, to)
            && self.part_fingerprints(from, &self.from) == self.part_fingerprints(to, &self.to)
    }

    /// Returns the fingerprints of those parts of `merged` that have rules of their own.
    fn part_fingerprints(&self, side: &Side, merged: &Merged) -> BTreeSet<u64> {
        merged
            .parts
            .iter()
            .filter(|part| part.schema.has_assertions() || part.schema.format.is_some())
            .map(|part| self.schemas.fingerprint(side, &[part.id]))
            .collect()
    }
}
