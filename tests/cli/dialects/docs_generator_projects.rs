//! A json-schema-docs-generator project, unchanged.

use serde_json::{Value, json};

use crate::support::*;

fn project(more: Value) -> Project {
    let mut settings = json!({
        "apiURL": "https://lib.test/v3", "schemas": ["api/**/*.json"], "dontParse": ["api/draft.json"], "noDocs": ["/shared"], "dist": "./www",
        "endpointOptions": {"attributes": ["title", "needs_card"], "attributeParameters": ["name", "unit"], "curlHeaders": {"X-Card": "c1"}, "includeAdditionalProperties": false},
        "templates": ["views/*.handlebars"], "templateOptions": {"release": 7},
        "pages": {"index": "*", "loans": ["/loan", "/book"]},
    });
    more.as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| settings[key] = value.clone());
    let schema = json!({
        "id": "/book", "shelf": "B2", "required": ["ID"], "additionalProperties": {"reviews": {"type": "array"}},
        "properties": {"ID": {"example": 5}, "size": {"properties": {"height": {"example": 20, "unit": "cm"}}}},
    });
    Project::new()
        .json("package.json", &json!({"name": "x", "json-schema-docs": settings}))
        .json("api/book.json", &book(schema, json!({"href": "/books/{ID}", "needs_card": true})))
        .json("api/loan.json", &book(json!({"id": "/loan", "title": "Loan"}), json!({})))
        .json("api/shared.json", &json!({"id": "/shared", "properties": {"X-Key": {"example": "k9"}}}))
        .file("api/draft.json", "{")
        .file("views/index.handlebars", "{{release}} {{sections.length}} {{#sections}}{{_id}}{{shelf}} {{/sections}}")
        .file("views/loans.handlebars", "{{#each sections}}{{#each endpoints}}{{uri}} {{needs_card}} {{{curl}}}{{/each}}{{> rows definition.properties}}{{{definition.example}}}{{/each}}")
        .file("views/rows.handlebars", "{{#each this}}[{{name}}{{unit}}{{#if _fields}}{{> rows _fields}}{{/if}}]{{/each}}")
}

#[test]
fn it_builds_with_its_own_templates() {
    let project = project(json!({}));
    project.succeed("build --strict");
    assert_eq!(project.read("www/index.html"), "7 2 /bookB2 /loan ");
    let loans = project.read("www/loans.html");
    assert!(
        loans.starts_with("/books  curl 'https://lib.test/v3/books'"),
        "{loans}"
    );
    assert_has(
        &loans,
        &[
            "/books/:ID true curl 'https://lib.test/v3/books/5' \\\n  -H 'X-Card: c1'",
            "[id][size[heightcm]][reviews]",
            "\"id\": 5",
        ],
    );
    assert!(!loans.contains("\"reviews\""));
}

#[test]
fn headers_may_be_a_schema_and_old_keys_only_warn() {
    for headers in [
        json!({"properties": {"X-Key": {"example": "k9"}}}),
        json!({"$ref": "/shared"}),
        json!("/shared"),
    ] {
        let project = project(
            json!({"endpointOptions": {"curlHeaders": headers}, "theme": "bootstrap", "debug": true}),
        );
        assert_eq!(
            project.endpoints()[0]["request"]["headers"],
            json!({"X-Key": "k9"})
        );
        assert_has(
            &project.succeed("build").stderr,
            &["note[theme-replaced]", "warning[unknown-config-key]"],
        );
    }
}

#[test]
fn mistakes_name_their_file_and_line() {
    assert_has(
        &project(json!({"pages": {"index": ["/boko"]}})).fail("build"),
        &["package.json:", "did you mean `/book`?"],
    );
    let broken = project(json!({})).file(
        "views/rows.handlebars",
        "ok\n{{#each this}}\n  {{money price}}\n{{/each}}",
    );
    assert_has(
        &broken.fail("build"),
        &["views/rows.handlebars:3:3", "no helper named `money`"],
    );
    assert!(!broken.path("www").exists());
}
