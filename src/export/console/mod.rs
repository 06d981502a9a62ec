//! Writes the data that the "try it" console needs to build each request.
//! `themes/default/console/try-it-wire.js` declares the same types.
//!
//! The data is a script instead of a JSON file, because a page opened from `file://` cannot fetch.
//!
//! Read the files in this order:
//!
//! - `mod.rs` describes each endpoint.
//! - `controls.rs` chooses a form control for each parameter and each field of a form.
//! - `examples.rs` gives the values that the controls start with.
//! - `credentials.rs` finds the secrets that a reader enters once for all endpoints.
//! - `rules.rs` lists the schemas that the console checks a request against.
//! - `files.rs` joins the endpoints and the schemas into one file, or into a file for each page.

mod controls;
mod credentials;
mod examples;
mod files;
mod rules;

use std::borrow::Cow;

use controls::Control;
use credentials::ApiCredential;
use examples::CallExample;
pub use files::ConsoleData;
use rules::SchemaTable;
use serde::Serialize;

use crate::api::Api;
use crate::config::ApiServer;
use crate::markdown::plain_text;
use crate::model::{
    BodyEncoding, CallDirection, Endpoint, Operation, QueryPart, RequestBody, Section, UrlPiece,
    href,
};
use crate::schema::SchemaGraph;
use crate::util::uri::encode_fixed_pair;

/// How to call one endpoint.
#[derive(Serialize)]
struct ConsoleCall<'d> {
    method: &'d str,
    server: String,
    /// Whether `server` is the API's own, so that any of the API's other servers will do as well.
    is_on_the_api: bool,
    /// The servers that the endpoint has in place of the API's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    servers: Vec<ApiServer>,
    path: Vec<CallUrlPiece<'d>>,
    query: Vec<CallQueryPart<'d>>,
    parameters: Vec<Control<'d>>,
    /// The alternative sets of credentials. Any one set is enough.
    #[serde(rename = "ways")]
    credentials: Vec<Vec<ApiCredential<'d>>>,
    body: Option<CallBody<'d>>,
    /// The body in each further media type that has an example.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_bodies: Vec<CallBody<'d>>,
    /// One example for each tab on the endpoint's page.
    examples: Vec<CallExample<'d>>,
    /// Each status, with the URL of its description.
    responses: Vec<(String, String)>,
}

impl ConsoleCall<'_> {
    /// Returns the positions of the schemas that the call names itself.
    fn schema_positions(&self) -> Vec<usize> {
        let mut positions = Vec::new();
        for control in &self.parameters {
            positions.extend(&control.schemas);
        }
        for body in self.body.iter().chain(&self.other_bodies) {
            positions.extend(&body.schemas);
            for control in &body.members {
                positions.extend(&control.schemas);
            }
        }
        positions
    }
}

/// A piece of a path or a query.
#[derive(Serialize)]
#[serde(untagged)]
enum CallUrlPiece<'d> {
    Text(Cow<'d, str>),
    /// A position in [`ConsoleCall::parameters`].
    Parameter(usize),
}

/// The part of a query between two `&`.
#[derive(Serialize)]
#[serde(untagged)]
enum CallQueryPart<'d> {
    /// A position in [`ConsoleCall::parameters`].
    Parameter(usize),
    Pieces(Vec<CallUrlPiece<'d>>),
}

/// The body of a request.
#[derive(Serialize)]
struct CallBody<'d> {
    media_type: &'d str,
    encoding: &'static str,
    /// Positions in the [`SchemaTable`].
    schemas: Vec<usize>,
    also_required: &'d [String],
    is_partial: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_optional: bool,
    /// A control for each field, if the body is a form.
    members: Vec<Control<'d>>,
}

/// Returns whether the console can call any endpoint of the API.
pub fn has_callable_endpoints(api: &Api) -> bool {
    api.site
        .endpoints()
        .any(|(_, endpoint)| is_callable(endpoint))
}

fn is_callable(endpoint: &Endpoint) -> bool {
    endpoint.operation.direction == CallDirection::Call && endpoint.curl.is_some()
}

/// Returns the URL of each of `servers`, with its description as plain text instead of Markdown.
fn offered_servers(servers: &[ApiServer]) -> Vec<ApiServer> {
    let offered = servers.iter().map(|server| ApiServer {
        url: server.url.clone(),
        description: server.description.as_deref().map(plain_text),
        ..ApiServer::default()
    });
    offered.collect()
}

fn describe_call<'d>(
    api: &'d Api,
    section: &Section,
    endpoint: &'d Endpoint,
    schemas: &mut SchemaTable<'d>,
) -> ConsoleCall<'d> {
    let graph = api.graph(section);
    let operation = &endpoint.operation;

    let credentials = credentials::alternatives(&api.site, endpoint);
    let parameters = controls::for_parameters(graph, operation, &credentials, schemas);
    let body = operation
        .body
        .as_ref()
        .map(|body| describe_body(graph, body, schemas));

    // The reader picks a media type by its example.
    let mut other_bodies = Vec::new();
    if endpoint
        .request_examples
        .iter()
        .any(|example| example.body_position > 0)
    {
        for other in &operation.other_bodies {
            other_bodies.push(describe_body(graph, other, schemas));
        }
    }

    let forms: Vec<_> = body
        .iter()
        .chain(&other_bodies)
        .map(|body| body.members.as_slice())
        .collect();
    let examples = examples::for_endpoint(endpoint, &parameters, &forms);

    ConsoleCall {
        method: &endpoint.method,
        server: operation.example_server(),
        is_on_the_api: operation.is_on_the_api,
        servers: offered_servers(&operation.own_servers),
        path: path_pieces(operation),
        query: operation.query.iter().map(query_part).collect(),
        parameters,
        credentials,
        body,
        other_bodies,
        examples,
        responses: response_links(endpoint),
    }
}

/// Returns the path without the separators of optional parameters, which their controls write.
fn path_pieces(operation: &Operation) -> Vec<CallUrlPiece<'static>> {
    let mut path = operation.path.clone();
    for part in operation.optional_path_parts() {
        part.remove_separator(&mut path);
    }
    url_pieces(&path)
}

fn url_pieces(pieces: &[UrlPiece]) -> Vec<CallUrlPiece<'static>> {
    pieces
        .iter()
        .map(|piece| match piece {
            UrlPiece::Parameter(position) => CallUrlPiece::Parameter(*position),
            UrlPiece::Text(text) => CallUrlPiece::Text(text.clone().into()),
        })
        .collect()
}

fn query_part(part: &QueryPart) -> CallQueryPart<'_> {
    match part {
        QueryPart::Parameter(position) => CallQueryPart::Parameter(*position),
        QueryPart::Pieces(pieces) => CallQueryPart::Pieces(url_pieces(pieces)),
        QueryPart::Fixed { name, value } => {
            let text = CallUrlPiece::Text(encode_fixed_pair(name, value).into());
            CallQueryPart::Pieces(vec![text])
        }
    }
}

fn describe_body<'d>(
    graph: SchemaGraph<'d>,
    body: &'d RequestBody,
    schemas: &mut SchemaTable<'d>,
) -> CallBody<'d> {
    let encoding = match body.encoding {
        BodyEncoding::Json => "json",
        BodyEncoding::JsonLines => "lines",
        BodyEncoding::Form(_) => "form",
        BodyEncoding::Multipart(_) => "multipart",
        BodyEncoding::Xml | BodyEncoding::Text => "text",
        BodyEncoding::Binary => "file",
    };

    let positions = schemas.add(graph, &body.schemas, body.message_context());
    let members = match &body.encoding {
        BodyEncoding::Form(members) | BodyEncoding::Multipart(members) => {
            controls::for_form(graph, body, members, schemas)
        }
        _ => Vec::new(),
    };

    // A file has a media type of its own, which the range only limits.
    let media_type = match body.encoding {
        BodyEncoding::Binary => &body.media_type,
        _ => &body.example_media_type,
    };
    CallBody {
        media_type,
        encoding,
        schemas: positions,
        also_required: &body.also_required,
        is_partial: body.is_partial,
        is_optional: body.is_required == Some(false),
        members,
    }
}

/// Returns the status of each response, with the URL of its description.
fn response_links(endpoint: &Endpoint) -> Vec<(String, String)> {
    let mut links = Vec::new();
    for response in &endpoint.responses {
        let url = match &response.shared {
            Some(url) => url.clone(),
            None => href(&endpoint.page, &response.id),
        };
        links.push((response.status.to_string(), url));
    }
    links
}
