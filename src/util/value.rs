//! Writes JSON values as the plain text of a URL, a form or a header.

use serde_json::Value;

/// Returns a string without its quotes, `null` as an empty text, and any other value as JSON.
pub fn unquoted(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// Returns the unquoted items of a list with commas between them, and any other value unquoted.
pub fn comma_separated(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(unquoted).collect::<Vec<_>>().join(", "),
        other => unquoted(other),
    }
}

/// Appends `value` to `pairs` as the names and values of a form, in the way that Rack, PHP and qs read them.
///
/// ```text
/// a = {"b": [1, 2], "c": [{"d": 3}], "e": null}     a[b]=1  a[b]=2  a[c][0][d]=3
/// ```
pub fn flatten_into_pairs(name: String, value: &Value, pairs: &mut Vec<(String, String)>) {
    match value {
        Value::Null => {}
        Value::Object(members) => {
            for (key, member) in members {
                flatten_into_pairs(format!("{name}[{key}]"), member, pairs);
            }
        }
        Value::Array(items) => {
            for (position, item) in items.iter().enumerate() {
                let item_name = match item {
                    Value::Object(_) | Value::Array(_) => format!("{name}[{position}]"),
                    _ => name.clone(),
                };
                flatten_into_pairs(item_name, item, pairs);
            }
        }
        scalar => pairs.push((name, unquoted(scalar))),
    }
}
