//! JSON Schemas with which an editor completes and checks a project's files.

use serde_json::{Map, Value, json};

use crate::config::{self, Config, SampleLanguage};
use crate::diagnostic::Code;
use crate::hooks::pretty;
use crate::labels::Labels;

/// What [`editor_schema`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditorSchema {
    /// `docs-config.toml`.
    Config,
    /// The keywords of schemas, links and responses.
    Keywords,
}

/// A draft-07 JSON Schema, as text.
pub fn editor_schema(kind: EditorSchema) -> String {
    match kind {
        EditorSchema::Config => pretty(&of_the_config()) + "\n",
        EditorSchema::Keywords => include_str!("keywords.json").to_owned(),
    }
}

/// `config.json` has the words. The lists that the code holds are added to it.
fn of_the_config() -> Value {
    let mut schema: Value = serde_json::from_str(include_str!("config.json")).unwrap_or_default();
    add_spellings(
        &mut schema["properties"]["endpoint_options"]["properties"],
        config::ENDPOINT_KEYS,
    );
    add_spellings(&mut schema["properties"], config::KEYS);
    let labels = Labels::new(&Config::default(), &mut Vec::new());
    let label = |(key, text)| (key, json!({"type": "string", "default": text}));
    schema["properties"]["labels"]["properties"] = labels.all().map(label).collect();
    let codes: Vec<_> = Code::WARNINGS
        .iter()
        .chain(Code::CHANGES)
        .map(|code| code.name())
        .collect();
    let languages = SampleLanguage::ALL
        .map(SampleLanguage::key)
        .into_iter()
        .chain(["all"]);
    let definitions = &mut schema["definitions"];
    definitions["code"] = json!({"anyOf": [{"enum": codes}, {"type": "string", "pattern": format!("^({}):", codes.join("|"))}]});
    definitions["language"] = json!({"enum": languages.collect::<Value>()});
    definitions["package"] = overlay(&["packages"]);
    definitions["version"] = overlay(&config::NOT_A_VERSIONS);
    definitions["version"]["properties"]["name"] =
        json!({"description": "Its name, and its folder in the site.", "type": "string"});
    definitions["version"]["required"] = json!(["name"]);
    schema
}

fn add_spellings(properties: &mut Value, keys: &[&[&str]]) {
    for (main, others) in keys.iter().filter_map(|spellings| spellings.split_first()) {
        others
            .iter()
            .for_each(|other| properties[other] = properties[main].clone());
    }
}

/// A table that may have any top-level key but these.
fn overlay(excluded: &[&str]) -> Value {
    let keys = config::KEYS
        .iter()
        .filter(|spellings| !excluded.contains(&spellings[0]))
        .flat_map(|spellings| *spellings);
    let properties: Map<_, _> = keys
        .map(|key| {
            (
                (*key).to_owned(),
                json!({"$ref": format!("#/properties/{key}")}),
            )
        })
        .collect();
    json!({"type": "object", "additionalProperties": false, "properties": properties})
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::schema::{RESPONSE_KEYWORDS, lint};

    fn keys(schemas: &[&Value]) -> BTreeSet<String> {
        let properties = || {
            schemas
                .iter()
                .flat_map(|schema| schema["properties"].as_object().unwrap())
        };
        assert_eq!(
            properties().find(|(_, one)| !one["description"].is_string()),
            None
        );
        properties().map(|(key, _)| key.clone()).collect()
    }

    fn set(lists: &[&[&str]]) -> BTreeSet<String> {
        lists.concat().into_iter().map(str::to_owned).collect()
    }

    #[test]
    fn the_configuration_has_the_keys_that_are_read() {
        let schema = of_the_config();
        assert_eq!(keys(&[&schema]), set(config::KEYS));
        assert_eq!(
            keys(&[&schema["properties"]["endpoint_options"]]),
            set(config::ENDPOINT_KEYS)
        );
        let scheme = &schema["definitions"]["scheme"]["properties"];
        assert_eq!(scheme["type"]["enum"], json!(config::SCHEME_TYPES));
        assert_eq!(
            keys(&[&schema["definitions"]["flow"]]),
            set(&[&config::FLOW_KEYS])
        );
    }

    #[test]
    fn the_keywords_are_those_that_are_read() {
        let schema: Value = serde_json::from_str(&editor_schema(EditorSchema::Keywords)).unwrap();
        let definitions = &schema["definitions"];
        assert_eq!(
            keys(&[&schema, &definitions["shared"]]),
            set(&[&lint::OF_SCHEMAS.concat(), &lint::OF_ROOTS])
        );
        assert_eq!(
            keys(&[&definitions["link"], &definitions["shared"]]),
            set(&lint::OF_LINKS)
        );
        assert_eq!(keys(&[&definitions["response"]]), set(&[RESPONSE_KEYWORDS]));
    }
}
