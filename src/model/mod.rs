//! What templates and exporters see. The serialised keys are part of the interface: `docs/templates.md`.

mod anchors;
mod endpoint;
mod field;
mod link_map;
mod operation;
mod payload;
mod words;

use std::sync::Arc;

pub use endpoint::*;
pub use field::*;
pub use link_map::{LinkMap, LinkRow, Neighbour};
pub use operation::*;
pub use payload::{FormPart, PartContent, Payload};
use serde::Serialize;
use serde_json::{Map, Value};
pub use words::{ChoiceGroup, NamedExample, Note, RequestExample, WrittenExample};

use crate::config::{SecurityScheme, Server};
use crate::diagnostic;
use crate::labels::Labels;
use crate::schema::SchemaId;

pub const OVERVIEW_PAGE: &str = "index.html";

/// Whether a response that is a resource carries that resource's `definition`. The built-in templates
/// link to it instead, and copying it into each page's context would triple the time to render.
#[derive(Clone, Copy, PartialEq)]
pub enum Linked {
    Repeated,
    Omitted,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

#[derive(Debug, Serialize)]
pub struct Site {
    pub title: String,
    pub description: Option<String>,
    pub version: Option<String>,
    pub api_url: String,
    /// Where the API can be called. The first is `api_url`.
    pub servers: Vec<Server>,
    pub auth: Option<String>,
    pub security_schemes: Vec<Scheme>,
    /// The responses that any endpoint may give.
    pub responses: Vec<Arc<Response>>,
    pub sections: Vec<Section>,
    /// The configured pages, else a page a section. Each holds positions in `sections`.
    #[serde(skip)]
    pub pages: Vec<Listing>,
    #[serde(skip)]
    pub groups: Vec<Listing>,
    #[serde(skip)]
    pub labels: Labels,
    /// The schema files, for the places of problems that rendering finds.
    #[serde(skip)]
    pub sources: Vec<Arc<diagnostic::Source>>,
    #[serde(skip)]
    pub files_with_private_parts: Vec<std::path::PathBuf>,
}

/// A way to authenticate, as the overview explains it.
#[derive(Clone, Debug, Serialize)]
pub struct Scheme {
    pub id: String,
    #[serde(flatten)]
    pub scheme: SecurityScheme,
    /// The header or the query pair that a request has for it.
    pub example: String,
}

#[derive(Clone, Debug)]
pub struct Listing {
    pub name: String,
    pub sections: Vec<usize>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Lifecycle {
    pub deprecated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deprecation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deactivate_on: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stability: Option<String>,
}

/// The author's own keywords: each under its name, and the configured ones also as a list to show.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Custom {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub attributes: Vec<Attribute>,
    #[serde(flatten)]
    pub values: Map<String, Value>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Attribute {
    pub name: String,
    pub value: String,
}

#[derive(Debug, Serialize)]
pub struct Section {
    pub id: String,
    pub schema_id: Option<String>,
    /// What prmd calls it: the end of its schema's id, else its name among the `definitions` or as a file.
    #[serde(skip)]
    pub key: String,
    pub title: String,
    pub description: Option<String>,
    pub page: String,
    #[serde(flatten)]
    pub lifecycle: Lifecycle,
    pub endpoints: Vec<Endpoint>,
    pub definition: Arc<Definition>,
    /// Schemas that fields link to instead of expanding them, and that have no section.
    pub types: Vec<Definition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link_map: Option<LinkMap>,
    #[serde(flatten)]
    pub custom: Custom,
    #[serde(skip)]
    pub schema: SchemaId,
}

#[derive(Clone, Debug, Serialize)]
pub struct Target {
    pub title: String,
    pub href: String,
}

impl Site {
    /// The schemes that `way` needs.
    pub fn schemes_of<'s>(&'s self, way: &'s Requirement) -> impl Iterator<Item = &'s Scheme> {
        self.security_schemes.iter().filter(|one| {
            way.schemes
                .iter()
                .any(|needed| needed.name == one.scheme.name)
        })
    }

    pub fn endpoints(&self) -> impl Iterator<Item = (&Section, &Endpoint)> {
        self.sections.iter().flat_map(|section| {
            section
                .endpoints
                .iter()
                .map(move |endpoint| (section, endpoint))
        })
    }
}

/// The relative URL of a place on a page.
pub fn href(page: &str, anchor: &str) -> String {
    const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS
        .add(b' ')
        .add(b'#')
        .add(b'?')
        .add(b'%')
        .add(b'"');
    let page = if page.is_ascii() || page.contains([' ', '#', '?', '%']) {
        percent_encoding::utf8_percent_encode(page, ESCAPED).into()
    } else {
        std::borrow::Cow::from(page)
    };
    if anchor.is_empty() {
        page.into_owned()
    } else {
        [&page, "#", anchor].concat()
    }
}
