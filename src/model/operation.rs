//! The one description of a request: where each parameter goes and how it is written, how the body is encoded, and
//! which credentials it needs. The examples, the samples and the OpenAPI export are all made from it.
//!
//! ```text
//! https://api.example.com/apps/{id}?all{&page}
//!
//! server       Text("https://api.example.com")
//! path         Text("/apps/"), Parameter(0)
//! query        Fixed { name: "all", value: None }, Parameter(1)
//! parameters   id in the path, page in the query
//! ```

use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use crate::config::ApiServer;
use crate::diagnostic::Location;
use crate::schema::href::HrefVariable;
use crate::schema::{MessageContext, SchemaIds};
use crate::util::uri::percent_decoded;
use crate::util::value::unquoted;

/// How the request of one endpoint is put together.
#[derive(Clone, Debug)]
pub struct Operation {
    /// Where the link is written.
    pub location: Location,
    pub direction: CallDirection,
    /// What stands before the path, without a closing slash. It may hold parameters, as a tenant's host does.
    pub server: Vec<UrlPiece>,
    /// Whether `server` is the API's own URL, so that each of the site's other `servers` will do as well.
    pub is_on_the_api: bool,
    /// The servers that the link has in place of the API's. The first is at `server`.
    pub own_servers: Vec<ApiServer>,
    pub path: Vec<UrlPiece>,
    pub query: Vec<QueryPart>,
    /// The fragment starts with `#`, and is never sent.
    pub fragment: Vec<UrlPiece>,
    /// Whether the fragment and the fixed pairs of the query are what tells this endpoint from others of its path.
    pub is_named_by_whole_url: bool,
    /// The parameters of the path, the query, the headers and the cookies, in that order. Credentials are not among them.
    pub parameters: Vec<Parameter>,
    /// The schemas of the query as a whole, for their rules across parameters.
    pub query_schemas: SchemaIds,
    pub body: Option<RequestBody>,
    /// The body in each further media type that the endpoint accepts.
    pub other_bodies: Vec<RequestBody>,
    /// Any one of these requirements will do. This is `None` where the author says nothing, and empty where no
    /// credentials are needed.
    pub security: Option<Vec<SecurityRequirement>>,
}

/// Who sends the request of an endpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallDirection {
    /// A client calls the API over HTTP.
    Call,
    /// The API calls the client.
    Webhook,
    /// A link such as `mailto:`, which has no method and no status.
    NotHttp,
}

/// A piece of a URL template.
#[derive(Clone, Debug, PartialEq)]
pub enum UrlPiece {
    /// Text as it goes over the wire, escapes included.
    Text(String),
    /// A position in [`Operation::parameters`]. The parameter's value is written without its name.
    Parameter(usize),
}

/// The part of a query template between two `&`.
#[derive(Clone, Debug, PartialEq)]
pub enum QueryPart {
    /// A position in [`Operation::parameters`]. The parameter's style says which pairs it makes.
    Parameter(usize),
    /// A pair that the `href` fixes, without escapes. A flag such as `?all` has no value.
    Fixed { name: String, value: Option<String> },
    /// Anything else, such as `q=tag:{tag}` or `{+rest}`.
    Pieces(Vec<UrlPiece>),
}

/// The part of a request that a value is in. It is serialized as `in`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ParameterPlace {
    Path,
    Query,
    Header,
    Cookie,
    #[default]
    Body,
}

impl ParameterPlace {
    /// Returns the name under which the place is serialized.
    pub fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Cookie => "cookie",
            Self::Body => "body",
        }
    }

    pub fn is_in_url(self) -> bool {
        matches!(self, Self::Path | Self::Query)
    }
}

/// A value in the URL, a header or a cookie of a request.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub place: ParameterPlace,
    pub style: ParameterStyle,
    /// Whether each item or property is written by itself.
    pub explode: bool,
    /// Whether characters such as `/` and `?` stay unescaped in the query.
    pub allow_reserved: bool,
    /// The value is written as one document of this media type, such as JSON.
    pub media_type: Option<String>,
    pub required: bool,
    /// The list is empty for a text that no schema describes.
    pub schemas: SchemaIds,
    /// The value that the example request sends. Null leaves the parameter out.
    pub value: Value,
    /// The variable of the `href` that the parameter stands for, if it is written there.
    pub variable: Option<Box<HrefVariable>>,
}

/// How a parameter is written. These are OpenAPI's styles, and those of Swagger and RFC 6570 that it lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ParameterStyle {
    /// `1,2`
    Simple,
    /// `.1,2`
    Label,
    /// `;a=1,2`
    Matrix,
    /// `a=1,2`
    Form,
    /// `a=1%202`
    SpaceDelimited,
    /// `a=1|2`
    PipeDelimited,
    /// `a=1%092`
    TabDelimited,
    /// `a=1; a=2`, without escapes.
    Cookie,
    /// `a[b][0]=1`, at any depth.
    DeepObject,
    /// `{+name}`: characters such as `/` and `&` are not escaped.
    Reserved,
    /// `{/name*}`: a segment for each item.
    Segments,
}

/// The body that a request takes.
#[derive(Clone, Debug)]
pub struct RequestBody {
    /// The media type that the endpoint accepts, which may be a range such as `image/*`.
    pub media_type: String,
    /// The media type that the example sends, which is one in that range.
    pub example_media_type: String,
    /// Whether a request must have a body. Where the author does not say, it must unless `{}` is valid.
    pub is_required: Option<bool>,
    /// What the author says about the body, apart from what its schemas say.
    pub description: Option<String>,
    pub encoding: BodyEncoding,
    /// The list is empty for a file that no schema describes.
    pub schemas: SchemaIds,
    /// The properties that the link requires, beyond what `schemas` do.
    pub also_required: Vec<String>,
    /// Whether the body is a merge patch of what `schemas` describe: any property may be missing, or null to remove it.
    pub is_partial: bool,
    /// The example, as data.
    pub value: Option<Arc<Value>>,
}

impl RequestBody {
    /// Returns the context of the body, which a client sends.
    pub fn message_context(&self) -> MessageContext {
        if self.is_partial {
            MessageContext::MERGE_PATCH
        } else {
            MessageContext::REQUEST
        }
    }
}

/// How a value is written as the bytes of a body.
#[derive(Clone, Debug, PartialEq)]
pub enum BodyEncoding {
    Json,
    /// A JSON value on each line: one for each item of a list.
    JsonLines,
    Form(Vec<FieldEncoding>),
    Multipart(Vec<FieldEncoding>),
    Xml,
    Text,
    /// The bytes of a file.
    Binary,
}

/// How one property of a form or of a multipart body is written.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldEncoding {
    pub name: String,
    pub style: ParameterStyle,
    pub explode: bool,
    /// The `Content-Type` of the property's part, where the schema gives one.
    pub media_type: Option<String>,
    pub is_file: bool,
    pub allow_reserved: bool,
    /// The further headers of the property's part.
    pub headers: Vec<PartHeader>,
}

/// A header of one part of a multipart body.
#[derive(Clone, Debug, PartialEq)]
pub struct PartHeader {
    pub name: String,
    pub description: Option<String>,
    /// The example sends only the required headers.
    pub required: bool,
    pub schemas: SchemaIds,
    pub value: String,
}

/// Credentials that are needed together.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct SecurityRequirement {
    pub schemes: Vec<NeededScheme>,
}

/// One credential of a [`SecurityRequirement`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NeededScheme {
    /// The name of one of the site's `security_schemes`.
    pub name: String,
    pub scopes: Vec<String>,
    /// The URL at which the overview explains the scheme.
    pub href: String,
}

impl ParameterStyle {
    /// Returns the style that OpenAPI calls `name`.
    pub fn parse(name: &str) -> Option<Self> {
        match name {
            "simple" => Some(Self::Simple),
            "label" => Some(Self::Label),
            "matrix" => Some(Self::Matrix),
            "form" => Some(Self::Form),
            "spaceDelimited" => Some(Self::SpaceDelimited),
            "pipeDelimited" => Some(Self::PipeDelimited),
            "tabDelimited" => Some(Self::TabDelimited),
            "cookie" => Some(Self::Cookie),
            "deepObject" => Some(Self::DeepObject),
            _ => None,
        }
    }

    /// Returns the style's name in OpenAPI 3.1, if it has one.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Simple => Some("simple"),
            Self::Label => Some("label"),
            Self::Matrix => Some("matrix"),
            Self::Form => Some("form"),
            Self::SpaceDelimited => Some("spaceDelimited"),
            Self::PipeDelimited => Some("pipeDelimited"),
            Self::DeepObject => Some("deepObject"),
            Self::TabDelimited | Self::Cookie | Self::Reserved | Self::Segments => None,
        }
    }

    /// Returns the character that a value of this style starts with in a path.
    pub fn prefix(self) -> Option<char> {
        match self {
            Self::Label => Some('.'),
            Self::Matrix => Some(';'),
            Self::Segments => Some('/'),
            _ => None,
        }
    }

    /// Returns whether the items of a list are separated by something other than a comma.
    pub fn is_delimited(self) -> bool {
        self.separator() != ","
    }

    /// Returns the [`separator`](Self::separator) as it is written in a URL.
    pub fn escaped_separator(self) -> &'static str {
        match self {
            Self::SpaceDelimited => "%20",
            Self::PipeDelimited => "%7C",
            Self::TabDelimited => "%09",
            _ => ",",
        }
    }

    /// Returns what stands between the items of a list that is written as one value.
    pub fn separator(self) -> &'static str {
        match self {
            Self::SpaceDelimited => " ",
            Self::PipeDelimited => "|",
            Self::TabDelimited => "\t",
            _ => ",",
        }
    }
}

impl Parameter {
    /// Returns an optional parameter in the style `simple` that no schema describes.
    pub fn new(name: &str, place: ParameterPlace, value: Value) -> Self {
        Self {
            name: name.to_owned(),
            place,
            style: ParameterStyle::Simple,
            explode: false,
            allow_reserved: false,
            media_type: None,
            required: false,
            schemas: SchemaIds::new(),
            value,
            variable: None,
        }
    }

    /// Returns the parameter's value in `example`, which is an example of a whole query. A required parameter that
    /// `example` lacks keeps its own value.
    pub fn value_in<'v>(&'v self, example: &'v Value) -> &'v Value {
        match example.get(&self.name) {
            Some(value) => value,
            None if self.required => &self.value,
            None => &Value::Null,
        }
    }
}

impl Operation {
    /// Returns the body in each media type that the endpoint accepts, that of the example first.
    pub fn bodies(&self) -> impl Iterator<Item = &RequestBody> {
        self.body.iter().chain(&self.other_bodies)
    }

    /// Returns the media types of the [`bodies`](Self::bodies).
    pub fn body_media_types(&self) -> Vec<String> {
        self.bodies().map(|body| body.media_type.clone()).collect()
    }

    /// Returns `server` with `{}` for each parameter, whatever that is called.
    pub fn server_shape(&self) -> String {
        shape(&self.server)
    }

    /// Returns `path` with `{}` for each parameter, whatever that is called.
    pub fn path_shape(&self) -> String {
        shape(&self.path)
    }

    /// Returns `server` with the example's value for each parameter.
    pub fn example_server(&self) -> String {
        let mut url = String::new();
        for piece in &self.server {
            match piece {
                UrlPiece::Text(text) => url += text,
                UrlPiece::Parameter(position) => {
                    url += &unquoted(&self.parameters[*position].value)
                }
            }
        }
        url.trim_end_matches('/').to_owned()
    }

    /// Returns the positions of the parameters that are pairs of the query.
    pub fn query_parameters(&self) -> impl Iterator<Item = usize> {
        self.query.iter().filter_map(|part| match part {
            QueryPart::Parameter(position) => Some(*position),
            _ => None,
        })
    }

    /// Returns the name and the value of each pair of the query that the `href` fixes.
    pub fn fixed_pairs(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.query.iter().filter_map(|part| match part {
            QueryPart::Fixed { name, value } => Some((name.as_str(), value.as_deref())),
            _ => None,
        })
    }

    /// Returns `pieces` with each parameter as `{name}`.
    pub fn template(&self, pieces: &[UrlPiece]) -> String {
        let mut template = String::new();
        for piece in pieces {
            match piece {
                UrlPiece::Text(text) => template += text,
                UrlPiece::Parameter(position) => {
                    template += &format!("{{{}}}", self.parameters[*position].name);
                }
            }
        }
        template
    }
}

/// Returns `pieces` without escapes, and with `{}` for each parameter.
fn shape(pieces: &[UrlPiece]) -> String {
    let mut shape = String::new();
    for piece in pieces {
        match piece {
            UrlPiece::Text(text) => shape += &percent_decoded(text),
            UrlPiece::Parameter(_) => shape += "{}",
        }
    }
    shape
}
