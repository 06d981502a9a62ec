//! Makes an object satisfy its schemas, by taking each field that breaks them from another object.

use serde_json::Value;

use crate::limits;
use crate::schema::{MessageContext, SchemaGraph, SchemaId, Validator, Violation, ViolationReason};

/// The steps of validation that the largest state needs on top of the usual limit.
const STEPS_FOR_THE_STATE: usize = 4 * limits::STORED_BYTES;

/// Returns the ways in which `value`, as a part of a reply, breaks `schemas`.
pub fn reply_violations(graph: SchemaGraph, schemas: &[SchemaId], value: &Value) -> Vec<Violation> {
    let mut validator = Validator::new(graph);
    validator.context = MessageContext::RESPONSE;
    validator.check_formats = true;
    validator.steps_left += STEPS_FOR_THE_STATE;
    validator.violations(schemas, value)
}

pub fn is_valid_reply(graph: SchemaGraph, schemas: &[SchemaId], value: &Value) -> bool {
    reply_violations(graph, schemas, value).is_empty()
}

/// Whether `value` breaks `schemas` only where `example` does. An author's example is sent even if it is invalid.
pub fn is_as_valid_as(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    value: &Value,
    example: &Value,
) -> bool {
    let violations = reply_violations(graph, schemas, value);
    if violations.is_empty() {
        return true;
    }
    let excused: Vec<_> = reply_violations(graph, schemas, example)
        .iter()
        .map(Violation::pointer)
        .collect();
    violations
        .iter()
        .all(|violation| excused.contains(&violation.pointer()))
}

/// Gives each field of `object` that breaks `schemas` the value that it has in `fallback`, or removes it.
pub fn revert_invalid_fields(
    graph: SchemaGraph,
    schemas: &[SchemaId],
    object: &mut Value,
    fallback: &Value,
) {
    let mut is_broken_as_a_whole = false;
    for violation in reply_violations(graph, schemas, object) {
        match (violation.path.last(), &violation.reason) {
            (Some(name), _) | (None, ViolationReason::Missing(name)) => {
                copy_field(fallback, object, name)
            }
            (None, _) => is_broken_as_a_whole = true,
        }
    }

    // A rule such as `oneOf` names no field, so the fields are tried one at a time.
    if is_broken_as_a_whole && is_valid_reply(graph, schemas, fallback) {
        let mut valid = fallback.clone();
        let names = object
            .as_object()
            .into_iter()
            .flat_map(|members| members.keys());
        for name in names.take(limits::REPORTED_VIOLATIONS) {
            copy_field(object, &mut valid, name);
            if !is_valid_reply(graph, schemas, &valid) {
                copy_field(fallback, &mut valid, name);
            }
        }
        *object = valid;
    }
}

/// Makes the field `name` of `target` what it is in `source`, which may be absent.
pub fn copy_field(source: &Value, target: &mut Value, name: &str) {
    let Some(members) = target.as_object_mut() else {
        return;
    };
    match source.get(name) {
        Some(value) => members.insert(name.to_owned(), value.clone()),
        None => members.shift_remove(name),
    };
}
