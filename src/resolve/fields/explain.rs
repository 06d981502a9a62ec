//! Keywords in plain words. Whatever comes from the schema stands in a Markdown code span.

use super::clauses::{Clauses, Mood};
use super::facts::{extent, facts, value_code};
use super::plans::FieldPlan;
use crate::labels::{Labels, Phrase};
use crate::resolve::context::Context;
use crate::resolve::value_type::{ChoiceGroup, ChoiceKind, ValueType};
use crate::schema::{Merged, SchemaId, Types};
use crate::util::text::{capitalize, code, uncapitalize, without_repeats};

/// All that a value must be, apart from its type and its fields. `layers` are its items, and theirs.
pub fn constraints<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
) -> Vec<String> {
    let mut all = sentences(context, value_type);
    for (depth, layer) in layers.iter().enumerate() {
        let subject = || capitalize(&layer_name(context.labels, depth, layers.len()));
        all.extend(
            sentences(context, layer)
                .iter()
                .map(|sentence| format!("{}: {}", subject(), uncapitalize(sentence))),
        );
    }
    if context.examples.search.has_failed(&value_type.schemas) {
        all.push(capitalize(context.labels.word(Phrase::NoExample)));
    }
    all
}

/// The same, with what only the field's place adds.
pub fn field_constraints<'a>(
    context: &Context<'a>,
    plan: &FieldPlan,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
) -> Vec<String> {
    let search = &context.examples.search;
    let mut all = constraints(context, value_type, layers);
    all.splice(..0, plan.condition.as_deref().map(capitalize));
    if !plan.within.is_empty()
        && search.has_failed(&plan.schemas_of_its_value())
        && !search.has_failed(&value_type.schemas)
    {
        all.push(capitalize(context.labels.word(Phrase::NoExample)));
    }
    all
}

/// What the values at `depth` are called, in a list of lists that is `layers` deep.
pub fn layer_name(labels: &Labels, depth: usize, layers: usize) -> String {
    match (layers - depth, layers) {
        (1, 1) => labels.say(Phrase::EachItem, &[]),
        (1, _) => labels.say(Phrase::EachInnerItem, &[]),
        (_, 2) => labels.say(Phrase::EachInnerList, &[]),
        _ => labels.say(Phrase::EachListAt, &[&(depth + 2).to_string()]),
    }
}

/// "`a` and `b`": the names that a choice or a prohibition requires.
pub fn required_names(labels: &Labels, merged: &Merged) -> (usize, String) {
    let names: Vec<_> = merged
        .objects()
        .flat_map(|rules| rules.required.keys())
        .map(|name| code(name))
        .collect();
    (names.len(), labels.list(&names, Phrase::And))
}

fn sentences<'a>(context: &Context<'a>, value_type: &ValueType<'a>) -> Vec<String> {
    let (labels, merged) = (context.labels, &value_type.merged);
    let mut all = Vec::new();
    if merged.any(|schema| schema.scalar.is_some() || schema.has_structure()) {
        let clauses = Clauses::new(context);
        all.extend(facts(labels, merged).into_iter().map(|fact| fact.alone));
        all.extend(
            value_type
                .groups()
                .iter()
                .filter_map(|group| choice(context, group)),
        );
        all.extend(across_members(labels, merged, &clauses));
        all.extend(conditions(context, merged, &clauses));
        all.extend(closedness(labels, merged));
    }
    if let Some(default) = merged.first(|schema| schema.default) {
        all.push(labels.say(
            Phrase::Default,
            &[&value_code(&context.graph.all.value(default))],
        ));
    }
    all.extend(holes(labels, merged));
    without_repeats(all.iter().map(|sentence| capitalize(sentence)).collect())
}

fn choice(context: &Context, group: &ChoiceGroup) -> Option<String> {
    let labels = context.labels;
    let choices = group.choices.iter().map(|id| context.graph.merge(&[*id]));
    let (phrase, each): (_, Vec<_>) = match group.kind {
        ChoiceKind::Schemas => return None,
        ChoiceKind::RequiredNames => {
            let names = choices.map(|merged| required_names(labels, &merged));
            let each = names.map(|(count, names)| {
                if count > 1 {
                    format!("({names})")
                } else {
                    names
                }
            });
            (
                if group.exclusive {
                    Phrase::ExactlyOneOf
                } else {
                    Phrase::AtLeastOneOf
                },
                each.collect(),
            )
        }
        ChoiceKind::Values => (
            Phrase::OneOf,
            choices.flat_map(|merged| titled_values(&merged)).collect(),
        ),
    };
    Some(labels.say(phrase, &[&each.join(", ")]))
}

/// Each value that a choice allows, with the choice's title.
pub fn titled_values(choice: &Merged) -> Vec<String> {
    let title = choice
        .first(|schema| schema.title)
        .map(|title| format!(" ({})", code(title)))
        .unwrap_or_default();
    choice
        .allowed_values()
        .into_iter()
        .flatten()
        .map(|value| format!("{}{title}", value_code(value)))
        .collect()
}

/// The rules that span several properties or items.
fn across_members(labels: &Labels, merged: &Merged, clauses: &Clauses) -> Vec<String> {
    let mut all = Vec::new();
    for rules in merged.objects() {
        for (name, needed) in rules
            .dependent_required
            .iter()
            .filter(|(_, needed)| !needed.is_empty())
        {
            let needed: Vec<_> = needed.iter().map(|name| code(name)).collect();
            all.push(labels.say(
                Phrase::Requires,
                &[&code(name), &labels.list(&needed, Phrase::And)],
            ));
        }
        let asks = |id: &SchemaId| merged.graph.merge(&[*id]).any(|schema| schema.asserts());
        all.extend(
            rules
                .names
                .filter(asks)
                .map(|id| clauses.about(Phrase::EachKey, id, Mood::Demand)),
        );
    }
    for rules in merged.arrays() {
        if let Some((id, how_many)) = rules.contains.zip(extent(
            labels,
            rules.contained(),
            [Phrase::Item, Phrase::Items],
        )) {
            all.push(labels.say(
                Phrase::Contains,
                &[&how_many, &clauses.about(Phrase::TheItem, id, Mood::Test)],
            ));
        }
    }
    all
}

fn conditions(context: &Context, merged: &Merged, clauses: &Clauses) -> Vec<String> {
    let mut all = Vec::new();
    for logic in merged.logics() {
        all.extend(
            logic
                .not
                .iter()
                .map(|id| prohibition(context, *id, clauses)),
        );
        for (condition, id) in clauses.conditions(logic) {
            all.push(format!(
                "{condition}: {}",
                clauses.about(Phrase::TheValue, id, Mood::Demand)
            ));
        }
    }
    all
}

fn prohibition(context: &Context, id: SchemaId, clauses: &Clauses) -> String {
    let (labels, merged) = (context.labels, context.graph.merge(&[id]));
    match required_names(labels, &merged) {
        (1, name) if merged.only_requires() => labels.say(Phrase::Absent, &[&name]),
        (_, names) if merged.only_requires() => labels.say(Phrase::NotTogether, &[&names]),
        _ => labels.say(
            Phrase::NotAllowed,
            &[&clauses.about(Phrase::TheValue, id, Mood::Test)],
        ),
    }
}

fn closedness(labels: &Labels, merged: &Merged) -> Vec<String> {
    let is_closed = |ids: [Option<SchemaId>; 2]| {
        ids.into_iter()
            .flatten()
            .any(|id| merged.graph.merge(&[id]).is_never())
    };
    let types = merged.types();
    let no_other_properties = types.has(Types::OBJECT)
        && merged
            .objects()
            .any(|rules| is_closed([rules.additional, rules.unevaluated]));
    let no_other_items = types.has(Types::ARRAY)
        && merged
            .arrays()
            .any(|rules| is_closed([rules.items, rules.unevaluated]));
    let of_items = if merged.tuple_length() > 0 {
        Phrase::NoFurtherItems
    } else {
        Phrase::NoItems
    };
    let phrases = [
        no_other_properties.then_some(Phrase::Closed),
        no_other_items.then_some(of_items),
    ];
    phrases
        .into_iter()
        .flatten()
        .map(|phrase| labels.say(phrase, &[]))
        .collect()
}

/// Where the description is not whole, and why.
fn holes(labels: &Labels, merged: &Merged) -> impl Iterator<Item = String> + use<> {
    let dangling = merged
        .dangling()
        .map(|reference| labels.say(Phrase::Dangling, &[&code(reference)]));
    let contradiction = (merged.types() == Types::NONE && !merged.is_never())
        .then(|| labels.say(Phrase::Contradiction, &[]));
    [
        dangling,
        contradiction,
        merged.truncated.then(|| labels.say(Phrase::Truncated, &[])),
    ]
    .into_iter()
    .flatten()
}
