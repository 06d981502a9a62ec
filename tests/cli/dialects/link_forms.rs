//! Links in each draft and each older tool's habits.

use serde_json::{Value, json};

use crate::support::*;

fn all(schema: &Value) -> Vec<Value> {
    Project::of(schema).endpoints()
}

fn addresses(endpoints: &[Value]) -> Vec<String> {
    endpoints
        .iter()
        .map(|one| {
            format!(
                "{} {}",
                one["method"].as_str().unwrap(),
                one["request"]["url"].as_str().unwrap()
            )
        })
        .collect()
}

#[test]
fn a_pointer_in_the_href_names_the_variable_and_gives_its_value() {
    let schema = json!({"id": "/book", "definitions": {"isbn": {"type": "string", "example": "978-1"}}, "properties": {"code": {"$ref": "#/definitions/isbn"}}});
    let found = endpoint(
        schema,
        json!({"href": "/books/{#/definitions/isbn}", "targetSchema": {"rel": "self"}}),
    );
    assert_eq!(found["uri"], "/books/:isbn");
    assert_eq!(found["request"]["url"], format!("{API}/books/978-1"));
    assert_eq!(column(&found["parameters"]["required"], "in"), ["path"]);
    assert_eq!(data(&found["response"]), json!({"code": "978-1"}));
}

#[test]
fn prmd_files_need_not_be_combined() {
    let project = Project::new()
        .file(
            "schemata/meta.json",
            r#"{"id": "lib", "title": "Library", "links": [{"rel": "self", "href": "https://lib.test/v2"}]}"#,
        )
        .file(
            "schemata/card.yml",
            "
id: schemata/loan-card
title: Library - Loan Card
definitions:
  id: {type: integer, example: 31}
  barcode: {type: string}
  identity:
    anyOf: [{$ref: '/schemata/loan-card#/definitions/id'}, {$ref: '/schemata/loan-card#/definitions/barcode'}]
properties:
  id: {$ref: '/schemata/loan-card#/definitions/id'}
links:
- {title: Delete, rel: destroy, method: delete, href: '/cards/{(%2Fschemata%2Floan-card%23%2Fdefinitions%2Fidentity)}'}
",
        );
    let model = project.model();
    let found = &model["sections"][0]["endpoints"][0];
    assert_eq!(
        (&model["title"], &found["id"]),
        (&json!("Library"), &json!("loan-card-delete"))
    );
    assert_eq!(found["uri"], "/cards/:loan_card_id_or_barcode");
    assert_eq!(
        addresses(&project.endpoints()),
        ["DELETE https://lib.test/v2/cards/31"]
    );
}

#[test]
fn a_combined_file_has_a_section_for_each_resource_in_the_order_of_its_properties() {
    let model = Project::of(&json!({
        "title": "Shelf API",
        "definitions": {"b": plain("Shelf API - Bee"), "a": {"id": "schemata/a", "properties": {"x": {"$ref": "#/definitions/b"}}}, "helper": {"type": "string"}},
        "properties": {"a": {"$ref": "#/definitions/a"}, "b": {"$ref": "#/definitions/b"}},
    }))
    .model();
    assert_eq!(column(&model["sections"], "id"), ["a", "bee"]);
    assert_eq!(
        model["sections"][0]["definition"]["properties"][0]["link"],
        "bee.html#bee--object"
    );
    assert_eq!(
        model["sections"][1]["endpoints"][0]["source"],
        json!({"file": "schemas/api.json", "pointer": "/definitions/b/links/0"})
    );
}

#[test]
fn doca_recursion_through_a_shared_file_means_the_resource_in_hand() {
    let list = json!({"targetSchema": {"$ref": "parts/page"}});
    let project = Project::new()
        .json(
            "schemas/parts/page.json",
            &json!({"properties": {"items": {"type": "array", "items": {"cfRecurse": ""}}}}),
        )
        .json(
            "schemas/a.json",
            &book(
                json!({"title": "A", "properties": {"a": {"const": 1}}}),
                list.clone(),
            ),
        )
        .json(
            "schemas/b.json",
            &book(
                json!({"title": "B", "properties": {"b": {"const": 2}}}),
                list,
            ),
        );
    let responses: Vec<_> = project
        .endpoints()
        .iter()
        .map(|one| data(&one["response"]))
        .collect();
    assert_eq!(
        responses,
        [json!({"items": [{"a": 1}]}), json!({"items": [{"b": 2}]})]
    );
}

#[test]
fn draft_03_habits_are_read() {
    let schema = json!({
        "extends": {"properties": {"id": {"type": "integer", "required": true, "divisibleBy": 5000}}},
        "properties": {"note": {"type": ["null", {"type": "string", "example": "hi"}]}, "any": {"type": "any", "disallow": ["string", "object", "array", "number"]}},
    });
    let found = endpoint(
        schema,
        json!({"rel": "instances", "href": "books", "properties": {"filter[q]": {"type": "string", "example": "x y"}}}),
    );
    assert_eq!(data(&found["response"])[0]["note"], "hi");
    assert_eq!(
        data(&found["response"])[0]["id"].as_i64().unwrap() % 5000,
        0
    );
    assert!(data(&found["response"])[0]["any"].is_boolean());
    assert_eq!(
        found["request"]["url"],
        format!("{API}/books?filter%5Bq%5D=x%20y")
    );
    assert_eq!(
        column(
            &found["responses"][0]["definition"]["properties"],
            "required"
        ),
        ["true", "false", "false"]
    );
}

#[test]
fn allowed_methods_give_an_endpoint_each() {
    let link = json!({
        "href": "books/{n}{?full}", "targetSchema": {"$ref": "#"}, "targetHints": {"allow": ["OPTIONS", "get", "PUT", "DELETE"]},
        "hrefSchema": {"properties": {"full": {"type": "boolean", "examples": [false]}}},
        "headerSchema": {"required": ["x-shelf"], "properties": {"x-shelf": {"const": "7"}}},
    });
    let schema = json!({"base": "https://lib.test/api/", "properties": {"n": {"readOnly": true, "examples": [9]}, "name": {"const": "Emma"}}});
    let found = all(&book(schema, link));
    assert_eq!(
        addresses(&found),
        ["GET", "PUT", "DELETE"]
            .map(|method| format!("{method} https://lib.test/api/books/9?full=false"))
    );
    assert_eq!(
        column(&found.clone().into(), "id"),
        ["book-act", "book-act-put", "book-act-delete"]
    );
    assert_eq!(
        (&found[0]["uri"], &found[0]["request"]["headers"]),
        (&json!("/books/:n"), &json!({"x-shelf": "7"}))
    );
    assert_eq!(data(&found[1]["request"]["body"]), json!({"name": "Emma"}));
    assert!(found[2]["request"]["body"].is_null());
}

#[test]
fn an_entry_point_and_a_collection() {
    let project = Project::new()
        .json("schemas/entry.json", &json!({"$id": "https://s.test/entry", "title": "Entry", "base": "https://lib.test/api/", "links": [
            {"rel": "self", "href": "../api"},
            {"rel": ["about", "help"], "href": "docs", "targetHints": {"allow": ["HEAD"]}},
            {"rel": "tag:lib.test,2025:books", "href": "books{?limit}", "hrefSchema": {"properties": {"limit": {"default": 10}}}, "submissionSchema": {"$ref": "book"}, "targetSchema": {"items": {"$ref": "book"}}},
            {"rel": "feedback", "href": "notes", "submissionSchema": {"properties": {"text": {"const": "t"}}}},
        ]}))
        .json("schemas/z.json", &json!({"$id": "https://s.test/book", "title": "Book", "properties": {"name": {"const": "Emma"}}}));
    let found = project.endpoints();
    assert_eq!(
        addresses(&found),
        [
            "GET https://lib.test/api",
            "HEAD https://lib.test/api/docs",
            "GET https://lib.test/api/books?limit=10",
            "POST https://lib.test/api/books",
            "POST https://lib.test/api/notes",
        ]
    );
    assert_eq!(found[1]["rel"], "about help");
    assert_eq!(
        found[2]["relation"]["target"]["href"],
        "book.html#book--object"
    );
    assert_eq!(data(&found[3]["request"]["body"]), json!({"name": "Emma"}));
    assert!(project.codes().is_empty());
}

#[test]
fn pagination_takes_its_variables_from_pointers() {
    let schema = json!({"properties": {"paging": {"properties": {"after": {"type": "integer", "examples": [60]}}}}});
    let link = json!({"rel": "next", "href": "books{?skip}", "templatePointers": {"skip": "/paging/after"}, "templateRequired": ["skip"]});
    let found = endpoint(schema, link);
    assert_eq!(found["request"]["url"], format!("{API}/books?skip=60"));
    assert_eq!(column(&found["parameters"]["required"], "name"), ["skip"]);
    assert_eq!(found["relation"]["names"], json!(["next"]));
}

#[test]
fn a_tree_resolves_nested_bases_and_relative_pointers() {
    let tree = json!({
        "title": "Node", "base": "trees/{treeId}/",
        "properties": {"treeId": {"examples": [1]}, "id": {"examples": [12]}, "childIds": {"type": "array", "items": {
            "type": "integer", "examples": [34],
            "links": [{"rel": "up", "anchor": "nodes/{child}", "href": "nodes/{parent}/{child}", "templatePointers": {"child": "0", "parent": "2/id"}}],
        }}},
        "links": [{"rel": "self", "href": "nodes/{id}"}],
    });
    let found = all(&tree);
    assert_eq!(
        column(&found.clone().into(), "uri"),
        [
            "/trees/:treeId/nodes/:id",
            "/trees/:treeId/nodes/:parent/:child"
        ]
    );
    assert_eq!(
        addresses(&found)[1],
        format!("GET {API}/trees/1/nodes/12/34")
    );
    assert_eq!(found[1]["relation"]["anchor"], "nodes/{child}");
    assert_eq!(
        found[1]["source"]["pointer"],
        "/properties/childIds/items/links/0"
    );
}

#[test]
fn a_mailto_link_is_shown_without_curl() {
    let schema = json!({"properties": {"email": {"examples": ["ann@lib.test"]}, "title": {"examples": ["A B"]}}});
    let project = Project::of(&book(
        schema,
        json!({"rel": "author", "href": "mailto:{email}?subject={title}"}),
    ));
    let found = &project.endpoints()[0];
    assert_eq!(found["request"]["url"], "mailto:ann@lib.test?subject=A%20B");
    assert!(found["curl"].is_null());
    assert_has(&project.site()["book.html"], &["mailto:ann@lib.test"]);
}

#[test]
fn a_constant_variable_is_filled_in() {
    let link = json!({"href": "{+host}v/{id}", "hrefSchema": {"properties": {"host": {"const": "https://other.test/"}, "id": {"example": 2}}}, "headerSchema": {"accept": {"const": "text/csv"}}});
    let found = endpoint(json!({}), link);
    assert_eq!(
        (&found["uri"], &found["request"]["url"]),
        (
            &json!("https://other.test/v/:id"),
            &json!("https://other.test/v/2")
        )
    );
    assert_eq!(column(&found["parameters"]["required"], "name"), ["id"]);
    assert_eq!(found["request"]["headers"]["accept"], "text/csv");
}

#[test]
fn ids_are_unique_and_keep_their_script() {
    let project = ["Index", "予約 一覧", "Book", "book!"]
        .iter()
        .enumerate()
        .fold(Project::new(), |project, (at, title)| {
            project.json(&format!("schemas/{at}.json"), &plain(title))
        });
    assert_eq!(
        column(&project.model()["sections"], "page"),
        ["index-2.html", "予約-一覧.html", "book.html", "book-2.html"]
    );
    assert_eq!(
        column(&project.endpoints().into(), "id"),
        ["index-act", "予約-一覧-act", "book-act", "book-act-2"]
    );
}

#[test]
fn names_and_data_that_look_like_keywords_are_not() {
    let schema = json!({"properties": {"$ref": {"const": "a"}, "links": {"const": 1}, "private": {"const": true}, "id": {"example": {"$ref": "#/nowhere", "links": [{"href": "/x"}]}}}});
    let project = Project::of(&book(schema, json!({})));
    assert_eq!(
        data(&project.endpoints()[0]["response"]),
        json!({"$ref": "a", "links": 1, "private": true, "id": {"$ref": "#/nowhere", "links": [{"href": "/x"}]}})
    );
    assert_eq!((project.endpoints().len(), project.codes().len()), (1, 0));
}
