//! Compares the body of a request.

use std::cmp::Reverse;

use serde_json::{Map, Value};

use super::change::{EndpointPart, Level};
use super::endpoint_pair::{EndpointPair, sender_and_receiver};
use super::media_types::media_type_change;
use super::values::{CompareMode, Side, presence_change};
use crate::diagnostic::Code;
use crate::model::{BodyEncoding, Operation, RequestBody};
use crate::schema::Validator;
use crate::util::media_type::covers;

impl<'a> EndpointPair<'_, 'a> {
    pub fn compare_request_body(&mut self) {
        let part = EndpointPart::RequestBody;
        let mode = self.request_mode();

        match (&self.old.operation.body, &self.new.operation.body) {
            (Some(old), Some(new)) => self.compare_both_request_bodies(old, new),
            (Some(_), None) => {
                let level = Level::breaking_if(mode == CompareMode::Response);
                self.report(level, Code::BodyRemoved, part, "is gone");
            }
            (None, Some(new)) if mode == CompareMode::Request && !self.may_be_left_out(new) => {
                let statement = "is new, and required";
                self.report(Level::Breaking, Code::BodyAdded, part, statement);
            }
            (None, Some(_)) => self.report(Level::Info, Code::BodyAdded, part, "is new"),
            (None, None) => {}
        }
    }

    /// Whether a `body` of the new API is optional. Unless the author says, it is if an empty object would do.
    fn may_be_left_out(&self, body: &RequestBody) -> bool {
        if let Some(is_required) = body.is_required {
            return !is_required;
        }
        if body.schemas.is_empty() || !body.also_required.is_empty() {
            return false;
        }

        let graph = self.comparer.schemas.graph(&self.new_side(&body.schemas));
        let mut validator = Validator::new(graph);
        validator.context = body.message_context();
        validator.accepts(&body.schemas, &Value::Object(Map::new()))
    }

    /// Reports a body that has become required or optional, where both APIs say which it is.
    fn compare_body_presence(&mut self, old: &RequestBody, new: &RequestBody) {
        let (Some(was_required), Some(is_required)) = (old.is_required, new.is_required) else {
            return;
        };
        if was_required == is_required {
            return;
        }

        let mode = self.request_mode();
        let (_, receiver_requires) = sender_and_receiver(mode, was_required, is_required);
        let (code, statement) = presence_change(is_required, mode);
        self.report(
            Level::breaking_if(receiver_requires),
            code,
            EndpointPart::RequestBody,
            statement,
        );
    }

    /// Compares the bodies of each media type that both APIs have. If there is none, it compares the usual bodies, which
    /// are `old` and `new`.
    fn compare_both_request_bodies(&mut self, old: &'a RequestBody, new: &'a RequestBody) {
        let mode = self.request_mode();
        self.compare_body_presence(old, new);

        let old_types = self.old.operation.body_media_types().join(", ");
        let new_types = self.new.operation.body_media_types().join(", ");
        self.compare_media_types(EndpointPart::RequestBody, &old_types, &new_types, mode);

        let (sender, receiver) = sender_and_receiver(mode, self.old, self.new);
        let (usual_sent, usual_received) = sender_and_receiver(mode, old, new);
        let mut has_shared_type = false;
        for sent in sender.operation.bodies() {
            let Some(received) = body_that_receives(sent, &receiver.operation) else {
                continue;
            };
            has_shared_type = true;

            // Only the usual body has a schema for a file, so another order of the types is no change.
            let is_file = sent.encoding == BodyEncoding::Binary;
            let is_usual_in_both =
                std::ptr::eq(sent, usual_sent) && std::ptr::eq(received, usual_received);
            let has_own_schemas = sent.is_required.is_some() && received.is_required.is_some();
            if is_file && !is_usual_in_both && !has_own_schemas {
                continue;
            }
            match mode {
                CompareMode::Request => self.compare_body_contents(sent, received),
                _ => self.compare_body_contents(received, sent),
            }
        }

        if !has_shared_type {
            self.compare_body_contents(old, new);
        }
    }

    fn compare_body_contents(&mut self, old: &'a RequestBody, new: &'a RequestBody) {
        self.compare_form_serialization(old, new);

        let old_side = Side {
            also_required: &old.also_required,
            is_partial: old.is_partial,
            ..self.old_side(&old.schemas)
        };
        let new_side = Side {
            also_required: &new.also_required,
            is_partial: new.is_partial,
            ..self.new_side(&new.schemas)
        };
        let is_xml = old.encoding == BodyEncoding::Xml && new.encoding == BodyEncoding::Xml;
        let first_change = self.changes.len();
        self.compare_body_schemas(
            EndpointPart::RequestBody,
            old_side,
            new_side,
            self.request_mode(),
            is_xml,
        );
        self.compare_form_lists(old, new, first_change);
    }
}

/// Returns the one of `accepted` whose media type fits that of `sent` best, if any fits.
fn body_that_receives<'b>(sent: &RequestBody, accepted: &'b Operation) -> Option<&'b RequestBody> {
    accepted
        .bodies()
        .filter(|body| covers(&body.media_type, &sent.media_type))
        .min_by_key(|body| media_type_change(&sent.media_type, &body.media_type).map(Reverse))
}
