//! The parameters and the bodies of a request, on the page, in the samples, the mock, the diff and the exports.

use serde_json::{Value, json};

use super::{document, json_content, one_operation, project};
use crate::support::server::{Server, reply_on};
use crate::support::{Project, assert_has, column, data, items, parse};

fn call(method: &str, path: &str, mut operation: Value) -> Project {
    if operation.get("responses").is_none() {
        operation["responses"] = json!({"204": {"description": "Done."}});
    }
    one_operation(method, path, operation)
}

fn get(path: &str, parameters: Value) -> Project {
    call("get", path, json!({"parameters": parameters}))
}

fn post(content: Value) -> Project {
    call(
        "post",
        "/pens",
        json!({"requestBody": {"required": true, "content": content}}),
    )
}

fn only(project: &Project) -> Value {
    project.endpoints().remove(0)
}

fn text(name: &str, place: &str, example: &str) -> Value {
    json!({"name": name, "in": place, "required": true, "schema": {"type": "string"}, "example": example})
}

fn object(name: &str) -> Value {
    json!({"type": "object", "required": [name], "properties": {name: {"type": "integer", "example": 3}}})
}

fn exported(project: &Project, path: &str, method: &str) -> Value {
    parse(&project.succeed("export openapi").stdout)["paths"][path][method].take()
}

/// Returns the status of the mock's reply. Each of `headers` ends with a line break.
fn status(server: &Server, request: &str, headers: &str, body: &str) -> u16 {
    let length = body.len();
    let bytes = format!(
        "{request} HTTP/1.1\r\nHost: localhost\r\n{headers}Content-Length: {length}\r\n\r\n{body}"
    );
    reply_on(server.begin(bytes.as_bytes()))[9..12]
        .parse()
        .unwrap()
}

#[test]
fn a_path_keeps_its_names_and_stays_readable() {
    for (path, names, uri, url) in [
        (
            "/pets/{petId}",
            &["petId"][..],
            "/pets/:petId",
            "/pets/x%2Fy",
        ),
        (
            "/{name}:cancel",
            &["name"],
            "/{name}:cancel",
            "/x%2Fy:cancel",
        ),
        ("/f/{a}.{b}", &["a", "b"], "/f/{a}.{b}", "/f/x%2Fy.x%2Fy"),
        ("/f/{a.b}", &["a.b"], "/f/{a.b}", "/f/x%2Fy"),
        ("/f/{+name}", &["name"], "/f/{+name}", "/f/x/y"),
        ("/f/{id}#copy", &["id"], "/f/{id}#copy", "/f/x%2Fy#copy"),
        ("/f/{id}?all", &["id"], "/f/{id}?all", "/f/x%2Fy?all"),
    ] {
        let parameters = names.iter().map(|name| text(name, "path", "x/y")).collect();
        let endpoint = only(&get(path, parameters));
        assert_eq!(endpoint["uri"], uri);
        assert_eq!(
            endpoint["request"]["url"],
            format!("https://shop.example/v1{url}")
        );
        assert_eq!(column(&endpoint["parameters"]["required"], "name"), names);
    }
}

#[test]
fn no_parameter_is_dropped() {
    let constant = json!({"name": "id", "in": "path", "required": true, "schema": {"const": "me"}});
    let read_only = json!({"name": "filter[x]", "in": "query", "required": true, "schema": {"readOnly": true, "enum": [1]}});
    let endpoint = only(&get(
        "/users/{id}",
        json!([constant, text("id", "query", "q"), read_only]),
    ));

    assert_eq!(endpoint["uri"], "/users/:id");
    assert_eq!(
        column(&endpoint["parameters"]["required"], "in"),
        ["path", "query", "query"]
    );
    assert_eq!(
        endpoint["request"]["url"],
        "https://shop.example/v1/users/me?id=q&filter%5Bx%5D=1"
    );
}

#[test]
fn the_mock_reads_each_style_as_the_sample_writes_it() {
    let list =
        json!({"type": "array", "items": {"type": "integer"}, "minItems": 2, "example": [1, 2]});
    for (mut parameter, query) in [
        (json!({"schema": list}), "a=1&a=2"),
        (json!({"schema": list, "explode": false}), "a=1,2"),
        (json!({"schema": list, "style": "pipeDelimited"}), "a=1%7C2"),
        (json!({"schema": object("n")}), "n=3"),
        (
            json!({"schema": object("n"), "style": "deepObject"}),
            "a%5Bn%5D=3",
        ),
        (
            json!({"schema": {"enum": ["x,y?&"]}, "allowReserved": true}),
            "a=x,y?%26",
        ),
        (
            json!({"content": {"application/json": {"schema": object("n")}}}),
            "a=%7B%22n%22:3%7D",
        ),
        (
            json!({"in": "querystring", "content": {"application/json": {"schema": object("n")}}}),
            "%7B%22n%22%3A3%7D",
        ),
    ] {
        parameter["name"] = "a".into();
        parameter["required"] = true.into();
        if parameter.get("in").is_none() {
            parameter["in"] = "query".into();
        }
        let project = get("/pens", json!([parameter]));
        assert_eq!(
            only(&project)["request"]["url"],
            format!("https://shop.example/v1/pens?{query}")
        );

        let server = Server::start(project, "mock --port 0");
        assert_eq!(
            status(&server, &format!("GET /v1/pens?{query}"), "", ""),
            204,
            "{query}"
        );
        assert_eq!(status(&server, "GET /v1/pens?a=x", "", ""), 422, "{query}");
    }
}

#[test]
fn swagger_delimits_a_list_in_any_place() {
    let list = |name: &str, place: &str, format: &str| {
        json!({"name": name, "in": place, "required": true, "type": "array", "collectionFormat": format,
            "items": {"type": "integer"}, "minItems": 2, "x-example": [1, 2]})
    };
    let parameters = [
        list("p", "path", "pipes"),
        list("q", "query", "tsv"),
        list("H", "header", "ssv"),
    ];
    let project = project(&json!({
        "swagger": "2.0", "info": {"title": "Shop", "version": "1"}, "host": "shop.example", "schemes": ["https"],
        "paths": {"/a/{p}": {"get": {"parameters": parameters, "responses": {"204": {"description": "Done."}}}}},
    }));
    let endpoint = only(&project);
    assert_eq!(
        endpoint["request"]["url"],
        "https://shop.example/a/1%7C2?q=1%092"
    );
    assert_eq!(endpoint["request"]["headers"]["H"], "1 2");
    assert_has(
        &endpoint["parameters"]["required"][0].to_string(),
        &["Items separated by `|`"],
    );

    let server = Server::start(project, "mock --port 0");
    assert_eq!(
        status(&server, "GET /a/1%7C2?q=1%092", "H: 1 2\r\n", ""),
        204
    );
    assert_eq!(
        status(&server, "GET /a/1%7C2?q=1%092", "H: 1,2\r\n", ""),
        422
    );
}

#[test]
fn cookies_share_one_header_with_a_credential() {
    let operation = json!({
        "parameters": [text("theme", "cookie", "a b"), text("sid", "cookie", "twice")],
        "responses": {"204": {"description": "Done."}},
    });
    let more = json!({
        "security": [{"key": []}],
        "components": {"securitySchemes": {"key": {"type": "apiKey", "in": "cookie", "name": "sid"}}},
    });
    let project = project(&document(json!({"/pens": {"get": operation}}), more));
    let endpoint = only(&project);
    let header = endpoint["request"]["headers"]["Cookie"].as_str().unwrap();
    assert!(
        header.starts_with("sid=") && header.ends_with("; theme=a%20b"),
        "{header}"
    );
    assert_eq!(header.matches("sid=").count(), 1);
    assert_eq!(
        column(&exported(&project, "/pens", "get")["parameters"], "in"),
        ["cookie", "cookie"]
    );

    let server = Server::start(project, "mock --port 0");
    assert_eq!(
        status(&server, "GET /v1/pens", "Cookie: sid=1; theme=x\r\n", ""),
        204
    );
    assert_eq!(
        status(&server, "GET /v1/pens", "Cookie: sid=1\r\n", ""),
        422
    );
}

#[test]
fn each_media_type_has_its_fields_and_its_example() {
    let project = post(json!({
        "application/xml": {"schema": object("size")},
        "application/json": {"schema": object("size")},
        "text/csv": {"schema": {"type": "string"}, "examples": {"Two": {"value": "echo,foxtrot"}}},
        "image/*": {},
    }));
    let endpoint = only(&project);
    let parameters = &endpoint["parameters"];
    assert_eq!(
        parameters["body_media_types"],
        json!(["application/json", "application/xml"])
    );
    assert_eq!(
        column(&parameters["other_bodies"], "media_types"),
        [r#"["text/csv"]"#, r#"["image/*"]"#]
    );

    let examples = &endpoint["request_examples"];
    assert_eq!(
        column(examples, "title"),
        [
            "application/json",
            "application/xml",
            "Two (text/csv)",
            "image/*"
        ]
    );
    assert_eq!(examples[2]["request"]["body"], "echo,foxtrot");
    assert_eq!(
        examples[3]["request"]["headers"]["Content-Type"],
        "image/png"
    );

    let content = &exported(&project, "/pens", "post")["requestBody"]["content"];
    assert_eq!(
        content["text/csv"]["examples"]["two"]["value"],
        "echo,foxtrot"
    );
    assert_eq!(content["image/*"], json!({}));
    assert_has(
        &project.succeed("export markdown").stdout,
        &["(`text/csv`)", "echo,foxtrot"],
    );
}

#[test]
fn a_range_sends_the_type_that_suits_its_schema() {
    for (range, schema, sent) in [
        ("*/*", object("size"), "application/json"),
        ("*/*", json!({"type": "string"}), "text/plain"),
        ("*/*", json!({}), "application/octet-stream"),
        ("application/*+json", object("size"), "application/json"),
    ] {
        let endpoint = only(&post(json!({range: {"schema": schema}})));
        assert_eq!(endpoint["request"]["headers"]["Content-Type"], sent);
        assert_eq!(endpoint["parameters"]["body_media_types"], json!([range]));
    }
}

#[test]
fn a_multipart_body_follows_its_encoding() {
    let schema = json!({"type": "object", "properties": {"photo": {"type": "string"}, "meta": object("size")}});
    let header = json!({"description": "A checksum.", "required": true, "schema": {"type": "string", "example": "abc"}});
    let encoding =
        json!({"photo": {"contentType": "image/png, image/gif", "headers": {"X-Sum": header}}});
    let project = post(json!({"multipart/form-data": {"schema": schema, "encoding": encoding}}));

    let endpoint = only(&project);
    let photo = &endpoint["parameters"]["optional"][0];
    assert_eq!(photo["type_label"], "file");
    assert_eq!(photo["example"], Value::Null);
    assert_eq!(photo["notes"][0]["description"], "A checksum.");
    assert_has(
        endpoint["request"]["body"].as_str().unwrap(),
        &[
            "Content-Type: image/png\r\nX-Sum: abc\r\n",
            "application/json\r\n\r\n{\"size\":3}",
        ],
    );
    assert_has(endpoint["curl"].as_str().unwrap(), &["X-Sum: abc"]);

    let media =
        &exported(&project, "/pens", "post")["requestBody"]["content"]["multipart/form-data"];
    assert_eq!(
        media["encoding"]["photo"]["headers"]["X-Sum"]["required"],
        true
    );
}

#[test]
fn a_get_or_a_delete_sends_its_body() {
    for method in ["get", "delete"] {
        let endpoint = only(&call(
            method,
            "/pens",
            json!({"requestBody": json_content(object("size"))}),
        ));
        assert_eq!(data(&endpoint["request"]["body"]), json!({"size": 3}));
    }
}

#[test]
fn a_read_only_field_is_never_sent() {
    let schema =
        json!({"required": ["id"], "properties": {"id": {"type": "integer", "readOnly": true}}});
    let endpoint = only(&post(json!({"application/json": {"schema": schema}})));
    assert_eq!(data(&endpoint["request"]["body"]), json!({}));
    assert!(items(&endpoint["parameters"]["required"]).is_empty());
}

#[test]
fn required_says_whether_a_body_may_be_left_out() {
    let shop = |is_required: bool, schema: Value| {
        let mut body = json_content(schema);
        body["required"] = is_required.into();
        call("post", "/pens", json!({"requestBody": body}))
    };
    for (is_required, schema, expected) in [
        (false, object("size"), 204),
        (true, json!({"type": "object"}), 422),
    ] {
        let project = shop(is_required, schema);
        assert_eq!(
            exported(&project, "/pens", "post")["requestBody"]["required"] == true,
            is_required
        );
        let server = Server::start(project, "mock --port 0");
        assert_eq!(status(&server, "POST /v1/pens", "", ""), expected);
    }

    let required = shop(true, object("size")).read("openapi.json");
    let both = shop(false, object("size")).file("new.json", required);
    assert_has(
        &both.site().into_values().collect::<String>(),
        &["May be left out"],
    );
    both.fail("diff openapi.json new.json --fail-on breaking");
    both.succeed("diff new.json openapi.json --fail-on breaking");
}

#[test]
fn a_new_cookie_and_a_new_json_parameter_break_a_client() {
    let plain = json!({"name": "a", "in": "query", "schema": object("n")});
    let as_json = json!({"name": "a", "in": "query", "content": {"application/json": {"schema": object("n")}}});
    let new = get("/pens", json!([as_json, text("sid", "cookie", "1")])).read("openapi.json");
    let run = get("/pens", json!([plain]))
        .file("new.json", new)
        .run("diff openapi.json new.json");
    assert_has(
        &run.stdout,
        &[
            "cookie `sid` is new, and required",
            "is now written as JSON",
        ],
    );
}

#[test]
fn accept_asks_for_the_response_that_is_shown() {
    let own = json!([{"name": "Accept", "in": "header", "description": "Pick one.", "schema": {"type": "string"}}]);
    for (content, parameters, expected) in [
        (
            json!({"application/xml": {}, "application/json": {}}),
            json!([]),
            json!("application/json"),
        ),
        (json!({"application/json": {}}), json!([]), Value::Null),
        (json!({"*/*": {}}), json!([]), Value::Null),
        (json!({"text/csv": {}}), own, json!("text/csv")),
    ] {
        let responses = json!({"200": {"description": "Fine.", "content": content}});
        let project = call(
            "get",
            "/pens",
            json!({"parameters": parameters, "responses": responses}),
        );
        assert_eq!(only(&project)["request"]["headers"]["Accept"], expected);
    }
}

#[test]
fn the_export_keeps_the_words_on_a_parameter() {
    let examples =
        json!({"Small": {"value": 1, "description": "The least."}, "Large": {"value": 9}});
    let size = json!({"name": "size", "in": "query", "description": "How big.", "schema": {"type": "integer"}, "examples": examples});
    let token = json!({"name": "Authorization", "in": "header", "description": "Ask us.", "schema": {"type": "string"}});
    let parameters = &exported(&get("/pens", json!([size, token])), "/pens", "get")["parameters"];

    assert_eq!(column(parameters, "description"), ["How big.", "Ask us."]);
    assert_eq!(parameters[0]["schema"], json!({"type": "integer"}));
    assert_eq!(
        parameters[0]["examples"]["small"]["description"],
        "The least."
    );
    assert_eq!(parameters[0]["examples"]["large"]["value"], 9);
}

#[test]
fn the_export_keeps_a_fragment_or_a_query_in_a_path() {
    for path in ["/#Action=Copy", "/pens?uploads"] {
        let operation = exported(&get(path, json!([])), path, "get");
        assert!(operation.is_object(), "{path}");
        assert_eq!(operation["parameters"], Value::Null);
    }
}
