//! Soundness beyond validation: where `docs diff` sees no harm, an old client and the new API still understand each other.

use std::collections::BTreeMap;

use hyperdocs::Level;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::wire_changes::{diff, with_link};
use crate::support::random::seeded;
use crate::support::*;

fn is_harmless(old: &Value, new: &Value) -> bool {
    matches!(diff(old, new).worst(), None | Some(Level::Info))
}

fn xml_keyword() -> impl Strategy<Value = Value> {
    select(vec![
        json!({}),
        json!({"name": "a"}),
        json!({"name": "b"}),
        json!({"attribute": true}),
        json!({"wrapped": true}),
        json!({"wrapped": true, "name": "b"}),
        json!({"namespace": "urn:n"}),
        json!({"namespace": "urn:n", "prefix": "n"}),
    ])
}

/// An API that returns XML, with `keywords` on its root, a number, a list, that list's items, and their field.
fn xml_api(keywords: &[Value]) -> Value {
    let item = json!({"xml": keywords[3], "properties": {"c": {"const": 2, "xml": keywords[4]}}});
    let fields = json!({"a": {"const": 1, "xml": keywords[1]}, "b": {"type": "array", "items": item, "xml": keywords[2]}});
    let schema = json!({"xml": keywords[0], "properties": fields});
    with_link(json!({"mediaType": "application/xml", "targetSchema": schema}))
}

/// The name of the schema that each value selects.
type Mapping = BTreeMap<&'static str, &'static str>;

fn mapping() -> impl Strategy<Value = Mapping> {
    proptest::collection::btree_map(
        select(vec!["x", "y", "z"]),
        select(vec!["cat", "dog"]),
        0..3,
    )
}

/// Adds the schemas that are selected by their own names.
fn with_implied_values(mut mapping: Mapping) -> Mapping {
    for name in ["cat", "dog"] {
        if !mapping.values().any(|selected| *selected == name) {
            mapping.insert(name, name);
        }
    }
    mapping
}

fn pets_api(key: &str, property: &str, mapping: &Mapping) -> Value {
    let targets: BTreeMap<_, _> = mapping
        .iter()
        .map(|(value, name)| (value, format!("#/definitions/{name}")))
        .collect();
    let choices = json!([{"$ref": "#/definitions/cat"}, {"$ref": "#/definitions/dog"}]);
    let schema =
        json!({"anyOf": choices, "discriminator": {"propertyName": property, "mapping": targets}});
    let definitions =
        json!({"cat": {"properties": {"lives": {}}}, "dog": {"properties": {"tricks": {}}}});
    book(
        json!({"definitions": definitions}),
        json!({"method": "POST", key: schema}),
    )
}

/// An API in which the three `numbers` are a version in `Accept`, one in the body's media type, and a default.
fn versioned_api(numbers: [u8; 3]) -> Value {
    with_link(json!({
        "method": "POST",
        "requestHeaders": {"Accept": format!("application/vnd.a+json; version={}", numbers[0])},
        "encType": format!("application/json; version={}", numbers[1]),
        "schema": {"properties": {"limit": {"default": numbers[2]}}},
    }))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_harmless_change_writes_the_same_xml(
        keywords in proptest::collection::vec(xml_keyword(), 5), position in 0..5_usize, other in xml_keyword(),
    ) {
        let mut edited = keywords.clone();
        edited[position] = other;
        let [old, new] = [keywords, edited].map(|keywords| xml_api(&keywords));
        if is_harmless(&old, &new) {
            let [before, after] = [old, new].map(|api| Project::of(&api).endpoints()[0]["response"].clone());
            prop_assert!(before.as_str().unwrap().starts_with("<?xml"));
            prop_assert_eq!(before, after);
        }
    }

    #[test]
    fn a_change_is_harmless_if_each_value_selects_the_same_schema(
        old in mapping(), new in mapping(), property in select(vec!["kind", "kind", "kind", "sort"]),
    ) {
        for (key, sent, known) in [("schema", &old, &new), ("targetSchema", &new, &old)] {
            let [sent, known] = [sent, known].map(|mapping| with_implied_values(mapping.clone()));
            let is_understood = property == "kind" && sent.iter().all(|(value, name)| known.get(value) == Some(name));
            prop_assert_eq!(is_harmless(&pets_api(key, "kind", &old), &pets_api(key, property, &new)), is_understood);
        }
    }

    #[test]
    fn a_change_is_harmless_if_it_keeps_each_version_and_default(numbers in [1..3_u8, 1..3_u8, 1..3_u8]) {
        prop_assert_eq!(is_harmless(&versioned_api([1; 3]), &versioned_api(numbers)), numbers == [1; 3]);
    }
}
