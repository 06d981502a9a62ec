//! Puts the rules of a value into sentences. Text from the schema stands in Markdown code spans.

use super::clauses::{ClauseRole, ClauseWriter, has_assertions};
use super::facts::{CountNoun, facts, size_text, value_code};
use super::plans::FieldPlan;
use crate::labels::{Labels, Phrase};
use crate::resolve::context::Context;
use crate::resolve::value_type::{ChoiceKind, ChoiceList, ValueType};
use crate::schema::{Merged, MessageContext, MessageFields, SchemaId, Types};
use crate::util::text::{capitalize, code_span, deduplicated, uncapitalize};

/// Returns a sentence for each rule of a value and of its item `layers`, apart from its type and
/// its fields. A sentence asks for no field that the `message` need not have.
pub fn constraints<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    message: MessageContext,
) -> Vec<String> {
    let mut sentences = own_sentences(context, value_type, message);
    for (depth, layer) in layers.iter().enumerate() {
        for sentence in own_sentences(context, layer, message.for_items()) {
            let subject = capitalize(&layer_name(context.labels, depth, layers.len()));
            sentences.push(format!("{subject}: {}", uncapitalize(&sentence)));
        }
    }
    if context.examples.search.has_failed(&value_type.schemas) {
        sentences.push(capitalize(context.labels.phrase(Phrase::NoExample)));
    }
    sentences
}

/// Returns the [`constraints`] of a field, with those that come from its place in its parent.
pub fn field_constraints<'a>(
    context: &Context<'a>,
    plan: &FieldPlan,
    value_type: &ValueType<'a>,
    layers: &[ValueType<'a>],
    message: MessageContext,
) -> Vec<String> {
    let mut sentences = constraints(context, value_type, layers, message);
    if let Some(condition) = &plan.condition {
        sentences.insert(0, capitalize(condition));
    }

    let search = &context.examples.search;
    let fails_only_as_a_choice = !plan.choice_of.is_empty()
        && search.has_failed(&plan.value_schemas())
        && !search.has_failed(&value_type.schemas);
    if fails_only_as_a_choice {
        sentences.push(capitalize(context.labels.phrase(Phrase::NoExample)));
    }
    sentences
}

/// Names the values at `depth` (from 0) in nested arrays that have `layer_count` layers of items.
pub fn layer_name(labels: &Labels, depth: usize, layer_count: usize) -> String {
    let is_innermost = depth + 1 == layer_count;
    if layer_count == 1 {
        labels.format(Phrase::EachItem, &[])
    } else if is_innermost {
        labels.format(Phrase::EachInnerItem, &[])
    } else if layer_count == 2 {
        labels.format(Phrase::EachInnerList, &[])
    } else {
        // Readers count the outermost array as level 1, so its items are at level 2.
        let level = depth + 2;
        labels.format(Phrase::EachListAt, &[&level.to_string()])
    }
}

/// Returns the names that `merged` requires, each in a code span.
pub fn required_names(merged: &Merged) -> Vec<String> {
    merged
        .objects()
        .flat_map(|rules| rules.required.keys())
        .map(|name| code_span(name))
        .collect()
}

/// Returns each value that a choice allows, followed by the choice's title if it has one.
pub fn titled_values(choice: &Merged) -> Vec<String> {
    let suffix = match choice.annotation(|schema| schema.title) {
        Some(title) => format!(" ({})", code_span(title)),
        None => String::new(),
    };
    let values = choice.allowed_values().unwrap_or_default();
    values
        .into_iter()
        .map(|value| value_code(value) + &suffix)
        .collect()
}

/// The sentences about the value itself, without those about its items.
fn own_sentences<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    message: MessageContext,
) -> Vec<String> {
    let labels = context.labels;
    let merged = &value_type.merged;
    let mut sentences = Vec::new();

    if merged.any(|schema| schema.scalar.is_some() || schema.has_structure()) {
        let clauses = ClauseWriter::new(context);
        let fields = MessageFields::new(merged, message);
        sentences.extend(facts(labels, merged).into_iter().map(|fact| fact.text));
        for list in value_type.choice_lists() {
            if let Some(sentence) = choice_sentence(context, &list, &fields) {
                sentences.push(sentence);
            }
        }
        sentences.extend(cross_member_sentences(labels, &fields, &clauses));
        sentences.extend(logic_sentences(context, &fields, &clauses));
        sentences.extend(closedness_sentences(labels, merged));
    }
    if let Some(default) = merged.annotation(|schema| schema.default) {
        let default = value_code(&context.graph.all.value(default));
        sentences.push(labels.format(Phrase::Default, &[&default]));
    }
    sentences.extend(caveats(labels, merged));

    deduplicated(
        sentences
            .iter()
            .map(|sentence| capitalize(sentence))
            .collect(),
    )
}

/// Words a `oneOf` or `anyOf`. Returns `None` for one whose choices are listed as fields, or that
/// asks nothing of the message.
fn choice_sentence(context: &Context, list: &ChoiceList, fields: &MessageFields) -> Option<String> {
    let labels = context.labels;
    let choices = list.choices.iter().map(|id| context.graph.merge(&[*id]));
    match list.kind {
        ChoiceKind::Schemas => None,
        ChoiceKind::RequiredNames => {
            let phrase = if list.exclusive {
                Phrase::ExactlyOneOf
            } else {
                Phrase::AtLeastOneOf
            };
            let mut sets = Vec::new();
            for &id in &list.choices {
                let names = fields.required_by_branch(id);
                if names.is_empty() {
                    return None;
                }
                sets.push(required_set(labels, &names));
            }
            Some(labels.format(phrase, &[&sets.join(", ")]))
        }
        ChoiceKind::Values => {
            let values: Vec<_> = choices.flat_map(|choice| titled_values(&choice)).collect();
            Some(labels.format(Phrase::OneOf, &[&values.join(", ")]))
        }
    }
}

/// Words the names that a choice requires: "`a`", or "(`a` and `b`)".
fn required_set(labels: &Labels, names: &[&str]) -> String {
    let names: Vec<_> = names.iter().map(|name| code_span(name)).collect();
    let text = labels.list(&names, Phrase::And);
    if names.len() > 1 {
        format!("({text})")
    } else {
        text
    }
}

/// Words the rules that span several properties or items: `dependentRequired`, `propertyNames`
/// and `contains`.
fn cross_member_sentences(
    labels: &Labels,
    fields: &MessageFields,
    clauses: &ClauseWriter,
) -> Vec<String> {
    let merged = fields.object();
    let mut sentences = Vec::new();
    for rules in merged.objects() {
        for (name, needed) in &rules.dependent_required {
            let needed: Vec<_> = needed
                .iter()
                .filter(|name| !fields.waives(name))
                .map(|name| code_span(name))
                .collect();
            if !needed.is_empty() {
                let needed = labels.list(&needed, Phrase::And);
                sentences.push(labels.format(Phrase::Requires, &[&code_span(name), &needed]));
            }
        }
        if let Some(id) = rules.property_names
            && has_assertions(merged.graph, id)
        {
            sentences.push(clauses.about(Phrase::EachKey, id, ClauseRole::Requirement));
        }
    }

    for rules in merged.arrays() {
        if let Some(id) = rules.contains
            && let Some(how_many) = size_text(labels, rules.contains_count(), CountNoun::ITEMS)
        {
            let clause = clauses.about(Phrase::TheItem, id, ClauseRole::Condition);
            sentences.push(labels.format(Phrase::Contains, &[&how_many, &clause]));
        }
    }
    sentences
}

/// Words `not`, `if` and dependent schemas.
fn logic_sentences(
    context: &Context,
    fields: &MessageFields,
    clauses: &ClauseWriter,
) -> Vec<String> {
    let mut sentences = Vec::new();
    for logic in fields.object().logics() {
        for &id in &logic.not {
            sentences.push(prohibition(context, id, clauses));
        }
        for conditional in clauses.conditional_schemas(logic) {
            if let Some(clause) = clauses.requirement(conditional.schema, fields) {
                sentences.push(format!("{}: {clause}", conditional.condition));
            }
        }
    }
    sentences
}

/// Words the schema `id` of a `not`.
fn prohibition(context: &Context, id: SchemaId, clauses: &ClauseWriter) -> String {
    let labels = context.labels;
    let merged = context.graph.merge(&[id]);
    if !merged.only_requires() {
        let clause = clauses.about(Phrase::TheValue, id, ClauseRole::Condition);
        return labels.format(Phrase::NotAllowed, &[&clause]);
    }

    let names = required_names(&merged);
    let phrase = if names.len() == 1 {
        Phrase::Absent
    } else {
        Phrase::NotTogether
    };
    labels.format(phrase, &[&labels.list(&names, Phrase::And)])
}

/// Says so if the schemas forbid further properties or items.
fn closedness_sentences(labels: &Labels, merged: &Merged) -> Vec<String> {
    let is_false = |id: Option<SchemaId>| id.is_some_and(|id| merged.graph.merge(&[id]).is_never());
    let types = merged.types();
    let mut sentences = Vec::new();

    if types.has(Types::OBJECT)
        && merged
            .objects()
            .any(|rules| is_false(rules.additional) || is_false(rules.unevaluated))
    {
        sentences.push(labels.format(Phrase::Closed, &[]));
    }

    if types.has(Types::ARRAY)
        && merged
            .arrays()
            .any(|rules| is_false(rules.items) || is_false(rules.unevaluated))
    {
        let phrase = if merged.tuple_length() > 0 {
            Phrase::NoFurtherItems
        } else {
            Phrase::NoItems
        };
        sentences.push(labels.format(phrase, &[]));
    }
    sentences
}

/// Says why the description of a value is incomplete, if it is.
fn caveats(labels: &Labels, merged: &Merged) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(reference) = merged.dangling_reference() {
        sentences.push(labels.format(Phrase::Dangling, &[&code_span(reference)]));
    }
    if merged.types() == Types::NONE && !merged.is_never() {
        sentences.push(labels.format(Phrase::Contradiction, &[]));
    }
    if merged.truncated {
        sentences.push(labels.format(Phrase::Truncated, &[]));
    }
    sentences
}
