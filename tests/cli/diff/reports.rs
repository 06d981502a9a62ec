//! What a reviewer reads: each edit once, and no pass without a comparison.

use serde_json::{Value, json};

use crate::support::*;

fn pair(old: Value, new: Value) -> Project {
    Project::new()
        .json("old/a.json", &old)
        .json("new/a.json", &new)
}

/// An API with twenty endpoints that each send and return an object which extends `base`.
fn extending(base: Value) -> Value {
    let mut links = Vec::new();
    for number in 0..20 {
        let own = format!("own{number}");
        let object = json!({"properties": {own: {}}, "allOf": [{"$ref": "#/definitions/base"}]});
        let href = format!("/things{number}");
        links.push(
            json!({"method": "POST", "href": href, "schema": object, "targetSchema": object}),
        );
    }
    json!({"title": "Thing", "definitions": {"base": base}, "links": links})
}

#[test]
fn an_edit_to_a_shared_schema_is_one_entry() {
    let with = |field: Value| json!({"properties": {"id": {}, "a": field}});
    for (old, new, message) in [
        (
            with(json!({"type": "string"})),
            with(json!({"type": "integer"})),
            "The field `a` now has the type integer",
        ),
        (
            with(json!({"maxLength": 9})),
            with(json!({"maxLength": 5})),
            "The request field `a` now has the maximum length 5",
        ),
        (
            with(json!({})),
            json!({"properties": {"id": {}}}),
            "The 200 response field `a` is gone",
        ),
        (
            json!({"properties": {"id": {}, "a": {}, "b": {}}}),
            json!({"properties": {"id": {}}}),
            "Each of the response fields `a`, `b` is gone",
        ),
        (
            json!({"properties": {"a": {}, "b": {}}}),
            json!({"properties": {"a": {}, "b": {}}, "required": ["a", "b"]}),
            "Each of the request fields `a`, `b` is now required",
        ),
    ] {
        let project = pair(extending(old), extending(new));
        let told = project.succeed("diff old new").stdout;
        assert_has(&told, &[message, "and 14 more", "1 change: 1 breaking"]);

        let changes = parse(&project.succeed("diff old new --format json").stdout);
        assert!(items(&changes).len() >= 40, "{changes}");
    }
}

#[test]
fn the_same_edit_to_two_objects_is_two_entries() {
    let api = |fields: Value| {
        let link =
            |href| json!({"method": "GET", "href": href, "targetSchema": {"properties": fields}});
        json!({"links": [link("/a"), link("/b")]})
    };
    let project = pair(api(json!({"id": {}, "name": {}})), api(json!({"id": {}})));
    assert_has(
        &project.succeed("diff old new").stdout,
        &["2 changes: 2 breaking"],
    );
}

#[test]
fn a_harmless_edit_takes_one_line_and_is_folded_in_markdown() {
    let mut new = extending(json!({"properties": {"id": {}, "a": {}}}));
    for href in ["/x", "/y"] {
        let links = new["links"].as_array_mut().unwrap();
        links.push(json!({"method": "GET", "href": href}));
    }
    let project = pair(extending(json!({"properties": {"id": {}}})), new);

    let told = project.succeed("diff old new").stdout;
    assert_eq!(told.lines().count(), 5, "{told}");
    assert_has(
        &told,
        &[
            "`a` is new (POST /things0 and 19 more; new/a.json:",
            "(GET /x; ",
            "(GET /y; ",
        ],
    );

    let markdown = project.succeed("diff old new --format markdown").stdout;
    assert_has(
        &markdown,
        &["<details>\n<summary>3 harmless changes</summary>\n\n- The "],
    );
    assert!(markdown.ends_with(")\n\n</details>\n"), "{markdown}");
}

#[test]
fn only_warnings_that_can_hide_a_change_are_printed() {
    let flawed = |title: &str| {
        let fields =
            json!({"a": {"type": "int"}, "b": {"$ref": "#/nowhere"}, "c": {"maxLength": []}});
        book(json!({"title": title, "properties": fields}), json!({}))
    };
    for (title, wanted) in [
        ("Old", vec!["unresolved-ref"]),
        ("Edited", vec!["unresolved-ref", "invalid-keyword"]),
    ] {
        let warnings = pair(flawed("Old"), flawed(title))
            .succeed("diff old new")
            .stderr;
        assert_has(&warnings, &wanted);
        assert_eq!(warnings.lines().count(), wanted.len(), "{warnings}");
    }
}

#[test]
fn two_sides_without_endpoints_are_an_error() {
    let swagger = json!({"swagger": "2.0", "paths": {}});
    let data = |name: &str| json!({"type": "object", "properties": {name: {}}});
    let files = "diff old/a.json new/a.json";

    let without_paths = pair(swagger.clone(), swagger);
    assert_has(&without_paths.fail(files), &["nothing was compared"]);
    let without_links = pair(data("a"), data("b"));
    assert_has(&without_links.fail(files), &["nothing was compared"]);

    let run = pair(data("a"), plain("Book")).succeed(files);
    assert_has(&run.stderr, &["the old version has no endpoints"]);
}

#[test]
fn two_projects_that_list_one_absolute_path_are_an_error() {
    let project = pair(plain("Old"), plain("New"));
    let config = format!("schemas = '{}'", project.path("new").display());
    let project = project
        .file("old/docs-config.toml", &config)
        .file("new/docs-config.toml", &config);
    assert_has(&project.fail("diff old new"), &["compared with themselves"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_check_fails_if_its_report_cannot_be_written() {
    // The unknown keyword gives a note, so that the check passes and has something to print.
    let project = Project::of(&book(json!({"x-shelf": 1}), json!({})));
    for format in ["json", "github"] {
        let arguments = format!("check --message-format {format}");
        assert!(!project.succeed(&arguments).stdout.is_empty());

        let full_disk = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let run = Run::of(project.command(&arguments).stdout(full_disk));
        assert_eq!(run.status, Some(1));
        assert_has(&run.stderr, &["cannot write the output"]);

        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Run::of(project.command(&arguments).stdout(writer)).status,
            Some(0)
        );
    }
}
