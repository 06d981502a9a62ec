//! The value of each variable in an example URL: that of the property that it points at.

use std::sync::Arc;

use serde_json::Value;

use super::variables::property;
use crate::example::{has_authored_value, part_of_whole_example, singular};
use crate::resolve::context::Context;
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::{slug, words};

/// Identities that are choices of identities.
const MOST_CHOICE_DEPTH: usize = 4;

/// `schemas`, or the first of their choices if they only choose between definitions, as prmd's identities do.
pub fn pointed_at(graph: SchemaGraph, schemas: &[SchemaId]) -> SchemaIds {
    let first_choice = |schemas: &SchemaIds| {
        let merged = graph.merge(schemas);
        let says_more =
            merged.any(|schema| schema.authored_value().is_some() || schema.scalar.is_some());
        let mut choices = merged
            .logics()
            .flat_map(|logic| logic.any_of.iter().chain(&logic.one_of));
        let choice =
            choices.find(|id| !graph.merge(&[**id]).any(|schema| schema.marks.deprecated))?;
        (!says_more && graph.origin(*choice) != *choice).then(|| SchemaIds::from_slice(&[*choice]))
    };
    let steps = std::iter::successors(Some(SchemaIds::from_slice(schemas)), first_choice);
    steps.take(MOST_CHOICE_DEPTH).last().unwrap_or_default()
}

pub fn variable_value(context: &Context, schemas: &[SchemaId], name: &str) -> Value {
    let search = &context.examples.search;
    let own = pointed_at(context.graph, schemas);
    let fits = |value: &Value| is_a_segment(value) && search.accepts(schemas, value);
    if let Some(value) = in_whole_example(context, &own, name).filter(fits) {
        return value;
    }
    if has_authored_value(context.graph, schemas) {
        return search.visible(schemas, name);
    }
    let property = meant_property(context, &own, name).unwrap_or(own);
    let of_property = property
        .first()
        .and_then(|id| search.full(&property, context.graph.get(*id).place.name));
    let value = of_property
        .map(Arc::unwrap_or_clone)
        .filter(fits)
        .unwrap_or_else(|| search.visible(schemas, name));
    let without_spaces = value
        .as_str()
        .filter(|text| text.starts_with("Example "))
        .map(|text| slug(text).into());
    without_spaces.filter(fits).unwrap_or(value)
}

fn is_a_segment(value: &Value) -> bool {
    !(value.is_null() || value.is_object() || value.is_array() || value == "")
}

/// What the author's example of a whole resource has for the variable.
pub fn in_whole_example(context: &Context, schemas: &[SchemaId], name: &str) -> Option<Value> {
    let graph = context.graph;
    for id in schemas.iter().flat_map(|id| graph.aliases(*id)) {
        if let Some(node) = part_of_whole_example(graph, id) {
            return Some(graph.all.value(node));
        }
        if graph.get(id).authored_value().is_some() {
            break;
        }
    }
    // The property may be written in a schema that the resource only merges.
    let resource = graph.resource?;
    let whole = graph
        .merge(&[resource])
        .first(|schema| schema.examples.first())?
        .value;
    let name = schemas.first().map_or(name, |id| graph.get(*id).place.name);
    let is_the_variable = |id: &SchemaId| {
        schemas
            .iter()
            .any(|own| graph.aliases(*id).any(|alias| alias == *own))
    };
    let is_meant = match property(graph, &[resource], name, 0) {
        Some(declared) => declared.iter().any(is_the_variable),
        None => schemas.is_empty(),
    };
    whole
        .get(name)
        .filter(|_| is_meant)
        .map(|node| graph.all.value(node))
}

/// The property that a variable stands for by its name, where it is not described by that property itself:
/// the resource's own of that name, its id for an `identity`, or the id of an account for `account_id`.
fn meant_property(context: &Context, schemas: &[SchemaId], name: &str) -> Option<SchemaIds> {
    let graph = context.graph;
    if schemas
        .iter()
        .any(|id| graph.origin(*id) != *id || graph.get(*id).place.name != name)
    {
        return None;
    }
    let own_name = if matches!(name, "identity" | "identifier") && schemas.is_empty() {
        "id"
    } else {
        name
    };
    graph
        .resource
        .and_then(|resource| property(graph, &[resource], own_name, 0))
        .or_else(|| {
            let words = words(name);
            let (key, subject) = words
                .split_last()
                .filter(|(_, subject)| !subject.is_empty())?;
            let subject = subject.join("-");
            let mut alike = context
                .project
                .catalog
                .entries
                .iter()
                .filter(|entry| entry.id.get(..2) == subject.get(..2));
            let entry = alike.find(|entry| singular(&entry.id) == subject)?;
            property(graph, &[entry.resource.schema], key, 0)
        })
}
