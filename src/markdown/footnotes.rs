//! Footnotes, taken out of a text and put in the order in which it refers to them.

use indexmap::{IndexMap, IndexSet};
use pulldown_cmark::{Event, Tag, TagEnd};

use super::parse::Placed;

/// The events of each note, by its `key`.
pub type Footnotes<'t> = IndexMap<String, Vec<Placed<'t>>>;

/// Labels match in any letter case.
pub fn key(label: &str) -> String {
    label.to_lowercase()
}

/// The text without its notes, and the notes. Those that nothing refers to come last.
pub fn take_out(events: Vec<Placed<'_>>) -> (Vec<Placed<'_>>, Footnotes<'_>) {
    let (mut body, mut notes) = (Vec::with_capacity(events.len()), Footnotes::new());
    let (mut open, mut referred) = (Vec::new(), IndexSet::new());
    for (event, range) in events {
        match &event {
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let note = notes.entry(key(label));
                open.push(note.index());
                note.or_default();
            }
            Event::End(TagEnd::FootnoteDefinition) => drop(open.pop()),
            _ => {
                if let Event::FootnoteReference(label) = &event {
                    referred.insert(key(label));
                }
                open.last()
                    .map_or(&mut body, |note| &mut notes[*note])
                    .push((event, range));
            }
        }
    }
    notes.sort_by_cached_key(|key, _| referred.get_index_of(key).unwrap_or(usize::MAX));
    (body, notes)
}
