//! The variables that turn the pages of a list.

use serde_json::Value;

use super::route::Binding;
use crate::model::Place;
use crate::resolve::context::Context;
use crate::schema::Link;
use crate::util::text::words;

const POSITIONS: [&str; 8] = [
    "page",
    "page_number",
    "offset",
    "skip",
    "start",
    "cursor",
    "page_token",
    "page_offset",
];
const SIZES: [&str; 6] = [
    "limit",
    "per_page",
    "page_size",
    "page_limit",
    "max_results",
    "pagesize",
];
const BOUNDS: [&str; 4] = ["after", "before", "starting_after", "ending_before"];
/// How many results a page has, where nothing says.
const USUAL_PAGE: u64 = 20;

fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&words(name).join("_").as_str())
}

pub fn is_paging(name: &str) -> bool {
    [&POSITIONS[..], &SIZES, &BOUNDS]
        .iter()
        .any(|names| is_among(name, names))
}

/// Gives a variable the value that its place in the URL, and its link's relation, call for.
pub fn settle(context: &Context, link: &Link, binding: &mut Binding) {
    let has_an_example = context
        .graph
        .merge(&binding.schemas)
        .any(|schema| !schema.examples.is_empty());
    let fits = |value: &Value| context.examples.search.accepts(&binding.schemas, value);
    if binding.is_the_rest {
        binding.required = link.template_required.contains(&binding.source_name());
    }
    let better = match pointed_at(context, link, binding) {
        Some(value) => Some(value),
        None if binding.is_the_rest && !has_an_example => Some("key=value".into()),
        None if binding.place == Place::Query && is_among(&binding.listed_as, &POSITIONS) => {
            turned(context, link, binding)
        }
        None => None,
    };
    if let Some(value) = better.filter(fits) {
        binding.value = value;
    }
}

/// What the author's whole example has where `templatePointers` leads.
fn pointed_at(context: &Context, link: &Link, binding: &Binding) -> Option<Value> {
    let (_, pointer) = link
        .template_pointers
        .iter()
        .find(|(name, _)| *name == binding.source_name())?;
    let (whole, pointer) = match pointer.strip_prefix('0') {
        Some(relative) => (link.owner, relative),
        None => (*link.context.first()?, *pointer),
    };
    let example = context
        .graph
        .merge(&[whole])
        .first(|schema| schema.examples.first())?;
    context
        .graph
        .all
        .value(example.value)
        .pointer(pointer)
        .filter(|value| !value.is_null())
        .cloned()
}

/// The position of the next or the previous page. Links that share one schema for it would else lead to one page.
fn turned(context: &Context, link: &Link, binding: &Binding) -> Option<Value> {
    let is_next = link.has_rel(&["next"]);
    let says_which = |name: &str| {
        words(name)
            .iter()
            .any(|word| ["next", "prev", "previous"].contains(&word.as_str()))
    };
    let merged = context.graph.merge(&binding.schemas);
    let has_its_own = has_a_place_of_its_own(context, link, binding);
    let is_the_authors = merged.any(|schema| {
        (has_its_own || says_which(schema.place.name)) && !schema.examples.is_empty()
    });
    let is_in_a_whole_example =
        super::value::in_whole_example(context, &binding.schemas, &binding.name).is_some()
            && says_which(binding.source_name());
    if !(is_next || link.has_rel(&["prev", "previous"])) || is_the_authors || is_in_a_whole_example
    {
        return None;
    }
    let counts_pages = is_among(&binding.listed_as, &POSITIONS[..2]);
    let stated = merged
        .first(|schema| schema.authored_value())
        .and_then(|node| node.to_value().as_u64());
    let (first, step) = if counts_pages {
        (1, 1)
    } else {
        (0, page_size(context, link))
    };
    let current = stated.unwrap_or(first);
    match &binding.value {
        Value::Number(_) if is_next => Some(current.saturating_add(step).into()),
        Value::Number(_) => Some(current.saturating_sub(step).max(first.min(current)).into()),
        Value::String(_)
            if binding.schemas.is_empty()
                && !is_among(&binding.listed_as, &["cursor", "page_token"]) =>
        {
            Some(
                if is_next { first + step } else { first }
                    .to_string()
                    .into(),
            )
        }
        Value::String(cursor) if !is_next => Some(cursor.chars().rev().collect::<String>().into()),
        _ => None,
    }
}

/// Whether `templatePointers` leads to a schema that is written right there, and not in a type that all pages share.
fn has_a_place_of_its_own(context: &Context, link: &Link, binding: &Binding) -> bool {
    let schemas = context.graph.all;
    let is_written_at = |pointer: &str, id| {
        let mut names = pointer
            .rsplit('/')
            .zip(schemas.ancestry(id))
            .take(pointer.matches('/').count());
        schemas[id].reference.is_none() && names.all(|(name, id)| schemas[id].place.name == name)
    };
    let mut pointers = link
        .template_pointers
        .iter()
        .filter(|(name, _)| *name == binding.source_name());
    pointers.any(|(_, pointer)| binding.schemas.iter().any(|id| is_written_at(pointer, *id)))
}

fn page_size(context: &Context, link: &Link) -> u64 {
    let mut sizes = link
        .href
        .variables()
        .filter(|variable| is_among(&variable.name, &SIZES));
    let schemas = sizes
        .next()
        .map(|variable| super::variables::variable_schemas(context, link, variable));
    schemas
        .and_then(|schemas| super::value::variable_value(context, &schemas, "limit").as_u64())
        .unwrap_or(USUAL_PAGE)
}
