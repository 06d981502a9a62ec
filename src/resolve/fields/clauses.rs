//! A whole subschema as one clause of a sentence: "`kind` is `"card"` and `number` is required".

use std::cell::Cell;

use super::facts::{Fact, facts};
use crate::labels::{Labels, Phrase};
use crate::resolve::context::Context;
use crate::resolve::value_type::types_label;
use crate::schema::{Logic, Merged, SchemaGraph, SchemaId, Types};
use crate::util::text::code;

/// How far a sentence follows a subschema, and how many of its properties or choices it gives.
const MOST_DEPTH: usize = 3;
const MOST_PARTS: usize = 12;
/// Subschemas that the sentences of one field follow in all.
const MOST_CLAUSES: usize = 200;

/// Whether a subschema is asked about or demanded. A name that it requires "is present", or "is required".
#[derive(Clone, Copy, PartialEq)]
pub enum Mood {
    Test,
    Demand,
}

pub struct Clauses<'a> {
    graph: SchemaGraph<'a>,
    labels: &'a Labels,
    written: Cell<usize>,
}

impl<'a> Clauses<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        Self {
            graph: context.graph,
            labels: context.labels,
            written: Cell::new(0),
        }
    }

    /// What the schema `id` says of `subject`.
    pub fn about(&self, subject: Phrase, id: SchemaId, mood: Mood) -> String {
        self.clause(self.labels.word(subject), id, mood, 1)
    }

    /// Each `then`, `else` and dependency of `logic`, after the words that say when it applies.
    pub fn conditions(&self, logic: &Logic) -> Vec<(String, SchemaId)> {
        let labels = self.labels;
        let mut conditions = Vec::new();
        if let Some(test) = logic
            .condition
            .filter(|_| logic.then.or(logic.otherwise).is_some())
        {
            let clause = self.about(Phrase::TheValue, test, Mood::Test);
            conditions.extend(
                logic
                    .then
                    .map(|id| (labels.say(Phrase::If, &[&clause]), id)),
            );
            conditions.extend(
                logic
                    .otherwise
                    .map(|id| (labels.say(Phrase::Unless, &[&clause]), id)),
            );
        }
        let if_present = |name: &str| {
            labels.say(
                Phrase::If,
                &[&labels.say(Phrase::IsPresent, &[&code(name)])],
            )
        };
        conditions.extend(
            logic
                .dependent_schemas
                .iter()
                .map(|(name, id)| (if_present(name), *id)),
        );
        conditions
    }

    fn clause(&self, subject: &str, id: SchemaId, mood: Mood, depth: usize) -> String {
        let (labels, merged) = (self.labels, self.graph.merge(&[id]));
        if merged.is_never() {
            return labels.say(Phrase::IsNotAllowed, &[subject]);
        }
        self.written.update(|count| count + 1);
        if depth > MOST_DEPTH || (depth > 1 && self.written.get() > MOST_CLAUSES) {
            return labels.say(Phrase::MeetsFurther, &[subject]);
        }
        let mut parts: Vec<_> = self.of_the_value(subject, &merged).into_iter().collect();
        parts.extend(self.of_properties(&merged, mood, depth));
        parts.extend(self.of_items(&merged, mood, depth));
        for logic in merged.logics().take(MOST_PARTS) {
            parts.extend(self.of_logic(subject, logic, mood, depth));
        }
        match (parts.is_empty(), has_unspoken_rules(&merged)) {
            (true, true) => return labels.say(Phrase::MeetsFurther, &[subject]),
            (true, false) => return labels.say(Phrase::IsAnything, &[subject]),
            (false, true) => parts.push(labels.say(Phrase::FurtherRules, &[])),
            (false, false) => {}
        }
        labels.list(&parts, Phrase::And)
    }

    fn of_the_value(&self, subject: &str, merged: &Merged) -> Option<String> {
        let (labels, types) = (self.labels, merged.types());
        let goes_without_saying = types == Types::ANY
            || merged.allowed_values().is_some()
            || (types == Types::OBJECT && merged.objects().next().is_some());
        let of_type = (!goes_without_saying).then(|| {
            Fact::new(
                Some(Phrase::Is),
                labels.say(Phrase::OfType, &[&types_label(labels, types)]),
            )
        });
        let format = merged.format().map(|format| {
            Fact::new(
                Some(Phrase::Has),
                labels.say(Phrase::Format, &[&code(format)]),
            )
        });
        let predicates: Vec<_> = of_type
            .into_iter()
            .chain(facts(labels, merged))
            .chain(format)
            .map(|fact| fact.predicate(labels))
            .collect();
        (!predicates.is_empty())
            .then(|| format!("{subject} {}", labels.list(&predicates, Phrase::And)))
    }

    fn of_properties(&self, merged: &Merged, mood: Mood, depth: usize) -> Vec<String> {
        let mut parts = Vec::new();
        for (name, property) in merged.properties().iter().take(MOST_PARTS) {
            let asking = property
                .schemas
                .iter()
                .filter(|id| self.graph.merge(&[**id]).any(|schema| schema.asserts()));
            let said: Vec<_> = asking
                .map(|id| self.clause(&code(name), *id, mood, depth + 1))
                .collect();
            if merged.requires(name) && (said.is_empty() || mood == Mood::Demand) {
                parts.push(self.labels.say(
                    if mood == Mood::Test {
                        Phrase::IsPresent
                    } else {
                        Phrase::IsRequired
                    },
                    &[&code(name)],
                ));
            }
            parts.extend(said);
        }
        parts
    }

    fn of_items(&self, merged: &Merged, mood: Mood, depth: usize) -> Vec<String> {
        let each = merged
            .items()
            .into_iter()
            .filter(|_| merged.tuple_length() == 0)
            .map(|id| (Phrase::EachItem, id));
        let some = merged
            .arrays()
            .filter_map(|rules| rules.contains)
            .map(|id| (Phrase::SomeItem, id));
        each.chain(some)
            .map(|(subject, id)| self.clause(self.labels.word(subject), id, mood, depth + 1))
            .collect()
    }

    fn of_logic(&self, subject: &str, logic: &Logic, mood: Mood, depth: usize) -> Vec<String> {
        let labels = self.labels;
        let inner = |id: SchemaId, mood| self.clause(subject, id, mood, depth + 1);
        let mut parts = Vec::new();
        for choices in [&logic.one_of, &logic.any_of]
            .into_iter()
            .filter(|choices| !choices.is_empty())
        {
            let others =
                (choices.len() > MOST_PARTS).then(|| labels.say(Phrase::MeetsFurther, &[subject]));
            let each = choices
                .iter()
                .take(MOST_PARTS)
                .map(|id| inner(*id, mood))
                .chain(others);
            let all = each
                .reduce(|all, one| labels.say(Phrase::OrElse, &[&all, &one]))
                .unwrap_or_default();
            parts.push(labels.say(Phrase::Either, &[&all]));
        }
        parts.extend(
            logic
                .not
                .iter()
                .take(MOST_PARTS)
                .map(|id| labels.say(Phrase::NotSo, &[&inner(*id, Mood::Test)])),
        );
        for (word, branch) in [(Phrase::If, logic.then), (Phrase::Unless, logic.otherwise)] {
            if let Some((test, id)) = logic.condition.zip(branch) {
                parts.push(labels.say(
                    Phrase::Then,
                    &[
                        &labels.say(word, &[&inner(test, Mood::Test)]),
                        &inner(id, mood),
                    ],
                ));
            }
        }
        parts
    }
}

/// Whether the schemas ask something that a clause has no words for. To say nothing of it would make the clause false.
fn has_unspoken_rules(merged: &Merged) -> bool {
    let asks = |id: SchemaId| merged.graph.merge(&[id]).any(|schema| schema.asserts());
    let of_objects = merged.objects().any(|rules| {
        let mut unnamed = rules
            .patterns
            .iter()
            .map(|(_, id)| *id)
            .chain(rules.additional)
            .chain(rules.unevaluated)
            .chain(rules.names);
        !rules.dependent_required.is_empty() || unnamed.any(asks)
    });
    of_objects
        || merged.properties().len() > MOST_PARTS
        || merged.arrays().any(|rules| {
            !rules.tuple.is_empty() || rules.min_contains.or(rules.max_contains).is_some()
        })
        || merged
            .logics()
            .any(|logic| !logic.dependent_schemas.is_empty())
}
