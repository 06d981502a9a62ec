//! Soundness: where `docs diff` sees no harm, there is none. The `jsonschema` crate is the judge.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::values::changes;
use crate::support::random::{NAMES, schema, seeded};

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        (-44..44).prop_map(|quarters| json!(f64::from(quarters) / 4.0)),
        select(vec![
            json!(1),
            json!(0),
            json!(14),
            json!(null),
            json!(true),
            json!(false)
        ]),
        select(vec!["", "a", "on", "off", "abc", "12", "cab12"]).prop_map(Value::from),
    ];
    leaf.prop_recursive(2, 8, 3, |inner| {
        prop_oneof![
            proptest::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            proptest::collection::btree_map(
                select([&NAMES[..], &["z", "x_2"]].concat()),
                inner,
                0..4
            )
            .prop_map(|members| json!(members)),
        ]
    })
}

/// The pointer of each subschema.
fn places(schema: &Value, pointer: String, found: &mut Vec<String>) {
    for (key, inner) in schema.as_object().into_iter().flatten() {
        match (key.as_str(), inner) {
            ("enum" | "dependentRequired" | "required" | "type", _) => {}
            ("properties" | "patternProperties", Value::Object(named)) => {
                named
                    .iter()
                    .for_each(|(name, one)| places(one, format!("{pointer}/{key}/{name}"), found));
            }
            (_, Value::Array(list)) => list
                .iter()
                .enumerate()
                .for_each(|(at, one)| places(one, format!("{pointer}/{key}/{at}"), found)),
            (_, Value::Object(_)) => places(inner, format!("{pointer}/{key}"), found),
            _ => {}
        }
    }
    found.push(pointer);
}

/// `schema` with one subschema changed: it loses a keyword, takes those of `other`, becomes `other`, or gets it as a choice.
pub fn mutated(schema: &Value, place: Index, how: usize, other: &Value) -> Value {
    let (mut copy, mut all) = (schema.clone(), Vec::new());
    places(schema, String::new(), &mut all);
    let part = copy.pointer_mut(&all[place.index(all.len())]).unwrap();
    let keywords = part.as_object_mut().unwrap();
    match how {
        0..3 => drop(
            keywords
                .keys()
                .nth(how % keywords.len().max(1))
                .cloned()
                .map(|key| keywords.remove(&key)),
        ),
        3 | 4 => keywords.extend(other.as_object().unwrap().clone()),
        5 => *part = other.clone(),
        _ => *part = json!({["anyOf", "oneOf"][how % 2]: [part, other]}),
    }
    copy
}

/// Whether `value` uses a field that one of the `changes` calls new or gone. A sender that does not know it never does.
fn uses_a_changed_field(value: &Value, changes: &[Value], code: &str) -> bool {
    let names = changes
        .iter()
        .filter(|change| change["code"] == code)
        .filter_map(|change| change["field"].as_str()?.rsplit('.').next());
    names
        .into_iter()
        .any(|name| value.to_string().contains(&format!("\"{name}\":")))
}

/// Whether `value` has a field whose name is nowhere in the sender's schema, but is in the receiver's.
fn uses_an_unknown_field(value: &Value, sender: &Value, receiver: &Value) -> bool {
    let has = |holder: &Value, name: &str| holder.to_string().contains(&format!("\"{name}\""));
    NAMES
        .iter()
        .any(|name| has(value, name) && has(receiver, name) && !has(sender, name))
}

proptest! {
    #![proptest_config(seeded(std::env::var("DIFF_CASES").map_or(300, |cases| cases.parse().unwrap())))]

    #[test]
    fn a_harmless_change_refuses_nothing_that_was_sent(
        old in schema(), other in schema(), place: Index, how in 0..8_usize, values in proptest::collection::vec(value(), 150).no_shrink(),
    ) {
        let new = mutated(&old, place, how, &other);
        for (key, sender, receiver, unknown) in [("schema", &old, &new, "field-added"), ("targetSchema", &new, &old, "field-removed")] {
            let wrapped = |schema: &Value| json!({"type": "array", "items": schema});
            let found = changes(&wrapped(&old), &wrapped(&new), key);
            if found.iter().all(|change| change["level"] == "info") {
                let [sent, taken] = [sender, receiver].map(|schema| jsonschema::draft202012::new(schema).unwrap());
                let is_generated = |value: &&Value| {
                    sent.is_valid(value) && !uses_a_changed_field(value, &found, unknown) && !uses_an_unknown_field(value, sender, receiver)
                };
                let refused = values.iter().filter(is_generated).find(|value| !taken.is_valid(value));
                prop_assert!(refused.is_none(), "{key}: {} fits {sender} and not {receiver}", json!(refused));
            }
        }
    }

    #[test]
    fn a_schema_moved_behind_references_has_not_changed(old in schema()) {
        let new = json!({"type": "array", "items": {"allOf": [{"$ref": "#/definitions/it"}, {"title": "It"}]}, "definitions": {"it": old}});
        prop_assert_eq!(changes(&json!({"type": "array", "items": old}), &new, "schema"), [Value::Null; 0]);
    }
}
