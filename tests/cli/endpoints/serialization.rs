//! How parameters and bodies are written.

use serde_json::{Value, json};

use crate::support::*;

fn url(href: &str, variable: Value) -> String {
    let found = endpoint(
        json!({}),
        json!({"method": "GET", "href": href, "hrefSchema": {"properties": {"v": variable}}}),
    );
    found["request"]["url"].as_str().unwrap().replace(API, "")
}

fn body(media_type: &str, schema: Value) -> String {
    let found = endpoint(
        json!({}),
        json!({"method": "POST", "encType": media_type, "schema": schema}),
    );
    found["request"]["body"].as_str().unwrap().to_owned()
}

#[test]
fn a_stated_style_wins_over_the_operator() {
    for (href, stated, expected) in [
        ("/b{?v}", json!({}), "/b?v=x,y"),
        ("/b{?v*}", json!({}), "/b?v=x&v=y"),
        ("/b", json!({}), "/b?v=x&v=y"),
        ("/b?v={v}", json!({}), "/b?v=x,y"),
        ("/b{?v*}", json!({"explode": false}), "/b?v=x,y"),
        ("/b{?v}", json!({"style": "spaceDelimited"}), "/b?v=x%20y"),
        ("/b{/v*}", json!({}), "/b/x/y"),
        (
            "/b/{v}",
            json!({"style": "matrix", "explode": true}),
            "/b/;v=x;v=y",
        ),
        (
            "/b/{v}",
            json!({"style": "label", "explode": true}),
            "/b/.x.y",
        ),
    ] {
        let mut list = json!({"type": "array", "example": ["x", "y"]});
        list.as_object_mut()
            .unwrap()
            .extend(stated.as_object().unwrap().clone());
        assert_eq!(url(href, list), expected, "{href} {stated}");
    }
}

#[test]
fn an_object_in_a_query_follows_its_operator() {
    let point = json!({"type": "object", "example": {"x": 1, "y": 2}});
    assert_eq!(url("/b{?v*}", point.clone()), "/b?x=1&y=2");
    assert_eq!(url("/b{?v}", point.clone()), "/b?v=x,1,y,2");
    assert_eq!(
        url("/b", point).replace("%5B", "[").replace("%5D", "]"),
        "/b?v[x]=1&v[y]=2"
    );
}

#[test]
fn a_whole_url_is_not_appended_and_the_rest_of_a_query_is_a_pair() {
    assert_eq!(
        url(
            "{+v}",
            json!({"format": "uri", "example": "https://cdn.test/a?b=1"})
        ),
        "https://cdn.test/a?b=1"
    );
    assert_eq!(
        url("/b?a=1&{+v}", json!({"type": "string"})),
        "/b?a=1&key=value"
    );
}

#[test]
fn each_encoding_has_its_form() {
    let point = json!({"type": "object", "properties": {"x": {"const": 1}}});
    assert_eq!(
        body(
            "application/x-ndjson",
            json!({"type": "array", "minItems": 2, "items": point})
        ),
        "{\"x\":1}\n{\"x\":1}\n"
    );
    assert_eq!(
        body("text/csv", json!({"type": "string", "example": "a,b\n1,2"})),
        "a,b\n1,2"
    );
    assert_eq!(
        body(
            "application/pdf",
            json!({"type": "string", "format": "binary"})
        ),
        "< upload.pdf"
    );
    let listed =
        json!({"properties": {"t": {"type": "array", "example": ["a b", "c"], "explode": false}}});
    assert_eq!(
        body("application/x-www-form-urlencoded", listed),
        "t=a%20b%2Cc"
    );
    let parts = json!({"properties": {"meta": {"contentMediaType": "application/json", "example": {"a": [1]}}}});
    assert_has(
        &body("multipart/form-data", parts),
        &["name=\"meta\"\r\nContent-Type: application/json\r\n\r\n{\"a\":[1]}"],
    );
}

#[test]
fn xml_follows_the_xml_keyword() {
    let schema = json!({"xml": {"name": "book"}, "properties": {
        "id": {"const": 7, "xml": {"attribute": true}},
        "title": {"const": "A & <B>"},
        "tags": {"type": "array", "xml": {"wrapped": true}, "items": {"const": "t", "xml": {"name": "tag"}}},
    }});
    let text: String = body("application/xml", schema)
        .lines()
        .map(str::trim)
        .collect();
    assert_has(
        &text,
        &["<book id=\"7\"><title>A &amp; &lt;B&gt;</title><tags><tag>t</tag></tags></book>"],
    );
}

#[test]
fn media_types_and_hints_reach_the_headers() {
    let hints =
        json!({"allow": ["GET", "PUT", "PATCH"], "accept-patch": ["application/merge-patch+json"]});
    let link = json!({"targetMediaType": "application/vnd.book+json", "targetSchema": {"$ref": "#"}, "targetHints": hints,
        "headerSchema": {"properties": {"Content-Length": {"const": 3}}}});
    let found = Project::of(&book(json!({"properties": {"n": {"const": 1}}}), link)).endpoints();
    assert_eq!(
        found[0]["request"]["headers"],
        json!({"Accept": "application/vnd.book+json"})
    );
    assert_eq!(
        found[1]["request"]["media_type"],
        "application/vnd.book+json"
    );
    assert_eq!(
        found[2]["request"]["media_type"],
        "application/merge-patch+json"
    );
}
