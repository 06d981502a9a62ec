//! The list of responses and their tabs, the previews of folds, and the canonical links of older versions.

use serde_json::{Value, json};

use crate::support::*;

/// Returns the text between each `start` in `page` and the next `end`.
fn texts_between<'p>(page: &'p str, start: &str, end: &str) -> Vec<&'p str> {
    page.split(start)
        .skip(1)
        .map(|rest| rest.split(end).next().unwrap())
        .collect()
}

#[test]
fn own_and_common_responses_are_one_sorted_list_with_a_tab_each() {
    let link = json!({
        "method": "POST",
        "rel": "create",
        "responses": {"default": {}, "4XX": {}, "409": {"example": {"code": "taken"}}, "103": {}},
    });
    let long = "long ".repeat(50);
    let config = format!(
        "samples = []\n[responses.429]\nexample = {{ code = \"slow\" }}\n[responses.400]\nexample = {{ code = \"{long}\" }}\n"
    );
    let site = Project::of(&book(json!({"properties": {"id": {}}}), link))
        .config(&config)
        .site();
    let page = &site["book.html"];

    let statuses = ["103", "201", "400", "409", "429", "4XX", "default"];
    assert_eq!(texts_between(page, "data-status=\"", "\""), statuses);
    assert_eq!(
        page.matches("<div class=\"response\"").count(),
        statuses.len()
    );
    let (_, card) = page.split_once("data-tabs=\"status\"").unwrap();
    assert_eq!(texts_between(card, "data-tab=\"", "\""), statuses);
    assert_has(
        card,
        &[
            "data-tab=\"201\" data-usual",
            "slow",
            "No body is documented.",
        ],
    );

    assert!(!page.contains(&long));
    assert_has(card, &["data-example=\"_response--400--example\""]);
    assert_has(
        &site["index.html"],
        &["id=\"_response--400--example\"", &long],
    );
}

#[test]
fn a_fold_previews_the_first_names_inside_it() {
    let many: Value = (0..20)
        .map(|number| (format!("long_name_{number}"), json!({})))
        .collect();
    let schema = json!({"properties": {
        "few": {"properties": {"<b>": {}, "pin": {"writeOnly": true}}, "additionalProperties": {"type": "string"}},
        "many": {"properties": many},
    }});
    let site = Project::of(&book(schema, json!({}))).site();
    assert_eq!(
        texts_between(&site["book.html"], "<span class=\"preview\"> ", "</span>"),
        [
            "<code>&lt;b&gt;</code> <code data-access=\"write-only\">pin</code>",
            "<code>long_name_0</code> <code>long_name_1</code> <code>long_name_2</code> <code>…</code>",
        ]
    );
}

#[test]
fn a_linked_schema_is_previewed_with_the_fields_that_apply() {
    let mut properties = json!({"id": {"readOnly": true}});
    for number in 0..60 {
        properties[format!("long_name_{number}")] = json!({"description": "Words. ".repeat(20)});
    }
    let schema = json!({"properties": {"cow": {"$ref": "#/components/schemas/Cow"}}});
    let body = json!({"content": {"application/json": {"schema": schema}}});
    let post =
        json!({"post": {"requestBody": body, "responses": {"204": {"description": "Fine."}}}});
    let document = json!({
        "openapi": "3.1.0",
        "info": {"title": "Farm", "version": "1"},
        "paths": {"/barns": post, "/barns/old": post},
        "components": {"schemas": {"Cow": {"properties": properties}}},
    });
    let site = Project::new().json("openapi.json", &document).site();
    assert_has(
        &site["barns.html"],
        &[
            "data-linked=\"request\"><summary>Child attributes<span class=\"preview\"> <code>long_name_0</code>",
        ],
    );
}

#[test]
fn an_older_page_names_the_current_one_as_canonical_if_there_is_one() {
    let at = |title: &str, path: &str| book(json!({"title": title}), json!({"href": path}));
    let versions = "[[versions]]\nname = \"v2\"\nschemas = \"v2\"\n[[versions]]\nname = \"v1\"\nschemas = \"v1\"\n";
    let project = Project::new()
        .json("v2/book.json", &at("Book", "/books"))
        .json("v2/lamp.json", &at("Lamp", "/lamps"))
        .json("v1/book.json", &at("Book", "/books"))
        .json("v1/light.json", &at("Light", "/lamps"))
        .json("v1/quill.json", &at("Quill", "/quills"));
    let start = "<link rel=\"canonical\" href=\"";

    let project = project.config(&format!("site_url = \"https://docs.test\"\n{versions}"));
    let site = project.site();
    for (page, wanted) in [
        ("v1/index.html", "https://docs.test/"),
        ("v1/book.html", "https://docs.test/book.html"),
        ("v1/light.html", "https://docs.test/lamp.html"),
        ("v1/quill.html", "https://docs.test/v1/quill.html"),
        ("book.html", "https://docs.test/book.html"),
    ] {
        assert_eq!(texts_between(&site[page], start, "\""), [wanted], "{page}");
    }
    assert_eq!(
        texts_between(&site["v1/sitemap.xml"], "<loc>", "<"),
        ["https://docs.test/v1/quill.html"]
    );
    assert_has(&site["sitemap.xml"], &["/book.html<", "/lamp.html<"]);

    let site = project.config(versions).site();
    assert_eq!(
        texts_between(&site["v1/book.html"], start, "\""),
        ["../book.html"]
    );
    assert!(!site["v1/quill.html"].contains(start) && !site["book.html"].contains(start));
}

#[test]
fn an_older_version_with_no_page_of_its_own_has_no_sitemap() {
    let config = "site_url = \"https://docs.test\"\n[[versions]]\nname = \"v2\"\n[[versions]]\nname = \"v1\"\n";
    let site = Project::of(&plain("Book")).config(config).site();
    assert!(site.contains_key("v1/book.html") && site.contains_key("sitemap.xml"));
    assert!(!site.contains_key("v1/sitemap.xml"));
}
