//! Makes the reply for a documented response, with its usual example or with any other value as the body.

use std::sync::Arc;

use serde_json::Value;

use super::files::{binary_file, fallback_body};
use super::headers::with_documented_headers;
use crate::hooks::pretty_json;
use crate::model::Response;
use crate::resolve::{is_encoded_as_text, response_text};
use crate::schema::{SchemaGraph, SchemaId};
use crate::serve::Reply;
use crate::util::media_type::{JSON, concrete_media_type, is_json, is_one_json_value, is_range};
use crate::util::value::unquoted;

/// The statuses whose replies have no body.
const BODILESS_STATUSES: [u16; 3] = [204, 205, 304];

/// The documented response that a request gets.
pub struct ChosenResponse<'a> {
    pub graph: SchemaGraph<'a>,
    pub status: u16,
    pub response: &'a Response,
    /// The response in the media type that is sent.
    pub content: &'a Response,
}

impl ChosenResponse<'_> {
    /// Returns the reply with the usual example.
    pub fn reply(&self) -> Reply {
        // In JSON the page's text will not always do, since a program's hook may have written it in some other way.
        if self.is_json()
            && let Some(body) = &self.content.body
        {
            if let Some(json) = &body.json {
                return self.reply_with_text(Some(json));
            }
            if let Some(value) = &body.value {
                return self.reply_with_value(value);
            }
        }
        self.reply_with_text(self.content.example.as_deref())
    }

    /// Returns the reply whose body is `value`, written in the media type of the response.
    pub fn reply_with_value(&self, value: &Arc<Value>) -> Reply {
        let text = match self.media_type() {
            Some(_) if self.is_json() => Some(pretty_json(value)),
            Some(media_type) => response_text(self.graph, media_type, self.schemas(), value),
            None => None,
        };
        let text = text.unwrap_or_else(|| unquoted(value));
        self.reply_with_text(Some(&text))
    }

    /// Returns the reply whose body is `text`, or a file where the response is one.
    pub fn reply_with_text(&self, text: Option<&str>) -> Reply {
        let status = self.status;
        let reply = match (self.media_type(), text) {
            _ if BODILESS_STATUSES.contains(&status) => Reply::empty(status),
            (Some(media_type), text) => Reply::new(status, media_type, self.body(media_type, text)),
            (None, Some(text)) => Reply::new(status, "text/plain", text),
            (None, None) => Reply::empty(status),
        };
        with_documented_headers(reply, self.graph, self.response)
    }

    fn body<'t>(&self, media_type: &str, text: Option<&'t str>) -> &'t [u8] {
        match (binary_file(media_type), text) {
            (None, Some(text)) => text.as_bytes(),
            (None, None) if self.is_json() && self.content.body.is_none() => b"{}",
            (None, None) => fallback_body(media_type),
            (Some(_), Some(text)) if is_encoded_as_text(&self.graph.merge(self.schemas())) => {
                text.as_bytes()
            }
            // An example of a binary file is only a placeholder for its bytes.
            (Some(file), _) => file,
        }
    }

    /// Returns the type to send. A `Content-Type` cannot be a range such as `text/*`.
    fn media_type(&self) -> Option<&str> {
        let documented = self.content.media_type.as_deref()?;
        if !is_range(documented) {
            Some(documented)
        } else if is_json(documented) {
            Some(JSON)
        } else {
            Some(concrete_media_type(documented))
        }
    }

    fn is_json(&self) -> bool {
        self.content
            .media_type
            .as_deref()
            .is_some_and(is_one_json_value)
    }

    fn schemas(&self) -> &[SchemaId] {
        match &self.content.body {
            Some(body) => &body.schemas,
            None => &[],
        }
    }
}
