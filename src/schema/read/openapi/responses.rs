//! Reads the responses of an operation.

use super::reader::{ApiObject, MapEntry, OpenApiReader};
use super::vocabulary::{RESPONSE_FIELDS, SWAGGER_RESPONSE_FIELDS};
use crate::diagnostic::Code;
use crate::schema::ResponseSpec;
use crate::schema::read::responses::normalize_status;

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

        let contents = if self.is_swagger {
            self.check_fields(response, SWAGGER_RESPONSE_FIELDS);
            self.produced_contents(operation, response)
        } else {
            self.check_fields(response, RESPONSE_FIELDS);
            spec.follow_ups = self.follow_ups(response);
            self.response_contents(response)
        };

        let mut contents = contents.into_iter();
        if let Some(first) = contents.next() {
            spec.media_type = Some(first.media_type);
            spec.schema = first.schema;
            spec.examples = first.examples;
        }
        spec.other_contents = contents.collect();
        spec
    }
}
