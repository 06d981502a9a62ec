//! Searches share the scalars that they have chosen, but only where the question is the same.

use serde_json::{Value, json};

use crate::support::*;

fn json_response(schema: &Value) -> Value {
    json!({"description": "A reply.", "content": {"application/json": {"schema": schema}}})
}

/// Returns the example of each response of an operation that has `responses`.
fn response_examples(responses: Value, schemas: Value) -> Vec<Value> {
    let document = json!({
        "openapi": "3.1.0",
        "info": {"title": "Pens", "version": "1"},
        "paths": {"/pens": {"get": {"responses": responses}}},
        "components": {"schemas": schemas},
    });
    let project = Project::new().json("openapi.json", &document);

    let endpoints = project.endpoints();
    items(&endpoints[0]["responses"])
        .iter()
        .map(|response| data(&response["example"]))
        .collect()
}

#[test]
fn one_schema_has_a_value_for_each_name_that_uses_it() {
    let text = json!({"$ref": "#/components/schemas/String"});
    let schema = json!({"type": "object", "properties": {"city": text, "currency": text}});

    let examples = response_examples(
        json!({"200": json_response(&schema)}),
        json!({"String": {"type": "string"}}),
    );
    assert_eq!(examples, [json!({"city": "Portland", "currency": "USD"})]);
}

#[test]
fn one_schema_has_a_value_for_each_error_status() {
    let response = json_response(&json!({"$ref": "#/components/schemas/Problem"}));
    let problem = json!({"type": "object", "properties": {"status": {"type": "integer"}}});

    let examples = response_examples(
        json!({"404": response, "409": response}),
        json!({"Problem": problem}),
    );
    assert_eq!(examples, [json!({"status": 404}), json!({"status": 409})]);
}

#[test]
fn unique_items_differ_although_their_schema_has_a_value_already() {
    let count = json!({"$ref": "#/components/schemas/Count"});
    let counts = json!({"type": "array", "items": count, "minItems": 2, "uniqueItems": true});
    let schema = json!({"type": "object", "properties": {"count": count, "counts": counts}});

    let examples = response_examples(
        json!({"200": json_response(&schema)}),
        json!({"Count": {"type": "integer"}}),
    );
    let counts = items(&examples[0]["counts"]);
    assert_ne!(counts[0], counts[1]);
}
