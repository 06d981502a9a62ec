//! The anchors that GitHub gives to headings.

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

/// Hands out the anchors of one text. Two headings "Get started!" get `get-started` and `get-started-1`.
#[derive(Default)]
pub struct GitHubAnchors {
    /// Each anchor that is taken, with the number of times that it has been repeated.
    repeats: FxHashMap<String, usize>,
}

impl GitHubAnchors {
    /// Returns the anchor of the next heading. The anchor is empty if the title is all punctuation.
    pub fn next(&mut self, title: &str) -> String {
        let mut base = title.to_lowercase().replace(' ', "-");
        base.retain(is_anchor_character);

        let mut anchor = base.clone();
        while self.repeats.contains_key(&anchor) {
            let repeats = self.repeats.entry(base.clone()).or_default();
            *repeats += 1;
            anchor = format!("{base}-{repeats}");
        }

        self.repeats.insert(anchor.clone(), 0);
        anchor
    }
}

fn is_anchor_character(c: char) -> bool {
    c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '-' | '_')
}
