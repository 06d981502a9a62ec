//! A parameter's value as text, by its style.

use serde_json::Value;

use super::expand::expression;
use crate::model::{Parameter, Place, Style};
use crate::schema::{Merged, Types};
use crate::util::uri::query_text;
use crate::util::value::{flatten, plain};

/// The style and `explode` that the schema states, where they can be used in `place`, over the `usual` ones.
pub fn stated(merged: &Merged, place: Place, usual: (Style, bool)) -> (Style, bool) {
    let fits = |style: &Style| match style {
        Style::Simple => matches!(place, Place::Path | Place::Header),
        Style::Label | Style::Matrix => place == Place::Path,
        _ => matches!(place, Place::Query | Place::Body),
    };
    let style = merged
        .first(|schema| schema.style())
        .and_then(Style::parse)
        .filter(fits);
    let explodes_by_default = style.map(|style| matches!(style, Style::Form | Style::DeepObject));
    (
        style.unwrap_or(usual.0),
        merged
            .first(|schema| schema.explode())
            .or(explodes_by_default)
            .unwrap_or(usual.1),
    )
}

/// Where nothing says otherwise, a list repeats its name and an object nests it, as Rack, PHP and qs read them.
pub fn usual_in_a_form(merged: &Merged, value: &Value) -> (Style, bool) {
    let is_nested = match value {
        Value::Null => {
            merged.likely_types() == Types::OBJECT
                || merged.graph.merge(&merged.items()).likely_types() == Types::OBJECT
        }
        Value::Array(items) => items.iter().any(|item| item.is_object() || item.is_array()),
        other => other.is_object(),
    };
    (
        if is_nested {
            Style::DeepObject
        } else {
            Style::Form
        },
        true,
    )
}

pub fn in_a_path(parameter: &Parameter) -> String {
    let operator = if parameter.style == Style::Reserved {
        Some('+')
    } else {
        parameter.style.sign()
    };
    let modifier = if parameter.explode { "*" } else { "" };
    expression(
        operator,
        [(parameter.name.as_str(), modifier, &parameter.value)].into_iter(),
    )
}

pub fn in_a_header(parameter: &Parameter) -> String {
    match &parameter.value {
        Value::Object(members) if parameter.explode => members
            .iter()
            .map(|(key, member)| format!("{key}={}", plain(member)))
            .collect::<Vec<_>>()
            .join(","),
        value => items(value).join(","),
    }
}

/// Each pair as it stands in a URL. Only the signs between the items of a list stay unescaped.
pub fn in_a_query(parameter: &Parameter) -> Vec<String> {
    let written = pairs(
        &parameter.name,
        parameter.style,
        parameter.explode,
        &parameter.value,
    )
    .into_iter();
    let separator = match parameter.style {
        Style::SpaceDelimited => "%20",
        Style::PipeDelimited => "%7C",
        _ => ",",
    };
    written
        .map(|(name, items)| {
            format!(
                "{}={}",
                query_text(&name),
                items
                    .iter()
                    .map(|item| query_text(item))
                    .collect::<Vec<_>>()
                    .join(separator)
            )
        })
        .collect()
}

/// The pairs of a form, without escapes.
pub fn in_a_form(name: &str, style: Style, explode: bool, value: &Value) -> Vec<(String, String)> {
    pairs(name, style, explode, value)
        .into_iter()
        .map(|(name, items)| (name, items.join(style.separator())))
        .collect()
}

/// The names that `value` takes, each with the items that follow it.
fn pairs(name: &str, style: Style, explode: bool, value: &Value) -> Vec<(String, Vec<String>)> {
    let mut flat = Vec::new();
    match value {
        Value::Object(members) if explode && style != Style::DeepObject => members
            .iter()
            .for_each(|(key, member)| flatten(key.clone(), member, &mut flat)),
        _ if explode || style == Style::DeepObject => flatten(name.to_owned(), value, &mut flat),
        _ => {
            return Some(items(value))
                .filter(|items| !items.is_empty())
                .map(|items| (name.to_owned(), items))
                .into_iter()
                .collect();
        }
    }
    flat.into_iter()
        .map(|(name, text)| (name, vec![text]))
        .collect()
}

/// A list's items, or an object's keys and values in turn.
fn items(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().map(plain).collect(),
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, member)| [key.clone(), plain(member)])
            .collect(),
        scalar => vec![plain(scalar)],
    }
}
