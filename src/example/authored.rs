//! Looks up what authors have written that bears on an example: their values, and deprecation.

use crate::load::Node;
use crate::schema::{Merged, SchemaGraph, SchemaId};

/// Whether a field with these schemas is deprecated. A generated request leaves out such a field
/// if it is optional.
pub fn is_deprecated(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    schemas
        .iter()
        .flat_map(|id| graph.aliases(*id))
        .any(|id| graph.get(id).marks.deprecated)
}

/// Whether the author gave a value for `schemas` themselves, their items or their first branch.
pub fn has_authored_value(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    let merged = graph.merge(schemas);
    if has_own_value(&merged) || has_own_value(&graph.merge(&merged.items())) {
        return true;
    }
    let first_branch = merged.logics().find_map(|logic| logic.branches().next());
    first_branch.is_some_and(|id| has_own_value(&graph.merge(&[id])))
}

/// Whether `merged` has an example, a default, a `const` or an `enum`.
fn has_own_value(merged: &Merged) -> bool {
    merged.any(|schema| schema.authored_value().is_some()) || merged.allowed_values().is_some()
}

/// Returns the part that `id` describes of the example of a schema around it.
///
/// If an object has the example `{"size": 3}`, the schema of its property `size` inherits `3`.
pub fn inherited_example<'a>(graph: SchemaGraph<'a>, id: SchemaId) -> Option<&'a Node> {
    let parent_id = graph.get(id).parent?;
    let parent = graph.get(parent_id);
    let parent_example = match parent.examples.first() {
        Some(example) => example.value,
        None => inherited_example(graph, parent_id)?,
    };

    if parent.all_of().contains(&id) {
        return Some(parent_example);
    }
    if let Some(rules) = &parent.array
        && rules.items == Some(id)
        && rules.tuple.is_empty()
    {
        return parent_example.items().first();
    }
    let name = property_described_by(graph, parent_id, id)?;
    parent_example.get(name)
}

/// Returns the name of the property of `holder` that `id` describes, in place or as its definition.
///
/// A definition that several properties share describes only the one that has its name.
fn property_described_by<'a>(
    graph: SchemaGraph<'a>,
    holder: SchemaId,
    id: SchemaId,
) -> Option<&'a str> {
    let properties = &graph.get(holder).object.as_ref()?.properties;
    let leads_to_id = |property: &SchemaId| graph.aliases(*property).any(|alias| alias == id);

    let own_name = graph.get(id).place.name;
    if properties.get(own_name).is_some_and(leads_to_id) {
        return Some(own_name);
    }

    let mut users = properties
        .iter()
        .filter(|(_, property)| leads_to_id(property));
    match (users.next(), users.next()) {
        (Some((name, _)), None) => Some(name),
        _ => None,
    }
}
