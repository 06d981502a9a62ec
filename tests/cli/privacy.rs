//! What is marked private appears in no output.

use serde_json::json;

use crate::driver::*;

#[test]
fn private_parts_are_nowhere() {
    let hidden = |mark: &str| json!({"type": "string", "description": "okapi", mark: true});
    let schema = json!({
        "title": "Book", "required": ["shown", "okapi_a"], "dependencies": {"shown": ["okapi_b"]},
        "x-notes": {"okapi_x": {"private": true}},
        "allOf": [{"private": true, "properties": {"okapi_m": {}}}],
        "if": {"required": ["okapi_a"]}, "then": {"required": ["shown"]},
        "anyOf": [{"required": ["okapi_b"]}, {"required": ["shown"]}],
        "definitions": {"inner": hidden("cfHidden")},
        "properties": {
            "shown": {"type": "string"}, "okapi_a": hidden("private"), "okapi_b": hidden("hideFromDocs"), "__okapi_c": {},
            "okapi_d": {"$ref": "#/definitions/inner"}, "okapi_e": {"items": {"$ref": "vault.json"}},
            "nested": {"properties": {"okapi_f": hidden("hidden"), "n": {}}, "example": {"okapi_f": "okapi", "n": 1}, "default": {"okapi_f": "okapi"}},
            "either": {"oneOf": [{"type": "integer"}, {"title": "okapi", "private": true}, {"type": "boolean"}]},
        },
        "example": {"shown": "s", "okapi_a": "okapi", "okapi_b": "okapi", "okapi_m": 1, "__okapi_c": 1},
        "links": [
            {"title": "Save", "method": "PUT", "href": "/books{?okapi_a}", "schema": {"$ref": "#"}, "rel": "update", "responses": {"418": {"description": "okapi", "private": true}}},
            {"title": "Find", "href": "/books", "schema": {"$ref": "#"}, "targetSchema": {"$ref": "vault.json"}},
            {"title": "Own", "href": "/own", "targetSchema": {"$ref": "#"}, "response_example": {"body": "{\"okapi_a\": \"okapi\"}"}},
            {"title": "okapi", "href": "/okapi", "cfPrivate": true},
        ],
    });
    let vault =
        book(json!({"title": "okapi", "private": true, "properties": {"okapi": {}}}), json!({"href": "/okapi"}));
    let project = Project::of(&schema)
        .json("schemas/vault.json", &vault)
        .config("[endpoint_options]\nattributes = ['schema']\nattribute_parameters = ['properties', 'default']");
    let mut outputs = project.site();
    assert_has(&outputs["book.html"], &["shown", "nested"]);
    outputs.extend(
        ["model", "export openapi", "export markdown"]
            .map(|command| (command.to_owned(), project.succeed(command).stdout)),
    );
    for (name, text) in outputs {
        assert!(!text.contains("okapi"), "{name}: {}", text.lines().find(|line| line.contains("okapi")).unwrap());
    }
}

#[test]
fn a_field_can_be_left_out_of_examples_only() {
    let found = definition(json!({"properties": {"a": {"const": 1}, "b": {"const": 2, "cfOmitFromExample": true}}}));
    assert_eq!(
        (data(&found["example"]), column(&found["properties"], "name")),
        (json!({"a": 1}), vec!["a".into(), "b".into()])
    );
}
