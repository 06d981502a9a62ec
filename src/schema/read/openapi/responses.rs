//! Reads the responses of an operation.

use super::reader::{ApiObject, MapEntry, OpenApiReader};
use super::vocabulary::{RESPONSE_FIELDS, SWAGGER_RESPONSE_FIELDS};
use crate::diagnostic::Code;
use crate::schema::read::responses::normalize_status;
use crate::schema::{ResponseContent, ResponseSpec};
use crate::util::media_type::{JSON, has_essence, is_json, is_json_lines};

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Reads the `responses` of `operation`, without the private ones.
    pub fn responses(&mut self, operation: ApiObject<'a>) -> Vec<ResponseSpec<'a>> {
        let mut responses = Vec::new();
        for entry in self.entries(operation, "responses") {
            if !entry.is_extension() {
                responses.extend(self.response(operation, entry));
            }
        }
        responses
    }

    fn response(
        &mut self,
        operation: ApiObject<'a>,
        entry: MapEntry<'a>,
    ) -> Option<ResponseSpec<'a>> {
        let Some(status) = normalize_status(entry.key) else {
            let message = format!(
                "`{}` is not an HTTP status, so this response is left out",
                entry.key
            );
            let hint = "write it as `404`, `4XX` or `default`";
            self.warn_at(Code::InvalidKeyword, entry.key_location(), message, hint);
            return None;
        };

        // The status is worth showing even if what stands under it cannot be read.
        let Some(response) = self.object(entry.key, entry.value) else {
            if self.schemas.check_private(entry.value) {
                return None;
            }
            let mut spec = ResponseSpec::blank(entry.value, status);
            spec.description = entry.value.node.as_str();
            return Some(spec);
        };
        if self.is_private(response) {
            return None;
        }

        // In Swagger, the media types of a shared response depend on the operation.
        let is_shared = response.is_reference() && !response.has_overrides() && !self.is_swagger;
        let address = response.target.node.address();
        if is_shared && let Some(known) = self.known_responses.get(&address) {
            return Some(ResponseSpec {
                status,
                ..known.clone()
            });
        }

        let spec = self.read_response(operation, response, status);
        if is_shared {
            self.known_responses.insert(address, spec.clone());
        }
        Some(spec)
    }

    fn read_response(
        &mut self,
        operation: ApiObject<'a>,
        response: ApiObject<'a>,
        status: String,
    ) -> ResponseSpec<'a> {
        let mut spec = ResponseSpec::blank(response.target, status);
        spec.description = self
            .text(response, "description")
            .or(self.text(response, "summary"));
        spec.headers = self.headers(response);

        let mut contents = if self.is_swagger {
            self.check_fields(response, SWAGGER_RESPONSE_FIELDS);
            self.produced_contents(operation, response)
        } else {
            self.check_fields(response, RESPONSE_FIELDS);
            spec.follow_ups = self.follow_ups(response);
            self.response_contents(response)
        };

        self.put_json_first(&mut contents);

        let mut contents = contents.into_iter();
        if let Some(first) = contents.next() {
            spec.media_type = Some(first.media_type);
            spec.schema = first.schema;
            spec.examples = first.examples;
        }
        spec.other_contents = contents.collect();
        spec
    }

    /// Moves JSON to the front of `contents`. Where none is JSON, data of any type is taken to be.
    fn put_json_first(&mut self, contents: &mut [ResponseContent<'a>]) {
        let mut best = None;
        for (position, content) in contents.iter().enumerate() {
            if let Some(rank) = json_rank(content)
                && best.is_none_or(|(best_rank, _)| rank < best_rank)
                && !self.is_file(content)
            {
                best = Some((rank, position));
            }
        }

        let Some((rank, position)) = best else {
            return;
        };
        if rank == JsonRank::AnyType {
            contents[position].media_type = JSON;
        }
        contents[..=position].rotate_right(1);
    }

    /// Whether the schema of `content` says that it is a file. That schema has not been read yet.
    fn is_file(&mut self, content: &ResponseContent<'a>) -> bool {
        let Some(written) = content.place.get("schema") else {
            return false;
        };
        // A broken reference is reported where the schema is read.
        let mut ignored = Vec::new();
        let Some(schema) = self.schemas.refs.follow(written, &mut ignored) else {
            return false;
        };
        schema.node.text("type") == Some("file") || schema.node.text("format") == Some("binary")
    }
}

/// The ways in which a media type can stand for JSON, the plainest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum JsonRank {
    Plain,
    /// A type such as `application/problem+json`.
    Derived,
    /// `*/*`, with a schema or with an example that is data.
    AnyType,
}

fn json_rank(content: &ResponseContent) -> Option<JsonRank> {
    let media_type = content.media_type;
    let mut examples = content.examples.iter();
    let has_data = content.schema.is_some()
        || examples.any(|example| example.value.is_object() || example.value.is_array());

    if has_essence(media_type, JSON) {
        Some(JsonRank::Plain)
    } else if is_json(media_type) && !is_json_lines(media_type) {
        Some(JsonRank::Derived)
    } else if has_essence(media_type, "*/*") && has_data {
        Some(JsonRank::AnyType)
    } else {
        None
    }
}
