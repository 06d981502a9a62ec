//! The JSON Schemas with which an editor completes and checks a project's files.
//!
//! `keywords.json` is printed as it is. `config.json` holds the descriptions of the settings, and
//! this file adds the lists that the code already has, such as the labels and the codes. The tests
//! check that both describe exactly the keys that the code reads.

use serde_json::{Map, Value, json};

use crate::config::{self, Config, SampleLanguage};
use crate::diagnostic::Code;
use crate::hooks::pretty_json;
use crate::labels::Labels;

/// The kinds of file for which [`editor_schema`] has a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditorSchema {
    /// `docs-config.toml`.
    Config,
    /// The keywords of schemas, links and responses.
    Keywords,
}

/// Returns a draft-07 JSON Schema for one kind of file, as text.
pub fn editor_schema(kind: EditorSchema) -> String {
    match kind {
        EditorSchema::Config => pretty_json(&config_schema()) + "\n",
        EditorSchema::Keywords => include_str!("keywords.json").to_owned(),
    }
}

/// Returns `config.json`, completed with the lists that the code holds.
fn config_schema() -> Value {
    let mut schema: Value = serde_json::from_str(include_str!("config.json")).unwrap_or_default();

    // The inner table comes first, because the next step copies it to `endpointOptions`.
    let properties = &mut schema["properties"];
    let endpoint_options = &mut properties["endpoint_options"]["properties"];
    add_other_spellings(endpoint_options, config::ENDPOINT_KEYS);
    add_other_spellings(properties, config::KEYS);
    properties["labels"]["properties"] = label_properties();

    let definitions = &mut schema["definitions"];
    definitions["code"] = allow_rule_schema();
    definitions["language"] = sample_language_schema();
    definitions["package"] = overlay_schema(&["packages"]);
    definitions["version"] = version_schema();
    schema
}

/// Copies the schema of each key from its main spelling to its other spellings.
fn add_other_spellings(properties: &mut Value, keys: &[&[&str]]) {
    for spellings in keys {
        let [main, others @ ..] = spellings else {
            continue;
        };
        for other in others {
            properties[other] = properties[main].clone();
        }
    }
}

fn label_properties() -> Value {
    let labels = Labels::new(&Config::default(), &mut Vec::new());
    labels
        .all()
        .map(|(key, text)| (key, json!({"type": "string", "default": text})))
        .collect()
}

/// Returns the schema of an entry of `allow`: a code, alone or followed by a colon and a scope.
fn allow_rule_schema() -> Value {
    let codes: Vec<_> = Code::allowable().map(Code::name).collect();
    let code_with_scope = format!("^({}):", codes.join("|"));
    json!({
        "anyOf": [
            {"enum": codes},
            {"type": "string", "pattern": code_with_scope},
        ],
    })
}

fn sample_language_schema() -> Value {
    let mut names = SampleLanguage::ALL.map(SampleLanguage::key).to_vec();
    names.push("all");
    json!({"enum": names})
}

fn version_schema() -> Value {
    let mut schema = overlay_schema(&config::SITE_WIDE_KEYS);
    schema["properties"]["name"] = json!({
        "description": "Its name, and its folder in the site.",
        "type": "string",
    });
    schema["required"] = json!(["name"]);
    schema
}

/// Returns the schema of a table that may have any top-level key except `excluded_keys`.
fn overlay_schema(excluded_keys: &[&str]) -> Value {
    let mut properties = Map::new();
    for &spellings in config::KEYS {
        if excluded_keys.contains(&spellings[0]) {
            continue;
        }
        for &key in spellings {
            let reference = format!("#/properties/{key}");
            properties.insert(key.to_owned(), json!({"$ref": reference}));
        }
    }
    json!({"type": "object", "additionalProperties": false, "properties": properties})
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::schema::{RESPONSE_KEYWORDS, lint};

    /// Returns the names of the properties of `schemas`, and asserts that each has a description.
    fn described_keys(schemas: &[&Value]) -> BTreeSet<String> {
        let mut keys = BTreeSet::new();
        for schema in schemas {
            for (key, property) in schema["properties"].as_object().unwrap() {
                assert!(
                    property["description"].is_string(),
                    "`{key}` has no description"
                );
                keys.insert(key.clone());
            }
        }
        keys
    }

    fn union(lists: &[&[&str]]) -> BTreeSet<String> {
        lists.concat().into_iter().map(str::to_owned).collect()
    }

    #[test]
    fn the_configuration_has_the_keys_that_are_read() {
        let schema = config_schema();
        assert_eq!(described_keys(&[&schema]), union(config::KEYS));
        assert_eq!(
            described_keys(&[&schema["properties"]["endpoint_options"]]),
            union(config::ENDPOINT_KEYS)
        );

        let scheme = &schema["definitions"]["scheme"]["properties"];
        assert_eq!(scheme["type"]["enum"], json!(config::SCHEME_TYPES));
        assert_eq!(
            described_keys(&[&schema["definitions"]["flow"]]),
            union(&[&config::FLOW_KEYS])
        );
    }

    #[test]
    fn the_keywords_are_those_that_are_read() {
        let schema: Value = serde_json::from_str(&editor_schema(EditorSchema::Keywords)).unwrap();
        let definitions = &schema["definitions"];

        assert_eq!(
            described_keys(&[&schema, &definitions["shared"]]),
            union(&[&lint::READ_IN_SCHEMAS.concat(), &lint::READ_IN_API_ROOT])
        );
        assert_eq!(
            described_keys(&[&definitions["link"], &definitions["shared"]]),
            union(&lint::READ_IN_LINKS)
        );
        assert_eq!(
            described_keys(&[&definitions["response"]]),
            union(&[RESPONSE_KEYWORDS])
        );
    }
}
