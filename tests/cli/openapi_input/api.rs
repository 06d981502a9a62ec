//! The API as a whole: its servers, its security schemes and its overview.

mod overview;
mod security;
mod servers;

use serde_json::{Value, json};

use super::document;
use crate::support::*;

/// Returns a path item whose GET has each member of `more`.
fn get(mut more: Value) -> Value {
    more["responses"] = json!({"200": {"description": "Fine."}});
    json!({"get": more})
}

/// Returns a document with `GET /pens`, and with each member of `more`.
fn pens(more: Value) -> Value {
    document(json!({"/pens": get(json!({}))}), more)
}

fn configured(document: &Value, settings: &str) -> Project {
    Project::new()
        .json("openapi.json", document)
        .config(&format!("schemas = [\"openapi.json\"]\n{settings}"))
}

fn two_documents(first: &Value, second: &Value) -> Project {
    Project::new()
        .json("a.json", first)
        .json("b.json", second)
        .config("schemas = [\"a.json\", \"b.json\"]\n")
}

fn exported(project: &Project) -> Value {
    parse(&project.succeed("export openapi").stdout)
}

/// Returns the message of each change from `old` to `new`.
fn changes(old: &Value, new: &Value) -> Vec<String> {
    let project = two_documents(old, new);
    let found = parse(&project.succeed("diff a.json b.json --format json").stdout);
    column(&found, "message")
}
