//! What `docs diff` calls breaking has a witness, or is a field that is gone. The `jsonschema` crate is the judge.

use hyperdocs::DiffFormat;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use serde_json::{Value, json};

use super::soundness_property::mutated;
use super::wire_changes::{diff, with_link};
use crate::support::random::{is_valid, schema, seeded};
use crate::support::*;

/// The report on `POST /books` if it takes, or else returns, `old` and then `new`.
fn report(key: &str, old: &Value, new: &Value, format: DiffFormat) -> String {
    let api = |schema: &Value| with_link(json!({"method": "POST", key: schema}));
    diff(&api(old), &api(new)).render(format)
}

/// The witness in one entry of a report, if that is a whole body.
fn whole_witness(entry: &str) -> Option<Value> {
    let sentence = entry.lines().find_map(|line| line.strip_prefix("  = `"))?;
    let (text, rest) = sentence.rsplit_once('`')?;
    if rest.contains("there") {
        return None;
    }
    Some(parse(text))
}

#[test]
fn a_short_witness_is_shown() {
    let seats =
        |most: usize| json!({"properties": {"seats": {"type": "integer", "maximum": most}}});
    assert_has(
        &report("schema", &seats(9), &seats(4), DiffFormat::Human),
        &["\n  = `{\"seats\":5}` was accepted and is refused\n"],
    );
    assert_has(
        &report("targetSchema", &seats(4), &seats(9), DiffFormat::Markdown),
        &["`{\"seats\":5}` was ruled out and can now be sent"],
    );

    let text = |most: usize| json!({"properties": {"text": {"type": "string", "maxLength": most}}});
    let long = report("schema", &text(900), &text(400), DiffFormat::Human);
    assert!(
        long.starts_with("breaking") && !long.contains("  = "),
        "{long}"
    );
}

#[test]
fn a_witness_shows_no_field_that_has_become_private() {
    let body = |most: usize, is_private: bool| {
        let pin = json!({"type": "string", "example": "s3cret", "private": is_private});
        json!({"required": ["pin"], "properties": {"pin": pin, "seats": {"type": "integer", "maximum": most}}})
    };
    let text = report("schema", &body(9, false), &body(4, true), DiffFormat::Human);
    assert_has(&text, &["`5` was accepted there and is refused"]);
    assert!(!text.contains("s3cret"), "{text}");
}

#[test]
fn a_witness_has_no_field_that_its_sender_leaves_out() {
    let api = |most: usize, key: &str| {
        let properties = json!({
            "id": {"const": 1, "readOnly": true},
            "pin": {"const": 2, "writeOnly": true},
            "seats": {"type": "integer", "maximum": most},
        });
        let resource = json!({"required": ["id", "pin"], "properties": properties});
        let list = json!({"type": "array", "items": {"$ref": "#"}});
        book(resource, json!({"method": "POST", key: list}))
    };
    assert_has(
        &diff(&api(9, "schema"), &api(4, "schema")).render(DiffFormat::Human),
        &[r#"`[{"pin":2,"seats":5}]` was accepted"#],
    );
    assert_has(
        &diff(&api(4, "targetSchema"), &api(9, "targetSchema")).render(DiffFormat::Human),
        &[r#"`[{"id":1,"seats":5}]` was ruled out"#],
    );
}

#[test]
fn the_witness_of_a_parameter_is_refused_as_text() {
    let api = |schema: Value| with_link(json!({"hrefSchema": {"properties": {"n": schema}}}));
    let old = api(json!({"type": "integer"}));
    let new = api(json!({"type": "string", "pattern": "^[0-9]+$"}));
    assert_has(
        &diff(&old, &new).render(DiffFormat::Human),
        &["`-1` was accepted and is refused"],
    );
}

/// A schema as authors write them: typed, and without contradictions.
fn ordinary_schema() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        (0..3, 6..9)
            .prop_map(|(min, max)| json!({"minimum": min, "maximum": max, "type": "integer"})),
        select(vec![0.5, 2.0, 3.0]).prop_map(|step| json!({"multipleOf": step, "type": "number"})),
        (0..3, 3..6)
            .prop_map(|(min, max)| json!({"minLength": min, "maxLength": max, "type": "string"})),
        select(vec!["^[a-c]{1,4}$", "^[a-z0-9]{2}$"])
            .prop_map(|pattern| json!({"pattern": pattern, "type": "string"})),
        subsequence(vec!["on", "off", "a"], 1..3).prop_map(|values| json!({"enum": values})),
        Just(json!({"type": ["boolean", "null"]})),
    ];
    leaf.prop_recursive(2, 6, 2, |inner| {
        let object = (inner.clone(), inner.clone(), subsequence(vec!["a", "b"], 0..2), any::<bool>());
        prop_oneof![
            object.prop_map(|(a, b, required, is_open)| {
                json!({"required": required, "additionalProperties": is_open, "type": "object", "properties": {"a": a, "b": b}})
            }),
            (inner.clone(), 0..2, 2..4).prop_map(|(items, min, max)| {
                json!({"minItems": min, "maxItems": max, "type": "array", "items": items})
            }),
            (inner.clone(), inner).prop_map(|(a, b)| json!({"anyOf": [a, b]})),
        ]
    })
}

/// One entry of a report that is called breaking, with the schemas of the sender and the receiver.
struct Break {
    entry: String,
    sender: Value,
    receiver: Value,
}

impl Break {
    fn has_witness(&self, value: &Value) -> bool {
        is_valid(&self.sender, value) && !is_valid(&self.receiver, value)
    }
}

/// The breaks in a request and in a response whose items go from `old` to `new`.
fn breaks(old: &Value, new: &Value) -> Vec<Break> {
    let [old, new] = [old, new].map(|schema| json!({"type": "array", "items": schema}));
    let mut found = Vec::new();
    for (key, sender, receiver) in [("schema", &old, &new), ("targetSchema", &new, &old)] {
        let text = report(key, &old, &new, DiffFormat::Human);
        for entry in text
            .split("\n\n")
            .filter(|entry| entry.starts_with("breaking"))
        {
            found.push(Break {
                entry: entry.to_owned(),
                sender: sender.clone(),
                receiver: receiver.clone(),
            });
        }
    }
    found
}

proptest! {
    #![proptest_config(seeded(std::env::var("DIFF_CASES").map_or(60, |cases| cases.parse().unwrap())))]

    #[test]
    fn a_break_has_a_witness_or_is_a_field_that_is_gone(
        old in ordinary_schema(), other in ordinary_schema(), place: Index, how in select(vec![0, 1, 2, 5, 6]),
    ) {
        for found in breaks(&old, &mutated(&old, place, how, &other)) {
            let is_proved = match whole_witness(&found.entry) {
                Some(witness) => found.has_witness(&witness),
                None => found.entry.contains("` is gone\n"),
            };
            prop_assert!(is_proved, "{}\nfrom {}\nto {}", found.entry, found.sender, found.receiver);
        }
    }

    #[test]
    fn a_witness_is_true_however_odd_the_schemas(old in schema(), other in schema(), place: Index, how in 0..8_usize) {
        for found in breaks(&old, &mutated(&old, place, how, &other)) {
            if let Some(witness) = whole_witness(&found.entry) {
                prop_assert!(found.has_witness(&witness), "{}\nfrom {}\nto {}", found.entry, found.sender, found.receiver);
            }
        }
    }
}
