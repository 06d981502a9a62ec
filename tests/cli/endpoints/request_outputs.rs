//! Reads the fields of a request's body back from each output.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::request_cases::RequestFields;
use crate::support::server::{Server, reply_on};
use crate::support::*;

/// Returns the fields of the body as the page lists them.
pub fn on_the_page(endpoint: &Value) -> RequestFields {
    let mut fields = RequestFields::new();
    for group in ["required", "optional"] {
        add_page_fields(&endpoint["parameters"][group], "", &mut fields);
    }
    fields
}

fn add_page_fields(list: &Value, prefix: &str, fields: &mut RequestFields) {
    for field in list.as_array().into_iter().flatten() {
        if field["kind"] != "body" {
            let path = format!("{prefix}{}", field["name"].as_str().unwrap());
            add_page_fields(&field["fields"], &format!("{path}."), fields);
            fields.insert(path, field["required"] == true);
        }
    }
}

/// Returns the path of each member of an example.
pub fn in_the_example(example: &Value) -> BTreeSet<String> {
    let mut paths = BTreeSet::new();
    for (name, member) in example.as_object().into_iter().flatten() {
        paths.insert(name.clone());
        for inner in in_the_example(member) {
            paths.insert(format!("{name}.{inner}"));
        }
    }
    paths
}

/// Returns the fields of `schema` that a tool for the OpenAPI `document` shows in a request.
pub fn in_openapi(document: &Value, schema: &Value) -> RequestFields {
    let mut fields = RequestFields::new();
    add_openapi_fields(document, vec![schema], "", &mut fields);
    fields
}

fn add_openapi_fields(
    document: &Value,
    schemas: Vec<&Value>,
    prefix: &str,
    fields: &mut RequestFields,
) {
    let parts = openapi_parts(document, schemas);
    let required = required_names(&parts);

    let mut names = required.clone();
    for properties in parts
        .iter()
        .filter_map(|part| part["properties"].as_object())
    {
        names.extend(properties.keys().map(String::as_str));
    }
    for name in names {
        let declarations: Vec<_> = parts.iter().map(|part| &part["properties"][name]).collect();
        let is_hidden = openapi_parts(document, declarations.clone())
            .iter()
            .any(|part| part["readOnly"] == true);
        if is_hidden {
            assert!(!required.contains(name), "`{name}` is required and hidden");
            continue;
        }
        fields.insert(format!("{prefix}{name}"), required.contains(name));
        add_openapi_fields(document, declarations, &format!("{prefix}{name}."), fields);
    }
}

/// Returns the `pending` schemas with all that their `$ref`, `allOf` and `items` bring in.
fn openapi_parts<'d>(document: &'d Value, mut pending: Vec<&'d Value>) -> Vec<&'d Value> {
    let mut parts = Vec::new();
    while let Some(part) = pending.pop() {
        if let Some(reference) = part["$ref"].as_str() {
            pending.push(document.pointer(&reference[1..]).unwrap());
        }
        pending.extend(part["allOf"].as_array().into_iter().flatten());
        pending.extend(part.get("items"));
        // A field of a merge patch may also be null.
        if part["anyOf"][1]["type"] == "null" {
            pending.push(&part["anyOf"][0]);
        }
        parts.push(part);
    }
    parts
}

fn required_names<'d>(parts: &[&'d Value]) -> BTreeSet<&'d str> {
    parts
        .iter()
        .filter_map(|part| part["required"].as_array())
        .flatten()
        .filter_map(Value::as_str)
        .collect()
}

/// Builds the site, and returns the data of its console.
pub fn console_data(project: &Project) -> Value {
    for text in project.site().values() {
        if let Some(data) = text.strip_prefix("window.hyperdocsConsole=") {
            return parse(data.trim_end().trim_end_matches(';'));
        }
    }
    panic!("the site has no console")
}

/// Returns the paths that the console requires in the body of the endpoint `id`.
pub fn required_by_the_console(data: &Value, id: &str) -> BTreeSet<String> {
    let body = &data["endpoints"][id]["body"];
    let mut paths = console_requirements(data, items(&body["schemas"]).iter().collect());
    for name in items(&body["also_required"]) {
        paths.insert(name.as_str().unwrap().to_owned());
    }
    paths
}

fn console_requirements<'d>(data: &'d Value, mut pending: Vec<&'d Value>) -> BTreeSet<String> {
    let mut paths = BTreeSet::new();
    while let Some(position) = pending.pop() {
        let rule = &data["schemas"][position.as_u64().unwrap() as usize];
        pending.extend(rule["allOf"].as_array().into_iter().flatten());
        pending.extend(rule.get("items"));

        paths.extend(required_names(&[rule]).into_iter().map(str::to_owned));
        for property in rule["properties"].as_array().into_iter().flatten() {
            for inner in console_requirements(data, vec![&property[1]]) {
                paths.insert(format!("{}.{inner}", property[0].as_str().unwrap()));
            }
        }
    }
    paths
}

/// Sends a PATCH, and returns the path of each problem. The first item of a list has no step.
pub fn refused_by_the_mock(
    mock: &Server,
    path: &str,
    media_type: &str,
    body: &Value,
) -> BTreeSet<String> {
    let body = body.to_string();
    let length = body.len();
    let head = format!("Content-Type: {media_type}\r\nContent-Length: {length}");
    let request = format!("PATCH {path} HTTP/1.1\r\n{head}\r\n\r\n{body}");
    let reply = reply_on(mock.begin(request.as_bytes()));
    if reply.starts_with("HTTP/1.1 2") {
        return BTreeSet::new();
    }

    assert_has(&reply, &[" 422 "]);
    let refusal = parse(reply.split_once("\r\n\r\n").unwrap().1);
    column(&refusal["errors"], "pointer")
        .iter()
        .map(|pointer| {
            pointer
                .trim_start_matches('/')
                .replace("/0", "")
                .replace('/', ".")
        })
        .collect()
}

/// Returns the paths of those of `fields` that are required.
pub fn only_required(fields: &RequestFields) -> BTreeSet<String> {
    let required = fields.iter().filter(|(_, is_required)| **is_required);
    required.map(|(path, _)| path.clone()).collect()
}
