//! What a glob takes.

use crate::support::*;

fn titles(project: &Project, glob: &str) -> Vec<String> {
    column(
        &parse(&project.succeed(&format!("model {glob}")).stdout)["sections"],
        "title",
    )
}

fn versions() -> Project {
    Project::new()
        .json("api/v1/a.json", &plain("A"))
        .json("api/v2/deep/b.json", &plain("B"))
        .json("api/common.json", &plain("C"))
        .file("api/v1/NOTES", "{ not: [ json")
}

#[test]
fn a_glob_may_name_folders() {
    for (glob, expected) in [
        ("api/v*", &["A", "B"][..]),
        ("api/{v1,v2}", &["A", "B"]),
        ("api/*/", &["A", "B"]),
        ("**/deep", &["B"]),
        ("api/{v1,common.json}", &["C", "A"]),
        ("api/**", &["C", "A", "B"]),
    ] {
        assert_eq!(titles(&versions(), glob), expected, "{glob}");
    }
}

#[test]
fn a_glob_that_matches_files_leaves_folders_and_says_so() {
    assert_eq!(titles(&versions(), "api/*"), ["C"]);
    assert_has(
        &versions().succeed("check api/*").stderr,
        &["the folder api/v1 is not read", "`api/*/`"],
    );
}

#[test]
fn a_glob_takes_schemas_without_an_extension_and_no_other_such_file() {
    let project = Project::new()
        .json("s/host", &plain("Host"))
        .file("s/guest", "title: Guest\nlinks: [{href: /guests}]")
        .file("s/LICENSE", "Terms: a: b\n\t[")
        .file("s/program", [0xff, 0x00, 0x80]);
    assert_eq!(titles(&project, "s/*"), ["Guest", "Host"]);
    project.write("s/broken", "{\"links\": [");
    assert_has(&project.fail("check s/*"), &["s/broken:1:", "`dont_parse`"]);
}
