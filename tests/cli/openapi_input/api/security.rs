//! Security schemes, and which of them an operation needs.

use serde_json::{Value, json};

use super::super::{document, project};
use super::{changes, configured, exported, get, pens, two_documents};
use crate::support::server::Server;
use crate::support::*;

fn key(name: &str) -> Value {
    json!({"type": "apiKey", "in": "header", "name": name})
}

fn oauth(scopes: Value) -> Value {
    json!({"type": "oauth2", "flows": {"clientCredentials": {"tokenUrl": "/token", "scopes": scopes}}})
}

/// Returns a document with `GET path`, which needs `scheme` with `scopes`.
fn needing(path: &str, scheme: &Value, scopes: &[&str]) -> Value {
    let paths = json!({path: get(json!({"security": [{"main": scopes}]}))});
    document(
        paths,
        json!({"components": {"securitySchemes": {"main": scheme}}}),
    )
}

#[test]
fn each_kind_of_scheme_is_explained_sent_and_exported() {
    let open_id = json!({"type": "openIdConnect", "openIdConnectUrl": "https://id.example/config"});
    let jwt = json!({"type": "http", "scheme": "bearer", "bearerFormat": "JWT"});
    let digest = json!({"type": "http", "scheme": "digest"});
    for (scheme, words, header) in [
        (
            open_id,
            "https://id.example/config",
            json!("Bearer YOUR_TOKEN"),
        ),
        (jwt, "JWT", json!("Bearer YOUR_TOKEN")),
        (
            digest,
            "HTTP authentication",
            json!("Digest YOUR_CREDENTIALS"),
        ),
        (
            oauth(json!({})),
            "relative to the base URL",
            json!("Bearer YOUR_TOKEN"),
        ),
        (
            json!({"type": "mutualTLS"}),
            "shows its certificate",
            Value::Null,
        ),
    ] {
        let project = project(&needing("/pens", &scheme, &[]));
        let outputs = project.outputs();
        assert_has(&outputs["index.html"], &[words]);
        assert_has(&outputs["export markdown"], &[words]);
        assert_eq!(
            project.endpoints()[0]["request"]["headers"]["Authorization"],
            header
        );
        assert_eq!(
            exported(&project)["components"]["securitySchemes"]["main"],
            scheme
        );

        let status = if header.is_null() { " 200 " } else { " 401 " };
        assert_has(
            &Server::start(project, "mock --port 0").get("/v1/pens"),
            &[status],
        );
    }
}

#[test]
fn the_device_flow_survives_the_export() {
    let flow = json!({"deviceAuthorizationUrl": "https://id.example/device", "tokenUrl": "https://id.example/token"});
    let scheme = json!({"type": "oauth2", "flows": {"deviceAuthorization": flow}});
    let export = exported(&project(&needing("/pens", &scheme, &[])));
    let words = ["Device authorization flow", "Device authorization URL"];
    assert_has(&project(&export).site()["index.html"], &words);
}

#[test]
fn an_operation_that_says_nothing_accepts_only_what_the_document_lacks() {
    let document = pens(json!({"components": {"securitySchemes": {"main": key("X-Key")}}}));
    let overriding = "[security.main]\ntype = \"basic\"";
    for settings in ["", overriding] {
        let project = configured(&document, settings);
        assert_eq!(project.endpoints()[0]["needed_credentials"], Value::Null);
        let export = exported(&project);
        assert_eq!(export["security"], Value::Null);
        assert_eq!(export["paths"]["/pens"]["get"]["security"], Value::Null);
    }
    let model = configured(&document, overriding).model();
    assert_eq!(column(&model["security_schemes"], "type"), ["basic"]);

    let endpoints = configured(&document, "[security.own]\ntype = \"bearer\"").endpoints();
    let needed = items(&endpoints[0]["needed_credentials"]);
    assert_eq!(needed.len(), 1);
    assert_eq!(column(&needed[0]["schemes"], "name"), ["own"]);
}

#[test]
fn credentials_may_be_needless_or_optional() {
    for (security, words) in [
        (json!([]), "Authentication: none needed"),
        (json!([{}]), "Authentication: none needed"),
        (json!([{}, {"main": []}]), "Authentication: none or [main]"),
    ] {
        let mut document = needing("/pens", &key("X-Key"), &[]);
        document["paths"]["/pens"]["get"]["security"] = security;
        let export = exported(&project(&document));
        for document in [document, export] {
            assert_has(
                &project(&document).succeed("export markdown").stdout,
                &[words],
            );
        }
    }
}

#[test]
fn an_unknown_scheme_or_scope_gets_a_warning() {
    let scope = needing(
        "/pens",
        &oauth(json!({"pens:read": "Read."})),
        &["pens:raed"],
    );
    let scheme = pens(json!({"security": [{"main": []}]}));
    for (document, hint) in [(scope, "pens:read"), (scheme, "components/securitySchemes")] {
        assert_has(
            &project(&document).fail("build --strict"),
            &["unknown-scheme", "openapi.json", hint],
        );
    }
}

#[test]
fn a_scheme_that_only_private_operations_name_is_not_published() {
    let mut document = needing("/staff", &key("X-Zebra"), &[]);
    document["paths"]["/staff"]["get"]["x-internal"] = json!(true);
    document["paths"]["/pens"] = get(json!({}));
    for (name, text) in project(&document).outputs() {
        assert!(!text.contains("Zebra"), "{name}");
    }
}

#[test]
fn two_documents_share_a_scheme_only_if_they_agree() {
    let first = needing("/pens", &oauth(json!({"pens": "Pens."})), &["pens"]);
    let agreeing = two_documents(
        &first,
        &needing("/ink", &oauth(json!({"ink": "Ink."})), &["ink"]),
    );
    agreeing.succeed("build --strict");

    let clashing = two_documents(&first, &needing("/ink", &key("X-Key"), &[]));
    assert_has(
        &clashing.fail("build --strict"),
        &["b.json", "`main` in another way"],
    );
    assert_eq!(clashing.endpoints()[1]["needed_credentials"], Value::Null);
}

#[test]
fn the_diff_compares_the_words_of_http_schemes_in_any_case() {
    let with = |word| needing("/pens", &json!({"type": "http", "scheme": word}), &[]);
    assert!(changes(&with("digest"), &with("Digest")).is_empty());
    assert_has(
        &changes(&with("digest"), &with("hoba")).concat(),
        &["in another form"],
    );
}
