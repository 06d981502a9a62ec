//! Resolves one method of a link as an endpoint, from its request and its responses.

use std::sync::Arc;

use super::callbacks::describe_callback;
use super::catalog::{PlannedEndpoint, untold_summary};
use super::context::Context;
use super::custom;
use super::fields::{FieldDescriber, link_condition};
use super::further_reading::further_reading;
use super::lifecycle::lifecycle;
use super::link_context::describe_context;
use super::request::{self, DescribedRequest};
use super::responses::{self, ResponseDescriber};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::has_unsafe_scheme;
use crate::model::{
    CallDirection, EncodedRequest, Endpoint, EndpointSource, FurtherReading, Parameter, Relation,
    Response, WrittenExample,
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
    if let Some(success) = &mut success {
        success.edit_example(context, |schemas, body| {
            request::match_ids(context, &mut href, schemas, body)
        });
    }
    let has_success = success.is_some();

    let request = request::describe(context, fields, planned, href, &defaults.headers);
    let responses = describer.endpoint_responses(planned, success, &request.operation);
    let job_result = describer.job_result(planned);

    let endpoint = assemble(
        context,
        planned,
        request,
        responses,
        has_success,
        job_result,
    );
    context.count_text(text_bytes(&endpoint));
    endpoint
}

/// Puts the parts of an endpoint together. If it `has_success`, that is the first of `responses`.
fn assemble<'a>(
    context: &Context<'a>,
    planned: &PlannedEndpoint<'a>,
    mut request: DescribedRequest,
    mut responses: Vec<Arc<Response>>,
    has_success: bool,
    job_result: Option<Response>,
) -> Endpoint {
    let link = planned.link;
    let direction = request.operation.direction;
    let success = match responses.first() {
        Some(first) if has_success => Some(first.as_ref()),
        _ => None,
    };

    for example in &mut request.examples {
        let samples = code_samples(context, planned, direction, &example.request);
        example.curl = samples.curl;
        example.samples = samples.shown;
        if let Some(success) = success {
            example.response = responses::matching_example(context, success, example);
        }
    }
    let samples = code_samples(context, planned, direction, &request.example);

    let relation = match direction {
        CallDirection::Webhook => None,
        _ => relation(context, link, &planned.method, success),
    };
    let mut method = planned.method.clone();
    let mut response = success.and_then(|success| success.example.clone());
    if direction == CallDirection::NotHttp {
        method.clear();
        responses.clear();
        response = None;
    }

    let mut request_media_types = Vec::new();
    if !request.operation.other_bodies.is_empty() {
        request_media_types = request.operation.body_media_types();
    }

    // The URL of a webhook is the client's own, so its name stands in that place.
    let uri = match link.webhook_name {
        Some(name) => name.to_owned(),
        None => request.uri,
    };

    let rel = link.rels.join(" ");
    let security = &request.operation.security;
    let attributes = &context.project.config.endpoint_options.attributes;
    Endpoint {
        id: planned.id.clone(),
        page: planned.page.clone(),
        title: planned.title.clone(),
        description: description(link, &planned.title),
        path_descriptions: path_descriptions(link),
        external_docs: external_docs(context, link),
        operation_id: link.operation_id.map(str::to_owned),
        rel: if rel.is_empty() { None } else { Some(rel) },
        relation,
        condition: link_condition(context, link),
        method,
        is_webhook: link.is_webhook,
        webhook_name: link.webhook_name.map(str::to_owned),
        callback: describe_callback(context, link),
        callbacks: context.project.endpoints.callbacks_of(link),
        href: link.written_href.to_owned(),
        needed_credentials: security.clone(),
        is_public: security.as_ref().is_some_and(Vec::is_empty),
        own_servers: request.operation.own_servers.clone(),
        uri,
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
        response,
        responses,
        has_success,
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
fn relation(
    context: &Context,
    link: &Link,
    method: &str,
    success: Option<&Response>,
) -> Option<Relation> {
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
        target: success.and_then(|success| success.resource.clone()),
        anchor: link.anchor.map(str::to_owned),
        anchor_text: describe_context(context, link),
    })
}

/// Returns what is said about the link's path, unless the link itself says the same.
fn path_descriptions(link: &Link) -> Vec<String> {
    let mut texts = Vec::new();
    for &text in &link.path_descriptions {
        if link.title != Some(text) && link.description != Some(text) {
            texts.push(text.to_owned());
        }
    }
    texts.dedup();
    texts
}

fn external_docs(context: &Context, link: &Link) -> Option<FurtherReading> {
    let docs = link.external_docs?;
    if has_unsafe_scheme(docs.url) {
        let message = "the URL of these `externalDocs` could run code, so they are left out";
        let warning = Diagnostic::warning(Code::BrokenLink, message)
            .at(link.place.location())
            .help("write a URL that starts with `https://`");
        context.warn(warning);
        return None;
    }
    further_reading(docs)
}

/// Returns the description of `link`, after its summary if the `title` has no room for all of that.
fn description(link: &Link, title: &str) -> Option<String> {
    match (untold_summary(link, title), link.description) {
        (Some(summary), Some(text)) if !text.contains(summary) => {
            Some(format!("{summary}\n\n{text}"))
        }
        (summary, text) => text.or(summary).map(str::to_owned),
    }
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
        for content in response.contents() {
            if let Some(example) = &content.example {
                bytes += example.len();
            }
        }
    }
    bytes
}
