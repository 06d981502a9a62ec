//! Writes the data that the "try it" console needs to build each request.
//! `themes/default/console/try-it-wire.js` declares the same types.
//!
//! The data is a script instead of a JSON file, because a page opened from `file://` cannot fetch.
//!
//! Read the files in this order:
//!
//! - `mod.rs` describes each endpoint.
//! - `path_variables.rs` names the values of paths that the console remembers.
//! - `controls.rs` chooses a form control for each parameter and each field of a form.
//! - `examples.rs` gives the values that the controls start with.
//! - `credentials.rs` finds the secrets that a reader enters once for all endpoints.
//! - `access.rs` gathers the servers, credentials and sign-in flows of the whole API.
//! - `rules.rs` lists the schemas that the console checks a request against.
//! - `reply_link.rs` is a link that a reply may offer.
//! - `follow_ups.rs` makes such links from the follow-ups of a response.
//! - `defined_fields.rs` and `link_variables.rs` make them from the links of a hyper-schema.
//! - `link_table.rs` lists where in a reply those links are.
//! - `replies.rs` gives each successful response its links.
//! - `files.rs` joins all of this into one file, or into a file for each page.

mod access;
mod controls;
mod credentials;
mod defined_fields;
mod examples;
mod files;
mod follow_ups;
mod link_table;
mod link_variables;
mod path_variables;
mod replies;
mod reply_link;
mod rules;

use std::borrow::Cow;

use controls::Control;
use credentials::ApiCredential;
use examples::CallExample;
pub use files::ConsoleData;
use follow_ups::CallableEndpoints;
use link_table::LinkTable;
use replies::CallReply;
use rules::SchemaTable;
use serde::Serialize;

use crate::api::Api;
use crate::config::ApiServer;
use crate::markdown::plain_text;
use crate::model::{
    BodyEncoding, CallDirection, Endpoint, Operation, QueryPart, RequestBody, Section, UrlPiece,
    href,
};
use crate::schema::{MessageContext, SchemaGraph};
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
    title: &'d str,
    href: String,
    /// The schemas of the query as a whole, if they have rules across its parameters.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    query_schemas: Vec<usize>,
    /// The successful responses that have links.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    replies: Vec<CallReply<'d>>,
    /// The node of the endpoint's resource in the [`LinkTable`], for `{"rel": "self"}` and `cfRecurse`.
    #[serde(skip_serializing_if = "Option::is_none")]
    resource_node: Option<usize>,
}

/// What the descriptions of all calls share.
struct ConsoleTables<'d> {
    schemas: SchemaTable<'d>,
    links: LinkTable<'d>,
    callable: CallableEndpoints<'d>,
    has_resource_references: bool,
}

impl<'d> ConsoleTables<'d> {
    fn new(api: &'d Api) -> Self {
        let mut callable = CallableEndpoints::default();
        for (_, endpoint) in api.site.endpoints() {
            if is_callable(endpoint) {
                callable.insert(&endpoint.id, endpoint);
            }
        }
        Self {
            schemas: SchemaTable::new(api.schemas()),
            links: LinkTable::new(api),
            callable,
            has_resource_references: api.schemas().has_resource_references(),
        }
    }
}

impl ConsoleCall<'_> {
    /// Returns the positions of the schemas that the call names itself.
    fn schema_positions(&self) -> Vec<usize> {
        let mut positions = self.query_schemas.clone();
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

    /// Returns the positions of the link table's nodes that the call names itself.
    fn node_positions(&self) -> Vec<usize> {
        let of_replies = self.replies.iter().flat_map(|reply| &reply.nodes);
        of_replies.copied().chain(self.resource_node).collect()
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

/// Returns the URL and the variables of each of `servers`, with descriptions as plain text instead of Markdown.
fn offered_servers(servers: &[ApiServer]) -> Vec<ApiServer> {
    let mut offered = servers.to_vec();
    for server in &mut offered {
        server.description = server.description.as_deref().map(plain_text);
        for variable in &mut server.variables {
            variable.description = variable.description.as_deref().map(plain_text);
        }
    }
    offered
}

fn describe_call<'d>(
    api: &'d Api,
    section: &Section,
    endpoint: &'d Endpoint,
    tables: &mut ConsoleTables<'d>,
) -> ConsoleCall<'d> {
    let schemas = &mut tables.schemas;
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

    let mut query_schemas = Vec::new();
    if graph
        .merge(&operation.query_schemas)
        .has_cross_property_rules()
    {
        query_schemas = schemas.add(graph, &operation.query_schemas, MessageContext::REQUEST);
    }

    let replies = replies::for_endpoint(endpoint, &tables.callable, &mut tables.links);
    let mut resource_node = None;
    if tables.has_resource_references && !replies.is_empty() {
        resource_node = tables.links.add(section.schema);
    }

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
        title: &endpoint.title,
        href: endpoint.path_in_site(),
        query_schemas,
        replies,
        resource_node,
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

    // A range such as `image/*` is kept, because the chosen file supplies the exact type.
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
