//! What an endpoint tells its reader at a glance.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn only_what_the_reader_sends_is_called_required() {
    let schema = json!({"required": ["name", "pin"], "properties": {"name": {}, "pin": {"writeOnly": true}}});
    let reply = json!({"required": ["done"], "properties": {"done": {}}});
    let section = &Project::of(&book(
        schema,
        json!({"method": "POST", "schema": {"$ref": "#"}, "targetSchema": reply}),
    ))
    .model()["sections"][0];
    let flags = |fields: &Value| {
        items(fields)
            .iter()
            .map(|field| field["is_always_present"] == true)
            .collect::<Vec<_>>()
    };
    assert_eq!(flags(&section["definition"]["properties"]), [true, false]);
    assert_eq!(
        flags(&section["endpoints"][0]["parameters"]["required"]),
        [false, false]
    );
    assert_eq!(
        flags(&section["endpoints"][0]["responses"][0]["definition"]["properties"]),
        [true]
    );
}

#[test]
fn all_optional_is_said_only_where_nothing_is_asked() {
    let fields = json!({"a": {}, "b": {}});
    for (form, expected) in [
        (json!({"properties": fields}), json!({"body": true})),
        (
            json!({"properties": fields, "required": ["a"]}),
            Value::Null,
        ),
        (
            json!({"properties": fields, "minProperties": 1}),
            Value::Null,
        ),
        (
            json!({"properties": fields, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}),
            Value::Null,
        ),
    ] {
        let found = endpoint(json!({}), json!({"method": "POST", "schema": form}));
        assert_eq!(found["parameters"]["all_optional"], expected, "{form}");
    }
}

#[test]
fn the_response_follows_the_tag_of_the_request() {
    let kind = |title: &str, tag: &str| json!({"title": title, "required": ["kind"], "properties": {"kind": {"const": tag}}});
    let link = json!({"method": "POST",
        "schema": {"oneOf": [kind("New cat", "cat"), kind("New dog", "dog")]},
        "targetSchema": {"oneOf": [kind("Cat", "cat"), kind("Dog", "dog")]}});
    let found = endpoint(json!({}), link);
    assert_eq!(data(&found["response"]), json!({"kind": "cat"}));
    assert!(found["request_examples"][0]["response"].is_null());
    assert_eq!(
        data(&found["request_examples"][1]["response"]),
        json!({"kind": "dog"})
    );
}

fn listed(project: &Project) -> Vec<String> {
    let page = project.site()["index.html"].replace("<wbr>", "");
    page.split("<strong>")
        .skip(1)
        .map(|rest| rest.split('<').next().unwrap().to_owned())
        .collect()
}

#[test]
fn a_resource_comes_before_its_parts_unless_the_author_chose_an_order() {
    let files = || {
        Project::new()
            .json("schemas/app-hook.json", &plain("App hook"))
            .json("schemas/app.json", &plain("App"))
    };
    assert_eq!(listed(&files()), ["App", "App hook"]);
    assert_eq!(
        listed(&files().config("groups = { All = ['app-hook', 'app'] }")),
        ["App hook", "App"]
    );
    let root = json!({"definitions": {"zoo": plain("Zoo"), "app-hook": plain("App hook"), "app": plain("App")}});
    assert_eq!(listed(&Project::of(&root)), ["Zoo", "App hook", "App"]);
    let steps: Vec<_> = (1..=12).map(|number| format!("step{number}")).collect();
    let numbered: Value = steps
        .iter()
        .map(|name| (name.clone(), plain(name)))
        .collect();
    assert_eq!(
        listed(&Project::of(&json!({"definitions": numbered}))),
        steps
    );
}

#[test]
fn equal_titles_are_told_apart() {
    let links = json!([{"title": "List", "href": "/a"}, {"title": "List", "href": "/b"}]);
    let project = Project::new()
        .json(
            "schemas/v1/pen.json",
            &json!({"title": "Pen", "links": links}),
        )
        .json("schemas/v2/pen.json", &plain("Pen"));
    assert_eq!(
        listed(&project),
        ["Pen (schemas/v1/pen.json)", "Pen (schemas/v2/pen.json)"]
    );
    assert_has(&project.site()["pen.html"], &["List (/a)", "List (/b)"]);
}

#[test]
fn the_picture_draws_a_few_links_and_lists_them_all() {
    let to = |at: usize| json!({"rel": format!("owner{at}"), "href": format!("/{at}"), "targetSchema": {"$ref": format!("#/definitions/r{at}")}});
    let mut all = json!({"hub": {"title": "Hub", "links": (0..12).map(to).collect::<Value>()}, "lone": plain("Lone")});
    (0..12).for_each(|at| {
        all[format!("r{at}")] = json!({"title": format!("R{at}"), "properties": {"a": {}}, "links": [{"href": "/r"}]})
    });
    let site = Project::of(&json!({"definitions": all})).site();
    assert_eq!(
        (
            site["hub.html"].matches("<g transform").count(),
            site["hub.html"].matches("Leads to <a").count()
        ),
        (8, 12)
    );
    assert_has(
        &site["r11.html"],
        &[
            ">owner11</text>",
            "Reached from <a href=\"hub.html#hub\">Hub</a>",
        ],
    );
    assert!(!site["lone.html"].contains("link-map"));
}
