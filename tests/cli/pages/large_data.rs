//! The search index and the console's data of a large site, which are split.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::support::*;

const RESOURCES: usize = 45;
const FIELDS: usize = 40;

/// A resource with long descriptions, whose request refers to the next resource.
fn resource(number: usize) -> Value {
    let mut properties = Map::new();
    for field in 0..FIELDS {
        let description = format!("Field {number}.{field}. {}", "It says a lot. ".repeat(40));
        let schema = json!({"type": "string", "description": description, "pattern": format!("^.*|{number:0>400}$")});
        properties.insert(format!("f{field}x{number}_code"), schema);
    }
    let next = format!("#/definitions/thing{}", (number + 1) % RESOURCES);
    properties.insert("next".to_owned(), json!({"$ref": next}));

    let body = json!({"$ref": format!("#/definitions/thing{number}")});
    let link = json!({"title": "Make", "method": "POST", "href": format!("/things{number}"), "schema": body});
    json!({"title": format!("Thing{number}"), "type": "object", "properties": properties, "links": [link]})
}

fn large_api() -> Value {
    let mut definitions = Map::new();
    for number in 0..RESOURCES {
        definitions.insert(format!("thing{number}"), resource(number));
    }
    json!({"definitions": definitions})
}

fn files_in<'s>(site: &'s BTreeMap<String, String>, folder: &str) -> Vec<&'s String> {
    site.keys()
        .filter(|name| name.starts_with(folder))
        .collect()
}

/// The value that the last statement of a data script assigns.
fn assigned(script: &str) -> Value {
    let statement = script.trim_end().rsplit('\n').next().unwrap();
    parse(statement.split_once('=').unwrap().1.trim_end_matches(';'))
}

fn endpoint_ids(script: &str) -> Vec<String> {
    let data = assigned(script);
    data["endpoints"]
        .as_object()
        .unwrap()
        .keys()
        .cloned()
        .collect()
}

#[test]
fn a_field_is_in_the_part_of_its_word_and_not_in_the_first_file() {
    let site = Project::of(&large_api()).site();
    let first_file = &site["search-index.js"];
    assert_has(first_file, &["POST /things7"]);
    assert!(!first_file.contains("f3x7_code"));

    let listed = assigned(first_file);
    let parts = items(&listed);
    assert!(parts.len() > 1);
    assert_eq!(parts.len(), files_in(&site, "search-index/").len());
    for word in ["f0x0", "f3x7", "f9x9"] {
        let part = parts.iter().find(|part| part[0].as_str().unwrap() >= word);
        let file = part.unwrap()[1].as_str().unwrap();
        assert_has(&site[file], &[&format!("\"{word}_code\"")]);
    }
}

#[test]
fn each_page_has_the_consoles_that_it_shows_and_the_nearest_schemas() {
    let guide = "# Start\n\n```endpoint\nthing3-make\nthing9-make\n```\n";
    let project = Project::of(&large_api())
        .config("schemas = [\"schemas\"]\nguides = [\"guides\"]")
        .file("guides/start.md", guide);
    let site = project.site();
    assert!(!site.contains_key("console-data.js"));

    let data_of = |page: &str| {
        let mut urls = site[page].split([' ', '"']);
        &site[urls.find(|url| url.starts_with("console-data/")).unwrap()]
    };
    let script = data_of("thing7.html");
    let ids = endpoint_ids(script);
    assert!(
        ids.contains(&"thing7-make".to_owned()) && ids.len() < 15,
        "{ids:?}"
    );
    // The file ends with thing9, whose request refers to thing10.
    assert_has(script, &["f3x7_code", "f3x10_code"]);
    assert!(!script.contains("f3x30_code"));

    assert_has(
        data_of("guides/start.html"),
        &["\"thing3-make\"", "\"thing9-make\""],
    );
}

#[test]
fn a_theme_with_its_own_scripts_gets_whole_files() {
    let project = Project::of(&large_api())
        .file("docs-theme/search.js", "// Mine")
        .file("docs-theme/console/try-it-check.js", "// Mine");
    let site = project.site();

    assert_has(&site["search-index.js"], &["f3x7_code"]);
    assert_eq!(endpoint_ids(&site["console-data.js"]).len(), RESOURCES);
    assert!(assigned(&site["console-data.js"])["schemas"].is_array());
    for folder in ["search-index/", "console-data/", "assets/search-"] {
        assert!(files_in(&site, folder).is_empty(), "{folder}");
    }
}

#[test]
fn stale_data_goes_even_without_the_manifest() {
    let mut api = large_api();
    let project = Project::of(&api);
    project.succeed("build");
    std::fs::remove_file(project.path("dist/.hyperdocs-manifest.json")).unwrap();
    project.write("dist/console-data/mine.js", "mine();");

    api["definitions"]["thing7"]["private"] = true.into();
    let site = project.json("schemas/api.json", &api).site();
    for (name, text) in &site {
        assert!(!text.contains("f3x7_code"), "{name}");
    }
    assert_eq!(site["console-data/mine.js"], "mine();");
}
