//! The rarer cases of which fields a request has, and which it requires.

use serde_json::{Value, json};

use super::request_outputs::*;
use crate::support::request_cases::{MERGE_PATCH, RequestFields};
use crate::support::server::Server;
use crate::support::*;

const JSON: &str = "application/json";

/// A resource that requires a read-only `id` and a `name`.
fn with_an_id() -> Value {
    json!({"required": ["id", "name"], "properties": {"id": {"type": "integer", "readOnly": true}, "name": {"type": "string"}}})
}

fn patching(resource: Value, mut link: Value) -> Project {
    link["method"] = "PATCH".into();
    Project::of(&book(resource, link))
}

/// Checks that each output has the `wanted` fields, in which a `!` marks a required one. `skeleton`
/// is a body with all the objects and nothing else.
#[track_caller]
fn assert_fields(project: Project, skeleton: Value, wanted: &str) {
    let mut fields = RequestFields::new();
    for word in wanted.split(' ') {
        fields.insert(word.trim_end_matches('!').to_owned(), word.ends_with('!'));
    }

    let endpoint = project.endpoints().remove(0);
    assert_eq!(on_the_page(&endpoint), fields, "page");

    let media_type = endpoint["request"]["media_type"].as_str().unwrap();
    let document = parse(&project.succeed("export openapi").stdout);
    let content = &document["paths"]["/books"]["patch"]["requestBody"]["content"];
    let exported = in_openapi(&document, &content[media_type]["schema"]);
    assert_eq!(exported, fields, "OpenAPI");

    let required = only_required(&fields);
    let console = required_by_the_console(&console_data(&project), "book-act");
    assert_eq!(console, required, "console");

    let mock = Server::start(project, "mock --port 0");
    let refused = refused_by_the_mock(&mock, "/books", media_type, &skeleton);
    assert_eq!(refused, required, "mock");
    let example = data(&endpoint["request"]["body"]);
    assert!(refused_by_the_mock(&mock, "/books", media_type, &example).is_empty());
}

/// Returns whether the mock takes each of the `bodies`.
fn taken(project: Project, media_type: &str, bodies: Value) -> Vec<bool> {
    let mock = Server::start(project, "mock --port 0");
    items(&bodies)
        .iter()
        .map(|body| refused_by_the_mock(&mock, "/books", media_type, body).is_empty())
        .collect()
}

#[test]
fn a_link_may_require_a_read_only_field_beside_its_schema() {
    let link = json!({"schema": {"$ref": "#"}, "required": ["id"]});
    assert_fields(patching(with_an_id(), link), json!({}), "id! name!");
}

#[test]
fn a_resource_inside_a_request_loses_its_read_only_fields() {
    let properties = json!({"id": {"$ref": "#/properties/id"}, "books": {"type": "array", "items": {"$ref": "#"}}});
    let link = json!({"schema": {"required": ["id"], "properties": properties}});
    let skeleton = json!({"books": [{}]});
    assert_fields(
        patching(with_an_id(), link),
        skeleton,
        "id! books books.name!",
    );
}

#[test]
fn a_definition_of_the_links_own_brings_back_a_nested_field() {
    let resource = json!({"definitions": {"known": {"required": ["id"]}}, "properties": {"author": with_an_id()}});
    let link =
        json!({"schema": {"$ref": "#", "properties": {"author": {"$ref": "#/definitions/known"}}}});
    let skeleton = json!({"author": {}});
    assert_fields(
        patching(resource, link),
        skeleton,
        "author author.id! author.name!",
    );
}

#[test]
fn the_outer_mark_wins() {
    let resource = json!({
        "definitions": {"key": {"readOnly": true}, "open": {"readOnly": false}, "base": with_an_id()},
        "properties": {
            "id": {"readOnly": false},
            "back": {"allOf": [{"$ref": "#/definitions/key"}, {"readOnly": false}]},
            "gone": {"$ref": "#/definitions/open", "readOnly": true},
        },
        "allOf": [{"$ref": "#/definitions/base"}],
    });
    let project = patching(resource, json!({"schema": {"$ref": "#"}}));
    let definition = project.model()["sections"][0]["definition"].take();
    let access = column(&definition["properties"], "access");
    assert_eq!(access[..3], ["null", "null", "read-only"]);

    let body = data(&project.endpoints()[0]["request"]["body"]);
    assert_eq!(
        Vec::from_iter(in_the_example(&body)),
        ["back", "id", "name"]
    );
}

#[test]
fn a_request_that_would_be_empty_keeps_its_fields() {
    let resource = json!({"required": ["id"], "properties": {"id": {"readOnly": true}}});
    let link = json!({"schema": {"$ref": "#"}});
    assert_fields(patching(resource, link), json!({}), "id!");
}

#[test]
fn a_merge_patch_requires_nothing_outside_lists() {
    let resource = json!({"required": ["author"], "properties": {"author": with_an_id(), "reviews": {"type": "array", "items": with_an_id()}}});
    let link = json!({"encType": MERGE_PATCH, "schema": {"$ref": "#", "example": {}}});
    let project = patching(resource, link);
    assert_eq!(project.codes(), [""; 0]);

    let skeleton = json!({"author": {}, "reviews": [{}]});
    assert_fields(
        project,
        skeleton,
        "author author.name reviews reviews.name!",
    );
}

#[test]
fn a_merge_patch_may_fit_several_choices_and_removes_only_outside_lists() {
    let resource = json!({
        "properties": {"isbn": {"type": "string"}, "tags": {"items": {"type": "string"}}},
        "oneOf": [{"required": ["isbn"]}, {"required": ["issn"]}],
    });
    let project = patching(
        resource,
        json!({"encType": MERGE_PATCH, "schema": {"$ref": "#"}}),
    );
    let bodies = json!([{}, {"isbn": null}, {"isbn": "1", "issn": "2"}, {"tags": [null]}]);
    assert_eq!(
        taken(project, MERGE_PATCH, bodies),
        [true, true, false, false]
    );
}

#[test]
fn a_choice_of_the_link_may_ask_for_a_read_only_field() {
    let schema = json!({"$ref": "#", "anyOf": [{"required": ["id"]}, {"required": ["code"]}]});
    let project = patching(with_an_id(), json!({"schema": schema}));
    assert_eq!(on_the_page(&project.endpoints()[0]).get("id"), Some(&false));

    let bodies = json!([{"name": "n", "id": 1}, {"name": "n", "code": 1}, {"name": "n"}]);
    assert_eq!(taken(project, JSON, bodies), [true, true, false]);
}

#[test]
fn a_field_that_is_read_only_in_every_choice_is_not_required() {
    let choice =
        |kind: &str| json!({"properties": {"id": {"readOnly": true}, "kind": {"const": kind}}});
    let resource = json!({"required": ["id", "kind"], "oneOf": [choice("a"), choice("b")]});
    let project = patching(resource, json!({"schema": {"$ref": "#"}}));
    assert_eq!(on_the_page(&project.endpoints()[0]).get("id"), None);
    assert_eq!(
        taken(project, JSON, json!([{"kind": "a"}, {}])),
        [true, false]
    );
}

#[test]
fn a_condition_asks_whether_a_read_only_field_is_really_there() {
    let mut resource = with_an_id();
    resource["if"] = json!({"required": ["id"]});
    resource["then"] = json!({"required": ["version"]});
    let project = patching(resource, json!({"schema": {"$ref": "#"}}));
    let bodies = json!([{"name": "n"}, {"name": "n", "id": 1}]);
    assert_eq!(taken(project, JSON, bodies), [true, false]);
}

#[test]
fn no_sentence_asks_for_a_field_that_the_request_need_not_have() {
    let mut resource = with_an_id();
    resource["dependentRequired"] = json!({"isbn": ["id", "year"]});
    resource["dependentSchemas"] = json!({"name": {"required": ["id"]}});
    resource["anyOf"] = json!([{"required": ["id", "isbn"]}, {"required": ["issn"]}]);
    let rules = |media_type: &str| {
        let link = json!({"encType": media_type, "schema": {"$ref": "#"}});
        let endpoint = patching(resource.clone(), link).endpoints().remove(0);
        endpoint["parameters"]["constraints"].to_string()
    };

    let of_json = rules(JSON);
    assert_has(&of_json, &["`isbn`, `issn`", "`year`"]);
    assert!(!of_json.contains("`id`"), "{of_json}");
    assert_eq!(rules(MERGE_PATCH), "[]");
}

#[test]
fn a_form_has_a_control_for_each_field_of_the_request() {
    let mut resource = with_an_id();
    resource["properties"]["shelf"] = json!({"readOnly": true, "type": "integer"});
    let schema = json!({"$ref": "#", "required": ["shelf"], "example": {"name": "n"}});
    let link = json!({"encType": "application/x-www-form-urlencoded", "schema": schema});

    let console = console_data(&patching(resource, link));
    let members = &console["endpoints"]["book-act"]["body"]["members"];
    assert_eq!(column(members, "name"), ["name", "shelf"]);
    assert_eq!(column(members, "required"), ["true", "true"]);
}

#[test]
fn an_example_must_have_the_read_only_fields_that_its_link_requires() {
    let codes = |required: &[&str]| {
        let schema = json!({"$ref": "#", "required": required, "example": {"name": "n"}});
        patching(with_an_id(), json!({"schema": schema})).codes()
    };
    assert_eq!(codes(&["name"]), [""; 0]);
    assert_eq!(codes(&["id"]), ["example-mismatch"]);
}

#[test]
fn a_then_with_other_rules_asks_for_no_field_that_the_request_need_not_have() {
    let mut resource = with_an_id();
    resource["properties"]["author"] = with_an_id();
    resource["properties"]["reviews"] = json!({"type": "array", "items": with_an_id()});
    resource["if"] = json!({"required": ["name"]});
    resource["then"] = json!({
        "required": ["id", "year"],
        "properties": {
            "year": {"minimum": 1450},
            "author": {"required": ["id", "born"]},
            "reviews": {"items": {"required": ["id", "stars"]}},
        },
        "anyOf": [{"required": ["id"]}, {"required": ["issn"]}],
    });
    let rules = |media_type: &str| {
        let link = json!({"encType": media_type, "schema": {"$ref": "#"}});
        let endpoint = patching(resource.clone(), link).endpoints().remove(0);
        endpoint["parameters"]["constraints"].to_string()
    };

    let of_json = rules(JSON);
    assert_has(
        &of_json,
        &["`year` is required", "`born` is required", "1450"],
    );
    assert!(!of_json.contains("`id`"), "{of_json}");

    let of_patch = rules(MERGE_PATCH);
    assert_has(&of_patch, &["`stars` is required", "1450"]);
    assert_eq!(of_patch.matches("is required").count(), 1, "{of_patch}");

    assert_has(&definition(resource).to_string(), &["`id` is required"]);
}

#[test]
fn the_exported_schema_of_a_merge_patch_allows_null_outside_lists() {
    let resource = json!({"properties": {
        "name": {"type": "string"},
        "state": {"enum": ["new"]},
        "labels": {"type": "object", "additionalProperties": {"type": "string"}},
        "reviews": {"type": "array", "items": {"properties": {"stars": {"type": "integer"}}}},
    }});
    let link = json!({"encType": MERGE_PATCH, "schema": {"$ref": "#"}});
    let document = parse(&patching(resource, link).succeed("export openapi").stdout);
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["Book"]["properties"]["name"]["type"], "string");

    let fields = &schemas["BookPatch"]["properties"];
    let nullable_string = json!(["string", "null"]);
    assert_eq!(fields["name"]["type"], nullable_string);
    assert_eq!(fields["state"]["anyOf"][1], json!({"type": "null"}));
    assert_eq!(
        fields["labels"]["additionalProperties"]["type"],
        nullable_string
    );
    assert_eq!(fields["reviews"]["type"], json!(["array", "null"]));
    assert_eq!(
        fields["reviews"]["items"]["properties"]["stars"]["type"],
        "integer"
    );
}
