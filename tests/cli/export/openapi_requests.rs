//! The requests of the OpenAPI export.

use serde_json::{Value, json};

use super::documents::openapi;
use crate::support::*;

/// The one operation, and the export's warnings.
fn exported(link: Value, config: &str) -> (Value, String) {
    let schema = json!({"properties": {"id": {"type": "integer", "example": 4}}});
    let run = Project::of(&book(schema, link))
        .config(config)
        .succeed("export openapi");
    let first = |map: &Value| map.as_object().unwrap().values().next().unwrap().clone();
    (first(&first(&parse(&run.stdout)["paths"])), run.stderr)
}

#[track_caller]
fn without_loss(link: Value) -> Value {
    let (operation, warnings) = exported(link, "");
    assert!(!warnings.contains("export-loss"), "{warnings}");
    operation
}

fn list() -> Value {
    json!({"type": "array", "items": {"type": "string"}})
}

fn point() -> Value {
    json!({"type": "object", "properties": {"x": {"type": "integer"}}})
}

#[test]
fn parameters_have_their_style() {
    for (href, schema, path, style) in [
        ("/books{?v}", list(), "/books", json!(["form", false, null])),
        (
            "/books{?v*}",
            point(),
            "/books",
            json!(["form", true, null]),
        ),
        (
            "/books?v={v}",
            list(),
            "/books",
            json!(["form", false, null]),
        ),
        (
            "/books",
            point(),
            "/books",
            json!(["deepObject", true, null]),
        ),
        (
            "/books/{v}",
            list(),
            "/books/{v}",
            json!(["simple", false, null]),
        ),
        (
            "/books{.v*}",
            list(),
            "/books{v}",
            json!(["label", true, null]),
        ),
        (
            "/books{;v*}",
            list(),
            "/books{v}",
            json!(["matrix", true, null]),
        ),
        (
            "/books{/v}",
            json!({"type": "string"}),
            "/books/{v}",
            json!([null, null, null]),
        ),
    ] {
        let link =
            json!({"href": href, "hrefSchema": {"properties": {"v": schema}, "required": ["v"]}});
        let run = Project::of(&book(json!({}), link)).succeed("export openapi");
        let parameter = &parse(&run.stdout)["paths"][path]["get"]["parameters"][0];
        assert_eq!(parameter["name"], "v", "{href}: {}", run.stdout);
        assert_eq!(
            json!([
                parameter["style"],
                parameter["explode"],
                parameter["allowReserved"]
            ]),
            style,
            "{href}"
        );
        assert!(!run.stderr.contains("export-loss"), "{}", run.stderr);
    }
}

#[test]
fn what_cannot_be_said_is_reported() {
    let nested = json!({"properties": {"filter": {"properties": {"at": point()}}}});
    for (link, words) in [
        (
            json!({"href": "/books/{+rest}"}),
            "`rest` may span several segments",
        ),
        (
            json!({"href": "/books?q=id:{id}"}),
            "how `q=id:{id}` is put together",
        ),
        (json!({"href": "/books?a=1&a=2"}), "a second `a`"),
        (
            json!({"hrefSchema": nested}),
            "lists or objects in `filter`",
        ),
        (
            json!({"hrefSchema": {"patternProperties": {"^x": {"type": "string"}}}}),
            "without a fixed name",
        ),
    ] {
        let (_, warnings) = exported(link, "");
        assert_has(&warnings, &[words, ".json:"]);
        assert_eq!(
            warnings.matches("warning[export-loss]").count(),
            1,
            "{warnings}"
        );
    }
}

#[test]
fn bodies_have_their_encoding() {
    let content = |media_type: &str, schema: Value| {
        without_loss(json!({"method": "POST", "encType": media_type, "schema": schema}))["requestBody"]["content"]
            [media_type]
            .take()
    };
    let form = content(
        "application/x-www-form-urlencoded",
        json!({"properties": {"a": {"type": "string"}, "at": point()}}),
    );
    assert_eq!(
        form["encoding"],
        json!({"at": {"style": "deepObject", "explode": true}})
    );
    let upload = content(
        "multipart/form-data",
        json!({"properties": {"file": {"type": "string", "contentMediaType": "image/png"}}}),
    );
    assert_eq!(
        upload["encoding"],
        json!({"file": {"contentType": "image/png"}})
    );
    assert_eq!(
        content("application/xml", json!({"$ref": "#"}))["schema"]["xml"],
        json!({"name": "api"})
    );
    let bytes = json!({"type": "string", "format": "binary"});
    assert_eq!(
        content("application/pdf", bytes.clone()),
        json!({"schema": bytes})
    );
    let lines = content(
        "application/x-ndjson",
        json!({"type": "array", "items": point(), "example": [{"x": 1}, {"x": 2}]}),
    );
    assert_eq!(
        lines["example"]
            .as_str()
            .unwrap()
            .lines()
            .map(parse)
            .collect::<Vec<_>>(),
        [json!({"x": 1}), json!({"x": 2})]
    );
}

#[test]
fn a_versioned_accept_is_the_media_type_of_the_success() {
    let config =
        "endpoint_options.curl_headers = { Accept = 'application/vnd.lib+json; version=3' }";
    let (operation, warnings) = exported(json!({}), config);
    let types: Vec<_> = operation["responses"]["200"]["content"]
        .as_object()
        .unwrap()
        .keys()
        .collect();
    assert_eq!(types, ["application/vnd.lib+json; version=3"]);
    assert!(
        operation["parameters"].is_null() && !warnings.contains("export-loss"),
        "{warnings}"
    );
    let (_, warnings) = exported(
        json!({"method": "DELETE", "rel": "empty", "responses": {"204": {}}}),
        config,
    );
    assert_has(&warnings, &["export-loss", "version=3"]);
}

#[test]
fn the_authors_examples_and_words_are_kept() {
    let examples = json!({"a": {"summary": "The least", "description": "Enough.", "value": {"x": 1}}, "b": {"value": {"x": 2}}});
    let schema = json!({"description": "A point.", "properties": {"x": {}}, "examples": examples});
    let operation = without_loss(json!({
        "method": "PUT", "schema": schema, "targetSchema": schema, "jobSchema": point(),
        "x-codeSamples": [{"lang": "Ruby", "source": "put"}],
    }));
    let expected = json!({"the-least": examples["a"], "b": {"summary": "b", "value": {"x": 2}}});
    for body in [&operation["requestBody"], &operation["responses"]["200"]] {
        assert_eq!(
            [
                &body["description"],
                &body["content"]["application/json"]["examples"]
            ],
            [&json!("A point."), &expected]
        );
    }
    assert_eq!(
        operation["x-codeSamples"],
        json!([{"lang": "Ruby", "source": "put"}])
    );
    assert_eq!(
        operation["x-job-result"]["content"]["application/json"]["schema"],
        point()
    );
}

#[test]
fn an_operation_states_only_the_security_that_differs() {
    let link =
        |path: &str, security: Value| json!({"method": "GET", "href": path, "security": security});
    let links = json!([{"method": "GET", "href": "/a"}, link("/b", json!([{"token": ["read"]}])), link("/c", json!([])), link("/d", json!([])), link("/d", json!(["key"]))]);
    let config = "security.token.type = 'bearer'\nsecurity.key = { type = 'api_key', in = 'cookie', name = 'k' }";
    let document = openapi(&Project::of(&json!({"title": "Book", "links": links})).config(config));
    assert_eq!(document["security"], json!([{"token": []}, {"key": []}]));
    assert_eq!(
        json!(["/a", "/b", "/c", "/d"].map(|path| &document["paths"][path]["get"]["security"])),
        json!([null, [{"token": ["read"]}], [], [{"key": []}, {}]])
    );
    assert_eq!(
        document["components"]["securitySchemes"]["key"],
        json!({"type": "apiKey", "in": "cookie", "name": "k"})
    );
}

#[test]
fn a_server_has_its_variables() {
    let region = json!({"enum": ["eu", "us"], "description": "Where."});
    let operation = without_loss(
        json!({"href": "https://{region}.lib.test/books", "hrefSchema": {"properties": {"region": region}}}),
    );
    let variables =
        json!({"region": {"default": "eu", "enum": ["eu", "us"], "description": "Where."}});
    assert_eq!(
        operation["servers"],
        json!([{"url": "https://{region}.lib.test", "variables": variables}])
    );
    assert!(operation["parameters"].is_null());
}

#[test]
fn a_webhook_has_the_fields_of_a_response() {
    let schema = json!({"properties": {"id": {"readOnly": true}, "pin": {"writeOnly": true}}, "required": ["id", "pin"]});
    let link =
        json!({"method": "POST", "href": "{+url}", "webhook": true, "schema": {"$ref": "#"}});
    let document = openapi(&Project::of(&book(schema, link)));
    let body = &document["webhooks"]["book-act"]["post"]["requestBody"]["content"]["application/json"]
        ["schema"];
    let payload = document
        .pointer(&body["$ref"].as_str().unwrap()[1..])
        .unwrap();
    assert_eq!(
        *payload,
        json!({"title": "Book", "properties": {"id": {}}, "required": ["id"]})
    );
    assert_eq!(document["paths"], json!({}));
}

#[test]
fn every_tag_is_in_a_group() {
    let project = Project::of(&plain("Book")).json(
        "schemas/pen.json",
        &book(json!({"title": "Pen"}), json!({"href": "/pens"})),
    );
    let document = openapi(&project.config("title = 'Shop'\ngroups.Tools = ['pen']"));
    assert_eq!(
        document["x-tagGroups"],
        json!([{"name": "Tools", "tags": ["Pen"]}, {"name": "Shop", "tags": ["Book"]}])
    );
}
