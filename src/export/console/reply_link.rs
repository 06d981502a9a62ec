//! A link that a reply may offer, and where each of its values comes from.
//! `themes/default/console/try-it-next-links.js` declares the same types.

use serde::Serialize;
use serde_json::Value;

use crate::model::{Endpoint, ParameterPlace};

/// A link to an endpoint, whose request takes values from an earlier exchange.
#[derive(Serialize)]
pub struct ReplyLink<'d> {
    id: &'d str,
    title: &'d str,
    href: String,
    method: &'d str,
    pub parameters: Vec<LinkParameter>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body: Option<LinkValue>,
    /// The whole URL, if the link's `href` is one variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<LinkValue>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_next_page: bool,
}

impl<'d> ReplyLink<'d> {
    /// Returns a link to `target` that has no values yet.
    pub fn to(target: &'d Endpoint) -> Self {
        Self {
            id: &target.id,
            title: &target.title,
            href: target.path_in_site(),
            method: &target.method,
            parameters: Vec::new(),
            body: None,
            url: None,
            is_next_page: false,
        }
    }
}

/// One parameter that a link fills in.
#[derive(Serialize)]
pub struct LinkParameter {
    /// The place and the name, as in `path.id`.
    key: String,
    from: LinkValue,
    /// Whether the link is offered only if the value is there.
    required: bool,
    /// How many characters of the value are used, as `{name:3}` says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<usize>,
}

impl LinkParameter {
    pub fn new(place: ParameterPlace, name: &str, from: LinkValue, required: bool) -> Self {
        Self {
            key: format!("{}.{name}", place.name()),
            from,
            required,
            length: None,
        }
    }
}

/// How to get a value.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LinkValue {
    /// JSON Pointers into the reply's body, of which the first that leads to a value counts. A
    /// relative pointer such as `0/id` starts at the value that the link is on.
    Reply(Vec<String>),
    ReplyHeader(String),
    /// A parameter of the earlier request, as in `path.id`.
    Sent(String),
    /// A JSON Pointer into the body of the earlier request.
    SentBody(String),
    /// The `url`, the `method` or the `status`.
    Exchange(&'static str),
    /// A value as JSON text, so that its numbers keep their digits.
    Constant(String),
    /// Pieces that are joined into one string.
    Text(Vec<LinkValue>),
    List(Vec<LinkValue>),
    Object(Vec<(String, LinkValue)>),
}

impl LinkValue {
    pub fn constant(value: &Value) -> Self {
        Self::Constant(value.to_string())
    }
}
