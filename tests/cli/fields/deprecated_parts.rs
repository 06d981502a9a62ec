//! The deprecation of a schema that has no field of its own.

use serde_json::{Value, json};

use crate::support::*;

fn old() -> Value {
    json!({"type": "string", "deprecated": "Send ids.", "deactivate_on": "2030-01-01"})
}

#[test]
fn it_becomes_a_note() {
    for (schema, subject) in [
        (json!({"description": "All.", "items": old()}), "Each item"),
        (
            json!({"items": {"items": old()}}),
            "Each item of an inner list",
        ),
        (json!({"type": "array", "contains": old()}), "Some item"),
        (
            json!({"type": "object", "propertyNames": old()}),
            "Each key",
        ),
    ] {
        let notes = field(schema)["notes"].take();
        assert_eq!(column(&notes, "subject"), [subject]);
        assert_eq!(
            column(&notes, "description"),
            ["**Deprecated.** Send ids. Stops working on 2030-01-01."]
        );
    }
}

#[test]
fn other_properties_that_are_deprecated_get_a_field() {
    let map = field(json!({"additionalProperties": {"deprecated": true}}));
    assert_eq!(column(&map["fields"], "deprecated"), ["true"]);
}
