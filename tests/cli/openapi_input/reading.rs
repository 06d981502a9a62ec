//! The reader's handling of references, of Swagger 2 and of mistakes.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{document, json_content, one_operation, project};
use crate::support::random::seeded;
use crate::support::{column, data};

fn fine() -> Value {
    json!({"200": {"description": "Fine."}})
}

#[test]
fn an_operation_and_its_description_may_be_references() {
    let operation =
        json!({"summary": "Get", "description": {"$ref": "words.yaml#/pens"}, "responses": fine()});
    let endpoints = one_operation("get", "/pens", json!({"$ref": "get.json"}))
        .json("get.json", &operation)
        .file("words.yaml", "pens: All of them.\n")
        .endpoints();

    assert_eq!(endpoints[0]["description"], "All of them.");
    assert_eq!(
        endpoints[0]["source"],
        json!({"file": "openapi.json", "pointer": "/paths/~1pens/get"})
    );
}

#[test]
fn two_paths_may_share_one_path_item() {
    let item = json!({"get": {"operationId": "list", "responses": fine()}});
    let paths = json!({"/pens": item, "/quills": {"$ref": "#/paths/~1pens", "post": {"responses": fine()}}});
    let project = project(&document(paths, json!({})));

    let endpoints = Value::from(project.endpoints());
    assert_eq!(column(&endpoints, "method"), ["GET", "GET", "POST"]);
    assert_eq!(column(&endpoints, "uri"), ["/pens", "/quills", "/quills"]);
    project.succeed("check");
}

#[test]
fn an_operations_parameter_replaces_that_of_its_path() {
    let parameter = |name: &str, words: &str| json!({"name": name, "in": "query", "description": words, "schema": {"type": "string"}});
    let reference = json!({"$ref": "#/components/parameters/size", "description": "Beside."});
    let item = json!({
        "parameters": [parameter("colour", "Of the path."), parameter("nib", "Inherited.")],
        "get": {"parameters": [parameter("colour", "Own."), reference], "responses": fine()},
    });
    let components = json!({"components": {"parameters": {"size": parameter("size", "Shared.")}}});
    let endpoints = project(&document(json!({"/pens": item}), components)).endpoints();

    let optional = &endpoints[0]["parameters"]["optional"];
    assert_eq!(
        column(optional, "description"),
        ["Own.", "Inherited.", "Beside."]
    );
}

#[test]
fn a_schema_may_have_the_name_of_a_keyword() {
    for name in ["properties", "items", "links", "schema", "oneOf"] {
        let response = json_content(json!({"$ref": format!("#/components/schemas/{name}")}));
        let schema =
            json!({"id": "Pen", "type": "object", "properties": {"nib": {"const": "fine"}}});
        let paths = json!({"/pens": {"get": {"responses": {"200": response}}}});
        let project = project(&document(
            paths,
            json!({"components": {"schemas": {name: schema}}}),
        ));

        assert_eq!(
            data(&project.endpoints()[0]["response"]),
            json!({"nib": "fine"}),
            "{name}"
        );
    }
}

#[test]
fn the_methods_of_openapi_3_2_are_read() {
    let operation = json!({"responses": fine()});
    let item = json!({"query": operation, "additionalOperations": {"COPY": operation}});
    let endpoints = project(&document(
        json!({"/pens": item}),
        json!({"openapi": "3.2.0"}),
    ))
    .endpoints();
    assert_eq!(column(&endpoints.into(), "method"), ["QUERY", "COPY"]);
}

#[test]
fn a_callback_that_refers_to_itself_ends() {
    let callbacks = json!({"again": {"$ref": "#/components/callbacks/again"}});
    let operation = json!({"callbacks": callbacks, "responses": fine()});
    let components =
        json!({"components": {"callbacks": {"again": {"{$url}": {"post": operation}}}}});
    let project = project(&document(json!({"/pens": {"post": operation}}), components));
    assert_eq!(project.endpoints().len(), 2);
}

#[test]
fn swagger_takes_media_types_from_the_operation_and_then_the_document() {
    let body = json!({"name": "pen", "in": "body", "required": true, "schema": {"type": "object", "properties": {"nib": {"type": "string"}}}});
    let swagger = json!({
        "swagger": "2.0", "info": {"title": "Shop", "version": "1"},
        "host": "shop.example", "basePath": "/v1/", "schemes": ["http", "https"],
        "consumes": ["application/vnd.shop+json"],
        "paths": {"/pens": {
            "post": {"parameters": [body], "responses": fine()},
            "put": {"consumes": ["application/xml"], "parameters": [body], "responses": fine()},
        }},
    });
    let endpoints = project(&swagger).endpoints();

    assert_eq!(
        endpoints[0]["request"]["url"],
        "https://shop.example/v1/pens"
    );
    assert_eq!(
        endpoints[0]["request"]["headers"]["Content-Type"],
        "application/vnd.shop+json"
    );
    assert_eq!(
        endpoints[1]["request"]["headers"]["Content-Type"],
        "application/xml"
    );
}

/// A document that uses most of OpenAPI's objects.
fn rich_document() -> Value {
    let pen = json!({"$ref": "#/components/schemas/Pen"});
    let header = json!({"schema": {"type": "string"}});
    let operation = json!({
        "tags": ["pens"], "operationId": "add", "summary": "Add", "security": [{"key": []}],
        "parameters": [{"name": "id", "in": "path", "required": true, "schema": {"type": "integer"}},
                       {"name": "c", "in": "cookie", "content": {"application/json": {"schema": pen}}}],
        "requestBody": {"content": {"multipart/form-data": {"schema": pen, "encoding": {"nib": {"headers": {"X-A": header}}}}}},
        "responses": {"201": {"description": "Made.", "headers": {"X-B": header}, "links": {"again": {"operationId": "add", "parameters": {"id": "$response.body#/nib"}}},
                              "content": {"application/json": {"schema": pen, "examples": {"one": {"value": {"nib": "fine"}}}}}}},
        "callbacks": {"done": {"{$request.body#/nib}": {"post": {"responses": fine()}}}},
    });
    let more = json!({
        "servers": [{"url": "https://{zone}.shop.example", "variables": {"zone": {"default": "eu"}}}],
        "tags": [{"name": "pens"}], "x-tagGroups": [{"name": "Goods", "tags": ["pens"]}],
        "components": {"schemas": {"Pen": {"type": "object", "properties": {"nib": {"type": "string"}}}},
                       "securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "X-Key"}}},
    });
    document(
        json!({"/pens/{id}": {"post": operation}, "/ink": {"get": {"responses": fine()}}}),
        more,
    )
}

/// Adds the JSON Pointer of each value below `value`, which is at `pointer`.
fn add_pointers(value: &Value, pointer: &str, pointers: &mut Vec<String>) {
    let children: Vec<_> = match value {
        Value::Object(members) => members
            .iter()
            .map(|(key, child)| (key.replace('/', "~1"), child))
            .collect(),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(position, child)| (position.to_string(), child))
            .collect(),
        _ => Vec::new(),
    };
    for (key, child) in children {
        let child_pointer = format!("{pointer}/{key}");
        add_pointers(child, &child_pointer, pointers);
        pointers.push(child_pointer);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_mistake_anywhere_else_leaves_an_operation_built(position: prop::sample::Index, kind in 0..6_usize) {
        let mut document = rich_document();
        let mut pointers = Vec::new();
        add_pointers(&document, "", &mut pointers);
        pointers.retain(|pointer| !["/openapi", "/paths"].contains(&pointer.as_str()) && !pointer.starts_with("/paths/~1ink"));

        let mistakes = [json!(null), json!(7), json!("{"), json!([[]]), json!({"$ref": "#"}), json!({"$ref": "#/nowhere"})];
        let pointer = position.get(&pointers);
        *document.pointer_mut(pointer).unwrap() = mistakes[kind].clone();

        let project = project(&document);
        project.succeed("build");
        prop_assert!(column(&project.endpoints().into(), "uri").contains(&"/ink".to_owned()), "{pointer}");
    }
}

#[test]
fn a_private_tag_hides_a_callback_and_a_private_server_its_operation() {
    let callback =
        json!({"{$url}": {"post": {"tags": ["staff"], "summary": "Zebra", "responses": fine()}}});
    let server = json!({"url": "https://inside.example", "x-internal": true});
    let paths = json!({
        "/pens": {"post": {"callbacks": {"done": callback}, "responses": fine()}},
        "/stock": {"servers": [server], "get": {"responses": fine()}},
    });
    let tags = json!({"tags": [{"name": "staff", "x-internal": true}]});

    let endpoints = project(&document(paths, tags)).endpoints();
    assert_eq!(column(&endpoints.into(), "uri"), ["/pens"]);
}
