//! Turns the follow-ups of a response, which are OpenAPI's `links`, into links that a reply offers.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::reply_link::{LinkParameter, LinkValue, ReplyLink};
use crate::model::{Endpoint, FollowUp, Response, ValueSource};
use crate::resolve::parse_expression;

/// The endpoints that the console can call, by id.
pub type CallableEndpoints<'d> = FxHashMap<&'d str, &'d Endpoint>;

/// Returns a link for each follow-up of `response` whose target can be called.
pub fn links_of<'d>(response: &Response, callable: &CallableEndpoints<'d>) -> Vec<ReplyLink<'d>> {
    let mut links = Vec::new();
    for follow_up in &response.follow_ups {
        if let Some(target) = callable.get(follow_up.target.id.as_str()) {
            links.push(link_to(target, follow_up));
        }
    }
    links
}

fn link_to<'d>(target: &'d Endpoint, follow_up: &FollowUp) -> ReplyLink<'d> {
    let mut link = ReplyLink::to(target);
    for given in &follow_up.values {
        let from = link_value(&given.value);
        let Some(name) = &given.name else {
            link.body = Some(from);
            continue;
        };

        let mut parameters = target.operation.parameters.iter();
        let found = parameters.find(|parameter| {
            Some(parameter.place.name()) == given.place && parameter.name == *name
        });
        if let Some(parameter) = found {
            let filled = LinkParameter::new(parameter.place, name, from, parameter.required);
            link.parameters.push(filled);
        }
    }
    link
}

/// Reads a constant, a runtime expression, or a value that has expressions inside.
fn link_value(value: &Value) -> LinkValue {
    match value {
        Value::String(text) => match parse_expression(text) {
            Some(source) => from_source(source),
            None => text_with_expressions(text),
        },
        Value::Array(items) => LinkValue::List(items.iter().map(link_value).collect()),
        Value::Object(members) => {
            let members = members
                .iter()
                .map(|(name, member)| (name.clone(), link_value(member)));
            LinkValue::Object(members.collect())
        }
        _ => LinkValue::constant(value),
    }
}

/// Splits a text such as `pen-{$response.body#/id}` into constants and expressions.
fn text_with_expressions(text: &str) -> LinkValue {
    let mut pieces = Vec::new();
    for piece in text.split_inclusive('}') {
        if let Some(start) = piece.rfind('{')
            && let Some(source) = parse_expression(&piece[start..])
        {
            pieces.push(LinkValue::constant(&piece[..start].into()));
            pieces.push(from_source(source));
        } else {
            pieces.push(LinkValue::constant(&piece.into()));
        }
    }
    LinkValue::Text(pieces)
}

fn from_source(source: ValueSource) -> LinkValue {
    match (source.message, source.place) {
        ("response", "body") => LinkValue::Reply(vec![source.key]),
        ("response", "header") => LinkValue::ReplyHeader(source.key),
        (_, "body") => LinkValue::SentBody(source.key),
        (_, "url" | "method" | "status") => LinkValue::Exchange(source.place),
        (_, place) => LinkValue::Sent(format!("{place}.{}", source.key)),
    }
}
