//! Example values.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn an_authors_value_is_shown_as_written() {
    let schema = parse(
        r#"{"properties": {"e": {"example": null}, "d": {"default": false}, "c": {"examples": [0]}, "b": {"example": "", "default": "x"},
        "a": {"example": 18446744073709551617}, "price": {"example": 1.50}, "wrong": {"type": "integer", "example": "x"}}}"#,
    );
    assert_eq!(
        example(schema).to_string(),
        r#"{"e":null,"d":false,"c":0,"b":"","a":18446744073709551617,"price":1.50,"wrong":"x"}"#
    );
}

#[test]
fn the_example_of_a_part_is_completed_for_the_whole() {
    let schema = json!({"allOf": [{"properties": {"a": {}}, "example": {"a": "own"}}, {"required": ["b"], "properties": {"b": {"const": 2}}}]});
    assert_eq!(example(schema), json!({"a": "own", "b": 2}));
    assert_eq!(
        example(
            json!({"allOf": [{"type": "integer", "example": 1}, {"minimum": 50, "maximum": 50}]})
        ),
        50
    );
}

#[test]
fn generated_values_look_real() {
    let text = json!({"type": "string"});
    let found = example(json!({"properties": {
        "contactEmail": text, "created_at": text, "avatar_url": text, "currency": text, "price": {"type": "number"},
        "key": {"type": "string", "format": "uuid"}, "seen": {"pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}:[0-9]{2}$"},
    }}));
    assert_eq!(
        (&found["contactEmail"], &found["created_at"]),
        (
            &json!("jane.doe@example.com"),
            &json!("2025-03-14T09:26:53Z")
        )
    );
    assert_eq!(
        (&found["currency"], &found["price"], &found["seen"]),
        (&json!("USD"), &json!(19.99), &json!("2025-03-14 09:26:53"))
    );
    assert!(
        found["avatar_url"].as_str().unwrap().ends_with(".png")
            && found["key"].as_str().unwrap().len() == 36
    );
}

#[test]
fn a_narrow_range_gives_its_middle() {
    assert_eq!(
        example(json!({"type": "number", "minimum": 0, "maximum": 1})),
        0.5
    );
}

#[test]
fn boolean_schemas_tuples_and_maps() {
    let found = example(json!({"properties": {
        "yes": true, "no": false, "point": {"items": [{"const": 3}, {"const": "n"}], "additionalItems": false},
        "stock": {"additionalProperties": {"type": "integer", "example": 6}},
    }}));
    assert!(found.get("yes").is_some() && found.get("no").is_none());
    assert_eq!(
        (&found["point"], &found["stock"]),
        (&json!([3, "n"]), &json!({"key": 6}))
    );
}

#[test]
fn recursion_ends_in_a_valid_value() {
    let schema = json!({"required": ["kids", "next", "sum"], "properties": {
        "kids": {"type": "array", "items": {"$ref": "#"}}, "next": {"oneOf": [{"$ref": "#"}, {"type": "null"}]}, "up": {"$ref": "#"}, "sum": {"$ref": "#/$defs/sum"},
    }, "type": "object", "$defs": {"sum": {"oneOf": [{"type": "object", "required": ["of"], "properties": {"of": {"$ref": "#/$defs/sum"}}}, {"const": 1}]}}});
    assert_eq!(
        example(schema),
        json!({"kids": [], "next": {"kids": [], "next": null, "sum": {"of": 1}}, "sum": {"of": 1}})
    );
}

#[test]
fn the_id_in_the_url_is_the_id_in_the_response() {
    for (schema, link) in [
        (
            json!({"properties": {"id": {"type": "string", "format": "uuid"}}}),
            json!({"href": "/books/{id}"}),
        ),
        (
            json!({"properties": {"id": {"type": "integer"}}}),
            json!({"href": "/books/{book_id}"}),
        ),
        (
            json!({"properties": {"id": {"type": "integer"}}}),
            json!({"href": "/books/{id}", "hrefSchema": {"properties": {"id": {"example": 77}}}}),
        ),
        (
            json!({"properties": {"id": {"example": 1}}, "example": {"id": 2}}),
            json!({"href": "/books/{id}"}),
        ),
    ] {
        let found = endpoint(schema, link.clone());
        let id = data(&found["response"])["id"].to_string();
        assert_eq!(
            found["request"]["url"],
            format!("{API}/books/{}", id.trim_matches('"')),
            "{link}"
        );
    }
}

#[test]
fn a_choice_that_only_formats_tell_apart_has_an_example() {
    let schema = json!({"properties": {"mail": {"oneOf": [{"type": "string", "format": "email"}, {"const": ""}]}}});
    assert!(Project::of(&book(schema, json!({}))).codes().is_empty());
}

#[test]
fn where_no_value_exists_a_warning_says_so() {
    for impossible in [
        json!({"type": "integer", "minimum": 2, "maximum": 1}),
        json!({"type": "object", "required": ["it"], "properties": {"it": {"$ref": "#/properties/it"}}}),
    ] {
        let project = Project::of(&book(
            json!({"type": "object", "required": ["it"], "properties": {"it": impossible}}),
            json!({}),
        ));
        let codes = project.codes();
        assert!(
            !codes.is_empty() && codes.iter().all(|code| code == "no-valid-example"),
            "{codes:?}"
        );
        assert_has(
            &project.site()["book.html"],
            &["No valid example was found"],
        );
    }
}

#[test]
fn each_section_that_shows_an_impossible_schema_says_so() {
    let impossible =
        json!({"type": "object", "required": ["n"], "minProperties": 2, "maxProperties": 1});
    let user = |title| {
        book(
            json!({"title": title}),
            json!({"targetSchema": {"$ref": "../impossible.json"}}),
        )
    };
    let project = Project::new()
        .json("impossible.json", &impossible)
        .json("schemas/a.json", &user("A"))
        .json("schemas/b.json", &user("B"));
    assert_eq!(
        project
            .codes()
            .iter()
            .filter(|code| *code == "no-valid-example")
            .count(),
        1
    );
    let site = project.site();
    ["a.html", "b.html"]
        .iter()
        .for_each(|page| assert_has(&site[*page], &["No valid example was found"]));
}

#[test]
fn a_choice_without_a_value_says_so_wherever_it_is_shown() {
    let key = json!({"anyOf": [{"title": "code", "type": "string", "minLength": 3, "maxLength": 2}, {"title": "name", "type": "string"}]});
    let user = |title| {
        let link = json!({"href": "/x/{key}", "hrefSchema": {"properties": {"key": {"$ref": "../key.json"}}}});
        book(json!({"title": title}), link)
    };
    let project = Project::new()
        .json("key.json", &key)
        .json("schemas/a.json", &user("A"))
        .json("schemas/b.json", &user("B"));
    for endpoint in project.endpoints() {
        let choices = items(&endpoint["parameters"]["required"][0]["anyOf"]);
        let says_so = |choice: &serde_json::Value| {
            choice["constraints"]
                .to_string()
                .contains("No valid example")
        };
        assert_eq!(
            choices.iter().map(says_so).collect::<Vec<_>>(),
            [true, false]
        );
    }
}

#[test]
fn dense_cycles_cost_no_more_than_their_size() {
    let links = |from: usize| {
        (0..16)
            .filter(|to| *to != from)
            .map(|to| (format!("to{to}"), json!({"$ref": format!("#/$defs/n{to}")})))
            .collect::<Value>()
    };
    let nodes: Value = (0..16)
        .map(|at| (format!("n{at}"), json!({"properties": links(at)})))
        .collect();
    let site = Project::of(&book(
        json!({"$defs": nodes}),
        json!({"targetSchema": {"$ref": "#/$defs/n0"}}),
    ))
    .site();
    assert!(site.values().map(String::len).sum::<usize>() < 2_000_000);
    assert_has(&site["book.html"], &["id=\"book--type-n15\""]);
}
