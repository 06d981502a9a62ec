//! Adds the anchors of json-schema-docs-generator, which bookmarks and other sites still link to.
//!
//! The anchors are added to the finished page, so that they work whichever template wrote it. For a
//! section with the id `pet` and the title "Pet (v2)":
//!
//! ```text
//! before  <section id="pet"><h1>Pet (v2)</h1>
//! after   <section id="pet"><h1><span id="pet-v2-"></span>Pet (v2)</h1>
//! ```

use rustc_hash::FxHashMap;

use crate::model::Section;

/// The tags that an anchor is put inside of, so that it does not take a cell of a CSS grid.
const WRAPPER_TAGS: [&str; 6] = ["<div", "<header", "<h1", "<h2", "<h3", "<h4"];

/// An anchor's element, and the offset in the page at which it goes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AnchorInsertion {
    offset: usize,
    html: String,
}

/// Returns `html` with an empty element for each legacy anchor of `sections` that it lacks. Each goes
/// inside the element that has the corresponding id.
pub fn add(html: String, sections: &[&Section]) -> String {
    let anchors: Vec<_> = sections
        .iter()
        .flat_map(|section| section.anchors_of_titles())
        .filter(|(anchor, id)| anchor != id && !anchor.is_empty())
        .collect();
    if anchors.is_empty() {
        return html;
    }

    let mut tag_ends = tag_ends_by_id(&html);
    let mut insertions = Vec::new();
    for (anchor, id) in anchors {
        let anchor = escape_attribute(&anchor);
        if tag_ends.contains_key(&anchor) {
            continue;
        }
        let Some(&tag_end) = tag_ends.get(id) else {
            continue;
        };

        insertions.push(AnchorInsertion {
            offset: skip_wrappers(&html, tag_end),
            html: format!("<span id=\"{anchor}\"></span>"),
        });
        tag_ends.insert(anchor, tag_end);
    }

    insert_all(&html, insertions)
}

fn insert_all(html: &str, mut insertions: Vec<AnchorInsertion>) -> String {
    insertions.sort();

    let mut out = String::with_capacity(html.len());
    let mut copied = 0;
    for insertion in insertions {
        out += &html[copied..insertion.offset];
        out += &insertion.html;
        copied = insertion.offset;
    }
    out + &html[copied..]
}

fn escape_attribute(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('"', "&quot;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Returns the offset after all wrappers and headings that open at `offset`.
fn skip_wrappers(html: &str, mut offset: usize) -> usize {
    loop {
        let rest = &html[offset..];
        let next_tag = rest.trim_start();
        let is_wrapper = WRAPPER_TAGS.iter().any(|tag| next_tag.starts_with(tag));

        match rest.find('>') {
            Some(end) if is_wrapper => offset += end + 1,
            _ => return offset,
        }
    }
}

/// Returns, for each id in `html`, the offset after the first start tag that has it.
fn tag_ends_by_id(html: &str) -> FxHashMap<String, usize> {
    let mut tag_ends = FxHashMap::default();
    for (start, attribute) in html.match_indices("id=") {
        if !is_attribute_position(&html[..start]) {
            continue;
        }

        if let Some((id, after_id)) = split_quoted(&html[start + attribute.len()..])
            && let Some((_, after_tag)) = after_id.split_once('>')
        {
            tag_ends
                .entry(id.to_owned())
                .or_insert(html.len() - after_tag.len());
        }
    }
    tag_ends
}

/// Whether an attribute can start after the HTML `before`: inside a tag, and after white space.
fn is_attribute_position(before: &str) -> bool {
    let is_bracket = |c: &char| matches!(c, '<' | '>');
    before.ends_with(char::is_whitespace) && before.chars().rfind(is_bracket) == Some('<')
}

/// Splits `text` into the content of the quotes that it starts with, and the rest.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => text[1..].split_once(quote),
        _ => None,
    }
}
