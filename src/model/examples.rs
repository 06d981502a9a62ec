//! The parts of the model that carry an author's further words and examples.

use serde::Serialize;

use super::{Request, Sample, is_false};

/// A description that belongs to a part of a value: an item, an allowed value, a condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Note {
    /// Text whose only markup is code spans.
    pub subject: String,
    pub description: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NamedExample {
    pub title: Option<String>,
    pub description: Option<String>,
    pub example: String,
    /// It fits in a line of text, and has no words of its own.
    #[serde(skip_serializing_if = "is_false")]
    pub is_short: bool,
    /// The example as data, where an author wrote it.
    #[serde(skip)]
    pub value: Option<std::sync::Arc<serde_json::Value>>,
}

/// Which `oneOf` or `anyOf` a choice belongs to.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct ChoiceGroup {
    /// From 0, in the author's order.
    pub group: usize,
    /// On the first choice of a group: the key of the label that heads it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_label: Option<&'static str>,
}

/// One of the ways to call an endpoint.
#[derive(Debug, Serialize)]
pub struct RequestExample {
    pub title: String,
    pub description: Option<String>,
    /// The id of the field that is its choice, if it shows one.
    pub choice: Option<String>,
    /// Its body, or its query, as data.
    #[serde(skip)]
    pub value: std::sync::Arc<serde_json::Value>,
    pub request: Request,
    /// The success that answers it, where the usual example shows another choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub response: Option<std::sync::Arc<str>>,
    pub samples: Vec<Sample>,
    /// For the Markdown export, whichever samples are shown.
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
