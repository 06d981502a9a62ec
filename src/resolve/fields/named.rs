//! Says what a name adds to a schema: a link to its description, and the values of a discriminator.

use indexmap::IndexMap;

use super::annotations::READ_ONLY;
use super::facts::value_code;
use crate::example::{Audience, discriminator_value, find_tag};
use crate::labels::Phrase;
use crate::markdown::escape_markdown;
use crate::model::{Definition, Field, Note};
use crate::resolve::catalog::NamedType;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Discriminator, Merged, SchemaId};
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
    let merged = &value_type.merged;
    let mut parts = merged.parts.iter();
    let Some((holder, discriminator)) =
        parts.find_map(|part| Some((part.id, part.schema.discriminator.as_deref()?)))
    else {
        return Vec::new();
    };

    let types = &context.project.catalog.named_types;
    let own_type = types.of_value(value_type).map(|named| named.id);
    let is_subtype = types
        .subtypes_of(holder)
        .any(|child| Some(child.id) == own_type);
    let has_taken_a_choice = merged.logics().any(|logic| {
        merged
            .chosen(&logic.one_of)
            .or(merged.chosen(&logic.any_of))
            .is_some()
    });
    if has_taken_a_choice && !is_subtype {
        return Vec::new();
    }

    let mut notes = Vec::new();
    for (value, id) in selected_schemas(context, value_type, holder, discriminator) {
        let Some(named) = types.of_value(&ValueType::new(context.graph, &[id])) else {
            continue;
        };
        if is_subtype && Some(named.id) != own_type {
            continue;
        }

        context.add_linked_types([named.id]);
        let property = code_span(discriminator.property);
        let value = value_code(&value.into());
        notes.push(Note {
            subject: context.labels.format(Phrase::Selects, &[&property, &value]),
            description: format!("[{}](#{})", escape_markdown(named.name), named.anchor),
        });
    }
    notes
}

/// Returns each value of `discriminator` with its schema: those of the mapping, and then those that
/// the names of the choices and of the subtypes of `holder` imply.
fn selected_schemas<'a>(
    context: &Context<'a>,
    value_type: &ValueType<'a>,
    holder: SchemaId,
    discriminator: &Discriminator<'a>,
) -> IndexMap<&'a str, SchemaId> {
    let graph = context.graph;
    let mut selected: IndexMap<_, _> = discriminator.mapping.iter().copied().collect();

    for choice in value_type
        .listed_choice_lists()
        .flat_map(|list| list.choices)
    {
        if let Some(value) = discriminator_value(graph, &value_type.merged, choice) {
            selected.entry(value).or_insert(choice);
        }
    }
    for child in context.project.catalog.named_types.subtypes_of(holder) {
        let is_mapped = discriminator
            .mapping
            .iter()
            .any(|(_, id)| graph.aliases(*id).any(|alias| alias == child.id));
        if !is_mapped && let Some(value) = implied_value(&graph.merge(&[child.id])) {
            selected.entry(value).or_insert(child.id);
        }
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
