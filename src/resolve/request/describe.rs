//! Puts the URL, the headers and the body of a request together.

use std::sync::Arc;

use serde_json::Value;

use super::body::{body_audience, describe_body};
use super::headers::{request_headers, take_credentials};
use super::href::BoundHref;
use super::json_files::report_file_in_json;
use super::media_types::stated_media_types;
use super::parameters::{
    add_query_parameters, collect_parameters, omit_needless_variables, query_parameters,
    query_schemas, remove_paging, variable_fields,
};
use super::url_parts::UrlParts;
use super::variants::{body_variants, query_variants};
use crate::model::{
    BodyEncoding, CallDirection, EncodedRequest, Field, Operation, Parameter, ParameterPlace,
    Parameters, RequestBody, RequestExample, UrlPiece,
};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::fields::FieldDescriber;
use crate::resolve::security;
use crate::resolve::wire::{self, ExampleCredential};
use crate::schema::Link;
use crate::util::uri::{is_http, scheme};

/// All that an endpoint says of its request.
pub struct DescribedRequest {
    pub uri: String,
    pub parameters: Parameters,
    pub operation: Operation,
    /// The usual example.
    pub example: EncodedRequest,
    /// Every example, where there are several. They have no code samples or responses yet.
    pub examples: Vec<RequestExample>,
}

/// Describes the request of the endpoint `planned`, whose URL is `href`.
pub fn describe(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    mut href: BoundHref,
    common_headers: &[Parameter],
) -> DescribedRequest {
    let graph = context.graph;
    let link = planned.link;

    let mut query_group = query_parameters(context, describer, planned, &mut href);
    // The POST of a link that also reads a list has no use for that list's pages.
    if link.method.is_none() && planned.method == "POST" {
        remove_paging(&mut href, &mut query_group);
    }
    let variables = variable_fields(describer, &mut href, &planned.id);
    omit_needless_variables(graph, &mut href);
    let mut url = UrlParts::new(graph, &href);
    add_query_parameters(graph, &mut url, &query_group);

    let direction = direction(link, &url);
    let header_group = describer.header_parameters(&link.headers, &planned.id);
    let common_headers = match direction {
        CallDirection::Call => common_headers,
        _ => &[],
    };
    let headers = request_headers(graph, common_headers, link, &header_group);
    let media_types = stated_media_types(link, &planned.method);
    let usual_type = media_types.first().copied();
    let (body, body_group) = describe_body(context, describer, planned, &headers, usual_type);
    url.parameters.extend(headers);

    let mut operation = operation(context, planned, direction, url, body);
    for media_type in media_types.iter().skip(1) {
        add_other_body(context, describer, planned, &mut operation, media_type);
    }
    report_file_in_json(context, link, &operation, &body_group.fields);

    if operation.body.is_none()
        && let Some(authored) = link.request_example
    {
        set_url_values(&mut operation, &context.project.schemas.value(authored));
    }
    let credentials = take_credentials(context, &mut operation);

    let examples = request_examples(context, link, &operation, &body_group.fields, &credentials);
    let groups = [
        (ParameterPlace::Query, query_group),
        (ParameterPlace::Header, header_group),
        (ParameterPlace::Body, body_group),
    ];
    DescribedRequest {
        uri: href.uri(),
        parameters: collect_parameters(variables, groups),
        example: wire::request(graph, &operation, &credentials),
        examples,
        operation,
    }
}

/// Tells a call to the API from a webhook, and from a link with a scheme such as `mailto:`.
fn direction(link: &Link, url: &UrlParts) -> CallDirection {
    if link.is_webhook {
        return CallDirection::Webhook;
    }
    let start = match url.server.first().or(url.path.first()) {
        Some(UrlPiece::Text(text)) => Some(text.as_str()),
        Some(UrlPiece::Parameter(position)) => url.parameters[*position].value.as_str(),
        None => None,
    };
    match start {
        Some(start) if scheme(start).is_some() && !is_http(start) => CallDirection::NotHttp,
        _ => CallDirection::Call,
    }
}

fn operation(
    context: &Context,
    planned: &PlannedEndpoint,
    direction: CallDirection,
    url: UrlParts,
    body: Option<RequestBody>,
) -> Operation {
    let body = match body {
        // An address such as `mailto:` has no room for a file.
        Some(body)
            if direction == CallDirection::NotHttp && body.encoding == BodyEncoding::Binary =>
        {
            None
        }
        body => body,
    };
    let security = match direction {
        CallDirection::Call => security::requirements(context, planned.link),
        _ => None,
    };
    let is_on_the_api =
        matches!(&url.server[..], [UrlPiece::Text(server)] if server == context.project.api_url());

    Operation {
        location: planned.link.href_location(),
        direction,
        is_on_the_api,
        server: url.server,
        path: url.path,
        query: url.query,
        fragment: url.fragment,
        parameters: url.parameters,
        query_schemas: query_schemas(context.graph, planned).into(),
        body,
        other_bodies: Vec::new(),
        security,
    }
}

/// Adds the body that `operation` takes in a further `media_type`.
fn add_other_body(
    context: &Context,
    describer: &FieldDescriber,
    planned: &PlannedEndpoint,
    operation: &mut Operation,
    media_type: &str,
) {
    let (Some(mut body), _) = describe_body(context, describer, planned, &[], Some(media_type))
    else {
        return;
    };
    // The schema is that of the usual body, and says nothing about a file that may be sent instead.
    if body.encoding == BodyEncoding::Binary {
        body.schemas.clear();
        body.also_required.clear();
    }

    match operation.body {
        Some(_) => operation.other_bodies.push(body),
        None => operation.body = Some(body),
    }
}

/// Returns an example request for each variant of the body, or of the query if there is no body.
fn request_examples(
    context: &Context,
    link: &Link,
    usual: &Operation,
    body_fields: &[Field],
    credentials: &[ExampleCredential],
) -> Vec<RequestExample> {
    let variants = match &usual.body {
        Some(body) => body
            .schemas
            .iter()
            .flat_map(|schema| body_variants(context, *schema, body_fields, body_audience(link)))
            .collect(),
        None => query_variants(context, &usual.query_schemas),
    };

    let mut examples = Vec::new();
    for variant in variants {
        let mut operation = usual.clone();
        match &mut operation.body {
            Some(body) => body.value = Some(Arc::clone(&variant.value)),
            None => set_url_values(&mut operation, &variant.value),
        }
        examples.push(RequestExample {
            title: variant.title,
            description: variant.description,
            choice: variant.choice,
            value: variant.value,
            request: wire::request(context.graph, &operation, credentials),
            response: None,
            samples: Vec::new(),
            curl: None,
        });
    }
    examples
}

/// Makes the URL of `operation` send only the parameters in `example`, and the required ones.
fn set_url_values(operation: &mut Operation, example: &Value) {
    for parameter in &mut operation.parameters {
        if parameter.place != ParameterPlace::Header {
            parameter.value = parameter.value_in(example).clone();
        }
    }
}
