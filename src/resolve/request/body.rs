//! What a request sends as its body.

use super::headers::{self, HeaderValues};
use crate::media_type::JSON;
use crate::model::{Body, Payload};
use crate::resolve::catalog::Planned;
use crate::resolve::context::Context;
use crate::resolve::fields::{Fields, Inputs};
use crate::resolve::payload::payload;
use crate::schema::{Link, SchemaId, SchemaIds};

#[derive(Default)]
pub struct RequestBody {
    pub inputs: Inputs,
    pub media_type: Option<String>,
    pub payload: Payload,
    pub described: Option<Body>,
}

/// The body, whose media type goes into `headers`.
pub fn describe(context: &Context, fields: &Fields, planned: &Planned, headers: &mut HeaderValues) -> RequestBody {
    let link = planned.link;
    let is_usable =
        |id: &SchemaId| context.graph.merge(&[*id]).has_content() && !context.graph.merge(&[*id]).is_never();
    let Some(schema) = body_schema(link, &planned.method).filter(is_usable) else { return RequestBody::default() };
    let (inputs, value) = fields.body_inputs(&[schema], &planned.id, &link.required);

    let in_headers = headers.iter().find(|(name, _)| name.eq_ignore_ascii_case("content-type"));
    let media_type = link
        .request_media_type
        .or(in_headers.map(|(_, value)| value.as_str()))
        .unwrap_or(JSON)
        .replace(char::is_control, " ");
    let payload =
        value.clone().map(|value| payload(&media_type, value, &context.graph.merge(&[schema]))).unwrap_or_default();
    match payload {
        // The client makes up the boundary, and with it the header.
        Payload::Multipart(_) => headers.retain(|name, _| !name.eq_ignore_ascii_case("content-type")),
        _ => headers::set(headers, "Content-Type", &media_type.as_str().into()),
    }
    let described = Some(Body { schemas: SchemaIds::from_slice(&[schema]), is_list: false, value });
    RequestBody { inputs, media_type: Some(media_type), payload, described }
}

/// The schema of the request's body.
fn body_schema(link: &Link, method: &str) -> Option<SchemaId> {
    match method {
        "GET" | "HEAD" => None,
        _ if link.method.is_some() => link.schema.or(link.submission_schema),
        "POST" => link.submission_schema.or(link.schema),
        "PUT" | "PATCH" => link.schema.or(link.target_schema),
        _ => None,
    }
}
