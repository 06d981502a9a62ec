//! The mock follows what a link implies: its optional variables, media types and redirect.

use serde_json::{Value, json};

use crate::support::server::*;
use crate::support::*;

fn mock(link: Value) -> Server {
    let schema = json!({"required": ["name"], "properties": {"name": {"type": "string"}, "id": {"type": "integer"},
        "page": {"type": "integer"}, "format": {"enum": ["json", "csv"]}}});
    Server::start(Project::of(&book(schema, link)), "mock --port 0")
}

fn status(reply: &str) -> u16 {
    reply[9..12].parse().unwrap()
}

#[test]
fn any_optional_part_of_a_path_may_be_left_out() {
    let server =
        mock(json!({"href": "/b/{id}{/page}/text{.format}{;name}", "templateRequired": ["id"]}));
    for (path, expected) in [
        ("/b/1/2/text.csv;name=a", 200),
        ("/b/1/text", 200),
        ("/b/1/text.csv", 200),
        ("/b/1/2/text;name=a", 200),
        ("/b/1/text.pdf", 422),
        ("/b/text", 404),
    ] {
        assert_eq!(status(&server.get(path)), expected, "{path}");
    }
}

#[test]
fn each_accepted_media_type_is_read_in_its_own_way() {
    let accepted = [
        "application/json",
        "application/x-www-form-urlencoded",
        "image/*",
    ];
    let server = mock(
        json!({"method": "POST", "schema": {"$ref": "#"}, "targetHints": {"accept-post": accepted}}),
    );
    let send = |media_type: &str, body: &str| {
        let head = format!(
            "Content-Type: {media_type}\r\nContent-Length: {}",
            body.len()
        );
        reply_on(server.begin(format!("POST /books HTTP/1.1\r\n{head}\r\n\r\n{body}").as_bytes()))
    };

    assert_eq!(status(&send(accepted[0], r#"{"name": "a"}"#)), 200);
    assert_eq!(status(&send(accepted[1], "name=a")), 200);
    assert_eq!(status(&send(accepted[1], "id=1")), 422);
    assert_eq!(status(&send("image/png", "bytes")), 200);
    assert_has(&send("text/csv", "a"), &[" 415 ", accepted[1]]);
}

#[test]
fn a_redirect_is_the_usual_answer() {
    for (documented, sent) in [("303", " 303 "), ("3XX", " 302 ")] {
        let server = mock(json!({"responses": {documented: {"headers": {"Location": "/there"}}}}));
        assert_has(&server.get("/books"), &[sent, "Location: /there"]);
    }
}
