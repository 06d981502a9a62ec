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
    value.as_array().map_or_else(
        || plain(value),
        |items| items.iter().map(plain).collect::<Vec<_>>().join(", "),
    )
}

/// Lists repeat the name, and objects nest it in brackets, as Rack, PHP and qs read them.
pub fn flatten(name: String, value: &Value, pairs: &mut Vec<(String, String)>) {
    match value {
        Value::Null => {}
        Value::Object(members) => members
            .iter()
            .for_each(|(key, member)| flatten(format!("{name}[{key}]"), member, pairs)),
        Value::Array(items) => {
            for (position, item) in items.iter().enumerate() {
                flatten(
                    if item.is_object() || item.is_array() {
                        format!("{name}[{position}]")
                    } else {
                        name.clone()
                    },
                    item,
                    pairs,
                );
            }
        }
        scalar => pairs.push((name, plain(scalar))),
    }
}
