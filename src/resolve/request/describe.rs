//! Puts the URL, the headers and the body of a request together.

use super::body::implied_bodies;
use super::examples::{request_examples, set_url_values};
use super::explicit_bodies::explicit_bodies;
use super::explicit_href::explicit_uri;
use super::explicit_parameters::{
    add_whole_query, annotate_parameters, cookie_parameters, fill_required_values,
};
use super::headers::{request_headers, take_credentials, to_parameters};
use super::href::BoundHref;
use super::json_files::report_file_in_json;
use super::media_headers::settle_media_headers;
use super::parameters::{
    add_query_parameters, collect_parameters, omit_needless_variables, query_parameters,
    query_schemas, remove_paging, variable_fields,
};
use super::url_parts::UrlParts;
use crate::model::{
    CallDirection, EncodedRequest, Operation, Parameter, ParameterPlace, Parameters, RequestBody,
    RequestExample, UrlPiece,
};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::fields::FieldDescriber;
use crate::resolve::security;
use crate::resolve::wire;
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
    query_group
        .fields
        .extend(add_whole_query(context, describer, planned, &mut url));

    let direction = direction(link, &url);
    let mut header_group = describer.header_parameters(&link.headers, &planned.id);
    let common_headers = match direction {
        CallDirection::Call => common_headers,
        _ => &[],
    };
    let headers = request_headers(graph, common_headers, link, &header_group);
    let cookie_group = cookie_parameters(describer, planned);
    let described = if link.is_explicit {
        explicit_bodies(context, describer, planned)
    } else {
        implied_bodies(context, describer, planned, &headers, direction)
    };
    let body_group = described.group;
    url.parameters.extend(headers);
    url.parameters.extend(to_parameters(graph, &cookie_group));

    if link.is_explicit {
        fill_required_values(context, &mut url.parameters);
        let body = described.bodies.first();
        settle_media_headers(context, link, body, &mut url.parameters, &mut header_group);
    }

    let mut operation = operation(context, planned, direction, url, described.bodies);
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
        (ParameterPlace::Cookie, cookie_group),
        (ParameterPlace::Body, body_group),
    ];
    let mut parameters = collect_parameters(variables, groups);
    parameters.body_media_types = described.media_types;
    parameters.other_bodies = described.other_fields;
    parameters.is_body_optional = link.is_body_optional && operation.body.is_some();

    let uri = if link.is_explicit {
        annotate_parameters(context, &mut parameters);
        explicit_uri(&href)
    } else {
        href.uri()
    };
    DescribedRequest {
        uri,
        parameters,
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
    bodies: Vec<RequestBody>,
) -> Operation {
    let mut bodies = bodies.into_iter();
    let security = match direction {
        CallDirection::Call => security::requirements(context, planned.link),
        _ => None,
    };
    let own_servers = context.own_servers(planned.link);
    let is_on_the_api = own_servers.is_empty()
        && matches!(&url.server[..], [UrlPiece::Text(server)] if server == context.project.api_url());

    Operation {
        location: planned.link.href_location(),
        direction,
        is_on_the_api,
        own_servers,
        server: url.server,
        path: url.path,
        query: url.query,
        fragment: url.fragment,
        is_named_by_whole_url: planned.link.is_explicit,
        parameters: url.parameters,
        query_schemas: query_schemas(context.graph, planned).into(),
        body: bodies.next(),
        other_bodies: bodies.collect(),
        security,
    }
}
