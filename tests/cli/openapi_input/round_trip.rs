//! The export of an OpenAPI document, and the diff across dialects.

use serde_json::{Value, json};

use super::{document, json_content, project};
use crate::support::{Project, items, parse};

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// Returns the export of `project`, after checking that the diff finds no change in it.
#[track_caller]
fn faithful_export(project: &Project) -> Value {
    let export = project.succeed("export openapi").stdout;
    project.write("export.json", &export);
    let changes = project.succeed("diff openapi.json export.json --format json");
    assert_eq!(parse(&changes.stdout), json!([]));
    parse(&export)
}

/// Returns the code of each break from `old` to `new`.
fn breaks(project: &Project, old: &str, new: &str) -> Vec<String> {
    let changes = parse(
        &project
            .succeed(&format!("diff {old} {new} --format json"))
            .stdout,
    );
    items(&changes)
        .iter()
        .filter(|change| change["level"] == "breaking")
        .map(|change| change["code"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn named_schemas_come_out_as_they_were_written() {
    let schemas = json!({
        "pen_id": {"type": "integer", "readOnly": true},
        "shop.Pen": {"type": "object", "properties": {"id": named("pen_id"), "colour": {"type": "string"}}, "required": ["id", "colour"]},
        "Never": {"allOf": [{"type": "string"}, {"type": "integer"}]},
        "Spare": {"type": "string", "externalDocs": {"url": "https://shop.example/spare"}},
    });
    let tags = json!({"type": "array", "items": {"type": "string"}});
    let operation = json!({
        "parameters": [{"name": "tags", "in": "query", "description": "Some tags.", "schema": tags}],
        "requestBody": json_content(named("shop.Pen")),
        "responses": {"201": json_content(named("shop.Pen"))},
    });
    let more = json!({"components": {"schemas": schemas}});
    let export = faithful_export(&project(&document(
        json!({"/pens": {"post": operation}}),
        more,
    )));

    assert_eq!(export["components"]["schemas"], schemas);
    let written = &export["paths"]["/pens"]["post"];
    assert_eq!(written["parameters"][0]["schema"], tags);
    assert_eq!(
        written["requestBody"]["content"]["application/json"]["schema"],
        named("shop.Pen")
    );
}

#[test]
fn schemas_in_other_files_and_odd_names_become_one_component_each() {
    let schemas =
        json!({"Page«Pen»": {"type": "array", "items": named("Pen")}, "Pen": {"$ref": "Pen.json"}});
    let paths = json!({"/pens": {"get": {"responses": {"200": json_content(json!({"$ref": "Pen.json"}))}}}});
    let project = project(&document(
        paths,
        json!({"components": {"schemas": schemas}}),
    ))
    .json("Pen.json", &json!({"type": "object"}));

    let wanted =
        json!({"Pen": {"type": "object"}, "Page_Pen_": {"type": "array", "items": named("Pen")}});
    assert_eq!(faithful_export(&project)["components"]["schemas"], wanted);
}

#[test]
fn tags_keep_their_names_order_and_texts() {
    let tags = json!([
        {"name": "intro", "description": "Start here."},
        {"name": "pen_cases", "x-displayName": "Cases", "description": "For pens."},
        {"name": "ink", "externalDocs": {"url": "https://shop.example/ink"}},
    ]);
    let fine = json!({"204": {"description": "Fine."}});
    let paths = json!({
        "/ink": {"get": {"tags": ["ink", "pen_cases"], "responses": fine}},
        "/cases": {"get": {"tags": ["pen_cases"], "responses": fine}},
    });
    let export = faithful_export(&project(&document(paths, json!({"tags": tags}))));

    assert_eq!(export["tags"], tags);
    assert_eq!(
        export["paths"]["/ink"]["get"]["tags"],
        json!(["ink", "pen_cases"])
    );
    assert_eq!(export["components"]["schemas"], json!({}));
}

/// Returns a project with a hyper-schema that has `links` in `old/`, and its export.
fn migrated(links: Value) -> Project {
    let project = Project::new().json("old/api.json", &json!({"title": "Release", "links": links}));
    let export = project.succeed("export openapi old/api.json").stdout;
    project.file("export.json", export)
}

#[test]
fn a_header_that_becomes_a_scheme_breaks_nothing() {
    let link = |value: &str| json!([{"title": "List", "method": "GET", "href": "/releases", "http_header": {"Authorization": value}}]);
    for value in ["Bearer abc", "Basic abc", "Token abc"] {
        let project = migrated(link(value));
        assert_eq!(breaks(&project, "old/api.json", "export.json"), [""; 0]);
        assert_eq!(breaks(&project, "export.json", "old/api.json"), [""; 0]);
    }

    let project = migrated(link("Bearer abc")).json(
        "basic.json",
        &json!({"title": "Release", "links": link("Basic abc")}),
    );
    assert_eq!(
        breaks(&project, "basic.json", "export.json"),
        ["security-changed"]
    );
}

#[test]
fn links_that_share_an_operation_break_nothing_together() {
    let link = |field: &str| {
        let schema = json!({"type": "object", "properties": {field: {"type": "string"}}, "required": [field]});
        json!({"title": field, "method": "POST", "href": "/releases", "schema": schema})
    };
    let project = migrated(json!([link("slug"), link("release")])).json(
        "other.json",
        &json!({"title": "Release", "links": [link("slug"), link("image")]}),
    );

    assert_eq!(breaks(&project, "old/api.json", "export.json"), [""; 0]);
    assert_eq!(breaks(&project, "export.json", "old/api.json"), [""; 0]);
    assert!(!breaks(&project, "export.json", "other.json").is_empty());
}

#[test]
fn breaks_are_found_between_any_two_dialects() {
    let project = Project::new();
    for (prefix, length) in [("wide", 80), ("narrow", 40)] {
        let body = json!({"type": "object", "properties": {"name": {"type": "string", "maxLength": length}}, "required": ["name"]});
        let fine = json!({"204": {"description": "Fine."}});

        let link = json!({"title": "Rename", "method": "PUT", "href": "/pens/{pen}", "schema": body, "responses": fine});
        let hyper = json!({"title": "Pen", "links": [link]});

        let variable = json!({"name": "penId", "in": "path", "required": true, "type": "string"});
        let parameters =
            json!([variable, {"name": "pen", "in": "body", "required": true, "schema": body}]);
        let swagger = json!({
            "swagger": "2.0",
            "info": {"title": "Shop", "version": "1"},
            "paths": {"/pens/{penId}": {"put": {"parameters": parameters, "responses": fine}}},
        });

        let variable =
            json!({"name": "id", "in": "path", "required": true, "schema": {"type": "string"}});
        let request = json!({"required": true, "content": {"application/json": {"schema": body}}});
        let operation =
            json!({"parameters": [variable], "requestBody": request, "responses": fine});
        let openapi = document(
            json!({"/pens/{id}": {"put": operation}}),
            json!({"servers": []}),
        );

        for (dialect, content) in [("hyper", hyper), ("swagger", swagger), ("openapi", openapi)] {
            project.write(&format!("{prefix}-{dialect}.json"), content.to_string());
        }
    }

    for old in ["hyper", "swagger", "openapi"] {
        for new in ["hyper", "swagger", "openapi"] {
            let old = format!("wide-{old}.json");
            assert_eq!(
                breaks(&project, &old, &format!("wide-{new}.json")),
                [""; 0],
                "{old} {new}"
            );
            assert_eq!(
                breaks(&project, &old, &format!("narrow-{new}.json")),
                ["maximum-changed"],
                "{old} {new}"
            );
        }
    }
}

#[test]
fn a_discriminator_that_leads_back_to_its_parent_needs_few_versions() {
    let named = |name: &str| json!({"$ref": format!("#/components/schemas/{name}")});
    let schemas = json!({
        "Pen": {
            "discriminator": {"propertyName": "kind", "mapping": {"pen": "Pen", "quill": "Quill"}},
            "required": ["id"],
            "properties": {
                "id": {"type": "integer", "readOnly": true},
                "kind": {"type": "string"},
                "nib": {"properties": {"width": {"type": "number"}}},
            },
        },
        "Quill": {"allOf": [named("Pen"), {"properties": {"bird": {"type": "string"}}}]},
    });
    let operation = json!({"requestBody": super::json_content(named("Pen")), "responses": {"204": {"description": "Done."}}});
    let document = super::document(
        json!({"/pens": {"post": operation}}),
        json!({"components": {"schemas": schemas}}),
    );

    let site = super::project(&document).site();
    assert!(site["console-data.js"].len() < 10_000);
}
