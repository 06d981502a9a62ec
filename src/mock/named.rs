//! Finds the named examples of a response, among which `Prefer: example=NAME` picks.

use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::Value;

use crate::example::{Audience, AudienceFilter};
use crate::model::{Response, ResponseBody};
use crate::schema::{SchemaGraph, SchemaId};
use crate::util::uri::percent_decoded;

/// An example that a request can ask for.
pub struct SelectableExample<'a> {
    key: Option<&'a str>,
    title: Option<&'a str>,
    pub value: Arc<Value>,
}

/// Returns the example of `content` that is called `name`. A key wins over a title.
pub fn find_example<'a>(
    graph: SchemaGraph<'a>,
    content: &'a Response,
    name: &str,
) -> Option<SelectableExample<'a>> {
    // A browser can send a name outside ASCII only with escapes.
    let decoded = percent_decoded(name);
    let is_wanted = |known: Option<&str>| known == Some(name) || known == Some(decoded.as_str());

    let mut examples = examples_of(graph, content);
    let by_key = examples.iter().position(|example| is_wanted(example.key));
    let by_title = examples.iter().position(|example| is_wanted(example.title));
    let position = by_key.or(by_title)?;
    Some(examples.swap_remove(position))
}

/// Returns one name for each named example of `responses`, in any media type.
pub fn example_names<'a>(graph: SchemaGraph<'a>, responses: &[&'a Response]) -> IndexSet<&'a str> {
    responses
        .iter()
        .flat_map(|response| response.contents())
        .flat_map(|content| examples_of(graph, content))
        .filter_map(|example| example.key.or(example.title))
        .collect()
}

/// Returns the examples that the page lists with `content`, and then those of its schema. The page shows the examples
/// of a resource with the resource, and not with each response.
fn examples_of<'a>(graph: SchemaGraph<'a>, content: &'a Response) -> Vec<SelectableExample<'a>> {
    let mut examples = Vec::new();
    for listed in content.all_examples.iter().chain(&content.other_examples) {
        if let Some(value) = &listed.value {
            examples.push(SelectableExample {
                key: listed.name.as_deref(),
                title: listed.title.as_deref(),
                value: Arc::clone(value),
            });
        }
    }
    if let Some(body) = &content.body {
        examples.extend(examples_of_body(graph, body));
    }
    examples
}

/// Returns the examples of the schemas of `body`. An example of an item becomes a list of that one item.
fn examples_of_body<'a>(graph: SchemaGraph<'a>, body: &ResponseBody) -> Vec<SelectableExample<'a>> {
    let mut examples = Vec::new();
    let item_schemas = if body.is_list {
        body.schemas.clone()
    } else {
        examples = examples_of_schemas(graph, &body.schemas);
        graph.merge(&body.schemas).items()
    };

    for mut example in examples_of_schemas(graph, &item_schemas) {
        let item = Arc::unwrap_or_clone(example.value);
        example.value = Arc::new(Value::Array(vec![item]));
        examples.push(example);
    }
    examples
}

/// Returns the examples of `schemas`, without the fields that no response has.
fn examples_of_schemas<'a>(
    graph: SchemaGraph<'a>,
    schemas: &[SchemaId],
) -> Vec<SelectableExample<'a>> {
    let written = graph
        .merge(schemas)
        .annotation(|schema| match &schema.examples[..] {
            [] => None,
            examples => Some(examples),
        });

    let mut examples = Vec::new();
    for example in written.unwrap_or_default() {
        let mut value = graph.all.value(example.value);
        AudienceFilter { graph }.apply(&mut value, schemas, Audience::Response);
        examples.push(SelectableExample {
            key: example.name,
            title: example.title,
            value: Arc::new(value),
        });
    }
    examples
}
