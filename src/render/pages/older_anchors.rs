//! The anchors of json-schema-docs-generator, which bookmarks and other sites still use.
//!
//! They are added to the finished page, so that they land whatever template wrote it.

use rustc_hash::FxHashMap;

use crate::model::Section;

/// `html` with an empty element for each older anchor that it lacks, inside the element that has the new id.
pub fn added<'s>(html: String, sections: impl Iterator<Item = &'s Section>) -> String {
    let is_needed = |(anchor, id): &(String, &str)| anchor != id && !anchor.is_empty();
    let anchors: Vec<_> = sections
        .flat_map(Section::anchors_of_titles)
        .filter(is_needed)
        .collect();
    if anchors.is_empty() {
        return html;
    }
    let mut places = ends_of_tags(&html);
    let mut insertions = Vec::new();
    for (anchor, id) in anchors {
        let anchor = anchor
            .replace('&', "&amp;")
            .replace('"', "&quot;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        if let Some(&place) = places.get(id).filter(|_| !places.contains_key(&anchor)) {
            insertions.push((
                past_wrappers(&html, place),
                format!("<span id=\"{anchor}\"></span>"),
            ));
            places.insert(anchor, place);
        }
    }
    insertions.sort();
    let (mut out, mut copied) = (String::with_capacity(html.len()), 0);
    for (place, element) in insertions {
        out.extend([&html[copied..place], &element]);
        copied = place;
    }
    out + &html[copied..]
}

/// Past the wrappers and the heading that open at `place`, where a new element takes no cell of a grid.
fn past_wrappers(html: &str, mut place: usize) -> usize {
    let opens_one = |rest: &str| {
        ["<div", "<header", "<h1", "<h2", "<h3", "<h4"]
            .iter()
            .any(|tag| rest.starts_with(tag))
    };
    while let Some(end) = html[place..]
        .find('>')
        .filter(|_| opens_one(html[place..].trim_start()))
    {
        place += end + 1;
    }
    place
}

/// For each id, where the first tag that has it ends.
fn ends_of_tags(html: &str) -> FxHashMap<String, usize> {
    let tag = |start: usize| {
        let (before, rest) = (&html[..start], &html[start + "id=".len()..]);
        let is_attribute = before.ends_with(char::is_whitespace)
            && before[before.rfind(['<', '>'])?..].starts_with('<');
        let quote = rest
            .chars()
            .next()
            .filter(|c| is_attribute && matches!(c, '"' | '\''))?;
        let (id, after) = rest[1..].split_once(quote)?;
        Some((
            id.to_owned(),
            html.len() - after.len() + after.find('>')? + 1,
        ))
    };
    html.rmatch_indices("id=")
        .filter_map(|(start, _)| tag(start))
        .collect()
}
