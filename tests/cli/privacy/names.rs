//! How far a private name reaches where no schema says what it means.

use serde_json::{Value, json};

use super::marks::{assert_private, secret};
use crate::support::*;

/// A user with a private `token`, `code` and role, beside a book with `fields` and `link`.
fn beside_a_user(fields: Value, link: Value) -> Project {
    let role = json!({"oneOf": [{"const": "guest"}, {"const": "admin", "private": true}]});
    let user = json!({"title": "User", "properties": {"id": {}, "token": secret(), "code": secret(), "role": role}});
    Project::of(&book(json!({"properties": fields}), link)).json("schemas/user.json", &user)
}

fn notes_on_names(project: &Project) -> Vec<Value> {
    let mut problems = project.problems();
    problems.retain(|problem| problem["code"] == "private-name");
    problems
}

#[test]
fn an_unrelated_resource_keeps_its_url_headers_and_code() {
    let link = json!({
        "method": "POST",
        "href": "/books/{code}?token=abc",
        "http_header": {"token": "def"},
        "schema": {"type": "object", "required": ["token"], "example": {"token": "ghi"}},
        "x-codeSamples": [{"lang": "js", "source": "join(token, 'admin')"}],
    });
    // A reference to one public field does not make the book refer to the user's other fields.
    let project = beside_a_user(json!({"by": {"$ref": "user.json#/properties/id"}}), link);

    let endpoint = project.endpoints().remove(0);
    assert_eq!(endpoint["uri"], "/books/:code?token=abc");
    assert_has(
        &endpoint.to_string(),
        &["token: def", "ghi", "join(token, 'admin')"],
    );
    assert_has(
        &column(&notes_on_names(&project).into(), "message").concat(),
        &["shows `token`"],
    );
}

#[test]
fn a_resource_that_refers_to_the_field_loses_its_name_with_a_note() {
    let fields =
        json!({"by": {"$ref": "user.json"}, "meta": {"example": {"token": "okapi", "shown": 1}}});
    let link = json!({"href": "/books?token=okapi", "x-codeSamples": [{"lang": "js", "source": "okapi(token)"}]});
    let project = beside_a_user(fields, link);
    assert_private(&project, &["shown"]);

    let notes = notes_on_names(&project).into();
    assert_eq!(column(&notes, "file"), ["schemas/api.json"; 3]);
    assert_eq!(column(&notes, "severity"), ["note"; 3]);
    assert_has(
        &column(&notes, "message").concat(),
        &[
            "example loses the part with `token`",
            "the URL of",
            "the code of",
        ],
    );
}

#[test]
fn a_name_reaches_the_shared_schemas_and_responses_of_its_resource() {
    let loose = json!({"example": {"okapi": 1, "shown": 2}});
    let schema = json!({"properties": {"okapi": secret(), "meta": {"$ref": "types.json#/definitions/meta"}}});
    let link = json!({"responses": {"409": {"schema": {"properties": {"more": loose}}}}});
    let project = Project::of(&book(schema, link))
        .json(
            "schemas/types.json",
            &json!({"definitions": {"meta": loose}}),
        )
        .config("[responses.500]\nexample = {okapi = 1}");
    assert_private(&project, &["shown"]);
}

#[test]
fn only_a_name_that_no_schema_describes_gets_a_note() {
    let schema = json!({"properties": {"okapi": secret(), "__a": {}}, "example": {"okapi": "x", "__a": 1, "__b": 2}});
    let notes = notes_on_names(&Project::of(&book(schema, json!({}))));
    assert_eq!(notes.len(), 1);
    assert_has(notes[0]["message"].as_str().unwrap(), &["`__b`"]);
}

#[test]
fn a_url_in_an_example_loses_what_is_private() {
    for (written, shown) in [
        (
            "https://a.example/b?okapi=1&page=2",
            Some("https://a.example/b?page=2"),
        ),
        ("/b?page=2&sort=-okapi#top", Some("/b?page=2#top")),
        ("b?filter%5Bokapi%5D=1", Some("b")),
        (
            "</b?okapi=1>; rel=next, </c?a=1>",
            Some("</b>; rel=next, </c?a=1>"),
        ),
        ("https://a.example/b#okapi=1", Some("https://a.example/b")),
        ("https://a.example/b/7/okapi", None),
        ("/b{?okapi,page}", None),
    ] {
        let fields = json!({"okapi": secret(), "next": {"type": "string", "example": written}});
        let project = Project::of(&book(json!({"properties": fields}), json!({})));
        assert_private(&project, &["next"]);
        assert!(!notes_on_names(&project).is_empty(), "{written}");

        if let Some(shown) = shown {
            let example = data(&project.model()["sections"][0]["definition"]["example"]);
            assert_eq!(example["next"], shown);
        }
    }
}

#[test]
fn a_url_loses_a_name_that_is_public_only_in_another_resource() {
    let schema = json!({"properties": {"id": secret(), "next": {"type": "string"}}, "example": {"next": "/b?id=okapi&shown=1"}});
    let link = json!({"targetHints": {"Location": "/c?id=okapi&placed=1"}});
    let project = Project::of(&book(schema, link)).json("schemas/shelf.json", &plain("Shelf"));
    assert_private(&project, &["shown", "placed"]);
}

#[test]
fn an_example_in_xml_does_not_show_a_private_field_under_its_xml_name() {
    let named = |name: &str| json!({"private": true, "xml": {"name": name}});
    for (field, written) in [
        (named("okapi"), "<book><okapi>1</okapi></book>"),
        (named("okapi.id"), "<book x:okapi.id='1'/>"),
        (json!({"items": named("okapi")}), "<book><okapi/></book>"),
        (
            json!({"properties": {"inner": named("okapi")}}),
            "<book><cost><okapi/></cost></book>",
        ),
    ] {
        let schema = json!({"properties": {"shown": {}, "cost": field}});
        let link = json!({"mediaType": "application/xml", "response_example": {"body": written}});
        assert_private(&Project::of(&book(schema, link)), &["shown"]);
    }
}

#[test]
fn xml_in_a_string_does_not_show_a_private_field() {
    for written in [
        "<book><okapi>1</okapi></book>",
        "<?xml version=\"1.0\"?>\n<book okapi=\"1\"/>",
        "Sent as <x:okapi-cost/>",
        "<book><okapiPrice>1</okapiPrice></book>",
        "<field name='okapi'>1</field>",
    ] {
        let cost = json!({"private": true, "xml": {"name": "okapiPrice"}});
        let raw = json!({"type": "string", "example": written});
        let fields = json!({"okapi": secret(), "cost": cost, "raw": raw});
        let schema = json!({"properties": fields, "examples": [{"raw": written}]});
        let project = Project::of(&book(schema, json!({})));
        assert_private(&project, &["raw"]);
        assert!(!notes_on_names(&project).is_empty(), "{written}");
    }
}

#[test]
fn a_string_keeps_its_prose_and_its_addresses_in_angle_brackets() {
    for written in [
        "<p>Enter the code</p>",
        "Ann <code@a.example>",
        "<https://code.example/>",
    ] {
        let fields = json!({"code": secret(), "raw": {"type": "string", "example": written}});
        assert_eq!(example(json!({"properties": fields}))["raw"], written);
    }
}

#[test]
fn the_pointer_to_a_link_does_not_name_the_private_field_that_it_depends_on() {
    for keyword in ["dependencies", "dependentSchemas"] {
        let offering = |href: &str| json!({"links": [{"rel": "next", "href": href}]});
        let schema = json!({
            "properties": {"okapi": secret(), "shown": {}},
            keyword: {"okapi": offering("/first"), "shown": offering("/second")},
        });
        let project = Project::of(&book(schema, json!({})));
        assert_private(&project, &["/first"]);
        assert_has(
            &project.model().to_string(),
            &[&format!("/{keyword}/shown/links/0")],
        );
    }
}

#[test]
fn an_anchor_does_not_name_a_private_field() {
    let with_anchor = |anchor: &str| {
        let schema = json!({"properties": {"okapi": secret(), "shown": {}}});
        Project::of(&book(schema, json!({"anchor": anchor})))
    };
    for anchor in ["/a?okapi=1", "/a/{shown}?b=1&sort=-okapi", "#/okapi"] {
        assert_private(&with_anchor(anchor), &["shown"]);
    }
    assert_private(&with_anchor("/a?shown=1"), &["/a?shown"]);
}
