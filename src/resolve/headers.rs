//! Headers, in whichever of their forms the author chose.

use indexmap::IndexMap;
use serde_json::Value;

use super::expand::joined;
use super::fields::anchor_step;
use super::inputs::Inputs;
use super::worker::Worker;
use crate::model::Place;
use crate::schema::{Header, Headers};
use crate::text::Names;

/// Sets a header, replacing one whose name differs only in case.
pub fn set(headers: &mut IndexMap<String, String>, name: &str, value: &Value) {
    let text = joined(value);
    let is_token =
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte));
    if is_token && !value.is_null() {
        headers.retain(|known, _| known == name || !known.eq_ignore_ascii_case(name));
        // A line break would start another header.
        headers.insert(name.to_owned(), text.replace(char::is_control, " ").trim().to_owned());
    }
}

impl<'a> Worker<'_, 'a> {
    /// The headers that the configuration puts on every request.
    pub fn common_headers(&mut self) -> IndexMap<String, String> {
        let mut headers = IndexMap::new();
        for (name, value) in &self.header_inputs(&self.shared.schemas.common.headers, "").values {
            set(&mut headers, name, value);
        }
        headers
    }

    pub fn header_inputs(&mut self, headers: &Headers<'a>, id: &str) -> Inputs {
        let id = format!("{id}--header");
        let mut inputs = self.named_inputs(&headers.schemas, &id, Place::Header, &[]);
        inputs.values.retain(|name, _| inputs.fields.iter().any(|field| field.name == *name));
        let mut anchors = Names::default();
        inputs.fields.iter().for_each(|field| drop(anchors.claim(&field.id, "-")));
        for (name, header) in &headers.named {
            let (schemas, value) = match header {
                Header::Value(node) => (None, node.to_value()),

                Header::Schema(schema) => (Some(*schema), self.examples.visible(&[*schema], name)),
            };
            let required = schemas.is_some_and(|id| self.graph.merge(&[id]).any(|schema| schema.marks.required));
            inputs.fields.retain(|field| !field.name.eq_ignore_ascii_case(name));
            let anchor = anchors.claim(&format!("{id}.{}", anchor_step(name)), "-");
            inputs.fields.push(self.lone_field(
                anchor,
                Place::Header,
                name,
                schemas.as_slice(),
                required,
                Some(&value),
            ));
            inputs.values.insert((*name).to_owned(), value);
        }
        inputs
    }
}
