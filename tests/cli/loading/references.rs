//! Where references lead.

use serde_json::{Value, json};

use crate::support::*;

/// What `reference` leads to, from `schemas/api/book.json`.
fn follow(reference: &str, project: Project) -> Value {
    let schema = json!({"$id": "https://s.test/api/book.json", "properties": {"it": {"$ref": reference}}, "$defs": {
        "a/b c": {"const": "escaped"}, "named": {"$anchor": "here", "const": "anchor"}, "old": {"id": "#there", "const": "old anchor"},
        "inner": {"$id": "inner.json", "$defs": {"x": {"const": "embedded"}}}, "dynamic": {"$dynamicAnchor": "meta", "const": "dynamic"},
    }});
    let project = project.json("schemas/api/book.json", &book(schema, json!({})));
    assert_eq!(project.codes(), [""; 0], "{reference}");
    data(&project.endpoints()[0]["response"])["it"].take()
}

#[test]
fn by_the_specification_and_then_by_habit() {
    let others = || {
        Project::new()
            .json(
                "schemas/elsewhere.json",
                &json!({"$id": "https://s.test/api/by-id.json", "const": "id", "type": "string"}),
            )
            .json(
                "schemas/slash.json",
                &json!({"id": "parts/slash", "type": "string", "const": "slash"}),
            )
            .file("schemas/api/Café Menu.YAML", "type: string\nconst: file")
            .file("unlisted/deep.json", r#"{"const": "on demand"}"#)
    };
    for (reference, expected) in [
        ("#/$defs/a~1b%20c", "escaped"),
        ("#here", "anchor"),
        ("#there", "old anchor"),
        ("inner.json#/$defs/x", "embedded"),
        ("#meta", "dynamic"),
        ("by-id.json", "id"),
        ("Caf%C3%A9%20Menu.YAML", "file"),
        ("Café Menu", "file"),
        ("cafe\u{301} menu.yaml#", "file"),
        ("/parts/slash", "slash"),
        ("../../unlisted/deep", "on demand"),
        ("#$defs/named", "anchor"),
        ("/schemata/book#/$defs/named", "anchor"),
    ] {
        assert_eq!(follow(reference, others()), expected, "{reference}");
    }
}

#[test]
fn keywords_beside_a_reference_apply() {
    let schema = json!({"definitions": {"n": {"type": "integer", "description": "inner", "minimum": 1}}, "properties": {"it": {"$ref": "#/definitions/n", "description": "outer", "maximum": 2}}});
    let found = &definition(schema)["properties"][0];
    assert_eq!(
        (&found["description"], &found["constraints"]),
        (&json!("outer"), &json!(["From 1 to 2"]))
    );
}

#[test]
fn a_reference_may_stand_for_a_map_of_properties_or_headers() {
    let schema =
        json!({"properties": {"a": {"const": 1}}, "definitions": {"auth": {"X-Key": "k"}}});
    let link = json!({"http_header": {"$ref": "#/definitions/auth"}, "targetSchema": {"properties": {"own": {"properties": {"$ref": "#/properties"}}, "all": {"items": {"$ref": "#/properties"}}}}});
    let found = endpoint(schema, link);
    assert_eq!(
        (data(&found["response"]), &found["request"]["headers"]),
        (
            json!({"own": {"a": 1}, "all": [{"a": 1}]}),
            &json!({"X-Key": "k"})
        )
    );
}

#[test]
fn a_dynamic_reference_with_no_outer_anchor_is_a_plain_one() {
    let found = definition(
        json!({"$recursiveAnchor": true, "$dynamicAnchor": "self", "properties": {"a": {"$recursiveRef": "#"}, "b": {"$dynamicRef": "#self"}}}),
    );
    assert_eq!(
        column(&found["properties"], "ref"),
        ["book.html#book--object"; 2]
    );
}

#[test]
fn the_links_of_a_file_that_is_loaded_on_demand_are_kept() {
    let project = Project::of(&book(
        json!({"properties": {"by": {"$ref": "../more/author.json"}}}),
        json!({}),
    ))
    .json("more/author.json", &plain("Author"));
    assert_eq!(
        column(&project.model()["sections"], "id"),
        ["book", "author"]
    );
}

#[test]
fn nothing_outside_the_project_or_in_dont_parse_is_read() {
    let outside = Project::new().file("secret.json", r#"{"const": "hush"}"#);
    let secret = outside.path("secret.json").display().to_string();
    let up = format!(
        "../../{}/secret.json",
        outside.path("").file_name().unwrap().display()
    );
    let references = [
        &secret,
        &format!("file://{secret}"),
        &up,
        "../link.json",
        "../draft.json",
        "https://s.test/secret.json",
    ];
    let properties: Value = references
        .iter()
        .enumerate()
        .map(|(at, reference)| (format!("p{at}"), json!({"$ref": reference})))
        .collect();
    let project = Project::of(&book(json!({"properties": properties}), json!({})))
        .file("draft.json", "{")
        .config("dont_parse = ['draft.json']");
    #[cfg(unix)]
    std::os::unix::fs::symlink(&secret, project.path("link.json")).unwrap();
    assert_eq!(project.codes(), ["unresolved-ref"; 6]);
    assert!(!project.succeed("model").stdout.contains("hush"));
}

#[test]
fn each_resource_fills_in_a_generic_schema_in_its_own_way() {
    let page = json!({"$id": "https://s.test/page", "properties": {"first": {"$dynamicRef": "#T"}}, "$defs": {"any": {"$dynamicAnchor": "T"}}});
    let list = |name: &str| {
        let item = json!({"$dynamicAnchor": "T", "properties": {name: {"const": 1}}});
        book(
            json!({"title": name, "$id": format!("https://s.test/{name}"), "$ref": "page", "$defs": {"item": item}}),
            json!({"href": name}),
        )
    };
    let project = Project::of(&page)
        .json("schemas/lamps.json", &list("lamps"))
        .json("schemas/rugs.json", &list("rugs"));
    let responses: Vec<_> = project
        .endpoints()
        .iter()
        .map(|endpoint| data(&endpoint["response"]))
        .collect();
    assert_eq!(
        responses,
        [
            json!({"first": {"lamps": 1}}),
            json!({"first": {"rugs": 1}})
        ]
    );
    assert_has(
        &project.succeed("export openapi").stdout,
        &["\"lamps\": {", "\"rugs\": {"],
    );
}
