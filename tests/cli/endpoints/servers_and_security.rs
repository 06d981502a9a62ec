//! Servers, credentials and webhooks.

use serde_json::{Value, json};

use crate::support::*;

const SCHEMES: &str = "
[endpoint_options]
curl_headers = { Authorization = 'Bearer sk_1' }
[security.token]
type = 'oauth2'
flows.client_credentials = { token_url = 'https://id.test/token', scopes = { 'a:w' = 'Writes **a**.' } }
[security.login]
type = 'basic'
[security.key]
type = 'api_key'
in = 'query'
name = 'k'
[security.crumb]
type = 'api_key'
in = 'cookie'
name = 'c'
";

fn secured(security: Value) -> Project {
    Project::of(&book(
        json!({}),
        json!({"title": "Act", "href": "/books", "security": security}),
    ))
    .config(SCHEMES)
}

#[test]
fn a_sample_sends_the_first_way_and_no_other() {
    for (security, query, headers) in [
        (
            json!(["token", "key"]),
            "",
            json!({"Authorization": "Bearer sk_1"}),
        ),
        (
            json!("login"),
            "",
            json!({"Authorization": "Basic BASE64_OF_USER_AND_PASSWORD"}),
        ),
        (json!(["key"]), "?k=YOUR_API_KEY", json!({})),
        (
            json!([{"key": [], "crumb": []}]),
            "?k=YOUR_API_KEY",
            json!({"Cookie": "c=YOUR_API_KEY"}),
        ),
        (json!([]), "", json!({})),
    ] {
        let request = &secured(security.clone()).endpoints()[0]["request"];
        assert_eq!(request["url"], format!("{API}/books{query}"), "{security}");
        assert_eq!(request["headers"], headers, "{security}");
    }
}

#[test]
fn an_endpoint_says_what_it_needs_and_the_overview_explains_it() {
    let project = secured(json!([{"token": ["a:w"]}, "key"]));
    let site = project.site();
    assert_has(
        &site["book.html"],
        &[
            "Authentication: <a href=\"index.html#_security-token\">token</a> (<code>a:w</code>) or <a href=",
        ],
    );
    assert_has(
        &site["index.html"],
        &[
            "id=\"_security-token\"",
            "https://id.test/token",
            "Writes <strong>a</strong>",
            "YOUR_API_KEY",
        ],
    );
    let markdown = project.succeed("export markdown").stdout;
    assert_has(
        &markdown,
        &[
            "[token](#_security-token) (`a:w`) or [key](#_security-key)",
            "Scope `a:w`: Writes **a**.",
        ],
    );
    assert_has(&secured(json!([])).site()["book.html"], &["none needed"]);
    assert!(!Project::of(&plain("Book")).site()["book.html"].contains("Authentication"));
}

#[test]
fn a_link_overrides_its_resource() {
    let links = json!([{"href": "/a"}, {"href": "/b", "security": ["login"]}]);
    let found = Project::of(&json!({"title": "Book", "security": [], "links": links}))
        .config(SCHEMES)
        .endpoints();
    assert_eq!(
        (&found[0]["is_public"], &found[1]["is_public"]),
        (&json!(true), &Value::Null)
    );
    assert_eq!(
        found[1]["needed_credentials"][0]["schemes"][0]["name"],
        "login"
    );
}

#[test]
fn a_wrong_scheme_is_reported_with_its_place() {
    assert_has(
        &secured(json!(["tokn"])).fail("check"),
        &["unknown-scheme", "`token`", "schemas/"],
    );
    for (config, message) in [
        ("[security.a]\ntype = 'beare'", "`bearer`"),
        (
            "[security.a]\ntype = 'api_key'\nin = 'header'",
            "`name` is missing",
        ),
        (
            "[security.a]\ntype = 'oauth2'\nflows.implicit = {}",
            "`authorizationUrl` is missing",
        ),
        ("servers = [{ description = 'Live' }]", "`url` is missing"),
    ] {
        assert_has(
            &Project::of(&plain("Book")).config(config).fail("check"),
            &["docs-config.toml:", message],
        );
    }
}

#[test]
fn the_api_url_is_the_first_server() {
    let config = "api_url = 'https://b.test'\nservers = ['https://a.test', { url = 'https://b.test/', description = 'Live' }]";
    let project = Project::of(&plain("Book")).config(config);
    assert_eq!(
        column(&project.model()["servers"], "url"),
        ["https://b.test", "https://a.test"]
    );
    assert_has(
        &project.site()["index.html"],
        &["https://a.test", "https://b.test", "Live"],
    );
}

#[test]
fn each_root_serves_its_own_resources() {
    let mut project = Project::new();
    for version in ["v1", "v2"] {
        let link = json!({"rel": "self", "href": format!("https://lib.test/{version}")});
        let root = json!({"title": version, "properties": {"book": {"$ref": "book.json"}}, "links": [link]});
        project = project
            .json(&format!("schemas/{version}/api.json"), &root)
            .json(
                &format!("schemas/{version}/book.json"),
                &book(json!({}), json!({"href": "/books"})),
            );
    }
    let urls: Vec<_> = project
        .endpoints()
        .iter()
        .map(|found| found["request"]["url"].clone())
        .collect();
    assert_eq!(
        urls,
        ["https://lib.test/v1/books", "https://lib.test/v2/books"]
    );
}

#[test]
fn a_webhook_reads_as_a_response_and_needs_none_of_the_apis_credentials() {
    let fields = json!({"properties": {"id": {"const": 4, "readOnly": true}, "pin": {"const": 1, "writeOnly": true}}});
    let link =
        json!({"webhook": true, "method": "POST", "href": "{+url}", "schema": {"$ref": "#"}});
    let project = Project::of(&book(fields, link)).config(SCHEMES);
    let found = &project.endpoints()[0];
    assert_eq!(data(&found["request"]["body"]), json!({"id": 4}));
    assert_eq!(
        (
            &found["curl"],
            &found["samples"],
            &found["needed_credentials"]
        ),
        (&Value::Null, &json!([]), &Value::Null)
    );
    assert!(found["request"]["headers"]["Authorization"].is_null());
    assert_has(
        &project.site()["book.html"],
        &["The API sends this request to you."],
    );
    assert_has(
        &project.succeed("export markdown").stdout,
        &["The API sends this request to you.", "\"id\": 4"],
    );
}

#[test]
fn a_resources_404_needs_an_instance_in_the_url() {
    let links =
        json!([{"rel": "instances", "href": "/books"}, {"rel": "self", "href": "/books/{id}"}]);
    let schema = json!({"title": "Book", "responses": {"404": {"description": "No such book."}}, "links": links});
    let found = Project::of(&schema).endpoints();
    assert_eq!(column(&found[0]["responses"], "status"), ["200"]);
    assert_eq!(column(&found[1]["responses"], "status"), ["200", "404"]);
}
