//! JSON values as plain text.

use serde_json::Value;

/// A value as it is written in a URL, a form or a header.
pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// The same, with commas between the items of a list.
pub fn joined(value: &Value) -> String {
    value.as_array().map_or_else(|| plain(value), |items| items.iter().map(plain).collect::<Vec<_>>().join(", "))
}
