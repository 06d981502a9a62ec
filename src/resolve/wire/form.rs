//! Encodes an object as a form: `application/x-www-form-urlencoded` or `multipart/form-data`.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

use super::files::{file_media_type, is_encoded_as_text};
use super::style;
use crate::model::{FieldEncoding, FormPart, ParameterPlace, PartContent, Payload};
use crate::schema::Merged;
use crate::util::media_type::{OCTET_STREAM, concrete_media_type, is_json, upload_file_name};
use crate::util::value::unquoted;

/// Describes how each property of `form` is written, including the properties of its branches.
pub fn members(form: &Merged, example: Option<&Value>) -> Vec<FieldEncoding> {
    let example = example.unwrap_or(&Value::Null);
    let branches: Vec<_> = form
        .logics()
        .flat_map(|logic| logic.branches())
        .map(|id| form.graph.merge(&[id]))
        .collect();

    let mut members = IndexMap::new();
    for object in std::iter::once(form).chain(&branches) {
        for name in object.properties().into_keys() {
            let value = example.get(name).unwrap_or(&Value::Null);
            members
                .entry(name)
                .or_insert_with(|| describe_member(object, name, value));
        }
    }
    members.into_values().collect()
}

/// Describes how the property `name` of `form` is written. `value` is the property's example.
fn describe_member(form: &Merged, name: &str, value: &Value) -> FieldEncoding {
    let property = form.graph.merge(&form.property_schemas(name));
    let items = form.graph.merge(&property.items());

    let file_type = file_media_type(&property).or(file_media_type(&items));
    let media_type = file_type.or_else(|| stated_media_type(&property, &items));

    let defaults = style::form_defaults(&property, value);
    let (style, explode) = style::stated_or_default(&property, ParameterPlace::Body, defaults);

    FieldEncoding {
        name: name.to_owned(),
        style,
        explode,
        media_type: media_type.map(|media_type| media_type.replace(char::is_control, " ")),
        is_file: file_type.is_some(),
        allow_reserved: false,
        headers: Vec::new(),
    }
}

/// Returns the `contentMediaType` of a property or of its items. For a property that is encoded as
/// text, that keyword describes the decoded bytes and not what is sent, so the result is `None`.
fn stated_media_type<'a>(property: &Merged<'a>, items: &Merged<'a>) -> Option<&'a str> {
    if is_encoded_as_text(property) {
        return None;
    }
    property
        .scalars()
        .chain(items.scalars())
        .find_map(|rules| rules.content_type)
}

/// Encodes `values` as the pairs of a URL-encoded form.
pub fn url_encoded_payload(
    form: &Merged,
    members: &[FieldEncoding],
    values: &Map<String, Value>,
) -> Payload {
    let mut pairs = Vec::new();
    for (member, value) in values_with_members(form, members, values) {
        pairs.extend(member_pairs(&member, value));
    }
    Payload::Form(pairs)
}

/// Encodes `values` as the parts of a multipart form. A form without parts is no body at all.
pub fn multipart_payload(
    form: &Merged,
    members: &[FieldEncoding],
    values: &Map<String, Value>,
) -> Payload {
    let mut parts = Vec::new();
    for (member, value) in values_with_members(form, members, values) {
        parts.extend(member_parts(&member, value));
    }

    if parts.is_empty() {
        Payload::None
    } else {
        Payload::Multipart(parts)
    }
}

/// Pairs each value with the member that says how to write it. A key that no schema names is
/// written in the default way.
fn values_with_members<'v>(
    form: &'v Merged,
    members: &'v [FieldEncoding],
    values: &'v Map<String, Value>,
) -> impl Iterator<Item = (FieldEncoding, &'v Value)> {
    let by_name: FxHashMap<_, _> = members
        .iter()
        .map(|member| (member.name.as_str(), member))
        .collect();

    values.iter().map(move |(name, value)| {
        let member = match by_name.get(name.as_str()) {
            Some(&member) => member.clone(),
            None => describe_member(form, name, value),
        };
        (member, value)
    })
}

/// Returns the names and values that one member is sent as.
fn member_pairs(member: &FieldEncoding, value: &Value) -> Vec<(String, String)> {
    let is_sent_as_json = member.media_type.as_deref().is_some_and(is_json);
    if is_sent_as_json && !value.is_null() {
        return vec![(member.name.clone(), unquoted(value))];
    }
    style::form_pairs(&member.name, member.style, member.explode, value)
}

/// Returns the parts that one member is sent as.
fn member_parts(member: &FieldEncoding, value: &Value) -> Vec<FormPart> {
    let media_type = member.media_type.as_deref().map(concrete_media_type);
    let headers: Vec<_> = member
        .headers
        .iter()
        .filter(|header| header.required)
        .map(|header| (header.name.clone(), header.value.clone()))
        .collect();

    let mut parts = Vec::new();
    for (name, text) in member_pairs(member, value) {
        let content = if member.is_file {
            PartContent::File(upload_file_name(media_type.unwrap_or(OCTET_STREAM)))
        } else {
            PartContent::Text(text)
        };
        parts.push(FormPart {
            name,
            media_type: media_type.map(str::to_owned),
            headers: headers.clone(),
            content,
        });
    }
    parts
}
