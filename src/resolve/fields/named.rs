//! Says what a name adds to a schema: a link to its description, and the values of a discriminator.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::annotations::READ_ONLY;
use super::facts::value_code;
use crate::example::{Audience, discriminator_value, find_tag};
use crate::labels::Phrase;
use crate::markdown::escape_markdown;
use crate::model::{Definition, Field, Note};
use crate::resolve::catalog::NamedType;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Discriminator, Merged, SchemaGraph, SchemaId};
use crate::util::text::{code_span, split_words};

/// The model's word for the fields that a reader gets on unfolding a linked type.
pub fn unfolded_fields(audience: Audience) -> &'static str {
    match audience {
        Audience::Reference => "all",
        Audience::Response => "response",
        Audience::Request | Audience::Representation => "request",
    }
}

/// Makes `definition` the one full description of `named`.
pub fn name_definition(definition: &mut Definition, named: &NamedType) {
    let title = definition.title.replace(named.name.to_owned());
    if let Some(title) = title
        && split_words(&title) != split_words(named.name)
        && definition.description.as_ref() != Some(&title)
    {
        let mut paragraphs = vec![escape_markdown(&title)];
        paragraphs.extend(definition.description.take());
        definition.description = Some(paragraphs.join("\n\n"));
    }

    definition.is_named = true;
    if named.is_sent_by_clients {
        show_as_required(definition);
    }
}

/// Calls the fields that a client must send "required", and not "always present".
fn show_as_required(definition: &mut Definition) {
    let mut pending: Vec<&mut Field> = definition.properties.iter_mut().collect();
    while let Some(field) = pending.pop() {
        if field.access != Some(READ_ONLY) {
            field.is_always_present = false;
            pending.extend(&mut field.fields);
            pending.extend(&mut field.one_of);
            pending.extend(&mut field.any_of);
        }
    }
    for choice in &mut definition.objects {
        show_as_required(choice);
    }
}

/// Returns a note for each value of the discriminator of `value_type`, with the type that it
/// selects. For a subtype, that is only its own value.
pub fn discriminator_notes<'a>(context: &Context<'a>, value_type: &ValueType<'a>) -> Vec<Note> {
    let parts = &value_type.merged.parts;
    let types = &context.project.catalog.named_types;
    let Some(position) = parts
        .iter()
        .position(|part| part.schema.discriminator.is_some())
    else {
        return Vec::new();
    };
    let Some(discriminator) = &parts[position].schema.discriminator else {
        return Vec::new();
    };

    let subtype = parts[..position].iter().find(|part| {
        let extends_holder = part.end > position && !part.schema.all_of().is_empty();
        extends_holder && types.get(part.id).is_some()
    });
    let selected = match subtype {
        Some(subtype) => values_of_subtype(context.graph, discriminator, subtype.id),
        None if has_taken_a_choice(&value_type.merged) => IndexMap::new(),
        None => all_values(context, value_type, parts[position].id, discriminator),
    };

    let mut notes = Vec::new();
    for (value, id) in selected {
        let Some(named) = types.of_value(&ValueType::new(context.graph, &[id])) else {
            continue;
        };
        let property = code_span(discriminator.property);
        let value = value_code(&value.into());
        notes.push(Note {
            subject: context.labels.format(Phrase::Selects, &[&property, &value]),
            description: format!("[{}](#{})", escape_markdown(named.name), named.anchor),
        });
    }
    notes
}

fn has_taken_a_choice(merged: &Merged) -> bool {
    let mut lists = merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of]);
    lists.any(|choices| merged.chosen(choices).is_some())
}

/// Returns each value of `discriminator` with its schema: those of the mapping, and then those that
/// the names of the choices and of the subtypes of `holder` imply.
fn all_values<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    holder: SchemaId,
    discriminator: &Discriminator<'a>,
) -> IndexMap<&'a str, SchemaId> {
    let graph = context.graph;
    let mut selected: IndexMap<_, _> = discriminator.mapping.iter().copied().collect();
    let mapped: FxHashSet<_> = selected
        .values()
        .flat_map(|id| graph.aliases(*id))
        .collect();

    for choice in value_type
        .listed_choice_lists()
        .flat_map(|list| list.choices)
    {
        if let Some(value) = discriminator_value(graph, &value_type.merged, choice) {
            selected.entry(value).or_insert(choice);
        }
    }
    for child in context.project.catalog.named_types.subtypes_of(holder) {
        if !mapped.contains(&child.id)
            && let Some(value) = implied_value(&graph.merge(&[child.id]))
        {
            selected.entry(value).or_insert(child.id);
        }
    }
    selected
}

/// Returns the values that the mapping has for `subtype`, or else the one that its name implies.
fn values_of_subtype<'a>(
    graph: SchemaGraph<'a>,
    discriminator: &Discriminator<'a>,
    subtype: SchemaId,
) -> IndexMap<&'a str, SchemaId> {
    let mut selected = IndexMap::new();
    for &(value, target) in &discriminator.mapping {
        if graph.aliases(target).any(|alias| alias == subtype) {
            selected.insert(value, subtype);
        }
    }
    if selected.is_empty()
        && let Some(value) = implied_value(&graph.merge(&[subtype]))
    {
        selected.insert(value, subtype);
    }
    selected
}

/// Returns the value that selects the subtype `merged`, unless the subtype itself refuses it.
fn implied_value<'a>(merged: &Merged<'a>) -> Option<&'a str> {
    let tag = find_tag(merged)?;
    let property = merged.graph.merge(&merged.property_schemas(tag.property));
    match property.allowed_values() {
        Some(values) if !values.iter().any(|value| **value == tag.value) => None,
        _ => Some(tag.value),
    }
}
