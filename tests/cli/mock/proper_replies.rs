//! The mock takes every valid request, and gives a reply that a real client can use.

use std::io::Read;

use serde_json::{Value, json};

use crate::support::server::*;
use crate::support::*;

/// A reply, split into its parts.
struct Received {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Received {
    fn headers(&self, wanted: &str) -> Vec<&str> {
        self.head
            .lines()
            .filter_map(|line| line.split_once(": "))
            .filter(|(name, _)| name.eq_ignore_ascii_case(wanted))
            .map(|(_, value)| value)
            .collect()
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.body).unwrap()
    }
}

fn serve(schema: &Value) -> Server {
    Server::start(Project::of(schema), "mock --port 0")
}

fn serve_links(links: Value) -> Server {
    serve(&json!({"title": "Book", "links": links}))
}

fn serve_responses(responses: Value) -> Server {
    serve(&json!({
        "openapi": "3.1.0", "info": {"title": "Books", "version": "1"},
        "paths": {"/a": {"get": {"responses": responses}}},
    }))
}

fn send(mock: &Server, request: &str, headers: &[&str], body: &str) -> Received {
    let headers: String = headers.iter().map(|line| format!("{line}\r\n")).collect();
    let length = body.len();
    let message = format!(
        "{request} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}Content-Length: {length}\r\n\r\n{body}"
    );
    let mut bytes = Vec::new();
    mock.begin(message.as_bytes())
        .read_to_end(&mut bytes)
        .unwrap();

    let end = bytes
        .windows(4)
        .position(|four| four == b"\r\n\r\n")
        .unwrap();
    let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
    Received {
        status: head[9..12].parse().unwrap(),
        head,
        body: bytes[end + 4..].to_vec(),
    }
}

fn get(mock: &Server, path: &str, headers: &[&str]) -> Received {
    send(mock, &format!("GET {path}"), headers, "")
}

fn link(href: &str, properties: Value) -> Value {
    json!({"method": "GET", "href": href, "hrefSchema": {"properties": properties}})
}

#[track_caller]
fn assert_statuses(mock: &Server, cases: &[(&str, u16)]) {
    for (path, status) in cases {
        let reply = get(mock, path, &[]);
        assert_eq!(reply.status, *status, "{path}: {}", reply.text());
    }
}

#[test]
fn a_path_is_split_and_typed_in_any_valid_way() {
    let uuid = json!({"type": "string", "format": "uuid"});
    let whole = json!({"type": "integer"});
    let mock = serve_links(json!([
        link("/r/{id}", json!({"id": {"anyOf": [uuid, whole]}})),
        link(
            "/f/{name}.{ext}",
            json!({"ext": {"enum": ["json", "tar.gz"]}})
        ),
        link("/s/{slug}-{id}-{page}", json!({"id": uuid, "page": whole})),
        link(
            "/t/{+folder}/{+file}",
            json!({"file": {"pattern": "^[^/]+$"}})
        ),
        link(
            "/u/{word}{number}",
            json!({"word": {"pattern": "^\\D+$"}, "number": whole})
        ),
        link("/v/{id}.json", json!({"id": whole})),
        link("/v/{name}", json!({"name": {"maxLength": 6}})),
    ]));
    let endless = format!("/s/{}", "a-".repeat(2_000));
    assert_statuses(
        &mock,
        &[
            ("/r/11", 200),
            ("/r/x", 422),
            ("/f/v1.2.json", 200),
            ("/f/v1.2.tar.gz", 200),
            ("/f/v1.2.xml", 422),
            ("/s/a-b-5c1f7a52-8e0b-4d6a-9b3e-2f4a6c8d0e17-3", 200),
            (&endless, 422),
            ("/t/a/b/c.txt", 200),
            ("/u/%C3%A9t%C3%A942", 200),
            ("/u/42", 422),
            ("/v/a.json", 200),
            ("/v/abc.json", 422),
        ],
    );
}

#[test]
fn a_query_is_read_in_any_valid_way() {
    let whole = json!({"type": "integer"});
    let text = json!({"type": "string"});
    let choice =
        |kind: &str, id: &Value| json!({"properties": {"kind": {"const": kind}, "id": id}});
    let properties = json!({
        "date": text, "date[gte]": whole, "ids[]": {"type": "array", "items": whole},
        "since": {"oneOf": [{"type": "string", "format": "date"}, whole]},
        "at": {"explode": false, "anyOf": [{"type": "array", "items": whole}, {"const": "a,b"}]},
        "by": {"type": "object", "style": "deepObject", "oneOf": [choice("name", &text), choice("number", &whole)]},
    });
    let mock =
        serve_links(json!([{"method": "GET", "href": "/q", "schema": {"properties": properties}}]));
    assert_statuses(
        &mock,
        &[
            ("/q?date[gte]=2020&date=x", 200),
            ("/q?date%5Bgte%5D=x", 422),
            ("/q?date[other]=1", 200),
            ("/q?ids[]=1&ids[]=2", 200),
            ("/q?ids[]=x", 422),
            ("/q?since=17", 200),
            ("/q?since=x", 422),
            ("/q?at=1,2", 200),
            ("/q?at=a,b", 200),
            ("/q?at=a,c", 422),
            ("/q?by[kind]=number&by[id]=7", 200),
            ("/q?by[kind]=number&by[id]=x", 422),
        ],
    );
}

#[test]
fn headers_for_negotiation_and_for_the_mock_are_never_refused() {
    let properties = json!({
        "Accept": {"const": "application/json"}, "Accept-Language": {"enum": ["en"]},
        "accept-encoding": {"const": "gzip"}, "Prefer": {"enum": ["return=minimal"]},
    });
    let mock = serve_links(
        json!([{"method": "GET", "href": "/a", "headerSchema": {"properties": properties}}]),
    );
    for (header, status) in [
        ("Accept: text/html, */*;q=0.8", 200),
        ("Accept-Language: de-CH, en;q=0.5", 200),
        ("Accept-Encoding: gzip, br", 200),
        ("Prefer: code=200", 200),
        ("Prefer: return=minimal, code=200", 200),
        ("Prefer: return=all", 422),
    ] {
        assert_eq!(get(&mock, "/a", &[header]).status, status, "{header}");
    }
}

#[test]
fn each_type_of_accept_patch_is_taken() {
    let hints =
        json!({"accept-patch": "application/merge-patch+json, application/json-patch+json"});
    let mock = serve_links(json!([
        {"method": "PATCH", "href": "/a", "schema": {"properties": {"a": {"type": "string"}}}, "targetHints": hints},
        {"method": "PATCH", "href": "/b", "targetHints": hints},
    ]));
    for request in ["PATCH /a", "PATCH /b"] {
        for (media_type, body, status) in [
            ("merge-patch+json", r#"{"a": null}"#, 200),
            (
                "json-patch+json",
                r#"[{"op": "remove", "path": "/a"}]"#,
                200,
            ),
            ("xml", "<a/>", 415),
        ] {
            let header = format!("Content-Type: application/{media_type}");
            assert_eq!(
                send(&mock, request, &[&header], body).status,
                status,
                "{request} {media_type}"
            );
        }
    }
}

#[test]
fn accept_chooses_among_links() {
    let returning = |media_type: &str, word: &str| json!({"method": "GET", "href": "/a", "mediaType": media_type, "targetSchema": {"type": "string", "example": word}});
    let mock = serve_links(json!([
        returning("text/csv", "csv"),
        returning("application/json", "json"),
        returning("text/plain; version=1", "one"),
        returning("text/plain; version=2", "two"),
    ]));
    for (accept, word) in [
        ("*/*", "csv"),
        ("image/png", "csv"),
        ("application/json, */*", "json"),
        ("text/csv;q=0, */*", "json"),
        ("text/*;q=0.2, application/*;q=0.3", "json"),
        ("text/plain; version=2", "two"),
    ] {
        let reply = get(&mock, "/a", &[&format!("Accept: {accept}")]);
        assert_eq!(reply.text().trim_matches('"'), word, "{accept}");
    }
}

#[test]
fn documented_headers_become_valid_http() {
    let example = |value: Value| json!({"schema": {"examples": [value]}});
    let cookie = "a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT";
    let headers = json!({
        "Set-Cookie": example(json!([format!("{cookie}, b=2"), "c=3"])),
        "Last-Modified": example(json!("2024-02-29T01:30:00.5+02:00")),
        "Sunset": example(json!(86_400)), "Expires": example(json!("soon")),
        "Retry-After": example(json!("2030-01-01")), "ETag": example(json!("v 1")),
        "X-Name": example(json!(" é\r\nX-Evil: 1")), "X-Pair": example(json!({"a": 1})),
        "X-Exploded": {"explode": true, "schema": {"examples": [{"a": 1, "b": 2}]}},
        "Access-Control-Allow-Origin": example(json!("*")), "Keep-Alive": example(json!("max=1")),
        "Location": {"schema": {"type": "string"}},
    });
    let mock = serve_responses(json!({
        "302": {"description": "There.", "headers": headers}, "307": {"description": "Elsewhere."},
    }));

    let reply = get(&mock, "/a", &["Origin: http://a.example"]);
    assert_eq!(reply.status, 302);
    assert_eq!(reply.headers("Set-Cookie"), [cookie, "b=2", "c=3"]);
    assert!(reply.headers("Keep-Alive").is_empty());
    for (name, value) in [
        ("Last-Modified", "Wed, 28 Feb 2024 23:30:00 GMT"),
        ("Sunset", "Fri, 02 Jan 1970 00:00:00 GMT"),
        ("Expires", "Fri, 14 Mar 2025 09:00:00 GMT"),
        ("Retry-After", "Tue, 01 Jan 2030 00:00:00 GMT"),
        ("ETag", "\"v-1\""),
        ("X-Name", "%C3%A9  X-Evil: 1"),
        ("X-Pair", "a,1"),
        ("X-Exploded", "a=1,b=2"),
        ("Access-Control-Allow-Origin", "http://a.example"),
    ] {
        assert_eq!(reply.headers(name), [value]);
    }
    assert!(reply.headers("Location")[0].starts_with("https://"));
    assert_eq!(
        get(&mock, "/a", &["Prefer: code=307"]).headers("Location"),
        ["https://example.com/"]
    );
}

#[test]
fn a_file_is_a_real_one() {
    let file = json!({"schema": {"type": "string", "format": "binary"}});
    let content = json!({
        "image/*": file, "application/zip": file, "image/svg+xml": {},
        "application/pdf": {"example": "(the bytes)"}, "text/html": {"example": "<p>Mine</p>"},
    });
    let mock = serve_responses(json!({"200": {"description": "A file.", "content": content}}));
    for (accept, start) in [
        ("image/png", &b"\x89PNG"[..]),
        ("application/zip", b"PK\x03\x04"),
        ("application/pdf", b"%PDF-1.4"),
        ("text/html", b"<p>Mine"),
    ] {
        let reply = get(&mock, "/a", &[&format!("Accept: {accept}")]);
        assert_eq!(reply.headers("Content-Type"), [accept]);
        assert!(reply.body.starts_with(start), "{accept}");
    }
}

#[test]
fn prefer_picks_an_example_by_its_key_or_title() {
    let successes = json!({"full": {"value": {"n": 1}}, "empty": {"summary": "None, \"yet\"", "value": {"n": 0}}});
    let errors = json!({"empty": {"value": {"n": 4}}, "gône": {"value": {"n": 5}}});
    let openapi = serve_responses(json!({
        "200": {"description": "Fine.", "content": {"application/json": {"examples": successes}}},
        "4XX": {"description": "Not so.", "content": {"application/json": {"examples": errors}}},
    }));
    let responses = json!({"200": {"examples": successes}, "4XX": {"examples": errors}});
    let hyper_schema =
        serve_links(json!([{"method": "GET", "href": "/a", "responses": responses}]));

    for mock in [openapi, hyper_schema] {
        for (preference, status, number) in [
            ("example=empty", 200, 0),
            (r#"example="None, \"yet\"""#, 200, 0),
            ("code=404, example=empty", 404, 4),
            ("example=g%C3%B4ne", 400, 5),
        ] {
            let reply = get(&mock, "/a", &[&format!("Prefer: wait=1; {preference}")]);
            assert_eq!(
                (reply.status, parse(reply.text())),
                (status, json!({"n": number}))
            );
            assert_eq!(reply.headers("Preference-Applied"), [preference]);
        }

        let unknown = get(&mock, "/a", &["Prefer: example=other"]);
        assert_eq!(unknown.status, 400);
        assert_has(unknown.text(), &["which has `full`, `empty`, `gône`."]);
        let elsewhere = get(&mock, "/a", &["Prefer: code=404, example=full"]);
        assert_has(elsewhere.text(), &["which has `empty`, `gône`."]);
    }
}

#[test]
fn the_examples_of_a_resource_can_be_picked_without_what_no_response_has() {
    let mock = serve(&json!({
        "title": "Book",
        "properties": {"n": {"type": "integer"}, "pin": {"writeOnly": true}, "cost": {"private": true}},
        "examples": {"new": {"value": {"n": 1}}, "old": {"value": {"n": 2, "pin": 3, "cost": 4}}},
        "links": [{"rel": "self", "method": "GET", "href": "/one"}, {"rel": "instances", "method": "GET", "href": "/all"}],
    }));
    let old = |path| parse(get(&mock, path, &["Prefer: example=old"]).text());
    assert_eq!(old("/one"), json!({"n": 2}));
    assert_eq!(old("/all"), json!([{"n": 2}]));
}
