//! Chooses the value of each variable in an example URL. Where it can, it takes the value of the
//! property that the variable stands for, so that the URL agrees with the example of the resource.

use std::sync::Arc;

use serde_json::Value;

use super::variables::find_property;
use crate::example::{has_authored_value, inherited_example, singular};
use crate::resolve::context::Context;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::{slug, split_words};

/// How many times [`representative_schemas`] follows a choice.
const MAX_CHOICE_DEPTH: usize = 3;

/// Returns the example value of the variable `name`.
pub fn variable_value(context: &Context, schemas: &[SchemaId], name: &str) -> Value {
    let search = &context.examples.search;
    let fits = |value: &Value| can_be_path_segment(value) && search.accepts(schemas, value);
    let representative = representative_schemas(context.graph, schemas);

    if let Some(value) = value_in_resource_example(context.graph, &representative, name)
        && fits(&value)
    {
        return value;
    }
    if has_authored_value(context.graph, schemas) {
        return search.non_empty(schemas, name);
    }

    let property = implied_property(context, &representative, name).unwrap_or(representative);
    let value = match property_value(context, &property) {
        Some(value) if fits(&value) => value,
        _ => search.non_empty(schemas, name),
    };
    without_example_spaces(context, schemas, value)
}

/// A generated text such as "Example name" reads better in a URL without its space.
pub fn without_example_spaces(context: &Context, schemas: &[SchemaId], value: Value) -> Value {
    if let Some(text) = value.as_str()
        && text.starts_with("Example ")
    {
        let without_spaces = Value::from(slug(text));
        if context.examples.search.accepts(schemas, &without_spaces) {
            return without_spaces;
        }
    }
    value
}

fn can_be_path_segment(value: &Value) -> bool {
    match value {
        Value::String(text) => !text.is_empty(),
        Value::Number(_) | Value::Bool(_) => true,
        Value::Null | Value::Array(_) | Value::Object(_) => false,
    }
}

/// The value that a property with these schemas gets in the example of its object.
fn property_value(context: &Context, schemas: &[SchemaId]) -> Option<Value> {
    let name = context.graph.get(*schemas.first()?).place.name;
    context
        .examples
        .search
        .full(schemas, name)
        .map(Arc::unwrap_or_clone)
}

/// Returns the schemas that a variable's example comes from. If `schemas` only choose between
/// references, as an identity of "id or name" does, that is the first choice.
pub fn representative_schemas(graph: SchemaGraph, schemas: &[SchemaId]) -> SchemaIds {
    let mut schemas = SchemaIds::from_slice(schemas);
    for _ in 0..MAX_CHOICE_DEPTH {
        match first_referenced_choice(graph, &schemas) {
            Some(choice) => schemas = SchemaIds::from_slice(&[choice]),
            None => break,
        }
    }
    schemas
}

/// Returns the first choice that is not deprecated, if it is a reference and `schemas` say nothing
/// of the value themselves.
fn first_referenced_choice(graph: SchemaGraph, schemas: &[SchemaId]) -> Option<SchemaId> {
    let merged = graph.merge(schemas);
    if merged.any(|schema| schema.authored_value().is_some() || schema.scalar.is_some()) {
        return None;
    }

    let mut choices = merged
        .logics()
        .flat_map(|logic| logic.any_of.iter().chain(&logic.one_of));
    let choice = *choices.find(|id| !graph.merge(&[**id]).any(|schema| schema.marks.deprecated))?;
    let is_reference = graph.origin(choice) != choice;
    if is_reference { Some(choice) } else { None }
}

/// Returns what the author's example of a whole resource has for the variable `name`.
pub fn value_in_resource_example(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    name: &str,
) -> Option<Value> {
    for id in schemas.iter().flat_map(|id| graph.aliases(*id)) {
        if let Some(node) = inherited_example(graph, id) {
            return Some(graph.all.value(node));
        }
        if graph.get(id).authored_value().is_some() {
            break;
        }
    }

    // The property may be written in a schema that the resource only merges.
    let resource = graph.resource?;
    let example = graph
        .merge(&[resource])
        .annotation(|schema| schema.examples.first())?;
    let name = match schemas.first() {
        Some(&id) => graph.get(id).place.name,
        None => name,
    };
    let is_same_property = match find_property(graph, &[resource], name) {
        Some(declared) => declared
            .iter()
            .flat_map(|id| graph.aliases(*id))
            .any(|alias| schemas.contains(&alias)),
        None => schemas.is_empty(),
    };
    if !is_same_property {
        return None;
    }
    example.value.get(name).map(|node| graph.all.value(node))
}

/// Returns the property that a variable stands for by its name alone: the resource's property of
/// that name, its `id` for an `identity`, or the `id` of an account for `account_id`.
///
/// Returns `None` if `schemas` already lead to some other schema.
fn implied_property(context: &Context, schemas: &[SchemaId], name: &str) -> Option<SchemaIds> {
    let graph = context.graph;
    if schemas
        .iter()
        .any(|&id| graph.origin(id) != id || graph.get(id).place.name != name)
    {
        return None;
    }

    let own_name = match name {
        "identity" | "identifier" if schemas.is_empty() => "id",
        _ => name,
    };
    if let Some(resource) = graph.resource
        && let Some(property) = find_property(graph, &[resource], own_name)
    {
        return Some(property);
    }
    property_of_named_resource(context, name)
}

/// Reads a name such as `account_id` as a resource and one of its properties.
fn property_of_named_resource(context: &Context, name: &str) -> Option<SchemaIds> {
    let words = split_words(name);
    let (property, resource_words) = words.split_last()?;
    if resource_words.is_empty() {
        return None;
    }

    // Comparing the first two bytes spares most sections the cost of `singular`.
    let resource = resource_words.join("-");
    let mut entries = context.project.catalog.entries.iter();
    let entry = entries
        .find(|entry| entry.id.get(..2) == resource.get(..2) && singular(&entry.id) == resource)?;
    find_property(context.graph, &[entry.resource.schema], property)
}
