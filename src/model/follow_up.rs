//! The requests that can follow another: the client's next one, and the API's callbacks.

use serde::Serialize;
use serde_json::Value;

use super::common::TitledLink;

/// A link to an endpoint of the site.
#[derive(Clone, Debug, Serialize)]
pub struct EndpointLink {
    pub id: String,
    #[serde(flatten)]
    pub link: TitledLink,
}

/// A request that a client can make with the values in a response.
#[derive(Clone, Debug, Serialize)]
pub struct FollowUp {
    pub name: String,
    pub description: Option<String>,
    pub target: EndpointLink,
    pub values: Vec<FollowUpValue>,
}

/// One parameter of a [`FollowUp`], or its body.
#[derive(Clone, Debug, Serialize)]
pub struct FollowUpValue {
    /// The name of the parameter. The body has none.
    pub name: Option<String>,
    /// `path`, `query`, `header`, `cookie` or `body`. This is `None` if the target has no such parameter.
    #[serde(rename = "in")]
    pub place: Option<&'static str>,
    /// The name as the author wrote it, which may start with its place.
    #[serde(skip)]
    pub written_name: Option<String>,
    /// A constant or a runtime expression, as the author wrote it.
    pub value: Value,
    /// Where the value is taken from, if it is one runtime expression.
    pub source: Option<ValueSource>,
    /// The same as a sentence, whose only markup is code spans.
    pub text: String,
}

/// A part of the earlier request or of its response.
#[derive(Clone, Debug, Serialize)]
pub struct ValueSource {
    /// `request` or `response`.
    pub message: &'static str,
    /// `path`, `query`, `header`, `body`, `url`, `method` or `status`.
    #[serde(rename = "in")]
    pub place: &'static str,
    /// The name of a parameter or a header, or a JSON Pointer into the body. Otherwise this is empty.
    pub key: String,
}

/// What makes the API send a webhook that another endpoint asks for.
#[derive(Debug, Serialize)]
pub struct Callback {
    pub trigger: EndpointLink,
    /// The URL that the API calls, with runtime expressions in braces.
    pub url: String,
    /// A sentence about `url`, whose only markup is code spans.
    pub url_text: String,
    /// A text that is the same for the triggers that a client calls in the same way.
    #[serde(skip)]
    pub trigger_shape: String,
}
