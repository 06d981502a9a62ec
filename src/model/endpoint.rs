//! An endpoint, with its request and its responses.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use super::about::FurtherReading;
use super::common::{CustomKeywords, LifecycleStatus, Note, TitledLink, href, is_false};
use super::examples::{EncodedRequest, NamedExample, RequestExample, Sample, WrittenExample};
use super::field::{Definition, Field};
use super::follow_up::{Callback, EndpointLink, FollowUp};
use super::operation::{Operation, ParameterPlace, SecurityRequirement};
use crate::config::ApiServer;
use crate::schema::SchemaIds;

/// One method of one link, resolved.
#[derive(Debug, Serialize)]
pub struct Endpoint {
    /// The anchor on the section's page.
    pub id: String,
    /// The file name of the page that shows the endpoint.
    #[serde(skip)]
    pub page: String,
    pub title: String,
    pub description: Option<String>,
    /// What the author says about all endpoints of the same path.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub path_descriptions: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub external_docs: Option<FurtherReading>,
    /// The name by which programs know the endpoint.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operation_id: Option<String>,
    pub rel: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<Relation>,
    /// The sentence that says when the link applies, if it does not always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
    /// The method is empty for a link that is not for HTTP.
    pub method: String,
    #[serde(skip_serializing_if = "is_false")]
    pub is_webhook: bool,
    /// The name of a webhook or a callback, where the author gives one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub webhook_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub callback: Option<Callback>,
    /// The callbacks that this endpoint triggers.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub callbacks: Vec<EndpointLink>,
    /// Any one of these requirements will do. This is `None` where the author says nothing, and empty where no
    /// credentials are needed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needed_credentials: Option<Vec<SecurityRequirement>>,
    /// Whether the author says that the endpoint needs no credentials.
    #[serde(skip_serializing_if = "is_false")]
    pub is_public: bool,
    /// The servers that the endpoint has in place of the API's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub own_servers: Vec<ApiServer>,
    /// The URI as a reader sees it, such as `/apps/:id`.
    pub uri: String,
    /// The link's `href`, as the author wrote it.
    #[serde(skip)]
    pub href: String,
    #[serde(flatten)]
    pub lifecycle: LifecycleStatus,
    pub source: EndpointSource,
    pub parameters: Parameters,
    /// The media types that the body may have, where there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub request_media_types: Vec<String>,
    /// The usual example request.
    pub request: EncodedRequest,
    /// The curl command for `request`. A webhook has none, and neither has a link that is not for HTTP.
    pub curl: Option<String>,
    pub samples: Vec<Sample>,
    /// Every example of the request, where there are several or the one has a name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub request_examples: Vec<RequestExample>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub written_examples: Vec<WrittenExample>,
    /// The result of the job that the request starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job_result: Option<Response>,
    /// The example of the success.
    pub response: Option<Arc<str>>,
    /// The usual success comes first, and then the others by status.
    pub responses: Vec<Arc<Response>>,
    /// Whether the first of `responses` is a success. An author may list only errors, or nothing.
    #[serde(skip)]
    pub has_success: bool,
    /// The same endpoint in each other version that has it, titled with that version's name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_versions: Vec<TitledLink>,
    #[serde(flatten)]
    pub custom: CustomKeywords,
    #[serde(skip)]
    pub operation: Operation,
}

/// A link that leads to related data, as opposed to one that acts on its own resource.
#[derive(Debug, Serialize)]
pub struct Relation {
    /// The relation types in the link's `rel`.
    pub names: Vec<String>,
    /// The resource that the link leads to.
    pub target: Option<TitledLink>,
    /// The link's `anchor`: what the relation is from, where that is not the resource.
    pub anchor: Option<String>,
    /// The same in words, with code spans.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anchor_text: Option<String>,
}

/// Where the link of an endpoint is written.
#[derive(Debug, Serialize)]
pub struct EndpointSource {
    pub file: String,
    /// A JSON Pointer into `file`.
    pub pointer: String,
}

/// The parameters of a request and the fields of its body, as a reader sees them.
#[derive(Debug, Default, Serialize)]
pub struct Parameters {
    pub required: Vec<Field>,
    pub optional: Vec<Field>,
    /// The values of `in` that occur, in order.
    pub places: Vec<ParameterPlace>,
    /// The places that may be left empty.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub all_optional: BTreeMap<ParameterPlace, bool>,
    /// The rules across several parameters.
    pub constraints: Vec<String>,
    /// The description of the schema of each place.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub descriptions: BTreeMap<ParameterPlace, String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// The media types that the fields of the body are for, where that needs saying.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body_media_types: Vec<String>,
    /// Whether the author says that the body may be left out as a whole.
    #[serde(skip_serializing_if = "is_false")]
    pub is_body_optional: bool,
    /// The fields of the body in the media types that have other fields.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_bodies: Vec<BodyFields>,
}

/// The fields that a body has in some of its media types.
#[derive(Debug, Default, Serialize)]
pub struct BodyFields {
    pub media_types: Vec<String>,
    pub description: Option<String>,
    /// The required fields come first.
    pub fields: Vec<Field>,
    pub constraints: Vec<String>,
    pub notes: Vec<Note>,
}

/// One response that an endpoint may give.
#[derive(Clone, Debug, Serialize)]
pub struct Response {
    pub id: String,
    pub status: Status,
    /// The reason phrase of the status, such as `Not Found`.
    pub reason: String,
    pub media_type: Option<String>,
    pub description: Option<String>,
    pub headers: Vec<Field>,
    pub example: Option<Arc<str>>,
    /// Every example of this response, where there are several or the one has a name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_examples: Vec<NamedExample>,
    /// The examples of the body's schema, where the response has others of its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_examples: Vec<NamedExample>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body_description: Option<String>,
    /// What the schema of a list says of each item, where `resource` or `same_as` stands for the definition.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    pub definition: Option<Arc<Definition>>,
    /// The id of an earlier response in the section, which has the same fields and lists them.
    pub same_as: Option<String>,
    /// The URL of the response `same_as`, if that is on another page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_as_href: Option<String>,
    /// The resource that the body is, or is a list of.
    pub resource: Option<TitledLink>,
    /// Whether the body is a list.
    pub list: bool,
    /// The URL at which the response is described, if it is one that any endpoint may give.
    pub shared: Option<String>,
    /// The body in each further media type. These have no description, headers or follow-ups.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_contents: Vec<Response>,
    /// Whether this is one of `other_contents` with the schema of the first, which alone lists the fields.
    #[serde(skip_serializing_if = "is_false")]
    pub repeats_fields: bool,
    /// Whether this is one of `other_contents` whose example would tell a reader nothing new.
    #[serde(skip_serializing_if = "is_false")]
    pub repeats_example: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub follow_ups: Vec<FollowUp>,
    #[serde(skip)]
    pub body: Option<ResponseBody>,
}

/// The status of a response.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub enum Status {
    Code(u16),
    /// A range such as `4XX`, `default`, or the label of a job's result.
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

/// The schemas and the example data behind the body of a response, for exporters.
#[derive(Clone, Debug)]
pub struct ResponseBody {
    pub schemas: SchemaIds,
    /// Whether the body is a list of what `schemas` describe.
    pub is_list: bool,
    /// The example, as data.
    pub value: Option<Arc<Value>>,
    /// The example as indented JSON, where that text has been made anyway.
    pub json: Option<Arc<str>>,
}

impl Response {
    /// Returns the response in each of its media types, the usual one first.
    pub fn contents(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.other_contents)
    }
}

impl Parameters {
    /// Returns the required fields, and then the optional ones.
    pub fn all(&self) -> impl Iterator<Item = &Field> {
        self.required.iter().chain(&self.optional)
    }
}

impl Endpoint {
    /// Returns the usual success, if one is documented.
    pub fn success(&self) -> Option<&Response> {
        if self.has_success {
            self.responses.first().map(Arc::as_ref)
        } else {
            None
        }
    }

    /// Returns the URL of the endpoint from the root of the site.
    pub fn path_in_site(&self) -> String {
        href(&self.page, &self.id)
    }

    /// Returns the method and the URI, such as `GET /apps/:id`.
    pub fn address(&self) -> String {
        format!("{} {}", self.method, self.uri)
            .trim_start()
            .to_owned()
    }
}
