//! Reads the examples that stand beside the schema of a parameter, a header or a media type.

use super::reader::{ApiObject, MapEntry, OpenApiReader};
use crate::diagnostic::Code;
use crate::schema::SchemaExample;

/// The fields of an Example Object that can hold its value, the best first.
const VALUE_FIELDS: [&str; 3] = ["dataValue", "value", "serializedValue"];
/// The other fields of an Example Object.
const OTHER_FIELDS: [&str; 3] = ["summary", "description", "externalValue"];

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Returns the `example` of `holder`, and then its `examples` without the private ones.
    pub fn examples(&mut self, holder: ApiObject<'a>) -> Vec<SchemaExample<'a>> {
        let mut examples = Vec::new();
        if let Some(written) = holder.get("example") {
            let example = self.schemas.follow_example(written);
            examples.push(SchemaExample::unnamed(example.node));
        }

        match holder.get("examples") {
            // Only a schema has a list of examples, but the author's meaning is clear.
            Some(list) if list.node.is_array() => {
                for item in list.node.items() {
                    let example = self.schemas.follow_example(list.inner(item));
                    examples.push(SchemaExample::unnamed(example.node));
                }
            }
            _ => {
                for entry in self.entries(holder, "examples") {
                    examples.extend(self.named_example(entry));
                }
            }
        }
        examples
    }

    /// Reads one entry of `examples`. Returns `None` if it is private or has no value.
    fn named_example(&mut self, entry: MapEntry<'a>) -> Option<SchemaExample<'a>> {
        let example = ApiObject {
            written: entry.value,
            target: self.schemas.follow(entry.value)?,
        };
        if !is_example_object(example) {
            // The author has left out `value`, and written the value itself.
            return Some(SchemaExample {
                value: self.schemas.record_example(example.target).node,
                name: Some(entry.key),
                title: Some(entry.key),
                description: None,
            });
        }
        if self.is_private(example) {
            return None;
        }

        let Some(value) = VALUE_FIELDS.iter().find_map(|key| example.target.get(key)) else {
            let message = match example.get("externalValue") {
                Some(_) => format!("the example `{}` is in another file", entry.key),
                None => format!("the example `{}` has no value", entry.key),
            };
            let hint = "it is left out: to show it, write it under `value`";
            self.note_at(
                Code::UnreadKeywords,
                example.target.location(),
                message,
                hint,
            );
            return None;
        };
        Some(SchemaExample {
            value: self.schemas.follow_example(value).node,
            name: Some(entry.key),
            title: Some(self.text(example, "summary").unwrap_or(entry.key)),
            description: self.text(example, "description"),
        })
    }
}

/// Whether `example` has a value, or has no field that an Example Object could not have.
fn is_example_object(example: ApiObject) -> bool {
    let node = example.target.node;
    if VALUE_FIELDS.iter().any(|key| node.get(key).is_some()) {
        return true;
    }
    let mut keys = node.members().iter().map(|member| &*member.key);
    node.is_object() && keys.all(|key| OTHER_FIELDS.contains(&key) || key.starts_with("x-"))
}
