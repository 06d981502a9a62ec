//! The one description of a request: where each parameter goes and how it is written, how the body is encoded, and
//! which credentials it needs. The examples, the samples and the OpenAPI export are all made from it.

use std::sync::Arc;

use serde_json::Value;

use super::Place;
use crate::diagnostic::Location;
use crate::schema::SchemaIds;

#[derive(Clone, Debug)]
pub struct Operation {
    pub location: Location,
    pub direction: Direction,
    /// What stands before the path, without a closing slash. It may hold parameters, as a tenant's host does.
    pub server: Vec<Piece>,
    /// `server` is the API's own URL, and each of the site's other `servers` will do as well.
    pub is_on_the_api: bool,
    pub path: Vec<Piece>,
    pub query: Vec<QueryPart>,
    /// It starts with `#`, and is never sent.
    pub fragment: Vec<Piece>,
    /// Those of the path, the query and the headers, in that order. Credentials are not among them.
    pub parameters: Vec<Parameter>,
    /// Schemas of the query as a whole, for their rules across parameters.
    pub query_schemas: SchemaIds,
    pub body: Option<RequestBody>,
    /// Any one of these will do. `None` where nothing is said, and empty where none is needed.
    pub security: Option<Vec<Requirement>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// A client calls the API over HTTP.
    Call,
    /// The API calls the client.
    Webhook,
    /// A link such as `mailto:`, which has no method and no status.
    NotHttp,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    /// As it goes over the wire, escapes included.
    Text(String),
    /// A position in `parameters`. Its value is written without its name.
    Parameter(usize),
}

/// What stands between two `&`.
#[derive(Clone, Debug, PartialEq)]
pub enum QueryPart {
    /// A position in `parameters`. Its style says which pairs it makes.
    Parameter(usize),
    /// A pair that the `href` fixes, without escapes. A flag such as `?all` has no value.
    Fixed { name: String, value: Option<String> },
    /// Anything else, such as `q=tag:{tag}` or `{+rest}`.
    Pieces(Vec<Piece>),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub place: Place,
    pub style: Style,
    /// Each item or property is written by itself.
    pub explode: bool,
    pub required: bool,
    /// Empty for a text that no schema describes.
    pub schemas: SchemaIds,
    /// What the example request sends. Null leaves it out.
    pub value: Value,
}

/// OpenAPI's styles, and the two of RFC 6570 that it lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Style {
    Simple,
    Label,
    Matrix,
    Form,
    SpaceDelimited,
    PipeDelimited,
    /// `a[b][0]=1`, at any depth.
    DeepObject,
    /// `{+name}`: signs such as `/` and `&` are not escaped.
    Reserved,
    /// `{/name*}`: a segment for each item.
    Segments,
}

#[derive(Clone, Debug)]
pub struct RequestBody {
    pub media_type: String,
    pub encoding: Encoding,
    /// Empty for a file that no schema describes.
    pub schemas: SchemaIds,
    /// Properties that the link requires, beyond what `schemas` do.
    pub also_required: Vec<String>,
    /// It is a merge patch of what `schemas` describe: any property may be missing, or null to remove it.
    pub is_partial: bool,
    /// The example, as data.
    pub value: Option<Arc<Value>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Encoding {
    Json,
    /// A JSON value on each line: one for each item of a list.
    JsonLines,
    Form(Vec<Member>),
    Multipart(Vec<Member>),
    Xml,
    Text,
    /// The bytes of a file.
    Binary,
}

/// How one property of a form or of a multipart body is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub style: Style,
    pub explode: bool,
    /// The `Content-Type` of its part, where the schema gives one.
    pub media_type: Option<String>,
    pub is_file: bool,
}

/// Credentials that are needed together.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Requirement {
    pub schemes: Vec<NeededScheme>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct NeededScheme {
    /// The name of one of the site's `security_schemes`.
    pub name: String,
    pub scopes: Vec<String>,
    /// Where the overview explains it.
    pub href: String,
}

impl Style {
    /// The style that OpenAPI calls `name`.
    pub fn parse(name: &str) -> Option<Self> {
        [
            Self::Simple,
            Self::Label,
            Self::Matrix,
            Self::Form,
            Self::SpaceDelimited,
            Self::PipeDelimited,
            Self::DeepObject,
        ]
        .into_iter()
        .find(|style| style.name() == Some(name))
    }

    /// What a value of this style starts with in a path.
    pub fn sign(self) -> Option<char> {
        match self {
            Self::Label => Some('.'),
            Self::Matrix => Some(';'),
            Self::Segments => Some('/'),
            _ => None,
        }
    }

    /// What stands between the items of a list that is one value of a query or a form.
    pub fn separator(self) -> &'static str {
        match self {
            Self::SpaceDelimited => " ",
            Self::PipeDelimited => "|",
            _ => ",",
        }
    }

    /// Its name in OpenAPI, if it has one.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Self::Simple => "simple",
            Self::Label => "label",
            Self::Matrix => "matrix",
            Self::Form => "form",
            Self::SpaceDelimited => "spaceDelimited",
            Self::PipeDelimited => "pipeDelimited",
            Self::DeepObject => "deepObject",
            Self::Reserved | Self::Segments => return None,
        })
    }
}

impl Parameter {
    /// What it has in `example`, which is one of a whole query. A required one keeps its own where that is silent.
    pub fn value_in<'v>(&'v self, example: &'v Value) -> &'v Value {
        example.get(&self.name).unwrap_or(if self.required {
            &self.value
        } else {
            &Value::Null
        })
    }
}

impl Operation {
    /// `server` with `{}` for each parameter, whatever that is called.
    pub fn server_shape(&self) -> String {
        shape(&self.server)
    }

    pub fn path_shape(&self) -> String {
        shape(&self.path)
    }

    /// `server` with the example's value for each parameter.
    pub fn example_server(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Parameter(position) => {
                crate::util::value::plain(&self.parameters[*position].value)
            }
        };
        self.server
            .iter()
            .map(piece)
            .collect::<String>()
            .trim_end_matches('/')
            .to_owned()
    }

    /// The positions of the parameters that are pairs of the query.
    pub fn query_parameters(&self) -> impl Iterator<Item = usize> {
        self.query.iter().filter_map(|part| {
            if let QueryPart::Parameter(position) = part {
                Some(*position)
            } else {
                None
            }
        })
    }

    /// The pairs of the query that the `href` fixes.
    pub fn fixed_pairs(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.query.iter().filter_map(|part| match part {
            QueryPart::Fixed { name, value } => Some((name.as_str(), value.as_deref())),
            _ => None,
        })
    }

    /// `pieces` with each parameter as `{name}`.
    pub fn template(&self, pieces: &[Piece]) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Parameter(position) => format!("{{{}}}", self.parameters[*position].name),
        };
        pieces.iter().map(piece).collect()
    }
}

fn shape(pieces: &[Piece]) -> String {
    pieces
        .iter()
        .map(|piece| {
            if let Piece::Text(text) = piece {
                crate::util::uri::decoded(text)
            } else {
                "{}".to_owned()
            }
        })
        .collect()
}
