//! The anchors that the older tools gave to sections and endpoints. Descriptions still link to them.

use super::{Endpoint, Section, Site};
use crate::util::uri::decoded;

impl Site {
    /// What `find` gives for the id that `anchor` stands for. The older tools put everything on one page, and
    /// descriptions link across it.
    pub fn find_by_anchor<T>(&self, anchor: &str, find: impl Fn(&str) -> Option<T>) -> Option<T> {
        let as_a_slug = || anchor.trim_start_matches("resource-").replace('_', "-");
        find(anchor)
            .or_else(|| find(self.id_for_prmd(anchor)?))
            .or_else(|| find(&as_a_slug()))
            .or_else(|| find(self.id_for_titles(anchor)?))
    }

    /// The id of what json-schema-docs-generator calls `anchor`.
    fn id_for_titles(&self, anchor: &str) -> Option<&str> {
        self.sections
            .iter()
            .flat_map(Section::anchors_of_titles)
            .find(|(known, _)| known == anchor)
            .map(|(_, id)| id)
    }

    /// The id of what prmd's `resource-KEY` or `link-METHOD-KEY-href` names.
    fn id_for_prmd(&self, anchor: &str) -> Option<&str> {
        if let Some(key) = anchor.strip_prefix("resource-") {
            return self
                .sections
                .iter()
                .find(|section| section.key == key)
                .map(|section| section.id.as_str());
        }
        let (method, rest) = anchor.strip_prefix("link-")?.split_once('-')?;
        self.sections.iter().find_map(|section| {
            let href = rest.strip_prefix(&section.key)?.strip_prefix('-')?;
            linked(section, method, href).map(|endpoint| endpoint.id.as_str())
        })
    }
}

/// The endpoint that has just that `href`, else one that differs from it only in its variables or its query.
fn linked<'s>(section: &'s Section, method: &str, href: &str) -> Option<&'s Endpoint> {
    let endpoints = || {
        section
            .endpoints
            .iter()
            .filter(|endpoint| endpoint.method.eq_ignore_ascii_case(method))
    };
    let wanted = path_shape(href);
    let exact = endpoints().find(|endpoint| decoded(&endpoint.href) == href);
    exact.or_else(|| endpoints().find(|endpoint| path_shape(&decoded(&endpoint.href)) == wanted))
}

/// `/apps/{}/dynos`. A variable is spelt in one way in the parts, and in another in the combined file.
fn path_shape(href: &str) -> String {
    let mut pieces = href.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    let after_a_variable = |piece: &str| match piece.split_once('}') {
        Some((variable, _)) if variable.starts_with('?') => "?".to_owned(),
        Some((_, rest)) => format!("{{}}{rest}"),
        None => piece.to_owned(),
    };
    let shape = start + &pieces.map(after_a_variable).collect::<String>();
    shape
        .split('?')
        .next()
        .unwrap_or_default()
        .trim_matches('/')
        .to_owned()
}

impl Section {
    /// The anchors that json-schema-docs-generator gave to the section and to its endpoints, each with the id here.
    pub fn anchors_of_titles(&self) -> impl Iterator<Item = (String, &str)> {
        let endpoints = self.endpoints.iter().map(|one| {
            (
                anchor_of(&format!("{}-{}", self.title, one.title)),
                &*one.id,
            )
        });
        std::iter::once((anchor_of(&self.title), &*self.id)).chain(endpoints)
    }
}

/// In lower case, with a hyphen for each run of spaces, brackets, apostrophes and `#`.
fn anchor_of(title: &str) -> String {
    let is_gap = |c: &char| matches!(c, ' ' | '(' | ')' | '\'' | '#');
    let mut letters: Vec<_> = title.to_lowercase().chars().collect();
    letters.dedup_by(|a, b| is_gap(a) && is_gap(b));
    letters
        .into_iter()
        .map(|c| if is_gap(&c) { '-' } else { c })
        .collect()
}
