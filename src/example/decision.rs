//! Turns the keywords that leave a choice into lists of options to try in order.
//!
//! ```text
//! not: N                     avoid N
//! oneOf: [A, B]              satisfy A and avoid B  |  satisfy B and avoid A
//! anyOf: [A, B]              satisfy A              |  satisfy B
//! if: C, then: T, else: E    satisfy C and T        |  satisfy E and avoid C
//! dependentSchemas: {p: D}   have p and satisfy D   |  lack p
//! ```

use super::spec::ValueSpec;
use crate::limits;
use crate::schema::{Logic, Merged, SchemaId, SchemaIds, Types};

/// A field with more choices than this is not taken for an id that can be expanded.
const MAX_EXPANDABLE_CHOICES: usize = 8;

/// A keyword that has to be settled before a value can be built.
enum Decision<'a> {
    Not(&'a [SchemaId]),
    OneOf(&'a [SchemaId]),
    AnyOf(&'a [SchemaId]),
    /// The condition, and the keywords that hold its `then` and `else`.
    If(SchemaId, &'a Logic<'a>),
    /// A property's name, and the schema that applies if it is present.
    Dependency(&'a str, SchemaId),
}

/// One way to settle a decision, as what it adds to a `ValueSpec`.
#[derive(Default)]
pub struct DecisionOption<'a> {
    satisfy: SchemaIds,
    avoid: SchemaIds,
    /// All the choices of a `oneOf`. The value must avoid those that are not in `satisfy`.
    one_of: &'a [SchemaId],
    present: Option<&'a str>,
    absent: Option<&'a str>,
    /// The value is the id of an object that could stand in its place.
    is_id: bool,
}

impl<'a> DecisionOption<'a> {
    fn satisfying(schemas: impl IntoIterator<Item = SchemaId>) -> Self {
        Self {
            satisfy: schemas.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Returns `spec` with one more decision settled, by this option.
    pub fn apply_to(&self, spec: &ValueSpec<'a>) -> ValueSpec<'a> {
        let mut next = spec.clone();
        next.settled += 1;
        next.schemas.extend_from_slice(&self.satisfy);
        next.avoid.extend_from_slice(&self.avoid);

        let other_choices = self.one_of.iter().filter(|id| !self.satisfy.contains(id));
        next.avoid.extend(other_choices.copied());

        next.is_id |= self.is_id;
        if let Some(name) = self.present {
            next.present.push(name);
        }
        if let Some(name) = self.absent {
            next.absent.push(name);
        }
        next
    }
}

/// Returns the options of the first decision that `spec` has not settled, or `None` if it has
/// settled all.
///
/// An option adds schemas only after the present ones, so a count is enough to say which decisions
/// are settled.
pub fn next_options<'a>(merged: &Merged<'a>, spec: &ValueSpec) -> Option<Vec<DecisionOption<'a>>> {
    let decision = merged.logics().flat_map(decisions).nth(spec.settled)?;
    let options = match decision {
        Decision::Not(schemas) => vec![DecisionOption {
            avoid: schemas.into(),
            ..DecisionOption::default()
        }],
        Decision::OneOf(choices) => choices_to_try(merged, spec, choices)
            .into_iter()
            .map(|choice| DecisionOption {
                one_of: choices,
                is_id: Some(choice) == id_choice(merged, choices),
                ..DecisionOption::satisfying([choice])
            })
            .collect(),
        Decision::AnyOf(choices) => choices_to_try(merged, spec, choices)
            .into_iter()
            .map(|choice| DecisionOption {
                is_id: Some(choice) == id_choice(merged, choices),
                ..DecisionOption::satisfying([choice])
            })
            .collect(),
        Decision::If(condition, logic) => {
            let met = DecisionOption::satisfying([condition].into_iter().chain(logic.then));
            let mut unmet = DecisionOption::satisfying(logic.otherwise);
            unmet.avoid.push(condition);
            vec![met, unmet]
        }
        Decision::Dependency(name, schema) => {
            let with_property = DecisionOption {
                present: Some(name),
                ..DecisionOption::satisfying([schema])
            };
            let without_property = DecisionOption {
                absent: Some(name),
                ..DecisionOption::default()
            };
            vec![with_property, without_property]
        }
    };
    Some(options)
}

/// Returns the decisions of one schema, in the order in which they are settled.
fn decisions<'a>(logic: &'a Logic<'a>) -> impl Iterator<Item = Decision<'a>> {
    let single_keywords = [
        non_empty(&logic.not).map(Decision::Not),
        non_empty(&logic.one_of).map(Decision::OneOf),
        non_empty(&logic.any_of).map(Decision::AnyOf),
        logic
            .condition
            .map(|condition| Decision::If(condition, logic)),
    ];
    let dependencies = logic
        .dependent_schemas
        .iter()
        .map(|(name, schema)| Decision::Dependency(name, *schema));
    single_keywords.into_iter().flatten().chain(dependencies)
}

fn non_empty(schemas: &[SchemaId]) -> Option<&[SchemaId]> {
    if schemas.is_empty() {
        None
    } else {
        Some(schemas)
    }
}

/// Returns the string among `choices`, if the others are named objects with an `id`. Such a field
/// holds the id, unless the client asks for it to be expanded.
fn id_choice(merged: &Merged, choices: &[SchemaId]) -> Option<SchemaId> {
    let graph = merged.graph;
    if graph.all.named.is_empty() || !(2..=MAX_EXPANDABLE_CHOICES).contains(&choices.len()) {
        return None;
    }

    let mut string = None;
    for &id in choices {
        let choice = graph.merge(&[id]);
        if choice.types() == Types::STRING && string.is_none() {
            string = Some(id);
        } else if !choice.declares("id") || !graph.all.named.contains_key(&graph.origin(id)) {
            return None;
        }
    }
    string
}

/// Returns the choices in the order in which to try them. If one is already taken, it is the only.
fn choices_to_try(merged: &Merged, spec: &ValueSpec, choices: &[SchemaId]) -> Vec<SchemaId> {
    if let Some(requested) = choices.iter().find(|id| spec.schemas.contains(id)) {
        return vec![*requested];
    }
    if let Some(taken) = merged.chosen(choices) {
        return vec![taken];
    }

    // Null teaches least, and a deprecated choice should not be the one that readers copy.
    let mut order: Vec<_> = choices.iter().copied().take(limits::CHOICES).collect();
    let id_choice = id_choice(merged, choices);
    order.sort_by_cached_key(|id| {
        let choice = merged.graph.merge(&[*id]);
        let is_null = choice.likely_types() == Types::NULL;
        let is_deprecated = choice.any(|schema| schema.marks.deprecated);
        (is_null, is_deprecated, Some(*id) != id_choice)
    });

    // Each variant starts at another choice.
    let start = spec.variant % order.len().max(1);
    order.rotate_left(start);
    order
}
