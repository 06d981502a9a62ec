//! `[[versions]]` and `[redirects]`.

use serde_json::json;

use crate::support::server::Server;
use crate::support::*;

const VERSIONS: &str = "\n[[versions]]\nname = 'v3'\nschemas = 'v3'\n[[versions]]\nname = 'v2'\nschemas = 'v2'\n[[versions]]\nname = 'v1'\nschemas = 'v1'\ntitle = 'Oldest'\n";

/// The resource was an Item before it was a Book, and lost a field with each version.
fn three(config: &str) -> Project {
    let schema =
        |title: &str, fields| book(json!({"title": title, "properties": fields}), json!({}));
    Project::new()
        .config(&format!("{config}{VERSIONS}"))
        .json("v3/a.json", &schema("Book", json!({"id": {"const": 3}})))
        .json(
            "v2/a.json",
            &schema("Book", json!({"id": {"const": 3}, "second": {}})),
        )
        .json(
            "v1/a.json",
            &schema(
                "Item",
                json!({"id": {"const": 3}, "second": {}, "first": {}}),
            ),
        )
        .json(
            "v1/b.json",
            &book(json!({"title": "Shelf"}), json!({"href": "/shelves"})),
        )
}

#[test]
fn each_page_and_endpoint_leads_to_its_counterparts() {
    let site = three("").site();
    assert_has(
        &site["book.html"],
        &[
            "href=\"v1/item.html\" data-version",
            "href=\"v2/book.html#book-act\"",
            "href=\"changelog.html\"",
        ],
    );
    assert_has(
        &site["v1/item.html"],
        &[
            "Oldest",
            "about v1, an older version",
            "href=\"../book.html\"",
            "href=\"../v2/book.html#book-act\"",
        ],
    );
    assert_has(
        &site["v1/shelf.html"],
        &["href=\"../index.html\" data-version=\"v3\""],
    );
    assert!(
        !site["book.html"].contains("older version") && !site["search-index.js"].contains("Shelf")
    );
    assert_has(&site["v1/search-index.js"], &["Shelf"]);
}

#[test]
fn assets_are_shared_and_every_link_leads_somewhere() {
    let project = three("logo = 'l.svg'\nguides = 'g.md'\nsite_url = 'https://d.example/x'\ndownloads = ['markdown']")
        .file("l.svg", "<svg/>")
        .file("g.md", "# G\n![l](l.svg)");
    let site = project.site();
    assert!(
        site.keys()
            .all(|name| !name.contains("/assets/") && !name.contains("/404"))
    );
    for (name, page) in site
        .iter()
        .filter(|(name, _)| name.ends_with(".html") && *name != "404.html")
    {
        let urls = ["href=\"", "src=\""]
            .iter()
            .flat_map(|start| page.split(start).skip(1))
            .map(|rest| rest.split('"').next().unwrap());
        for (path, anchor) in urls
            .filter(|url| !url.starts_with(['#']) && !url.contains("://"))
            .map(|url| url.split_once('#').unwrap_or((url, "")))
        {
            let target =
                std::fs::read_to_string(project.path("dist").join(name).with_file_name(path));
            assert!(
                target.is_ok_and(
                    |text| anchor.is_empty() || text.contains(&format!("id=\"{anchor}\""))
                ),
                "{path}#{anchor} on {name}"
            );
        }
    }
    assert_has(
        &site["v1/guides/g.html"],
        &[
            "rel=\"canonical\" href=\"https://d.example/x/guides/g.html\"",
            "href=\"../../guides/g.html\"",
        ],
    );
}

#[test]
fn the_changelog_has_each_step_with_links_into_both_versions() {
    let page = &three("").site()["changelog.html"];
    let (last, first) = page.split_once("id=\"v2\">From v1 to v2").unwrap();
    assert_has(
        last,
        &[
            "From v2 to v3",
            "<code>second</code> is gone",
            "href=\"book.html#book-act\"",
            "href=\"v2/book.html#book-act\"",
        ],
    );
    assert_has(
        first,
        &[
            "<code>first</code> is gone",
            "href=\"v1/item.html#item-act\"",
            "href=\"v1/shelf.html#shelf-act\"",
        ],
    );
    let site = three("")
        .json(
            "v3/c.json",
            &book(json!({"title": "Changelog"}), json!({"href": "/log"})),
        )
        .site();
    assert!(
        site["changelog.html"].contains("/log")
            && site["api-changelog.html"].contains("From v2 to v3")
    );
}

#[test]
fn commands_take_the_first_version_or_the_named_one() {
    let project = three("").file("v2/b.json", r#"{"properties": {"a": {"type": "text"}}}"#);
    assert_eq!(project.model()["sections"][0]["title"], "Book");
    for command in ["model", "export markdown", "export openapi"] {
        assert_has(
            &project
                .succeed(&format!("{command} --api-version v1"))
                .stdout,
            &["Oldest", "/shelves"],
        );
    }
    assert_has(
        &project.succeed("diff v1 v2").stdout,
        &["`first` is gone", "GET /shelves"],
    );
    assert_has(&project.fail("check"), &["v2/b.json"]);
    project.succeed("check --api-version v1");
    assert_has(
        &project.fail("model --api-version v4"),
        &["no version `v4`", "v3, v2, v1"],
    );
    project.write(
        "docs-config.toml",
        VERSIONS.replace("'v2'\n[", "'v2'\nallow = 'unknown-type'\n["),
    );
    project.succeed("build --strict");
    assert_has(
        &Server::start(project, "mock --port 0 --api-version v1").get("/shelves"),
        &["200 OK"],
    );
}

#[test]
fn watch_follows_every_version_and_has_a_mock_for_each() {
    let watch = Server::start(three(""), "watch --port 0");
    watch.expect("/v1/", "/v1/__hyperdocs/mock\" defer");
    assert_has(
        &watch.get_from_mock("/v1/__hyperdocs/mock/shelves"),
        &["200 OK"],
    );
    assert_has(
        &watch.get_from_mock("/__hyperdocs/mock/shelves"),
        &["404 Not Found"],
    );
    watch.save(
        "v1/b.json",
        &book(json!({"title": "Shelf"}), json!({"href": "/racks"})).to_string(),
    );
    watch.expect("/changelog.html", "/racks");
}

#[test]
fn a_wrong_version_is_refused_at_its_place() {
    for (entry, wanted) in [
        ("name = '../up'", "cannot be the folder"),
        ("name = 'V1'", "cannot be the folder"),
        ("name = 'assets'", "cannot be the folder"),
        ("schemas = 'v1'", "needs a `name`"),
        ("name = 'v0'\ndist = 'x'", "cannot set `dist`"),
        ("name = 'v0'\ntitel = 'x'", "did you mean `title`?"),
    ] {
        assert_has(
            &three("")
                .config(&format!("{VERSIONS}[[versions]]\n{entry}"))
                .fail("build"),
            &[wanted, "docs-config.toml:1"],
        );
    }
    assert_has(
        &three("static = 'public'")
            .file("public/v1/a.txt", "")
            .fail("build"),
        &["the site has `v1/a.txt`"],
    );
}

#[test]
fn redirects_lead_to_pages_that_exist_and_replace_none() {
    let redirects = "[redirects]\n'item.html' = 'book.html'\n'a/b/' = 'item'\n'shelf' = 'v1/shelf.html#shelf-act'\n'out.html' = 'https://o.example/?a&b'";
    let site = three(redirects).site();
    for (name, url) in [
        ("item.html", "book.html"),
        ("a/b/index.html", "../../book.html"),
        ("shelf.html", "v1/shelf.html#shelf-act"),
        ("out.html", "https://o.example/?a&amp;b"),
    ] {
        assert_has(&site[name], &[&format!("content=\"0; url={url}\"")]);
    }
    assert_has(&site["v1/item.html"], &["id=\"item-act\""]);
    for (entry, wanted) in [
        ("'book.html' = 'index.html'", "is still in the site"),
        ("'../up.html' = 'index.html'", "is not the path of a page"),
        ("'a.html' = 'boko.html'", "did you mean `book.html`?"),
        (
            "'a.html' = 'b.html'\n'b.html' = 'a.html'",
            "this redirect is left out",
        ),
        ("'a.html' = 'javascript:go()'", "this redirect is left out"),
    ] {
        assert_has(
            &three(&format!("[redirects]\n{entry}")).fail("check"),
            &[wanted, "docs-config.toml:2:"],
        );
    }
}
