//! Works out the body of a link that has no schema for one.

use super::media_types::stated_media_types;
use crate::resolve::catalog::PlannedEndpoint;
use crate::resolve::context::Context;
use crate::schema::{Link, Resource, SchemaId};
use crate::util::media_type::{is_json, is_structured_data, is_xml};

/// Returns the schema of the value that a `self` link is on, if the endpoint replaces or patches
/// that value. `media_type` is the one that the link states.
pub fn replaced_instance(
    context: &Context,
    planned: &PlannedEndpoint,
    media_type: Option<&str>,
) -> Option<SchemaId> {
    let link = planned.link;
    let sends_its_target = match planned.method.as_str() {
        "PUT" => true,
        "PATCH" => link.hinted_values("accept-patch").next().is_some(),
        _ => false,
    };
    let states_other_content =
        link.request_example.is_some() || !media_type.is_none_or(is_structured_data);
    if !sends_its_target || states_other_content || !link.has_rel(&["self"]) {
        return None;
    }

    let resource = context.entry?.resource;
    if resource.is_index || is_action(resource, link) {
        return None;
    }
    let instance = link.instance_schema(context.graph);
    if context.graph.merge(&[instance]).has_structure() {
        Some(instance)
    } else {
        None
    }
}

/// Whether a `self` link with a `method` has another URL than the one at which the resource is
/// read. Draft-04 schemas often use `self` for an action, such as `PUT /apps/{id}/lock`.
fn is_action(resource: &Resource, link: &Link) -> bool {
    if link.method.is_none() {
        return false;
    }
    let mut reading_links = resource
        .links
        .iter()
        .filter(|other| other.has_rel(&["self"]))
        .filter(|other| other.method.as_deref().is_none_or(|method| method == "GET"))
        .peekable();

    let href = link.place.node.text("href").map(without_query);
    reading_links.peek().is_some()
        && reading_links.all(|other| other.place.node.text("href").map(without_query) != href)
}

fn without_query(href: &str) -> &str {
    let path = href.split('?').next().unwrap_or_default();
    path.trim_end_matches(['{', '/'])
}

/// Whether the endpoint takes a document of `media_type`, although no schema describes it.
///
/// Data without a schema mostly means no body, because some authors write `encType` on every link.
/// But a media type that implies the POST, or is one of several, is there for a reason.
pub fn takes_any_document(planned: &PlannedEndpoint, media_type: &str) -> bool {
    if !is_structured_data(media_type) {
        return true;
    }

    let link = planned.link;
    let implies_the_post =
        planned.method == "POST" && link.method.is_none() && link.has_submission_media_type;
    let is_one_of_several = stated_media_types(link, &planned.method).len() > 1;
    let is_document = is_json(media_type) || is_xml(media_type);
    is_document && (implies_the_post || is_one_of_several)
}
