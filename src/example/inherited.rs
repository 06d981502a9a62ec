//! A field's part in the example that the author wrote for a whole object around it.

use crate::load::Node;
use crate::schema::{SchemaGraph, SchemaId};

/// What the example of a schema around `id` holds in the place that `id` describes.
pub fn part_of_whole_example<'a>(graph: SchemaGraph<'a>, id: SchemaId) -> Option<&'a Node> {
    let outer = graph.get(id).parent?;
    let parent = graph.get(outer);
    let whole = parent
        .examples
        .first()
        .map(|example| example.value)
        .or_else(|| part_of_whole_example(graph, outer))?;
    if parent.all_of().contains(&id) {
        return Some(whole);
    }
    if parent
        .array
        .as_ref()
        .is_some_and(|rules| rules.items == Some(id) && rules.tuple.is_empty())
    {
        return whole.items().first();
    }
    whole.get(property_for(graph, outer, id)?)
}

/// The name of the property of `holder` that `id` describes, in place or as its definition.
/// A definition that several properties share is only that of the one with its name.
fn property_for<'a>(graph: SchemaGraph<'a>, holder: SchemaId, id: SchemaId) -> Option<&'a str> {
    let properties = &graph.get(holder).object.as_ref()?.properties;
    let stands_for_it = |property: &SchemaId| graph.aliases(*property).any(|alias| alias == id);
    let name = graph.get(id).place.name;
    if properties.get(name).is_some_and(stands_for_it) {
        return Some(name);
    }
    let mut users = properties
        .iter()
        .filter(|(_, property)| stands_for_it(property));
    users
        .next()
        .filter(|_| users.next().is_none())
        .map(|(name, _)| *name)
}
