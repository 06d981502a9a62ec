//! Changes that no validator sees: discriminators, XML, media types, fixed headers and defaults.

use hyperdocs::{Diff, DiffFormat, Generator};
use serde_json::{Value, json};

use crate::support::*;

/// Compares the folders `old` and `new` of `project`.
pub fn diff_of(project: &Project) -> Diff {
    let at = |path| {
        Generator::new()
            .folder(project.path(""))
            .project_or_schemas(path)
    };
    at("new").diff(&at("old")).unwrap()
}

pub fn diff(old: &Value, new: &Value) -> Diff {
    diff_of(
        &Project::new()
            .json("old/api.json", old)
            .json("new/api.json", new),
    )
}

/// Each change as its level, code and field.
pub fn summary(diff: &Diff) -> String {
    let mut lines = Vec::new();
    for change in items(&parse(&diff.render(DiffFormat::Json))) {
        let words = ["level", "code", "field"].map(|key| change[key].as_str().unwrap_or_default());
        lines.push(words.join(" ").trim().to_owned());
    }
    lines.join(", ")
}

/// Each line of `table` is two values for `api`, and the summary of the changes from the first to the second.
#[track_caller]
pub fn assert_changes(api: impl Fn(Value) -> Value, table: &str) {
    let mut wrong = Vec::new();
    for line in table.trim().lines() {
        let [old, new, wanted] = line.split("=>").map(str::trim).collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [old, new] = [old, new].map(|text| api(parse(&text.replace('\'', "\""))));
        let found = summary(&diff(&old, &new));
        if found != wanted {
            wrong.push(format!("`{found}` for {}", line.trim()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

pub fn with_link(link: Value) -> Value {
    book(json!({}), link)
}

fn pet(field: &str) -> Value {
    json!({"type": "object", "properties": {"kind": {"type": "string"}, field: {"type": "integer"}}})
}

#[test]
fn a_discriminator_of_choices_is_compared() {
    let api = |discriminator: Value| {
        let choices = json!([{"$ref": "#/definitions/cat"}, {"$ref": "#/definitions/dog"}]);
        let mut schema = json!({"anyOf": choices});
        if !discriminator.is_null() {
            schema["discriminator"] = discriminator;
        }
        let definitions = json!({"cat": pet("lives"), "dog": pet("tricks")});
        book(
            json!({"definitions": definitions}),
            json!({"method": "POST", "schema": schema}),
        )
    };
    assert_changes(api, "
        'kind' => 'sort' => breaking discriminator-changed
        'kind' => {'propertyName': 'kind', 'mapping': {'cat': '#/definitions/cat'}} =>
        'kind' => {'propertyName': 'kind', 'mapping': {'feline': '#/definitions/cat'}} => breaking discriminator-changed kind
        'kind' => {'propertyName': 'kind', 'mapping': {'cat': '#/definitions/cat', 'feline': '#/definitions/cat'}} => info discriminator-changed kind
        'kind' => {'propertyName': 'kind', 'mapping': {'dog': '#/definitions/cat', 'cat': '#/definitions/dog'}} => breaking discriminator-changed kind, breaking discriminator-changed kind
        null => 'kind' => unsure discriminator-changed
        'kind' => null => info discriminator-changed
    ");
}

#[test]
fn the_name_of_a_schema_counts_where_a_discriminator_sends_it() {
    let choice = |name: Value| {
        let name = name.as_str().unwrap();
        let schema =
            json!({"oneOf": [{"$ref": format!("#/definitions/{name}")}], "discriminator": "kind"});
        book(
            json!({"definitions": {name: pet("lives")}}),
            json!({"targetSchema": schema}),
        )
    };
    let subtype = |name: Value| {
        let name = name.as_str().unwrap();
        let base = json!({"discriminator": "kind", "properties": {"kind": {"type": "string"}}});
        let definitions =
            json!({"pet": base, name: {"allOf": [{"$ref": "#/definitions/pet"}, pet("lives")]}});
        let schema = json!({"$ref": format!("#/definitions/{name}")});
        book(
            json!({"definitions": definitions}),
            json!({"targetSchema": schema}),
        )
    };
    let table = "'cat' => 'feline' => breaking discriminator-changed kind";
    assert_changes(choice, table);
    assert_changes(subtype, table);
}

#[test]
fn a_base_stands_for_its_subtypes_and_a_subtype_only_for_itself() {
    let api = |returned: &'static str| {
        move |subtypes: Value| {
            let mut definitions = json!({"pet": {"discriminator": {"propertyName": "kind", "mapping": {}}, "properties": {"kind": {}}}});
            for (name, field) in subtypes.as_object().unwrap() {
                definitions["pet"]["discriminator"]["mapping"][name] =
                    json!(format!("#/definitions/{name}"));
                definitions[name] =
                    json!({"allOf": [{"$ref": "#/definitions/pet"}, pet(field.as_str().unwrap())]});
            }
            let schema = json!({"$ref": format!("#/definitions/{returned}")});
            book(
                json!({"definitions": definitions}),
                json!({"targetSchema": schema}),
            )
        }
    };
    assert_changes(
        api("pet"),
        "
        {'cat': 'a'} => {'cat': 'a', 'dog': 'b'} => breaking discriminator-changed kind
        {'cat': 'a'} => {'cat': 'b'} => breaking field-removed a, info field-added b
    ",
    );
    assert_changes(api("cat"), "{'cat': 'a'} => {'cat': 'a', 'dog': 'b'} =>");
}

#[test]
fn xml_is_compared_by_what_is_written() {
    let api = |media_type: &'static str| {
        move |field: Value| {
            with_link(
                json!({"mediaType": media_type, "targetSchema": {"properties": {"a": field}}}),
            )
        }
    };
    assert_changes(api("application/xml"), "
        {} => {'xml': {'name': 'b'}} => breaking xml-changed a
        {} => {'xml': {'name': 'a'}} =>
        {} => {'xml': {'attribute': true}} => breaking xml-changed a
        {'xml': {'namespace': 'urn:a'}} => {'xml': {'namespace': 'urn:b'}} => breaking xml-changed a
        {'xml': {'namespace': 'urn:a', 'prefix': 'p'}} => {'xml': {'namespace': 'urn:a', 'prefix': 'q'}} => unsure xml-changed a
        {'type': 'array'} => {'type': 'array', 'xml': {'wrapped': true}} => breaking xml-changed a
        {'type': 'array'} => {'type': 'array', 'xml': {'name': 'unused'}} =>
        {'items': {}} => {'items': {'xml': {'name': 'b'}}} => breaking xml-changed a
        {'items': {'properties': {'b': {}}}} => {'items': {'properties': {'b': {'xml': {'attribute': true}}}}} => breaking xml-changed a.b
    ");
    assert_changes(api("application/json"), "{} => {'xml': {'name': 'b'}} =>");

    let root = |xml: Value| {
        with_link(
            json!({"method": "POST", "encType": "text/xml", "schema": {"type": "object", "xml": xml}}),
        )
    };
    assert_changes(
        root,
        "{'name': 'a'} => {'name': 'b'} => breaking xml-changed",
    );
}

#[test]
fn the_parameters_of_a_media_type_count() {
    let api = |media_type: Value| {
        with_link(json!({"mediaType": media_type, "targetSchema": {"type": "object"}}))
    };
    assert_changes(api, "
        'application/json; version=2' => 'application/json; version=3' => breaking media-type-changed
        'application/vnd.a+json; version=2' => 'application/vnd.a+json; version=3' => breaking media-type-changed
        'application/json; version=2' => 'application/json' => unsure media-type-changed
        'application/json' => 'application/json; version=2' => info media-type-changed
        'application/json; a=1; b=2' => 'Application/JSON;B=\\\"2\\\";a=1' =>
        'application/json' => 'application/json; charset=UTF-8' =>
        'text/csv' => 'text/csv; charset=utf-16' => unsure media-type-changed
    ");
}

#[test]
fn a_fixed_header_that_selects_a_version_counts() {
    let version_3 = "Accept = 'application/vnd.shop+json; version=3'";
    for (old, new, wanted) in [
        (
            version_3,
            "Accept = 'application/vnd.shop+json; version=4'",
            "breaking media-type-changed Accept",
        ),
        (
            "Accept = 'application/vnd.shop.v3+json'",
            "Accept = 'application/vnd.shop.v4+json'",
            "breaking media-type-changed Accept",
        ),
        (
            version_3,
            "accept = 'application/vnd.shop+json;version=3'",
            "",
        ),
        ("", version_3, "unsure media-type-changed Accept"),
        (version_3, "", "info media-type-changed Accept"),
        (
            "X-Api-Version = '1'",
            "X-Api-Version = '2'",
            "unsure value-removed X-Api-Version",
        ),
        ("X-Request-Id = '1'", "X-Request-Id = '2'", ""),
    ] {
        let mut project = Project::new();
        for (folder, headers) in [("old", old), ("new", new)] {
            let config = format!("[endpointOptions.curl_headers]\n{headers}");
            project = project
                .file(&format!("{folder}/docs-config.toml"), config)
                .json(&format!("{folder}/schemas/a.json"), &plain("Book"));
        }
        assert_eq!(summary(&diff_of(&project)), wanted, "{old} to {new}");
    }
}

#[test]
fn a_default_matters_where_a_request_can_rely_on_it() {
    assert_changes(with_link, "
        {'hrefSchema': {'properties': {'n': {'default': 1}}}} => {'hrefSchema': {'properties': {'n': {'default': 2}}}} => unsure default-changed n
        {'hrefSchema': {'properties': {'n': {'type': 'string', 'default': 'a'}}}} => {'hrefSchema': {'properties': {'n': {'type': 'string'}}}} => unsure default-changed n
        {'hrefSchema': {'properties': {'n': {}}}} => {'hrefSchema': {'properties': {'n': {'default': 2}}}} => info default-changed n
        {'method': 'POST', 'schema': {'required': ['n'], 'properties': {'n': {'default': 1}}}} => {'method': 'POST', 'schema': {'required': ['n'], 'properties': {'n': {'default': 2}}}} => info default-changed n
        {'method': 'POST', 'schema': {'anyOf': [{'type': 'string'}, {'type': 'object', 'properties': {'n': {'default': 1}}}]}} => {'method': 'POST', 'schema': {'anyOf': [{'type': 'string'}, {'type': 'object', 'properties': {'n': {'default': 2}}}]}} => unsure default-changed n
    ");
}
