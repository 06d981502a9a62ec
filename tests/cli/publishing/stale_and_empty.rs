//! Pages that the site no longer has, and a site that has no pages to offer.

use std::fs;

use serde_json::json;

use crate::support::*;

const MANIFEST: &str = "dist/.hyperdocs-manifest.json";

fn built(config: &str) -> Project {
    let project = Project::of(&plain("Book"))
        .json("schemas/z.json", &plain("Zebra"))
        .config(config);
    project.succeed("build");
    project
}

#[test]
fn stale_pages_go_from_a_folder_that_has_lost_its_manifest() {
    for config in [
        "",
        "theme = 'plain'",
        "versions = [{name = 'v2'}, {name = 'v1'}]",
    ] {
        let project = built(config).file("dist/about.html", "<h1>Mine</h1>");
        fs::remove_file(project.path(MANIFEST)).unwrap();
        fs::remove_file(project.path("schemas/z.json")).unwrap();

        project.succeed("build --strict");
        let site = tree(&project.path("dist"));
        assert!(!site.keys().any(|name| name.contains("zebra")), "{config}");
        assert_eq!(site["about.html"], "<h1>Mine</h1>");
    }
}

#[test]
fn a_stale_asset_goes_only_if_its_name_has_our_hash() {
    let project = Project::of(&plain("Book"))
        .file("terms.txt", "Zebra")
        .config("description = '[terms](terms.txt)'");
    project.succeed("build");
    project.write(MANIFEST, "");
    project.write("dist/assets/mine-0123456789.css", "a {}");

    let site = project.config("").site();
    assert!(!site.keys().any(|name| name.contains("terms")));
    assert!(site.contains_key("assets/mine-0123456789.css"));
}

#[test]
fn a_page_that_may_be_the_users_copy_is_kept_with_a_warning() {
    let project = built("");
    let page = project.read("dist/zebra.html");
    for copy in ["saved.html", "2019/zebra.html", "other/zebra.html"] {
        project.write(&format!("dist/{copy}"), &page);
    }
    project.write("dist/other/.hyperdocs-manifest.json", "{}");
    assert_eq!(project.codes(), ["stale-page"]);

    fs::remove_file(project.path(MANIFEST)).unwrap();
    assert_eq!(project.codes(), ["stale-page"; 2]);
    let site = project.site();
    assert!(site["saved.html"] == page && site["2019/zebra.html"] == page);
}

#[test]
fn an_empty_site_does_not_replace_a_good_one() {
    for config in ["", "theme = 'plain'", "pages = { index = '*' }"] {
        let project = built(config).json(
            "types.json",
            &json!({"definitions": {"a": {"type": "string"}}}),
        );
        let good = tree(&project.path("dist"));

        assert_has(
            &project.succeed("check types.json").stderr,
            &["nothing-to-document"],
        );
        assert_has(
            &project.fail("build types.json"),
            &["nothing to document", "--force"],
        );
        assert_eq!(tree(&project.path("dist")), good);

        project.succeed("build types.json --force");
        assert_has(
            &project.succeed("build types.json").stderr,
            &["nothing-to-document"],
        );
    }
}

#[test]
fn hiding_every_resource_does_empty_the_site() {
    let project = built("").config("no_docs = ['book', 'zebra']");
    assert_has(&project.succeed("build").stderr, &["nothing-to-document"]);
    assert!(!project.path("dist/zebra.html").exists());
}

#[test]
fn an_openapi_document_without_operations_does_not_replace_a_site() {
    for text in [
        "openapi: 3.1.0\npaths: {}",
        "swagger: '2.0'\ndefinitions: {Pet: {type: object}}",
        "openapi: 3.1.0\ntags: [{name: pens, description: Pens.}]\npaths: {$ref: gone.yaml}",
    ] {
        let project = built("").file("spec.yaml", text);
        let good = tree(&project.path("dist"));

        assert_has(&project.fail("build spec.yaml"), &["nothing to document"]);
        assert_eq!(tree(&project.path("dist")), good);
    }
}

#[test]
fn hiding_every_operation_does_empty_the_site() {
    let text = "openapi: 3.1.0\npaths: {/pens: {get: {x-internal: true}}}";
    let project = built("").file("spec.yaml", text);

    project.succeed("build spec.yaml");
    assert!(!project.path("dist/zebra.html").exists());
}
