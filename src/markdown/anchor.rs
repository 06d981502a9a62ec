//! The anchors that GitHub gives to headings.

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

/// The anchors of one text so far, each with the number of its repeats.
#[derive(Default)]
pub struct GitHubAnchors(FxHashMap<String, usize>);

impl GitHubAnchors {
    /// The anchor of the next heading. It is empty for a title of nothing but signs.
    pub fn next(&mut self, title: &str) -> String {
        let is_kept =
            |c: &char| c.is_alphanumeric() || is_combining_mark(*c) || matches!(c, '-' | '_');
        let plain: String = title
            .to_lowercase()
            .replace(' ', "-")
            .chars()
            .filter(is_kept)
            .collect();
        let mut anchor = plain.clone();
        while self.0.contains_key(&anchor) {
            let repeats = self.0.entry(plain.clone()).or_default();
            *repeats += 1;
            anchor = format!("{plain}-{repeats}");
        }
        self.0.insert(anchor.clone(), 0);
        anchor
    }
}
