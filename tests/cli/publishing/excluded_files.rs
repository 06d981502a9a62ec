//! A link does not publish a file that the project excludes.

use serde_json::json;

use crate::support::*;

fn project(config: &str, target: &str) -> Project {
    Project::of(&plain("Book"))
        .json("schemas/staff.json", &plain("Zebra"))
        .file("g.md", format!("# Guide\n\n[source]({target})"))
        .config(&format!("guides = 'g.md'\n{config}"))
}

#[track_caller]
fn assert_refused(project: &Project) {
    assert_has(
        &project.succeed("build").stderr,
        &["broken-link", "is not copied"],
    );
    for (name, text) in project.site() {
        assert!(!text.contains("Zebra"), "{name}");
    }
}

#[test]
fn no_setting_is_undone_by_a_link() {
    for config in [
        "dont_parse = 'schemas/staff.json'",
        "dont_parse = '**/st*'",
        "no_docs = 'schemas/staff.json'",
        "no_docs = 'zebra'",
        "schemas = 'schemas/api.json'\nno_docs = 'schemas/st*'",
        "[packages.partners]\nschemas = 'schemas/api.json'",
    ] {
        assert_refused(&project(config, "schemas/staff.json"));
    }

    let in_description = "no_docs = 'zebra'\ndescription = '[source](schemas/staff.json)'";
    assert_refused(&project(in_description, "book.html"));
}

#[test]
fn a_resource_that_its_root_marks_private_is_not_copied() {
    let root = json!({
        "links": [{"rel": "self", "href": API}],
        "properties": {"book": {"$ref": "api.json"}, "staff": {"$ref": "staff.json", "private": true}},
    });
    assert_refused(&project("", "schemas/staff.json").json("schemas/index.json", &root));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_does_not_get_round_an_exclusion() {
    for config in ["dont_parse = 'schemas/staff.json'", "no_docs = 'zebra'"] {
        let project = project(config, "door.txt");
        std::os::unix::fs::symlink("schemas/staff.json", project.path("door.txt")).unwrap();
        assert_refused(&project);
    }
}

#[test]
fn other_files_and_images_are_still_copied() {
    for target in ["schemas/api.json", "art/map.svg"] {
        let project =
            project("no_docs = 'zebra'\ndont_parse = 'art'", target).file("art/map.svg", "<svg/>");
        project.succeed("build --strict");
        assert_has(&project.read("dist/guides/g.html"), &["href=\"../assets/"]);
    }
}
