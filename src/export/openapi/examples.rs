//! Builds OpenAPI's map of named examples.

use serde_json::{Map, Value, json};

use super::json::without_nulls;
use crate::markdown::{Relinker, relinked};
use crate::util::text::{UniqueNames, slug};

/// Example Objects, each under a unique key: the author's, or else one that is made from its title.
pub struct ExampleMap<'r> {
    relink: Relinker<'r>,
    taken_keys: UniqueNames,
    examples: Map<String, Value>,
}

impl<'r> ExampleMap<'r> {
    pub fn new(relink: Relinker<'r>) -> Self {
        Self {
            relink,
            taken_keys: UniqueNames::default(),
            examples: Map::new(),
        }
    }

    pub fn add(&mut self, title: Option<&str>, description: Option<&str>, value: Value) {
        self.add_named(None, title, description, value);
    }

    /// Adds an example under `name`, if it has one.
    pub fn add_named(
        &mut self,
        name: Option<&str>,
        title: Option<&str>,
        description: Option<&str>,
        value: Value,
    ) {
        let key = match name.map(str::to_owned).or(title.map(slug)) {
            Some(key) if !key.is_empty() => self.taken_keys.claim(&key, "-"),
            _ => self.taken_keys.claim("example", "-"),
        };

        let description = description.map(|text| relinked(text, self.relink));
        let mut example = without_nulls(json!({"summary": title, "description": description}));
        // The value is added afterwards, because it may be null.
        example["value"] = value;
        self.examples.insert(key, example);
    }

    pub fn into_map(self) -> Map<String, Value> {
        self.examples
    }

    /// Sets the `examples` of a parameter or a media type. If there are none, `fallback` becomes
    /// its `example`. OpenAPI forbids having both.
    pub fn write_to(self, object: &mut Value, fallback: Option<Value>) {
        if !self.examples.is_empty() {
            object["examples"] = self.examples.into();
        } else if let Some(example) = fallback {
            object["example"] = example;
        }
    }
}
