//! Which samples there are, and their text. `tests/browser/samples.test.js` runs them.

use serde_json::{Value, json};

use crate::support::{Project, assert_has, book, column, items};

fn project(link: Value, config: &str) -> Project {
    Project::of(&book(json!({}), link)).config(config)
}

fn sample(link: Value, language: &str) -> String {
    let endpoints = project(link, &format!("samples = '{language}'")).endpoints();
    endpoints[0]["samples"][0]["code"]
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn the_configuration_chooses_the_languages_and_curl_stays() {
    for (config, expected) in [
        ("", "curl javascript python http"),
        (
            "samples = 'all'",
            "curl javascript python http ruby go php java",
        ),
        ("samples = ['Go', 'ruby', 'go']", "go ruby"),
        (
            "samples = ['java', 'all']",
            "java curl javascript python http ruby go php",
        ),
        ("samples = []", ""),
    ] {
        let endpoints = project(json!({"method": "GET"}), config).endpoints();
        assert_eq!(
            column(&endpoints[0]["samples"], "language").join(" "),
            expected
        );
        assert!(
            endpoints[0]["curl"]
                .as_str()
                .unwrap()
                .starts_with("curl 'https://")
        );
    }
}

#[test]
fn an_unknown_language_is_an_error_with_its_place() {
    let error = project(json!({}), "samples = ['curl', 'rust']").fail("build");
    assert_has(
        &error,
        &[
            "no request samples in `rust`",
            "docs-config.toml:1:20",
            "ruby, go, php, java",
        ],
    );
}

#[test]
fn the_markdown_export_has_curl_for_each_example() {
    let link =
        json!({"method": "POST", "schema": {"type": "object", "examples": [{"a": 1}, {"a": 2}]}});
    let project = project(link, "samples = 'go'");
    assert_eq!(items(&project.endpoints()[0]["request_examples"]).len(), 2);
    assert_eq!(
        project
            .succeed("export markdown")
            .stdout
            .matches("```sh\ncurl -X POST")
            .count(),
        2
    );
}

#[test]
fn curl_indents_json_and_no_other_body() {
    let json = sample(
        json!({"method": "POST", "schema": {"example": {"a": "b\nc"}}}),
        "curl",
    );
    assert!(
        json.ends_with("  -d '{\n    \"a\": \"b\\nc\"\n  }'"),
        "{json}"
    );
    let text = sample(
        json!({"method": "POST", "encType": "text/plain", "schema": {"example": "{\n}"}}),
        "curl",
    );
    assert!(text.ends_with("  --data-raw '{\n}'"), "{text}");
}

#[test]
fn the_length_of_a_file_is_not_stated() {
    let file = json!({"type": "string", "format": "binary"});
    for (media_type, schema) in [
        ("application/zip", &file),
        ("multipart/form-data", &json!({"properties": {"a": file}})),
    ] {
        let http = sample(
            json!({"method": "PUT", "encType": media_type, "schema": schema}),
            "http",
        );
        assert!(
            http.contains("\n< upload.") && !http.contains("Content-Length"),
            "{http}"
        );
    }
}

#[test]
fn samples_for_https_use_tls_and_check_the_host() {
    let link = json!({"method": "GET", "http_header": {"Host": "a.test", "X-Name": "é"}});
    assert_has(&sample(link.clone(), "ruby"), &["use_ssl: true"]);
    assert_has(&sample(link.clone(), "javascript"), &["node:https"]);
    assert_has(
        &sample(link, "java"),
        &[
            "(\"api.example.com\", 443)",
            "setEndpointIdentificationAlgorithm(\"HTTPS\")",
        ],
    );
}
