//! `allow_removal`: removing what was past its date, or a prototype.

use serde_json::{Value, json};

use crate::support::*;

/// Where the marks stand in [`api`].
const SECTION: &str = "";
const ENDPOINT: &str = "/links/0";
const OBJECT: &str = "/links/0/targetSchema/properties/shelf";
const FIELD: &str = "/links/0/targetSchema/properties/shelf/items/properties/row";
const PARAMETER: &str = "/links/0/hrefSchema/properties/q";
const HEADER: &str = "/links/0/responses/200/headers/ETag";

fn api() -> Value {
    let shelf = json!({"type": "array", "items": {"properties": {"id": {}, "row": {}}}});
    json!({"title": "Book", "links": [
        {
            "method": "GET",
            "href": "/books",
            "hrefSchema": {"properties": {"q": {"type": "string"}}},
            "targetSchema": {"properties": {"shelf": shelf}},
            "responses": {"200": {"headers": {"ETag": {"type": "string"}}}},
        },
        {"method": "GET", "href": "/others"},
    ]})
}

/// A project whose old side has `marks`, and whose new side also lacks the part at `removed`.
fn removal(marks: &[(&str, &str, &str)], removed: &str) -> Project {
    let mut old = api();
    for (pointer, keyword, value) in marks {
        old.pointer_mut(pointer).unwrap()[keyword] = json!(value);
    }

    let mut new = old.clone();
    let (parent, name) = removed.rsplit_once('/').unwrap();
    match new.pointer_mut(parent).unwrap() {
        Value::Array(links) => links.remove(0),
        object => object.as_object_mut().unwrap().remove(name).unwrap(),
    };
    Project::new()
        .json("old/a.json", &old)
        .json("new/a.json", &new)
}

#[test]
fn a_removal_with_notice_is_breaking_until_the_configuration_accepts_it() {
    for (keyword, value, word, other_word) in [
        ("stability", "prototype", "prototype", "deactivated"),
        ("deactivate_on", "2020-02-29", "deactivated", "prototype"),
    ] {
        for (marked, removed) in [
            (ENDPOINT, ENDPOINT),
            (SECTION, ENDPOINT),
            (FIELD, FIELD),
            (OBJECT, FIELD),
            (ENDPOINT, FIELD),
            (HEADER, HEADER),
        ] {
            let project = removal(&[(marked, keyword, value)], removed);
            let run = project.run("diff old new --fail-on breaking");
            let setting = format!("allow_removal = [\"{word}\"]");
            assert_eq!(run.status, Some(1), "{marked} {removed}");
            assert_has(&run.stdout, &[&setting]);

            let project = project.config(&format!("allow_removal = '{other_word}'"));
            project.fail("diff old new --fail-on breaking");

            let run = project
                .config(&setting)
                .succeed("diff old new --fail-on any");
            assert_has(&run.stdout, &["apart from 1 that `allow_removal` accepts"]);
        }
    }
}

#[test]
fn a_parameter_is_accepted_too() {
    let project = removal(&[(PARAMETER, "stability", "prototype")], PARAMETER);
    project.fail("diff old new --fail-on any");
    let project = project.config("allow_removal = 'prototype'");
    project.succeed("diff old new --fail-on any");
}

#[test]
fn no_other_removal_is_accepted() {
    let prototype = (SECTION, "stability", "prototype");
    for (marks, removed) in [
        (vec![], FIELD),
        (vec![(FIELD, "deactivate_on", "2999-01-01")], FIELD),
        (vec![(FIELD, "deactivate_on", "2021-02-29")], FIELD),
        (vec![(FIELD, "deactivate_on", "next spring")], FIELD),
        (vec![(FIELD, "stability", "deprecated")], FIELD),
        (vec![(FIELD, "stability", "prototype")], OBJECT),
        (vec![prototype, (FIELD, "stability", "production")], FIELD),
        (
            vec![prototype, (ENDPOINT, "stability", "production")],
            ENDPOINT,
        ),
    ] {
        let project =
            removal(&marks, removed).config("allow_removal = ['deactivated', 'prototype']");
        let run = project.run("diff old new --fail-on breaking");
        assert_eq!(run.status, Some(1), "{marks:?}");
        assert_has(&run.stdout, &["is gone\n"]);
    }
}

#[test]
fn an_unknown_word_is_an_error() {
    let project = removal(&[], FIELD).config("allow_removal = ['prototypes']");
    assert_has(
        &project.fail("diff old new"),
        &["did you mean `prototype`?"],
    );
}
