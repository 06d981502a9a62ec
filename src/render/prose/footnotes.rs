//! The markup of footnotes: the references in a text, and the list at its end.

use indexmap::IndexMap;

use super::anchors::TextAnchors;
use crate::labels::Labels;
use crate::markdown::footnotes::{self, Footnotes};
use crate::util::html::escape;

/// An arrow, with a variation selector that keeps it from becoming an emoji.
const BACKLINK_ARROW: &str = "↩\u{fe0e}";

/// Writes the markup of one text's footnotes, and keeps their ids.
#[derive(Default)]
pub struct FootnoteMarkup {
    /// The ids by the footnote's key, in the order in which the footnotes are numbered.
    ids: IndexMap<String, FootnoteIds>,
}

/// The two ends of the links between a footnote and the text.
struct FootnoteIds {
    note: String,
    /// The id of the first reference, to which the footnote links back.
    first_reference: Option<String>,
}

impl FootnoteMarkup {
    pub const LIST_END: &'static str = "</ol>\n";

    /// Claims an id for each of `notes`.
    pub fn new(notes: &Footnotes, anchors: &mut TextAnchors) -> Self {
        let mut ids = IndexMap::new();
        for (index, key) in notes.keys().enumerate() {
            let note_ids = FootnoteIds {
                note: anchors.claim(&format!("fn-{}", index + 1)),
                first_reference: None,
            };
            ids.insert(key.clone(), note_ids);
        }
        Self { ids }
    }

    /// Returns the HTML for `[^label]`. A reference to a footnote that does not exist stays text.
    pub fn reference(&mut self, label: &str, anchors: &mut TextAnchors) -> String {
        let Some((index, _, ids)) = self.ids.get_full_mut(&footnotes::key(label)) else {
            return escape(&format!("[^{label}]"));
        };

        let number = index + 1;
        let note_id = &ids.note;
        let id = anchors.claim(&format!("fnref-{number}"));
        let html = format!(
            "<sup><a href=\"#{note_id}\" id=\"{id}\" role=\"doc-noteref\">{number}</a></sup>"
        );

        if ids.first_reference.is_none() {
            ids.first_reference = Some(id);
        }
        html
    }

    pub fn list_start(labels: &Labels) -> String {
        let label = escape(labels.get("footnotes"));
        format!("<ol class=\"footnotes\" aria-label=\"{label}\">\n")
    }

    /// Returns the start tag of the footnote at `index`.
    pub fn item_start(&self, index: usize) -> String {
        format!("<li id=\"{}\">", self.ids[index].note)
    }

    /// Returns the link from the footnote at `index` back to the text, or nothing if it has no reference.
    pub fn backlink(&self, index: usize, labels: &Labels) -> String {
        let Some(reference) = &self.ids[index].first_reference else {
            return String::new();
        };

        let label = escape(labels.get("back_to_text"));
        format!(
            " <a href=\"#{reference}\" role=\"doc-backlink\" aria-label=\"{label}\">{BACKLINK_ARROW}</a>"
        )
    }
}
