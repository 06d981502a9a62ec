//! An endpoint, with its request and its responses.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use super::{
    Custom, Definition, Field, Lifecycle, NamedExample, Note, Operation, Payload, Place,
    RequestExample, Requirement, Target, WrittenExample, is_false,
};
use crate::schema::SchemaIds;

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
    /// The same endpoint in each other version that has it, by that version's name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_versions: Vec<Target>,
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

impl Endpoint {
    /// `GET /apps/:id`.
    pub fn address(&self) -> String {
        format!("{} {}", self.method, self.uri)
            .trim_start()
            .to_owned()
    }
}
