//! Serializes a parameter by its OpenAPI `style` and `explode`.
//!
//! For example, a query parameter named `f` is written like this, before percent-encoding:
//!
//! ```text
//! style           explode   [1, 2]     {"a": 1}
//! form            true      f=1&f=2    a=1
//! form            false     f=1,2      f=a,1
//! pipeDelimited   false     f=1|2      f=a|1
//! deepObject      either    f=1&f=2    f[a]=1
//! ```

use serde_json::Value;

use super::expand::expression;
use crate::model::{Parameter, Place, Style};
use crate::schema::{Merged, Types};
use crate::util::uri::query_text;
use crate::util::value::{flatten, plain};

/// One pair of a query or a form, before its items are encoded and joined by a separator.
struct UnjoinedPair {
    name: String,
    items: Vec<String>,
}

/// Returns the `style` and `explode` that the schema states, and `defaults` for what it leaves
/// open. A style that cannot be used in `place` is ignored.
// RENAME: stated_or_default
pub fn stated(merged: &Merged, place: Place, defaults: (Style, bool)) -> (Style, bool) {
    let (default_style, default_explode) = defaults;
    let stated_style = merged.first(|schema| schema.style()).and_then(Style::parse);
    let stated_explode = merged.first(|schema| schema.explode());

    match stated_style {
        Some(style) if is_allowed_in(style, place) => {
            let explodes_by_default = matches!(style, Style::Form | Style::DeepObject);
            (style, stated_explode.unwrap_or(explodes_by_default))
        }
        _ => (default_style, stated_explode.unwrap_or(default_explode)),
    }
}

fn is_allowed_in(style: Style, place: Place) -> bool {
    match style {
        Style::Simple => matches!(place, Place::Path | Place::Header),
        Style::Label | Style::Matrix => place == Place::Path,
        _ => matches!(place, Place::Query | Place::Body),
    }
}

/// Returns the default `style` and `explode` in a query or a form. An array repeats its name and
/// an object nests it in brackets, which is how Rack, PHP and qs read them.
// RENAME: form_defaults
pub fn usual_in_a_form(merged: &Merged, value: &Value) -> (Style, bool) {
    let is_nested = match value {
        Value::Null => {
            merged.likely_types() == Types::OBJECT
                || merged.graph.merge(&merged.items()).likely_types() == Types::OBJECT
        }
        Value::Array(items) => items.iter().any(|item| item.is_object() || item.is_array()),
        other => other.is_object(),
    };

    if is_nested {
        (Style::DeepObject, true)
    } else {
        (Style::Form, true)
    }
}

/// Returns the parameter's value as it is written in a path.
pub fn path_value(parameter: &Parameter) -> String {
    let operator = match parameter.style {
        Style::Reserved => Some('+'),
        style => style.sign(),
    };
    let modifier = if parameter.explode { "*" } else { "" };

    let variable = (parameter.name.as_str(), modifier, &parameter.value);
    expression(operator, std::iter::once(variable))
}

/// Returns the parameter's value as it is written in a header.
pub fn header_value(parameter: &Parameter) -> String {
    let items = match &parameter.value {
        Value::Object(members) if parameter.explode => members
            .iter()
            .map(|(key, member)| format!("{key}={}", plain(member)))
            .collect(),
        value => unexploded_items(value),
    };
    items.join(",")
}

/// Returns the parameter's percent-encoded `name=value` pairs. A comma between two items stays
/// unescaped, so that it differs from a comma inside an item.
pub fn query_pairs(parameter: &Parameter) -> Vec<String> {
    let separator = match parameter.style {
        Style::SpaceDelimited => "%20",
        Style::PipeDelimited => "%7C",
        _ => ",",
    };
    let pairs = unjoined_pairs(
        &parameter.name,
        parameter.style,
        parameter.explode,
        &parameter.value,
    );

    let mut encoded = Vec::new();
    for pair in pairs {
        let name = query_text(&pair.name);
        let items: Vec<_> = pair.items.iter().map(|item| query_text(item)).collect();
        encoded.push(format!("{name}={}", items.join(separator)));
    }
    encoded
}

/// Returns the names and values that one property of a form is sent as, not percent-encoded.
pub fn form_pairs(name: &str, style: Style, explode: bool, value: &Value) -> Vec<(String, String)> {
    unjoined_pairs(name, style, explode, value)
        .into_iter()
        .map(|pair| (pair.name, pair.items.join(style.separator())))
        .collect()
}

/// Splits `value` into the pairs that its style asks for.
fn unjoined_pairs(name: &str, style: Style, explode: bool, value: &Value) -> Vec<UnjoinedPair> {
    if !explode && style != Style::DeepObject {
        let items = unexploded_items(value);
        if items.is_empty() {
            return Vec::new();
        }
        let name = name.to_owned();
        return vec![UnjoinedPair { name, items }];
    }

    let mut flattened = Vec::new();
    match value {
        Value::Object(members) if style != Style::DeepObject => {
            for (key, member) in members {
                flatten(key.clone(), member, &mut flattened);
            }
        }
        _ => flatten(name.to_owned(), value, &mut flattened),
    }

    flattened
        .into_iter()
        .map(|(name, text)| UnjoinedPair {
            name,
            items: vec![text],
        })
        .collect()
}

/// Returns an array's items, or an object's keys and values in turn.
fn unexploded_items(value: &Value) -> Vec<String> {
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
