//! The root of the model, and its sections.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::about::{ApiAbout, FurtherReading, OtherApi};
use super::common::{CustomKeywords, LifecycleStatus, href, is_false};
use super::endpoint::{Endpoint, Response};
use super::field::Definition;
use super::link_map::LinkMap;
use super::operation::{Operation, SecurityRequirement};
use crate::config::{ApiServer, SecurityScheme};
use crate::diagnostic;
use crate::labels::Labels;
use crate::schema::SchemaId;

/// The documentation of one version of an API.
#[derive(Debug, Serialize)]
pub struct Site {
    pub title: String,
    pub description: Option<String>,
    pub version: Option<String>,
    #[serde(skip_serializing_if = "ApiAbout::is_empty")]
    pub about: ApiAbout,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_apis: Vec<OtherApi>,
    pub api_url: String,
    /// Where the API can be called. The first server is at `api_url`.
    pub servers: Vec<ApiServer>,
    /// The author's Markdown on authentication.
    pub auth: Option<String>,
    pub security_schemes: Vec<DocumentedScheme>,
    /// The responses that any endpoint may give.
    pub responses: Vec<Arc<Response>>,
    pub sections: Vec<Section>,
    /// The configured pages, or else one page for each section.
    #[serde(skip)]
    pub pages: Vec<SectionList>,
    /// The groups of sections in the navigation.
    #[serde(skip)]
    pub groups: Vec<SectionList>,
    #[serde(skip)]
    pub labels: Labels,
    /// The schema files, in which the problems that rendering finds are located.
    #[serde(skip)]
    pub sources: Vec<Arc<diagnostic::SourceFile>>,
    /// The files that hold a resource which `no_docs` leaves out.
    #[serde(skip)]
    pub undocumented_files: Vec<PathBuf>,
    /// The ids by the anchors that json-schema-docs-generator gave them. The first use makes this.
    #[serde(skip)]
    pub ids_by_title_anchor: OnceLock<FxHashMap<String, String>>,
    /// The files that must not be published as they are.
    #[serde(skip)]
    pub files_with_private_parts: Vec<PathBuf>,
}

impl Site {
    /// Returns the schemes that `requirement` needs, in the order in which the site defines them.
    pub fn schemes_of<'s>(
        &'s self,
        requirement: &'s SecurityRequirement,
    ) -> impl Iterator<Item = &'s DocumentedScheme> {
        self.security_schemes.iter().filter(|defined| {
            let mut needed_schemes = requirement.schemes.iter();
            needed_schemes.any(|needed| needed.name == defined.scheme.name)
        })
    }

    /// Returns the listed servers at which `operation` can be called. One whose URL is part of its link has none.
    pub fn servers_of<'s>(&'s self, operation: &'s Operation) -> &'s [ApiServer] {
        if operation.is_on_the_api {
            &self.servers
        } else {
            &operation.own_servers
        }
    }

    /// Returns each endpoint that has a page of its own, with its section.
    pub fn endpoints_with_pages(&self) -> impl Iterator<Item = (&Section, &Endpoint)> {
        self.endpoints()
            .filter(|(section, _)| section.has_endpoint_pages)
    }

    /// Returns the file names of the pages of all sections and endpoints.
    pub fn page_names(&self) -> impl Iterator<Item = &str> {
        let of_sections = self.pages.iter().map(|page| page.name.as_str());
        let of_endpoints = self
            .endpoints_with_pages()
            .map(|(_, endpoint)| endpoint.page.as_str());
        of_sections.chain(of_endpoints)
    }

    /// Returns the definition of each resource and each type, by its URL from the root of the site.
    pub fn definitions_by_url(&self) -> FxHashMap<String, &Definition> {
        let mut definitions = FxHashMap::default();
        for section in &self.sections {
            for definition in std::iter::once(&*section.definition).chain(&section.types) {
                definitions.insert(href(&section.page, &definition.id), definition);
            }
        }
        definitions
    }

    /// Returns every endpoint with its section.
    pub fn endpoints(&self) -> impl Iterator<Item = (&Section, &Endpoint)> {
        self.sections.iter().flat_map(|section| {
            let endpoints = section.endpoints.iter();
            endpoints.map(move |endpoint| (section, endpoint))
        })
    }
}

/// A way to authenticate, as the overview explains it.
#[derive(Clone, Debug, Serialize)]
pub struct DocumentedScheme {
    /// The anchor on the overview.
    pub id: String,
    #[serde(flatten)]
    pub scheme: SecurityScheme,
    /// The header or the query pair that a request has for this scheme. It is empty if a request has neither.
    pub example: String,
    /// Whether the scheme has a URL that is relative to the server.
    #[serde(skip_serializing_if = "is_false")]
    pub has_relative_urls: bool,
}

/// The sections of one page, or of one group in the navigation.
#[derive(Clone, Debug)]
pub struct SectionList {
    /// The file name of the page, or the title of the group.
    pub name: String,
    /// Positions in [`Site::sections`].
    pub sections: Vec<usize>,
}

/// The documentation of one resource.
#[derive(Debug, Serialize)]
pub struct Section {
    /// The anchor on the section's page.
    pub id: String,
    pub schema_id: Option<String>,
    /// What prmd calls the resource: the end of its schema's id, else its name among the `definitions` or as a file.
    #[serde(skip)]
    pub key: String,
    pub title: String,
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub external_docs: Option<FurtherReading>,
    /// The file name of the page that links to this section lead to.
    pub page: String,
    /// Whether the section is split, so that each endpoint has a page of its own.
    #[serde(skip_serializing_if = "is_false")]
    pub has_endpoint_pages: bool,
    #[serde(flatten)]
    pub lifecycle: LifecycleStatus,
    pub endpoints: Vec<Endpoint>,
    /// The fields of the resource itself.
    pub definition: Arc<Definition>,
    /// The schemas that fields link to instead of expanding them, and that have no section.
    pub types: Vec<Definition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link_map: Option<LinkMap>,
    #[serde(flatten)]
    pub custom: CustomKeywords,
    /// The section is a tag, which only groups endpoints or holds a text. Tags are in the order that
    /// the author gave them.
    #[serde(skip)]
    pub is_tag: bool,
    /// The schema of the resource.
    #[serde(skip)]
    pub schema: SchemaId,
}

/// Whether a response that is a resource carries that resource's `definition`.
///
/// The built-in templates link to the definition instead, and copying it into each page's context would triple the time
/// to render. `Omitted` leaves out one more thing that only a user's template would read: the example of a field that
/// has fields.
#[derive(Clone, Copy, PartialEq)]
pub enum LinkedDefinitions {
    Repeated,
    Omitted,
}
