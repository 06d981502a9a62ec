//! Sections whose endpoints have pages of their own.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::support::{Project, assert_has, plain};

const SPLIT: &str = "endpoint_pages = true\n";

/// Returns a document with an operation of the tag "pets" for each title, and one of the tag "toys".
/// Those of "pets" share a response whose fields are too many to repeat.
fn document(titles: &[&str]) -> Value {
    let mut paths = Map::new();
    for title in titles {
        let operation = json!({
            "tags": ["pets"],
            "summary": title,
            "operationId": title,
            "description": format!("All about {title}."),
            "parameters": [{"name": "limit", "in": "query", "schema": {"type": "integer"}}],
            "responses": {"200": {"$ref": "#/components/responses/Pet"}},
        });
        paths.insert(format!("/pets/{title}"), json!({"get": operation}));
    }
    let toys = json!({"tags": ["toys"], "summary": "Play", "responses": {}});
    paths.insert("/toys".into(), json!({"get": toys}));

    let mut properties = Map::new();
    for number in 0..8 {
        properties.insert(format!("field_{number}"), json!({"type": "integer"}));
    }
    let content = json!({"application/json": {"schema": {"properties": properties}}});
    json!({
        "openapi": "3.1.0",
        "info": {"title": "Shop", "version": "1"},
        "servers": [{"url": "https://shop.example"}],
        "tags": [{"name": "pets", "description": "Furry ones."}, {"name": "toys"}],
        "paths": paths,
        "components": {"responses": {"Pet": {"description": "A pet.", "content": content}}},
    })
}

fn shop(titles: &[&str], settings: &str) -> Project {
    Project::new()
        .json("openapi.json", &document(titles))
        .config(&format!("schemas = [\"openapi.json\"]\n{settings}"))
}

fn large_shop(settings: &str) -> BTreeMap<String, String> {
    let titles: Vec<_> = (0..120).map(|number| format!("n{number}")).collect();
    let titles: Vec<_> = titles.iter().map(String::as_str).collect();
    shop(&titles, settings).site()
}

#[test]
fn a_split_section_lists_its_endpoints_and_each_has_a_page() {
    let settings = format!("{SPLIT}site_url = \"https://docs.example\"");
    let site = shop(&["List", "Count"], &settings).site();

    let line = "<li id=\"pets-list\"><p class=\"head\"><a href=\"pets-list.html#pets-list\">";
    assert_has(&site["pets.html"], &["Furry ones.", line]);
    assert!(!site["pets.html"].contains("All about"));

    assert_has(
        &site["pets-list.html"],
        &[
            "<title>List · Pets · Shop</title>",
            "name=\"description\" content=\"All about List.\"",
            "rel=\"canonical\" href=\"https://docs.example/pets-list.html\"",
            "<h1>List</h1>",
            "href=\"pets-list.html\" aria-current=\"page\"",
        ],
    );
    assert!(!site["pets-list.html"].contains("All about Count"));
    assert_has(&site["sitemap.xml"], &["/pets-count.html</loc>"]);
    assert_has(&site["llms.txt"], &["/pets-count.html#pets-count)"]);
}

#[test]
fn previous_and_next_lead_through_the_endpoints() {
    let site = shop(&["List", "Count"], SPLIT).site();
    let order = [
        "pets.html",
        "pets-list.html",
        "pets-count.html",
        "toys.html",
    ];
    for pair in order.windows(2) {
        let next = format!("rel=\"next\" href=\"{}\"", pair[1]);
        assert_has(&site[pair[0]], &[&next]);
        let previous = format!("rel=\"prev\" href=\"{}\"", pair[0]);
        assert_has(&site[pair[1]], &[&previous]);
    }
}

#[test]
fn only_a_heavy_tag_is_split_by_default() {
    let site = large_shop("");
    assert!(site.contains_key("pets-n0.html"));
    assert!(!site.contains_key("toys-play.html"));
    assert!(!large_shop("endpoint_pages = false").contains_key("pets-n0.html"));
}

#[test]
fn a_hyper_schema_is_split_only_on_request() {
    let mut schema = plain("Book");
    let link = |number| json!({"title": format!("n{number}"), "href": format!("/{number}")});
    schema["links"] = (0..120).map(link).collect();

    assert!(!Project::of(&schema).site().contains_key("book-n0.html"));
    let site = Project::of(&schema).config(SPLIT).site();
    assert_has(&site["book.html"], &["id=\"book--object\""]);
    assert!(!site["book-n0.html"].contains("id=\"book--object\""));
}

#[test]
fn a_sidebar_holds_only_the_endpoints_nearby() {
    let page = &large_shop("")["pets-n60.html"];
    assert_has(
        page,
        &[
            "pets-n40.html",
            "pets-n80.html",
            "pets.html#pets--endpoints",
        ],
    );
    assert!(!page.contains("pets-n10.html"));
    assert!(!page.contains("pets-n110.html"));
}

#[test]
fn names_are_short_and_avoid_other_pages() {
    let first = format!("{}a", "x".repeat(90));
    let second = format!("{}b", "x".repeat(90));
    let settings = format!(
        "{SPLIT}[pages]\n\"v2/shop\" = [\"pets\"]\n\"v2/Pets-List\" = [\"toys\"]\n\
         [redirects]\n\"v2/pets-count.html\" = \"index.html\""
    );
    let site = shop(&["List", "Count", &first, &second], &settings).site();

    assert_has(&site["v2/pets-list-2.html"], &["All about List."]);
    assert_has(&site["v2/pets-count-2.html"], &["All about Count."]);
    let is_shortened = |name: &&String| name.starts_with("v2/pets-xxx") && name.len() < 90;
    assert_eq!(site.keys().filter(is_shortened).count(), 2);
}

#[test]
fn a_static_file_never_replaces_the_page_of_an_endpoint() {
    let project = shop(&["List"], &format!("{SPLIT}static = \"public\""));
    project.write("public/Pets-List.html", "Mine.");
    assert_has(&project.fail("build"), &["has the name of a page"]);
}

#[test]
fn links_in_guides_lead_to_the_page_of_the_endpoint() {
    let project = shop(&["List"], &format!("{SPLIT}guides = \"guides\""));
    project.write(
        "guides/start.md",
        "# Start\n\n[a](endpoint:pets-list) [b](../pets.html#pets-list) [c](#operation/List) \
         [d](../pets.html#pets-list--200)",
    );
    project.succeed("build --strict");

    let page = project.read("dist/guides/start.html");
    assert_eq!(page.matches("\"../pets-list.html#pets-list\"").count(), 3);
    assert_has(&page, &["\"../pets-list.html#pets-list--200\""]);
}

#[test]
fn a_description_still_reaches_a_heading_of_its_section() {
    let mut api = document(&["List"]);
    api["tags"][0]["description"] = "## Limits\n\nFew.".into();
    api["tags"][1]["description"] = "## Limits\n\nMany.".into();
    api["paths"]["/toys"]["get"]["description"] = "See [the limits](#limits).".into();
    let project = shop(&[], SPLIT).json("openapi.json", &api);
    project.succeed("build --strict");

    assert_has(
        &project.read("dist/toys-play.html"),
        &["\"toys.html#limits\""],
    );
}

#[test]
fn shared_fields_are_linked_across_pages_and_downloads() {
    let settings = format!("{SPLIT}downloads = \"markdown\"");
    let site = shop(&["List", "Count"], &settings).site();

    assert_has(&site["pets-list.html"], &["id=\"pets-list--200\""]);
    assert_has(
        &site["pets-count.html"],
        &["\"pets-list.html#pets-list--200\""],
    );
    assert_has(&site["pets.md"], &["[List](pets-list.md#pets-list)"]);
    assert_has(&site["pets-count.md"], &["(pets-list.md#pets-list--200)"]);
    assert_eq!(site["llms-full.txt"].matches("All about Count.").count(), 1);
}

#[test]
fn versions_lead_to_the_same_endpoint_whether_or_not_it_has_a_page() {
    let site = Project::new()
        .json("new.json", &document(&["List", "Count"]))
        .json("old.json", &document(&["List"]))
        .config(
            "[[versions]]\nname = \"v2\"\nschemas = \"new.json\"\nendpoint_pages = true\n\
             [[versions]]\nname = \"v1\"\nschemas = \"old.json\"\n",
        )
        .site();

    assert_has(
        &site["pets-list.html"],
        &["\"v1/pets.html#pets-list\" data-version"],
    );
    assert_has(&site["pets-count.html"], &["\"v1/pets.html\" data-version"]);
    assert_has(&site["v1/pets.html"], &["\"../pets-list.html#pets-list\""]);
    assert_has(&site["changelog.html"], &["\"pets-count.html#pets-count\""]);
}

#[test]
fn templates_from_a_release_render_the_whole_of_a_split_site() {
    let project = shop(&["List", "Count"], SPLIT)
        .file(
            "docs-theme/section.hbs",
            include_str!("released_templates/section.hbs"),
        )
        .file(
            "docs-theme/endpoint.hbs",
            include_str!("released_templates/endpoint.hbs"),
        )
        .file(
            "docs-theme/response.hbs",
            include_str!("released_templates/response.hbs"),
        );
    project.succeed("build --strict");

    assert_has(
        &project.read("dist/pets.html"),
        &[
            "Furry ones.",
            "id=\"pets-count\"",
            "\"pets-count.html#pets-count\"",
        ],
    );
    assert_has(
        &project.read("dist/pets-count.html"),
        &[
            "All about Count.",
            "limit",
            "id=\"pets-count--200.field_7\"",
        ],
    );
}
