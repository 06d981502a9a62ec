//! Resolves one method of a link as an endpoint, from its request and its responses.

use std::sync::Arc;

use super::catalog::PlannedEndpoint;
use super::context::Context;
use super::custom;
use super::fields::{FieldDescriber, link_condition};
use super::lifecycle::lifecycle;
use super::link_context::describe_context;
use super::request::{self, DescribedRequest};
use super::responses::{self, ResponseDescriber};
use crate::model::{
    CallDirection, EncodedRequest, Endpoint, EndpointSource, Parameter, Relation, Response,
    WrittenExample,
};
use crate::sample::{self, Samples};
use crate::schema::{CodeSample, Link};

/// Values of `rel` that only name what the method does to the link's own resource.
const ACTION_RELS: [&str; 11] = [
    "self",
    "instances",
    "create",
    "update",
    "destroy",
    "delete",
    "empty",
    "info",
    "list",
    "show",
    "index",
];

/// The headers and responses that the configuration gives every endpoint.
pub struct EndpointDefaults {
    pub headers: Vec<Parameter>,
    pub responses: Vec<Arc<Response>>,
}

impl EndpointDefaults {
    pub fn new(context: &Context) -> Self {
        let fields = FieldDescriber::new(context);
        let responses = ResponseDescriber::new(context, &fields, &[]).common_responses();
        let headers = request::common_headers(context, &fields);
        Self { headers, responses }
    }
}

/// Resolves the endpoint `planned`.
pub fn endpoint<'a>(
    context: &Context<'a>,
    fields: &FieldDescriber,
    describer: &mut ResponseDescriber<'a>,
    planned: &PlannedEndpoint<'a>,
    defaults: &EndpointDefaults,
) -> Endpoint {
    // The URL and the success must show the same ids, so both are settled before either is described.
    let mut href = request::bind_href(context, planned.link);
    let mut success = responses::success_outline(context, planned);
    success.edit_example(context, |schemas, body| {
        request::match_ids(context, &mut href, schemas, body)
    });

    let request = request::describe(context, fields, planned, href, &defaults.headers);
    let responses = describer.endpoint_responses(planned, success, &request.operation);
    let job_result = describer.job_result(planned);

    let endpoint = assemble(context, planned, request, responses, job_result);
    context.count_text(text_bytes(&endpoint));
    endpoint
}

/// Puts the parts of an endpoint together. The first of `responses` is the success.
fn assemble(
    context: &Context,
    planned: &PlannedEndpoint,
    mut request: DescribedRequest,
    mut responses: Vec<Arc<Response>>,
    job_result: Option<Response>,
) -> Endpoint {
    let link = planned.link;
    let direction = request.operation.direction;
    let success = &responses[0];

    for example in &mut request.examples {
        let samples = code_samples(context, planned, direction, &example.request);
        example.curl = samples.curl;
        example.samples = samples.shown;
        example.response = responses::matching_example(context, success, example);
    }
    let samples = code_samples(context, planned, direction, &request.example);

    let relation = match direction {
        CallDirection::Webhook => None,
        _ => relation(context, link, &planned.method, success),
    };
    let mut method = planned.method.clone();
    if direction == CallDirection::NotHttp {
        method.clear();
        responses.clear();
    }

    let mut request_media_types = Vec::new();
    if !request.operation.other_bodies.is_empty() {
        request_media_types = request.operation.body_media_types();
    }

    let rel = link.rels.join(" ");
    let security = &request.operation.security;
    let attributes = &context.project.config.endpoint_options.attributes;
    Endpoint {
        id: planned.id.clone(),
        title: planned.title.clone(),
        description: link.description.map(str::to_owned),
        rel: if rel.is_empty() { None } else { Some(rel) },
        relation,
        condition: link_condition(context, link),
        method,
        is_webhook: link.is_webhook,
        href: link.written_href.to_owned(),
        needed_credentials: security.clone(),
        is_public: security.as_ref().is_some_and(Vec::is_empty),
        uri: request.uri,
        lifecycle: lifecycle(&[&link.marks]),
        source: EndpointSource {
            file: link.source.file.to_owned(),
            pointer: link.source.pointer.clone(),
        },
        parameters: request.parameters,
        request_media_types,
        request: request.example,
        curl: samples.curl,
        samples: samples.shown,
        request_examples: request.examples,
        written_examples: link.code_samples.iter().map(written_example).collect(),
        job_result,
        other_versions: Vec::new(),
        response: responses
            .first()
            .and_then(|success| success.example.clone()),
        responses,
        custom: custom::of_link(link.place.node, attributes),
        operation: request.operation,
    }
}

/// Writes `request` in each configured language. Only a call to the API has samples.
fn code_samples(
    context: &Context,
    planned: &PlannedEndpoint,
    direction: CallDirection,
    request: &EncodedRequest,
) -> Samples {
    match direction {
        CallDirection::Call => sample::write_samples(
            &planned.method,
            request,
            context.project.config.sample_languages(),
        ),
        _ => Samples::default(),
    }
}

/// Returns the relation of a link that leads to related data, and `None` for a link that only acts
/// on its own resource.
fn relation(context: &Context, link: &Link, method: &str, success: &Response) -> Option<Relation> {
    let names: Vec<_> = link
        .rels
        .iter()
        .filter(|rel| !ACTION_RELS.contains(rel))
        .map(|rel| (*rel).to_owned())
        .collect();

    let can_be_followed = method == "GET" || link.method.is_none();
    let is_relation = (!names.is_empty() && can_be_followed) || link.anchor.is_some();
    if !is_relation {
        return None;
    }
    Some(Relation {
        names,
        target: success.resource.clone(),
        anchor: link.anchor.map(str::to_owned),
        anchor_text: describe_context(context, link),
    })
}

fn written_example(sample: &CodeSample) -> WrittenExample {
    let description = if sample.descriptions.is_empty() {
        None
    } else {
        Some(sample.descriptions.join("\n\n"))
    };
    WrittenExample {
        language: sample.language.to_owned(),
        title: sample.title.map(str::to_owned),
        description,
        request: sample.request.clone(),
        response: sample.response.clone(),
    }
}

/// The size of the endpoint's description, samples and examples. Fields count their own text.
fn text_bytes(endpoint: &Endpoint) -> usize {
    let mut bytes = 0;
    for text in endpoint.description.iter().chain(&endpoint.request.body) {
        bytes += text.len();
    }

    let other_samples = endpoint
        .request_examples
        .iter()
        .flat_map(|example| &example.samples);
    for sample in endpoint.samples.iter().chain(other_samples) {
        bytes += sample.code.len();
    }

    for response in &endpoint.responses {
        if let Some(example) = &response.example {
            bytes += example.len();
        }
    }
    bytes
}
