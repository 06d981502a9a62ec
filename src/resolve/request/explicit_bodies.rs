//! Describes the bodies that a link lists, each with its own media type, schema and examples.
//!
//! Media types whose fields would read the same share one list of fields:
//!
//! ```text
//! application/xml    Pet        fields of Pet, for application/json and application/xml
//! application/json   Pet        (the usual example)
//! image/*            a file     one more list, whose example sends image/png
//! ```

use std::sync::Arc;

use serde_json::{Map, Value};

use super::body::{DescribedBodies, body_audience, without_control_characters};
use super::part_encodings::{annotate_body_fields, apply_encodings, notable_members};
use crate::model::{BodyEncoding, BodyFields, RequestBody};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::fields::{FieldDescriber, ParameterGroup};
use crate::resolve::wire::{body, files};
use crate::schema::{
    BodySpec, Link, Merged, MessageContext, SchemaGraph, SchemaId, SchemaIds, Types,
};
use crate::util::media_type::{
    FORM_DATA, JSON, MERGE_PATCH, OCTET_STREAM, URL_ENCODED, concrete_media_type, covers,
    has_essence, is_json, is_range, json_rank,
};

/// The fields that some bodies share.
struct SharedFields {
    /// The position of the first of those bodies.
    first: usize,
    media_types: Vec<String>,
    group: ParameterGroup,
}

/// Describes the bodies of the endpoint `planned`.
pub fn explicit_bodies(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
) -> DescribedBodies {
    let specs = usual_first(context.graph, planned.link);
    let bodies: Vec<_> = specs
        .iter()
        .map(|spec| describe_body(context, planned.link, spec))
        .collect();

    let mut lists: Vec<SharedFields> = Vec::new();
    for (position, body) in bodies.iter().enumerate() {
        let schema = specs[position].schema;
        let shared = lists.iter_mut().find(|list| {
            is_written_alike(&bodies[list.first], body)
                && is_same_schema(context.graph, specs[list.first].schema, schema)
        });
        if let Some(shared) = shared {
            shared.media_types.push(body.media_type.clone());
            continue;
        }

        let id = match lists.len() {
            0 => planned.id.clone(),
            count => format!("{}--body-{}", planned.id, count + 1),
        };
        let message = MessageContext {
            audience: body_audience(planned.link),
            is_merge_patch: body.is_partial,
        };
        let (mut group, _) = describer.body_parameters(&[schema], &id, &[], message);
        annotate_body_fields(context, body, &mut group.fields);
        lists.push(SharedFields {
            first: position,
            media_types: vec![body.media_type.clone()],
            group,
        });
    }
    assemble(bodies, lists)
}

fn assemble(bodies: Vec<RequestBody>, lists: Vec<SharedFields>) -> DescribedBodies {
    let mut lists = lists.into_iter();
    let Some(mut usual) = lists.next() else {
        return DescribedBodies::default();
    };

    let mut other_fields = Vec::new();
    for list in lists {
        let mut group = list.group;
        group.fields.sort_by_key(|field| !field.required);
        if group.description == usual.group.description {
            group.description = None;
        }
        other_fields.push(BodyFields {
            media_types: list.media_types,
            description: group.description,
            fields: group.fields,
            constraints: group.constraints,
            notes: group.notes,
        });
    }

    // An endpoint with several media types lists them itself, and JSON goes without saying.
    if other_fields.is_empty() && (bodies.len() > 1 || usual.media_types == [JSON]) {
        usual.media_types.clear();
    }
    DescribedBodies {
        bodies,
        group: usual.group,
        media_types: usual.media_types,
        other_fields,
    }
}

/// Returns the link's bodies in the author's order, but with the one for the usual example first.
fn usual_first<'l, 'a>(graph: SchemaGraph, link: &'l Link<'a>) -> Vec<&'l BodySpec<'a>> {
    let mut specs: Vec<_> = link
        .bodies
        .iter()
        .filter(|spec| !graph.merge(&[spec.schema]).is_never())
        .collect();
    let best = (0..specs.len()).min_by_key(|&position| {
        let media_type = specs[position].media_type;
        (is_range(media_type), json_rank(media_type))
    });
    if let Some(best) = best {
        specs[..=best].rotate_right(1);
    }
    specs
}

fn describe_body(context: &Context, link: &Link, spec: &BodySpec) -> RequestBody {
    let graph = context.graph;
    let merged = graph.merge(&[spec.schema]);
    let accepted = without_control_characters(spec.media_type);
    let sent = example_media_type(&accepted, &merged).to_owned();

    let mut body = if merged.has_content() {
        let schemas = SchemaIds::from_slice(&[spec.schema]);
        let value = context
            .examples
            .of_request_body(&schemas, body_audience(link));
        body::describe(graph, sent, schemas, value)
    } else {
        let value = empty_value(&sent);
        body::describe(graph, sent, SchemaIds::new(), value)
    };
    body.is_partial = has_essence(&accepted, MERGE_PATCH);
    body.media_type = accepted;
    body.is_required = Some(!link.is_body_optional);
    body.description = graph.get(spec.schema).description.map(str::to_owned);
    apply_encodings(context, spec, &mut body);
    body
}

/// Returns the example of a body without a schema, unless a file of the reader's must serve.
fn empty_value(media_type: &str) -> Option<Arc<Value>> {
    let is_form = has_essence(media_type, URL_ENCODED) || has_essence(media_type, FORM_DATA);
    if is_form || is_json(media_type) {
        Some(Arc::new(Value::Object(Map::new())))
    } else {
        None
    }
}

/// Returns the media type among `accepted` that suits a value of `schema` best.
fn example_media_type<'t, 'a: 't>(accepted: &'t str, schema: &Merged<'a>) -> &'t str {
    if !is_range(accepted) {
        return accepted;
    }

    let natural = match files::file_media_type(schema) {
        Some(stated) => concrete_media_type(stated),
        None if !schema.has_content() => OCTET_STREAM,
        None if schema.likely_types() == Types::STRING => "text/plain",
        None => JSON,
    };
    if covers(accepted, natural) {
        natural
    } else {
        concrete_media_type(accepted)
    }
}

/// Whether the fields of both bodies say the same about how they are written.
fn is_written_alike(first: &RequestBody, second: &RequestBody) -> bool {
    let is_file = |body: &RequestBody| body.encoding == BodyEncoding::Binary;
    first.is_partial == second.is_partial
        && first.description == second.description
        && is_file(first) == is_file(second)
        && notable_members(first) == notable_members(second)
}

/// Whether two bodies refer to one schema, or spell out the same one.
fn is_same_schema(graph: SchemaGraph, first: SchemaId, second: SchemaId) -> bool {
    match (graph.get(first).target(), graph.get(second).target()) {
        _ if first == second => true,
        (Some(first), Some(second)) => graph
            .get(first)
            .place
            .has_same_text(graph.get(second).place),
        (first, second) => first == second,
    }
}
