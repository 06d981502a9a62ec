//! Random schemas with random private parts. No output may hold a private word, and no public one may be missing.

use hyperdocs::{ExportFormat, Generator};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

use crate::support::*;

/// Every private word starts with this.
const SECRET: &str = "okapi";

/// A schema, a value of it, and rules that would apply to it, each of which names something private.
struct Part {
    schema: Value,
    example: Value,
    rules: Vec<Value>,
}

/// Builds a schema as its `dice` say, so that proptest can shrink a failure by shrinking them.
struct Author {
    dice: std::vec::IntoIter<u8>,
    definitions: Map<String, Value>,
    public_words: Vec<String>,
    secrets: usize,
}

impl Author {
    fn roll(&mut self, sides: u8) -> u8 {
        self.dice.next().unwrap_or(0) % sides
    }

    fn public(&mut self) -> String {
        self.public_words
            .push(format!("shown{}x", self.public_words.len()));
        self.public_words.last().unwrap().clone()
    }

    fn secret(&mut self) -> String {
        self.secrets += 1;
        format!("{SECRET}{}x", self.secrets)
    }

    fn mark(&mut self, mut schema: Value) -> Value {
        let key =
            ["private", "hidden", "hideFromDocs", "cfPrivate", "cfHidden"][self.roll(5) as usize];
        schema[key] = [
            json!(true),
            json!("true"),
            json!("yes"),
            json!("on"),
            json!(1),
        ][self.roll(5) as usize]
            .clone();
        schema["description"] = self.secret().into();
        schema
    }

    fn refer(&mut self, name: String, schema: Value) -> Value {
        self.definitions.insert(name.clone(), schema);
        json!({"$ref": format!("#/definitions/{name}")})
    }

    /// `schema`, marked where it stands or in a definition.
    fn hide(&mut self, schema: Value) -> Value {
        let (marked, name) = (self.mark(schema), self.secret());
        if self.roll(2) == 0 {
            marked
        } else {
            self.refer(name, marked)
        }
    }

    /// Adds a private field to `object`, in one of the ways that make one.
    fn add_private_field(&mut self, object: &mut Part) {
        let (mut name, value) = (self.secret(), self.secret());
        let plain = json!({"type": "string", "example": value, "default": value});
        match self.roll(7) {
            0 => object.schema["properties"][&name] = self.hide(plain),
            1 => {
                object.schema["properties"][&name] =
                    json!({"allOf": [self.hide(plain), {"minLength": 1}]})
            }
            2 => {
                object.schema["properties"][&name] =
                    json!({"anyOf": [self.hide(plain), {"type": "null"}]})
            }
            3 => object.schema["properties"][&name] = json!({"items": self.hide(plain)}),
            4 => object.schema["patternProperties"][format!("^{name}")] = self.hide(plain),
            5 => push(
                &mut object.schema["allOf"],
                self.hide(json!({"properties": {&name: plain}})),
            ),
            _ => {
                name.insert_str(0, "__");
                object.schema["properties"][&name] = plain;
            }
        }
        object.example[&name] = value.clone().into();
        object.rules.extend([
            json!({"required": [name]}),
            json!({"properties": {&name: {"const": value}}}),
            json!({"dependencies": {&name: []}}),
        ]);
    }

    fn object(&mut self, depth: usize) -> Part {
        let mut object = Part {
            schema: json!({"type": "object"}),
            example: json!({}),
            rules: Vec::new(),
        };
        for position in 0..=self.roll(4) {
            if position > 0 && self.roll(2) == 0 {
                self.add_private_field(&mut object);
                continue;
            }
            let (name, mut field) = (self.public(), self.value(depth + 1));
            field.schema["description"] = self.public().into();
            object.schema["properties"][&name] = field.schema;
            object.example[&name] = field.example;
            object.rules.extend(
                field
                    .rules
                    .into_iter()
                    .map(|rule| json!({"properties": {&name: rule}})),
            );
        }
        self.state_rules(&mut object);
        object
    }

    /// Has the object's schema mention some of its secrets.
    fn state_rules(&mut self, object: &mut Part) {
        let first = object
            .example
            .as_object()
            .unwrap()
            .keys()
            .next()
            .unwrap()
            .clone();
        for rule in object.rules.clone() {
            let stated = match self.roll(14) {
                0 => rule,
                1 => json!({"not": rule}),
                2 => json!({"if": rule, "then": {"required": [first]}}),
                3 => json!({"if": {"required": [first]}, "then": rule}),
                4 => json!({"dependencies": {&first: rule}}),
                5 => json!({"anyOf": [rule, {"required": [first]}]}),
                6 => json!({"not": self.refer(format!("rule{}", self.definitions.len()), rule)}),
                _ => continue,
            };
            push(&mut object.schema["allOf"], stated);
        }
        match self.roll(5) {
            0 => object.schema["example"] = object.example.clone(),
            1 => object.schema["default"] = object.example.clone(),
            2 => {
                object.schema["propertyNames"] =
                    json!({"enum": object.example.as_object().unwrap().keys().collect::<Vec<_>>()})
            }
            _ => {}
        }
    }

    fn value(&mut self, depth: usize) -> Part {
        match self.roll(if depth < 3 { 6 } else { 2 }) {
            0 => Part {
                schema: json!({"type": "integer"}),
                example: json!(1),
                rules: Vec::new(),
            },
            1 => {
                let (public, secret) = (self.public(), self.secret());
                let schema = json!({"oneOf": [{"const": public}, self.hide(json!({"const": secret}))], "enum": [secret, public], "default": secret});
                Part {
                    schema,
                    example: secret.clone().into(),
                    rules: vec![json!({"const": secret})],
                }
            }
            2 => self.object(depth),
            3 => {
                let object = self.object(depth);
                Part {
                    schema: self.refer(format!("shared{}", self.definitions.len()), object.schema),
                    ..object
                }
            }
            4 => {
                let item = self.object(depth);
                let rules = item
                    .rules
                    .into_iter()
                    .flat_map(|rule| [json!({"contains": rule}), json!({"items": rule})])
                    .collect();
                Part {
                    schema: json!({"type": "array", "items": item.schema}),
                    example: json!([item.example]),
                    rules,
                }
            }
            _ => {
                let (public, name) = (self.object(depth), self.secret());
                let hidden = self.hide(json!({"required": [name], "properties": {&name: {}}}));
                Part {
                    schema: json!({"anyOf": [public.schema, hidden]}),
                    rules: vec![json!({"required": [name]})],
                    ..public
                }
            }
        }
    }

    fn resource(&mut self) -> Value {
        let Part {
            mut schema,
            example,
            ..
        } = self.object(0);
        let names = || example.as_object().unwrap().keys();
        let query: Vec<_> = names().map(|name| format!("{name}={{{name}}}")).collect();
        let form: Vec<_> = names().map(|name| format!("{name}=1")).collect();
        let hidden = json!({"href": format!("/{}", self.secret())});
        schema["links"] = json!([
            {"rel": "self", "method": "PUT", "href": format!("/books?{}", query.join("&")), "schema": {"$ref": "#"}, "required": names().collect::<Vec<_>>()},
            {"rel": "self", "href": "/text", "response_example": {"body": example.to_string()}, "responses": {"409": {"schema": {"$ref": "#"}, "example": example}}},
            {"method": "POST", "href": "/form", "encType": "application/x-www-form-urlencoded", "schema": {"$ref": "#", "example": form.join("&")}},
            self.mark(hidden),
        ]);
        schema["x-order"] = names().cloned().collect();
        (schema["title"], schema["definitions"]) =
            ("Book".into(), std::mem::take(&mut self.definitions).into());
        schema
    }
}

fn push(list: &mut Value, item: Value) {
    match list.as_array_mut() {
        Some(items) => items.push(item),
        None => *list = json!([item]),
    }
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(2025), failure_persistence: None, max_shrink_iters: 40, ..Config::default() })]

    #[test]
    fn all_that_is_private_is_gone_and_nothing_else(dice in proptest::collection::vec(any::<u8>(), 20..120)) {
        let mut author = Author { dice: dice.into_iter(), definitions: Map::new(), public_words: Vec::new(), secrets: 0 };
        let schema = author.resource();
        let keywords = "['enum', 'default', 'allOf', 'anyOf', 'oneOf', 'items', 'propertyNames', 'patternProperties', 'href', '$ref']";
        let project = Project::of(&schema).config(&format!("[endpoint_options]\nattributes = {keywords}\nattribute_parameters = {keywords}"));
        let generator = Generator::new().folder(project.path(""));
        generator.build().unwrap();
        let mut outputs = tree(&project.path("dist"));
        let documents = [generator.model(), generator.export(ExportFormat::OpenApi), generator.export(ExportFormat::Markdown)];
        outputs.extend(["model", "openapi", "markdown"].into_iter().zip(documents).map(|(name, output)| (name.to_owned(), output.unwrap().text)));

        for (name, text) in &outputs {
            let leak = text.lines().find(|line| line.to_lowercase().contains(SECRET));
            prop_assert!(leak.is_none(), "{name} has {leak:?} of {schema}");
        }
        for name in ["book.html", "model", "openapi", "markdown"] {
            let lost = author.public_words.iter().find(|word| !outputs[name].contains(*word));
            prop_assert!(lost.is_none(), "{name} lacks {lost:?} of {schema}");
        }
    }
}
