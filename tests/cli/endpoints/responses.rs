//! Successes, and the responses beyond them.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn the_relation_implies_the_status_and_the_body() {
    let one = json!({"n": 1});
    for (link, status, body) in [
        (json!({"rel": "instances"}), 200, json!([one])),
        (json!({"rel": "create", "method": "POST"}), 201, one.clone()),
        (
            json!({"rel": "destroy", "method": "DELETE"}),
            200,
            one.clone(),
        ),
        (json!({"rel": "empty", "method": "POST"}), 202, Value::Null),
        (json!({"mediaType": "null"}), 204, Value::Null),
        (
            json!({"rel": "cover", "mediaType": "image/png"}),
            200,
            Value::Null,
        ),
        (
            json!({"response_example": {"head": "HTTP/1.1 203 Fine\nETag: x", "body": "{\"own\": true}"}}),
            203,
            json!({"own": true}),
        ),
        (
            json!({"method": "DELETE", "responses": {"204": {"description": "Gone."}}}),
            204,
            Value::Null,
        ),
    ] {
        let found = endpoint(json!({"properties": {"n": {"const": 1}}}), link.clone());
        assert_eq!(found["responses"][0]["status"], status, "{link}");
        assert_eq!(
            found["response"].as_str().map_or(Value::Null, parse),
            body,
            "{link}"
        );
    }
}

#[test]
fn a_link_wins_over_its_resource_which_wins_over_the_configuration() {
    let error = json!({"properties": {"why": {"const": "late"}}});
    let schema = json!({"responses": {"404": {"description": "resource"}, "410": {"description": "resource"}}});
    let link = json!({"href": "/books/{id}", "responses": {"404": {"description": "link", "schema": error, "headers": {"Retry-After": {"type": "integer"}}}}});
    let project = Project::of(&book(schema, link))
        .config("auth = 'Use a **key**.'\n[responses.410]\ndescription = 'config'\n[responses.5XX]\ndescription = 'config'\nexample = { oops = 1 }");
    let responses = &project.endpoints()[0]["responses"];
    assert_eq!(column(responses, "status"), ["200", "404", "410", "5XX"]);
    assert_eq!(
        column(responses, "description")[1..],
        ["link", "resource", "config"]
    );
    assert_eq!(
        (
            data(&responses[1]["example"]),
            data(&responses[3]["example"])
        ),
        (json!({"why": "late"}), json!({"oops": 1}))
    );
    assert_eq!(column(&responses[1]["headers"], "name"), ["Retry-After"]);
    let site = project.site();
    assert_has(
        &site["book.html"],
        &[
            "404 Not Found",
            "id=\"book-act--404.why\"",
            "data-tab=\"5XX\"",
        ],
    );
    assert_has(
        &site["index.html"],
        &["<strong>key</strong>", "id=\"_response--5xx\"", "oops"],
    );
}

#[test]
fn a_long_response_is_listed_once_a_page_and_a_copy_of_the_resource_links_to_it() {
    let fields: Value = (0..8)
        .map(|at| (format!("f{at}"), json!({"type": "integer"})))
        .collect();
    let link = |title: &str, name: &str| json!({"title": title, "href": "/x", "targetSchema": {"$ref": format!("#/definitions/{name}")}});
    let project = Project::of(&json!({
        "title": "Book", "properties": {"id": {"type": "integer"}},
        "definitions": {"report": {"properties": fields}, "copy": {"properties": {"id": {"type": "integer"}}}},
        "links": [link("A", "report"), link("B", "report"), link("C", "copy")],
    }));
    let found = project.endpoints();
    assert_eq!(found[1]["responses"][0]["same_as"], "book-a--200");
    assert_eq!(
        items(&found[1]["responses"][0]["definition"]["properties"]).len(),
        8
    );
    assert_eq!(
        found[2]["responses"][0]["resource"]["href"],
        "book.html#book--object"
    );
    assert_eq!(project.site()["book.html"].matches(">f7</a>").count(), 1);
}

#[test]
fn an_endpoint_without_credentials_lists_only_its_own_401() {
    let refused = json!({"401": {"description": "No."}});
    let links = json!([
        {"method": "GET", "href": "/closed"},
        {"method": "GET", "href": "/open", "security": []},
        {"method": "GET", "href": "/login", "security": [], "responses": refused},
    ]);
    let token = "security.token.type = 'bearer'\nresponses.429.description = 'Wait.'";
    let in_configuration = Project::of(&json!({"links": links}))
        .config(&format!("{token}\nresponses.401.description = 'No.'"));
    let on_resource = Project::of(&json!({"links": links, "responses": refused})).config(token);

    for project in [in_configuration, on_resource] {
        let statuses: Vec<_> = project
            .endpoints()
            .iter()
            .map(|endpoint| column(&endpoint["responses"], "status").join(" "))
            .collect();
        assert_eq!(statuses, ["200 401 429", "200 429", "200 401 429"]);
    }
}

#[test]
fn in_markdown_the_example_of_a_response_comes_before_its_choices() {
    let choice = |title: &str| json!({"title": title, "properties": {"kind": {"const": title}}});
    let target = json!({"oneOf": [choice("Paper"), choice("Audio")], "example": {"kind": "Paper", "mark": 1}});
    let project = Project::of(&book(json!({}), json!({"targetSchema": target})));

    let text = project.succeed("export markdown").stdout;
    let (_, response) = text.split_once("Response 200 OK").unwrap();
    let (own_part, choices) = response.split_once("#####").unwrap();
    assert_has(own_part, &["\"mark\": 1"]);
    assert_has(choices, &["Paper", "Audio"]);
}
