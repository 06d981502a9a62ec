//! Private parts of an OpenAPI document. Every private name has the word "zebra" in it.

use serde_json::{Value, json};

use super::{document, json_content, project};
use crate::support::{Project, assert_has, parse};

/// A configuration that copies as many raw keywords to the model as it can.
const CURIOUS: &str = r#"schemas = ["openapi.json"]
downloads = ["openapi", "markdown"]

[endpoint_options]
attributes = ["parameters", "requestBody", "callbacks", "servers", "security", "x-notes", "x-codeSamples"]
attribute_parameters = ["content", "encoding", "examples", "example", "x-notes"]
"#;

fn text() -> Value {
    json!({"type": "string"})
}

fn secret() -> Value {
    json!({"type": "string", "x-internal": true})
}

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn pen() -> Value {
    json!({"type": "object", "properties": {"colour": text(), "zebra_cost": secret()}})
}

fn returning(schema: Value) -> Value {
    json!({"responses": {"200": json_content(schema)}})
}

fn private_operation(schema: Value) -> Value {
    json!({"x-internal": true, "responses": {"200": json_content(schema)}})
}

/// Checks that no output has the word, and returns the OpenAPI export.
#[track_caller]
fn assert_no_leak_in(project: &Project) -> String {
    let mut outputs = project.outputs();
    for (name, content) in &outputs {
        for line in content.lines().chain([name.as_str()]) {
            let line = line.to_lowercase();
            assert!(!line.contains("zebra"), "{name} has: {line:.600}");
        }
    }
    outputs.remove("export openapi").unwrap()
}

#[track_caller]
fn assert_no_leak(document: &Value, public_words: &[&str]) {
    let export = assert_no_leak_in(&project(document).config(CURIOUS));
    assert_has(&export, public_words);
}

#[test]
fn parameters_are_hidden_in_every_place() {
    let mut parameters = vec![
        json!({"name": "limit", "in": "query", "schema": text()}),
        json!({"$ref": "#/components/parameters/ZebraMarked"}),
        json!({"$ref": "#/components/parameters/ZebraPlain", "x-hidden": true}),
        json!({"name": "zebra_by_schema", "in": "query", "schema": named("ZebraKind")}),
        json!({"name": "zebra_json", "in": "query", "content": {"application/json": {"x-internal": true}}}),
        json!({"name": "filter", "in": "query", "content": {"application/json": {
            "schema": pen(), "example": {"colour": "red", "zebra_cost": "3"},
        }}}),
    ];
    for place in ["path", "query", "header", "cookie"] {
        let name = format!("zebra_{place}");
        parameters.push(json!({"name": name, "in": place, "required": true, "schema": text(), "x-private": true}));
    }
    let operation = json!({
        "parameters": parameters,
        "x-notes": ["limit", "zebra_query"],
        "x-codeSamples": [{"lang": "sh", "source": "pens --cookie zebra_cookie"}],
        "responses": {"204": {"description": "Fine."}},
    });
    let components = json!({
        "schemas": {"ZebraKind": secret()},
        "parameters": {
            "ZebraMarked": {"name": "zebra_marked", "in": "query", "schema": text(), "x-internal": true},
            "ZebraPlain": {"name": "zebra_plain", "in": "query", "schema": text()},
        },
    });
    let paths = json!({"/pens/{zebra_path}": {"get": operation}});
    assert_no_leak(
        &document(paths, json!({"components": components})),
        &["limit", "/pens/{value}", "colour"],
    );
}

#[test]
fn fields_of_a_swagger_form_are_hidden() {
    let field = |name: &str, is_private: bool| json!({"name": name, "in": "formData", "type": "string", "x-internal": is_private});
    let body = json!({"name": "zebra", "in": "body", "x-internal": true, "schema": {"$ref": "#/definitions/Zebra"}});
    let fine = json!({"204": {"description": "Fine."}});
    let swagger = json!({
        "swagger": "2.0",
        "info": {"title": "Shop", "version": "1"},
        "paths": {"/pens": {
            "post": {"parameters": [field("colour", false), field("zebra_cost", true)], "responses": fine},
            "patch": {"parameters": [field("zebra_only", true)], "responses": fine},
            "put": {"parameters": [body], "responses": fine},
        }},
        "definitions": {"Zebra": {"type": "object"}},
    });
    assert_no_leak(&swagger, &["colour"]);
}

#[test]
fn bodies_and_responses_are_hidden_by_media_type() {
    let example = json!({"colour": "red", "zebra_cost": "3"});
    let content = json!({
        "application/vnd.zebra+json": {"schema": named("Zebra"), "example": {"zebra": 1}},
        "application/zebra": {"x-internal": true, "schema": named("ZebraRaw")},
        "multipart/form-data": {"schema": pen(), "example": example, "encoding": {
            "zebra_cost": {"contentType": "text/zebra"},
            "colour": {"headers": {"X-Zebra": {"schema": text(), "x-internal": true}}},
        }},
        "application/json": {"schema": pen(), "examples": {
            "usual": {"value": example},
            "zebra": {"value": {"colour": "zebra"}, "x-internal": true},
        }},
    });
    let headers = json!({"X-Left": {"description": "How many are left.", "schema": text()}, "X-Zebra": {"schema": secret()}});
    let operation = json!({"requestBody": {"content": content}, "responses": {
        "200": {"description": "Fine.", "content": content, "headers": headers},
        "418": {"description": "Zebra.", "x-internal": true},
    }});
    let schemas = json!({"Zebra": {"type": "object", "x-internal": true}, "ZebraRaw": text()});
    let more = json!({"components": {"schemas": schemas}});
    assert_no_leak(
        &document(json!({"/pens": {"post": operation}}), more),
        &["colour", "How many are left."],
    );
}

#[test]
fn links_and_callbacks_lose_what_names_a_secret() {
    let links = json!({
        "toZebra": {"operationId": "feedZebra"},
        "change": {
            "operationId": "changePen",
            "parameters": {
                "query.zebra_mode": "1",
                "tint": "$response.body#/zebra_cost",
                "size": "at-{$request.header.x-zebra}",
            },
            "requestBody": {"colour": "red", "zebra_cost": "3"},
        },
        "copy": {"operationId": "changePen", "requestBody": {"colour": "$request.body#/zebra_cost"}},
    });
    let mut made = json_content(pen());
    made["links"] = links;
    let notice = json!({"post": {"requestBody": json_content(pen()), "responses": {"204": {"description": "Fine."}}}});
    let create = json!({
        "parameters": [{"name": "X-Zebra", "in": "header", "schema": secret()}],
        "requestBody": json_content(pen()),
        "responses": {"201": made},
        "callbacks": {
            "done": {"{$request.body#/zebra_cost}/done": notice},
            "zebra": {"x-internal": true, "https://zebra.example": notice},
        },
    });
    let change = json!({
        "operationId": "changePen",
        "parameters": [
            {"name": "zebra_id", "in": "path", "required": true, "schema": secret()},
            {"name": "zebra_mode", "in": "query", "schema": secret()},
            {"name": "tint", "in": "query", "schema": text()},
            {"name": "size", "in": "query", "schema": text()},
        ],
        "requestBody": json_content(pen()),
        "responses": {"204": {"description": "Fine."}},
    });
    let feed = json!({"operationId": "feedZebra", "x-internal": true, "callbacks": {"zebraFed": {"/zebra": notice}}});
    let paths = json!({"/pens": {"post": create}, "/pens/{zebra_id}": {"put": change}, "/feed": {"post": feed}});
    assert_no_leak(&document(paths, json!({})), &["tint"]);
}

#[test]
fn tags_groups_servers_and_schemes_are_hidden() {
    let key = |name: &str| json!({"type": "apiKey", "in": "header", "name": name});
    let mut marked_key = key("X-Zebra-Marked");
    marked_key["x-internal"] = true.into();
    let flow = json!({"tokenUrl": "https://shop.example/token", "scopes": {"read": "Read.", "zebra": "Zebra."}});
    let more = json!({
        "servers": [{"url": "https://zebra.example", "x-internal": true}, {"url": "https://shop.example"}],
        "tags": [
            {"name": "pens"},
            {"name": "zebra-marked", "x-internal": true},
            {"name": "zebra-grouped", "description": "Zebra."},
            {"name": "zebra-used", "description": "Zebra."},
        ],
        "x-tagGroups": [
            {"name": "Shop", "tags": ["pens", "zebra-marked"]},
            {"name": "Zebra marked", "tags": ["zebra-grouped"], "x-internal": true},
            {"name": "Zebra emptied", "tags": ["zebra-used"]},
        ],
        "components": {"securitySchemes": {
            "oauth": {"type": "oauth2", "flows": {"clientCredentials": flow}},
            "zebraUsed": key("X-Zebra-Used"),
            "zebraMarked": marked_key,
        }},
    });
    let fine = json!({"204": {"description": "Fine."}});
    let paths = json!({
        "/pens": {"get": {"tags": ["pens"], "security": [{"zebraMarked": []}, {"oauth": ["read"]}], "responses": fine}},
        "/ink": {"get": {"tags": ["pens"], "responses": fine}},
        "/zebra/1": {"get": {"tags": ["pens", "zebra-marked"], "security": [{"zebraUsed": []}]}},
        "/zebra/2": {"get": {"tags": ["zebra-grouped"], "security": [{"oauth": ["zebra"]}]}},
        "/zebra/3": {"x-internal": true, "get": {"tags": ["zebra-used"]}},
    });
    let document = document(paths, more);
    assert_no_leak(&document, &["https://shop.example", "\"read\""]);
    project(&document).succeed("build --strict");
}

#[test]
fn schemas_that_only_private_parts_use_are_hidden() {
    let subtype = |base: &str, field: &str, schema: Value| json!({"allOf": [named(base), {"properties": {field: schema}}]});
    let schemas = json!({
        "Pet": {
            "type": "object",
            "properties": {"kind": text(), "zebra_note": {"$ref": "#/components/schemas/ZebraNote", "x-internal": true}},
            "discriminator": {"propertyName": "kind", "mapping": {"cat": "Cat", "zebra": "Zebra"}},
        },
        "Cat": subtype("Pet", "collar", named("Collar")),
        "Collar": {"type": "object", "xml": {"name": "band"}},
        "Zebra": {"allOf": [named("Pet"), {"properties": {"name": named("Collar"), "keeper": named("ZebraKeeper")}}]},
        "ZebraKeeper": {"properties": {"role": text()}, "discriminator": {"propertyName": "role"}},
        "ZebraVet": subtype("ZebraKeeper", "licence", text()),
        "ZebraNote": text(),
        "Base": {"properties": {"label": text(), "zebra_margin": named("ZebraMargin")}},
        "ZebraMargin": text(),
        "Product": {"allOf": [named("Base")], "properties": {"zebra_margin": secret()}},
        "Spare": {"type": "object"},
    });
    let paths = json!({
        "/pets": {"get": returning(named("Pet")), "put": private_operation(named("Zebra"))},
        "/products": {"get": returning(named("Product"))},
    });
    let project = project(&document(
        paths,
        json!({"components": {"schemas": schemas}}),
    ));

    let export = parse(&assert_no_leak_in(&project));
    let schemas = export["components"]["schemas"].as_object().unwrap();
    let mut names: Vec<_> = schemas.keys().collect();
    names.sort();
    assert_eq!(names, ["Base", "Cat", "Collar", "Pet", "Product", "Spare"]);
    assert_eq!(schemas["Collar"]["xml"]["name"], "band");
}

#[test]
fn a_guide_does_not_publish_a_file_with_private_parts() {
    let paths = json!({"/pens": {
        "get": returning(json!({"$ref": "pen.json"})),
        "put": private_operation(json!({"$ref": "used.json"})),
    }});
    let other = document(
        json!({"/zebra": {"get": private_operation(text())}}),
        json!({}),
    );
    let project = project(&document(paths, json!({})))
        .json("pen.json", &json!({"title": "Plain pen", "type": "object"}))
        .json("used.json", &json!({"properties": {"zebra": {"$ref": "pen.json"}}}))
        .json("other.json", &other)
        .json("piece.json", &json!({"get": {"summary": "Zebra", "x-internal": true}}))
        .file("guide.md", "# Files\n\n[a](openapi.json) [b](used.json) [c](other.json) [d](piece.json) [e](pen.json)\n")
        .config("schemas = [\"openapi.json\"]\nguides = [\"guide.md\"]\n");

    assert_no_leak_in(&project);
    let warnings = project.run("check").stderr;
    assert_eq!(
        warnings
            .matches("with private parts, and is not copied")
            .count(),
        4
    );
}

#[test]
fn underscores_and_the_data_of_examples_hide_nothing() {
    let example = json!({"__typename": "Repo", "__extra": 1, "private": true, "hidden": true});
    let schema = json!({"required": ["__typename"], "properties": {"__typename": text(), "hidden": {"type": "boolean"}}});
    let operation = json!({
        "parameters": [{"name": "__debug", "in": "header", "schema": text()}],
        "responses": {"200": {"description": "Fine.", "content": {"application/json": {"schema": schema, "example": example}}}},
    });

    for has_private_parts in [false, true] {
        let paths = json!({"/repos": {"get": operation, "put": {"x-internal": has_private_parts}}});
        let project = project(&document(paths, json!({})))
            .file("guide.md", "# Files\n\n[a](openapi.json)\n")
            .config("schemas = [\"openapi.json\"]\nguides = [\"guide.md\"]\n");

        let endpoint = project.endpoints().remove(0);
        assert_eq!(parse(endpoint["response"].as_str().unwrap()), example);
        assert_has(&endpoint["parameters"].to_string(), &["__debug"]);
        let is_refused = project.succeed("build").stderr.contains("private parts");
        assert_eq!(is_refused, has_private_parts);
    }
}

#[test]
fn a_hyper_schema_beside_a_document_keeps_its_private_names() {
    let link = json!({"title": "Show", "rel": "self", "href": "/ink"});
    let ink =
        json!({"title": "Ink", "properties": {"__zebra": text(), "tint": text()}, "links": [link]});
    let paths = json!({"/pens": {"get": returning(json!({"properties": {"__typename": text()}}))}});
    let project = project(&document(paths, json!({})))
        .json("ink.json", &ink)
        .config("schemas = [\"openapi.json\", \"ink.json\"]\n");

    assert_has(&assert_no_leak_in(&project), &["__typename", "tint"]);
}

#[test]
fn a_private_name_leaves_unrelated_parts_alone() {
    let free = json!({"description": "Fine.", "content": {"application/json": {"example": {"token": "abc"}}}});
    let user = json!({
        "tags": ["shop"],
        "parameters": [
            {"name": "id", "in": "path", "required": true, "schema": text()},
            {"name": "id", "in": "query", "schema": secret()},
        ],
        "responses": {"200": json_content(named("User")), "400": json_content(named("Error"))},
    });
    let invite =
        json!({"tags": ["shop"], "responses": {"200": free, "400": json_content(named("Error"))}});
    let schemas = json!({
        "User": {"properties": {"name": text(), "token": secret()}},
        "Error": {"type": "object", "example": {"token": "expired"}},
    });
    let paths = json!({"/users/{id}": {"get": user}, "/invites": {"get": invite}});
    let project = project(&document(
        paths,
        json!({"components": {"schemas": schemas}}),
    ));

    let export = project.succeed("export openapi").stdout;
    assert_has(
        &export,
        &[
            "/users/{id}",
            "\"token\": \"abc\"",
            "\"token\": \"expired\"",
        ],
    );
}
