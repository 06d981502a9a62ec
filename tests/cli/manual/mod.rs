//! The manual itself: its examples build, and its links lead somewhere.

mod examples;
mod links;

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::tree;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The text of each page of the manual, by its path in the repository.
fn pages() -> BTreeMap<String, String> {
    let mut pages = BTreeMap::new();
    for name in ["README.md", "CONTRIBUTING.md"] {
        let text = std::fs::read_to_string(repository().join(name)).unwrap();
        pages.insert(name.to_owned(), text);
    }
    for (name, text) in tree(&repository().join("docs")) {
        if name.ends_with(".md") {
            pages.insert(format!("docs/{name}"), text);
        }
    }
    pages
}
