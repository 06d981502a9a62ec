//! Servers at each level, and what the configuration makes of them.

use serde_json::{Value, json};

use super::super::{document, project};
use super::{changes, configured, exported, get, pens, two_documents};
use crate::support::server::Server;
use crate::support::*;

fn at(urls: &[&str]) -> Value {
    let servers: Vec<_> = urls.iter().map(|url| json!({"url": url})).collect();
    pens(json!({"servers": servers}))
}

fn regional(default: &str, choices: &[&str]) -> Value {
    let region = json!({"default": default, "enum": choices, "description": "Where data stays."});
    json!([{"url": "https://shop.example/{region}", "variables": {"region": region}}])
}

#[test]
fn any_url_gives_a_request_that_can_be_sent() {
    for (written, called) in [
        ("/v1/", "https://api.example.com/v1"),
        ("./v1.2", "https://api.example.com/v1.2"),
        ("/", "https://api.example.com"),
        ("//shop.example/v1", "https://shop.example/v1"),
        ("shop.example/a b", "https://shop.example/a%20b"),
        ("localhost:3000", "http://localhost:3000"),
        ("{host}/v1", "https://api.example.com/v1"),
        (
            "{scheme}://{tenant}.shop.example:{port}",
            "https://tenant.shop.example",
        ),
        ("wss://shop.example", "https://shop.example"),
    ] {
        let endpoints = project(&at(&[written])).endpoints();
        assert_eq!(
            endpoints[0]["request"]["url"],
            format!("{called}/pens"),
            "{written}"
        );
    }
}

#[test]
fn a_host_that_is_not_stated_is_neither_shown_nor_exported() {
    for (urls, shown) in [(&["/v1"][..], "/v1"), (&[], "/")] {
        let project = project(&at(urls));
        let code = format!("<code>{shown}</code>");
        assert_has(
            &project.site()["index.html"],
            &[&code, "The host is not stated"],
        );
        assert_eq!(exported(&project)["servers"], json!([{"url": shown}]));
    }
}

#[test]
fn the_configuration_overrides_the_servers() {
    let live = "https://live.example/v1";
    let test = "https://test.example/v1";
    let own = "https://own.example";
    for (written, api_url, expected) in [
        (vec![live, test], test, vec![test, live]),
        (vec![live, test], own, vec![own, test]),
        (vec!["/v1"], own, vec!["https://own.example/v1"]),
        (vec!["/v2"], live, vec![live]),
        (vec![], live, vec![live]),
    ] {
        let model = configured(&at(&written), &format!("api_url = \"{api_url}\"")).model();
        assert_eq!(column(&model["servers"], "url"), expected, "{written:?}");
    }

    let model = configured(&at(&[live, test]), &format!("servers = [\"{own}\"]")).model();
    assert_eq!(column(&model["servers"], "url"), [own]);
}

#[test]
fn the_servers_of_an_operation_reach_every_output() {
    let servers = regional("eu", &["eu", "us"]);
    let paths = json!({"/pens": get(json!({"servers": servers})), "/ink": get(json!({}))});
    let project = project(&document(paths, json!({})));

    let outputs = project.outputs();
    let shown = [
        "shop.example/{region}",
        "Where data stays.",
        "https://shop.example/eu/pens",
    ];
    assert_has(&outputs["pens.html"], &shown);
    assert_has(&outputs["export markdown"], &shown);
    assert_eq!(
        exported(&project)["paths"]["/pens"]["get"]["servers"],
        servers
    );

    let mock = Server::start(project, "mock --port 0");
    for (path, status) in [
        ("/eu/pens", 200),
        ("/us/pens", 200),
        ("/v1/pens", 404),
        ("/v1/ink", 200),
    ] {
        assert!(
            mock.get(path).starts_with(&format!("HTTP/1.1 {status}")),
            "{path}"
        );
    }
}

#[test]
fn the_diff_sees_only_a_server_that_is_gone() {
    let a = "https://a.example";
    let b = "https://b.example";
    let in_regions = |default, choices| pens(json!({"servers": regional(default, choices)}));
    for (old, new, expected) in [
        (at(&[a, b]), at(&[b, a]), None),
        (at(&[a]), at(&[b, a]), None),
        (at(&["/v1"]), at(&["https://a.example/v1"]), None),
        (
            in_regions("eu", &["eu", "us"]),
            in_regions("us", &["us", "eu"]),
            None,
        ),
        (at(&[a]), at(&[b]), Some("is now at `https://b.example`")),
        (
            at(&[a, b]),
            at(&[a]),
            Some("is no longer at `https://b.example`"),
        ),
        (at(&["/v1"]), at(&["/v2"]), Some("is now at `/v2`")),
        (
            in_regions("eu", &["eu", "us"]),
            in_regions("eu", &["eu"]),
            Some("shop.example/us"),
        ),
    ] {
        let found = changes(&old, &new);
        match expected {
            Some(words) => assert_has(&found.concat(), &[words]),
            None => assert!(found.is_empty(), "{found:?}"),
        }
    }
}

#[test]
fn a_password_in_any_server_gets_a_warning() {
    let servers = json!({"servers": [{"url": "https://ada:secret@shop.example"}]});
    let of_operation = document(json!({"/pens": get(servers.clone())}), json!({}));
    for document in [pens(servers), of_operation] {
        assert_eq!(project(&document).codes(), ["url-password"]);
    }
}

#[test]
fn a_later_document_without_servers_does_not_get_those_of_the_first() {
    let second = document(json!({"/ink": get(json!({}))}), json!({"servers": []}));
    let endpoints = two_documents(&pens(json!({})), &second).endpoints();
    assert_eq!(
        endpoints[0]["request"]["url"],
        "https://shop.example/v1/pens"
    );
    assert_eq!(
        endpoints[1]["request"]["url"],
        "https://api.example.com/ink"
    );
}
