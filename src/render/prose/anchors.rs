//! The ids of one text, on a page that may hold many.

use rustc_hash::FxHashMap;

use crate::markdown::GitHubAnchors;
use crate::util::text::Names;

/// The ids that one text has on its page.
pub struct Anchors<'a> {
    page: &'a mut Names,
    /// For each anchor that the author knows, the id that it got.
    own: FxHashMap<String, String>,
    github: GitHubAnchors,
}

impl<'a> Anchors<'a> {
    pub fn new(page: &'a mut Names) -> Self {
        Self {
            page,
            own: FxHashMap::default(),
            github: GitHubAnchors::default(),
        }
    }

    /// `wanted`, or an id like it if the page has that already.
    pub fn claim(&mut self, wanted: &str) -> String {
        let id = self
            .page
            .claim(if wanted.is_empty() { "heading" } else { wanted }, "-");
        self.own
            .entry(wanted.to_owned())
            .or_insert_with(|| id.clone());
        id
    }

    /// The id of the next heading.
    pub fn heading(&mut self, title: &str) -> String {
        let anchor = self.github.next(title);
        self.claim(&anchor)
    }

    /// GitHub's anchor for the next heading, unless the page has that id already.
    pub fn heading_if_free(&mut self, title: &str) -> Option<String> {
        let anchor = self.github.next(title);
        (!anchor.is_empty() && !self.page.is_taken(&anchor)).then(|| self.claim(&anchor))
    }

    /// The id that a link to `anchor` means, if it is in this text. GitHub forgives capitals.
    pub fn find(&self, anchor: &str) -> Option<&str> {
        let own = || {
            self.own
                .get(anchor)
                .or_else(|| self.own.get(&anchor.to_lowercase()))
        };
        (!anchor.is_empty()).then(own).flatten().map(String::as_str)
    }
}
