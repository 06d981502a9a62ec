//! The catalog's records of sections and endpoints.

use crate::model::{TitledLink, href};
use crate::schema::{Link, Resource, Schemas};

/// How many names the configuration has for a section. See [`SectionEntry::names`].
pub const NAME_KINDS: usize = 5;

/// A section before it is resolved.
pub struct SectionEntry<'a> {
    pub resource: &'a Resource<'a>,
    pub id: String,
    pub title: String,
    /// The file name of the page that links to the section lead to.
    pub page: String,
    pub endpoints: Vec<PlannedEndpoint<'a>>,
    pub has_endpoint_pages: bool,
    /// The entry is a further page for the types of the resource, and shows nothing else of it.
    pub holds_only_types: bool,
}

/// An endpoint before it is resolved: one method of a link.
pub struct PlannedEndpoint<'a> {
    pub link: &'a Link<'a>,
    pub method: String,
    pub title: String,
    pub id: String,
    /// The file name of the page that shows the endpoint.
    pub page: String,
}

impl<'a> SectionEntry<'a> {
    /// An entry that has no id, page or endpoints yet.
    pub(super) fn new(resource: &'a Resource<'a>) -> Self {
        Self {
            resource,
            id: String::new(),
            title: resource.title.clone(),
            page: String::new(),
            endpoints: Vec::new(),
            has_endpoint_pages: false,
            holds_only_types: false,
        }
    }

    /// The anchor of the resource's definition.
    pub fn definition_id(&self) -> String {
        format!("{}--object", self.id)
    }

    /// A link to the resource's definition.
    pub fn target(&self) -> TitledLink {
        TitledLink {
            title: self.title.clone(),
            href: href(&self.page, &self.definition_id()),
        }
    }

    /// The names that the configuration may use for the section, in order of precedence.
    pub(super) fn names(&self, schemas: &Schemas) -> [Option<String>; NAME_KINDS] {
        let [schema_id, file, title, key] = self.resource.names(schemas);
        let section_id = if self.id.is_empty() {
            None
        } else {
            Some(self.id.clone())
        };
        [schema_id, section_id, file, title, key]
    }

    /// Whether `name`, as an author wrote it, is one of the section's names.
    pub(super) fn has_name(&self, schemas: &Schemas, name: &str) -> bool {
        let name = normalize_name(name);
        self.names(schemas)
            .iter()
            .flatten()
            .any(|known| known == name)
    }
}

/// Strips a leading `./` or `/` and a closing `#` from a schema's id or file name.
pub fn normalize_name(name: &str) -> &str {
    name.trim_end_matches('#')
        .trim_start_matches("./")
        .trim_start_matches('/')
}
