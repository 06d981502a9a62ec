//! The keywords of lists.

use super::step::{Rule, Step};
use super::{Effect, Segment, sets};
use crate::diagnostic::Code;
use crate::schema::{ArrayRules, Merged, SchemaIds, Types};

const SIZE: [Rule; 2] = [
    Rule::new(
        Code::MinimumChanged,
        "the minimum number of items",
        &["minItems"],
    ),
    Rule::new(
        Code::MaximumChanged,
        "the maximum number of items",
        &["maxItems"],
    ),
];

/// Whether the place of an item is all that decides if it is evaluated.
fn has_only_positions(merged: &Merged) -> bool {
    let mut all = sets::with_branches(merged)
        .into_iter()
        .filter_map(|schema| schema.array.as_deref());
    all.next().is_none_or(|only| only.contains.is_none()) && all.next().is_none()
}

/// The schemas of an item. `unevaluatedItems` is among them only if it surely applies, or `errs_strict`.
fn item_schemas(merged: &Merged, position: usize, errs_strict: bool) -> SchemaIds {
    let counts_unevaluated = errs_strict || has_only_positions(merged);
    let own = |rules: &ArrayRules| {
        rules
            .item_schema(position)
            .or(rules.unevaluated.filter(|_| counts_unevaluated))
    };
    merged.arrays().filter_map(own).collect()
}

impl Step<'_, '_> {
    pub fn arrays(&mut self) {
        if !self.types.has(Types::ARRAY) {
            return;
        }
        let size = self.from.item_count();
        self.extent(SIZE, size, self.to.item_count());
        let is_unique = |merged: &Merged| merged.arrays().any(|rules| rules.unique);
        if is_unique(&self.to) && !is_unique(&self.from) && size.contains_more_than(1) {
            let statement =
                self.lost_or_gained("can no longer repeat an item", "can now repeat an item");
            self.find(
                Effect::Refuses,
                Code::UniqueChanged,
                statement,
                &["uniqueItems"],
            );
        }
        let tuple = self.from.tuple_length().max(self.to.tuple_length());
        for position in (0..=tuple).take_while(|position| size.contains_more_than(*position)) {
            let segment = if position < tuple {
                Segment::Field(position.to_string())
            } else {
                Segment::Item
            };
            self.items(segment, position);
        }
        self.contained();
    }

    fn items(&mut self, segment: Segment, position: usize) {
        let to = item_schemas(&self.to, position, true);
        let question = |from: &SchemaIds| (self.question.from.at(from), self.question.to.at(&to));
        let is_doubtful = self.to.arrays().any(|rules| rules.unevaluated.is_some())
            && !has_only_positions(&self.to);
        let from = item_schemas(&self.from, position, false);
        let (inner, outer) = question(&from);
        if !is_doubtful {
            self.ask_inside(segment, &from, &to, Types::ANY);
        } else if !self.is_within(inner, outer, Types::ANY) {
            self.find(
                Effect::Unknown,
                Code::ConditionChanged,
                "has changed under `unevaluatedItems`",
                &["unevaluatedItems"],
            );
        }
    }

    fn contained(&mut self) {
        let [from, to] = [&self.from, &self.to].map(|side| {
            Vec::from_iter(
                side.arrays()
                    .filter_map(|rules| Some((rules.contains?, rules.contained()))),
            )
        });
        for (wanted, count) in to {
            let is_kept = from.iter().any(|(own, own_count)| {
                let (own, wanted) = (
                    self.question.from.at(&[*own]),
                    self.question.to.at(&[wanted]),
                );
                own_count.intersect(count) == *own_count
                    && self.is_within(own.clone(), wanted.clone(), Types::ANY)
                    && (count.max.is_none() || self.is_within(wanted, own, Types::ANY))
            });
            if !is_kept {
                self.changed_rule(
                    from.is_empty(),
                    "rule on what it must contain",
                    &["contains"],
                );
            }
        }
    }
}
