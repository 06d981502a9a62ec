//! Recognizes the variables that turn the pages of a list, and gives them fitting values.
//!
//! The links `self`, `next` and `prev` often share one schema for their `page` or `offset`, and
//! would all get the same example. If that schema's example of `page` is 3, `next` gets 4 instead
//! and `prev` gets 2.

use serde_json::Value;

use super::href::VariableBinding;
use super::values::{value_in_resource_example, variable_value};
use super::variables::variable_schemas;
use crate::model::ParameterPlace;
use crate::resolve::context::Context;
use crate::schema::{Link, SchemaId, Schemas};
use crate::util::text::split_words;

/// Names of parameters that count pages from 1.
const PAGE_NUMBERS: [&str; 2] = ["page", "page_number"];
/// Names of parameters that count results from 0.
const OFFSETS: [&str; 4] = ["offset", "skip", "start", "page_offset"];
/// Names of parameters that hold an opaque position.
const CURSORS: [&str; 2] = ["cursor", "page_token"];
const PAGE_SIZES: [&str; 6] = [
    "limit",
    "per_page",
    "page_size",
    "page_limit",
    "max_results",
    "pagesize",
];
/// Names of parameters that hold the result before or after a page.
const BOUNDS: [&str; 4] = ["after", "before", "starting_after", "ending_before"];

/// How many results a page has where the link does not say.
const DEFAULT_PAGE_SIZE: u64 = 20;

/// Whether `name`, in snake case, is one of `names`.
fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&split_words(name).join("_").as_str())
}

/// Whether a parameter of this name says which page is wanted.
fn is_page_position(name: &str) -> bool {
    is_among(name, &PAGE_NUMBERS) || is_among(name, &OFFSETS) || is_among(name, &CURSORS)
}

/// Whether a parameter of this name is for paging.
pub fn is_paging(name: &str) -> bool {
    is_page_position(name) || is_among(name, &PAGE_SIZES) || is_among(name, &BOUNDS)
}

/// Returns the position of the next or the previous page, if `link` leads to one and `binding`
/// holds its position. Returns `None` if the variable should keep its value.
pub fn adjacent_page(context: &Context, link: &Link, binding: &VariableBinding) -> Option<Value> {
    let is_next = link.has_rel(&["next"]);
    let is_previous = link.has_rel(&["prev", "previous"]);
    if !is_next && !is_previous {
        return None;
    }
    let name = &binding.listed_as;
    if binding.place != ParameterPlace::Query
        || !is_page_position(name)
        || has_own_example(context, link, binding)
    {
        return None;
    }

    let (first, step) = if is_among(name, &PAGE_NUMBERS) {
        (1, 1)
    } else {
        (0, page_size(context, link))
    };
    match &binding.value {
        Value::Number(_) => {
            let authored = context
                .graph
                .merge(&binding.schemas)
                .annotation(|schema| schema.authored_value());
            let current = authored
                .and_then(|node| node.to_value().as_u64())
                .unwrap_or(first);
            let position = if is_next {
                current.saturating_add(step)
            } else {
                let lowest = first.min(current);
                current.saturating_sub(step).max(lowest)
            };
            Some(position.into())
        }
        // A variable without a schema is a string, even if it counts.
        Value::String(_) if binding.schemas.is_empty() && !is_among(name, &CURSORS) => {
            let position = if is_next { first + step } else { first };
            Some(position.to_string().into())
        }
        // The previous cursor only has to differ from the next.
        Value::String(cursor) if !is_next => Some(cursor.chars().rev().collect::<String>().into()),
        _ => None,
    }
}

/// Whether the author gave an example that is meant for this very page, and not for any page.
fn has_own_example(context: &Context, link: &Link, binding: &VariableBinding) -> bool {
    let graph = context.graph;
    let has_own_schema = has_own_schema(graph.all, link, binding);
    let is_in_schema = graph.merge(&binding.schemas).any(|schema| {
        !schema.examples.is_empty() && (has_own_schema || names_a_direction(schema.place.name))
    });
    let is_in_resource = names_a_direction(binding.source_name())
        && value_in_resource_example(graph, &binding.schemas, &binding.name).is_some();
    is_in_schema || is_in_resource
}

/// Whether `name` is one such as `next_page` or `prevCursor`.
fn names_a_direction(name: &str) -> bool {
    split_words(name)
        .iter()
        .any(|word| matches!(word.as_str(), "next" | "prev" | "previous"))
}

/// Whether `templatePointers` leads to a schema that is written right there, and not in a type that
/// all pages share.
fn has_own_schema(schemas: &Schemas, link: &Link, binding: &VariableBinding) -> bool {
    link.template_pointers
        .iter()
        .filter(|(name, _)| *name == binding.source_name())
        .any(|(_, pointer)| {
            binding
                .schemas
                .iter()
                .any(|id| is_written_at(schemas, *id, pointer))
        })
}

/// Whether `id` is no reference, and it and its ancestors are named like the steps of `pointer`.
fn is_written_at(schemas: &Schemas, id: SchemaId, pointer: &str) -> bool {
    if schemas[id].reference.is_some() {
        return false;
    }
    let steps_from_end = pointer.rsplit('/').take(pointer.matches('/').count());
    steps_from_end
        .zip(schemas.ancestry(id))
        .all(|(step, ancestor)| schemas[ancestor].place.name == step)
}

/// The example value of the link's variable for the size of a page.
fn page_size(context: &Context, link: &Link) -> u64 {
    let Some(variable) = link
        .href
        .variables()
        .find(|variable| is_among(&variable.name, &PAGE_SIZES))
    else {
        return DEFAULT_PAGE_SIZE;
    };
    let schemas = variable_schemas(context, link, variable);
    variable_value(context, &schemas, "limit")
        .as_u64()
        .unwrap_or(DEFAULT_PAGE_SIZE)
}
