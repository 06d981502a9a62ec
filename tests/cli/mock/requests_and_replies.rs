//! `docs mock`, on a real socket on loopback.

use std::io::Write;

use serde_json::{Value, json};

use crate::support::server::*;
use crate::support::*;

const JSON: &str = "Content-Type: application/json";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

fn mock(links: Value, config: &str) -> Server {
    Server::start(
        Project::of(&json!({"title": "Book", "links": links})).config(config),
        "mock --port 0",
    )
}

fn call(mock: &Server, request: &str, headers: &[&str], body: &str) -> String {
    let headers: String = headers.iter().map(|line| format!("{line}\r\n")).collect();
    reply_on(
        mock.begin(
            format!(
                "{request} HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{body}",
                body.len()
            )
            .as_bytes(),
        ),
    )
}

fn status(reply: &str) -> u16 {
    reply[9..12].parse().unwrap()
}

fn body(reply: &str) -> &str {
    reply.split_once("\r\n\r\n").unwrap().1
}

/// Each problem as its place and pointer. There are none in a success.
#[track_caller]
fn problems(reply: &str) -> Vec<String> {
    if status(reply) < 300 {
        return Vec::new();
    }
    assert_has(reply, &[" 422 ", "application/problem+json"]);
    let errors = &parse(body(reply))["errors"];
    column(errors, "in")
        .iter()
        .zip(column(errors, "pointer"))
        .map(|(place, pointer)| format!("{place} {pointer}"))
        .collect()
}

fn returning(href: &str, method: &str, word: &str) -> Value {
    json!({"title": word, "href": href, "method": method, "targetSchema": {"const": word}})
}

#[test]
fn the_most_exact_path_answers_under_each_server() {
    let mut by_number = returning("/books/{number}", "DELETE", "dropped");
    by_number["hrefSchema"] = json!({"properties": {"number": {"type": "integer"}}});
    let links = [
        ("/books/{id}", "one"),
        ("/books/{id}.csv", "csv"),
        ("/books/count", "count"),
        ("/books/count?by=year", "years"),
        ("/files/{+path}", "file"),
        ("/bücher/{id}:lend", "lent"),
        ("https://other.example/x/status", "other"),
    ];
    let links = links
        .iter()
        .map(|(href, word)| returning(href, "GET", word))
        .chain([by_number])
        .collect();
    let mock = mock(
        links,
        "servers = ['https://a.example/v1', 'https://b.example/test/v1']",
    );
    for (path, word) in [
        ("/v1/books/a%2Fb", "one"),
        ("/test/v1/books/7.csv", "csv"),
        ("/v1/books/c%6funt", "count"),
        ("/v1/books/count?by=year", "years"),
        ("/v1/files/a/b.txt", "file"),
        ("/v1/b%C3%BCcher/7%3Alend", "lent"),
        ("/v1/bücher/7:lend", "lent"),
        ("/x/status", "other"),
    ] {
        assert_eq!(parse(body(&mock.get(path))), word, "{path}");
    }
    assert_has(
        &mock.get("/books/7"),
        &[" 404 ", "Did you mean /v1/books/7?"],
    );
    assert_has(
        &call(&mock, "DELETE /v1/books/count", &[], ""),
        &[" 405 ", "Allow: GET\r"],
    );
    assert_has(
        &call(&mock, "PUT /v1/books/7", &[], ""),
        &[" 405 ", "Allow: GET, DELETE\r"],
    );
    let head = call(&mock, "HEAD /v1/books/7", &[], "");
    assert_eq!((status(&head), body(&head)), (200, ""));
}

#[test]
fn each_style_is_read_back_and_checked() {
    let (whole, list) = (
        json!({"type": "integer"}),
        json!({"type": "array", "items": {"type": "integer"}, "minItems": 2}),
    );
    let styled = |style: &str| json!({"allOf": [list], "style": style});
    let point =
        json!({"type": "object", "required": ["x"], "properties": {"x": whole, "tags": list}});
    let properties = json!({
        "ids": list, "dots": list, "at": point, "many": list, "commas": list, "pipes": styled("pipeDelimited"),
        "spaces": styled("spaceDelimited"), "deep": {"allOf": [point], "style": "deepObject"}, "flag": {"type": "boolean"},
        "either": {"anyOf": [{"type": "integer", "minimum": 5}, {"enum": ["all"]}]}, "code": {"type": "string", "maxLength": 3}, "year": whole,
    });
    let href =
        "/b/{ids}/x{.dots*}{;at*}?q=year:{year}{&many*,commas,pipes,spaces,deep*,flag,either,code}";
    let headers = json!({"properties": {"X-Sizes": list, "X-Name": {"maxLength": 2}}, "required": ["X-Sizes"]});
    let mock = mock(
        json!([{"method": "GET", "href": href, "hrefSchema": {"properties": properties}, "headerSchema": headers}]),
        "",
    );
    let good = "GET /b/1,2/x.3.4;x=5?q=year:1999&many=1&many=2&commas=1,2&pipes=1%7C2&spaces=1%202&deep[x]=1&deep%5Btags%5D[]=1&deep[tags][]=2&flag=true&either=all&code=123";
    assert_eq!(
        problems(&call(&mock, good, &["x-sizes: 1, 2", "X-Name: é%"], "")),
        [""; 0]
    );
    let bad = "GET /b/1,a/x.3;y=5?q=year:old&many=1&commas=1,a&pipes=1,2&spaces=a+2&deep[x]=a&flag=yes&either=4&code=1234";
    let wanted = "path /ids/1,path /dots,path /at/x,query /year,query /many,query /commas/1,query /pipes,query /pipes/0,query /spaces/0,query /deep/x,query /flag,query /either,query /code,header /X-Sizes";
    assert_eq!(problems(&call(&mock, bad, &[], "")).join(","), wanted);
}

#[test]
fn rules_across_the_query_are_checked() {
    let schema = json!({"properties": {"a": {}, "b": {}}, "oneOf": [{"required": ["a"]}, {"required": ["b"]}], "additionalProperties": false});
    let mock = mock(
        json!([{"method": "GET", "href": "/books", "schema": schema}]),
        "",
    );
    assert_eq!(
        ["?a=1&other=1", "?a=1&b=1", ""].map(|query| status(&mock.get(&format!("/books{query}")))),
        [200, 422, 422]
    );
}

#[test]
fn every_problem_of_a_body_is_told_in_words() {
    let card = json!({"properties": {"kind": {"const": "card"}, "number": {"pattern": "^\\d+$", "minLength": 4}}});
    let properties = json!({
        "id": {"readOnly": true}, "title": {"type": "string"}, "mail": {"format": "email"}, "hush": {"private": true},
        "pay": {"oneOf": [card, {"properties": {"kind": {"const": "cash"}}}]}, "big": {"maximum": 18446744073709551616_u128.to_string().parse::<Value>().unwrap()},
    });
    let schema = json!({"type": "object", "required": ["title"], "properties": properties, "additionalProperties": false});
    let mock = mock(
        json!([{"method": "POST", "href": "/books", "schema": schema, "required": ["mail"]}]),
        "",
    );
    let sent = r#"{"mail": "x", "pay": {"kind": "card", "number": "a"}, "big": 18446744073709551617, "a/b": 1}"#;
    let reply = call(&mock, "POST /books", &[JSON], sent);
    assert_eq!(
        problems(&reply).join(","),
        "body /title,body /mail,body /pay/number,body /pay/number,body /big,body /a~1b"
    );
    assert_has(
        &reply,
        &[
            "`title` is required.",
            "`pay.number` has 1 character, and the minimum is 4.",
            "`a/b` is not allowed.",
        ],
    );
    assert_eq!(
        problems(&call(&mock, "POST /books", &[], "")),
        ["body /title", "body /mail"]
    );
    let with = |name: &str| {
        call(
            &mock,
            "POST /books",
            &[JSON],
            &format!(r#"{{"title": "a", "mail": "a@b.example", "{name}": 1}}"#),
        )
    };
    assert_eq!(
        body(&with("hush")).replace("hush", "none"),
        body(&with("none"))
    );
}

#[test]
fn each_encoding_is_read_back_and_checked() {
    let whole = json!({"type": "integer"});
    let list = json!({"type": "array", "items": {"allOf": [whole], "xml": {"name": "n"}}});
    let fields = json!({"required": ["age"], "properties": {"age": {"allOf": [whole], "xml": {"attribute": true}}, "ns": list, "pet": {"properties": {"legs": whole}}}});
    let parts = json!({"required": ["scan"], "properties": {"scan": {"type": "string", "format": "binary"}, "meta": {"allOf": [fields], "contentMediaType": "application/json"}}});
    let link = |href: &str, media: &str, schema: &Value| json!({"method": "POST", "href": href, "encType": media, "schema": schema});
    let links = json!([
        link("/form", &FORM[14..], &fields), link("/xml", "application/xml", &fields), link("/parts", "multipart/form-data", &parts),
        link("/lines", "application/x-ndjson", &list), link("/yaml", "application/yaml", &fields), link("/text", "text/plain", &json!({"maxLength": 2})),
        link("/image", "image/*", &json!({"format": "binary"})),
        {"method": "PATCH", "href": "/patch", "encType": "application/merge-patch+json", "schema": {"$ref": "#/links/0/schema"}},
    ]);
    let mock = mock(links, "");
    let part = |name: &str, text: &str| {
        format!(
            "--b\r\nContent-Disposition: form-data; filename=\"name=x;\"; name=\"{name}\"\r\n\r\n{text}\r\n"
        )
    };
    let (good_parts, bad_parts) = (
        part("scan", "\0") + &part("meta", r#"{"age": 1}"#) + "--b--",
        part("meta", r#"{"age": "1"}"#) + "--b--",
    );
    let deep = "<a>".repeat(100_000);
    for (path, media, good, bad, wanted, malformed) in [
        (
            "form",
            &FORM[14..],
            "age=3&ns=1&pet[legs]=4",
            "ns=1&ns=x&pet%5Blegs%5D=y",
            "/age /ns/1 /pet/legs",
            None,
        ),
        (
            "xml",
            "application/xml",
            r#"<r age="3"><n>1</n><pet><legs>4</legs></pet></r>"#,
            r#"<r age="x"><n>y</n></r>"#,
            "/age /ns/0",
            Some(&*deep),
        ),
        (
            "parts",
            "multipart/form-data; boundary=\"b\"",
            &good_parts,
            &bad_parts,
            "/scan /meta/age",
            Some("--b\r\n"),
        ),
        (
            "lines",
            "application/x-ndjson",
            "1\n",
            "1\n\"a\"\n",
            "/1",
            Some("1\n{"),
        ),
        (
            "yaml",
            "application/yaml",
            "age: 3",
            "age: old",
            "/age",
            Some("a: ["),
        ),
        ("text", "Text/Plain; charset=utf-8", "12", "123", "", None),
    ] {
        let send = |body: &str| {
            call(
                &mock,
                &format!("POST /{path}"),
                &[&format!("Content-Type: {media}")],
                body,
            )
        };
        assert_eq!(problems(&send(good)), [""; 0], "{path}");
        assert_eq!(
            problems(&send(bad)),
            Vec::from_iter(wanted.split(' ').map(|pointer| format!("body {pointer}"))),
            "{path}"
        );
        assert!(
            malformed.is_none_or(|text| status(&send(text)) == 400),
            "{path}"
        );
        assert_eq!(
            status(&call(&mock, &format!("POST /{path}"), &[JSON], good)),
            415,
            "{path}"
        );
    }
    assert_eq!(
        ["x", ""].map(|bytes| status(&call(
            &mock,
            "POST /image",
            &["Content-Type: image/png"],
            bytes
        ))),
        [200, 422]
    );
}

#[test]
fn a_merge_patch_may_leave_out_and_remove() {
    let schema = json!({"required": ["a"], "properties": {"a": {"type": "string"}, "b": {"type": "string"}}});
    let link = json!({"href": "/books", "targetSchema": schema, "targetHints": {"allow": ["PATCH"], "accept-patch": ["application/merge-patch+json"]}});
    let mock = mock(json!([link]), "");
    let patch = |body| {
        problems(&call(
            &mock,
            "PATCH /books",
            &["Content-Type: application/merge-patch+json"],
            body,
        ))
    };
    assert_eq!(
        [patch(r#"{"b": null}"#), patch(r#"{"b": 1}"#)],
        [vec![], vec!["body /b"]]
    );
}

#[test]
fn any_one_way_of_credentials_will_do_and_none_is_logged() {
    let config = "[security]\nt = { type = 'bearer' }\nq = { type = 'api_key', in = 'query', name = 'k' }\nc = { type = 'api_key', in = 'cookie', name = 's' }";
    let mock = mock(
        json!([{"title": "List", "href": "/books", "security": [{"t": []}, {"q": [], "c": []}]}]),
        config,
    );
    let asked = [
        ("", "Authorization: Bearer x"),
        ("?k=hush", "Cookie: a=1; s=2"),
        ("?k=hush", "Cookie: a=1"),
        ("", "Authorization: Bearer"),
    ];
    assert_eq!(
        asked.map(|(query, header)| status(&call(
            &mock,
            &format!("GET /books{query}"),
            &[header],
            ""
        ))),
        [200, 200, 401, 401]
    );
    until("four lines", || {
        mock.log().matches("GET /books ").count() == 4
    });
    assert_has(
        &mock.log(),
        &[
            "GET /books 200 List\n",
            "GET /books 401 This endpoint needs `Authorization: Bearer YOUR_TOKEN` or ",
        ],
    );
    assert!(!mock.log().contains("hush"));
}

#[test]
fn prefer_picks_a_response_with_its_headers() {
    let responses = json!({"429": {"headers": {"Retry-After": {"type": "integer", "example": 12}}}, "5XX": {"example": {"code": "down"}}});
    let mock = mock(json!([{"href": "/books", "responses": responses}]), "");
    let preferring = |code: &str| {
        call(
            &mock,
            "GET /books",
            &[
                &format!("Prefer: wait=1, code={code}"),
                "Origin: http://a.example",
            ],
            "",
        )
    };
    assert_has(
        &preferring("429"),
        &[
            " 429 ",
            "Retry-After: 12\r",
            "Allow-Origin: http://a.example\r",
            "Expose-Headers: Retry-After",
        ],
    );
    assert_has(&preferring("503"), &[" 503 ", "\"down\""]);
    assert_has(&preferring("404"), &[" 400 ", "which has 200, 429, 5XX."]);
}

#[test]
fn private_links_do_not_exist() {
    let hidden = |href: &str| json!({"href": href, "method": "DELETE", "private": true});
    let mock = mock(
        json!([{"href": "/books"}, hidden("/books"), hidden("/vault")]),
        "",
    );
    assert_has(
        &call(&mock, "DELETE /books", &[], ""),
        &[" 405 ", "Allow: GET\r"],
    );
    assert_eq!(
        body(&call(&mock, "DELETE /vault", &[], "")),
        body(&call(&mock, "DELETE /other", &[], ""))
    );
}

#[test]
fn a_broken_edit_leaves_the_last_good_schemas_and_a_broken_start_fails() {
    let saying = |word: &str| {
        json!({"title": "Book", "links": [returning("/books", "GET", word)]}).to_string()
    };
    let mock = mock(json!([returning("/books", "GET", "one")]), "");
    mock.save("schemas/api.json", "{");
    until("the error", || mock.log().contains("stay in service"));
    assert_has(&mock.get("/books"), &["one"]);
    assert_has(&mock.project.fail("mock --port 0"), &["error[syntax]"]);
    mock.save("schemas/api.json", &saying("two"));
    mock.expect("/books", "two");
}

#[test]
fn slow_huge_and_malformed_requests_are_refused_and_block_nobody() {
    let mock = mock(
        json!([{"method": "POST", "href": "/books", "schema": {"type": "array"}}]),
        "",
    );
    let start = format!("POST /books HTTP/1.1\r\n{JSON}\r\n");
    let stalled: Vec<_> = (0..40)
        .map(|at| {
            mock.begin(
                format!("{start}{}", ["", "Content-Length: 5000\r\n\r\n["][at % 2]).as_bytes(),
            )
        })
        .collect();
    for (sent, wanted) in [
        (
            format!("{start}Transfer-Encoding: chunked\r\n\r\n1\r\n[\r\n1\r\n]\r\n0\r\n\r\n"),
            200,
        ),
        (
            format!("{start}Transfer-Encoding: chunked\r\n\r\nz\r\n"),
            400,
        ),
        (
            format!("{start}Content-Length: 999999999999999999\r\n\r\n"),
            413,
        ),
        (format!("{start}Content-Length: -1\r\n\r\n"), 400),
        (format!("{start}X: {}\r\n\r\n", "a".repeat(100_000)), 431),
        (format!("{start}no header\r\n\r\n"), 400),
        (format!("{start}Host: rebound.example\r\n\r\n"), 403),
        ("GET / HTTP/2.0\r\n\r\n".to_owned(), 400),
        (
            format!("POST /books?{} HTTP/1.1\r\n\r\n", "a&".repeat(20_000)),
            400,
        ),
    ] {
        assert_eq!(
            status(&reply_on(mock.begin(sent.as_bytes()))),
            wanted,
            "{}",
            &sent[..sent.len().min(100)]
        );
    }
    assert_has(
        &call(&mock, "POST /books", &[JSON], &" ".repeat(10_000_001)),
        &[" 413 ", "Access-Control-Allow-Origin"],
    );
    let mut patient =
        mock.begin(format!("{start}Expect: 100-continue\r\nContent-Length: 2\r\n\r\n").as_bytes());
    patient.peek(&mut [0]).unwrap();
    patient.write_all(b"[]").unwrap();
    assert_has(&reply_on(patient), &["100 Continue", "200 OK"]);
    assert!(
        stalled
            .into_iter()
            .all(|stream| status(&read_until_closed(stream)) == 408)
    );
}

#[test]
fn a_program_can_run_the_mock() {
    let project = Project::of(&json!({"links": [returning("/books", "GET", "one")]}));
    let mut options = hyperdocs::MockOptions::default();
    options.port = Some(0);
    let mock = hyperdocs::Generator::new()
        .folder(project.path(""))
        .mock(&options)
        .unwrap();
    let (address, stopper) = (
        mock.url()["http://".len()..]
            .trim_end_matches('/')
            .to_owned(),
        mock.stopper(),
    );
    let running = std::thread::spawn(move || mock.run(|_| {}));
    let mut stream = std::net::TcpStream::connect(&address).unwrap();
    stream.write_all(b"GET /books HTTP/1.0\r\n\r\n").unwrap();
    assert_eq!(body(&reply_on(stream)), "\"one\"");
    stopper.stop();
    running.join().unwrap();
    until("the port to close", || {
        std::net::TcpStream::connect(&address).is_err()
    });
}
