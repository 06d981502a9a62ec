//! Random schemas with a unique word in each description and example. The page and the Markdown must have them all.

use hyperdocs::{ExportFormat, Generator};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

use crate::support::*;

/// Builds a schema as its `dice` say, so that proptest can shrink a failure by shrinking them.
struct Author {
    dice: std::vec::IntoIter<u8>,
    definitions: Map<String, Value>,
    words: Vec<String>,
}

impl Author {
    fn roll(&mut self, sides: u8) -> u8 {
        self.dice.next().unwrap_or(0) % sides
    }

    fn word(&mut self) -> String {
        self.words.push(format!("word{}x", self.words.len()));
        self.words.last().unwrap().clone()
    }

    /// Gives `schema` some examples, each made by `wrap` from a new word.
    fn add_examples(&mut self, schema: &mut Value, wrap: impl Fn(String) -> Value) {
        match self.roll(6) {
            1 => schema["example"] = wrap(self.word()),
            2 => schema["examples"] = json!([wrap(self.word()), wrap(self.word())]),
            3 => {
                schema["examples"] = json!({"a": {"summary": self.word(), "description": self.word(), "value": wrap(self.word())}})
            }
            4 => schema["example"] = wrap("long ".repeat(30) + &self.word()),
            _ => {}
        }
    }

    fn object(&mut self, depth: usize) -> Value {
        let (first, mut schema) = (
            self.word(),
            json!({"type": "object", "description": self.word()}),
        );
        schema["properties"][&first] = self.value(depth + 1);
        let other = self.word();
        match self.roll(8) {
            1 => schema["additionalProperties"] = self.value(depth + 1),
            2 => schema["propertyNames"] = json!({"maxLength": 99, "description": self.word()}),
            3 => {
                schema["anyOf"] = json!([{"required": [first], "description": self.word()}, {"required": [other]}])
            }
            4 => {
                schema["if"] = json!({"required": [first]});
                schema["then"] = json!({"description": self.word(), "properties": {&first: {"description": self.word()}, self.word(): self.value(depth + 1)}});
            }
            5 if depth < 2 => {
                schema["anyOf"] = json!([self.object(depth + 1), self.object(depth + 1)])
            }
            _ => {}
        }
        schema["properties"][&other] = json!({"type": "string"});
        self.add_examples(&mut schema, |word| json!({&other: word}));
        schema
    }

    fn value(&mut self, depth: usize) -> Value {
        let mut schema = match self.roll(if depth < 3 { 9 } else { 3 }) {
            0 => {
                let mut text = json!({"type": "string"});
                self.add_examples(&mut text, Value::from);
                text
            }
            1 => {
                json!({"enum": ["a", "b"], "enumDescription": {"a": self.word(), "b": self.word()}})
            }
            2 => {
                json!({"oneOf": [{"const": 1, "description": self.word()}, {"const": 2, "title": self.word()}]})
            }
            3 => return self.object(depth),
            4 => json!({"type": "array", "items": self.value(depth + 1)}),
            5 => {
                json!({"anyOf": [self.object(depth), {"type": "null", "description": self.word()}]})
            }
            6 => json!({"anyOf": [self.value(depth + 1), self.value(depth + 1)]}),
            7 => json!({"prefixItems": [self.value(depth + 1)]}),
            _ => {
                let target = self.value(depth + 1);
                let name = format!("d{}", self.definitions.len());
                self.definitions.insert(name.clone(), target);
                return json!({"$ref": format!("#/definitions/{name}")});
            }
        };
        schema["description"] = self.word().into();
        schema
    }

    fn resource(&mut self) -> Value {
        let mut schema = self.object(0);
        let refused = json!({"description": self.word(), "schema": self.value(1), "examples": [self.word(), self.word()]});
        let link = json!({"method": "POST", "href": "/books", "schema": self.value(0), "targetSchema": self.value(0), "responses": {"422": refused}});
        let search = json!({"method": "GET", "href": "/books", "schema": self.object(2)});
        (schema["title"], schema["links"]) = ("Book".into(), json!([link, search]));
        schema["definitions"] = std::mem::take(&mut self.definitions).into();
        schema
    }
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(2025), failure_persistence: None, max_shrink_iters: 300, ..Config::default() })]

    #[test]
    fn every_description_and_example_is_shown(dice in proptest::collection::vec(any::<u8>(), 0..60)) {
        let mut author = Author { dice: dice.into_iter(), definitions: Map::new(), words: Vec::new() };
        let schema = author.resource();
        let project = Project::of(&schema);
        let generator = Generator::new().folder(project.path(""));
        generator.build().unwrap();
        for (name, text) in [("the page", project.read("dist/book.html")), ("the Markdown", generator.export(ExportFormat::Markdown).unwrap().text)] {
            let lost = author.words.iter().find(|word| !text.contains(*word));
            prop_assert!(lost.is_none(), "{name} lacks {lost:?} of {schema}");
        }
    }
}
