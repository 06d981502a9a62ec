//! A package with `[[versions]]` publishes no more than it would without them.

use crate::support::*;

/// Both versions have an order and a zebra. `version` holds more keys of the older one.
fn project(main: &str, version: &str, package: &str) -> Project {
    let mut project = Project::new()
        .file("guides/start.md", "# Start")
        .file("guides/zebra.md", "# Zebra")
        .config(&format!(
            "{main}\n[[versions]]\nname = 'v2'\nschemas = 'v2'\n\
             [[versions]]\nname = 'v1'\nschemas = 'v1'\n{version}\n[packages.partners]\n{package}"
        ));
    for folder in ["v1", "v2"] {
        for title in ["Order", "Draft", "Zebra"] {
            let file = format!("{folder}/{}.json", title.to_lowercase());
            project = project.json(&file, &plain(title));
        }
    }
    project
}

#[track_caller]
fn assert_no_zebra(project: &Project) {
    for (name, text) in project.site() {
        assert!(!text.to_lowercase().contains("zebra"), "{name}");
    }
}

#[test]
fn the_exclusions_of_a_package_and_a_version_add_up() {
    for (main, version, package) in [
        ("", "no_docs = 'draft'", "no_docs = 'zebra'"),
        (
            "",
            "noDocs = 'draft'",
            "no_docs = ['v1/zebra.json', 'v2/zebra.json']",
        ),
        (
            "",
            "dont_parse = 'v1/draft.json'",
            "dontParse = '*/zebra.json'",
        ),
        ("no_docs = 'zebra'", "no_docs = 'draft'", ""),
        ("", "no_docs = 'draft'", "schemas = '*/{order,draft}.json'"),
    ] {
        let project = project(main, version, package);
        project.succeed("build --strict");
        assert_no_zebra(&project);

        let site = project.site();
        assert!(site.contains_key("draft.html") && site.contains_key("v1/order.html"));
        assert!(!site.contains_key("v1/draft.html"), "{version}");

        let model = project.succeed("model --package partners --api-version v1");
        assert_eq!(
            column(&parse(&model.stdout)["sections"], "title"),
            ["Order"]
        );
    }
}

#[test]
fn a_version_has_only_the_guides_that_the_package_lists() {
    let some = project(
        "no_docs = 'zebra'",
        "guides = 'guides'",
        "guides = 'guides/start.md'",
    );
    assert_no_zebra(&some);
    assert!(some.path("dist/v1/guides/start.html").exists());

    let none = project("no_docs = 'zebra'", "guides = 'guides'", "guides = []");
    assert_no_zebra(&none);
    assert!(!none.path("dist/v1/guides").exists());
}

#[test]
fn a_version_of_which_the_package_lists_nothing_is_an_error() {
    let project = project("", "", "schemas = 'v2/order.json'");
    assert_has(
        &project.fail("build"),
        &["`schemas` of this package", "`v1`"],
    );
    assert!(!project.path("dist").exists());
}

#[test]
fn a_package_may_have_versions_of_its_own() {
    let package = "schemas = 'v2/order.json'\n\
                   versions = [{name = 'new'}, {name = 'old', schemas = 'v1/order.json'}]";
    let project = project("", "", package);
    assert_no_zebra(&project);
    assert!(project.path("dist/old/order.html").exists());
}

#[test]
fn what_cannot_be_combined_or_matches_nothing_gets_a_warning() {
    let pages = project("", "pages = { all = '*' }", "pages = { all = 'order' }");
    assert!(pages.codes().contains(&"packages".to_owned()));
    let typo = project("", "", "no_docs = '*/zebar.json'");
    assert!(typo.codes().contains(&"unmatched-path".to_owned()));
}

#[test]
fn a_file_that_the_package_only_refers_to_gets_no_section() {
    let project = project("", "", "schemas = '*/order.json'");
    let owner = serde_json::json!({"$ref": "zebra.json#/properties/id"});
    let mut order = plain("Order");
    order["properties"]["owner"] = owner;
    let project = project
        .json("v1/order.json", &order)
        .json("v2/order.json", &order);

    assert_no_zebra(&project);
    assert_has(&project.read("dist/order.html"), &["owner"]);
    assert_has(
        &project.succeed("check").stderr,
        &["v2/zebra.json gets no section"],
    );
}
