//! The responses of an operation are those that are written, in each of their media types.

use serde_json::{Value, json};

use super::{document, json_content, one_operation, project};
use crate::support::server::*;
use crate::support::*;

fn pen() -> Value {
    json!({"$ref": "#/components/schemas/Pen"})
}

/// Returns a document whose only operation, `GET /pens`, has `responses`.
fn answering(responses: Value) -> Value {
    let pen =
        json!({"type": "object", "properties": {"colour": {"type": "string", "example": "red"}}});
    document(
        json!({"/pens": {"get": {"summary": "Get", "responses": responses}}}),
        json!({"components": {"schemas": {"Pen": pen}}}),
    )
}

fn offering(content: Value) -> Value {
    answering(json!({"200": {"description": "Fine.", "content": content}}))
}

fn first_response(document: &Value) -> Value {
    project(document).endpoints()[0]["responses"][0].clone()
}

fn ask(server: &Server, header: &str) -> String {
    let request = format!("GET /v1/pens HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n");
    reply_on(server.begin(request.as_bytes()))
}

#[test]
fn no_status_is_invented_and_the_success_leads() {
    let cases = [
        ("", "", 204),
        ("default", "default", 200),
        ("404 2XX", "2XX 404", 200),
        ("404 400", "400 404", 204),
        ("400 101", "101 400", 501),
        ("304 404 303", "303 304 404", 303),
        ("default 2XX 202 201", "202 201 2XX default", 202),
    ];
    for (written, listed, answered) in cases {
        let mut responses = json!({});
        for status in written.split_whitespace() {
            responses[status] = json!({"description": "Said."});
        }
        let project = project(&answering(responses));
        project.outputs();
        let statuses = column(&project.endpoints()[0]["responses"], "status");
        assert_eq!(statuses.join(" "), listed);

        let reply = Server::start(project, "mock --port 0").get("/v1/pens");
        assert!(
            reply.starts_with(&format!("HTTP/1.1 {answered}")),
            "{written}: {reply}"
        );
    }
}

#[test]
fn an_error_is_not_taken_for_the_success() {
    let project = project(&answering(json!({"404": json_content(pen())})))
        .config("schemas = [\"openapi.json\"]\n[responses.429]\ndescription = \"Slow down.\"\n");
    let endpoint = &project.endpoints()[0];
    assert_eq!(column(&endpoint["responses"], "status"), ["404", "429"]);
    assert_eq!(endpoint["response"], Value::Null);
}

#[test]
fn a_response_that_is_sent_without_a_body_keeps_its_schema_and_gets_no_example() {
    let schema = json!({"properties": {"colour": {"type": "string"}}});
    for (method, status) in [("head", "200"), ("delete", "204")] {
        let operation = json!({"responses": {status: json_content(schema.clone())}});
        let endpoints = one_operation(method, "/pens", operation).endpoints();
        let response = &endpoints[0]["responses"][0];
        assert_eq!(response["example"], Value::Null);
        assert_eq!(
            column(&response["definition"]["properties"], "name"),
            ["colour"]
        );
    }
}

#[test]
fn every_media_type_reaches_every_output() {
    let project = project(&offering(json!({
        "application/xml": {"schema": pen()},
        "text/csv": {"schema": {"type": "string", "description": "One row a pen."}, "example": "colour\nblue"},
        "application/json": {"schema": pen()},
        "text/json": {"schema": pen()},
    })));
    let response = &project.endpoints()[0]["responses"][0];
    let others = &response["other_contents"];
    assert_eq!(response["media_type"], "application/json");
    assert_eq!(
        column(others, "media_type"),
        ["application/xml", "text/csv", "text/json"]
    );
    assert_eq!(column(others, "repeats_fields"), ["true", "null", "true"]);
    assert_eq!(column(others, "repeats_example"), ["null", "null", "true"]);

    let outputs = project.outputs();
    assert_has(
        &outputs["pens.html"],
        &[
            "application/json, application/xml, text/json",
            "One row a pen.",
            "200 · text/csv",
        ],
    );
    assert_has(
        &outputs["export markdown"],
        &["<Pen>\n  <colour>red</colour>", "colour\nblue"],
    );
    let export = parse(&outputs["export openapi"]);
    let content = &export["paths"]["/pens"]["get"]["responses"]["200"]["content"];
    assert_eq!(content.as_object().unwrap().len(), 4);

    let server = Server::start(project, "mock --port 0");
    for (accept, sent) in [
        ("*/*", "application/json"),
        ("image/png", "application/json"),
        ("Application/XML", "application/xml"),
        ("application/json;q=0.2, text/*;q=0.5", "text/csv"),
        ("*/*, application/json;q=0", "application/xml"),
    ] {
        let reply = ask(&server, &format!("Accept: {accept}"));
        assert_has(&reply, &[&format!("Content-Type: {sent}\r\n")]);
    }
}

#[test]
fn each_kind_of_body_gets_a_fitting_example() {
    let event = json!({"properties": {"event": {"const": "sold"}, "data": {"const": "7"}}});
    let file = json!({"type": "string", "format": "binary"});
    let pretty = "{\n  \"colour\": \"red\"\n}";
    let cases = [
        (
            "*/*",
            json!({"schema": pen()}),
            "application/json",
            json!(pretty),
        ),
        ("*/*", json!({"schema": file}), "*/*", Value::Null),
        ("image/png", json!({}), "image/png", Value::Null),
        (
            "application/json",
            json!({"schema": pen(), "example": "{\"colour\":\"red\"}"}),
            "application/json",
            json!(pretty),
        ),
        (
            "application/json",
            json!({"schema": pen(), "example": "{colour: red}"}),
            "application/json",
            json!("{colour: red}"),
        ),
        (
            "application/x-ndjson",
            json!({"schema": pen(), "example": "{}\n{}"}),
            "application/x-ndjson",
            json!("{}\n{}"),
        ),
        (
            "application/jsonl",
            json!({"itemSchema": pen()}),
            "application/jsonl",
            json!("{\"colour\":\"red\"}\n"),
        ),
        (
            "text/event-stream",
            json!({"schema": pen()}),
            "text/event-stream",
            json!("data: {\"colour\":\"red\"}\n\n"),
        ),
        (
            "text/event-stream",
            json!({"itemSchema": event}),
            "text/event-stream",
            json!("event: sold\ndata: 7\n\n"),
        ),
    ];
    for (written, content, media_type, example) in cases {
        let response = first_response(&offering(json!({written: content})));
        assert_eq!(response["media_type"], media_type);
        assert_eq!(response["example"], example, "{content}");
    }
}

#[test]
fn examples_keep_their_keys_and_headers_their_marks() {
    let header = json!({"description": "Left.", "required": true, "deprecated": true,
        "schema": {"type": "integer"}, "example": 9});
    let examples = json!({"redPen": {"summary": "A red one", "value": {"colour": "red"}}});
    let project = project(&answering(
        json!({"200": {"description": "Fine.", "headers": {"X-Left": header},
        "content": {"application/json": {"schema": pen(), "examples": examples}}}}),
    ));

    let export = parse(&project.succeed("export openapi").stdout);
    let response = &export["paths"]["/pens"]["get"]["responses"]["200"];
    assert_eq!(
        response["content"]["application/json"]["examples"],
        examples
    );
    for key in ["description", "required", "deprecated", "example"] {
        assert_eq!(response["headers"]["X-Left"][key], header[key], "{key}");
    }
}

#[test]
fn the_diff_compares_each_media_type() {
    let json = json!({"schema": pen()});
    let old =
        offering(json!({"application/json": json, "text/plain": {"schema": {"type": "integer"}}}));
    let cases = [
        (
            json!({"text/plain": {"schema": {"type": "integer"}}, "application/json": json}),
            None,
        ),
        (
            json!({"application/json": json}),
            Some("no longer has the media type `text/plain`"),
        ),
        (
            json!({"application/json": json, "text/plain": {"schema": {"type": "string"}}}),
            Some("string"),
        ),
    ];
    for (content, breaking) in cases {
        let project = project(&old).json("new.json", &offering(content));
        let changes = parse(
            &project
                .succeed("diff openapi.json new.json --format json")
                .stdout,
        );
        match breaking {
            None => assert_eq!(changes, json!([])),
            Some(words) => {
                assert_eq!(changes[0]["level"], "breaking");
                assert_has(&column(&changes, "message")[0], &[words]);
            }
        }
    }
}

#[test]
fn all_that_is_said_of_an_operation_is_kept() {
    let operation = json!({"operationId": "pens.listAll", "summary": "Browse", "deprecated": true, "x-team": "ink",
        "externalDocs": {"url": "https://shop.example/more", "description": "The long story"},
        "x-codeSamples": {"$ref": "#/x-samples"}});
    let more = json!({"x-samples": [{"lang": "Ruby", "source": {"$ref": "#/x-code"}}], "x-code": "Pens.browse"});
    let paths = json!({"/pens": {"description": "Pens are sold singly.", "get": operation}});
    let outputs = project(&document(paths, more))
        .config("schemas = [\"openapi.json\"]\n[endpoint_options]\nattributes = [\"x-team\"]\n")
        .outputs();

    for name in ["pens.html", "model", "export openapi", "export markdown"] {
        assert_has(
            &outputs[name],
            &[
                "pens.listAll",
                "https://shop.example/more",
                "The long story",
                "sold singly",
                "browse",
                "x-team",
                "eprecated",
            ],
        );
    }
    assert_has(&outputs["search-index.js"], &["pens.listAll"]);
}
