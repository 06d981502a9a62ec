//! Works out what a request sends as its body.

use std::sync::Arc;

use serde_json::{Value, json};

use super::implied_body::{replaced_instance, takes_any_document};
use super::media_types::stated_media_types;
use crate::example::Audience;
use crate::model::{BodyEncoding, BodyFields, CallDirection, Field, Parameter, RequestBody};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::fields::{FieldDescriber, ParameterGroup};
use crate::resolve::wire::{body, files};
use crate::schema::{Link, Merged, MessageContext, SchemaGraph, SchemaId, SchemaIds, Types};
use crate::util::media_type::{JSON, MERGE_PATCH, has_essence};

const JSON_PATCH: &str = "application/json-patch+json";

/// The body of a request in each of its media types.
#[derive(Default)]
pub struct DescribedBodies {
    /// The body of the usual example comes first.
    pub bodies: Vec<RequestBody>,
    /// The fields of the first body.
    pub group: ParameterGroup,
    /// The media types that `group` is for, where the page has to name them.
    pub media_types: Vec<String>,
    /// The fields of the bodies that `group` is not for.
    pub other_fields: Vec<BodyFields>,
}

/// The audience of a link's body. The API sends that of a webhook, so it reads as a response does.
pub fn body_audience(link: &Link) -> Audience {
    if link.is_webhook {
        Audience::Response
    } else {
        Audience::Request
    }
}

/// Describes the bodies of a link that has one schema for all its media types.
pub fn implied_bodies(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    headers: &[Parameter],
    direction: CallDirection,
) -> DescribedBodies {
    let media_types = stated_media_types(planned.link, &planned.method);
    let usual_type = media_types.first().copied();
    let (usual, group) = describe_body(context, describer, planned, headers, usual_type);

    let mut bodies = Vec::from_iter(usual);
    if direction == CallDirection::NotHttp {
        // An address such as `mailto:` has no room for a file.
        bodies.retain(|body| body.encoding != BodyEncoding::Binary);
    }

    for media_type in media_types.iter().skip(1) {
        let (Some(mut body), _) = describe_body(context, describer, planned, &[], Some(media_type))
        else {
            continue;
        };
        // The schema is that of the usual body, and says nothing about a file that may be sent instead.
        if body.encoding == BodyEncoding::Binary {
            body.schemas.clear();
            body.also_required.clear();
        }
        bodies.push(body);
    }
    DescribedBodies {
        bodies,
        group,
        ..DescribedBodies::default()
    }
}

/// Returns the body of a request, if it has one, and the body's fields. Without a `stated_type`,
/// one of `headers` may name its media type.
fn describe_body(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    headers: &[Parameter],
    stated_type: Option<&str>,
) -> (Option<RequestBody>, ParameterGroup) {
    let graph = context.graph;
    let link = planned.link;
    let instance = replaced_instance(context, planned, stated_type);
    let stated_type = stated_type.map(without_control_characters);
    let authored = link
        .request_example
        .map(|node| Arc::new(context.project.schemas.value(node)));

    let Some(schema) = body_schema(link, &planned.method)
        .or(instance)
        .filter(|id| describes_a_body(graph, *id))
    else {
        let body = body_without_schema(graph, planned, stated_type, authored);
        return (body, ParameterGroup::default());
    };
    let media_type =
        stated_type.unwrap_or_else(|| implied_media_type(&graph.merge(&[schema]), headers));
    let message = MessageContext {
        audience: body_audience(link),
        is_merge_patch: has_essence(&media_type, MERGE_PATCH),
    };
    let required = &link.required;
    let (group, generated) = describer.body_parameters(&[schema], &planned.id, required, message);

    // With JSON Patch, the schema of the target describes what is patched and not the body.
    let is_target_schema = link.target_schema == Some(schema) || instance == Some(schema);
    let is_object = || graph.merge(&[schema]).likely_types() == Types::OBJECT;
    if has_essence(&media_type, JSON_PATCH) && (is_target_schema || is_object()) {
        let patch = json_patch(generated.as_deref());
        let body = body::describe(graph, media_type, SchemaIds::new(), Some(patch));
        return (Some(body), ParameterGroup::default());
    }

    let mut body = body::describe(
        graph,
        media_type,
        SchemaIds::from_slice(&[schema]),
        authored.or(generated),
    );
    body.also_required = required_by_link(link, &group.fields);
    body.is_partial = message.is_merge_patch;
    (Some(body), group)
}

/// Returns the schema of the body that `method` sends.
fn body_schema(link: &Link, method: &str) -> Option<SchemaId> {
    if link.is_webhook {
        return link
            .schema
            .or(link.submission_schema)
            .or(link.target_schema);
    }
    match method {
        "GET" | "HEAD" => None,
        _ if link.method.is_some() => link.schema.or(link.submission_schema),
        "POST" => link.submission_schema.or(link.schema),
        "PUT" | "PATCH" => link.schema.or(link.target_schema),
        _ => None,
    }
}

/// Whether the schema `id` says anything, and allows some value.
fn describes_a_body(graph: SchemaGraph, id: SchemaId) -> bool {
    let merged = graph.merge(&[id]);
    merged.has_content() && !merged.is_never()
}

/// Returns the body of a link without a schema for it. Such a link can still have an example from
/// its author, or say that it takes a file.
fn body_without_schema(
    graph: SchemaGraph,
    planned: &PlannedEndpoint,
    stated_type: Option<String>,
    authored: Option<Arc<Value>>,
) -> Option<RequestBody> {
    let takes_file = stated_type
        .as_deref()
        .is_some_and(|media_type| takes_any_document(planned, media_type));
    let has_body = matches!(planned.method.as_str(), "POST" | "PUT" | "PATCH")
        && (authored.is_some() || takes_file);
    if !has_body {
        return None;
    }
    let media_type = stated_type.unwrap_or_else(|| JSON.to_owned());
    Some(body::describe(
        graph,
        media_type,
        SchemaIds::new(),
        authored,
    ))
}

/// Returns the type of the file that `schema` describes, else the `Content-Type` among `headers`,
/// else JSON.
fn implied_media_type(schema: &Merged, headers: &[Parameter]) -> String {
    let header = headers
        .iter()
        .find(|header| header.name.eq_ignore_ascii_case("content-type"));
    let in_header = header.and_then(|header| header.value.as_str());
    without_control_characters(files::file_media_type(schema).or(in_header).unwrap_or(JSON))
}

/// Makes `media_type` safe to write in a header.
pub fn without_control_characters(media_type: &str) -> String {
    media_type.replace(char::is_control, " ")
}

/// Returns the names in the link's own `required` that are required fields of the body.
fn required_by_link(link: &Link, fields: &[Field]) -> Vec<String> {
    let mut names = Vec::new();
    for &name in &link.required {
        if fields
            .iter()
            .any(|field| field.required && field.name == name)
        {
            names.push(name.to_owned());
        }
    }
    names
}

/// Returns a JSON Patch that sets the first property of `resource`, or an empty one if it has none.
fn json_patch(resource: Option<&Value>) -> Arc<Value> {
    let mut operations = Vec::new();
    if let Some(Value::Object(members)) = resource
        && let Some((name, value)) = members.iter().next()
    {
        let path = format!("/{}", name.replace('~', "~0").replace('/', "~1"));
        operations.push(json!({"op": "replace", "path": path, "value": value}));
    }
    Arc::new(Value::Array(operations))
}
