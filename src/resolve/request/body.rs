//! What a request sends as its body.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::example::Audience;
use crate::model::{Parameter, RequestBody};
use crate::resolve::catalog::Planned;
use crate::resolve::context::Context;
use crate::resolve::fields::{Fields, Inputs};
use crate::resolve::wire::body;
use crate::schema::{Link, Merged, SchemaGraph, SchemaId, SchemaIds};
use crate::util::media_type::{JSON, holds_data, is};

/// The body, if there is one, and its fields. `headers` may name its media type.
pub fn describe(
    context: &Context,
    fields: &Fields,
    planned: &Planned,
    headers: &[Parameter],
) -> (Option<RequestBody>, Inputs) {
    let (graph, link, method) = (context.graph, planned.link, planned.method.as_str());
    let is_usable =
        |id: &SchemaId| graph.merge(&[*id]).has_content() && !graph.merge(&[*id]).is_never();
    let stated =
        stated_media_type(link, method).map(|media_type| media_type.replace(char::is_control, " "));
    let written = link
        .request_example
        .map(|data| Arc::new(context.project.schemas.value(data)));
    let Some(schema) = body_schema(link, method).filter(is_usable) else {
        return (
            without_a_schema(graph, method, stated, written),
            Inputs::default(),
        );
    };
    let media_type =
        stated.unwrap_or_else(|| unstated_media_type(&graph.merge(&[schema]), headers));

    // What the API sends reads as a response does.
    let audience = if link.is_webhook {
        Audience::Response
    } else {
        Audience::Request
    };
    let (mut inputs, value) = fields.body_inputs(&[schema], &planned.id, &link.required, audience);
    let describes_the_target = link.target_schema == Some(schema);
    if describes_the_target && is(&media_type, "application/json-patch+json") {
        let patch = Some(json_patch(value.as_deref()));
        return (
            Some(body::describe(graph, media_type, SchemaIds::new(), patch)),
            Inputs::default(),
        );
    }
    let is_partial = describes_the_target && is(&media_type, "application/merge-patch+json");
    if is_partial {
        inputs
            .fields
            .iter_mut()
            .filter(|field| field.kind.is_none())
            .for_each(|field| field.required = false);
    }
    let is_in_the_body = |name: &&&str| {
        inputs
            .fields
            .iter()
            .any(|field| field.required && field.name == **name)
    };
    let also_required = link
        .required
        .iter()
        .filter(is_in_the_body)
        .map(|name| (*name).to_owned())
        .collect();
    let described = body::describe(
        graph,
        media_type,
        SchemaIds::from_slice(&[schema]),
        written.or(value),
    );
    (
        Some(RequestBody {
            also_required,
            is_partial,
            ..described
        }),
        inputs,
    )
}

/// A link needs no schema to show its author's example, or to say that it takes a ZIP file.
fn without_a_schema(
    graph: SchemaGraph,
    method: &str,
    stated: Option<String>,
    written: Option<Arc<Value>>,
) -> Option<RequestBody> {
    let takes_a_file = stated
        .as_deref()
        .is_some_and(|media_type| !holds_data(media_type));
    let has_body =
        matches!(method, "POST" | "PUT" | "PATCH") && (written.is_some() || takes_a_file);
    has_body.then(|| {
        body::describe(
            graph,
            stated.unwrap_or(JSON.to_owned()),
            SchemaIds::new(),
            written,
        )
    })
}

/// What the schema says of a file, else what the `headers` say, else JSON.
fn unstated_media_type(schema: &Merged, headers: &[Parameter]) -> String {
    let header = headers
        .iter()
        .find(|header| header.name.eq_ignore_ascii_case("content-type"));
    let in_headers = header.and_then(|header| header.value.as_str());
    body::file_type(schema)
        .or(in_headers)
        .unwrap_or(JSON)
        .replace(char::is_control, " ")
}

/// On a link with no method, `submissionMediaType` is for its POST alone.
fn stated_media_type<'l>(link: &'l Link, method: &str) -> Option<&'l str> {
    let own = link.request_media_type;
    let is_for_the_post = link.method.is_none() && link.submission_schema.is_some();
    match method {
        "POST" => own.or(link.hint("accept-post")),
        "PATCH" => own
            .filter(|_| !is_for_the_post)
            .or(link.hint("accept-patch")),
        "PUT" => own.filter(|_| !is_for_the_post).or(link.target_media_type),
        _ => own,
    }
}

/// The schema of the request's body.
fn body_schema(link: &Link, method: &str) -> Option<SchemaId> {
    match method {
        _ if link.is_webhook => link
            .schema
            .or(link.submission_schema)
            .or(link.target_schema),
        "GET" | "HEAD" => None,
        _ if link.method.is_some() => link.schema.or(link.submission_schema),
        "POST" => link.submission_schema.or(link.schema),
        "PUT" | "PATCH" => link.schema.or(link.target_schema),
        _ => None,
    }
}

/// A patch that sets the first property of `resource`.
fn json_patch(resource: Option<&Value>) -> Arc<Value> {
    let first = resource
        .and_then(Value::as_object)
        .and_then(|members| members.iter().next());
    let path = |name: &str| format!("/{}", name.replace('~', "~0").replace('/', "~1"));
    Arc::new(
        first
            .map(|(name, value)| json!({"op": "replace", "path": path(name), "value": value}))
            .into_iter()
            .collect(),
    )
}
