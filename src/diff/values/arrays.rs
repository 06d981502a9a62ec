//! Compares the keywords of arrays.

use super::applicable::{Approximation, has_simple_unevaluated_items, item_schemas};
use super::comparison::{Comparison, CountConstraints, NamedConstraint};
use super::finding::{Effect, ValueSegment};
use crate::diagnostic::Code;
use crate::schema::{CountRange, Merged, SchemaId, Types};

const ITEM_COUNT: CountConstraints = CountConstraints {
    min: NamedConstraint {
        code: Code::MinimumChanged,
        name: "the minimum number of items",
        keywords: &["minItems"],
    },
    max: NamedConstraint {
        code: Code::MaximumChanged,
        name: "the maximum number of items",
        keywords: &["maxItems"],
    },
};

/// One `contains`, with its `minContains` and `maxContains`.
struct ContainsRule {
    schema: SchemaId,
    count: CountRange,
}

impl Comparison<'_, '_> {
    pub fn compare_arrays(&mut self) {
        if !self.types.has(Types::ARRAY) {
            return;
        }

        let from_count = self.from.item_count();
        self.compare_counts(ITEM_COUNT, from_count, self.to.item_count());
        if from_count.allows_more_than(1) {
            self.compare_uniqueness();
        }

        let tuple_length = self.from.tuple_length().max(self.to.tuple_length());
        for position in 0..tuple_length {
            if from_count.allows_more_than(position) {
                self.compare_item(ValueSegment::Field(position.to_string()), position);
            }
        }
        // The first position after both tuples stands for all the rest.
        if from_count.allows_more_than(tuple_length) {
            self.compare_item(ValueSegment::Item, tuple_length);
        }

        self.compare_contains();
    }

    fn compare_uniqueness(&mut self) {
        if has_unique_items(&self.to) && !has_unique_items(&self.from) {
            let statement =
                self.lost_or_gained("can no longer repeat an item", "can now repeat an item");
            self.report(
                Effect::Refuses,
                Code::UniqueChanged,
                statement,
                &["uniqueItems"],
            );
        }
    }

    fn compare_item(&mut self, segment: ValueSegment, position: usize) {
        let from = item_schemas(&self.from, position, Approximation::Lax);
        let to = item_schemas(&self.to, position, Approximation::Strict);

        let has_unevaluated = self.to.arrays().any(|rules| rules.unevaluated.is_some());
        if !has_unevaluated || has_simple_unevaluated_items(&self.to) {
            self.ask_inside(segment, &from, &to);
            return;
        }

        // `to` has a schema that may not apply, so a difference is no sure refusal.
        let from_item = self.question.from.for_schemas(&from);
        let to_item = self.question.to.for_schemas(&to);
        if !self.is_subset(from_item, to_item, Types::ANY) {
            self.report(
                Effect::Unknown,
                Code::ConditionChanged,
                "has changed under `unevaluatedItems`",
                &["unevaluatedItems"],
            );
        }
    }

    fn compare_contains(&mut self) {
        let from_rules = contains_rules(&self.from);
        for wanted in contains_rules(&self.to) {
            let is_kept = from_rules
                .iter()
                .any(|own| self.implies_contains(own, &wanted));
            if !is_kept {
                self.report_unkept_rule("rule on what it must contain", &["contains"], &from_rules);
            }
        }
    }

    /// Whether an array that keeps the rule `own` of `from` surely keeps the rule `wanted` of `to`.
    fn implies_contains(&self, own: &ContainsRule, wanted: &ContainsRule) -> bool {
        if own.count.intersect(wanted.count) != own.count {
            return false;
        }

        let own_item = self.question.from.for_schemas(&[own.schema]);
        let wanted_item = self.question.to.for_schemas(&[wanted.schema]);
        if !self.is_subset(own_item.clone(), wanted_item.clone(), Types::ANY) {
            return false;
        }

        // Under a maximum, `wanted` must not count more items than `own` does either.
        wanted.count.max.is_none() || self.is_subset(wanted_item, own_item, Types::ANY)
    }
}

fn has_unique_items(merged: &Merged) -> bool {
    merged.arrays().any(|rules| rules.unique)
}

fn contains_rules(merged: &Merged) -> Vec<ContainsRule> {
    let mut found = Vec::new();
    for rules in merged.arrays() {
        if let Some(schema) = rules.contains {
            let count = rules.contains_count();
            found.push(ContainsRule { schema, count });
        }
    }
    found
}
