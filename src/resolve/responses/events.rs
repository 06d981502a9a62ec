//! Writes an example as a stream of server-sent events.

use serde_json::{Map, Value};

use crate::util::value::unquoted;

/// The fields that an event can have.
const EVENT_FIELDS: [&str; 4] = ["event", "data", "id", "retry"];

/// Returns the text of a stream. A string is that text already, and a list has an item for each event.
pub fn event_stream_text(example: &Value) -> String {
    match example {
        Value::String(text) => text.clone(),
        Value::Array(events) => events.iter().map(event_text).collect(),
        event => event_text(event),
    }
}

/// Writes one event. A schema describes either the fields of an event, or only its data.
fn event_text(event: &Value) -> String {
    let mut text = String::new();
    match event.as_object() {
        Some(fields) if is_whole_event(fields) => {
            for (name, value) in fields {
                add_field(&mut text, name, value);
            }
        }
        _ => add_field(&mut text, "data", event),
    }
    text + "\n"
}

fn is_whole_event(fields: &Map<String, Value>) -> bool {
    let mut names = fields.keys();
    fields.contains_key("data") && names.all(|name| EVENT_FIELDS.contains(&name.as_str()))
}

fn add_field(text: &mut String, name: &str, value: &Value) {
    for line in unquoted(value).lines() {
        *text += &format!("{name}: {line}\n");
    }
}
