//! The example of a success that answers one of several requests.

use std::sync::Arc;

use serde_json::Value;

use crate::example::Audience;
use crate::model::{RequestExample, Response};
use crate::resolve::context::Context;
use crate::resolve::fields::choices;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaId, SchemaIds};
use crate::util::media_type::is_json;

/// Where `success` has the choice that `request` makes, an example of that one. `None` where the usual one will do.
pub fn answer(context: &Context, success: &Response, request: &RequestExample) -> Option<Arc<str>> {
    let is_one_value = success.media_type.as_deref().is_some_and(is_json) && !success.list;
    let body = success
        .body
        .as_ref()
        .filter(|_| is_one_value && success.all_examples.is_empty())?;
    let all = choices(context, &ValueType::new(context.graph, &body.schemas), 0);
    let mut alike = all.iter().filter(|choice| {
        choice.title == request.title || has_the_tag(context, choice.id, &request.value)
    });
    let choice = alike.next().filter(|_| alike.next().is_none())?;
    let is_shown = body
        .value
        .as_ref()
        .is_some_and(|usual| context.examples.search.accepts(&[choice.id], usual));
    if is_shown {
        return None;
    }
    let schemas: SchemaIds = body.schemas.iter().copied().chain([choice.id]).collect();
    context
        .examples
        .of_body(&schemas, Audience::Response)
        .map(|example| example.text)
}

/// Whether `value` has a constant property of `choice`, and contradicts none.
fn has_the_tag(context: &Context, choice: SchemaId, value: &Value) -> bool {
    let properties = context.graph.merge(&[choice]).properties();
    let agrees =
        |name: &str, schemas: &[SchemaId]| match context.graph.merge(schemas).allowed_values()?[..]
        {
            [only] => Some(value.get(name)? == only),
            _ => None,
        };
    let verdicts: Vec<_> = properties
        .iter()
        .filter_map(|(name, property)| agrees(name, &property.schemas))
        .collect();
    !verdicts.is_empty() && verdicts.iter().all(|agrees| *agrees)
}
