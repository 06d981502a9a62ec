//! Slips that leave a schema valid, and the correct schemas that look like them.

use serde_json::{Value, json};

use crate::support::*;

/// Each problem of a book with these `properties` and this `link`, as one line.
fn problems(properties: Value, link: Value) -> Vec<String> {
    let words = json!({"word": {"type": "string", "example": "open"}});
    let project = Project::of(&book(
        json!({"$defs": words, "properties": properties}),
        link,
    ));
    let line = |found: &Value| {
        format!(
            "{} {} {}",
            found["severity"], found["message"], found["hint"]
        )
    };
    project.problems().iter().map(line).collect()
}

#[track_caller]
fn assert_one(problems: &[String], wanted: &[&str]) {
    assert_eq!(problems.len(), 1, "{problems:?}");
    assert_has(&problems[0], wanted);
}

#[track_caller]
fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "{problems:?}");
}

#[test]
fn a_misspelt_rel_gets_a_note() {
    for (typed, meant) in [
        ("instnaces", "`instances`"),
        ("slef", "`self`"),
        ("destory", "`destroy`"),
        ("creat", "`create`"),
    ] {
        assert_one(
            &problems(json!({}), json!({"rel": typed, "method": "GET"})),
            &["note", meant],
        );
    }
    let own = [
        "Self",
        "shelf",
        "sell",
        "last",
        "creator",
        "created",
        "updates",
        "instance",
        "collections",
        "crate",
        "shop",
    ];
    assert_none(&problems(json!({}), json!({"rel": own})));
}

#[test]
fn a_dollar_before_a_variable_gets_a_note() {
    let properties = json!({"id": {}, "operation": {}});
    for href in ["/pens/${id}", "/pens?id=${id}", "/pens/v${id}/ink"] {
        assert_one(
            &problems(properties.clone(), json!({"href": href})),
            &["note", "as `{id}`"],
        );
    }
    for href in [
        "/pens/$count{?id}",
        "/pens/${operation}",
        "/pens?${id}=1",
        "/pens/%24{id}",
    ] {
        assert_none(&problems(properties.clone(), json!({"href": href})));
    }
}

#[test]
fn a_file_in_a_json_body_is_reported() {
    let file = json!({"type": "string", "format": "binary"});
    let upload = |field: &Value, key: &str| {
        let link = json!({"method": "POST", "schema": {"properties": {"scan": field}}, key: "multipart/form-data"});
        problems(json!({}), link)
    };

    assert_one(
        &upload(&file, "mediaType"),
        &["warning", "`scan`", "`encType`"],
    );
    for field in [
        &file,
        &json!({"type": "array", "items": file}),
        &json!({"properties": {"scan": file}}),
    ] {
        assert_one(&upload(field, "x-note"), &["note", "`scan`"]);
    }
    assert_none(&upload(&file, "encType"));
    assert_none(&upload(
        &json!({"format": "binary", "contentEncoding": "base64"}),
        "x-note",
    ));
}

#[test]
fn an_inherited_example_that_breaks_a_rule_gets_a_note() {
    let word = "#/$defs/word";
    for pin in [
        json!({"$ref": word, "pattern": "^[0-9]+$"}),
        json!({"$ref": word, "format": "uuid"}),
        json!({"allOf": [{"$ref": word}, {"maxLength": 2}]}),
    ] {
        let properties = json!({"pin": pin, "alias": {"$ref": "#/properties/pin"}});
        assert_one(&problems(properties, json!({})), &["note", "inherits"]);
    }
    for pin in [
        json!({"$ref": word, "maxLength": 9}),
        json!({"$ref": word, "maxLength": 2, "example": "ok"}),
        json!({"$ref": word, "enum": ["shut"]}),
    ] {
        assert_none(&problems(json!({"pin": pin}), json!({})));
    }
}

#[test]
fn an_inherited_example_that_breaks_a_rule_is_not_shown() {
    let word = json!({"type": "string", "examples": ["ajar", "sealed", "12"]});
    for (keyword, rule) in [("pattern", "^[0-9]+$"), ("format", "uuid")] {
        let pin = json!({"$ref": "#/$defs/word", keyword: rule});
        let schema = book(
            json!({"$defs": {"word": word}, "properties": {"pin": pin}}),
            json!({}),
        );
        let page = &Project::of(&schema).site()["book.html"];
        assert!(
            !page.contains("ajar") && !page.contains("sealed"),
            "{keyword}"
        );
    }
}

#[test]
fn a_hint_names_the_keyword_that_was_meant() {
    assert_one(
        &problems(json!({}), json!({"response": {"$ref": "#"}})),
        &["`targetSchema`"],
    );
    assert_one(
        &problems(json!({}), json!({"response": {"404": "No."}})),
        &["`responses`"],
    );
    assert_one(
        &problems(json!({"owner": {"targetSchema": {"$ref": "#"}}}), json!({})),
        &["`$ref`"],
    );
}

#[test]
fn an_unknown_required_name_is_pointed_at() {
    let link = json!({"method": "POST", "schema": {"properties": {"name": {}}}, "required": [1, "", "name", "nmae"]});
    let problems = Project::of(&book(json!({}), link)).problems();
    assert_has(problems[0]["excerpt"].as_str().unwrap(), &["nmae"]);
}
