//! Random schemas for the seeded property tests, and an outside judge of what they allow.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

/// The property names that the random schemas use.
pub const NAMES: [&str; 4] = ["a", "b", "id", "x_1"];

/// Runs the same `cases` cases every time.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2025),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Whether the `jsonschema` crate accepts `value`.
pub fn is_valid(schema: &Value, value: &Value) -> bool {
    let validator = jsonschema::draft202012::new(schema).unwrap();
    validator.is_valid(value)
}

/// A 2020-12 schema of up to three keywords a level, which may well contradict each other.
pub fn schema() -> impl Strategy<Value = Value> {
    let leaf = vec(plain_keyword(), 0..3).prop_map(join);
    leaf.prop_recursive(3, 16, 3, |inner| {
        vec(any_keyword(inner), 1..4).prop_map(join)
    })
}

/// One schema with the keywords of all `parts`.
fn join(parts: Vec<Value>) -> Value {
    let mut joined = Map::new();
    for part in parts {
        joined.extend(part.as_object().unwrap().clone());
    }
    joined.into()
}

fn name() -> impl Strategy<Value = &'static str> {
    select(&NAMES[..])
}

/// A keyword that holds no schema.
fn plain_keyword() -> BoxedStrategy<Value> {
    let types = vec![
        "object", "array", "string", "integer", "number", "boolean", "null",
    ];
    let bounds = vec!["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
    let counts = vec![
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "minProperties",
        "maxProperties",
    ];
    let patterns = vec!["^[a-c]+$", "[0-9]{2}", "^(on|off)$"];
    let values = vec![
        json!(1),
        json!("on"),
        json!(null),
        json!([]),
        json!({"a": 1}),
    ];
    prop_oneof![
        subsequence(types, 1..3).prop_map(|types| json!({"type": types})),
        (select(bounds), -40..40)
            .prop_map(|(key, quarters)| json!({key: f64::from(quarters) / 4.0})),
        select(vec![0.25, 2.0, 7.0]).prop_map(|step| json!({"multipleOf": step})),
        (select(counts), 0..4).prop_map(|(key, count)| json!({key: count})),
        select(patterns).prop_map(|pattern| json!({"pattern": pattern})),
        subsequence(values, 1..4).prop_map(|values| json!({"enum": values})),
        name().prop_map(|name| json!({"required": [name]})),
        (name(), name()).prop_map(|(name, other)| json!({"dependentRequired": {name: [other]}})),
        Just(json!({"uniqueItems": true})),
    ]
    .boxed()
}

/// A plain keyword, or one that holds `inner` schemas.
fn any_keyword(inner: BoxedStrategy<Value>) -> impl Strategy<Value = Value> {
    let of_one_schema = vec![
        "items",
        "contains",
        "not",
        "additionalProperties",
        "unevaluatedProperties",
        "unevaluatedItems",
    ];
    let of_a_list = vec!["allOf", "anyOf", "oneOf", "prefixItems"];
    prop_oneof![
        plain_keyword(),
        btree_map(name(), inner.clone(), 1..3)
            .prop_map(|properties| json!({"properties": properties})),
        (select(of_one_schema), inner.clone()).prop_map(|(key, schema)| json!({key: schema})),
        (select(of_a_list), vec(inner.clone(), 1..3)).prop_map(|(key, list)| json!({key: list})),
        (inner.clone(), inner.clone(), inner.clone()).prop_map(
            |(test, then, otherwise)| json!({"if": test, "then": then, "else": otherwise})
        ),
        inner.prop_map(|schema| json!({"patternProperties": {"^x_": schema}})),
    ]
}
