//! Interprets the conventions of prmd, so that later stages need not know them.
//!
//! prmd gives the example of a response as the text that goes over the wire:
//!
//! ```json
//! {"response_example": {"head": "HTTP/1.1 201 Created\nLocation: /apps/1", "body": "{\"id\": 1}"}}
//! ```
//!
//! Here the status is 201, the one header is `Location`, and the body is the JSON `{"id": 1}`.

use serde_json::Value;

use super::{Link, Schema};
use crate::util::media_type::is_json;

/// A body that an author wrote as text, once it is parsed.
pub struct ParsedBodyText<'m> {
    /// `None` if the text is blank, which means that there is no body.
    pub value: Option<Value>,
    pub media_type: Option<&'m str>,
}

impl<'a> Schema<'a> {
    /// The short name of a resource. For a whole file this is the last segment of its id, such as
    /// the `app` of prmd's `schemata/app`. For any other schema it is the key in its parent.
    pub fn resource_key(&self) -> &'a str {
        if self.parent.is_none()
            && let Some(id) = self.place.id()
            && let Some(last_segment) = id.trim_end_matches('#').rsplit('/').next()
        {
            return last_segment;
        }
        self.place.name
    }
}

impl<'a> Link<'a> {
    /// Whether a response of `media_type` has no body, which prmd writes as the media type `null`.
    pub fn means_no_body(media_type: &str) -> bool {
        media_type == "null"
    }

    /// Whether the link says that its response has no body.
    pub fn has_empty_response(&self) -> bool {
        self.response_media_type.is_some_and(Self::means_no_body)
    }

    /// The status in the author's example of the response. The status line may be
    /// `HTTP/1.1 201 Created`, or only `201 Created`.
    pub fn example_status(&self) -> Option<u16> {
        let head = self.response_head?;
        head.split_whitespace()
            .take(2)
            .find_map(|word| word.parse().ok())
    }

    /// The name and value of each header in the author's example of the response.
    pub fn example_headers(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let head = self.response_head.unwrap_or_default();
        head.lines().filter_map(|line| line.split_once(": "))
    }

    /// Parses the text of an example body, for a response of the stated `media_type`.
    ///
    /// prmd's bodies need not be JSON. Where JSON is expected and the text is none, the response is
    /// taken to be plain text.
    pub fn parse_body_text<'m>(text: &str, media_type: Option<&'m str>) -> ParsedBodyText<'m> {
        if text.trim().is_empty() {
            return ParsedBodyText {
                value: None,
                media_type: None,
            };
        }
        if !media_type.is_none_or(is_json) {
            return ParsedBodyText {
                value: Some(text.into()),
                media_type,
            };
        }
        match serde_json::from_str(text) {
            Ok(value) => ParsedBodyText {
                value: Some(value),
                media_type,
            },
            Err(_) => ParsedBodyText {
                value: Some(text.into()),
                media_type: Some("text/plain"),
            },
        }
    }
}
