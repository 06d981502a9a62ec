//! Each relative link in the manual names a file that exists, and a heading that it has.

use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{pages, repository};

fn destinations(page: &str) -> Vec<String> {
    let mut destinations = Vec::new();
    for event in Parser::new_ext(page, Options::ENABLE_TABLES) {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
            destinations.push(dest_url.into_string());
        }
    }
    destinations
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    let mut heading = String::new();
    for event in Parser::new(page) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading.push_str(&text),
            Event::End(TagEnd::Heading(_)) => {
                let mut anchor = heading.to_lowercase().replace(' ', "-");
                anchor.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
                anchors.push(anchor);
            }
            _ => {}
        }
    }
    anchors
}

/// Whether `destination`, as a link on the page at `page_path`, leads somewhere.
fn is_alive(page_path: &Path, destination: &str) -> bool {
    let (file, anchor) = destination.split_once('#').unwrap_or((destination, ""));
    let target = match file {
        "" => page_path.to_owned(),
        _ => page_path.parent().unwrap().join(file),
    };
    if anchor.is_empty() {
        return target.exists();
    }
    let text = std::fs::read_to_string(target).unwrap_or_default();
    anchors(&text).iter().any(|known| known == anchor)
}

#[test]
fn every_link_and_anchor_leads_somewhere() {
    let mut dead = Vec::new();
    for (name, text) in pages() {
        for destination in destinations(&text) {
            if !destination.contains("://") && !is_alive(&repository().join(&name), &destination) {
                dead.push(format!("{name}: {destination}"));
            }
        }
    }
    assert!(dead.is_empty(), "{dead:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let pages = pages();
    let listed = destinations(&pages["README.md"]);
    for name in pages.keys() {
        assert!(name == "README.md" || listed.contains(name), "{name}");
    }
}
