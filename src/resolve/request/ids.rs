//! Makes the ids in an example URL agree with those in the example of its response.
//!
//! If `GET /users/7` would be answered with `{"id": 42}`, one of the two values is changed: the
//! one that the author did not write, and only if its schema accepts the other.

use std::sync::Arc;

use serde_json::Value;

use super::href::{BoundHref, VariableBinding};
use super::values::{representative_schemas, value_in_resource_example};
use crate::example::has_authored_value;
use crate::model::ParameterPlace;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::split_words;

/// An object with more members than this is no mere envelope around the thing that was asked for.
const MAX_ENVELOPE_MEMBERS: usize = 4;

/// The property of a body that holds the same thing as a path variable.
struct MatchingProperty {
    /// The keys that lead to the property from the top of the body.
    path: Vec<String>,
    schemas: SchemaIds,
}

/// Makes each path variable of `href` equal to its property in `body`, an example of `body_schemas`.
pub fn match_ids(
    context: &Context,
    href: &mut BoundHref,
    body_schemas: &[SchemaId],
    body: &mut Arc<Value>,
) {
    for binding in href.bindings_mut() {
        if binding.place == ParameterPlace::Path {
            match_id(context, binding, body_schemas, body);
        }
    }
}

fn match_id(
    context: &Context,
    binding: &mut VariableBinding,
    body_schemas: &[SchemaId],
    body: &mut Arc<Value>,
) {
    let graph = context.graph;
    let search = &context.examples.search;
    let merged = ValueType::new(graph, body_schemas).merged;
    let Some(property) = matching_property(binding, &merged, body) else {
        return;
    };

    let mut in_body = &**body;
    for key in &property.path {
        in_body = &in_body[key];
    }
    if *in_body == binding.value {
        return;
    }

    let may_change_url =
        shares_schema(graph, binding, &property.schemas) || !is_authored(graph, binding);
    if may_change_url && search.accepts(&binding.schemas, in_body) {
        binding.value = in_body.clone();
        return;
    }

    let may_change_body =
        !has_authored_value(graph, &property.schemas) && !has_authored_value(graph, body_schemas);
    if may_change_body && search.accepts(&property.schemas, &binding.value) {
        let changed = with_value_at(body, &property.path, binding.value.clone());
        // Only a choice or a condition can make the whole body invalid while the property is valid.
        if !merged.any(|schema| schema.has_branches()) || search.accepts(body_schemas, &changed) {
            *body = Arc::new(changed);
        }
    }
}

/// Returns a copy of `body` that has `value` at `path`. The path must exist.
fn with_value_at(body: &Value, path: &[String], value: Value) -> Value {
    let mut copy = body.clone();
    let mut slot = &mut copy;
    for key in path {
        slot = &mut slot[key];
    }
    *slot = value;
    copy
}

/// Whether the author gave the variable's value, in its schema or in the resource's example.
fn is_authored(graph: SchemaGraph, binding: &VariableBinding) -> bool {
    if has_authored_value(graph, &binding.schemas) {
        return true;
    }
    let schemas = representative_schemas(graph, &binding.schemas);
    value_in_resource_example(graph, &schemas, &binding.name).is_some()
}

/// Finds the property for `binding` at the top of `body`, else inside an envelope such as
/// `{"user": {…}}`.
fn matching_property(
    binding: &VariableBinding,
    merged: &Merged,
    body: &Value,
) -> Option<MatchingProperty> {
    if let Some(key) = matching_key(binding, merged, body) {
        return Some(MatchingProperty {
            path: vec![key.to_owned()],
            schemas: merged.property_schemas(key),
        });
    }

    let members = body.as_object()?;
    if members.len() > MAX_ENVELOPE_MEMBERS {
        return None;
    }
    let (envelope_key, inner) = members.iter().find(|(_, value)| value.is_object())?;
    let inner_merged = ValueType::new(merged.graph, &merged.property_schemas(envelope_key)).merged;
    let key = matching_key(binding, &inner_merged, inner)?;
    Some(MatchingProperty {
        path: vec![envelope_key.clone(), key.to_owned()],
        schemas: inner_merged.property_schemas(key),
    })
}

/// Finds the key for `binding` among the strings and numbers of `object`, which `merged` describes.
///
/// A key of the variable's name is best. For the variable that ends the path, the next best are an
/// id with the variable's schema, any key with that schema, and any id.
fn matching_key<'v>(
    binding: &VariableBinding,
    merged: &Merged,
    object: &'v Value,
) -> Option<&'v str> {
    let graph = merged.graph;
    let mut keys = object
        .as_object()?
        .iter()
        .filter(|(_, value)| value.is_string() || value.is_number())
        .map(|(key, _)| key.as_str());
    let has_same_schema = |key: &str| shares_schema(graph, binding, &merged.property_schemas(key));

    // In `/users/{id}/avatar` the id is the user's, and not that of the avatar that comes back.
    if let Some(key) = keys.clone().find(|key| *key == binding.name)
        && (binding.ends_path || !is_id_key(key) || has_same_schema(key))
    {
        return Some(key);
    }
    if !binding.ends_path {
        return None;
    }

    let id_key = match keys.clone().find(|key| is_id_key(key)) {
        Some(key) if is_id_variable(graph, binding) => Some(key),
        _ => None,
    };
    if id_key.is_some_and(has_same_schema) {
        return id_key;
    }
    keys.find(|key| has_same_schema(key)).or(id_key)
}

/// Whether `key` holds the id of its own object.
fn is_id_key(key: &str) -> bool {
    matches!(key, "id" | "ID" | "_id")
}

/// Whether the variable holds an id, going by its name or that of its schema. One that nothing
/// describes is taken to.
fn is_id_variable(graph: SchemaGraph, binding: &VariableBinding) -> bool {
    let Some(origin) = variable_origin(graph, binding) else {
        return true;
    };
    // An `identity` may be a name, so only its schema can tell.
    ends_in_id(graph.get(origin).place.name)
        || (binding.name != "identity" && ends_in_id(&binding.name))
}

fn ends_in_id(name: &str) -> bool {
    split_words(name)
        .last()
        .is_some_and(|word| matches!(word.as_str(), "id" | "identifier" | "identity"))
}

/// The schema that the variable's example comes from, with references followed.
fn variable_origin(graph: SchemaGraph, binding: &VariableBinding) -> Option<SchemaId> {
    let schemas = representative_schemas(graph, &binding.schemas);
    schemas.first().map(|id| graph.origin(*id))
}

/// Whether one of `schemas` leads to the same schema as the variable does.
fn shares_schema(graph: SchemaGraph, binding: &VariableBinding, schemas: &[SchemaId]) -> bool {
    match variable_origin(graph, binding) {
        Some(origin) => schemas.iter().any(|id| graph.origin(*id) == origin),
        None => false,
    }
}
