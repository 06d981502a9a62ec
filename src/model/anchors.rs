//! Finds a section or an endpoint by the anchor that another generator gave it.
//!
//! prmd and json-schema-docs-generator put everything on one page, and descriptions that were written for them link
//! across that page.
//!
//! ```text
//!                              section        endpoint
//! prmd                         resource-app   link-GET-app-/apps
//! json-schema-docs-generator   app            app-list-all-apps
//! ```

use rustc_hash::FxHashMap;

use super::endpoint::Endpoint;
use super::site::{Section, Site};
use crate::util::uri::percent_decoded;

impl Site {
    /// Calls `find` with each id that `anchor` may stand for, and returns the first result.
    pub fn find_by_anchor<T>(&self, anchor: &str, find: impl Fn(&str) -> Option<T>) -> Option<T> {
        if let Some(found) = find(anchor) {
            return Some(found);
        }
        if let Some(found) = self.id_for_prmd_anchor(anchor).and_then(&find) {
            return Some(found);
        }

        let slug = anchor.trim_start_matches("resource-").replace('_', "-");
        if let Some(found) = find(&slug) {
            return Some(found);
        }
        self.id_for_title_anchor(anchor).and_then(&find)
    }

    /// Returns the id of what json-schema-docs-generator calls `anchor`.
    fn id_for_title_anchor(&self, anchor: &str) -> Option<&str> {
        let ids = self.ids_by_title_anchor.get_or_init(|| {
            let mut ids = FxHashMap::default();
            for (anchor, id) in self.sections.iter().flat_map(Section::anchors_of_titles) {
                ids.entry(anchor).or_insert_with(|| id.to_owned());
            }
            ids
        });
        ids.get(anchor).map(String::as_str)
    }

    /// Returns the id of what prmd calls `resource-KEY` or `link-METHOD-KEY-href`.
    fn id_for_prmd_anchor(&self, anchor: &str) -> Option<&str> {
        if let Some(key) = anchor.strip_prefix("resource-") {
            let section = self.sections.iter().find(|section| section.key == key)?;
            return Some(&section.id);
        }

        let (method, key_and_href) = anchor.strip_prefix("link-")?.split_once('-')?;
        for section in &self.sections {
            if let Some(after_key) = key_and_href.strip_prefix(&section.key)
                && let Some(href) = after_key.strip_prefix('-')
                && let Some(endpoint) = section.endpoint_for_href(method, href)
            {
                return Some(&endpoint.id);
            }
        }
        None
    }
}

impl Section {
    /// Returns the anchors that json-schema-docs-generator gives to the section and to its endpoints, each with the id
    /// that it has here.
    pub fn anchors_of_titles(&self) -> impl Iterator<Item = (String, &str)> {
        let own = (title_anchor(&self.title), self.id.as_str());
        let of_endpoints = self.endpoints.iter().map(|endpoint| {
            let anchor = title_anchor(&format!("{}-{}", self.title, endpoint.title));
            (anchor, endpoint.id.as_str())
        });
        std::iter::once(own).chain(of_endpoints)
    }

    /// Returns the endpoint that has exactly this `href`, else one that differs only in its variables or its query.
    fn endpoint_for_href(&self, method: &str, href: &str) -> Option<&Endpoint> {
        let mut with_method = self
            .endpoints
            .iter()
            .filter(|endpoint| endpoint.method.eq_ignore_ascii_case(method));

        let exact = with_method
            .clone()
            .find(|endpoint| percent_decoded(&endpoint.href) == href);
        if exact.is_some() {
            return exact;
        }

        let shape = path_shape(href);
        with_method.find(|endpoint| path_shape(&percent_decoded(&endpoint.href)) == shape)
    }
}

/// Returns the path of `href` with `{}` for each variable, such as `apps/{}/dynos`. prmd spells a variable in one way
/// in the separate files, and in another in the combined file.
fn path_shape(href: &str) -> String {
    let mut pieces = href.split('{');
    let mut shape = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}') {
            Some((variable, _)) if variable.starts_with('?') => break,
            Some((_, after_variable)) => {
                shape += "{}";
                shape += after_variable;
            }
            None => shape += piece,
        }
    }

    let path = shape.split('?').next().unwrap_or_default();
    path.trim_matches('/').to_owned()
}

/// Returns `title` in lower case, with a hyphen for each run of spaces, parentheses, apostrophes and `#`.
fn title_anchor(title: &str) -> String {
    let mut anchor = String::new();
    let mut follows_gap = false;
    for character in title.to_lowercase().chars() {
        let is_gap = matches!(character, ' ' | '(' | ')' | '\'' | '#');
        if !is_gap {
            anchor.push(character);
        } else if !follows_gap {
            anchor.push('-');
        }
        follows_gap = is_gap;
    }
    anchor
}
