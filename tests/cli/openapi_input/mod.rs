//! OpenAPI and Swagger as input. The documents are model-written.

mod api;
mod checks;
mod finding;
mod follow_ups;
mod loading;
mod named_schemas;
mod privacy;
mod reading;
mod requests;
mod responses;
mod round_trip;
mod sections;

use serde_json::{Value, json};

use crate::support::Project;

/// Returns an OpenAPI 3.1 document with `paths`, and with each member of `more`.
fn document(paths: Value, more: Value) -> Value {
    let mut document = json!({
        "openapi": "3.1.0",
        "info": {"title": "Shop", "version": "1"},
        "servers": [{"url": "https://shop.example/v1"}],
        "paths": paths,
    });
    for (key, value) in more.as_object().unwrap() {
        document[key] = value.clone();
    }
    document
}

/// Returns a project whose configuration lists `document` as `openapi.json`.
fn project(document: &Value) -> Project {
    Project::new()
        .json("openapi.json", document)
        .config("schemas = [\"openapi.json\"]\n")
}

/// Returns a project whose only operation is `operation`.
fn one_operation(method: &str, path: &str, operation: Value) -> Project {
    project(&document(json!({path: {method: operation}}), json!({})))
}

/// Returns a request body or a response that has `schema` as JSON.
fn json_content(schema: Value) -> Value {
    json!({"description": "Fine.", "content": {"application/json": {"schema": schema}}})
}
