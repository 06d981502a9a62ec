//! Finds the several ways to call an endpoint: one for each of the author's examples, else one for
//! each choice of the body.

use std::sync::Arc;

use serde_json::Value;

use crate::example::Audience;
use crate::model::{Field, FieldKind};
use crate::resolve::authored::{self, AuthoredExample};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{SchemaId, SchemaIds};

/// How many choices of a body get an example request.
const MAX_CHOICE_VARIANTS: usize = 8;

/// One of several examples of a request's body or query.
pub struct RequestVariant {
    pub title: String,
    pub description: Option<String>,
    /// The id of the field of the choice that the example shows.
    pub choice: Option<String>,
    pub value: Arc<Value>,
}

/// Returns the variants of a body with these `fields`, or none if the usual example says it all.
pub fn body_variants(
    context: &Context,
    schema: SchemaId,
    fields: &[Field],
    audience: Audience,
) -> Vec<RequestVariant> {
    let value_type = ValueType::new(context.graph, &[schema]);
    let examples = authored::all_examples(context, &value_type, audience);
    let choices = listed_choices(fields);

    if authored::need_a_list(&examples) {
        let mut variants = authored_variants(context, examples);
        for variant in &mut variants {
            variant.choice = only_matching_choice(context, &choices, &variant.value);
        }
        return variants;
    }

    // The choices of an array's items are not choices of the body, and a single example of the
    // author's is meant to be the only one.
    if value_type.items().is_some() || !examples.is_empty() {
        return Vec::new();
    }

    let mut variants = Vec::new();
    for choice in choices.into_iter().take(MAX_CHOICE_VARIANTS) {
        let schemas: SchemaIds = value_type
            .schemas
            .iter()
            .chain(&choice.schemas)
            .copied()
            .collect();
        if let Some(value) = context.examples.of_request_body(&schemas, audience) {
            variants.push(RequestVariant {
                title: choice.name.clone(),
                description: None,
                choice: Some(choice.id.clone()),
                value,
            });
        }
    }
    if variants.len() > 1 {
        variants
    } else {
        Vec::new()
    }
}

/// Returns the author's examples of the first of the query's `schemas` that needs a list of them.
pub fn query_variants(context: &Context, schemas: &[SchemaId]) -> Vec<RequestVariant> {
    for &id in schemas {
        let value_type = ValueType::new(context.graph, &[id]);
        let examples = authored::own_examples(context, &value_type, Audience::Request);
        if authored::need_a_list(&examples) {
            return authored_variants(context, examples);
        }
    }
    Vec::new()
}

/// Returns the choices of the whole body in the author's order, unless they are folded into a line.
fn listed_choices(body_fields: &[Field]) -> Vec<&Field> {
    let Some(whole) = body_fields
        .iter()
        .find(|field| field.kind == Some(FieldKind::Body))
    else {
        return Vec::new();
    };
    if whole.has_plain_choices {
        return Vec::new();
    }

    let mut choices: Vec<_> = whole.one_of.iter().chain(&whole.any_of).collect();
    choices.sort_by_key(|choice| choice.group.map(|group| group.group));
    choices
}

/// Returns the id of the choice that accepts `value`, if exactly one does.
fn only_matching_choice(context: &Context, choices: &[&Field], value: &Value) -> Option<String> {
    let mut matching = choices
        .iter()
        .filter(|choice| context.examples.search.accepts(&choice.schemas, value));
    match (matching.next(), matching.next()) {
        (Some(only), None) => Some(only.id.clone()),
        _ => None,
    }
}

/// Turns each example into a variant. One without a title gets a number.
fn authored_variants(context: &Context, examples: Vec<AuthoredExample>) -> Vec<RequestVariant> {
    let mut variants = Vec::new();
    for (position, example) in examples.into_iter().enumerate() {
        let title = match example.title {
            Some(title) => title.to_owned(),
            None => format!("{} {}", context.labels.get("example"), position + 1),
        };
        variants.push(RequestVariant {
            title,
            description: example.description.map(str::to_owned),
            choice: None,
            value: example.value,
        });
    }
    variants
}
