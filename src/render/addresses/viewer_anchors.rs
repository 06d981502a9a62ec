//! Finds what an anchor that was written for Redoc or Swagger UI leads to.
//!
//! ```text
//! #tag/Pets   #/Pets                                             a section
//! #operation/getPet   #tag/Pets/operation/getPet   #/Pets/getPet   an endpoint
//! #tag/Pets/paths/~1pets/get                                     an endpoint without an `operationId`
//! #section/Intro/Limits   #tag/Pets/Limits                       a heading in a description
//! ```

use rustc_hash::FxHashMap;

use crate::markdown::TextOutline;
use crate::model::{OVERVIEW_PAGE, Section, Site, href};
use crate::util::text::slug;

/// The path in the site of each thing that such an anchor can name.
#[derive(Default)]
pub struct ViewerAnchors<'s> {
    /// The endpoints, by their `operationId` and by the pointer to their source.
    endpoints: FxHashMap<&'s str, String>,
    /// The sections, by the slug of their name and by that of their title.
    sections: FxHashMap<String, String>,
    /// The headings, by the slug of their section, which is empty for the overview, and their own.
    headings: FxHashMap<(String, String), String>,
}

impl<'s> ViewerAnchors<'s> {
    pub fn new(site: &'s Site) -> Self {
        let mut anchors = Self::default();
        anchors.add_overview(site);
        for section in &site.sections {
            anchors.add_section(section);
        }
        anchors
    }

    fn add_overview(&mut self, site: &Site) {
        let of_others = site.other_apis.iter().flat_map(|api| &api.description);
        for description in site.description.iter().chain(of_others) {
            self.add_headings("", OVERVIEW_PAGE, description);
        }

        for documented in &site.security_schemes {
            self.add_heading("", "authentication", href(OVERVIEW_PAGE, "_authentication"));
            self.add_heading(
                "",
                &documented.scheme.name,
                href(OVERVIEW_PAGE, &documented.id),
            );
        }
    }

    fn add_section(&mut self, section: &'s Section) {
        for name in [slug(&section.key), slug(&section.title)] {
            if let Some(description) = &section.description {
                self.add_headings(&name, &section.page, description);
            }
            let path = href(&section.page, &section.id);
            self.sections.entry(name).or_insert(path);
        }

        for endpoint in &section.endpoints {
            let path = endpoint.path_in_site();
            if let Some(id) = &endpoint.operation_id {
                self.endpoints.entry(id).or_insert_with(|| path.clone());
            }
            let pointer = endpoint.source.pointer.trim_start_matches('/');
            self.endpoints.entry(pointer).or_insert(path);
        }
    }

    fn add_headings(&mut self, section: &str, page: &str, description: &str) {
        for heading in TextOutline::new(description).headings {
            self.add_heading(section, &heading.title, href(page, &heading.id));
        }
    }

    fn add_heading(&mut self, section: &str, title: &str, path: String) {
        let key = (section.to_owned(), slug(title));
        self.headings.entry(key).or_insert(path);
    }

    /// Returns the path in the site for a decoded `anchor`.
    pub fn find(&self, anchor: &str) -> Option<&str> {
        let path = match anchor.split_once('/')? {
            ("operation" | "operations", id) => self.endpoints.get(id),
            ("paths", _) => self.endpoints.get(anchor),
            ("section", titles) => self.find_heading("", titles),
            ("tag" | "", rest) => self.find_in_tag(rest),
            _ => None,
        };
        path.map(String::as_str)
    }

    fn find_in_tag(&self, anchor: &str) -> Option<&String> {
        // The name of a tag may hold a slash.
        if let Some(path) = self.sections.get(&slug(anchor)) {
            return Some(path);
        }
        if let Some((_, id)) = anchor.split_once("/operation/") {
            return self.endpoints.get(id);
        }

        let (tag, rest) = anchor.split_once('/')?;
        let endpoint = self.endpoints.get(rest);
        endpoint.or_else(|| self.find_heading(&slug(tag), rest))
    }

    /// Finds the heading that is the last of `titles`, which have slashes between them.
    fn find_heading(&self, section: &str, titles: &str) -> Option<&String> {
        let title = titles.trim_end_matches('/').rsplit('/').next()?;
        self.headings.get(&(section.to_owned(), slug(title)))
    }
}
