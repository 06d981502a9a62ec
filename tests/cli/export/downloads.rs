//! The exports that a site offers.

use serde_json::json;

use crate::support::*;

fn library(config: &str) -> Project {
    let schema = json!({"description": "Ask a [clerk](section:clerk). <!-- zebra -->", "properties": {"keeper": {"$ref": "clerk.json"}}});
    let guide = "---\ntitle: Start\nowner: zebra\n---\n<!--\nzebra\n-->\n\n[//]: # (zebra)\n\n![Map](map.png) [Act](endpoint:book-act) `<!-- kept -->`\n\n```endpoint\nbook-act\n```\n";
    Project::of(&book(schema, json!({"title": "Act", "href": "/books"})))
        .json(
            "schemas/clerk.json",
            &json!({"title": "Clerk", "properties": {"name": {}}, "links": [{"href": "mailto:a@lib.test"}]}),
        )
        .file("guides/start.md", guide)
        .file("guides/map.png", "png")
        .file("guides/draft.md", "---\ndraft: true\n---\nzebra")
        .config(&format!("guides = 'guides'\n{config}"))
}

const BOTH: &str = "downloads = ['openapi', 'markdown']";

#[test]
fn there_are_none_unless_asked_for() {
    let site = library("").site();
    assert!(site.keys().all(
        |file| !file.ends_with(".md") && !["openapi.json", "llms-full.txt"].contains(&&**file)
    ));
    assert!(!site["index.html"].contains("Downloads"));
    assert_has(
        &library("downloads = 'openap'").fail("check"),
        &["docs-config.toml:2:", "`openapi`"],
    );
}

#[test]
fn the_site_links_to_them_and_they_link_to_each_other() {
    let project = library(BOTH);
    assert_has(
        &project.succeed("check").stderr,
        &["note[export-loss]", "mailto:"],
    );
    let site = project.site();
    assert_eq!(
        site["openapi.json"],
        project.succeed("export openapi").stdout
    );
    assert_has(
        &site["index.html"],
        &[
            "href=\"openapi.json\"",
            "href=\"llms-full.txt\"",
            "href=\"index.md\"",
        ],
    );
    assert_has(&site["guides/start.html"], &["href=\"../guides/start.md\""]);
    assert_has(
        &site["book.md"],
        &["[clerk](clerk.md#clerk)", "(clerk.md#clerk--object)"],
    );
    let map = site.keys().find(|file| file.ends_with(".png")).unwrap();
    assert_has(
        &site["guides/start.md"],
        &[
            "# Start",
            &format!("![Map](../{map})"),
            "[Act](../book.md#book-act)",
            "```sh\ncurl",
        ],
    );
    assert_has(
        &site["llms-full.txt"],
        &["# Start", "[Act](book.md#book-act)", "GET /books"],
    );
}

#[test]
fn they_hold_nothing_that_the_pages_leave_out() {
    let site = library(BOTH).site();
    assert_has(&site["guides/start.md"], &["`<!-- kept -->`"]);
    assert_eq!(
        site.iter()
            .filter(|(_, text)| text.contains("zebra"))
            .map(|(file, _)| file)
            .collect::<Vec<_>>(),
        Vec::<&String>::new()
    );
}

#[test]
fn a_static_file_is_not_replaced_by_one() {
    let project = library(&format!("{BOTH}\nstatic = 'public'")).file("public/openapi.json", "{}");
    assert_has(
        &project.fail("build"),
        &["public/openapi.json has the name of a file that the build writes"],
    );
}
