//! Gives out the ids of one text, on a page that may hold many texts.
//!
//! If two descriptions on a page both have the heading "Errors", the second gets the id `errors-2`,
//! and its own links to `#errors` lead there.

use rustc_hash::FxHashMap;

use crate::markdown::GitHubAnchors;
use crate::util::text::UniqueNames;

/// The id for a heading whose words give none.
const FALLBACK_ID: &str = "heading";

/// The ids that one text has on its page.
pub struct TextAnchors<'a> {
    /// All ids that are taken on the page.
    page_ids: &'a mut UniqueNames,
    /// For each anchor that the text's author knows, the id that it got on the page.
    ids_by_anchor: FxHashMap<String, String>,
    github: GitHubAnchors,
}

impl<'a> TextAnchors<'a> {
    pub fn new(page_ids: &'a mut UniqueNames) -> Self {
        Self {
            page_ids,
            ids_by_anchor: FxHashMap::default(),
            github: GitHubAnchors::default(),
        }
    }

    /// Takes `anchor` as an id, with a number if the page has that id already, and returns the id.
    pub fn claim(&mut self, anchor: &str) -> String {
        let wanted = if anchor.is_empty() {
            FALLBACK_ID
        } else {
            anchor
        };
        let id = self.page_ids.claim(wanted, "-");

        self.ids_by_anchor
            .entry(anchor.to_owned())
            .or_insert_with(|| id.clone());
        id
    }

    /// Takes an id for the next heading, based on the anchor that GitHub would give it.
    pub fn claim_heading(&mut self, title: &str) -> String {
        let anchor = self.github.next(title);
        self.claim(&anchor)
    }

    /// Takes the anchor that GitHub would give the next heading, unless the page has that id already.
    pub fn claim_heading_if_free(&mut self, title: &str) -> Option<String> {
        let anchor = self.github.next(title);
        if anchor.is_empty() || self.page_ids.is_taken(&anchor) {
            return None;
        }
        Some(self.claim(&anchor))
    }

    /// Returns the id that a link to `anchor` means, if that is in this text.
    /// As on GitHub, the link may have capitals that the id lacks.
    pub fn find(&self, anchor: &str) -> Option<&str> {
        if anchor.is_empty() {
            return None;
        }

        self.ids_by_anchor
            .get(anchor)
            .or_else(|| self.ids_by_anchor.get(&anchor.to_lowercase()))
            .map(String::as_str)
    }
}
