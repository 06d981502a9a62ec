//! Forms, and requests that accept several media types.

use serde_json::{Value, json};

use super::wire_changes::{assert_changes, with_link};
use crate::support::*;

fn form(media_type: &'static str) -> impl Fn(Value) -> Value {
    move |field| {
        let schema = json!({"properties": {"q": field}});
        with_link(json!({"method": "POST", "encType": media_type, "schema": schema}))
    }
}

#[test]
fn a_field_of_a_form_may_become_a_list() {
    for media_type in ["application/x-www-form-urlencoded", "multipart/form-data"] {
        assert_changes(form(media_type), "
            {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}} => info type-changed q
            {'type': 'string', 'format': 'binary'} => {'type': 'array', 'items': {'type': 'string', 'format': 'binary'}} => info type-changed q
            {'enum': ['a', 'b']} => {'type': 'array', 'items': {'enum': ['a']}} => breaking value-removed q, info type-changed q
            {'type': 'string'} => {'type': 'array', 'minItems': 2} => breaking type-changed q
            {'type': 'string'} => {'type': 'array', 'items': {'type': 'object'}} => breaking type-changed q
            {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}, 'style': 'deepObject'} => breaking type-changed q
            {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}, 'contentMediaType': 'application/json'} => breaking type-changed q
            {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}, 'required': true} => breaking now-required q, info type-changed q
            {'type': 'array', 'items': {'type': 'string'}} => {'type': 'string'} => breaking type-changed q
        ");
    }
    assert_changes(
        form("application/json"),
        "{'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}} => breaking type-changed q",
    );
}

/// Builds a PATCH from a list such as `[{"required": ["n"]}, "json", "merge"]`: its schema, and then its media types.
fn patch(list: Value) -> Value {
    let mut media_types = Vec::new();
    for name in &items(&list)[1..] {
        media_types.push(match name.as_str().unwrap() {
            "json" => "application/json",
            "merge" => "application/merge-patch+json",
            "operations" => "application/json-patch+json",
            other => other,
        });
    }

    let mut resource = list[0].clone();
    resource["properties"] = json!({"n": {"type": "integer"}});
    let link = json!({
        "method": "PATCH",
        "schema": {"$ref": "#"},
        "targetSchema": {"type": "string"},
        "targetHints": {"accept-patch": media_types},
    });
    book(resource, link)
}

#[test]
fn the_body_of_each_media_type_is_compared() {
    assert_changes(patch, "
        [{}, 'merge', 'json'] => [{'required': ['n']}, 'merge', 'json'] => breaking now-required n
        [{}, 'merge'] => [{'required': ['n']}, 'json', 'merge'] => info media-type-changed
        [{}, 'operations', 'json'] => [{'required': ['n']}, 'operations', 'json'] => breaking now-required n
        [{}, 'json', 'text/xml'] => [{'required': ['n']}, 'json', 'text/xml'] => breaking now-required n
        [{'required': ['n']}, 'merge', 'json'] => [{'required': ['n']}, 'json', 'merge'] =>
        [{}, 'json', 'image/png'] => [{}, 'image/png', 'json'] =>
        [{}, 'json', 'merge'] => [{}, 'merge'] => breaking media-type-changed
        [{}, 'json'] => [{'required': ['n']}, 'text/xml'] => breaking media-type-changed, breaking now-required n
    ");
}

#[test]
fn an_announced_removal_from_a_later_media_type_can_be_accepted() {
    let api = |properties: Value| {
        let mut api = patch(json!([{"additionalProperties": false}, "operations", "json"]));
        api["properties"] = properties;
        api
    };
    let announced = json!({"deprecated": true, "deactivate_on": "2020-01-01", "default": 1});
    let project = Project::new()
        .json("old/a.json", &api(json!({"n": {}, "o": announced})))
        .json("new/schemas/a.json", &api(json!({"n": {}})))
        .file("new/docs-config.toml", "allow_removal = ['deactivated']");

    let report = project.succeed("diff old new --fail-on any").stdout;
    assert_has(&report, &["1 that `allow_removal` accepts"]);
}
