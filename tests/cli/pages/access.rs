//! The overview's servers and ways to authenticate, and the data with which the console sets them.

use serde_json::{Map, Value, json};

use crate::support::*;

const OAUTH: &str = r#"
[security.app]
type = "oauth2"
flows.implicit = { authorizationUrl = "https://id.test/old", scopes = {} }
flows.clientCredentials = { tokenUrl = "/token", scopes = { "a:r" = "Reads.", "a:w" = "Writes." } }
flows.authorizationCode = { authorizationUrl = "https://id.test/ask", tokenUrl = "https://id.test/token", scopes = {} }
"#;

fn console_data(script: &str) -> Value {
    let (_, json) = script.split_once('=').unwrap();
    parse(json.trim_end().trim_end_matches(';'))
}

fn books(links: Value) -> Project {
    Project::of(&json!({"title": "Book", "links": links}))
}

#[test]
fn the_console_knows_the_flows_that_it_can_run_and_the_scopes_of_each_endpoint() {
    let link = json!({"title": "List", "href": "/books", "security": [{"app": ["a:r"]}]});
    let site = books(json!([link])).config(OAUTH).site();
    let data = console_data(&site["console-data.js"]);

    assert_eq!(
        data["access"]["flows"],
        json!([
            {"scheme": "app", "authorization_url": "https://id.test/ask", "token_url": "https://id.test/token", "scopes": []},
            {"scheme": "app", "authorization_url": null, "token_url": "/token", "scopes": ["a:r", "a:w"]},
        ])
    );
    let needed = &data["endpoints"]["book-list"]["ways"][0][0];
    assert_eq!(needed["scopes"], json!(["a:r"]));
    assert!(data["access"]["credentials"]["app"].get("scopes").is_none());
}

#[test]
fn the_main_server_is_the_apis_even_if_the_first_endpoint_is_elsewhere() {
    let links = json!([
        {"title": "Upload", "href": "https://files.test/books"},
        {"title": "List", "href": "/books"},
    ]);
    let site = books(links).config("api_url = \"https://a.test\"").site();
    let data = console_data(&site["console-data.js"]);
    assert_eq!(data["access"]["main"]["server"], "https://a.test");
}

#[test]
fn the_overview_of_a_large_site_loads_the_credentials_without_all_endpoints() {
    let mut definitions = Map::new();
    for number in 0..45 {
        let link = json!({"title": "List", "href": format!("/things{number}")});
        let resource = json!({"title": format!("Thing{number}"), "links": [link]});
        definitions.insert(format!("thing{number}"), resource);
    }
    let project = Project::of(&json!({"definitions": definitions}));
    let site = project.config(OAUTH).site();

    assert_has(
        &site["index.html"],
        &[" console-data/index.js ", "class=\"open-access\""],
    );
    let data = console_data(&site["console-data/index.js"]);
    // The overview shares its file with the first few pages.
    assert!(data["endpoints"].get("thing0-list").is_some());
    assert!(data["endpoints"].get("thing44-list").is_none());
    assert_eq!(data["access"]["credentials"]["app"]["prefix"], "Bearer ");
}

#[test]
fn several_servers_share_one_title() {
    let config = "servers = [\"https://a.test\", \"https://b.test\"]\ntry_it = false";
    let site = books(json!([{"href": "/books"}])).config(config).site();
    let overview = &site["index.html"];

    assert_eq!(overview.matches("Base URL").count(), 1);
    assert_has(overview, &["Base URLs", "https://a.test", "https://b.test"]);
    assert!(!overview.contains("open-access"));
}
