//! Documents that are split over files, and YAML as people write it.

use super::checks::findings;
use crate::support::*;

const HEAD: &str = "openapi: 3.0\ninfo: {title: Shop, version: 1.10}\n";
const PEN: &str = "type: object\nproperties: {colour: {type: string, example: teal}}\n";

fn with_root(rest: &str) -> Project {
    Project::new().file("openapi.yaml", format!("{HEAD}{rest}"))
}

/// Returns `paths` with one operation, whose response has the schema at `reference`.
fn paths_with(reference: &str) -> String {
    let content = format!("{{application/json: {{schema: {{$ref: '{reference}'}}}}}}");
    format!("paths: {{/pens: {{get: {{responses: {{200: {{content: {content}}}}}}}}}}}\n")
}

/// Returns a project whose only operation takes its description from `file`.
fn described_by(file: &str) -> Project {
    with_root(&format!(
        "paths: {{/pens: {{get: {{description: {{$ref: {file}}}, responses: {{204: {{}}}}}}}}}}"
    ))
}

#[track_caller]
fn assert_shows_the_pen(project: &Project) {
    assert_eq!(findings(project), [""; 0]);
    assert_eq!(data(&project.endpoints()[0]["response"])["colour"], "teal");
}

#[test]
fn a_description_and_a_code_sample_may_be_text_files() {
    let root = "
paths:
  /pens:
    get:
      description: {$ref: text/pens.md}
      x-codeSamples: {$ref: samples/list.yaml}
      responses:
        200:
          content:
            application/xml:
              schema: {type: object, description: {$ref: text/pen}}
              example: {$ref: text/pen.xml}
";
    let project = with_root(root)
        .file(
            "text/pens.md",
            "---\ntitle: Quux\n---\nNote: all **pens**.\n",
        )
        .file("text/pen", "One fountain pen.")
        .file("text/pen.xml", "<pen>mauve</pen>")
        .file("samples/list.yaml", "[{lang: Go, source: {$ref: list.go}}]")
        .file("samples/list.go", "ListAllPens()\n");

    assert_eq!(findings(&project), [""; 0]);
    let model = project.model().to_string();
    assert_has(
        &model,
        &["Note: all", "One fountain pen", "mauve", "ListAllPens"],
    );
    assert!(!model.contains("Quux"));
}

#[test]
fn a_text_file_that_is_not_for_readers_stays_out() {
    for (name, text, config) in [
        ("a.md", "---\ndraft: true\n---\nZebra", ""),
        ("a.md", "\n\n---\nx-internal: true\n---\nZebra", ""),
        ("a.md", "Zebra", "dont_parse = ['a.md']"),
        (".env", "Zebra", ""),
    ] {
        let project = described_by(name).file(name, text).config(config);
        assert_eq!(project.codes(), ["unresolved-ref"], "{text}");
        assert!(
            project
                .outputs()
                .values()
                .all(|text| !text.contains("Zebra"))
        );
    }
}

#[test]
fn a_text_file_must_be_in_the_project() {
    let inner = described_by("../a.md").read("openapi.yaml");
    let project = Project::new()
        .file("inner/openapi.yaml", inner)
        .file("inner/docs-config.toml", "")
        .file("a.md", "Zebra");

    let run = project.succeed("model --config inner/docs-config.toml");
    assert_has(&run.stderr, &["outside the project"]);
    assert!(!run.stdout.contains("Zebra"));
}

#[test]
fn a_remote_schema_is_not_fetched_and_no_local_one_stands_in() {
    let paths = paths_with("https://other.example/a.yaml#/components/schemas/Pen");
    let project = with_root(&format!(
        "{paths}components: {{schemas: {{Pen: {{example: teal}}}}}}"
    ));

    assert_has(
        &project.fail("check"),
        &["openapi.yaml:3:", "never fetched"],
    );
    assert!(
        !project.endpoints()[0]["response"]
            .to_string()
            .contains("teal")
    );
}

#[test]
fn a_pointer_may_pass_through_references() {
    let paths = paths_with("#/components/schemas/Box/properties/pen");
    let project = with_root(&format!("{paths}components: {{$ref: parts/all.yaml}}"))
        .file("parts/all.yaml", "schemas: {$ref: 'more.yaml#/list'}")
        .file("parts/more.yaml", "list: {Box: {$ref: box.yaml}}")
        .file("parts/box.yaml", "properties: {pen: {$ref: pen.yaml}}")
        .file("parts/pen.yaml", PEN);
    assert_shows_the_pen(&project);
}

#[test]
fn a_pointer_through_a_circle_leads_nowhere() {
    let paths = paths_with("#/x-a/b");
    let project = with_root(&format!("{paths}x-a: {{$ref: '#/x-a/c'}}"));
    assert_eq!(project.codes(), ["unresolved-ref"]);
}

#[test]
fn a_fragment_may_refer_back_to_the_root() {
    let root = "paths: {$ref: 'parts/a.yaml#/paths'}\ntags: {$ref: parts/tags.yaml}\n\
        components: {schemas: {Pen: {properties: {colour: {example: teal}}}}}";
    for address in ["../openapi.yaml", ""] {
        let paths = paths_with(&format!("{address}#/components/schemas/Pen"));
        let project = with_root(root)
            .file("parts/a.yaml", paths)
            .file("parts/tags.yaml", "[{name: pens, x-displayName: Quills}]");
        assert_shows_the_pen(&project);
        assert_eq!(project.model()["sections"][0]["title"], "Quills");
    }
}

#[test]
fn a_listed_fragment_is_found_by_its_id() {
    let project = with_root(&paths_with("https://shop.example/pen"))
        .file("a.yaml", format!("$id: https://shop.example/pen\n{PEN}"))
        .config("schemas = ['*.yaml']");
    assert_eq!(project.codes(), ["passed-over"]);
    assert_eq!(data(&project.endpoints()[0]["response"])["colour"], "teal");
}

#[test]
fn a_broken_fragment_is_left_out_unless_it_may_hide_something() {
    let root = "paths:\n  /inks: {$ref: inks.yaml}\n  /pens: {get: {responses: {204: {}}}}";
    for config in ["", "schemas = ['*.yaml']"] {
        let project = with_root(root)
            .file("inks.yaml", "get:\n  summary: a: b\n")
            .config(config);
        assert_eq!(project.endpoints().len(), 1);
        let messages = project.succeed("build").stderr;
        assert_has(&messages, &["inks.yaml:2:", "openapi.yaml:4:"]);

        project.write("inks.yaml", "x-internal: true\nget: [");
        assert_has(&project.fail("build"), &["syntax", "inks.yaml"]);
    }
}

#[test]
fn anchors_numbers_dates_and_escaped_pointers_are_read() {
    let root = "
x-shared: &shared
  parameters:
    - {name: id, in: path, required: true, schema: {type: string, format: date, example: 2024-01-02}}
paths:
  /pens/{id}:
    <<: *shared
    get: {responses: {204: {description: Fine.}}}
  /inks/{id}:
    parameters: [{$ref: '#/paths/~1pens~1%7Bid%7D/parameters/0'}]
    get: {responses: {204: {description: Fine.}}}
";
    let project = with_root(root);
    assert_eq!(findings(&project), [""; 0]);

    let endpoints = project.endpoints();
    assert_eq!(endpoints.len(), 2);
    for endpoint in endpoints {
        assert_has(&endpoint["request"]["url"].to_string(), &["/2024-01-02"]);
    }
}
