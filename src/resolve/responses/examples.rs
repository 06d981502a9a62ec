//! Writes the examples of a response as the text of its media type.

use std::sync::Arc;

use serde_json::Value;

use super::events::event_stream_text;
use super::outline::ResponseOutline;
use crate::example::Audience;
use crate::model::{NamedExample, Payload};
use crate::resolve::authored::{self, AuthoredExample};
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::resolve::wire::body;
use crate::schema::{SchemaExample, SchemaGraph, SchemaId};
use crate::util::media_type::{is_event_stream, is_one_json_value};

/// The examples that a response lists besides its main one.
#[derive(Default)]
pub struct ResponseExampleLists {
    /// Every example of the response, where there are several or the one has a caption.
    pub all: Vec<NamedExample>,
    /// The examples of the response's schema, where the response has others of its own.
    pub others: Vec<NamedExample>,
}

/// Returns the example of `outline` as a body of `media_type`, if it can be shown as one.
pub fn body_text(
    context: &Context,
    outline: &ResponseOutline,
    media_type: Option<&str>,
) -> Option<Arc<str>> {
    let (Some(example), Some(media_type)) = (&outline.example, media_type) else {
        return None;
    };
    if is_one_json_value(media_type) {
        return Some(Arc::clone(&example.text));
    }
    response_text(context.graph, media_type, &outline.schemas, &example.value).map(Arc::from)
}

/// Returns `value` as a body of `media_type`, if it can be written as one.
pub fn response_text(
    graph: SchemaGraph,
    media_type: &str,
    schemas: &[SchemaId],
    value: &Arc<Value>,
) -> Option<String> {
    if is_event_stream(media_type) {
        return Some(event_stream_text(value));
    }

    let schemas = ValueType::new(graph, schemas).schemas;
    let body = body::describe(
        graph,
        media_type.to_owned(),
        schemas,
        Some(Arc::clone(value)),
    );
    match body::payload(graph, &body) {
        // The bytes of a file cannot be shown, but what an author wrote in their place can.
        Payload::File(_) => value.as_str().map(str::to_owned),
        payload => payload.text(),
    }
}

/// Returns the text of the example of `outline`, if that is sure to be its value as indented JSON.
/// A program's hook may write it in another way, and a string may be shown as the author wrote it.
pub fn plain_json(context: &Context, outline: &ResponseOutline) -> Option<Arc<str>> {
    let example = outline.example.as_ref()?;
    if context.project.hooks.format_example.is_some() || example.value.is_string() {
        return None;
    }
    Some(Arc::clone(&example.text))
}

/// Lists the examples of a response. `own_examples` are those written on the response itself, and
/// not on its schema.
pub fn example_lists(
    context: &Context,
    outline: &ResponseOutline,
    media_type: Option<&str>,
    own_examples: &[SchemaExample],
) -> ResponseExampleLists {
    let value_type = ValueType::new(context.graph, &outline.schemas);
    let mut schema_examples = authored::own_examples(context, &value_type, Audience::Response);
    if outline.repeats_fields {
        schema_examples.clear();
    }
    let mut lists = ResponseExampleLists::default();

    let Some(first) = own_examples.first() else {
        if authored::need_a_list(&schema_examples) {
            lists.all = authored::to_named(context, &schema_examples);
        }
        return lists;
    };

    if own_examples.len() > 1 || first.title.is_some() {
        lists.all = own_examples
            .iter()
            .filter_map(|example| named_example(context, outline, media_type, example))
            .collect();
    }
    if let Some(shown) = &outline.example {
        schema_examples.retain(|example| example.value != shown.value);
    }
    lists.others = authored::to_named(context, &schema_examples);
    lists
}

/// Converts one of the response's own examples. Returns `None` if it has no body to show.
fn named_example(
    context: &Context,
    outline: &ResponseOutline,
    media_type: Option<&str>,
    example: &SchemaExample,
) -> Option<NamedExample> {
    let outline = outline.with_example(context, example.value);
    let text = body_text(context, &outline, outline.media_type.or(media_type))?;
    let authored = AuthoredExample {
        name: example.name,
        title: example.title,
        description: example.description,
        value: outline.example?.value,
    };
    Some(authored.with_text(text))
}
