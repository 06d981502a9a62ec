//! Works out how each field of a form or of a multipart body is written, where the link lists its
//! bodies, and says so in the field's description.

use rustc_hash::FxHashMap;

use super::body::without_control_characters;
use super::explicit_parameters::{add_rule, add_separator_rule};
use crate::labels::Phrase;
use crate::model::{
    BodyEncoding, Field, FieldEncoding, FieldKind, Note, ParameterStyle, PartHeader, RequestBody,
};
use crate::resolve::context::Context;
use crate::resolve::wire::files::{is_encoded_as_text, is_textual};
use crate::schema::{BodySpec, HeaderSpec, Merged, PropertyEncoding, SchemaIds, Types};
use crate::util::media_type::{JSON, OCTET_STREAM};
use crate::util::text::code_span;
use crate::util::uri::is_http_token;
use crate::util::value::unquoted;

/// Makes the members of `body` be written as `spec` says.
pub fn apply_encodings(context: &Context, spec: &BodySpec, body: &mut RequestBody) {
    let is_multipart = matches!(body.encoding, BodyEncoding::Multipart(_));
    let (BodyEncoding::Form(members) | BodyEncoding::Multipart(members)) = &mut body.encoding
    else {
        return;
    };
    let form = context.graph.merge(&body.schemas);
    let by_name: FxHashMap<_, _> = spec
        .encodings
        .iter()
        .map(|stated| (stated.name, stated))
        .collect();

    for member in members {
        let property = context.graph.merge(&form.property_schemas(&member.name));
        let stated = by_name.get(member.name.as_str());
        let serialization = stated
            .map(|stated| stated.serialization)
            .unwrap_or_default();

        if let Some(style) = serialization.style.and_then(ParameterStyle::parse) {
            member.style = style;
            member.explode = serialization.explode.unwrap_or(true);
            member.allow_reserved = serialization.allow_reserved;
        } else if member.style == ParameterStyle::DeepObject && member.media_type.is_none() {
            // An object for which the author chose no style is sent as JSON.
            member.style = ParameterStyle::Form;
            member.media_type = Some(JSON.to_owned());
        }

        // A style replaces the media type, which then matters only for a file.
        if let Some(media_type) = serialization.media_type {
            member.is_file |= is_multipart && holds_bytes(&property, media_type);
            if member.is_file || serialization.style.is_none() {
                member.media_type = Some(without_control_characters(media_type));
            }
        }

        if is_multipart && let Some(stated) = stated {
            member.headers = part_headers(context, stated);
        }
    }
}

/// Whether a part of `media_type` that holds `property`, or one of its items, is a file.
fn holds_bytes(property: &Merged, media_type: &str) -> bool {
    let items = property.graph.merge(&property.items());
    let value = if property.likely_types() == Types::ARRAY {
        &items
    } else {
        property
    };
    !is_textual(media_type) && value.likely_types().has(Types::STRING) && !is_encoded_as_text(value)
}

/// Returns the headers of a part, without the two that its name and its media type give.
fn part_headers(context: &Context, stated: &PropertyEncoding) -> Vec<PartHeader> {
    let mut headers = Vec::new();
    for &(name, header) in &stated.headers.named {
        let HeaderSpec::Schema(id) = header else {
            continue;
        };
        let merged = context.graph.merge(&[id]);
        if !is_http_token(name) || merged.any(|schema| schema.is_withheld()) {
            continue;
        }

        let is_implied = ["content-type", "content-disposition"]
            .iter()
            .any(|implied| name.eq_ignore_ascii_case(implied));
        let value = context.examples.search.non_empty(&[id], name);
        headers.push(PartHeader {
            name: name.to_owned(),
            description: merged
                .annotation(|schema| schema.description)
                .map(str::to_owned),
            required: !is_implied && merged.any(|schema| schema.marks.required),
            schemas: SchemaIds::from_slice(&[id]),
            value: without_control_characters(&unquoted(&value)),
        });
    }
    headers
}

/// Returns the members of `body` about which its fields say something that the schema does not.
pub fn notable_members(body: &RequestBody) -> Vec<&FieldEncoding> {
    let (BodyEncoding::Form(members) | BodyEncoding::Multipart(members)) = &body.encoding else {
        return Vec::new();
    };
    members
        .iter()
        .filter(|member| {
            member.media_type.is_some() || !member.explode || !member.headers.is_empty()
        })
        .collect()
}

/// Says in each of the `fields` of `body` how it is written.
pub fn annotate_body_fields(context: &Context, body: &RequestBody, fields: &mut [Field]) {
    let is_multipart = matches!(body.encoding, BodyEncoding::Multipart(_));
    let members: FxHashMap<_, _> = notable_members(body)
        .into_iter()
        .map(|member| (&member.name, member))
        .collect();

    let mut pending: Vec<_> = fields.iter_mut().collect();
    while let Some(field) = pending.pop() {
        if field.kind == Some(FieldKind::Body) && body.encoding == BodyEncoding::Binary {
            let has_structure = context.graph.merge(&field.schemas).has_structure();
            if !has_structure {
                list_as_file(context, field);
            }
        }

        if matches!(field.kind, Some(FieldKind::Body | FieldKind::Choice)) {
            // The fields of a choice are members of the form too.
            pending.extend(&mut field.fields);
            pending.extend(&mut field.one_of);
            pending.extend(&mut field.any_of);
        } else if let Some(member) = members.get(&field.name) {
            if member.is_file && is_multipart {
                list_as_file(context, field);
            }
            annotate_member(context, member, field);
        }
    }
}

fn list_as_file(context: &Context, field: &mut Field) {
    let labels = context.labels;
    let types = context.graph.merge(&field.schemas).likely_types();
    field.type_label = if types.without(Types::NULL) == Types::ARRAY {
        labels.format(Phrase::ArrayOf, &[labels.phrase(Phrase::Files)])
    } else {
        labels.format(Phrase::File, &[])
    };

    let has_own_example = context
        .graph
        .merge(&field.schemas)
        .any(|schema| !schema.examples.is_empty());
    if !has_own_example {
        field.example = None;
    }
}

fn annotate_member(context: &Context, member: &FieldEncoding, field: &mut Field) {
    // A field that states its own serialization is annotated as a parameter is.
    let is_parameter = context
        .graph
        .merge(&field.schemas)
        .serialization()
        .is_some();
    match member.media_type.as_deref() {
        Some(OCTET_STREAM) => {}
        Some(media_type) => add_rule(context, field, Phrase::SentAs, media_type),
        None if is_parameter => {}
        None => add_separator_rule(context, field, member.style, member.explode),
    }

    for header in &member.headers {
        let phrase = if header.required {
            Phrase::RequiredPartHeader
        } else {
            Phrase::PartHeader
        };
        add_rule(context, field, phrase, &header.name);
        if let Some(description) = &header.description {
            field.notes.push(Note {
                subject: code_span(&header.name),
                description: description.clone(),
            });
        }
    }
}
