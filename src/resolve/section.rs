//! A resource as a section, and each of its links and methods as an endpoint.

use std::sync::Arc;

use super::catalog::{Entry, Planned};
use super::context::Context;
use super::fields::Fields;
use super::lifecycle::lifecycle;
use super::request::{self, DescribedRequest};
use super::responses::Responses;
use super::{custom, own_schema};
use crate::example::Audience;
use crate::model::{
    Direction, Endpoint, Linked, Parameter, Relation, Request, Response, Section, Source,
    WrittenExample,
};
use crate::sample::{self, Samples};
use crate::schema::{CodeSample, Link, Schema};

/// Relations that only name what the method does to the link's own resource.
const ACTIONS: [&str; 9] = [
    "self",
    "instances",
    "create",
    "update",
    "destroy",
    "delete",
    "empty",
    "info",
    "list",
];

/// What the configuration gives every endpoint.
pub struct Defaults {
    pub headers: Vec<Parameter>,
    pub responses: Vec<Arc<Response>>,
}

impl Defaults {
    pub fn new(context: &Context) -> Self {
        let fields = Fields::new(context);
        let responses = Responses::new(context, &[]).common(&fields);
        Self {
            responses,
            headers: request::common_headers(context, &fields),
        }
    }
}

pub fn section(context: &Context, entry: &Entry, defaults: &Defaults) -> Section {
    let (graph, id) = (context.graph, entry.resource.schema);
    let fields = Fields::new(context);
    let mut responses = Responses::new(context, &defaults.responses);
    let definition = fields.resource_definition(entry, Audience::Reference);
    let endpoints = entry
        .endpoints
        .iter()
        .take_while(|_| !context.project.is_too_large())
        .map(|planned| endpoint(context, &fields, &mut responses, planned, defaults));
    let mut custom = custom::of_section(graph.get(id).place.node);
    // Only a user's template can read them, and only then are linked responses repeated.
    if context.project.config.in_package_json && matches!(context.project.linked, Linked::Repeated)
    {
        custom.values.extend(own_schema::keys(
            context.project.schemas,
            graph,
            entry.resource,
        ));
    }
    Section {
        id: entry.id.clone(),
        schema_id: graph.get(id).place.id().map(str::to_owned),
        key: prmd_key(graph.get(id)).to_owned(),
        title: entry.title.clone(),
        description: graph
            .merge(&[id])
            .first(|schema| schema.description)
            .map(str::to_owned),
        page: entry.page.clone(),
        lifecycle: lifecycle(&graph.merge(&[id]).marks()),
        endpoints: endpoints.collect(),
        definition,
        types: Vec::new(),
        link_map: None,
        custom,
        schema: id,
    }
}

fn endpoint<'a>(
    context: &Context,
    fields: &Fields,
    responses: &mut Responses<'a>,
    planned: &Planned<'a>,
    defaults: &Defaults,
) -> Endpoint {
    let mut route = request::route(context, planned.link);
    let mut success = responses.success(planned);
    success.edit_example(context, |schemas, body| {
        request::agree_on_ids(context, &mut route, schemas, body)
    });
    let request = request::describe(context, fields, planned, route, &defaults.headers);
    let answers = responses.of_endpoint(fields, planned, success, &request.operation);
    let job_result = responses.job_result(fields, planned);
    let endpoint = Endpoint {
        job_result,
        ..record(context, planned, request, answers)
    };
    context.count_text(text_bytes(&endpoint));
    endpoint
}

fn record(
    context: &Context,
    planned: &Planned,
    mut request: DescribedRequest,
    responses: Vec<Arc<Response>>,
) -> Endpoint {
    let link = planned.link;
    let direction = request.operation.direction;
    let Samples {
        curl,
        shown: samples,
    } = add_samples(context, &planned.method, &mut request, &responses[0]);
    let relation =
        relation(link, &planned.method, &responses[0]).filter(|_| direction != Direction::Webhook);
    let (method, responses) = if direction == Direction::NotHttp {
        Default::default()
    } else {
        (planned.method.clone(), responses)
    };
    Endpoint {
        id: planned.id.clone(),
        title: planned.title.clone(),
        description: link.description.map(str::to_owned),
        rel: Some(link.rels.join(" ")).filter(|rel| !rel.is_empty()),
        relation,
        method,
        is_webhook: link.is_webhook,
        href: link.place.node.text("href").unwrap_or_default().to_owned(),
        needed_credentials: request.operation.security.clone(),
        is_public: request
            .operation
            .security
            .as_ref()
            .is_some_and(Vec::is_empty),
        uri: request.uri,
        lifecycle: lifecycle(&[&link.marks]),
        source: Source {
            file: link.source.file.to_owned(),
            pointer: link.source.pointer.clone(),
        },
        parameters: request.parameters,
        request: request.example,
        curl,
        samples,
        request_examples: request.examples,
        written_examples: link.code_samples.iter().map(written_example).collect(),
        job_result: None,
        other_versions: Vec::new(),
        response: responses
            .first()
            .and_then(|success| success.example.clone()),
        responses,
        custom: custom::of_link(
            link.place.node,
            &context.project.config.endpoint_options.attributes,
        ),
        operation: request.operation,
    }
}

/// Gives each of the request's several examples its samples and its answer, and returns the samples of the usual one.
fn add_samples(
    context: &Context,
    method: &str,
    request: &mut DescribedRequest,
    success: &Response,
) -> Samples {
    let (languages, is_a_call) = (
        context.project.config.sample_languages(),
        request.operation.direction == Direction::Call,
    );
    let samples_of = |request: &Request| {
        if is_a_call {
            sample::all(method, request, languages)
        } else {
            Samples::default()
        }
    };
    for example in &mut request.examples {
        Samples {
            curl: example.curl,
            shown: example.samples,
        } = samples_of(&example.request);
        example.response = super::responses::answer(context, success, example);
    }
    samples_of(&request.example)
}

/// The size of its description, samples and examples. Its fields count their own.
fn text_bytes(endpoint: &Endpoint) -> usize {
    let samples = endpoint.samples.iter().chain(
        endpoint
            .request_examples
            .iter()
            .flat_map(|example| &example.samples),
    );
    let examples = endpoint
        .responses
        .iter()
        .filter_map(|response| response.example.as_deref());
    let texts = samples
        .map(|sample| &sample.code)
        .chain(&endpoint.description)
        .chain(&endpoint.request.body);
    texts
        .map(String::as_str)
        .chain(examples)
        .map(str::len)
        .sum()
}

fn written_example(sample: &CodeSample) -> WrittenExample {
    WrittenExample {
        language: sample.language.to_owned(),
        title: sample.title.map(str::to_owned),
        description: (!sample.descriptions.is_empty()).then(|| sample.descriptions.join("\n\n")),
        request: sample.request.clone(),
        response: sample.response.clone(),
    }
}

fn relation(link: &Link, method: &str, success: &Response) -> Option<Relation> {
    let names: Vec<_> = link
        .rels
        .iter()
        .filter(|rel| !ACTIONS.contains(rel))
        .map(|rel| (*rel).to_owned())
        .collect();
    let is_relation =
        (!names.is_empty() && (method == "GET" || link.method.is_none())) || link.anchor.is_some();
    is_relation.then(|| Relation {
        names,
        target: success.resource.clone(),
        anchor: link.anchor.map(str::to_owned),
    })
}

fn prmd_key<'a>(schema: &Schema<'a>) -> &'a str {
    let id = schema.place.id().filter(|_| schema.parent.is_none());
    id.and_then(|id| id.trim_end_matches('#').rsplit('/').next())
        .unwrap_or(schema.place.name)
}
