//! Each keyword, as a reader gets it.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn constraints_are_plain_words() {
    let ab = json!({"a": {}, "b": {}});
    for (schema, expected) in [
        (
            json!({"minimum": 0, "exclusiveMinimum": true, "maximum": 9}),
            vec!["Greater than 0 and at most 9"],
        ),
        (
            json!({"exclusiveMaximum": 1.5, "multipleOf": 0.5}),
            vec!["Less than 1.5", "A multiple of 0.5"],
        ),
        (
            json!({"allOf": [{"minLength": 2, "pattern": "^a"}, {"minLength": 3, "maxLength": 5, "pattern": "z$"}]}),
            vec!["3 to 5 characters", "Matches `^a`", "Matches `z$`"],
        ),
        (
            json!({"enum": ["a", 1, null], "default": 1}),
            vec!["One of `\"a\"`, `1`, `null`", "Defaults to `1`"],
        ),
        (
            json!({"oneOf": [{"const": 1, "title": "Low"}, {"const": 2}]}),
            vec!["One of `1` (`Low`), `2`"],
        ),
        (
            json!({"items": {"maxLength": 4}, "minItems": 1, "uniqueItems": true}),
            vec![
                "At least 1 item",
                "No repeated items",
                "Each item: at most 4 characters",
            ],
        ),
        (
            json!({"contains": {"const": 7}, "minContains": 2}),
            vec!["Contains at least 2 items where the item is `7`"],
        ),
        (
            json!({"prefixItems": [{}], "unevaluatedItems": false}),
            vec!["No further items"],
        ),
        (
            json!({"properties": ab, "oneOf": [{"required": ["a"]}, {"required": ["b"]}]}),
            vec!["Exactly one of `a`, `b`"],
        ),
        (
            json!({"properties": ab, "anyOf": [{"required": ["a", "b"]}, {"required": ["b"]}]}),
            vec!["At least one of (`a` and `b`), `b`"],
        ),
        (
            json!({"properties": ab, "not": {"required": ["a", "b"]}}),
            vec!["`a` and `b` must not be present together"],
        ),
        (
            json!({"type": "string", "not": {"enum": ["x", "y"]}}),
            vec!["Not allowed: the value is one of `\"x\"`, `\"y\"`"],
        ),
        (
            json!({"properties": ab, "dependencies": {"a": ["b"], "b": {"properties": {"a": {"minimum": 1}}}}}),
            vec!["`a` requires `b`", "If `b` is present: `a` is at least 1"],
        ),
        (
            json!({"properties": ab, "if": {"properties": {"a": {"const": 1}}}, "then": {"required": ["b"]}, "else": {"properties": {"b": false}}}),
            vec![
                "If `a` is `1`: `b` is required",
                "Unless `a` is `1`: `b` is not allowed",
            ],
        ),
        (
            json!({"propertyNames": {"pattern": "^x"}, "maxProperties": 2, "unevaluatedProperties": false}),
            vec![
                "At most 2 properties",
                "Each key matches `^x`",
                "No other properties",
            ],
        ),
    ] {
        assert_eq!(
            field(schema.clone())["constraints"],
            json!(expected),
            "{schema}"
        );
    }
}

#[test]
fn types_read_naturally() {
    for (schema, name, label) in [
        (
            json!({"type": ["null", "string"], "format": "uuid"}),
            "string or null",
            "string (uuid) or null",
        ),
        (
            json!({"anyOf": [{"type": "null"}, {"type": "integer"}]}),
            "integer or null",
            "integer or null",
        ),
        (
            json!({"type": "number", "nullable": true}),
            "number or null",
            "number or null",
        ),
        (
            json!({"items": {"items": {"type": "number"}}}),
            "array",
            "array of arrays of numbers",
        ),
        (
            json!({"allOf": [{"type": "number"}, {"type": ["integer", "string"]}]}),
            "integer",
            "integer",
        ),
        (json!({"items": {"$ref": "#"}}), "array", "array of Book"),
        (json!(true), "any", "any"),
    ] {
        let found = field(schema.clone());
        assert_eq!(
            (&found["type"], &found["type_label"]),
            (&json!(name), &json!(label)),
            "{schema}"
        );
    }
}

#[test]
fn unnamed_properties_and_tuple_positions_are_fields() {
    let map = field(
        json!({"patternProperties": {"^x-": {"type": "integer"}}, "additionalProperties": {"type": "boolean"}}),
    );
    assert_eq!(
        (
            column(&map["fields"], "name"),
            column(&map["fields"], "type")
        ),
        (
            vec!["/^x-/".into(), "*".into()],
            vec!["integer".into(), "boolean".into()]
        )
    );
    let tuple = field(
        json!({"items": [{"type": "number"}, {"type": "string"}], "additionalItems": {"type": "null"}}),
    );
    assert_eq!(column(&tuple["fields"], "name"), ["[0]", "[1]", "[2…]"]);
}

#[test]
fn a_conditional_property_says_when() {
    let found = definition(
        json!({"properties": {"kind": {}}, "if": {"properties": {"kind": {"const": "e"}}}, "then": {"properties": {"url": {"type": "string"}}}}),
    );
    assert_eq!(
        found["properties"][1]["constraints"],
        json!(["Only if `kind` is `\"e\"`"])
    );
}

#[test]
fn each_choice_has_the_shared_fields_and_an_example() {
    let choice = |title: &str, name: &str| json!({"title": title, "required": [name], "properties": {name: {"const": title}}});
    let found = definition(
        json!({"allOf": [{"properties": {"pages": {"const": 9}}}, {"oneOf": [choice("Print", "isbn"), choice("Audio", "voice")]}]}),
    );
    assert_eq!(column(&found["objects"], "title"), ["Print", "Audio"]);
    assert_eq!(
        column(&found["objects"][1]["properties"], "name"),
        ["pages", "voice"]
    );
    let examples: Vec<Value> = items(&found["objects"])
        .iter()
        .map(|object| data(&object["example"]))
        .collect();
    assert_eq!(
        examples,
        [
            json!({"pages": 9, "isbn": "Print"}),
            json!({"pages": 9, "voice": "Audio"})
        ]
    );
}

#[test]
fn a_choice_of_plain_values_borrows_their_descriptions() {
    let found = field(
        json!({"anyOf": [{"type": "integer", "description": "its number"}, {"type": "string", "description": "its name"}]}),
    );
    assert_eq!(
        (&found["description"], items(&found["anyOf"]).len()),
        (&json!("its number, or its name"), 2)
    );
}

#[test]
fn marks_are_shown_on_sections_endpoints_and_fields() {
    let schema = json!({"stability": "prototype", "properties": {"old": {"deprecated": "Read `new`."}, "older": {"deprecationMessage": "Going."}, "new": {}}});
    let project = Project::of(&book(schema, json!({"deactivate_on": "2031-01-01"})));
    let section = &project.model()["sections"][0];
    assert_eq!(
        column(&section["definition"]["properties"], "deprecated"),
        ["true", "true", "false"]
    );
    assert_eq!(
        (
            &section["deprecated"],
            &section["endpoints"][0]["deprecated"]
        ),
        (&json!(false), &json!(true))
    );
    assert_has(
        &project.site()["book.html"],
        &[
            "Read <code>new</code>.",
            "Going.",
            "Stops working on 2031-01-01",
            ">prototype<",
        ],
    );
}

#[test]
fn a_cycle_links_to_the_one_place_that_describes_it() {
    let node = json!({"properties": {"next": {"$ref": "#/definitions/node"}}});
    let schema = json!({"definitions": {"node": node}, "properties": {"parent": {"$ref": "#"}, "first": {"$ref": "#/definitions/node"}}});
    let section = &Project::of(&book(schema, json!({}))).model()["sections"][0];
    assert_eq!(
        section["definition"]["properties"][0]["ref"],
        "book.html#book--object"
    );
    assert_eq!(
        section["definition"]["properties"][1]["fields"][0]["ref"],
        "book.html#book--type-node"
    );
    assert_eq!(column(&section["types"], "id"), ["book--type-node"]);
}
