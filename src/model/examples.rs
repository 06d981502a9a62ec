//! Example values, example requests and code samples.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use super::common::is_false;
use super::payload::Payload;

/// One example of a value, with the title and the description that the author gave it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NamedExample {
    /// The key under which the author lists the example.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub title: Option<String>,
    pub description: Option<String>,
    /// The example as text.
    pub example: Arc<str>,
    /// Whether the example fits in a line of text, and has no title or description.
    #[serde(skip_serializing_if = "is_false")]
    pub is_short: bool,
    /// The example as data, where an author wrote it.
    #[serde(skip)]
    pub value: Option<Arc<Value>>,
}

/// An HTTP request with example values, as the code samples send it.
#[derive(Clone, Debug, Serialize)]
pub struct EncodedRequest {
    pub url: String,
    pub headers: IndexMap<String, String>,
    pub media_type: Option<String>,
    /// The body as text.
    pub body: Option<String>,
    /// The body as data, from which each language writes it in its own way.
    #[serde(skip)]
    pub payload: Payload,
}

/// Generated code that sends a request, in one language.
#[derive(Clone, Debug, Serialize)]
pub struct Sample {
    pub language: &'static str,
    /// The name that a reader sees.
    pub name: &'static str,
    pub code: String,
}

/// One of the ways to call an endpoint.
#[derive(Debug, Serialize)]
pub struct RequestExample {
    pub title: String,
    /// The title without the media type. The usual example of a media type has none.
    #[serde(skip)]
    pub name: Option<String>,
    /// The position of the example's body among the operation's `bodies`.
    #[serde(skip)]
    pub body_position: usize,
    pub description: Option<String>,
    /// If the example shows one choice of the body, the id of that choice's field.
    pub choice: Option<String>,
    /// The body or the query, as data.
    #[serde(skip)]
    pub value: Arc<Value>,
    pub request: EncodedRequest,
    /// The successful response to this request, where the usual example shows another choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub response: Option<Arc<str>>,
    pub samples: Vec<Sample>,
    /// The curl command, which the Markdown export needs whichever samples are shown.
    #[serde(skip)]
    pub curl: Option<String>,
}

/// Code that the author wrote for an endpoint.
#[derive(Debug, Serialize)]
pub struct WrittenExample {
    pub language: String,
    pub title: Option<String>,
    pub description: Option<String>,
    pub request: Option<String>,
    pub response: Option<String>,
}
