//! What `docs check` says, and how.

use serde_json::{Value, json};

use crate::support::*;

const FAULTY: &str = r##"{
  "title": "Book",
  "required": ["nmae"],
  "definitions": {"year": {"type": "int"}, "a": {"$id": "twin"}, "b": {"$id": "twin"}},
  "properties": {
    "name": {"type": "string", "exmaple": "Emma"},
    "year": {"$ref": "#/definitions/yaer"},
    "pages": {"type": "integer", "example": "many", "minimum": "low"},
    "tags": {"items": {"maxLength": 1}, "default": ["a", "bb"]},
    "loop": {"$ref": "#/properties/loop"}
  },
  "x-index": {"$ref": "#/definitions/gone"},
  "title": "Book",
  "links": [{"href": "/books/{naem}"}, {"rel": "self"}]
}"##;

#[test]
fn one_run_reports_each_problem_once_with_its_place() {
    let short = Project::new()
        .file("schemas/a.json", FAULTY)
        .fail("check --message-format short");
    let expected = [
        ("3:16", "unknown-required", "did you mean `name`?"),
        ("4:36", "unknown-type", "read as `integer`"),
        ("4:79", "duplicate-id", "`twin`"),
        ("6:32", "unknown-keyword", "did you mean `example`?"),
        (
            "7:22",
            "unresolved-ref",
            "did you mean `#/definitions/year`?",
        ),
        (
            "8:45",
            "example-mismatch",
            "has the type string, not integer",
        ),
        ("8:64", "invalid-keyword", "`minimum` must be a number"),
        (
            "9:58",
            "example-mismatch",
            "`1` in this default has 2 characters, and the maximum is 1",
        ),
        ("10:22", "circular-ref", "leads back to itself"),
        (
            "12:23",
            "unresolved-ref",
            "the nearest pointer that exists is `#/definitions`",
        ),
        ("13:3", "duplicate-key", "`title`"),
        ("14:22", "unknown-variable", "did you mean `name`?"),
        ("14:40", "invalid-link", "no `href`"),
    ];
    assert_eq!(short.lines().count(), expected.len() + 1, "{short}");
    assert!(
        short
            .lines()
            .last()
            .unwrap()
            .starts_with("note[unread-keywords]")
    );
    for (line, (place, code, words)) in short.lines().zip(expected) {
        assert_has(
            line,
            &[&format!("schemas/a.json:{place}: warning[{code}]"), words],
        );
    }
}

#[test]
fn a_warning_fails_only_check_and_strict_and_the_page_marks_the_hole() {
    let project = Project::new().file("schemas/a.json", FAULTY);
    assert_has(
        &project.fail("build --strict"),
        &[
            "example-mismatch",
            "7 |     \"year\": {\"$ref\": \"#/definitions/yaer\"},",
            "^^^",
            "13 warnings",
        ],
    );
    assert!(!project.path("dist").exists());
    let built = project.succeed("build").stderr;
    assert_eq!(built.matches("warning[").count(), 3);
    assert_has(&built, &["8 more warnings"]);
    assert_has(
        &project.read("dist/book.html"),
        &["the reference <code>#/definitions/yaer</code> leads nowhere"],
    );
}

#[test]
fn json_goes_to_standard_output_with_every_part() {
    let found = &Project::new()
        .file(
            "schemas/a.yml",
            "type: object\nproperties:\n  é: {type: Strng}",
        )
        .problems()[0];
    let expected = json!({
        "severity": "warning", "code": "unknown-type", "message": "`Strng` is not a type", "file": "schemas/a.yml", "line": 3, "column": 13,
        "excerpt": "  é: {type: Strng}", "hint": "it is read as `string`",
    });
    assert_eq!(*found, expected);
}

#[test]
fn dozens_of_one_kind_stay_readable_and_allow_silences_them() {
    let properties: Value = (0..40)
        .map(|at| (format!("p{at}"), json!({"type": "int"})))
        .collect();
    let project = Project::new().file(
        "schemas/a.json",
        book(json!({"properties": properties}), json!({})).to_string(),
    );
    let text = project.fail("check");
    assert_eq!(
        (
            text.matches("warning[").count(),
            text.matches(" --> ").count()
        ),
        (40, 5)
    );
    assert!(text.lines().all(|line| line.len() < 200), "{text}");
    project
        .config("allow = ['unknown-type']")
        .succeed("build --strict");
}

#[test]
fn a_correct_schema_gets_no_warning() {
    let schema = json!({
        "$comment": "c", "x-team": "a", "version": "1", "tags": ["t"],
        "definitions": {"needs": {"required": ["b"]}, "base": {"properties": {"inner": {"properties": {"x": {}}}}}},
        "allOf": [{"$ref": "#/definitions/needs"}, {"$ref": "#/definitions/base"}],
        "properties": {"a": {"multipleOf": 0.01, "example": 0.07, "min": 0}, "b": {"type": "integer", "default": 1.0}, "inner": {"required": ["x"], "properties": {"y": {}}}, "never": false},
        "patternProperties": {"^n_": {}}, "required": ["n_1"],
        "oneOf": [{"required": ["a"]}, {"required": ["inner"]}],
    });
    assert_eq!(
        Project::of(&book(
            schema,
            json!({"href": "/books/{a}{?b}", "ranges": ["a"]})
        ))
        .problems(),
        Vec::<Value>::new()
    );
}
