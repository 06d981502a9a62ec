//! Projects laid out as prmd lays them out.

use serde_json::{Value, json};

use crate::support::*;

fn meta(url: &str) -> Value {
    json!({"title": "Zoo API", "properties": {}, "definitions": {}, "type": ["object"], "links": [{"rel": "self", "href": url}]})
}

fn part(key: &str, description: &str) -> Value {
    let one = format!("/pens/{{(%2Fschemata%2F{key}%23%2Fdefinitions%2Fidentity)}}");
    json!({"id": format!("schemata/{key}"), "title": format!("Zoo API - The {key}"), "description": description,
        "definitions": {"identity": {"type": "integer", "example": 3}},
        "links": [{"title": "List", "method": "GET", "href": "/pens?all=1"}, {"title": "Info", "method": "GET", "href": one}]})
}

fn combined(url: &str, keys: &[&str]) -> Value {
    let mut all = meta(url);
    for key in keys {
        all["definitions"][key] =
            json!({"title": format!("Old {key}"), "links": [{"method": "GET", "href": "/old"}]});
        all["properties"][key] = json!({"$ref": format!("#/definitions/{key}")});
    }
    all
}

fn zoo(folder: &str) -> Project {
    Project::new()
        .json(&format!("{folder}meta.json"), &meta("https://zoo.test"))
        .json(&format!("{folder}schemata/a.json"), &part("bird_pen", ""))
}

fn summary(project: &Project, paths: &str) -> String {
    let site = parse(&project.succeed(format!("model {paths}").trim()).stdout);
    format!(
        "{} {} {:?}",
        site["title"].as_str().unwrap(),
        site["api_url"].as_str().unwrap(),
        column(&site["sections"], "title")
    )
}

const FROM_PARTS: &str = "Zoo API https://zoo.test [\"The bird_pen\"]";

#[test]
fn the_meta_file_is_found_beside_the_parts() {
    for (folder, paths) in [
        ("", ""),
        ("", "."),
        ("", "schemata/*.json"),
        ("schema/", ""),
        ("docs/schema/", ""),
        ("x/", "x/schemata"),
    ] {
        assert_eq!(summary(&zoo(folder), paths), FROM_PARTS, "{folder} {paths}");
    }
    let plain = Project::new()
        .file("meta.yml", "title: Zoo")
        .json("schemata/deep/a.json", &part("pen", ""));
    assert_eq!(plain.model()["title"], "Zoo");
    assert_eq!(
        zoo("").config("dont_parse = ['meta.json']").model()["title"],
        "API reference"
    );
}

#[test]
fn a_type_called_meta_is_no_root() {
    for target in ["meta.json", "meta.json#/definitions/page"] {
        let project = Project::of(&book(
            json!({"properties": {"meta": {"$ref": target}}}),
            json!({}),
        ))
        .json(
            "schemas/meta.json",
            &json!({"title": "Meta", "type": "object", "definitions": {"page": {}}}),
        );
        assert_eq!(project.model()["title"], "API reference", "{target}");
    }
}

#[test]
fn the_parts_are_read_in_place_of_the_combined_file() {
    for file in ["schema.json", "schemata/all.json", "public/schema.json"] {
        let project = zoo("").json(file, &combined("https://zoo.test", &["bird_pen"]));
        assert_eq!(summary(&project, "."), FROM_PARTS, "{file}");
        assert_has(
            &project.succeed("check .").stderr,
            &["combined-schema", "parts in schemata/", file],
        );
        project.succeed("init");
        assert_eq!(summary(&project, ""), FROM_PARTS, "{file}");
    }
}

#[test]
fn no_resource_of_a_combined_file_is_lost_without_a_word() {
    let stale = zoo("").json(
        "schema.json",
        &combined("https://zoo.test", &["bird_pen", "keeper"]),
    );
    assert_has(&stale.fail("check ."), &["they lack its `keeper`"]);
    let other_version = zoo("").json("v1.json", &combined("https://zoo.test/v1", &["bird_pen"]));
    assert_has(
        &summary(&other_version, "."),
        &["Old bird_pen", "The bird_pen"],
    );
    let without_meta = Project::new()
        .json("schemata/a.json", &part("bird_pen", ""))
        .json("schema.json", &combined("https://zoo.test", &["bird_pen"]));
    assert_eq!(
        summary(&without_meta, "."),
        "Zoo API https://zoo.test [\"Old bird_pen\"]"
    );
}

#[test]
fn prmds_anchors_lead_to_their_sections_and_endpoints() {
    for (anchor, id) in [
        ("resource-bird_pen", "the-bird-pen"),
        ("link-GET-bird_pen-/pens", "the-bird-pen-list"),
        (
            "link-GET-bird_pen-/pens/{(%23%2Fdefinitions%2Fbird_pen%2Fdefinitions%2Fidentity)}",
            "the-bird-pen-info",
        ),
        ("link-GET-bird_pen-/pens/%7Bid%7D", "the-bird-pen-info"),
    ] {
        let text = format!(
            "[one](#{anchor}), <a href=\"#{anchor}\">two</a>, [three][r]\n\n[r]: #{anchor}"
        );
        let project = zoo("").json("schemata/b.json", &part("bird", &text));
        assert_eq!(
            project.site()["the-bird.html"]
                .matches(&format!("the-bird-pen.html#{id}\""))
                .count(),
            3,
            "{anchor}"
        );
        let markdown = project.succeed("export markdown").stdout;
        assert_has(
            &markdown,
            &[
                &format!("[one](#{id})"),
                &format!("href=\"#{id}\""),
                &format!("[three](#{id})"),
            ],
        );
    }
    let dead = zoo("").json(
        "schemata/b.json",
        &part("bird", "[a](#resource-gone) [b](#link-PUT-bird-/pens)"),
    );
    assert_eq!(
        dead.codes()
            .iter()
            .filter(|code| *code == "broken-link")
            .count(),
        2
    );
}

#[test]
fn references_lead_where_prmd_combine_makes_them_lead() {
    let mut meta = meta("https://zoo.test");
    meta["definitions"] =
        json!({"stamp": {"const": 3}, "alias": {"$ref": "#/definitions/pen/definitions/identity"}});
    let project = |reference: &str| {
        let keeper = json!({"id": "schemata/keeper", "title": "Keeper", "properties": {"it": {"$ref": reference}}});
        Project::new()
            .json("meta.json", &meta)
            .json(
                "schemata/a.json",
                &book(keeper, json!({"targetSchema": {"$ref": "#"}})),
            )
            .json("schemata/b.json", &part("pen", ""))
    };

    for reference in [
        "#/pen/definitions/identity",
        "#/schemata/pen/definitions/identity",
        "/schemata/pen/definitions/identity",
        "/schemata#/pen/definitions/identity",
        "/pen#/definitions/identity",
        "/schemata#/stamp",
        "/schemata/stamp",
        "#/alias",
    ] {
        let project = project(reference);
        assert_eq!(project.codes(), [""; 0], "{reference}");
        assert_eq!(
            data(&project.endpoints()[0]["response"]),
            json!({"it": 3}),
            "{reference}"
        );
    }
    for reference in [
        "#/pen/definitions/nothing",
        "#/definitions/pen",
        "/schemata#/stump",
    ] {
        assert_eq!(
            project(reference).codes(),
            ["unresolved-ref"],
            "{reference}"
        );
    }
}
