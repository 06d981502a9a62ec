//! OpenAPI and Markdown.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use crate::support::*;

pub fn openapi(project: &Project) -> Value {
    parse(&project.succeed("export openapi").stdout)
}

#[test]
fn an_endpoint_becomes_an_operation() {
    let schema = json!({"definitions": {"code": {"type": "string", "readOnly": true, "example": "c"}}, "properties": {"id": {"type": "integer", "example": 4}}});
    let link = json!({
        "method": "POST", "rel": "create", "href": "/books/{id}?v=2{&dry}", "deprecated": true, "required": ["code"],
        "hrefSchema": {"properties": {"dry": {"type": "boolean"}}}, "schema": {"properties": {"code": {"$ref": "#/definitions/code"}}},
    });
    let project = Project::of(&book(schema, link)).config("api_url = 'https://lib.test/v1'\nendpoint_options.curl_headers = { Authorization = 'Bearer k' }\nresponses.401.description = 'No key.'");
    let document = openapi(&project);
    let operation = &document["paths"]["/books/{id}"]["post"];
    assert_eq!(document["servers"], json!([{"url": "https://lib.test/v1"}]));
    assert_eq!(
        [
            &operation["operationId"],
            &operation["tags"],
            &operation["deprecated"],
            &operation["security"]
        ],
        [
            &json!("book-act"),
            &json!(["Book"]),
            &json!(true),
            &json!([{"bearerAuth": []}])
        ]
    );
    assert_eq!(
        (
            column(&operation["parameters"], "name"),
            column(&operation["parameters"], "required")
        ),
        (
            vec!["id".into(), "v".into(), "dry".into()],
            vec!["true".into(), "true".into(), "null".into()]
        )
    );
    let body = json!({"schema": {"properties": {"code": {"type": "string", "examples": ["c"]}}, "required": ["code"]}, "example": {"code": "c"}});
    assert_eq!(
        operation["requestBody"]["content"]["application/json"],
        body
    );
    assert_eq!(
        operation["responses"]["201"]["content"]["application/json"],
        json!({"schema": {"$ref": "#/components/schemas/Book"}, "example": {"id": 4}})
    );
    assert_eq!(
        document
            .pointer(&operation["responses"]["401"]["$ref"].as_str().unwrap()[1..])
            .unwrap()["description"],
        "No key."
    );
}

#[test]
fn old_forms_are_converted_and_shared_schemas_are_named() {
    let schema = json!({"definitions": {"tree_node": {"properties": {"up": {"$ref": "#/definitions/tree_node"}}}}, "dependencies": {"n": ["pair"], "pair": {"required": ["n"]}}, "properties": {
        "n": {"type": "int", "minimum": 0, "exclusiveMinimum": true, "required": true, "nullable": true}, "pair": {"items": [{}], "additionalItems": false}, "tree": {"$ref": "#/definitions/tree_node"},
    }});
    let node = json!({"$ref": "#/components/schemas/TreeNode"});
    let expected = json!({
        "Book": {
            "title": "Book", "required": ["n"], "dependentRequired": {"n": ["pair"]}, "dependentSchemas": {"pair": {"required": ["n"]}},
            "properties": {"n": {"type": ["integer", "null"], "exclusiveMinimum": 0}, "pair": {"prefixItems": [{}], "items": false}, "tree": node},
        },
        "TreeNode": {"properties": {"up": node}},
    });
    assert_eq!(
        openapi(&Project::of(&book(schema, json!({}))))["components"]["schemas"],
        expected
    );
}

#[test]
fn links_with_one_method_and_path_are_merged_and_losses_are_reported() {
    let post = |variable: &str, field: &str| json!({"method": "POST", "title": field, "href": format!("/b/{{{variable}}}"), "schema": {"required": [field]}});
    let links = json!([post("a", "x"), post("b", "y"), {"href": "mailto:a@b.test"}, {"method": "PURGE", "href": "/b"}]);
    let project = Project::of(
        &json!({"title": "Book", "properties": {"a": {}, "b": {"type": "string", "default": 1}}, "links": links}),
    );
    let run = project.succeed("export openapi --out out/api.json");
    assert_eq!(
        run.stderr.matches("warning[export-loss]").count(),
        4,
        "{}",
        run.stderr
    );
    let paths = parse(&project.read("out/api.json"))["paths"].take();
    assert_eq!(paths.as_object().unwrap().len(), 1);
    assert_eq!(
        column(&paths["/b/{a}"]["post"]["parameters"], "name"),
        ["a"]
    );
    assert_eq!(
        paths["/b/{a}"]["post"]["requestBody"]["content"]["application/json"]["schema"],
        json!({"anyOf": [{"required": ["x"]}, {"required": ["y"]}]})
    );
}

#[test]
fn markdown_keeps_awkward_text_as_text() {
    let (name, pattern) = ("a|b`c[d]", "^(x|`y`)[0-9]*$");
    let schema = json!({"title": "B_o_ok [1] <i>", "description": "# Head\n<script>x</script>\n\n```\nopen", "properties": {name: {"pattern": pattern, "description": "one | two\n\nthree", "example": "```"}}});
    let markdown = Project::of(&book(schema, json!({})))
        .succeed("export markdown")
        .stdout;
    let events: Vec<_> =
        pulldown_cmark::TextMergeStream::new(Parser::new_ext(&markdown, Options::ENABLE_TABLES))
            .collect();
    for wanted in [
        Event::Code(name.into()),
        Event::Code(pattern.into()),
        Event::Text("B_o_ok [1] <i>".into()),
        Event::Text("one | two".into()),
    ] {
        assert!(events.contains(&wanted), "{wanted:?} in {markdown}");
    }
    assert_eq!(
        events
            .iter()
            .filter(|event| matches!(event, Event::Start(Tag::TableCell)))
            .count(),
        8
    );
    assert!(!markdown.contains("<script>"));
    assert_has(
        &markdown,
        &[
            "  - [Act](#b-o-ok-1-i-act) `GET /books`",
            "### <a id=\"b-o-ok-1-i-act\"></a>B\\_o\\_ok",
            "**Head**",
        ],
    );
}
