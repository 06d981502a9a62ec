//! A value as the body of a request or a response.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::{style, xml};
use crate::hooks::pretty;
use crate::model::{Encoding, FormPart, Member, PartContent, Payload, Place, RequestBody};
use crate::schema::{Merged, SchemaGraph, SchemaIds};
use crate::util::media_type::{BYTES, file_name, is, is_binary, is_json, is_json_lines, is_xml};
use crate::util::value::plain;

/// A body of `media_type`, with the encoding that this and its schemas ask for.
pub fn describe(
    graph: SchemaGraph,
    media_type: String,
    schemas: SchemaIds,
    value: Option<Arc<Value>>,
) -> RequestBody {
    let merged = graph.merge(&schemas);
    let has_members = value
        .as_deref()
        .is_some_and(|value| value.is_object() || value.is_array());
    let encoding = match &media_type {
        _ if schemas.is_empty() && value.is_none() => Encoding::Binary,
        given if is_json_lines(given) => Encoding::JsonLines,
        given if is_json(given) => Encoding::Json,
        given if is(given, "application/x-www-form-urlencoded") => {
            Encoding::Form(members(&merged, value.as_deref()))
        }
        given if is(given, "multipart/form-data") => {
            Encoding::Multipart(members(&merged, value.as_deref()))
        }
        _ if matches!(merged.format(), Some("binary" | "file")) => Encoding::Binary,
        given if is_xml(given) => Encoding::Xml,
        given if is_binary(given) && !is_encoded(&merged) => Encoding::Binary,
        // JSON is YAML too. For any other type, fields have no one true form, so they come from the reader's own file.
        given if has_members && !given.contains("yaml") => Encoding::Binary,
        _ => Encoding::Text,
    };
    RequestBody {
        media_type,
        encoding,
        schemas,
        also_required: Vec::new(),
        is_partial: false,
        value,
    }
}

pub fn payload(graph: SchemaGraph, body: &RequestBody) -> Payload {
    let merged = graph.merge(&body.schemas);
    let Some(value) = body
        .value
        .as_ref()
        .filter(|_| body.encoding != Encoding::Binary)
    else {
        return if body.encoding == Encoding::Binary {
            Payload::File(file_name(&body.media_type))
        } else {
            Payload::None
        };
    };
    match (&body.encoding, &**value) {
        (Encoding::Json, _) => Payload::Json(Arc::clone(value)),
        (_, Value::String(text)) => Payload::Text(text.clone()),
        (_, Value::Null) => Payload::None,
        (Encoding::JsonLines, Value::Array(items)) => {
            Payload::Text(items.iter().map(|item| format!("{item}\n")).collect())
        }
        (Encoding::JsonLines, only) => Payload::Text(format!("{only}\n")),
        (Encoding::Form(known), Value::Object(values)) => {
            let each = with_members(&merged, known, values);
            Payload::Form(
                each.flat_map(|(member, value)| form_pairs(&member, value))
                    .collect(),
            )
        }
        (Encoding::Multipart(known), Value::Object(values)) => {
            let parts: Vec<_> = with_members(&merged, known, values)
                .flat_map(|(member, value)| parts(&member, value))
                .collect();
            if parts.is_empty() {
                Payload::None
            } else {
                Payload::Multipart(parts)
            }
        }
        (Encoding::Form(_) | Encoding::Multipart(_), _) => Payload::None,
        (Encoding::Xml, _) => Payload::Text(xml::document(&merged, value)),
        (_, Value::Object(_) | Value::Array(_)) => Payload::Text(pretty(value)),
        (_, scalar) => Payload::Text(plain(scalar)),
    }
}

/// The media type of the file that `merged` describes, if it describes one.
pub fn file_type<'a>(merged: &Merged<'a>) -> Option<&'a str> {
    let stated = merged.scalars().find_map(|rules| rules.content_type);
    let is_a_file = matches!(merged.format(), Some("binary" | "file"))
        || stated.is_some_and(|stated| {
            !stated.starts_with("text/") && !is_json(stated) && !is_xml(stated)
        });
    (is_a_file && !is_encoded(merged)).then(|| stated.unwrap_or(BYTES))
}

/// Whether bytes are written as text, as in base64.
fn is_encoded(merged: &Merged) -> bool {
    matches!(merged.format(), Some("byte" | "base64"))
        || merged.scalars().any(|rules| {
            rules
                .content_encoding
                .is_some_and(|encoding| encoding != "binary")
        })
}

/// The properties of a form, with those of its choices.
fn members(form: &Merged, example: Option<&Value>) -> Vec<Member> {
    let mut members = indexmap::IndexMap::new();
    let branches: Vec<_> = form
        .logics()
        .flat_map(|logic| logic.branches())
        .map(|id| form.graph.merge(&[id]))
        .collect();
    for holder in std::iter::once(form).chain(&branches) {
        for name in holder.properties().into_keys() {
            let value = example
                .and_then(|example| example.get(name))
                .unwrap_or(&Value::Null);
            members
                .entry(name)
                .or_insert_with(|| member(holder, name, value));
        }
    }
    members.into_values().collect()
}

fn member(form: &Merged, name: &str, value: &Value) -> Member {
    let own = form.graph.merge(&form.property_schemas(name));
    let items = form.graph.merge(&own.items());
    let file_type = file_type(&own).or(file_type(&items));
    let stated_type = || {
        own.scalars()
            .chain(items.scalars())
            .find_map(|rules| rules.content_type)
            .filter(|_| !is_encoded(&own))
    };
    let (style, explode) = style::stated(&own, Place::Body, style::usual_in_a_form(&own, value));
    let media_type = file_type
        .or_else(stated_type)
        .map(|media_type| media_type.replace(char::is_control, " "));
    Member {
        name: name.to_owned(),
        style,
        explode,
        media_type,
        is_file: file_type.is_some(),
    }
}

/// Each value with how it is written. A key that no schema names is written in the usual way.
fn with_members<'v>(
    form: &'v Merged,
    known: &'v [Member],
    values: &'v Map<String, Value>,
) -> impl Iterator<Item = (Member, &'v Value)> {
    let by_name: rustc_hash::FxHashMap<_, _> = known
        .iter()
        .map(|member| (member.name.as_str(), member))
        .collect();
    values.iter().map(move |(name, value)| {
        (
            by_name
                .get(name.as_str())
                .map_or_else(|| member(form, name, value), |known| (*known).clone()),
            value,
        )
    })
}

fn form_pairs(member: &Member, value: &Value) -> Vec<(String, String)> {
    match member.media_type.as_deref() {
        Some(media_type) if is_json(media_type) && !value.is_null() => {
            vec![(member.name.clone(), plain(value))]
        }
        _ => style::in_a_form(&member.name, member.style, member.explode, value),
    }
}

fn parts(member: &Member, value: &Value) -> Vec<FormPart> {
    // `image/*` says what is taken, and a part must say what it is.
    let media_type = member.media_type.as_deref().map(|listed| {
        match listed.split(',').next().unwrap_or(listed).trim() {
            "image/*" => "image/png",
            wide if wide.contains('*') => BYTES,
            exact => exact,
        }
    });
    let part = |(name, text)| {
        let content = if member.is_file {
            PartContent::File(file_name(media_type.unwrap_or(BYTES)))
        } else {
            PartContent::Text(text)
        };
        FormPart {
            name,
            media_type: media_type.map(str::to_owned),
            content,
        }
    };
    form_pairs(member, value).into_iter().map(part).collect()
}
