//! What an endpoint tells its reader at a glance.

use serde_json::{Value, json};

use crate::driver::*;

#[test]
fn only_what_the_reader_sends_is_called_required() {
    let schema = json!({"required": ["name", "pin"], "properties": {"name": {}, "pin": {"writeOnly": true}}});
    let reply = json!({"required": ["done"], "properties": {"done": {}}});
    let section =
        &Project::of(&book(schema, json!({"method": "POST", "schema": {"$ref": "#"}, "targetSchema": reply}))).model()
            ["sections"][0];
    let flags =
        |fields: &Value| items(fields).iter().map(|field| field["is_always_present"] == true).collect::<Vec<_>>();
    assert_eq!(flags(&section["definition"]["properties"]), [true, false]);
    assert_eq!(flags(&section["endpoints"][0]["parameters"]["required"]), [false, false]);
    assert_eq!(flags(&section["endpoints"][0]["responses"][0]["definition"]["properties"]), [true]);
}

#[test]
fn all_optional_is_said_only_where_nothing_is_asked() {
    let fields = json!({"a": {}, "b": {}});
    for (form, expected) in [
        (json!({"properties": fields}), json!({"body": true})),
        (json!({"properties": fields, "required": ["a"]}), Value::Null),
        (json!({"properties": fields, "minProperties": 1}), Value::Null),
        (json!({"properties": fields, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}), Value::Null),
    ] {
        let found = endpoint(json!({}), json!({"method": "POST", "schema": form}));
        assert_eq!(found["parameters"]["all_optional"], expected, "{form}");
    }
}

#[test]
fn the_response_follows_the_tag_of_the_request() {
    let kind =
        |title: &str, tag: &str| json!({"title": title, "required": ["kind"], "properties": {"kind": {"const": tag}}});
    let link = json!({"method": "POST",
        "schema": {"oneOf": [kind("New cat", "cat"), kind("New dog", "dog")]},
        "targetSchema": {"oneOf": [kind("Cat", "cat"), kind("Dog", "dog")]}});
    let found = endpoint(json!({}), link);
    assert_eq!(data(&found["response"]), json!({"kind": "cat"}));
    assert!(found["request_examples"][0]["response"].is_null());
    assert_eq!(data(&found["request_examples"][1]["response"]), json!({"kind": "dog"}));
}
