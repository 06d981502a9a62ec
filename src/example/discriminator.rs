//! The value that a `discriminator` gives to the property that tells choices or subtypes apart.
//!
//! The value is a key of the discriminator's `mapping`, or else the name of the selected schema.

use crate::schema::{Discriminator, Merged, SchemaGraph, SchemaId, Validator};

/// A discriminator's property, with its value in one choice.
#[derive(Clone, Copy)]
pub struct DiscriminatorTag<'a> {
    pub property: &'a str,
    pub value: &'a str,
}

/// Returns the value that selects `choice` among the choices of `parent`.
///
/// Returns `None` if there is no such value, or if the choice's own schema refuses it.
pub fn discriminator_value<'a>(
    graph: SchemaGraph<'a>,
    parent: &Merged<'a>,
    choice: SchemaId,
) -> Option<&'a str> {
    let merged_choice = graph.merge(&[choice]);
    let discriminator = parent
        .schemas()
        .chain(merged_choice.schemas())
        .find_map(|schema| schema.discriminator.as_deref())?;
    let value = value_of_choice(graph, discriminator, choice)?;

    let property_schemas = merged_choice.property_schemas(discriminator.property);
    if !Validator::new(graph).accepts(&property_schemas, &value.into()) {
        return None;
    }
    Some(value)
}

/// Returns the tag of an object whose choices are settled, or `None` if it has none.
pub fn find_tag<'a>(merged: &Merged<'a>) -> Option<DiscriminatorTag<'a>> {
    for (position, part) in merged.parts.iter().enumerate() {
        if let Some(discriminator) = &part.schema.discriminator {
            return Some(DiscriminatorTag {
                property: discriminator.property,
                value: tag_value(merged, discriminator, position)?,
            });
        }
    }
    None
}

/// `base` is the position of the part of `merged` that has the `discriminator`.
fn tag_value<'a>(
    merged: &Merged<'a>,
    discriminator: &Discriminator<'a>,
    base: usize,
) -> Option<&'a str> {
    let taken_choices = merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of])
        .filter_map(|choices| merged.chosen(choices));

    let mut is_a_choice = false;
    for choice in taken_choices {
        is_a_choice = true;
        if let Some(value) = value_of_choice(merged.graph, discriminator, choice) {
            return Some(value);
        }
    }

    if let Some(value) = value_of_subtype(merged, discriminator, base) {
        return Some(value);
    }
    if is_a_choice {
        return None;
    }
    // The object is only the base, so any of its subtypes will do.
    discriminator.mapping.first().map(|(value, _)| *value)
}

/// Returns the key that `mapping` has for `choice`, or else the name of the schema it refers to.
fn value_of_choice<'a>(
    graph: SchemaGraph<'a>,
    discriminator: &Discriminator<'a>,
    choice: SchemaId,
) -> Option<&'a str> {
    for alias in graph.aliases(choice) {
        if let Some(value) = key_for(discriminator, |target| target == alias) {
            return Some(value);
        }
        let leads_to_alias = |target| graph.aliases(target).any(|id| id == alias);
        if let Some(value) = key_for(discriminator, leads_to_alias) {
            return Some(value);
        }
    }

    let target = graph
        .aliases(choice)
        .find_map(|id| graph.get(id).target())?;
    Some(graph.get(target).place.name)
}

/// Returns the value for the outermost schema that extends the part at position `base`.
fn value_of_subtype<'a>(
    merged: &Merged<'a>,
    discriminator: &Discriminator<'a>,
    base: usize,
) -> Option<&'a str> {
    let parts_around_base = merged
        .parts
        .iter()
        .take(base + 1)
        .filter(|part| part.end > base);
    for part in parts_around_base {
        if let Some(value) = key_for(discriminator, |target| target == part.id) {
            return Some(value);
        }
        let is_subtype = !part.schema.all_of().is_empty() && part.schema.discriminator.is_none();
        if is_subtype && has_own_name(merged.graph, part.id) {
            return Some(part.schema.place.name);
        }
    }
    None
}

/// Returns the first key of the `mapping` whose schema passes `test`.
fn key_for<'a>(
    discriminator: &Discriminator<'a>,
    test: impl Fn(SchemaId) -> bool,
) -> Option<&'a str> {
    let entry = discriminator
        .mapping
        .iter()
        .find(|(_, target)| test(*target));
    entry.map(|(key, _)| *key)
}

/// Whether `id` is a definition or a document, and so has a name of its own.
fn has_own_name(graph: SchemaGraph, id: SchemaId) -> bool {
    if graph.all.named.contains_key(&id) {
        return true;
    }
    let schema = graph.get(id);
    match schema.parent {
        Some(parent) => graph.all.definition(parent, schema.place.name) == Some(id),
        None => !is_written_in_a_response(graph, id),
    }
}

fn is_written_in_a_response(graph: SchemaGraph, id: SchemaId) -> bool {
    let resources = &graph.all.resources;
    let of_links = resources
        .iter()
        .flat_map(|resource| &resource.links)
        .flat_map(|link| &link.responses);
    let of_resources = resources.iter().flat_map(|resource| &resource.responses);

    of_links
        .chain(of_resources)
        .chain(&graph.all.common.responses)
        .any(|response| response.schema == Some(id))
}
