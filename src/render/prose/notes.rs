//! The markup of footnotes: the marks in a text, and the list at its end.

use indexmap::IndexMap;

use super::anchors::Anchors;
use crate::markdown::footnotes::{self, Footnotes};
use crate::render::sources::Labels;
use crate::util::html::escape;

/// The ids of one text's notes, by their keys.
#[derive(Default)]
pub struct Notes(IndexMap<String, Ids>);

struct Ids {
    note: String,
    /// That of the first mark, to which the note leads back.
    mark: Option<String>,
}

impl Notes {
    pub const END: &'static str = "</ol>\n";

    pub fn new(notes: &Footnotes, anchors: &mut Anchors) -> Self {
        let mut ids = |number: usize| Ids {
            note: anchors.claim(&format!("fn-{number}")),
            mark: None,
        };
        Self(
            notes
                .keys()
                .zip(1..)
                .map(|(key, number)| (key.clone(), ids(number)))
                .collect(),
        )
    }

    pub fn mark(&mut self, label: &str, anchors: &mut Anchors) -> String {
        let Some((position, _, ids)) = self.0.get_full_mut(&footnotes::key(label)) else {
            return escape(&format!("[^{label}]"));
        };
        let (number, note) = (position + 1, &ids.note);
        let id = anchors.claim(&format!("fnref-{number}"));
        let html =
            format!("<sup><a href=\"#{note}\" id=\"{id}\" role=\"doc-noteref\">{number}</a></sup>");
        ids.mark.get_or_insert(id);
        html
    }

    pub fn start(labels: &Labels) -> String {
        format!(
            "<ol class=\"footnotes\" aria-label=\"{}\">\n",
            escape(labels.get("footnotes"))
        )
    }

    pub fn start_of_note(&self, position: usize) -> String {
        format!("<li id=\"{}\">", self.0[position].note)
    }

    pub fn way_back(&self, position: usize, labels: &Labels) -> String {
        let label = escape(labels.get("back_to_text"));
        // The selector keeps the arrow from becoming an emoji.
        let link = |mark| {
            format!(
                " <a href=\"#{mark}\" role=\"doc-backlink\" aria-label=\"{label}\">↩\u{fe0e}</a>"
            )
        };
        self.0[position].mark.as_ref().map(link).unwrap_or_default()
    }
}
