//! The keywords for responses and headers, which links, resources and the configuration share.

use super::read::Reader;
use super::read_link::first;
use super::{Example, Header, Headers, Place, ResponseSpec, spelling};
use crate::diagnostic::Code;
use crate::load::Node;

impl<'a> Reader<'a, '_> {
    /// Headers come as a schema, as a map of schemas, as a map of values, or as a reference to one of these.
    pub(super) fn headers(&mut self, value: Option<Place<'a>>) -> Headers<'a> {
        let mut headers = Headers::default();
        let Some(value) = value else { return headers };
        if let Some(id) = value.node.as_str() {
            match self.refs.resolve(value, id) {
                Some(target) => headers.schemas.push(self.target(target)),
                None => self
                    .diagnostics
                    .push(self.refs.dangling(value, id, value.location())),
            }
            return headers;
        }
        let Some(target) = self.refs.follow(value, self.diagnostics) else {
            return headers;
        };
        if describes_headers(target.node) {
            headers.schemas.push(self.schema(value));
            return headers;
        }
        let own = if value.node.text("$ref").is_some() {
            value.node.members()
        } else {
            &[]
        };
        let target_members = target
            .node
            .get("example")
            .filter(|example| example.is_object())
            .unwrap_or(target.node)
            .members();
        let members = target_members
            .iter()
            .map(|member| (target, member))
            .chain(own.iter().map(|member| (value, member)));
        for (map, member) in members.filter(|(_, member)| !member.key.starts_with('$')) {
            let header = match member.value.is_object() {
                true => Header::Schema(self.schema(map.named(&member.key, &member.value))),
                false => Header::Value(&member.value),
            };
            headers.named.push((&member.key, header));
        }
        headers
    }

    pub(super) fn responses(&mut self, value: Option<Place<'a>>) -> Vec<ResponseSpec<'a>> {
        let Some(map) = value.and_then(|value| self.refs.follow(value, self.diagnostics)) else {
            return Vec::new();
        };
        if !map.node.is_object() {
            self.wrong_form("responses", map, "an object with a key for each status");
        }
        let mut responses = Vec::new();
        for member in map.node.members() {
            let Some(place) = self.refs.follow(map.inner(&member.value), self.diagnostics) else {
                continue;
            };
            let Some(status) = status(&member.key) else {
                let message = format!(
                    "`{}` is not an HTTP status, so this response is left out",
                    member.key
                );
                self.warn(
                    Code::InvalidKeyword,
                    place,
                    message,
                    "write it as `404`, `4XX` or `default`",
                );
                continue;
            };
            if self.is_private(map.inner(&member.value)) || self.is_private(place) {
                continue;
            }
            for key in place.node.members() {
                self.check_spelling(place, key, spelling::RESPONSE_KEYWORDS);
            }
            let listed = place
                .get("examples")
                .map(|examples| self.examples(examples))
                .unwrap_or_default();
            responses.push(ResponseSpec {
                place,
                status,
                description: member
                    .value
                    .text("description")
                    .or(place.node.text("description"))
                    .or(place.node.as_str()),
                media_type: first(place, &["mediaType", "media_type"])
                    .and_then(|value| value.node.as_str()),
                schema: first(place, &["schema"]).map(|schema| self.schema(schema)),
                examples: place
                    .node
                    .get("example")
                    .map(Example::unnamed)
                    .into_iter()
                    .chain(listed)
                    .collect(),
                headers: self.headers(place.get("headers")),
            });
        }
        responses
    }
}

/// Whether `node` is one schema for all the headers, and no map of them.
fn describes_headers(node: &Node) -> bool {
    let types = node.get("type").map_or(&[][..], Node::one_or_many);
    ["properties", "allOf", "oneOf", "anyOf"]
        .iter()
        .any(|key| node.get(key).is_some())
        || types.iter().any(|name| name.as_str() == Some("object"))
}

/// A key of `responses` in its one spelling.
fn status(key: &str) -> Option<String> {
    let upper = key.to_ascii_uppercase();
    match upper.as_bytes() {
        b"DEFAULT" => Some("default".to_owned()),
        [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X'] => Some(upper),
        _ => None,
    }
}
