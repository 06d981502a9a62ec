//! The examples of a response, as the text of its media type.

use std::sync::Arc;

use super::outline::{Outline, with_example};
use crate::example::Audience;
use crate::model::{NamedExample, Payload};
use crate::resolve::authored::{self, Authored};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::resolve::wire::body;
use crate::schema::Example;
use crate::util::media_type::{JSON, is};

pub fn body_text(
    context: &Context,
    outline: &Outline,
    media_type: Option<&str>,
) -> Option<Arc<str>> {
    let (example, media_type) = outline.example.as_ref().zip(media_type)?;
    if is(media_type, JSON) {
        return Some(Arc::clone(&example.text));
    }
    let schemas = ValueType::new(context.graph, &outline.schemas).schemas;
    let body = body::describe(
        context.graph,
        media_type.to_owned(),
        schemas,
        Some(Arc::clone(&example.value)),
    );
    match (body::payload(context.graph, &body), example.value.as_str()) {
        (Payload::Json(_), _) => Some(Arc::clone(&example.text)),
        // The bytes of a file cannot be shown, but what an author wrote in their place can.
        (Payload::File(_), text) => text.map(Arc::from),
        (payload, _) => payload.text().map(Arc::from),
    }
}

/// The response's examples where one would not do, and then those of its schema if it has `written` ones of its own.
pub fn named_examples(
    context: &Context,
    outline: &Outline,
    media_type: Option<&str>,
    written: &[Example],
) -> (Vec<NamedExample>, Vec<NamedExample>) {
    let of_schema = authored::own(
        context,
        &ValueType::new(context.graph, &outline.schemas),
        Audience::Response,
    );
    let as_written = |example: &Example| {
        let other = with_example(context, outline, example.value);
        let text = body_text(context, &other, other.media_type.or(media_type))?;
        Some(
            Authored {
                title: example.title,
                description: example.description,
                value: other.example?.value,
            }
            .with_text(text.to_string()),
        )
    };
    let named = |examples: &[Authored]| {
        examples
            .iter()
            .map(|example| example.named(context))
            .collect::<Vec<_>>()
    };
    match written {
        [] if authored::need_a_list(&of_schema) => (named(&of_schema), Vec::new()),
        [] => Default::default(),
        _ => {
            let needs_a_list = written.len() > 1 || written[0].title.is_some();
            let is_shown = |example: &Authored| {
                outline
                    .example
                    .as_ref()
                    .is_some_and(|shown| shown.value == example.value)
            };
            let others: Vec<_> = of_schema
                .into_iter()
                .filter(|example| !is_shown(example))
                .collect();
            (
                written
                    .iter()
                    .filter(|_| needs_a_list)
                    .filter_map(as_written)
                    .collect(),
                named(&others),
            )
        }
    }
}
