//! Compares the request headers that have a value in place of a schema, where that value selects a version of the API.
//!
//! Such headers are `Accept`, `Content-Type`, and those with a name like `X-Api-Version`. The value of any other header
//! is only an example.

use super::change::{EndpointPart, Level};
use super::endpoint_pair::{EndpointPair, sender_and_receiver};
use super::media_types::media_type_change;
use crate::diagnostic::Code;
use crate::model::{Endpoint, Parameter, ParameterPlace};
use crate::schema::Validator;
use crate::util::text::code_span;
use crate::util::value::unquoted;

const ACCEPT: &str = "Accept";
const CONTENT_TYPE: &str = "Content-Type";
const HEADERS: EndpointPart = EndpointPart::Parameter(ParameterPlace::Header);

impl EndpointPair<'_, '_> {
    pub fn compare_fixed_headers(&mut self) {
        self.compare_media_type_header(ACCEPT);
        if self.old.operation.body.is_some() && self.new.operation.body.is_some() {
            self.compare_media_type_header(CONTENT_TYPE);
        }
        self.compare_version_headers();
    }

    /// Whether `parameter` is an `Accept` or `Content-Type` header that either endpoint fixes. Such a header is
    /// compared here, and not as a parameter.
    pub fn is_fixed_media_type(&self, parameter: &Parameter) -> bool {
        [ACCEPT, CONTENT_TYPE]
            .into_iter()
            .any(|name| is_header(parameter, name) && self.fixes_header(name))
    }

    fn fixes_header(&self, name: &str) -> bool {
        [self.old, self.new]
            .into_iter()
            .filter_map(|endpoint| find_header(endpoint, name))
            .any(|header| header.schemas.is_empty())
    }

    fn compare_media_type_header(&mut self, name: &str) {
        if !self.fixes_header(name) {
            return;
        }
        if only_repeats_a_body(self.old, name) && only_repeats_a_body(self.new, name) {
            return;
        }

        let code = Code::MediaTypeChanged;
        match (find_header(self.old, name), find_header(self.new, name)) {
            (Some(old), Some(new)) => {
                if let Some(level) = self.media_type_header_change(old, new) {
                    self.report_named(level, code, HEADERS, name, value_statement(old, new));
                }
            }
            // A client that does not send the header may well get what it got before.
            (None, Some(new)) => {
                let statement = format!("is new, with the value {}", shown_value(new));
                self.report_named(Level::Unsure, code, HEADERS, name, statement);
            }
            (Some(_), None) => self.report_named(Level::Info, code, HEADERS, name, "is gone"),
            (None, None) => {}
        }
    }

    fn media_type_header_change(&self, old: &Parameter, new: &Parameter) -> Option<Level> {
        if !new.schemas.is_empty() {
            let graph = self.comparer.schemas.graph(&self.new_side(&new.schemas));
            if Validator::new(graph).accepts(&new.schemas, &old.value) {
                return None;
            }
            return Some(Level::Breaking);
        }

        let (sent, accepted) = sender_and_receiver(self.request_mode(), old, new);
        media_type_change(&unquoted(&sent.value), &unquoted(&accepted.value))
    }

    /// Reports another version as unsure, since the API may go on serving the old one.
    fn compare_version_headers(&mut self) {
        for old in &self.old.operation.parameters {
            if !is_fixed_version(old) {
                continue;
            }
            if let Some(new) = find_header(self.new, &old.name)
                && is_fixed_version(new)
                && unquoted(&old.value) != unquoted(&new.value)
            {
                let statement = value_statement(old, new);
                self.report_named(
                    Level::Unsure,
                    Code::ValueRemoved,
                    HEADERS,
                    &new.name,
                    statement,
                );
            }
        }
    }
}

fn is_header(parameter: &Parameter, name: &str) -> bool {
    parameter.place == ParameterPlace::Header && parameter.name.eq_ignore_ascii_case(name)
}

fn find_header<'e>(endpoint: &'e Endpoint, name: &str) -> Option<&'e Parameter> {
    let mut parameters = endpoint.operation.parameters.iter();
    parameters.find(|parameter| is_header(parameter, name))
}

fn is_fixed_version(parameter: &Parameter) -> bool {
    parameter.place == ParameterPlace::Header
        && parameter.schemas.is_empty()
        && parameter.name.to_ascii_lowercase().ends_with("version")
}

/// Whether the header `name` is absent, or says no more than the media type of a body, which is compared by itself.
fn only_repeats_a_body(endpoint: &Endpoint, name: &str) -> bool {
    let Some(header) = find_header(endpoint, name) else {
        return true;
    };
    if !header.schemas.is_empty() {
        return false;
    }

    let value = unquoted(&header.value);
    let is_same = |media_type: &String| media_type_change(media_type, &value).is_none();
    if name == ACCEPT {
        let mut responses = endpoint.responses.iter();
        responses.any(|response| response.media_type.as_ref().is_some_and(is_same))
    } else {
        let body = endpoint.operation.body.as_ref();
        body.is_some_and(|body| is_same(&body.media_type))
    }
}

fn value_statement(old: &Parameter, new: &Parameter) -> String {
    format!(
        "now has the value {}, where it had {}",
        shown_value(new),
        shown_value(old)
    )
}

fn shown_value(header: &Parameter) -> String {
    code_span(&unquoted(&header.value))
}
