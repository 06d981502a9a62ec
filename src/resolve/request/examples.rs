//! Makes the example requests of an endpoint that has several: one for each variant of its body or
//! its query, and at least one for each media type that the link lists.

use std::sync::Arc;

use serde_json::Value;

use super::body::body_audience;
use super::variants::{RequestVariant, body_variants, query_variants};
use crate::model::{Field, Operation, RequestBody, RequestExample};
use crate::resolve::context::Context;
use crate::resolve::wire::{self, ExampleCredential};
use crate::schema::Link;

/// Returns the example requests, or none if the `usual` one says it all. `body_fields` are those of
/// the usual body.
pub fn request_examples(
    context: &Context,
    link: &Link,
    usual: &Operation,
    body_fields: &[Field],
    credentials: &[ExampleCredential],
) -> Vec<RequestExample> {
    if link.bodies.len() > 1 && !usual.other_bodies.is_empty() {
        return examples_by_media_type(context, link, usual, body_fields, credentials);
    }

    let variants = match &usual.body {
        Some(body) => variants_of(context, link, body, body_fields),
        None => query_variants(context, &usual.query_schemas),
    };
    variants
        .into_iter()
        .map(|variant| example_of(context, usual, variant, credentials))
        .collect()
}

fn examples_by_media_type(
    context: &Context,
    link: &Link,
    usual: &Operation,
    usual_fields: &[Field],
    credentials: &[ExampleCredential],
) -> Vec<RequestExample> {
    let mut operation = usual.clone();
    operation.other_bodies.clear();

    let mut examples = Vec::new();
    for (position, body) in usual.bodies().enumerate() {
        operation.body = Some(body.clone());
        // The choices of a body get their examples only once, in the usual media type.
        let fields = if position == 0 { usual_fields } else { &[] };
        let variants = variants_of(context, link, body, fields);

        if variants.is_empty() {
            let variant = RequestVariant {
                title: body.media_type.clone(),
                description: None,
                choice: None,
                value: body.value.clone().unwrap_or_default(),
            };
            let mut example = example_of(context, &operation, variant, credentials);
            example.name = None;
            example.body_position = position;
            examples.push(example);
        }
        for variant in variants {
            let mut example = example_of(context, &operation, variant, credentials);
            example.title = format!("{} ({})", example.title, body.media_type);
            example.body_position = position;
            examples.push(example);
        }
    }
    examples
}

fn variants_of(
    context: &Context,
    link: &Link,
    body: &RequestBody,
    fields: &[Field],
) -> Vec<RequestVariant> {
    body.schemas
        .iter()
        .flat_map(|schema| body_variants(context, *schema, fields, body_audience(link)))
        .collect()
}

/// Returns the request that sends `variant` as the body of `usual`, or else as its query.
fn example_of(
    context: &Context,
    usual: &Operation,
    variant: RequestVariant,
    credentials: &[ExampleCredential],
) -> RequestExample {
    let mut operation = usual.clone();
    match &mut operation.body {
        Some(body) => body.value = Some(Arc::clone(&variant.value)),
        None => set_url_values(&mut operation, &variant.value),
    }
    RequestExample {
        name: Some(variant.title.clone()),
        title: variant.title,
        body_position: 0,
        description: variant.description,
        choice: variant.choice,
        value: variant.value,
        request: wire::request(context.graph, &operation, credentials),
        response: None,
        samples: Vec::new(),
        curl: None,
    }
}

/// Makes the URL of `operation` send only the parameters in `example`, and the required ones.
pub fn set_url_values(operation: &mut Operation, example: &Value) {
    for parameter in &mut operation.parameters {
        if parameter.place.is_in_url() {
            parameter.value = parameter.value_in(example).clone();
        }
    }
}
