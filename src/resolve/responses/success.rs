//! Works out the successful response of a link, which authors seldom state in full.
//!
//! ```json
//! {"rel": "instances", "href": "/apps", "method": "GET"}
//! ```
//!
//! This link states no response, but its `rel` implies one: status 200, with an array of the
//! schema that holds the link.

use std::ops::Range;

use super::explicit::{first_outline, listed_success};
use super::outline::{ResponseOutline, public_schemas};
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Link, ResponseSpec, SchemaId, Types};
use crate::util::media_type::is_structured_data;

const OK: u16 = 200;
const CREATED: u16 = 201;
const ACCEPTED: u16 = 202;
const NO_CONTENT: u16 = 204;
const REDIRECTS: Range<u16> = 300..400;

/// The values of `rel` that imply the value that the link is on, or a list of it, for any method.
const INSTANCE_RELS: [&str; 5] = ["instances", "self", "create", "update", "destroy"];
/// The values of `rel` that imply the same only for a GET of the resource.
const READING_RELS: [&str; 4] = ["show", "info", "list", "index"];
/// Those of both groups that imply a list.
const LIST_RELS: [&str; 3] = ["instances", "list", "index"];

/// Outlines the success of an endpoint. This does not depend on the endpoint's request. Returns
/// `None` if the link states its responses in full, and lists no success.
pub fn success_outline<'a>(
    context: &Context<'a>,
    planned: &PlannedEndpoint<'a>,
) -> Option<ResponseOutline<'a>> {
    if !planned.link.is_explicit {
        return Some(implied_outline(context, planned));
    }
    let spec = listed_success(planned.link)?;
    Some(first_outline(context, planned, spec))
}

fn implied_outline<'a>(
    context: &Context<'a>,
    planned: &PlannedEndpoint<'a>,
) -> ResponseOutline<'a> {
    let link = planned.link;
    if let Some(redirect) = only_redirect(link) {
        return ResponseOutline::of_listed(context, redirect);
    }

    let added_item = item_added_to_list(context, planned);
    let usual_status = usual_status(planned, added_item);
    let spec = success_spec(link, usual_status);

    let mut outline = ResponseOutline {
        status: spec
            .and_then(|spec| spec.status.parse().ok())
            .unwrap_or(usual_status),
        ..ResponseOutline::default()
    };
    if link.has_empty_response() || outline.status == NO_CONTENT || planned.method == "HEAD" {
        return outline;
    }

    outline.media_type = spec.and_then(|spec| spec.media_type);
    if outline.media_type.is_none() && (!is_submission(planned) || added_item.is_some()) {
        outline.media_type = link.response_media_type;
    }

    let stated_schema = spec
        .and_then(|spec| spec.schema)
        .or(added_item)
        .or(returned_target(planned));
    let schema = match stated_schema {
        None if REDIRECTS.contains(&outline.status) => None,
        None => implied_schema(context, planned, outline.media_type),
        stated => stated,
    };
    outline.schemas = public_schemas(context, schema);
    outline.is_list = stated_schema.is_none()
        && link.has_rel(&LIST_RELS)
        && !outline.schemas.is_empty()
        && ValueType::new(context.graph, &outline.schemas)
            .items()
            .is_none();

    let listed_example = spec
        .and_then(|spec| spec.examples.first())
        .map(|example| example.value);
    outline.set_example(context, link.response_body.or(listed_example));
    outline
}

/// Returns the link's first redirect, if the link documents no other success. A 304 only answers
/// a conditional request, so it is never the usual answer.
pub fn only_redirect<'l, 'a>(link: &'l Link<'a>) -> Option<&'l ResponseSpec<'a>> {
    let states_a_body = link.target_schema.is_some()
        || link.response_body.is_some()
        || (link.response_media_type.is_some() && !link.has_empty_response());
    let states_a_status = link.example_status().is_some()
        || link
            .responses
            .iter()
            .any(|spec| spec.status.starts_with('2'));
    if states_a_body || states_a_status {
        return None;
    }

    link.responses
        .iter()
        .find(|spec| spec.status.starts_with('3') && spec.status != "304")
}

/// The status of the success, unless the link's `responses` give another.
fn usual_status(planned: &PlannedEndpoint, added_item: Option<SchemaId>) -> u16 {
    let link = planned.link;
    if let Some(status) = link.example_status() {
        return status;
    }

    let is_create = link.has_rel(&["create"]) && planned.method != "GET" && !link.is_webhook;
    if link.has_empty_response() {
        NO_CONTENT
    } else if link.has_rel(&["empty"]) {
        ACCEPTED
    } else if is_create || added_item.is_some() {
        CREATED
    } else {
        OK
    }
}

/// Returns the entry of the link's `responses` that describes its success: the one with the usual
/// status, else the first 2xx one that does not compete with the link's `targetSchema`.
fn success_spec<'a>(link: &'a Link<'a>, usual_status: u16) -> Option<&'a ResponseSpec<'a>> {
    let mut successes = link
        .responses
        .iter()
        .filter(|spec| spec.status.starts_with('2') && !spec.status.ends_with('X'));

    if let Some(usual) = successes
        .clone()
        .find(|spec| spec.status == usual_status.to_string())
    {
        return Some(usual);
    }
    successes.find(|spec| {
        link.target_schema.is_none() || (spec.schema.is_none() && spec.status != "204")
    })
}

/// Whether this is the POST of a link that states no method. The `targetSchema` of such a link
/// describes the target resource, and not the response to the POST.
fn is_submission(planned: &PlannedEndpoint) -> bool {
    planned.link.method.is_none() && planned.method == "POST" && !planned.link.is_webhook
}

/// Returns the link's `targetSchema`, if that describes the response.
fn returned_target(planned: &PlannedEndpoint) -> Option<SchemaId> {
    let link = planned.link;
    let is_webhook_payload =
        link.is_webhook && link.schema.is_none() && link.submission_schema.is_none();
    if is_submission(planned) || is_webhook_payload {
        return None;
    }
    link.target_schema
}

/// If a submission sends one item of the list that the link targets, returns the item's schema.
/// The list may be the target itself, or one of its properties.
fn item_added_to_list(context: &Context, planned: &PlannedEndpoint) -> Option<SchemaId> {
    if !is_submission(planned) {
        return None;
    }
    let graph = context.graph;
    let link = planned.link;
    let sent = match link.submission_schema.or(link.schema) {
        Some(id) => graph.merge(&[id]),
        None => return None,
    };
    let target = match link.target_schema {
        Some(id) => graph.merge(&[id]),
        None if link.has_rel(&["self"]) => graph.merge(&[link.instance_schema(graph)]),
        None => return None,
    };

    let items_of_properties = target
        .properties()
        .into_values()
        .flat_map(|property| graph.merge(&property.schemas).items());
    let mut candidates = target.items().into_iter().chain(items_of_properties);
    candidates.find(|&item| {
        let origin = graph.origin(item);
        graph.get(origin).has_structure() && sent.parts.iter().any(|part| part.id == origin)
    })
}

/// Returns the schema of the value that the link is on, if the link's `rel` implies that it is the response.
fn implied_schema(
    context: &Context,
    planned: &PlannedEndpoint,
    media_type: Option<&str>,
) -> Option<SchemaId> {
    let link = planned.link;
    let returns_owner = if is_submission(planned) {
        link.target_schema.is_none() && link.has_rel(&["create", "update"])
    } else {
        link.has_rel(&INSTANCE_RELS) || reads_the_resource(context, planned)
    };
    let is_index = context.entry.is_some_and(|entry| entry.resource.is_index);
    if !returns_owner || link.is_webhook || is_index {
        return None;
    }

    // A PDF of an invoice is not the value that the invoice's schema describes.
    let instance = link.instance_schema(context.graph);
    let owner = context.graph.merge(&[instance]);
    let fits_media_type =
        media_type.is_none_or(is_structured_data) || owner.likely_types() == Types::STRING;
    if fits_media_type && owner.any(|schema| schema.has_assertions()) {
        Some(instance)
    } else {
        None
    }
}

/// Whether the endpoint is a GET with one of the [`READING_RELS`], on the resource itself. An
/// example of the author's may show anything, so nothing is implied beside one.
fn reads_the_resource(context: &Context, planned: &PlannedEndpoint) -> bool {
    let link = planned.link;
    let is_on_the_resource = link.context.last().copied() == context.graph.resource;
    let has_example = link.response_body.is_some()
        || link
            .responses
            .iter()
            .any(|spec| spec.status.starts_with('2') && !spec.examples.is_empty());

    planned.method == "GET"
        && link.has_rel(&READING_RELS)
        && is_on_the_resource
        && !has_example
        && !is_below_an_instance(context, link)
}

/// Whether the `href` of `link` goes on from the URL of one instance, as `/hosts/{id}/status` does
/// from `/hosts/{id}`. Such a URL is that of something else.
fn is_below_an_instance(context: &Context, link: &Link) -> bool {
    let (Some(entry), Some(href)) = (context.entry, link.place.node.text("href")) else {
        return false;
    };
    for other in &entry.resource.links {
        if let Some(other_href) = other.place.node.text("href")
            && other_href.ends_with('}')
            && let Some(rest) = href.strip_prefix(other_href)
            && let Some(next_segment) = rest.strip_prefix('/')
            && next_segment.starts_with(char::is_alphabetic)
        {
            return true;
        }
    }
    false
}
