//! OpenAPI's map of named examples.

use serde_json::{Map, Value, json};

use super::present;
use crate::markdown::{Relinker, relinked};
use crate::util::text::{Names, slug};

pub struct ExampleMap<'r> {
    relink: Relinker<'r>,
    keys: Names,
    examples: Map<String, Value>,
}

impl<'r> ExampleMap<'r> {
    pub fn new(relink: Relinker<'r>) -> Self {
        Self {
            relink,
            keys: Names::default(),
            examples: Map::new(),
        }
    }

    pub fn add(&mut self, title: Option<&str>, description: Option<&str>, value: Value) {
        let wanted = title.map(slug).filter(|key| !key.is_empty());
        let description = description.map(|text| relinked(text, self.relink));
        let mut example = present(json!({"summary": title, "description": description}));
        example["value"] = value;
        self.examples.insert(
            self.keys.claim(wanted.as_deref().unwrap_or("example"), "-"),
            example,
        );
    }

    pub fn finish(self) -> Option<Map<String, Value>> {
        Some(self.examples).filter(|examples| !examples.is_empty())
    }

    /// Gives a parameter or a media type these examples, else the `usual` one. It may not have both.
    pub fn put_in(self, holder: &mut Value, usual: Option<Value>) {
        match (self.finish(), usual) {
            (Some(examples), _) => holder["examples"] = examples.into(),
            (None, Some(usual)) => holder["example"] = usual,
            (None, None) => {}
        }
    }
}
