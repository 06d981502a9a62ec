//! What the console knows of each request. `themes/default/try-it-wire.js` has the same types.
//!
//! It is a script and not JSON, because a page from `file://` cannot fetch.

mod controls;
mod credentials;
mod rules;

use std::borrow::Cow;

use controls::{Control, Entry};
use credentials::Credential;
use indexmap::IndexMap;
use rules::Rules;
use serde::Serialize;
use serde_json::Value;

use crate::api::Api;
use crate::config::Server;
use crate::markdown::plain_text;
use crate::model::{
    Direction, Encoding, Endpoint, Operation, Piece, Place, QueryPart, RequestBody, Section, href,
};
use crate::schema::SchemaGraph;

#[derive(Serialize)]
struct Data<'d> {
    labels: IndexMap<&'d str, &'d str>,
    servers: Vec<Server>,
    endpoints: IndexMap<&'d str, Call<'d>>,
    schemas: Rules<'d>,
}

#[derive(Serialize)]
struct Call<'d> {
    method: &'d str,
    server: String,
    is_on_the_api: bool,
    path: Vec<Part<'d>>,
    query: Vec<Pair<'d>>,
    parameters: Vec<Control<'d>>,
    ways: Vec<Vec<Credential<'d>>>,
    body: Option<Body<'d>>,
    /// One for each tab of the page.
    examples: Vec<Example<'d>>,
    /// Each status, with where it is described.
    responses: Vec<(String, String)>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Part<'d> {
    Text(Cow<'d, str>),
    Parameter(usize),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Pair<'d> {
    Parameter(usize),
    Parts(Vec<Part<'d>>),
}

#[derive(Serialize)]
struct Body<'d> {
    media_type: &'d str,
    encoding: &'static str,
    schemas: Vec<usize>,
    also_required: &'d [String],
    is_partial: bool,
    /// Of a form.
    members: Vec<Control<'d>>,
}

#[derive(Serialize)]
struct Example<'d> {
    parameters: Vec<Entry>,
    members: Vec<Entry>,
    body: Option<&'d str>,
}

fn can_be_called(endpoint: &Endpoint) -> bool {
    endpoint.operation.direction == Direction::Call && endpoint.curl.is_some()
}

pub fn has_calls(api: &Api) -> bool {
    api.site
        .endpoints()
        .any(|(_, endpoint)| can_be_called(endpoint))
}

pub fn data(api: &Api) -> Vec<u8> {
    let site = &api.site;
    let mut rules = Rules::new(api.schemas());
    let calls = site.endpoints().filter(|(_, one)| can_be_called(one));
    let endpoints: IndexMap<_, _> = calls
        .map(|(section, one)| (&*one.id, call(api, section, one, &mut rules)))
        .collect();
    let in_words = |server: &Server| Server {
        description: server.description.as_deref().map(plain_text),
        ..server.clone()
    };
    let data = Data {
        labels: site.labels.of_the_console().collect(),
        servers: site.servers.iter().map(in_words).collect(),
        endpoints,
        schemas: rules.closed(),
    };
    [
        &b"window.hyperdocsConsole="[..],
        &serde_json::to_vec(&data).unwrap_or_default(),
        b";\n",
    ]
    .concat()
}

fn call<'d>(
    api: &'d Api,
    section: &Section,
    endpoint: &'d Endpoint,
    rules: &mut Rules,
) -> Call<'d> {
    let (graph, operation) = (api.graph(section), &endpoint.operation);
    let ways = credentials::ways(&api.site, endpoint);
    let parameters = controls::of_parameters(graph, operation, &ways, rules);
    let body = operation
        .body
        .as_ref()
        .map(|described| body(graph, described, rules));
    let examples = examples(
        endpoint,
        &parameters,
        body.as_ref().map_or(&[], |body| &body.members),
    );
    let responses = endpoint.responses.iter().map(|response| {
        (
            response.status.to_string(),
            response
                .shared
                .clone()
                .unwrap_or_else(|| href(&section.page, &response.id)),
        )
    });
    Call {
        method: &endpoint.method,
        server: operation.example_server(),
        is_on_the_api: operation.is_on_the_api,
        path: parts(&operation.path),
        query: operation.query.iter().map(pair).collect(),
        parameters,
        ways,
        body,
        examples,
        responses: responses.collect(),
    }
}

fn parts(pieces: &[Piece]) -> Vec<Part<'_>> {
    let part = |piece| match piece {
        &Piece::Parameter(position) => Part::Parameter(position),
        Piece::Text(text) => Part::Text(text.into()),
    };
    pieces.iter().map(part).collect()
}

fn pair(part: &QueryPart) -> Pair<'_> {
    match part {
        QueryPart::Parameter(position) => Pair::Parameter(*position),
        QueryPart::Pieces(pieces) => Pair::Parts(parts(pieces)),
        QueryPart::Fixed { name, value } => Pair::Parts(vec![Part::Text(
            crate::util::uri::fixed_pair(name, value).into(),
        )]),
    }
}

fn body<'d>(graph: SchemaGraph<'d>, described: &'d RequestBody, rules: &mut Rules) -> Body<'d> {
    let (encoding, members) = match &described.encoding {
        Encoding::Json => ("json", &[][..]),
        Encoding::JsonLines => ("lines", &[][..]),
        Encoding::Form(members) => ("form", &members[..]),
        Encoding::Multipart(members) => ("multipart", &members[..]),
        Encoding::Xml | Encoding::Text => ("text", &[][..]),
        Encoding::Binary => ("file", &[][..]),
    };
    let is_a_form = matches!(
        described.encoding,
        Encoding::Form(_) | Encoding::Multipart(_)
    );
    Body {
        media_type: &described.media_type,
        encoding,
        schemas: rules.positions(&described.schemas),
        also_required: &described.also_required,
        is_partial: described.is_partial,
        members: if is_a_form {
            controls::of_members(graph, described, members, rules)
        } else {
            Vec::new()
        },
    }
}

fn examples<'d>(
    endpoint: &'d Endpoint,
    parameters: &[Control],
    members: &[Control],
) -> Vec<Example<'d>> {
    let Operation {
        parameters: usual,
        body,
        ..
    } = &endpoint.operation;
    let example = |text: &'d Option<String>, data: Option<&Value>, query: Option<&Value>| Example {
        parameters: parameters
            .iter()
            .zip(usual)
            .map(|(control, usual)| {
                let own = query
                    .filter(|_| usual.place != Place::Header)
                    .map(|query| usual.value_in(query));
                control.entry(own.unwrap_or(&usual.value))
            })
            .collect(),
        members: members
            .iter()
            .map(|control| control.entry(data.map_or(&Value::Null, |data| &data[control.name])))
            .collect(),
        body: text.as_deref().filter(|_| members.is_empty()),
    };
    let tabs = endpoint.request_examples.iter().map(|tab| match body {
        Some(_) => example(&tab.request.body, Some(&tab.value), None),
        None => example(&tab.request.body, None, Some(&tab.value)),
    });
    let only = || {
        example(
            &endpoint.request.body,
            body.as_ref().and_then(|body| body.value.as_deref()),
            None,
        )
    };
    tabs.chain(endpoint.request_examples.is_empty().then(only))
        .collect()
}
