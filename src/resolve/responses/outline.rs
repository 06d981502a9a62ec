//! A response's status, schemas and example, before it is described.

use std::sync::Arc;

use serde_json::Value;

use crate::example::{Audience, has_authored_value};
use crate::load::Node;
use crate::resolve::catalog::Planned;
use crate::resolve::context::Context;
use crate::resolve::examples::Example;
use crate::resolve::value_type::ValueType;
use crate::schema::{Link, ResponseSpec, SchemaId, SchemaIds, Types};
use crate::util::media_type::{holds_data, is_json, is_xml};

/// A section with more links than this is a hub of relations. It shows other resources only in brief.
const HUB_LINKS: usize = 20;
const BRIEF_BYTES: usize = 2_000;
/// What the example of a `default` response is an example of.
const UNLISTED_STATUS: u16 = 500;

/// What is known of a response before it is described.
#[derive(Default)]
pub struct Outline<'a> {
    pub status: u16,
    pub media_type: Option<&'a str>,
    pub schemas: SchemaIds,
    /// The body is a list of what `schemas` describe.
    pub is_list: bool,
    pub example: Option<Example>,
    /// The author wrote the example, as a whole.
    pub is_written: bool,
}

impl Outline<'_> {
    /// Lets `edit` see an example that is an object. Its changes are kept unless the author wrote the example.
    pub fn edit_example(
        &mut self,
        context: &Context,
        edit: impl FnOnce(&[SchemaId], &mut Arc<Value>),
    ) {
        let Some(example) = self
            .example
            .as_mut()
            .filter(|example| example.value.is_object())
        else {
            return;
        };
        let mut body = Arc::clone(&example.value);
        edit(&self.schemas, &mut body);
        if !Arc::ptr_eq(&body, &example.value) && !self.is_written {
            *example = context.examples.with_text(body);
        }
    }
}

pub fn of_listed<'a>(context: &Context, spec: &ResponseSpec<'a>) -> Outline<'a> {
    let schemas = spec
        .schema
        .into_iter()
        .filter(|id| !context.graph.get(*id).is_withheld())
        .collect();
    // A range stands for its first status.
    let status = spec
        .status
        .replace('X', "0")
        .parse()
        .unwrap_or(UNLISTED_STATUS);
    let mut outline = Outline {
        status,
        media_type: spec.media_type,
        schemas,
        ..Outline::default()
    };
    add_example(
        context,
        &mut outline,
        spec.examples.first().map(|example| example.value),
    );
    outline
}

pub fn of_success<'a>(context: &Context<'a>, planned: &Planned<'a>) -> Outline<'a> {
    let link = planned.link;
    let is_null = link.response_media_type == Some("null");
    let added = added_to_a_list(context, planned);
    let usual = usual_status(planned, added.is_some());
    let spec = success_spec(link, usual);
    let status = spec
        .and_then(|spec| spec.status.parse().ok())
        .unwrap_or(usual);
    let of_the_target = link
        .response_media_type
        .filter(|_| !is_a_submission(planned) || added.is_some());
    let media_type = spec.and_then(|spec| spec.media_type).or(of_the_target);
    if is_null || status == 204 || planned.method == "HEAD" {
        return Outline {
            status,
            ..Outline::default()
        };
    }
    let target = link
        .target_schema
        .filter(|_| !is_a_submission(planned) && !is_a_webhooks_payload(link));
    let stated = spec.and_then(|spec| spec.schema).or(added).or(target);
    let schemas = stated
        .or_else(|| implied(context, planned, media_type))
        .filter(|id| !context.graph.get(*id).is_withheld());
    let mut outline = Outline {
        status,
        media_type,
        schemas: schemas.into_iter().collect(),
        ..Outline::default()
    };
    outline.is_list = stated.is_none()
        && link.has_rel(&["instances"])
        && !outline.schemas.is_empty()
        && ValueType::new(context.graph, &outline.schemas)
            .items()
            .is_none();
    add_example(
        context,
        &mut outline,
        link.response_body
            .or(spec.and_then(|spec| Some(spec.examples.first()?.value))),
    );
    outline
}

fn usual_status(planned: &Planned, adds_to_a_list: bool) -> u16 {
    let link = planned.link;
    let stated = link.response_head.and_then(|head| {
        head.split_whitespace()
            .take(2)
            .find_map(|word| word.parse().ok())
    });
    match stated {
        Some(status) => status,
        None if link.response_media_type == Some("null") => 204,
        None if link.has_rel(&["empty"]) => 202,
        None if adds_to_a_list
            || (link.has_rel(&["create"]) && planned.method != "GET" && !link.is_webhook) =>
        {
            201
        }
        None => 200,
    }
}

/// Whether this is the POST of a link with no method. Its `targetSchema` describes the target, and not the reply.
fn is_a_submission(planned: &Planned) -> bool {
    planned.link.method.is_none() && planned.method == "POST" && !planned.link.is_webhook
}

fn is_a_webhooks_payload(link: &Link) -> bool {
    link.is_webhook && link.schema.or(link.submission_schema).is_none()
}

/// The schema of the items of the target, if a submission sends one such item.
fn added_to_a_list(context: &Context, planned: &Planned) -> Option<SchemaId> {
    let (graph, link) = (context.graph, planned.link);
    let sent = graph.merge(&[link
        .submission_schema
        .or(link.schema)
        .filter(|_| is_a_submission(planned))?]);
    let target = graph.merge(&[link
        .target_schema
        .or(link.has_rel(&["self"]).then_some(link.owner))?]);
    let in_an_envelope = target
        .properties()
        .into_values()
        .flat_map(|property| graph.merge(&property.schemas).items());
    let is_what_is_sent = |item: &SchemaId| {
        let item = graph.origin(*item);
        graph.get(item).has_structure() && sent.parts.iter().any(|part| part.id == item)
    };
    target
        .items()
        .into_iter()
        .chain(in_an_envelope)
        .find(is_what_is_sent)
}

/// The schema that holds the link, where the link's relation says that it comes back.
fn implied(context: &Context, planned: &Planned, media_type: Option<&str>) -> Option<SchemaId> {
    let link = planned.link;
    let rels: &[&str] = match is_a_submission(planned) {
        true if link.target_schema.is_some() => &[],
        true => &["create", "update"],
        false => &["instances", "self", "create", "update", "destroy"],
    };
    let is_index = context.entry.is_some_and(|entry| entry.resource.is_index);
    let is_described = context
        .graph
        .merge(&[link.owner])
        .any(|schema| schema.asserts());
    (link.has_rel(rels)
        && !link.is_webhook
        && !is_index
        && is_described
        && can_represent(context, link.owner, media_type))
    .then_some(link.owner)
}

/// The entry of the link's `responses` that is its success, or says more about it.
fn success_spec<'a>(link: &'a Link<'a>, usual: u16) -> Option<&'a ResponseSpec<'a>> {
    let mut successes = link
        .responses
        .iter()
        .filter(|spec| spec.status.starts_with('2') && !spec.status.ends_with('X'));
    let takes_its_place = |spec: &&ResponseSpec| {
        link.target_schema.is_none() || (spec.schema.is_none() && spec.status != "204")
    };
    successes
        .clone()
        .find(|spec| spec.status == usual.to_string())
        .or_else(|| successes.find(takes_its_place))
}

/// Whether a body of this media type can be the value that `schema` describes. A PDF of an invoice is not the invoice.
fn can_represent(context: &Context, schema: SchemaId, media_type: Option<&str>) -> bool {
    media_type.is_none_or(holds_data)
        || context.graph.merge(&[schema]).likely_types() == Types::STRING
}

/// The result of the job that a link starts.
pub fn of_job<'a>(context: &Context, schema: SchemaId) -> Outline<'a> {
    let mut outline = Outline {
        schemas: SchemaIds::from_slice(&[schema]),
        ..Outline::default()
    };
    add_example(context, &mut outline, None);
    outline
}

/// `outline` with another of the author's examples.
pub fn with_example<'a>(context: &Context, outline: &Outline<'a>, written: &Node) -> Outline<'a> {
    let mut other = Outline {
        example: None,
        schemas: outline.schemas.clone(),
        ..*outline
    };
    add_example(context, &mut other, Some(written));
    other
}

fn is_far_from_a_hub(context: &Context, schemas: &[SchemaId]) -> bool {
    let target = context
        .project
        .catalog
        .section_of(context.graph, schemas)
        .map(|position| &context.project.catalog.entries[position]);
    context
        .entry
        .zip(target)
        .is_some_and(|(own, target)| own.endpoints.len() > HUB_LINKS && own.id != target.id)
}

fn add_example(context: &Context, outline: &mut Outline, written: Option<&Node>) {
    outline.is_written = written.is_some();
    outline.example = match written {
        Some(node) => {
            written_value(context, outline, node).map(|value| as_received(context, outline, value))
        }
        None => made_example(context, outline),
    };
}

fn made_example(context: &Context, outline: &Outline) -> Option<Example> {
    let (examples, schemas) = (&context.examples, &outline.schemas);
    let can_be_written = |media: &str| {
        is_json(media) || is_xml(media) || media.contains("text/plain") || media.contains("form")
    };
    if schemas.is_empty()
        || !(outline.media_type.is_none_or(can_be_written)
            || has_authored_value(context.graph, schemas))
    {
        return None;
    }
    let mut example = match outline.status {
        status @ 400.. => examples.of_error(schemas, status)?,
        _ => examples.of_body(schemas, Audience::Response)?,
    };
    if example.text.len() > BRIEF_BYTES && is_far_from_a_hub(context, schemas) {
        let brief = examples.search.brief(schemas, "")?;
        example = examples.with_text(examples.for_audience(brief, schemas, Audience::Response));
    }
    Some(if outline.is_list {
        examples.list_of(&example)
    } else {
        example
    })
}

/// prmd's body is the text of the response, which need not be JSON. It then decides the media type.
fn written_value(context: &Context, outline: &mut Outline, node: &Node) -> Option<Value> {
    let is_json = outline.media_type.is_none_or(is_json);
    let is_a_string = || ValueType::new(context.graph, &outline.schemas).types() == Types::STRING;
    let Some(text) = node
        .as_str()
        .filter(|_| outline.schemas.is_empty() || (is_json && !is_a_string()))
    else {
        return Some(context.graph.all.value(node));
    };
    if let Some(parsed) = serde_json::from_str(text).ok().filter(|_| is_json) {
        return Some(parsed);
    }
    let has_body = !text.trim().is_empty();
    outline.media_type = outline
        .media_type
        .filter(|_| !is_json)
        .or(Some("text/plain"))
        .filter(|_| has_body);
    has_body.then(|| text.into())
}

/// An author's example without the fields that no response has.
fn as_received(context: &Context, outline: &Outline, value: Value) -> Example {
    let filtered = |value: Value| {
        context
            .examples
            .for_audience(value.into(), &outline.schemas, Audience::Response)
    };
    context.examples.with_text(match value {
        Value::Array(items) if outline.is_list => Arc::new(
            items
                .into_iter()
                .map(|item| Arc::unwrap_or_clone(filtered(item)))
                .collect(),
        ),
        value => filtered(value),
    })
}
