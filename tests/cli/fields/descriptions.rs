//! Pages say what the schemas say, and all of it.

use serde_json::{Value, json};

use crate::support::*;

fn post(body: Value) -> Project {
    Project::of(&book(
        json!({"properties": {"id": {"const": 1}}}),
        json!({"method": "POST", "rel": "create", "schema": body}),
    ))
}

/// The words are on the page and in the Markdown export.
#[track_caller]
fn assert_shown(project: &Project, words: &[&str]) {
    assert_has(&project.site()["book.html"], words);
    assert_has(&project.succeed("export markdown").stdout, words);
}

fn needing(title: &str, name: &str) -> Value {
    json!({"title": title, "required": [name], "properties": {name: {"const": title}}})
}

#[test]
fn each_group_of_choices_has_its_own_heading() {
    let schema = json!({"allOf": [{"anyOf": [needing("Card", "card"), needing("Cash", "cash")], "oneOf": [needing("Post", "post"), needing("Van", "van")]}]});
    let found = definition(schema.clone());
    assert_eq!(
        [
            column(&found["objects"], "group"),
            column(&found["objects"], "group_label")
        ],
        [
            ["0", "0", "1", "1"],
            ["any_of", "null", "and_one_of", "null"]
        ]
    );
    assert_eq!(found["exclusive"], Value::Null);
    for project in [
        Project::of(&book(json!({"properties": {"it": schema}}), json!({}))),
        post(schema),
    ] {
        assert_shown(&project, &["Any of these", "And exactly one of these"]);
    }
}

#[test]
fn a_choice_is_named_by_what_selects_it_and_keeps_its_place() {
    let choice =
        |kind: &str| json!({"properties": {"object": {"const": "pet"}, "kind": {"const": kind}}});
    let found = definition(
        json!({"$defs": {"d": choice("dog")}, "oneOf": [choice("cat"), {"$ref": "#/$defs/d"}], "properties": {"age": {}}}),
    );
    assert_eq!(column(&found["objects"], "title"), ["cat", "dog"]);
    assert_eq!(
        column(&found["objects"][1]["properties"], "name"),
        ["object", "kind", "age"]
    );
}

#[test]
fn plain_choices_read_as_one_line() {
    let id = json!({"title": "id", "type": "string", "format": "uuid", "description": "Its id."});
    let name =
        json!({"title": "name", "type": "string", "maxLength": 9, "description": "Its name."});
    let found = field(json!({"anyOf": [id, name]}));
    assert_eq!(
        (&found["constraints"], &found["description"]),
        (
            &json!(["`id` (uuid) or `name` (at most 9 characters)"]),
            &json!("Its id, or Its name")
        )
    );
    assert_eq!(
        field(json!({"oneOf": [{"type": "string"}, {"type": "integer"}]}))["constraints"],
        json!([])
    );

    let values = json!({"oneOf": [{"const": 1, "description": "Low."}, {"const": 2, "title": "Top", "deprecated": "Use 1."}]});
    let found = field(values.clone());
    assert_eq!(found["constraints"], json!(["One of `1`, `2` (`Top`)"]));
    assert_eq!(
        column(&found["notes"], "description"),
        ["Low.", "**Deprecated.** Use 1."]
    );
    assert!(
        !post(json!({"properties": {"it": values}})).site()["book.html"].contains("one of these")
    );
}

#[test]
fn nothing_is_called_body_unless_it_is() {
    for body in [
        json!({"oneOf": [needing("Card", "card"), needing("Cash", "cash")]}),
        json!({"items": needing("Card", "card")}),
        json!({"type": "string"}),
    ] {
        let project = post(body);
        assert!(
            !project.site()["book.html"].contains(">body<")
                && !project.succeed("export markdown").stdout.contains("`body")
        );
    }
}

#[test]
fn rules_name_the_level_that_they_are_about() {
    let grid = field(
        json!({"maxItems": 9, "items": {"maxItems": 3, "items": {"type": "string", "maxLength": 1}}}),
    );
    assert_eq!(
        grid["constraints"],
        json!([
            "At most 9 items",
            "Each inner list: at most 3 items",
            "Each item of an inner list: at most 1 character"
        ])
    );
}

#[test]
fn a_keyword_for_another_type_makes_no_rule() {
    assert_eq!(
        field(json!({"type": "integer", "maxLength": 3, "minItems": 1, "minimum": 0}))["constraints"],
        json!(["At least 0"])
    );
    for kind in ["array", "any"] {
        let found = field(
            json!({"type": kind, "required": ["row"], "items": {"properties": {"row": {}, "seat": {}}}}),
        );
        assert_eq!(
            (column(&found["fields"], "name"), &found["type_label"]),
            (
                vec!["row".into(), "seat".into()],
                &json!("array of objects")
            )
        );
    }
}

#[test]
fn a_rule_that_has_no_words_is_not_said_to_allow_anything() {
    let found = field(
        json!({"not": {"additionalProperties": false}, "if": {"dependentRequired": {"a": ["b"]}}, "then": {"required": ["c"]}}),
    );
    assert_eq!(
        found["constraints"],
        json!([
            "Not allowed: the value meets further rules",
            "If the value meets further rules: `c` is required"
        ])
    );
}

#[test]
fn nullable_survives_all_of() {
    let to = json!({"$ref": "#/properties/it/$defs/d"});
    for (target, label) in [
        (json!({"properties": {"a": {}}}), "object or null"),
        (json!({"enum": ["a"]}), "string or null"),
    ] {
        assert_eq!(
            field(json!({"$defs": {"d": target}, "nullable": true, "allOf": [to]}))["type_label"],
            label
        );
        assert_eq!(
            field(json!({"$defs": {"d": target}, "allOf": [to, {"nullable": true}]}))["type_label"],
            label
        );
    }
}

#[test]
fn a_document_is_not_the_resource() {
    for (media_type, is_the_resource) in [
        ("application/pdf", false),
        ("image/svg+xml", false),
        ("text/csv", false),
        ("application/xml", true),
        ("application/hal+json", true),
    ] {
        let found = endpoint(
            json!({"properties": {"id": {}}}),
            json!({"mediaType": media_type}),
        );
        assert_eq!(
            found["responses"][0]["resource"].is_object(),
            is_the_resource,
            "{media_type}"
        );
    }
}

#[test]
fn the_later_member_annotates_and_a_mixin_does_not() {
    let defs = json!({"old": {"description": "Old.", "deprecated": true, "properties": {"a": {}}}, "more": {"description": "More.", "properties": {"b": {}}}});
    let to = |name: &str| json!({"$ref": format!("#/properties/it/$defs/{name}")});
    let words = |members: Value| {
        let found = field(json!({"$defs": defs, "allOf": members}));
        (found["description"].clone(), found["deprecated"].clone())
    };
    assert_eq!(
        words(json!([to("old"), {"description": "Mine.", "deprecated": false}])),
        (json!("Mine."), json!(false))
    );
    assert_eq!(
        words(json!([to("more"), {"deprecated": true}])),
        (json!("More."), json!(true))
    );
    assert_eq!(
        words(json!([to("more"), to("old")])),
        (json!("More."), json!(false))
    );
}

#[test]
fn the_meaning_of_each_value_is_shown_in_every_spelling() {
    for (key, meanings) in [
        ("enumDescription", json!({"1": "Low", "null": "None"})),
        ("x-enumDescriptions", json!(["Low", "None"])),
        (
            "meta:enum",
            json!({"null": {"description": "None"}, "1": "Low", "9": "Gone"}),
        ),
    ] {
        let notes = &field(json!({"enum": [1, null], key: meanings}))["notes"];
        assert_eq!(
            [column(notes, "subject"), column(notes, "description")],
            [["`1`", "`null`"], ["Low", "None"]]
        );
    }
}

#[test]
fn a_request_has_an_example_for_each_of_the_authors_else_for_each_choice() {
    let bodies = |body: Value| {
        let examples = post(body).endpoints()[0]["request_examples"].take();
        items(&examples)
            .iter()
            .map(|one| json!([one["title"], data(&one["request"]["body"])]))
            .collect::<Value>()
    };
    let titled = |pairs: [(&str, Value); 2]| {
        pairs
            .into_iter()
            .map(|(title, body)| json!([title, body]))
            .collect::<Value>()
    };
    let choices = json!([needing("Card", "card"), needing("Cash", "cash")]);
    assert_eq!(
        bodies(json!({"oneOf": choices})),
        titled([
            ("Card", json!({"card": "Card"})),
            ("Cash", json!({"cash": "Cash"}))
        ])
    );
    let named = json!({"a": {"summary": "Few", "value": {"n": 1}}, "many": {"value": {"n": 9}}});
    assert_eq!(
        bodies(json!({"examples": named})),
        titled([("Few", json!({"n": 1})), ("many", json!({"n": 9}))])
    );

    let query = json!({"properties": {"q": {}, "page": {}}, "examples": [{"q": "a"}, {"q": "b", "page": 2}]});
    let found = endpoint(
        json!({}),
        json!({"href": "/books{?q}", "hrefSchema": query}),
    );
    let urls: Vec<_> = items(&found["request_examples"])
        .iter()
        .map(|one| one["request"]["url"].clone())
        .collect();
    assert_eq!(
        urls,
        [
            format!("{API}/books?q=a"),
            format!("{API}/books?q=b&page=2")
        ]
    );
}

#[test]
fn a_jobs_result_and_the_authors_code_are_shown() {
    let link = json!({
        "jobSchema": {"description": "The report.", "properties": {"url": {"description": "Where it is."}}},
        "examples": {"js": [{"title": "Renew", "description": "Adds a week.", "request": "client.renew", "response": {"due": "friday"}}]},
        "x-codeSamples": [{"lang": "Shell", "label": "CLI", "source": "books renew"}],
    });
    assert_shown(
        &Project::of(&book(json!({}), link)),
        &[
            "Result of the job",
            "The report.",
            "Where it is.",
            "Adds a week.",
            "friday",
            "CLI",
            "books",
        ],
    );
}

#[test]
fn a_roots_groups_head_the_navigation() {
    let root = json!({"title": "API", "groups": [{"title": "Shelf", "resources": ["volume", "nope"]}], "properties": {"volume": {"$ref": "book.json"}}});
    let project = Project::of(&root).json("schemas/book.json", &plain("Book"));
    assert_shown(&project, &["Shelf"]);
    assert_has(
        &project.succeed("check").stderr,
        &["`nope`, which is no resource"],
    );
}

#[test]
fn types_rules_and_statuses_can_be_translated() {
    let labels = "[labels]\ntype_array_of = 'Liste von {}'\ntype_strings = 'Texten'\nrule_range = 'bis {2}, ab {1}'\nstatus_200 = 'Gut'\ncontents = 'Inhalt'";
    let project = Project::of(&book(
        json!({"properties": {"a": {"items": {"type": "string"}}, "b": {"minimum": 1, "maximum": 5}}}),
        json!({}),
    ))
    .config(labels);
    assert_shown(&project, &["Liste von Texten", "Bis 5, ab 1", "200 Gut"]);
    assert_has(&project.succeed("export markdown").stdout, &["## Inhalt"]);
    assert_eq!(
        project.model()["sections"][0]["definition"]["properties"][0]["type"],
        "array"
    );
}

#[test]
fn code_and_tables_in_a_description_survive_a_cell() {
    let description =
        "Use:\n\n```js\nif (a || b) {\n  go();\n}\n```\n\n| A | B |\n|---|---|\n| 1 | 2 |";
    let markdown = post(json!({"properties": {"it": {"description": description}}}))
        .succeed("export markdown")
        .stdout;
    assert_has(
        &markdown,
        &[r"Use:<br>`if (a \|\| b) {`<br>&nbsp;&nbsp;`go();`<br>`}`<br>A \| B<br>1 \| 2 |"],
    );
}
