//! What json-schema-docs-generator's projects rely on, and slips in naming a template.

use serde_json::{Value, json};

use crate::support::*;

fn project(schema: &Value) -> Project {
    let settings =
        json!({"schemas": ["s.json"], "templates": ["t/**/*.hbs"], "pages": {"index": "*"}});
    Project::new()
        .json("package.json", &json!({"json-schema-docs": settings}))
        .json("s.json", schema)
}

fn with_secrets() -> Value {
    let body = json!({"properties": {"state": {"type": "string"}}});
    let data = json!({"state": "used", "canary_a": 1, "__canary_b": 2});
    json!({
        "id": "/cart", "title": "Gift_cart (v2)", "required": ["state", "canary_a"],
        "definitions": {"state": {"type": "string", "example": "new"}, "canary_c": {"description": "canary_d"}, "canary_e": {"private": true}},
        "properties": {
            "state": {"$ref": "#/definitions/state"},
            "canary_a": {"$ref": "#/definitions/canary_c", "private": true},
            "inner": {"properties": {"open": {}, "canary_f": {"private": true}}, "example": {"open": 1, "canary_f": 2}},
            "again": {"$ref": "#"},
        },
        "links": [
            {"title": "Add one", "href": "/carts{?canary_a}", "method": "POST", "schema": body, "schema_example_data": data},
            {"title": "Find", "href": "/carts", "method": "GET", "schema": body, "schema_example_data": data},
            {"title": "canary_g", "href": "/canary_h", "private": true},
        ],
    })
}

#[test]
fn a_section_has_the_public_part_of_its_schema() {
    let model = project(&with_secrets()).model();
    let section = &model["sections"][0];
    assert!(!model.to_string().contains("canary"), "{model}");
    assert_eq!(section["required"], json!(["state"]));
    assert_eq!(section["properties"]["state"]["example"], "new");
    assert_eq!(
        section["definitions"],
        json!({"state": {"type": "string", "example": "new"}})
    );
    assert_eq!(column(&section["links"], "title"), ["Add one", "Find"]);
    assert!(
        Project::of(&with_secrets()).model()["sections"][0]
            .get("links")
            .is_none()
    );
}

#[test]
fn a_request_sends_its_example_data() {
    let endpoints = project(&with_secrets()).endpoints();
    assert_eq!(
        data(&endpoints[0]["request"]["body"]),
        json!({"state": "used"})
    );
    assert_has(endpoints[1]["curl"].as_str().unwrap(), &["state=used"]);
    let link = json!({"method": "POST", "schema_example_data": {"a": 1, "__canary": 2}});
    assert_eq!(
        data(&endpoint(json!({}), link)["request"]["body"]),
        json!({"a": 1})
    );
}

#[test]
fn the_older_anchors_land() {
    let own = "{{#each sections}}<h1 id='{{id}}'></h1>{{#each endpoints}}<h2 id=\"{{id}}\"></h2>{{/each}}{{/each}}";
    for project in [
        project(&with_secrets()),
        project(&with_secrets()).file("t/index.hbs", own),
    ] {
        project.succeed("build");
        assert_has(
            &project.read("dist/index.html"),
            &["id=\"gift_cart-v2-\"", "id=\"gift_cart-v2--add-one\""],
        );
    }
}

#[test]
fn the_longer_path_wins() {
    let project = project(&plain("Book"))
        .file("t/index.hbs", "{{> foot}}")
        .file("t/foot.hbs", "base")
        .file("t/brand/foot.hbs", "brand");
    project.succeed("build");
    assert_eq!(project.read("dist/index.html"), "brand");
}

#[test]
fn slips_in_names_are_reported() {
    let project = Project::new()
        .json("schemas/book.json", &plain("Book"))
        .config("templates = 't/*.hbs'");
    let project = project
        .file("t/endpiont.hbs", "x")
        .file("t/index.hbs", "{{> book}}")
        .file("t/book.hbs", "y");
    assert_eq!(
        project
            .codes()
            .iter()
            .filter(|code| ["partial-as-page", "unused-template"].contains(&code.as_str()))
            .count(),
        2
    );
    assert_has(
        &project.succeed("build").stderr,
        &["did you mean `endpoint`", "book.html"],
    );
    assert_has(
        &project.config("[curl]").fail("check"),
        &["`baseUrl` to `api_url`"],
    );
}
