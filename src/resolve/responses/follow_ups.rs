//! Describes the requests that a client can make with the values in a response.

use crate::labels::Phrase;
use crate::load::Node;
use crate::model::{FollowUp, FollowUpValue};
use crate::resolve::context::Context;
use crate::resolve::expressions::{describe_value, parse_expression};
use crate::schema::{Link, ResponseSpec};
use crate::util::text::code_span;

/// The places of parameters. A name that is in several belongs to the first.
const PLACES: [&str; 4] = ["path", "query", "header", "cookie"];

/// Describes the follow-ups of `response`, without those whose target is not on the site.
pub fn follow_ups<'a>(context: &Context<'a>, response: &'a ResponseSpec<'a>) -> Vec<FollowUp> {
    let mut described = Vec::new();
    for spec in &response.follow_ups {
        let Some(target) = context.project.endpoints.get(&spec.target) else {
            continue;
        };

        let mut values = Vec::new();
        for (name, value) in &spec.parameters {
            values.push(parameter_value(context, target.planned.link, name, value));
        }
        if let Some(body) = spec.body {
            values.push(body_value(context, body));
        }
        described.push(FollowUp {
            name: spec.name.to_owned(),
            description: spec.description.map(str::to_owned),
            target: target.link(),
            values,
        });
    }
    described
}

fn parameter_value(
    context: &Context,
    target: &Link,
    written_name: &str,
    node: &Node,
) -> FollowUpValue {
    let (place, name) = find_parameter(context, target, written_name);
    let value = node.to_value();
    let words = describe_value(context.labels, &value);
    FollowUpValue {
        name: Some(name.to_owned()),
        place,
        written_name: Some(written_name.to_owned()),
        source: value.as_str().and_then(parse_expression),
        value,
        text: context
            .labels
            .format(Phrase::SetParameter, &[&code_span(name), &words]),
    }
}

fn body_value(context: &Context, node: &Node) -> FollowUpValue {
    let value = node.to_value();
    let words = describe_value(context.labels, &value);
    FollowUpValue {
        name: None,
        place: Some("body"),
        written_name: None,
        source: value.as_str().and_then(parse_expression),
        value,
        text: context.labels.format(Phrase::SendAsBody, &[&words]),
    }
}

/// Returns the place and the name of the parameter of `target` that is `written` as `id` or `path.id`.
fn find_parameter<'n>(
    context: &Context,
    target: &Link,
    written: &'n str,
) -> (Option<&'static str>, &'n str) {
    for place in PLACES {
        if has_parameter(context, target, place, written) {
            return (Some(place), written);
        }
    }
    if let Some((prefix, name)) = written.split_once('.')
        && let Some(place) = PLACES.into_iter().find(|place| *place == prefix)
    {
        return (Some(place), name);
    }
    (None, written)
}

fn has_parameter(context: &Context, link: &Link, place: &str, name: &str) -> bool {
    let schemas = match place {
        "path" => return link.variable_names().any(|variable| variable == name),
        "query" => link.query.as_slice(),
        "header" => link.headers.schemas.as_slice(),
        _ => link.cookies.as_slice(),
    };
    context.graph.merge(schemas).declares(name)
}
