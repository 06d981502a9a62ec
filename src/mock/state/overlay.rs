//! Lays the body of a request over an object.
//!
//! A field whose value the object cannot have stays as it was. An API may take `"region": "eu"`, for example, and
//! answer with an object for the region.

use serde_json::{Map, Value};

use super::collection::Collection;
use super::fit::{is_as_valid_as, revert_invalid_fields};
use super::shape::{ObjectSlot, is_map_entry};
use crate::schema::{MessageContext, MessageFields, SchemaGraph};

/// How the fields of a body combine with those of an object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OverlayMode {
    /// Each field takes the place of the object's.
    Set,
    /// Nested objects are merged.
    Merge,
    /// Nested objects are merged, and null removes a field.
    MergePatch,
}

/// Returns those of `names` that a client can write with a body whose object is `request`.
pub fn writable_fields<'n>(
    graph: SchemaGraph,
    collection: &Collection,
    request: &ObjectSlot,
    names: impl Iterator<Item = &'n String>,
) -> Vec<String> {
    let fields = MessageFields::new(&graph.merge(&request.schemas), MessageContext::REQUEST);
    let object = &collection.object;
    let mut writable = Vec::new();
    for name in names {
        let is_declared = object.fields.contains(name);
        let is_taken =
            request.fields.contains(name) || (!is_declared && is_map_entry(graph, request, name));
        let is_kept = is_declared || is_map_entry(collection.graph(graph), object, name);
        if is_taken && is_kept && !fields.omits(name) {
            writable.push(name.clone());
        }
    }
    writable
}

/// Returns `object` with `changes`, and without the fields in `cleared`, as far as its schemas allow.
pub fn overlay(
    graph: SchemaGraph,
    collection: &Collection,
    object: &Value,
    changes: &Map<String, Value>,
    cleared: &[String],
    mode: OverlayMode,
) -> Value {
    let graph = collection.graph(graph);
    let schemas = &collection.object.schemas;

    let mut set = object.as_object().cloned().unwrap_or_default();
    set.retain(|name, _| !cleared.contains(name));
    let mut merged = object.clone();
    set.extend(changes.clone());
    merge(&mut merged, changes, mode == OverlayMode::MergePatch);

    // Where one way of combining a field is invalid, the other may be valid.
    let (mut result, second_best) = match mode {
        OverlayMode::Set => (Value::Object(set), merged),
        OverlayMode::Merge | OverlayMode::MergePatch => (merged, Value::Object(set)),
    };
    revert_invalid_fields(graph, schemas, &mut result, &second_best);
    revert_invalid_fields(graph, schemas, &mut result, object);

    if is_as_valid_as(graph, schemas, &result, object) {
        result
    } else {
        object.clone()
    }
}

fn merge(target: &mut Value, patch: &Map<String, Value>, null_removes: bool) {
    if !target.is_object() {
        *target = Value::Object(Map::new());
    }
    let Some(members) = target.as_object_mut() else {
        return;
    };
    for (name, value) in patch {
        match value {
            Value::Null if null_removes => {
                members.shift_remove(name);
            }
            Value::Object(inner) => merge(
                members.entry(name).or_insert(Value::Null),
                inner,
                null_removes,
            ),
            _ => {
                members.insert(name.clone(), value.clone());
            }
        }
    }
}
