//! Compares the body of a request.

use serde_json::{Map, Value};

use super::change::{EndpointPart, Level};
use super::endpoint_pair::EndpointPair;
use super::parameters::Serialization;
use super::values::{CompareMode, Side};
use crate::diagnostic::Code;
use crate::model::{BodyEncoding, FieldEncoding, RequestBody};
use crate::schema::Validator;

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

    /// Whether a `body` of the new API is optional. It is if an empty object would do.
    fn may_be_left_out(&self, body: &RequestBody) -> bool {
        if body.schemas.is_empty() || !body.also_required.is_empty() {
            return false;
        }

        let graph = self.comparer.schemas.graph(&self.new_side(&body.schemas));
        let mut validator = Validator::new(graph);
        validator.context = body.message_context();
        validator.accepts(&body.schemas, &Value::Object(Map::new()))
    }

    fn compare_both_request_bodies(&mut self, old: &'a RequestBody, new: &'a RequestBody) {
        let part = EndpointPart::RequestBody;
        let mode = self.request_mode();
        let old_types = self.old.operation.body_media_types().join(", ");
        let new_types = self.new.operation.body_media_types().join(", ");
        self.compare_media_types(part.clone(), &old_types, &new_types, mode);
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
        self.compare_body_schemas(part, old_side, new_side, mode, is_xml);
    }

    /// Compares how each field of a form or of a multipart body is written.
    fn compare_form_serialization(&mut self, old: &RequestBody, new: &RequestBody) {
        let old_form = self.merge(&self.old_side(&old.schemas));
        for old_field in form_fields(old) {
            let name = &old_field.name;
            let Some(new_field) = form_fields(new).iter().find(|field| field.name == *name) else {
                continue;
            };

            self.compare_serialization(
                EndpointPart::RequestBody,
                name,
                &self.old_side(&old_form.property_schemas(name)),
                serialization_of(old_field),
                serialization_of(new_field),
            );
        }
    }
}

fn form_fields(body: &RequestBody) -> &[FieldEncoding] {
    match &body.encoding {
        BodyEncoding::Form(fields) | BodyEncoding::Multipart(fields) => fields,
        _ => &[],
    }
}

fn serialization_of(field: &FieldEncoding) -> Serialization {
    Serialization {
        style: field.style,
        explode: field.explode,
    }
}
