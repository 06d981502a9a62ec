//! What users see of the example API, kept whole so that any change shows as a diff.
//! `INSTA_UPDATE=always cargo test snapshots` accepts a change.

use crate::support::*;

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

/// An asset's name changes with any edit to the theme, which is no change to the page.
fn without_fingerprints(page: &str) -> String {
    fancy_regex::Regex::new(r"-[0-9a-f]{10}\.")
        .unwrap()
        .replace_all(page, "-HASH.")
        .into_owned()
}

/// Pages have few line breaks, and a diff needs them.
fn a_block_a_line(page: &str) -> String {
    let block =
        fancy_regex::Regex::new(r"(?<=>)<(div|section|details|ul|li|p|h\d|button)\b").unwrap();
    block.replace_all(page, "\n$0").into_owned()
}

#[test]
fn the_model() {
    assert_snapshot("model", &Project::example().succeed("model").stdout);
}

#[test]
fn a_page() {
    assert_snapshot(
        "ride_page",
        &a_block_a_line(&without_fingerprints(
            &Project::example().site()["ride.html"],
        )),
    );
}

#[test]
fn the_openapi_export() {
    assert_snapshot(
        "openapi",
        &Project::example().succeed("export openapi").stdout,
    );
}

#[test]
fn the_markdown_export() {
    assert_snapshot(
        "markdown",
        &Project::example().succeed("export markdown").stdout,
    );
}
