//! What templates and exporters see. The serialised keys are part of the interface: `docs/templates.md`.

mod anchors;
mod link_map;
mod operation;
mod payload;
mod words;

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
pub use link_map::{LinkMap, LinkRow, Neighbour};
pub use operation::*;
pub use payload::{FormPart, PartContent, Payload};
use serde::Serialize;
use serde_json::{Map, Value};
pub use words::{ChoiceGroup, NamedExample, Note, RequestExample, WrittenExample};

use crate::config::{SecurityScheme, Server};
use crate::diagnostic;
use crate::labels::Labels;
use crate::schema::{SchemaId, SchemaIds};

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

#[derive(Clone, Debug, Default, Serialize)]
pub struct Definition {
    pub id: String,
    pub title: Option<String>,
    pub description: Option<String>,
    #[serde(rename = "type")]
    pub type_name: String,
    pub type_label: String,
    pub constraints: Vec<String>,
    pub properties: Vec<Field>,
    pub objects: Vec<Definition>,
    /// Whether `objects` are the choices of one `oneOf`.
    #[serde(skip_serializing_if = "is_false")]
    pub exclusive: bool,
    #[serde(flatten)]
    pub group: Option<ChoiceGroup>,
    pub example: Option<String>,
    /// All of the author's, where `example` alone would not show them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_examples: Vec<NamedExample>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// There is nothing to say but that it is an object, or anything.
    #[serde(skip_serializing_if = "is_false")]
    pub empty: bool,
}

#[derive(Debug, Serialize)]
pub struct Endpoint {
    pub id: String,
    pub title: String,
    pub description: Option<String>,
    pub rel: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<Relation>,
    /// Empty for a link that is not for HTTP.
    pub method: String,
    #[serde(skip_serializing_if = "is_false")]
    pub is_webhook: bool,
    /// Any one of these will do. Empty where none is needed, and missing where nothing is said.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needed_credentials: Option<Vec<Requirement>>,
    /// The author says that it needs no credentials.
    #[serde(skip_serializing_if = "is_false")]
    pub is_public: bool,
    pub uri: String,
    /// As the author wrote it.
    #[serde(skip)]
    pub href: String,
    #[serde(flatten)]
    pub lifecycle: Lifecycle,
    pub source: Source,
    pub parameters: Parameters,
    pub request: Request,
    /// `None` for a webhook, and where the link is not for HTTP.
    pub curl: Option<String>,
    pub samples: Vec<Sample>,
    /// Every example of the request, where there are several or the one has a name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub request_examples: Vec<RequestExample>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub written_examples: Vec<WrittenExample>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job_result: Option<Response>,
    pub response: Option<Arc<str>>,
    pub responses: Vec<Arc<Response>>,
    #[serde(flatten)]
    pub custom: Custom,
    #[serde(skip)]
    pub operation: Operation,
}

/// A link that leads to related data, as opposed to one that acts on its own resource.
#[derive(Debug, Serialize)]
pub struct Relation {
    pub names: Vec<String>,
    pub target: Option<Target>,
    /// The link's `anchor`: what the relation is from, where that is not the resource.
    pub anchor: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Target {
    pub title: String,
    pub href: String,
}

#[derive(Debug, Serialize)]
pub struct Source {
    pub file: String,
    pub pointer: String,
}

#[derive(Debug, Default, Serialize)]
pub struct Parameters {
    pub required: Vec<Field>,
    pub optional: Vec<Field>,
    /// The values of `in` that occur, in order.
    pub places: Vec<Place>,
    /// The places that may be left empty.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub all_optional: BTreeMap<Place, bool>,
    /// Rules across several parameters.
    pub constraints: Vec<String>,
    /// The description of the schema of each place.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub descriptions: BTreeMap<Place, String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Request {
    pub url: String,
    pub headers: IndexMap<String, String>,
    pub media_type: Option<String>,
    pub body: Option<String>,
    #[serde(skip)]
    pub payload: Payload,
}

#[derive(Clone, Debug, Serialize)]
pub struct Sample {
    pub language: &'static str,
    pub name: &'static str,
    pub code: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Response {
    pub id: String,
    pub status: Status,
    pub reason: String,
    pub media_type: Option<String>,
    pub description: Option<String>,
    pub headers: Vec<Field>,
    pub example: Option<Arc<str>>,
    /// Every example of this response, where there are several or the one has a name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_examples: Vec<NamedExample>,
    /// The examples of its schema, where it has others of its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_examples: Vec<NamedExample>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body_description: Option<String>,
    /// What its list says of each item, where `resource` or `same_as` stands for the definition.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    pub definition: Option<Arc<Definition>>,
    /// The id of an earlier response in the section, which has the same fields and lists them.
    pub same_as: Option<String>,
    /// The resource that the body is, or is a list of.
    pub resource: Option<Target>,
    pub list: bool,
    /// Where the response is described, if it is one that any endpoint may give.
    pub shared: Option<String>,
    #[serde(skip)]
    pub body: Option<Body>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub enum Status {
    Code(u16),
    /// `4XX` or `default`.
    Range(String),
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Code(code) => code.fmt(f),
            Self::Range(range) => range.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Place {
    Path,
    Query,
    Header,
    #[default]
    Body,
}

impl Place {
    pub fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Body => "body",
        }
    }
}

/// What a field stands for, where that is not one named property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Pattern,
    Additional,
    Item,
    Choice,
    Body,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Field {
    pub id: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    #[serde(rename = "in")]
    pub place: Place,
    #[serde(rename = "type")]
    pub type_name: String,
    pub type_label: String,
    pub description: Option<String>,
    pub example: Option<String>,
    /// The constraints show the example already, as the default or an allowed value.
    #[serde(skip_serializing_if = "is_false")]
    pub example_is_listed: bool,
    /// The author's examples that neither `example` nor its object's example shows whole.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_examples: Vec<NamedExample>,
    pub required: bool,
    /// It is `required` of what the API sends, and so asks nothing of the reader.
    #[serde(skip_serializing_if = "is_false")]
    pub is_always_present: bool,
    #[serde(flatten)]
    pub lifecycle: Lifecycle,
    /// `read-only` or `write-only`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access: Option<&'static str>,
    pub constraints: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    #[serde(flatten)]
    pub group: Option<ChoiceGroup>,
    /// Its choices are plain values, of which its own constraints and notes say all.
    #[serde(skip_serializing_if = "is_false")]
    pub has_plain_choices: bool,
    pub fields: Vec<Field>,
    #[serde(rename = "oneOf")]
    pub one_of: Vec<Field>,
    #[serde(rename = "anyOf")]
    pub any_of: Vec<Field>,
    /// Where the fields are, if they are not expanded here.
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    /// Where the type is described: `ref`, or the resource that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// In a choice of a definition: the definition itself lists this field too.
    #[serde(skip_serializing_if = "is_false")]
    pub shared: bool,
    #[serde(flatten)]
    pub custom: Custom,
    #[serde(skip)]
    pub schemas: SchemaIds,
    /// The example of a parameter or header, as data.
    #[serde(skip)]
    pub value: Option<Box<Value>>,
}

impl Field {
    /// A copy with the anchor `id`, and its children's anchors below that.
    pub fn moved_to(&self, id: &str) -> Self {
        let mut copy = self.clone();
        let mut open = vec![&mut copy];
        while let Some(field) = open.pop() {
            field.id.replace_range(..self.id.len(), id);
            open.extend(field.fields.iter_mut().chain(&mut field.one_of).chain(&mut field.any_of));
        }
        copy
    }

    /// The size of its own text, without that of its children.
    pub fn text_bytes(&self) -> usize {
        let notes = self.notes.iter().map(|note| &note.description);
        let examples = self.example.iter().chain(self.other_examples.iter().map(|other| &other.example));
        self.description.iter().chain(&self.constraints).chain(notes).chain(examples).map(String::len).sum()
    }

    pub fn children(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(&self.one_of).chain(&self.any_of)
    }
}

/// The schemas and the example data behind a body, for exporters.
#[derive(Clone, Debug)]
pub struct Body {
    pub schemas: SchemaIds,
    /// It is a list of what `schemas` describe.
    pub is_list: bool,
    pub value: Option<Arc<Value>>,
}

impl Parameters {
    pub fn all(&self) -> impl Iterator<Item = &Field> {
        self.required.iter().chain(&self.optional)
    }
}

impl Site {
    pub fn endpoints(&self) -> impl Iterator<Item = (&Section, &Endpoint)> {
        self.sections.iter().flat_map(|section| section.endpoints.iter().map(move |endpoint| (section, endpoint)))
    }
}

/// The relative URL of a place on a page.
pub fn href(page: &str, anchor: &str) -> String {
    const ESCAPED: &percent_encoding::AsciiSet =
        &percent_encoding::CONTROLS.add(b' ').add(b'#').add(b'?').add(b'%').add(b'"');
    let page = if page.is_ascii() || page.contains([' ', '#', '?', '%']) {
        percent_encoding::utf8_percent_encode(page, ESCAPED).into()
    } else {
        std::borrow::Cow::from(page)
    };
    if anchor.is_empty() { page.into_owned() } else { format!("{page}#{anchor}") }
}

impl Endpoint {
    /// `GET /apps/:id`.
    pub fn address(&self) -> String {
        format!("{} {}", self.method, self.uri).trim_start().to_owned()
    }
}
