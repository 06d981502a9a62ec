//! Chooses the encoding of a request's or a response's body, and encodes a value in it.

use std::sync::Arc;

use serde_json::Value;

use super::files::{has_binary_format, is_encoded_as_text};
use super::{form, xml};
use crate::hooks::pretty_json;
use crate::model::{BodyEncoding, Payload, RequestBody};
use crate::schema::{Merged, SchemaGraph, SchemaIds};
use crate::util::media_type::{
    FORM_DATA, URL_ENCODED, has_essence, is_binary, is_json, is_json_lines, is_xml,
    upload_file_name,
};
use crate::util::value::unquoted;

/// Describes a body of `media_type`, with the encoding that the media type and the schemas ask for.
pub fn describe(
    graph: SchemaGraph,
    media_type: String,
    schemas: SchemaIds,
    value: Option<Arc<Value>>,
) -> RequestBody {
    let encoding = if schemas.is_empty() && value.is_none() {
        BodyEncoding::Binary
    } else {
        choose_encoding(&media_type, &graph.merge(&schemas), value.as_deref())
    };

    RequestBody {
        example_media_type: media_type.clone(),
        media_type,
        is_required: None,
        description: None,
        encoding,
        schemas,
        also_required: Vec::new(),
        is_partial: false,
        value,
    }
}

fn choose_encoding(media_type: &str, merged: &Merged, example: Option<&Value>) -> BodyEncoding {
    if is_json_lines(media_type) {
        return BodyEncoding::JsonLines;
    }
    if is_json(media_type) {
        return BodyEncoding::Json;
    }
    if has_essence(media_type, URL_ENCODED) {
        return BodyEncoding::Form(form::members(merged, example));
    }
    if has_essence(media_type, FORM_DATA) {
        return BodyEncoding::Multipart(form::members(merged, example));
    }
    if has_binary_format(merged) {
        return BodyEncoding::Binary;
    }
    if is_xml(media_type) {
        return BodyEncoding::Xml;
    }
    if is_binary(media_type) && !is_encoded_as_text(merged) {
        return BodyEncoding::Binary;
    }

    // JSON is valid YAML. Other media types have no standard way to write an object or an array,
    // so the body comes from a file of the reader's own.
    let is_structured = example.is_some_and(|value| value.is_object() || value.is_array());
    if is_structured && !media_type.contains("yaml") {
        return BodyEncoding::Binary;
    }
    BodyEncoding::Text
}

/// Encodes the example value of `body`.
pub fn payload(graph: SchemaGraph, body: &RequestBody) -> Payload {
    if body.encoding == BodyEncoding::Binary {
        return Payload::File(upload_file_name(&body.example_media_type));
    }
    let Some(value) = &body.value else {
        return Payload::None;
    };

    let merged = graph.merge(&body.schemas);
    match (&body.encoding, value.as_ref()) {
        (BodyEncoding::Json, _) => Payload::Json(Arc::clone(value)),

        // In any other encoding, a string is the body as it is sent.
        (_, Value::String(text)) => Payload::Text(text.clone()),
        (_, Value::Null) => Payload::None,

        (BodyEncoding::JsonLines, Value::Array(items)) => {
            Payload::Text(items.iter().map(|item| format!("{item}\n")).collect())
        }
        (BodyEncoding::JsonLines, only) => Payload::Text(format!("{only}\n")),

        (BodyEncoding::Form(members), Value::Object(values)) => {
            form::url_encoded_payload(&merged, members, values)
        }
        (BodyEncoding::Multipart(members), Value::Object(values)) => {
            form::multipart_payload(&merged, members, values)
        }
        (BodyEncoding::Form(_) | BodyEncoding::Multipart(_), _) => Payload::None,

        (BodyEncoding::Xml, _) => Payload::Text(xml::document(&merged, value)),

        (_, Value::Object(_) | Value::Array(_)) => Payload::Text(pretty_json(value)),
        (_, scalar) => Payload::Text(unquoted(scalar)),
    }
}
