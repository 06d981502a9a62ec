//! Reads the keywords for responses and headers, which links, resources and the configuration
//! share.

use super::SchemaReader;
use super::links::first_value;
use super::vocabulary::RESPONSE_KEYWORDS;
use crate::diagnostic::Code;
use crate::load::Node;
use crate::schema::{HeaderSpec, HeaderSpecs, ResponseSpec, SchemaExample, SourcePlace};

impl<'a> SchemaReader<'a, '_> {
    /// Reads headers, which come as one schema, as a map of schemas, as a map of values, or as a
    /// reference to one of these.
    pub(super) fn read_headers(&mut self, value: Option<SourcePlace<'a>>) -> HeaderSpecs<'a> {
        let mut headers = HeaderSpecs::default();
        let Some(value) = value else {
            return headers;
        };

        if let Some(reference) = value.node.as_str() {
            if let Some(schema) = self.resolve_schema(value, reference) {
                headers.schemas.push(schema);
            }
            return headers;
        }

        let Some(target) = self.follow(value) else {
            return headers;
        };
        if is_schema_of_all_headers(target.node) {
            headers.schemas.push(self.schema_at(value));
            return headers;
        }

        let map = match target.get("example") {
            Some(example) if example.node.is_object() => example,
            _ => target,
        };
        self.add_named_headers(&mut headers, map);

        // More headers may stand beside the `$ref`.
        if value.node.text("$ref").is_some() {
            self.add_named_headers(&mut headers, value);
        }
        headers
    }

    fn add_named_headers(&mut self, headers: &mut HeaderSpecs<'a>, map: SourcePlace<'a>) {
        for member in map.node.members() {
            if member.key.starts_with('$') {
                continue;
            }
            let header = if member.value.is_object() {
                HeaderSpec::Schema(self.schema_at(map.named(&member.key, &member.value)))
            } else {
                HeaderSpec::Value(&member.value)
            };
            headers.named.push((&member.key, header));
        }
    }

    /// Reads a map from status to response, without the private responses.
    pub(super) fn read_responses(
        &mut self,
        value: Option<SourcePlace<'a>>,
    ) -> Vec<ResponseSpec<'a>> {
        let Some(map) = value.and_then(|value| self.follow(value)) else {
            return Vec::new();
        };
        if !map.node.is_object() {
            self.warn_wrong_form("responses", map, "an object with a key for each status");
        }

        let mut responses = Vec::new();
        for member in map.node.members() {
            if let Some(response) = self.read_response(&member.key, map.inner(&member.value)) {
                responses.push(response);
            }
        }
        responses
    }

    /// Reads the response that is `written` under `key`. Returns `None` if it is private or cannot
    /// be read.
    fn read_response(&mut self, key: &str, written: SourcePlace<'a>) -> Option<ResponseSpec<'a>> {
        let place = self.follow(written)?;
        let Some(status) = normalize_status(key) else {
            let message = format!("`{key}` is not an HTTP status, so this response is left out");
            let hint = "write it as `404`, `4XX` or `default`";
            self.warn(Code::InvalidKeyword, place, message, hint);
            return None;
        };
        if self.check_private(written) || self.check_private(place) {
            return None;
        }
        for member in place.node.members() {
            self.check_spelling(place, member, RESPONSE_KEYWORDS);
        }

        let mut examples = Vec::new();
        if let Some(example) = place.node.get("example") {
            examples.push(SchemaExample::unnamed(example));
        }
        if let Some(more) = place.get("examples") {
            examples.extend(self.read_examples(more));
        }

        let description = written
            .node
            .text("description")
            .or(place.node.text("description"))
            .or(place.node.as_str());
        let media_type = first_value(place, &["mediaType", "media_type"]);
        Some(ResponseSpec {
            description,
            media_type: media_type.and_then(|value| value.node.as_str()),
            schema: first_value(place, &["schema"]).map(|schema| self.schema_at(schema)),
            examples,
            headers: self.read_headers(place.get("headers")),
            ..ResponseSpec::blank(place, status)
        })
    }
}

/// Whether `node` is one schema for all the headers, and not a map of them.
fn is_schema_of_all_headers(node: &Node) -> bool {
    let keywords = ["properties", "allOf", "oneOf", "anyOf"];
    if keywords.iter().any(|key| node.get(key).is_some()) {
        return true;
    }
    let types = node.get("type").map(Node::one_or_many).unwrap_or_default();
    types.iter().any(|name| name.as_str() == Some("object"))
}

/// Returns a key of `responses` as `404`, `4XX` or `default`, or `None` if it is no status.
pub(super) fn normalize_status(key: &str) -> Option<String> {
    let upper = key.to_ascii_uppercase();
    match upper.as_bytes() {
        b"DEFAULT" => Some("default".to_owned()),
        [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X'] => Some(upper),
        _ => None,
    }
}
