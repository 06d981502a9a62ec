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

use std::borrow::Cow;

use serde_json::Value;

use super::expand::expand_expression;
use crate::model::{Parameter, ParameterPlace, ParameterStyle};
use crate::schema::{Merged, Types};
use crate::util::media_type::is_json;
use crate::util::uri::{encode_query_component, encode_reserved_query_value};
use crate::util::value::{flatten_into_pairs, unquoted};

/// One pair of a query or a form, before its items are encoded and joined by a separator.
struct UnjoinedPair {
    name: String,
    items: Vec<String>,
}

/// Returns the `style` and `explode` that the schema states, and `defaults` for what it leaves
/// open. A style that cannot be used in `place` is ignored.
pub fn stated_or_default(
    merged: &Merged,
    place: ParameterPlace,
    defaults: (ParameterStyle, bool),
) -> (ParameterStyle, bool) {
    let (default_style, default_explode) = defaults;
    let stated_style = merged
        .annotation(|schema| schema.style())
        .and_then(ParameterStyle::parse);
    let stated_explode = merged.annotation(|schema| schema.explode());

    // A parameter that states its serialization in full may delimit a list in any place.
    let is_delimited_anywhere =
        stated_style.is_some_and(ParameterStyle::is_delimited) && merged.serialization().is_some();

    match stated_style {
        Some(style) if is_allowed_in(style, place) || is_delimited_anywhere => {
            let explodes_by_default =
                matches!(style, ParameterStyle::Form | ParameterStyle::DeepObject);
            (style, stated_explode.unwrap_or(explodes_by_default))
        }
        _ => (default_style, stated_explode.unwrap_or(default_explode)),
    }
}

/// Makes `parameter` be written as its schemas state. Its present style is the default.
pub fn apply_stated(merged: &Merged, parameter: &mut Parameter) {
    let spans_segments = parameter.style == ParameterStyle::Reserved;
    let defaults = (parameter.style, parameter.explode);
    (parameter.style, parameter.explode) = stated_or_default(merged, parameter.place, defaults);

    let Some(stated) = merged.serialization() else {
        return;
    };
    parameter.media_type = stated.media_type.map(str::to_owned);
    if parameter.place != ParameterPlace::Path {
        parameter.allow_reserved = stated.allow_reserved;
    } else if parameter.style == ParameterStyle::Simple && (spans_segments || stated.allow_reserved)
    {
        parameter.style = ParameterStyle::Reserved;
    }
}

fn is_allowed_in(style: ParameterStyle, place: ParameterPlace) -> bool {
    match style {
        ParameterStyle::Simple => matches!(place, ParameterPlace::Path | ParameterPlace::Header),
        ParameterStyle::Label | ParameterStyle::Matrix => place == ParameterPlace::Path,
        ParameterStyle::Cookie => place == ParameterPlace::Cookie,
        ParameterStyle::Form if place == ParameterPlace::Cookie => true,
        _ => matches!(place, ParameterPlace::Query | ParameterPlace::Body),
    }
}

/// Returns the default `style` and `explode` in a query or a form. An array repeats its name and
/// an object nests it in brackets, which is how Rack, PHP and qs read them.
pub fn form_defaults(merged: &Merged, value: &Value) -> (ParameterStyle, bool) {
    let is_nested = match value {
        Value::Null => {
            merged.likely_types() == Types::OBJECT
                || merged.graph.merge(&merged.items()).likely_types() == Types::OBJECT
        }
        Value::Array(items) => items.iter().any(|item| item.is_object() || item.is_array()),
        other => other.is_object(),
    };

    if is_nested {
        (ParameterStyle::DeepObject, true)
    } else {
        (ParameterStyle::Form, true)
    }
}

/// Returns the value that the parameter's style applies to. With a media type, that is one string.
fn styled_value(parameter: &Parameter) -> Cow<'_, Value> {
    let value = &parameter.value;
    match &parameter.media_type {
        Some(_) if value.is_null() => Cow::Borrowed(value),
        Some(media_type) if is_json(media_type) => Cow::Owned(value.to_string().into()),
        Some(_) => Cow::Owned(unquoted(value).into()),
        None => Cow::Borrowed(value),
    }
}

/// Returns the parameter's value as it is written in a path.
pub fn path_value(parameter: &Parameter) -> String {
    let value = styled_value(parameter);
    if parameter.style.is_delimited() {
        let items: Vec<_> = unexploded_items(&value)
            .into_iter()
            .map(|item| expand_expression(None, std::iter::once(("item", "", &Value::from(item)))))
            .collect();
        return items.join(parameter.style.escaped_separator());
    }

    let operator = match parameter.style {
        ParameterStyle::Reserved => Some('+'),
        style => style.prefix(),
    };
    let modifier = if parameter.explode { "*" } else { "" };

    let variable = (parameter.name.as_str(), modifier, &*value);
    expand_expression(operator, std::iter::once(variable))
}

/// Returns the parameter's value as it is written in a header.
pub fn header_value(parameter: &Parameter) -> String {
    let items = match &*styled_value(parameter) {
        Value::Object(members) if parameter.explode => members
            .iter()
            .map(|(key, member)| format!("{key}={}", unquoted(member)))
            .collect(),
        value => unexploded_items(value),
    };
    items.join(parameter.style.separator())
}

/// Returns the parameter's `name=value` pairs for a `Cookie` header.
pub fn cookie_pairs(parameter: &Parameter) -> Vec<String> {
    let value = styled_value(parameter);
    let mut pairs = Vec::new();
    for pair in unjoined_pairs(&parameter.name, parameter.style, parameter.explode, &value) {
        let items: Vec<_> = pair
            .items
            .iter()
            .map(|item| match parameter.style {
                ParameterStyle::Cookie => item.clone(),
                _ => escape_item(parameter, item),
            })
            .collect();
        pairs.push(format!("{}={}", pair.name, items.join(",")));
    }
    pairs
}

fn escape_item(parameter: &Parameter, item: &str) -> String {
    if parameter.allow_reserved {
        encode_reserved_query_value(item)
    } else {
        encode_query_component(item)
    }
}

/// Returns the parameter's percent-encoded `name=value` pairs. A comma between two items stays
/// unescaped, so that it differs from a comma inside an item.
pub fn query_pairs(parameter: &Parameter) -> Vec<String> {
    let separator = parameter.style.escaped_separator();
    let value = styled_value(parameter);
    let pairs = unjoined_pairs(&parameter.name, parameter.style, parameter.explode, &value);

    let mut encoded = Vec::new();
    for pair in pairs {
        let name = encode_query_component(&pair.name);
        let items: Vec<_> = pair
            .items
            .iter()
            .map(|item| escape_item(parameter, item))
            .collect();
        encoded.push(format!("{name}={}", items.join(separator)));
    }
    encoded
}

/// Returns the names and values that one property of a form is sent as, not percent-encoded.
pub fn form_pairs(
    name: &str,
    style: ParameterStyle,
    explode: bool,
    value: &Value,
) -> Vec<(String, String)> {
    unjoined_pairs(name, style, explode, value)
        .into_iter()
        .map(|pair| (pair.name, pair.items.join(style.separator())))
        .collect()
}

/// Splits `value` into the pairs that its style asks for.
fn unjoined_pairs(
    name: &str,
    style: ParameterStyle,
    explode: bool,
    value: &Value,
) -> Vec<UnjoinedPair> {
    if !explode && style != ParameterStyle::DeepObject {
        let items = unexploded_items(value);
        if items.is_empty() {
            return Vec::new();
        }
        let name = name.to_owned();
        return vec![UnjoinedPair { name, items }];
    }

    let mut flattened = Vec::new();
    match value {
        Value::Object(members) if style != ParameterStyle::DeepObject => {
            for (key, member) in members {
                flatten_into_pairs(key.clone(), member, &mut flattened);
            }
        }
        _ => flatten_into_pairs(name.to_owned(), value, &mut flattened),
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
        Value::Array(items) => items.iter().map(unquoted).collect(),
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, member)| [key.clone(), unquoted(member)])
            .collect(),
        scalar => vec![unquoted(scalar)],
    }
}
