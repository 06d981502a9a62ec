//! Separates the footnotes of a text from its body, and orders them by their first reference.

use indexmap::{IndexMap, IndexSet};
use pulldown_cmark::{Event, Tag, TagEnd};

use super::parse::SpannedEvent;

/// The events of each footnote, by the [`key`] of its label.
pub type Footnotes<'t> = IndexMap<String, Vec<SpannedEvent<'t>>>;

/// Returns the form in which labels are compared: they match in any letter case.
pub fn key(label: &str) -> String {
    label.to_lowercase()
}

/// Returns the events of the body, and the footnotes. Footnotes that nothing refers to come last.
pub fn split_from_body(events: Vec<SpannedEvent<'_>>) -> (Vec<SpannedEvent<'_>>, Footnotes<'_>) {
    let mut body = Vec::with_capacity(events.len());
    let mut notes = Footnotes::new();
    // The positions in `notes` of the definitions that are being read, the innermost last.
    let mut open_notes = Vec::new();
    let mut references = IndexSet::new();

    for (event, range) in events {
        if let Event::FootnoteReference(label) = &event {
            references.insert(key(label));
        }

        match &event {
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let note = notes.entry(key(label));
                open_notes.push(note.index());
                note.or_default();
            }
            Event::End(TagEnd::FootnoteDefinition) => {
                open_notes.pop();
            }
            _ => match open_notes.last() {
                Some(&note) => notes[note].push((event, range)),
                None => body.push((event, range)),
            },
        }
    }

    notes.sort_by_cached_key(|key, _| references.get_index_of(key).unwrap_or(usize::MAX));
    (body, notes)
}
