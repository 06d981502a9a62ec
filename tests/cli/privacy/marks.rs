//! What is marked private appears in no output.

use serde_json::{Value, json};

use crate::support::*;

/// No output holds "okapi", and the page of the book holds all that is `shown`.
#[track_caller]
pub fn assert_private(project: &Project, shown: &[&str]) {
    let outputs = project.outputs();
    assert_has(&outputs["book.html"], shown);
    for (name, text) in outputs {
        let leak = text
            .lines()
            .chain([name.as_str()])
            .find(|line| line.to_lowercase().contains("okapi"));
        assert_eq!(leak, None, "in {name}");
    }
}

pub fn secret() -> Value {
    json!({"type": "string", "private": true})
}

/// A book that shows itself, with every keyword copied to the model.
fn shelved(schema: Value, link: Value) -> Project {
    let keywords = "['href', 'hrefSchema', 'templatePointers', 'response_example', 'enum', 'default', 'examples', 'allOf', 'oneOf', 'pattern', 'x-names', 'discriminator', '$ref']";
    Project::of(&book(schema, link)).config(&format!(
        "[endpoint_options]\nattributes = {keywords}\nattribute_parameters = {keywords}"
    ))
}

#[test]
fn private_parts_are_nowhere() {
    let hidden = |mark: &str| json!({"type": "string", "description": "okapi", mark: true});
    let schema = json!({
        "title": "Book", "required": ["shown", "okapi_a"], "dependencies": {"shown": ["okapi_b"]},
        "x-notes": {"okapi_x": {"private": true}},
        "allOf": [{"private": true, "properties": {"okapi_m": {}}}],
        "if": {"required": ["okapi_a"]}, "then": {"required": ["shown"]},
        "anyOf": [{"required": ["okapi_b"]}, {"required": ["shown"]}],
        "definitions": {"inner": hidden("cfHidden")},
        "properties": {
            "shown": {"type": "string"}, "okapi_a": hidden("private"), "okapi_b": hidden("hideFromDocs"), "__okapi_c": {},
            "okapi_d": {"$ref": "#/definitions/inner"}, "okapi_e": {"items": {"$ref": "vault.json"}},
            "nested": {"properties": {"okapi_f": hidden("hidden"), "n": {}}, "example": {"okapi_f": "okapi", "n": 1}, "default": {"okapi_f": "okapi"}},
            "either": {"oneOf": [{"type": "integer"}, {"title": "okapi", "private": true}, {"type": "boolean"}]},
        },
        "example": {"shown": "s", "okapi_a": "okapi", "okapi_b": "okapi", "okapi_m": 1, "__okapi_c": 1},
        "links": [
            {"title": "Save", "method": "PUT", "href": "/books{?okapi_a}", "schema": {"$ref": "#"}, "rel": "update", "responses": {"418": {"description": "okapi", "private": true}}},
            {"title": "Find", "href": "/books", "schema": {"$ref": "#"}, "targetSchema": {"$ref": "vault.json"}},
            {"title": "Own", "href": "/own", "targetSchema": {"$ref": "#"}, "response_example": {"body": "{\"okapi_a\": \"okapi\"}"}},
            {"title": "okapi", "href": "/okapi", "cfPrivate": true},
        ],
    });
    let vault = book(
        json!({"title": "okapi", "private": true, "properties": {"okapi": {}}}),
        json!({"href": "/okapi"}),
    );
    let project = Project::of(&schema)
        .json("schemas/vault.json", &vault)
        .config("[endpoint_options]\nattributes = ['schema']\nattribute_parameters = ['properties', 'default']");
    assert_private(&project, &["shown", "nested"]);
}

#[test]
fn the_extension_marks_hide_fields_links_and_responses() {
    for mark in ["x-internal", "x-private", "x-hidden"] {
        let schema = json!({
            "title": "Book",
            "properties": {"shown": {mark: false}, "okapi": {mark: true}},
            "links": [
                {"href": "/books", mark: false, "responses": {"409": {"description": "okapi", mark: true}}},
                {"href": "/okapi", mark: "yes"},
            ],
        });
        let project = Project::of(&schema);
        assert_private(&project, &["shown", "/books"]);
        assert_eq!(project.succeed("check --message-format json").stdout, "");
    }
}

#[test]
fn a_note_tells_of_a_resource_that_a_private_base_takes_away() {
    let base = json!({"private": true, "properties": {"id": {}}});
    for (keywords, codes) in [
        (json!({"$ref": "base.json"}), &["private-resource"][..]),
        (
            json!({"allOf": [{"$ref": "base.json"}]}),
            &["private-resource"],
        ),
        (
            json!({"$ref": "base.json", "properties": {"a": {}}}),
            &["private-resource"],
        ),
        (json!({"$ref": "base.json", "private": true}), &[]),
        (
            json!({"allOf": [{"private": true}], "properties": {"a": {}}}),
            &[],
        ),
        (
            json!({"allOf": [{"$ref": "base.json"}], "properties": {"a": {}}}),
            &[],
        ),
    ] {
        let project = Project::of(&plain("Shelf"))
            .json("schemas/base.json", &base)
            .json("schemas/book.json", &book(keywords.clone(), json!({})));
        assert_eq!(project.codes(), codes, "{keywords}");
        project.succeed("build --strict");
    }
}

#[test]
fn a_field_can_be_left_out_of_examples_only() {
    let found = definition(
        json!({"properties": {"a": {"const": 1}, "b": {"const": 2, "cfOmitFromExample": true}}}),
    );
    assert_eq!(
        (
            data(&found["example"]),
            column(&found["properties"], "name")
        ),
        (json!({"a": 1}), vec!["a".into(), "b".into()])
    );
}

#[test]
fn a_mark_is_a_word_for_yes_or_no() {
    let fields = "  okapi_a: {private: yes}\n  okapi_b: {hidden: 'True'}\n  okapi_c: {cfHidden: on}\n  okapi_d: {private: staff}\n  a: {private: no, deprecated: off}\n  __b: {hidden: false, deprecated: yes}\n";
    let project = Project::new().file(
        "schemas/book.yaml",
        format!("title: Book\nproperties:\n{fields}"),
    );
    assert_private(&project, &["__b"]);
    let fields = &project.model()["sections"][0]["definition"]["properties"];
    assert_eq!(
        [
            column(fields, "name"),
            column(fields, "deprecated"),
            column(fields, "deprecation")
        ],
        [["a", "__b"], ["false", "true"], ["null", "null"]]
    );
    assert_eq!(
        [project.codes(), column(&project.problems().into(), "line")],
        [["invalid-keyword"], ["6"]]
    );
}

#[test]
fn a_root_hides_a_resource_however_it_lists_it() {
    let to = json!({"$ref": "okapi.json"});
    for entry in [
        json!({"o": {"$ref": "okapi.json", "private": true}}),
        json!({"o": {"allOf": [to], "private": true}}),
        json!({"o": {"allOf": [to, {"private": true}]}}),
        json!({"__o": to}),
        json!({"staff": {"private": true, "properties": {"o": to}}}),
    ] {
        let mut root = json!({"title": "API", "properties": entry});
        root["properties"]["book"] = json!({"$ref": "book.json"});
        let fields =
            json!({"properties": {"shown": {"$ref": "okapi.json#/properties/id"}, "okapi": to}});
        let project = Project::of(&root)
            .json("schemas/okapi.json", &plain("Okapi"))
            .json("schemas/book.json", &book(fields, json!({})));
        assert_private(
            &project
                .config("no_docs = ['okapi']\n[groups]\nOkapis = ['okapi']\n[pages]\nbook = 'book'\nokapis = 'okapi'"),
            &["shown"],
        );
    }
}

#[test]
fn a_shared_schema_loses_a_field_only_where_it_is_private() {
    let base = json!({"title": "Base", "required": ["cost"], "properties": {"cost": {"const": 1}, "size": {"const": 2}}});
    let extended =
        json!({"allOf": [{"$ref": "base.json"}, {"properties": {"cost": {"private": true}}}]});
    let model = Project::of(&book(extended, json!({})))
        .json("schemas/base.json", &base)
        .model();
    let examples: Vec<_> = items(&model["sections"])
        .iter()
        .map(|section| data(&section["definition"]["example"]))
        .collect();
    assert_eq!(
        examples,
        [json!({"size": 2}), json!({"cost": 1, "size": 2})]
    );
}

#[test]
fn a_field_still_links_to_a_resource_that_has_private_parts() {
    let author = book(
        json!({"title": "Author", "required": ["okapi"], "properties": {"okapi": secret(), "friend": {"$ref": "#"}}}),
        json!({}),
    );
    let fields = json!({"properties": {"own": secret(), "by": {"allOf": [{"$ref": "author.json"}, {"description": "Who wrote it."}]}}});
    let model = Project::of(&book(fields, json!({})))
        .json("schemas/author.json", &author)
        .model();
    assert_eq!(
        model["sections"][0]["definition"]["properties"][0]["link"],
        "author.html#author--object"
    );
}

#[test]
fn a_name_that_one_choice_hides_stays_in_another() {
    let choices = json!([{"title": "A", "properties": {"note": secret()}}, {"title": "B", "required": ["note"], "properties": {"note": {"const": "x"}}}]);
    let objects = &definition(json!({"anyOf": choices}))["objects"];
    assert_eq!(
        [
            column(&objects[0]["properties"], "name"),
            column(&objects[1]["properties"], "required")
        ],
        [vec![], vec!["true".to_owned()]]
    );
}

#[test]
fn a_private_mixin_takes_only_its_own() {
    let mixin = json!({"private": true, "description": "okapi", "required": ["okapi"], "properties": {"id": {"description": "okapi"}, "okapi": {}}});
    let schema = json!({"allOf": [mixin], "properties": {"id": {"description": "Shown."}}, "example": {"id": 1, "okapi": 2}});
    assert_private(&shelved(schema, json!({})), &["Shown."]);
}

#[test]
fn a_private_value_goes_from_every_list_and_rule() {
    let tier = json!({
        "oneOf": [{"const": "free"}, {"const": "paid"}, {"const": "okapi", "private": true}],
        "enum": ["free", "okapi", "paid"], "x-names": ["Free", "Okapi", "Paid"], "pattern": "^(free|okapi|paid)$",
        "default": "okapi", "examples": ["okapi", "paid"],
    });
    let schema = json!({
        "properties": {"tier": tier, "tiers": {"items": {"$ref": "#/properties/tier"}, "example": ["okapi", "free"], "contains": {"const": "okapi"}}},
        "if": {"properties": {"tier": {"const": "okapi"}}}, "then": {"properties": {"extra": {"description": "Stays."}}},
        "example": {"tier": "okapi", "tiers": ["free"]},
    });
    let project = shelved(schema, json!({"href": "/books?tier=okapi&all=1"}));
    assert_private(&project, &["Stays.", "/books?all=1", "Free, Paid"]);
    let tier = &project.model()["sections"][0]["definition"]["properties"][0];
    assert_eq!(
        (data(&tier["example"]), &tier["enum"]),
        (json!("paid"), &json!(["free", "paid"]))
    );
}

#[test]
fn a_private_choice_takes_its_tag_and_its_examples() {
    let to = |name: &str| json!({"$ref": format!("#/definitions/{name}")});
    let tagged = |tag: &str| json!({"required": ["kind"], "properties": {"kind": {"const": tag}}});
    let mut hidden = tagged("okapi");
    hidden["private"] = true.into();
    for definitions in [
        json!({"Paper": tagged("paper"), "Okapi": hidden}),
        json!({"Paper": {"required": ["pages"]}, "Okapi": {"private": true, "required": ["size"]}}),
    ] {
        let schema = json!({
            "definitions": definitions, "oneOf": [to("Paper"), to("Okapi")], "required": ["kind"],
            "properties": {"kind": {"enum": ["paper", "okapi"]}, "pages": {}, "size": {}},
            "discriminator": {"propertyName": "kind", "mapping": {"paper": "#/definitions/Paper", "okapi": "#/definitions/Okapi"}},
            "examples": [{"kind": "okapi", "size": 1}, {"kind": "paper", "pages": 321}],
        });
        assert_private(&shelved(schema, json!({})), &["321"]);
    }
}

#[test]
fn a_private_choice_that_narrows_a_public_list_takes_nothing_from_it() {
    let schema = json!({
        "properties": {"currency": {"enum": ["USD", "EUR"]}},
        "anyOf": [{"title": "Card", "properties": {"card": {}}}, {"private": true, "properties": {"currency": {"const": "USD"}}}],
    });
    assert_eq!(
        definition(schema)["properties"][0]["constraints"],
        json!(["One of `\"USD\"`, `\"EUR\"`"])
    );
}

#[test]
fn no_rule_is_made_false_by_losing_a_private_name() {
    let constraints = |rules: Value| {
        let mut schema = json!({"properties": {"a": {}, "b": {}, "okapi": secret()}});
        schema
            .as_object_mut()
            .unwrap()
            .extend(rules.as_object().unwrap().clone());
        definition(schema)["constraints"].take()
    };
    for rules in [
        json!({"not": {"required": ["a", "okapi"]}}),
        json!({"anyOf": [{"not": {"required": ["okapi"]}}, {"required": ["a"]}]}),
        json!({"if": {"required": ["a", "okapi"]}, "then": {"required": ["b"]}}),
        json!({"if": {"required": ["a"]}, "then": {"required": ["okapi"]}}),
        json!({"dependencies": {"okapi": ["a"], "a": {"required": ["okapi"]}}}),
    ] {
        assert_eq!(constraints(rules.clone()), json!([]), "{rules}");
    }
    assert_eq!(
        constraints(json!({"propertyNames": {"enum": ["a", "okapi", "b"]}})),
        json!(["Each key is one of `\"a\"`, `\"b\"`"])
    );
    assert_eq!(
        constraints(json!({"dependencies": {"a": ["okapi", "b"]}})),
        json!(["`a` requires `b`"])
    );
}

#[test]
fn an_href_loses_what_names_a_private_field() {
    let fields = json!({"properties": {"id": {"const": 7}, "okapi": secret(), "box": {"properties": {"okapi_in": secret()}}}});
    for (link, uri) in [
        (
            json!({"href": "/books?okapi={okapi}&id={id}"}),
            "/books?id=7",
        ),
        (json!({"href": "/books?a=1&okapi=2&b=3"}), "/books?a=1&b=3"),
        (
            json!({"href": "/books{?okapi}&box[okapi_in]=1&sort=-okapi&a=1"}),
            "/books?a=1",
        ),
        (
            json!({"href": "/books/{okapi}/{box.okapi_in}"}),
            "/books/:value/:value_2",
        ),
        (
            json!({"href": "/books/{#/properties/okapi}"}),
            "/books/:value",
        ),
        (
            json!({"href": "/books/{key}", "templatePointers": {"key": "/box/okapi_in"}, "anchorPointer": "/okapi"}),
            "/books/:value",
        ),
    ] {
        let project = shelved(fields.clone(), link);
        assert_private(&project, &["box"]);
        assert_eq!(project.endpoints()[0]["uri"], uri);
    }
}

#[test]
fn an_example_that_is_text_loses_its_private_fields() {
    for (media_type, written, shown) in [
        (
            "application/x-www-form-urlencoded",
            "okapi=1&a=2&box%5Bokapi_in%5D=3",
            json!("a=2"),
        ),
        (
            "text/plain",
            r#"{"a": 2, "box": {"okapi_in": 3}}"#,
            json!(r#"{"a":2,"box":{}}"#),
        ),
    ] {
        let body = json!({"properties": {"a": {}, "okapi": secret(), "box": {"properties": {"okapi_in": secret()}}}, "example": written});
        let project = shelved(
            json!({}),
            json!({"method": "POST", "encType": media_type, "schema": body}),
        );
        assert_private(&project, &["box"]);
        assert_eq!(project.endpoints()[0]["request"]["body"], shown);
    }
    for written in ["<book><okapi>1</okapi></book>", "{\"okapi\": 1, ...}"] {
        let link = json!({"response_example": {"body": written}});
        assert_private(
            &shelved(
                json!({"properties": {"shown": {}, "okapi": secret()}}),
                link,
            ),
            &["shown"],
        );
    }
}

#[test]
fn a_private_position_of_a_tuple_keeps_its_place() {
    let pair = json!({"items": [secret(), {"type": "integer"}], "example": ["okapi", 5]});
    assert_eq!(
        example(json!({"properties": {"pair": pair}})),
        json!({"pair": [null, 5]})
    );
}

#[test]
fn a_recursive_schema_hides_at_every_depth() {
    let node =
        |more: Value| json!({"properties": {"next": more, "okapi": {}}, "required": ["okapi"]});
    let mut hiding = node(json!({"$ref": "#/definitions/hiding"}));
    hiding["properties"]["okapi"] = secret();
    let schema = json!({
        "definitions": {"open": node(json!({"$ref": "#/definitions/open"})), "hiding": hiding},
        "allOf": [{"$ref": "#/definitions/open"}, {"$ref": "#/definitions/hiding"}],
        "example": {"okapi": 1, "next": {"okapi": 2, "next": {"okapi": 3}}},
    });
    assert_private(&shelved(schema, json!({})), &["next"]);
}

#[test]
fn a_note_tells_of_a_required_field_that_is_hidden() {
    let project = Project::of(&book(
        json!({"required": ["okapi"], "properties": {"okapi": secret()}}),
        json!({}),
    ));
    assert_eq!(
        [
            project.codes(),
            column(&project.problems().into(), "severity")
        ],
        [["required-private"], ["note"]]
    );
    project.succeed("build --strict");
}

#[test]
fn a_page_is_not_named_as_windows_names_a_device() {
    let project = Project::of(&plain("Aux"))
        .json("schemas/b.json", &plain("COM3"))
        .json("schemas/c.json", &plain("com3"));
    assert_eq!(
        column(&project.model()["sections"], "page"),
        ["aux-2.html", "com3-2.html", "com3-3.html"]
    );
}

#[test]
fn a_note_tells_when_static_publishes_private_parts() {
    let with_secret = book(json!({"properties": {"okapi": secret()}}), json!({}));
    let project = Project::of(&with_secret)
        .json("schemas/open.json", &plain("Open"))
        .json("public/copy.json", &with_secret);
    let problems = project
        .config("static = ['schemas', 'public']")
        .problems()
        .into();
    assert_eq!(column(&problems, "code"), ["published-private"; 2]);
    assert_has(
        &column(&problems, "message").concat(),
        &["public/copy.json", "schemas/api.json"],
    );
}
