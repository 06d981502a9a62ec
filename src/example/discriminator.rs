//! The value that a `discriminator` gives the property that tells choices or subtypes apart.

use crate::schema::{Discriminator, Merged, SchemaGraph, SchemaId, Validator};

/// A discriminator's property, with its value in one choice.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub property: &'a str,
    pub value: &'a str,
}

/// The value that selects `choice` among the choices of `parent`. `None` if the choice's own schema refuses it.
pub fn discriminator_value<'a>(
    graph: SchemaGraph<'a>,
    parent: &Merged<'a>,
    choice: SchemaId,
) -> Option<&'a str> {
    let own = graph.merge(&[choice]);
    let discriminator = parent
        .schemas()
        .chain(own.schemas())
        .find_map(|schema| schema.discriminator.as_deref())?;
    let value = of_choice(graph, discriminator, choice)?;
    Validator::new(graph)
        .accepts(&own.property_schemas(discriminator.property), &value.into())
        .then_some(value)
}

/// The tag of an object whose choices are settled.
pub fn tag<'a>(merged: &Merged<'a>) -> Option<Tag<'a>> {
    let mut parts = merged.parts.iter().enumerate();
    let (base, discriminator) =
        parts.find_map(|(at, part)| Some((at, part.schema.discriminator.as_deref()?)))?;
    let lists = merged
        .logics()
        .flat_map(|logic| [&logic.one_of, &logic.any_of]);
    let mut chosen = lists
        .filter_map(|choices| merged.chosen(choices))
        .peekable();
    let is_a_choice = chosen.peek().is_some();
    let value = chosen
        .find_map(|choice| of_choice(merged.graph, discriminator, choice))
        .or_else(|| of_subtype(merged, discriminator, base))
        .or_else(|| {
            discriminator
                .mapping
                .first()
                .filter(|_| !is_a_choice)
                .map(|(value, _)| *value)
        })?;
    Some(Tag {
        property: discriminator.property,
        value,
    })
}

fn mapped<'a>(
    graph: SchemaGraph,
    discriminator: &Discriminator<'a>,
    id: SchemaId,
) -> Option<&'a str> {
    let selects = |target: SchemaId| graph.aliases(target).any(|alias| alias == id);
    let entries = || discriminator.mapping.iter();
    let exact = entries().find(|(_, target)| *target == id);
    exact
        .or_else(|| entries().find(|(_, target)| selects(*target)))
        .map(|(value, _)| *value)
}

fn of_choice<'a>(
    graph: SchemaGraph<'a>,
    discriminator: &Discriminator<'a>,
    choice: SchemaId,
) -> Option<&'a str> {
    let referenced = || graph.aliases(choice).find_map(|id| graph.get(id).target());
    let explicit = graph
        .aliases(choice)
        .find_map(|id| mapped(graph, discriminator, id));
    explicit.or_else(|| referenced().map(|id| graph.get(id).place.name))
}

/// The value for the outermost schema that extends the part at `base`.
fn of_subtype<'a>(
    merged: &Merged<'a>,
    discriminator: &Discriminator<'a>,
    base: usize,
) -> Option<&'a str> {
    let graph = merged.graph;
    let around = || merged.parts[..=base].iter().filter(|part| part.end > base);
    let has_a_name = |id: SchemaId| {
        let schema = graph.get(id);
        match schema.parent {
            Some(parent) => graph.all.definition(parent, schema.place.name) == Some(id),
            None => !is_written_in_a_response(graph, id),
        }
    };
    around().find_map(|part| {
        let extends = !part.schema.all_of().is_empty() && part.schema.discriminator.is_none();
        let explicit = discriminator
            .mapping
            .iter()
            .find(|(_, id)| *id == part.id)
            .map(|(value, _)| *value);
        explicit.or((extends && has_a_name(part.id)).then_some(part.schema.place.name))
    })
}

fn is_written_in_a_response(graph: SchemaGraph, id: SchemaId) -> bool {
    let listed = graph.all.resources.iter().flat_map(|resource| {
        resource
            .links
            .iter()
            .flat_map(|link| &link.responses)
            .chain(&resource.responses)
    });
    listed
        .chain(&graph.all.common.responses)
        .any(|response| response.schema == Some(id))
}
