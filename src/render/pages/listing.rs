//! How the navigation, the tiles and the pager order and name sections.

use rustc_hash::FxHashMap;

use crate::model::{Endpoint, Section};
use crate::util::html::push_escaped;
use crate::util::text::words;

/// Where the order is only that of file names, in which `app-webhook.json` comes before `app.json`,
/// moves each section before those whose names start with its own. Nothing else moves.
pub fn in_a_readers_order(positions: &mut [usize], sections: &[Section]) {
    let name = |position: &usize| format!("{}.", sections[*position].key.to_lowercase());
    let is_out_of_order = |pair: &&[usize]| name(&pair[0]) > name(&pair[1]);
    // A long list that a tool has sorted often has a few entries added by hand.
    if positions.windows(2).filter(is_out_of_order).count() > positions.len() / 10 {
        return;
    }
    let names: Vec<_> = sections.iter().map(|section| words(&section.key)).collect();
    for at in 1..positions.len() {
        let own = &names[positions[at]];
        let is_a_part =
            |other: &&usize| names[**other].len() > own.len() && names[**other].starts_with(own);
        let parts = positions[..at].iter().rev().take_while(is_a_part).count();
        positions[at - parts..=at].rotate_right(1);
    }
}

/// Each section's title, with what tells it from the others of that title.
pub fn distinct_titles(sections: &[Section]) -> Vec<String> {
    const MARKS: [fn(&Section) -> Option<&str>; 4] = [
        |section| Some(&section.key),
        |section| {
            section
                .endpoints
                .first()
                .map(|endpoint| &*endpoint.source.file)
        },
        |section| section.schema_id.as_deref(),
        |section| Some(&section.id),
    ];
    let mut namesakes: FxHashMap<&str, Vec<&Section>> = FxHashMap::default();
    sections
        .iter()
        .for_each(|section| namesakes.entry(&section.title).or_default().push(section));
    let tells_apart = |mark: &fn(&Section) -> Option<&str>, all: &[&Section]| {
        all.iter()
            .filter_map(|section| mark(section))
            .collect::<rustc_hash::FxHashSet<_>>()
            .len()
            == all.len()
    };
    let shared = namesakes.iter().filter(|(_, all)| all.len() > 1);
    let marks: FxHashMap<_, _> = shared
        .filter_map(|(title, all)| {
            Some((*title, MARKS.iter().find(|mark| tells_apart(mark, all))?))
        })
        .collect();
    let title = |section: &Section| match marks.get(&*section.title).and_then(|mark| mark(section))
    {
        Some(mark) => format!("{} ({mark})", section.title),
        None => section.title.clone(),
    };
    sections.iter().map(title).collect()
}

/// Each endpoint's title, with its path where another has the same title and method.
pub fn endpoint_titles(endpoints: &[Endpoint]) -> Vec<String> {
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    endpoints
        .iter()
        .for_each(|one| *counts.entry((&one.method, &one.title)).or_default() += 1);
    let title = |one: &Endpoint| match counts[&(&one.method, &one.title)] {
        1 => one.title.clone(),
        _ => format!("{} ({})", one.title, one.uri),
    };
    endpoints.iter().map(title).collect()
}

/// `title` as HTML that may break between the words of a `snake_case` or `camelCase` name, and within a path.
pub fn breakable(title: &str) -> String {
    let (mut html, mut start, mut before) = (String::new(), 0, ' ');
    for (at, c) in title.char_indices() {
        if before == '_' || (before.is_lowercase() && (c.is_uppercase() || c == '/')) {
            push_escaped(&mut html, &title[start..at]);
            html += "<wbr>";
            start = at;
        }
        before = c;
    }
    push_escaped(&mut html, &title[start..]);
    html
}
