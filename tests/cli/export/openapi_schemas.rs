//! The schemas and the descriptions of the OpenAPI export.

use serde_json::{Value, json};

use super::documents::openapi;
use crate::support::*;

fn component(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn posted(document: &Value) -> &Value {
    &document["paths"]["/books"]["post"]["requestBody"]["content"]["application/json"]["schema"]
}

fn posting(resource: Value, schema: Value) -> Value {
    openapi(&Project::of(&book(
        resource,
        json!({"method": "POST", "schema": schema}),
    )))
}

fn with_an_id(required: &[&str]) -> Value {
    json!({"properties": {"id": {"readOnly": true}, "name": {}}, "required": required})
}

#[test]
fn a_request_shares_a_component_that_is_true_of_it() {
    assert_eq!(
        *posted(&posting(with_an_id(&["name"]), json!({"$ref": "#"}))),
        component("Book")
    );
}

#[test]
fn a_request_requires_what_the_site_does() {
    let document = posting(
        with_an_id(&["id", "name"]),
        json!({"type": "array", "items": {"$ref": "#"}}),
    );
    let schemas = &document["components"]["schemas"];
    assert_eq!(posted(&document)["items"], component("BookInput"));
    assert_eq!(
        [
            &schemas["BookInput"]["required"],
            &schemas["Book"]["required"]
        ],
        [&json!(["name"]), &json!(["id", "name"])]
    );

    let beside = json!({"allOf": [{"$ref": "#"}, {"required": ["id", "name"]}]});
    let document = posting(with_an_id(&[]), beside);
    let expected = json!({"allOf": [component("BookInput"), {"required": ["id", "name"]}]});
    assert_eq!(*posted(&document), expected);
    assert_eq!(
        document["components"]["schemas"]["BookInput"]["properties"]["id"],
        json!({})
    );
}

#[test]
fn what_a_request_lists_is_writable_at_any_depth() {
    let node = json!({"properties": {"key": {"readOnly": true}, "next": {"$ref": "#/definitions/node"}}, "required": ["key"]});
    let resource = json!({"definitions": {"node": node}, "properties": {"first": {"$ref": "#/definitions/node"}}});
    let document = posting(
        resource,
        json!({"additionalProperties": {"items": {"$ref": "#/definitions/node"}}}),
    );
    let schemas = &document["components"]["schemas"];
    assert_eq!(
        posted(&document)["additionalProperties"]["items"],
        component("NodeInput")
    );
    assert_eq!(
        schemas["NodeInput"],
        json!({"properties": {"key": {}, "next": component("NodeInput")}, "required": ["key"]})
    );
    assert_eq!(
        schemas["Node"]["properties"]["key"],
        json!({"readOnly": true})
    );
}

#[test]
fn a_request_is_never_emptied() {
    let document = posting(
        json!({"properties": {"id": {"readOnly": true}}}),
        json!({"$ref": "#"}),
    );
    assert_eq!(
        document["components"]["schemas"]["BookInput"]["properties"],
        json!({"id": {}})
    );
}

#[test]
fn a_discriminator_maps_to_components() {
    let kind = |name: &str| json!({"properties": {"kind": {"const": name}}});
    let resource = json!({
        "definitions": {"paper": {"required": ["kind"]}, "audio": {"required": ["kind", "hours"]}},
        "oneOf": [{"$ref": "#/definitions/paper"}, {"$ref": "#/definitions/audio"}, kind("scroll")],
        "discriminator": {"propertyName": "kind", "mapping": {"tape": "audio", "disc": "#/definitions/audio"}},
    });
    let book =
        openapi(&Project::of(&book(resource, json!({}))))["components"]["schemas"]["Book"].take();
    let choices = column(&book["oneOf"], "$ref");
    let mapping =
        json!({"paper": choices[0], "tape": choices[1], "disc": choices[1], "scroll": choices[2]});
    assert_eq!(
        book["discriminator"],
        json!({"propertyName": "kind", "mapping": mapping})
    );
    assert!(
        choices
            .iter()
            .all(|choice| choice.starts_with("#/components/schemas/")),
        "{choices:?}"
    );
}

#[test]
fn a_subtype_is_selected_by_its_name_in_the_source() {
    let resource = json!({
        "definitions": {
            "pet": {"properties": {"kind": {}}, "discriminator": "kind"},
            "house_cat": {"allOf": [{"$ref": "#/definitions/pet"}, {"properties": {"lives": {}}}]},
        },
        "properties": {"cat": {"$ref": "#/definitions/house_cat"}},
    });
    let document = openapi(&Project::of(&book(resource, json!({}))));
    let mapping = &document["components"]["schemas"]["Pet"]["discriminator"]["mapping"];
    assert_eq!(
        *mapping,
        json!({"house_cat": "#/components/schemas/HouseCat"})
    );
}

#[test]
fn meanings_and_xml_are_kept() {
    let state = json!({"enum": ["in", "out"], "enumDescriptions": ["On the [shelf](section:book).", "Lent."], "xml": {"attribute": true}});
    let document = openapi(&Project::of(&book(
        json!({"properties": {"state": state}}),
        json!({}),
    )));
    assert_eq!(
        document["components"]["schemas"]["Book"]["properties"]["state"],
        json!({"enum": ["in", "out"], "x-enumDescriptions": {"in": "On the shelf.", "out": "Lent."}, "xml": {"attribute": true}})
    );
}

#[test]
fn the_sites_own_links_become_urls_or_words() {
    let cases = [
        (
            "[a *b*](section:book)",
            "[a *b*](https://d.test/x/book.html#book)",
            "a *b*",
        ),
        (
            "[`]`](<endpoint:book-act> 'T')",
            "[`]`](https://d.test/x/book.html#book-act \"T\")",
            "`]`",
        ),
        (
            "[a][r] [r][].\n\n[r]: section:book",
            "[a](https://d.test/x/book.html#book) [r](https://d.test/x/book.html#book).",
            "a r.",
        ),
        (
            "<section:book>",
            "[book](https://d.test/x/book.html#book)",
            "book",
        ),
        (
            "[a](#book-act)",
            "[a](https://d.test/x/book.html#book-act)",
            "a",
        ),
        (
            "[a](guides/start.md#top)",
            "[a](https://d.test/x/guides/start.html#top)",
            "a",
        ),
        (
            "x <a href=\"section:book\">a</a>",
            "x <a href=\"https://d.test/x/book.html#book\">a</a>",
            "x <a>a</a>",
        ),
        ("[a](guides/draft.md) [b](endpoint:none)", "a b", "a b"),
        (
            "`[a](section:book)` [b](https://e.test)",
            "`[a](section:book)` [b](https://e.test)",
            "`[a](section:book)` [b](https://e.test)",
        ),
    ];
    let fields: Value = cases
        .iter()
        .enumerate()
        .map(|(at, case)| (at.to_string(), json!({"description": case.0})))
        .collect();
    let described = |config: &str| {
        let project = Project::of(&book(json!({"properties": fields}), json!({})))
            .config(&format!("guides = ['guides']\n{config}"));
        let project = project
            .file("guides/start.md", "# Top")
            .file("guides/draft.md", "---\ndraft: true\n---\n# No");
        openapi(&project)["components"]["schemas"]["Book"]["properties"].take()
    };
    let (hosted, unhosted) = (described("site_url = 'https://d.test/x'"), described(""));
    for (at, (_, with_urls, with_words)) in cases.into_iter().enumerate() {
        let text = |fields: &Value| {
            fields[at.to_string()]["description"]
                .as_str()
                .unwrap()
                .trim()
                .to_owned()
        };
        assert_eq!([text(&hosted), text(&unhosted)], [with_urls, with_words]);
    }
}
