//! Chooses the values of `Accept` and `Content-Type` for a link that states its request in full.
//!
//! Such a link may list these headers as parameters. They keep their place on the page, but their
//! values must agree with the body that is sent and with the response that is shown.

use serde_json::Value;

use crate::example::has_authored_value;
use crate::model::{Parameter, ParameterPlace, RequestBody};
use crate::resolve::context::Context;
use crate::resolve::fields::ParameterGroup;
use crate::schema::Link;
use crate::util::media_type::{JSON, covers, has_essence, is_json, json_rank};

const ANY_TYPE: &str = "*/*";

/// Returns the media types of the link's success.
fn offered_media_types<'a>(link: &Link<'a>) -> Vec<&'a str> {
    // In this order, a code stands before its range, and `default` is last.
    let success = link
        .responses
        .iter()
        .filter(|response| response.status.starts_with('2') || response.status == "default")
        .min_by_key(|response| &response.status);
    let Some(success) = success else {
        return Vec::new();
    };
    let others = success
        .other_contents
        .iter()
        .map(|content| content.media_type);
    success.media_type.into_iter().chain(others).collect()
}

/// Returns the one of `offered` in which the page shows a response.
fn shown_media_type<'a>(offered: &[&'a str]) -> Option<&'a str> {
    offered
        .iter()
        .copied()
        .min_by_key(|media_type| json_rank(media_type))
}

/// Returns the media type that a request must ask for in order to get the response that is shown.
pub fn needed_accept<'a>(link: &Link<'a>) -> Option<&'a str> {
    let offered = offered_media_types(link);
    let shown = shown_media_type(&offered)?;
    let is_only_json = has_essence(shown, JSON) && offered.iter().all(|other| is_json(other));
    if is_only_json || has_essence(shown, ANY_TYPE) {
        None
    } else {
        Some(shown)
    }
}

/// Sets the values of the link's own `Accept` and `Content-Type` among `headers`, and the examples
/// of their fields in `group`.
pub fn settle_media_headers(
    context: &Context,
    link: &Link,
    body: Option<&RequestBody>,
    headers: &mut [Parameter],
    group: &mut ParameterGroup,
) {
    for header in headers {
        if header.place != ParameterPlace::Header || header.schemas.is_empty() {
            continue;
        }
        let value = if header.name.eq_ignore_ascii_case("accept") {
            accept_value(context, link, header)
        } else if header.name.eq_ignore_ascii_case("content-type") {
            content_type_value(context, body, header)
        } else {
            continue;
        };

        let is_needed = header.required || !header.value.is_null();
        header.value = match &value {
            Some(value) if is_needed => Value::from(value.as_str()),
            _ => Value::Null,
        };
        if let Some(field) = group
            .fields
            .iter_mut()
            .find(|field| field.name == header.name)
        {
            let value = value.map(Value::from);
            field.example = value
                .as_ref()
                .map(|value| context.project.hooks.example_text(value));
            field.value = value.map(Box::new);
        }
    }
}

fn authored_text<'p>(context: &Context, header: &'p Parameter) -> Option<&'p str> {
    if has_authored_value(context.graph, &header.schemas) {
        header.value.as_str()
    } else {
        None
    }
}

/// The author's value stays if it gets the response that is shown, or if no other is valid.
fn accept_value(context: &Context, link: &Link, header: &Parameter) -> Option<String> {
    let shown = shown_media_type(&offered_media_types(link));
    let value = match (authored_text(context, header), shown) {
        (Some(authored), Some(shown)) => {
            let gets_it = covers(authored, shown) || (is_json(authored) && is_json(shown));
            let is_valid = context
                .examples
                .search
                .accepts(&header.schemas, &shown.into());
            if gets_it || !is_valid || shown == ANY_TYPE {
                authored
            } else {
                shown
            }
        }
        (Some(only), None) | (None, Some(only)) => only,
        (None, None) => ANY_TYPE,
    };

    if value == ANY_TYPE && !header.required {
        None
    } else {
        Some(value.to_owned())
    }
}

fn content_type_value(
    context: &Context,
    body: Option<&RequestBody>,
    header: &Parameter,
) -> Option<String> {
    match (body, authored_text(context, header)) {
        (Some(body), _) => Some(body.example_media_type.clone()),
        (None, Some(authored)) => Some(authored.to_owned()),
        (None, None) if header.required => Some(JSON.to_owned()),
        (None, None) => None,
    }
}
