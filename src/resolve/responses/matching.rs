//! Finds the example response that goes with one of several example requests.
//!
//! If both the request and the response choose between a card and a bank account, the request that
//! sends a card should be answered with a card.

use std::sync::Arc;

use serde_json::Value;

use crate::example::Audience;
use crate::model::{RequestExample, Response};
use crate::resolve::context::Context;
use crate::resolve::fields::choices;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};
use crate::util::media_type::is_json;

/// Returns an example of the choice of `success` that `request` makes. Returns `None` if no single
/// choice matches, or if the usual example will do.
pub fn matching_example(
    context: &Context,
    success: &Response,
    request: &RequestExample,
) -> Option<Arc<str>> {
    let is_one_json_value = success.media_type.as_deref().is_some_and(is_json) && !success.list;
    if !is_one_json_value || !success.all_examples.is_empty() {
        return None;
    }
    let body = success.body.as_ref()?;

    let choices = choices(context, &ValueType::new(context.graph, &body.schemas));
    let mut matching = choices.iter().filter(|choice| {
        request.name.as_ref() == Some(&choice.title)
            || matches_constants(context.graph, choice.id, &request.value)
    });
    let (Some(choice), None) = (matching.next(), matching.next()) else {
        return None;
    };

    if let Some(usual) = &body.value
        && context.examples.search.accepts(&[choice.id], usual)
    {
        return None;
    }
    let schemas: SchemaIds = body.schemas.iter().copied().chain([choice.id]).collect();
    let example = context.examples.of_body(&schemas, Audience::Response)?;
    Some(example.text)
}

/// Whether `value` has some constant property of `choice`, and contradicts none.
fn matches_constants(graph: SchemaGraph, choice: SchemaId, value: &Value) -> bool {
    let mut has_match = false;
    for (name, property) in graph.merge(&[choice]).properties() {
        if let Some(actual) = value.get(name)
            && let Some([constant]) = graph.merge(&property.schemas).allowed_values().as_deref()
        {
            if actual != *constant {
                return false;
            }
            has_match = true;
        }
    }
    has_match
}
