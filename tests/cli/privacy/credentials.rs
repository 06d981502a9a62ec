//! The schemes and scopes of private links, and passwords in URLs.

use serde_json::{Value, json};

use super::marks::assert_private;
use crate::support::*;

const SCHEMES: &str = r#"
[security.app]
type = "oauth2"
flows.clientCredentials = { tokenUrl = "https://shop.example/token", scopes = { browse = "Look.", "okapi:all" = "Okapi.", spare = "Unused." } }
[security.okapi]
type = "api_key"
in = "header"
name = "X-Okapi"
"#;

fn with_links(links: Value) -> Project {
    Project::of(&json!({"title": "Book", "links": links})).config(SCHEMES)
}

fn scheme_names(project: &Project) -> Vec<String> {
    column(&project.model()["security_schemes"], "name")
}

#[test]
fn a_scheme_or_scope_of_private_links_is_not_published() {
    let staff = json!(["okapi", {"app": ["browse", "okapi:all"]}]);
    let public = json!({"href": "/books", "security": [{"app": ["browse"]}]});
    let marked = json!({"title": "Staff", "private": true, "security": staff, "links": [{"href": "/staff"}]});
    let inheriting = json!({"title": "Audit", "$ref": "base.json", "links": [{"href": "/audit", "security": staff}]});

    for project in [
        with_links(json!([public, {"href": "/staff", "private": true, "security": staff}])),
        with_links(json!([public])).json("schemas/staff.json", &marked),
        with_links(json!([public]))
            .json("schemas/base.json", &json!({"private": true}))
            .json("schemas/audit.json", &inheriting),
    ] {
        assert_private(&project, &["browse"]);
        assert_has(&project.succeed("export openapi").stdout, &["spare"]);
    }
}

#[test]
fn a_link_without_security_accepts_the_public_schemes() {
    let staff =
        json!({"href": "/staff", "private": true, "security": ["okapi", {"app": ["okapi:all"]}]});
    let public = json!({"href": "/shelf", "security": ["app"]});
    let project = with_links(json!([{"href": "/books"}, public, staff]));
    assert_private(&project, &["YOUR_TOKEN"]);
    assert_eq!(project.codes(), ["private-scheme"]);

    // The public link needs one of the two, and nothing says which.
    let project = with_links(json!([{"href": "/books"}, staff]));
    assert_eq!(scheme_names(&project), ["app", "okapi"]);
    assert_eq!(project.codes(), ["private-scheme"; 2]);
}

#[test]
fn a_private_link_without_security_uses_every_scheme() {
    let staff = json!({"href": "/staff", "private": true});
    let project = with_links(json!([{"href": "/books", "security": ["app"]}, staff]));
    assert_eq!(scheme_names(&project), ["app"]);

    let project = with_links(json!([{"href": "/books"}, staff]));
    assert_eq!(scheme_names(&project), ["app", "okapi"]);
    assert!(project.codes().is_empty());
}

#[test]
fn a_password_in_a_url_gets_a_warning_that_does_not_print_it() {
    let url = "https://ada:hunter2@shop.example/v1";
    let shelf = || Project::of(&plain("Book"));
    let root = json!({"title": "API", "properties": {"book": {"$ref": "api.json"}}, "links": [{"rel": "self", "href": url}]});
    let with_flag = format!("--api-url {url}");

    for (project, flags) in [
        (shelf().config(&format!("api_url = '{url}'")), ""),
        (
            shelf().config(&format!("servers = ['{API}', {{url = '{url}'}}]")),
            "",
        ),
        (shelf(), with_flag.as_str()),
        (shelf().json("schemas/root.json", &root), ""),
        (
            Project::of(&book(json!({}), json!({"href": url, "method": "GET"}))),
            "",
        ),
    ] {
        let messages = project.fail(&format!("build --strict {flags}"));
        assert_has(&messages, &["url-password", "shop.example"]);
        assert!(!messages.contains("hunter2"), "{messages}");
    }
}

#[test]
fn a_url_without_a_real_password_gets_no_warning() {
    for url in [
        "https://shop.example:8443/a:b@c",
        "https://ada@shop.example",
        "https://ada:@shop.example",
        "https://ada:YOUR_PASSWORD@shop.example",
    ] {
        let project = Project::of(&plain("Book")).config(&format!("api_url = '{url}'"));
        assert!(project.codes().is_empty(), "{url}");
    }
}
