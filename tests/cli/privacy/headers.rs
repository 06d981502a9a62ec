//! A private header is private in any letter case.

use serde_json::{Value, json};

use super::marks::{assert_private, secret};
use crate::support::*;

/// A book whose link marks the header `x-okapi`, and also has the keywords of `link`.
fn with_private_header(mut link: Value) -> Project {
    link["headerSchema"]["properties"] = json!({"x-okapi": secret()});
    Project::of(&book(json!({}), link))
}

#[test]
fn a_private_header_goes_from_all_of_its_link() {
    let both = json!({"X-OKAPI": "1", "X-Shown": "1"});
    for link in [
        json!({"http_header": both}),
        json!({"requestHeaders": {"X-Okapi": {"type": "string"}, "X-Shown": "1"}}),
        json!({"requestHeaders": {"properties": {"X-Okapi": {}, "X-Shown": {}}}}),
        json!({"http_header": both, "headerSchema": {"required": ["X-Okapi"], "example": {"X-Okapi": "1"}}}),
        json!({"http_header": both, "x-codeSamples": [{"lang": "sh", "source": "curl -H 'X-Okapi: 1'"}]}),
        json!({"responses": {"200": {"headers": both}}}),
        json!({"targetHints": {"X-Okapi": "1", "Vary": ["X-Okapi", "X-Shown"]}}),
        json!({"response_example": {"head": "HTTP/1.1 200 OK\nX-Okapi: 1\nX-Shown: 1", "body": "{}"}}),
    ] {
        let project = with_private_header(link).config(
            "[endpoint_options]\nattributes = ['http_header', 'targetHints', 'response_example']",
        );
        assert_private(&project, &["X-Shown"]);
    }
}

#[test]
fn a_private_pattern_or_response_header_matches_in_any_case() {
    let both = json!({"X-Okapi-Id": "1", "X-Shown": "1"});
    for link in [
        json!({"headerSchema": {"type": "object", "patternProperties": {"^x-okapi": secret()}}, "http_header": both}),
        json!({"responses": {"200": {"headers": {"x-okapi-id": secret()}}}, "targetHints": both}),
    ] {
        assert_private(&Project::of(&book(json!({}), link)), &["X-Shown"]);
    }
}

#[test]
fn the_configuration_and_a_link_hide_each_others_headers() {
    let config = "[endpoint_options.curl_headers]\nX-Okapi = '1'\nX-Shown = '1'\n\
        [responses.429]\ndescription = 'Wait.'\nheaders = {X-OKAPI = '1'}";
    assert_private(&with_private_header(json!({})).config(config), &["X-Shown"]);

    let link = json!({"http_header": {"X-Okapi": "1", "X-Shown": "1"}});
    let project = Project::of(&book(json!({}), link))
        .config("[endpoint_options.curl_headers]\nx-okapi = {private = true}");
    assert_private(&project, &["X-Shown"]);
}

#[test]
fn an_unrelated_resource_keeps_a_configured_header() {
    let site = with_private_header(json!({}))
        .json("schemas/shelf.json", &plain("Shelf"))
        .config("[endpoint_options.curl_headers]\nx-okapi = '1'")
        .site();
    assert!(!site["book.html"].contains("okapi"));
    assert_has(&site["shelf.html"], &["x-okapi"]);
}
