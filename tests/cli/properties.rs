//! Seeded property tests. The `jsonschema` crate is the judge of validity.

use hyperdocs::{ExportFormat, Generator};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::driver::*;

pub const NAMES: [&str; 4] = ["a", "b", "id", "x_1"];

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2025),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A 2020-12 schema of up to three keywords a level, which may well contradict each other.
pub fn schema() -> impl Strategy<Value = Value> {
    let name = || proptest::sample::select(&NAMES[..]);
    let plain = prop_oneof![
        proptest::sample::subsequence(
            vec![
                "object", "array", "string", "integer", "number", "boolean", "null"
            ],
            1..3
        )
        .prop_map(|types| json!({"type": types})),
        (
            proptest::sample::select(vec![
                "minimum",
                "maximum",
                "exclusiveMinimum",
                "exclusiveMaximum"
            ]),
            -40..40
        )
            .prop_map(|(key, quarters)| json!({key: f64::from(quarters) / 4.0})),
        proptest::sample::select(vec![0.25, 2.0, 7.0]).prop_map(|step| json!({"multipleOf": step})),
        (
            proptest::sample::select(vec![
                "minLength",
                "maxLength",
                "minItems",
                "maxItems",
                "minProperties",
                "maxProperties"
            ]),
            0..4
        )
            .prop_map(|(key, count)| json!({key: count})),
        proptest::sample::select(vec!["^[a-c]+$", "[0-9]{2}", "^(on|off)$"])
            .prop_map(|pattern| json!({"pattern": pattern})),
        proptest::sample::subsequence(
            vec![
                json!(1),
                json!("on"),
                json!(null),
                json!([]),
                json!({"a": 1})
            ],
            1..4
        )
        .prop_map(|values| json!({"enum": values})),
        name().prop_map(|name| json!({"required": [name]})),
        (name(), name()).prop_map(|(name, other)| json!({"dependentRequired": {name: [other]}})),
        Just(json!({"uniqueItems": true})),
    ]
    .boxed();
    let merge = |parts: Vec<Value>| {
        parts
            .into_iter()
            .flat_map(|part| part.as_object().cloned().unwrap())
            .collect::<Value>()
    };
    proptest::collection::vec(plain.clone(), 0..3)
        .prop_map(merge)
        .prop_recursive(3, 16, 3, move |inner| {
            let single = vec![
                "items",
                "contains",
                "not",
                "additionalProperties",
                "unevaluatedProperties",
                "unevaluatedItems",
            ];
            let keyword = prop_oneof![
                plain.clone(),
                proptest::collection::btree_map(name(), inner.clone(), 1..3)
                    .prop_map(|properties| json!({"properties": properties})),
                (proptest::sample::select(single), inner.clone())
                    .prop_map(|(key, schema)| json!({key: schema})),
                (
                    proptest::sample::select(vec!["allOf", "anyOf", "oneOf", "prefixItems"]),
                    proptest::collection::vec(inner.clone(), 1..3)
                )
                    .prop_map(|(key, list)| json!({key: list})),
                (inner.clone(), inner.clone(), inner.clone()).prop_map(
                    |(test, then, otherwise)| json!({"if": test, "then": then, "else": otherwise})
                ),
                inner.prop_map(|schema| json!({"patternProperties": {"^x_": schema}})),
            ];
            proptest::collection::vec(keyword, 1..4).prop_map(merge)
        })
}

/// Any JSON, with keywords for most keys and references for some strings.
fn junk() -> impl Strategy<Value = Value> {
    let keys = "links href rel method schema targetSchema hrefSchema headerSchema responses properties required $ref id type items allOf oneOf not if then enum example default pattern minimum minItems base private definitions dependencies 200 a";
    let texts = vec![
        "#",
        "#/properties",
        "#/links/0",
        "#/definitions/a",
        "self",
        "object",
        "GET",
        "/{a}{?b*}/{#/a}/{(",
        "",
        "(",
        "é{+}%",
    ];
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        proptest::sample::select(texts).prop_map(Value::from)
    ];
    leaf.prop_recursive(5, 60, 6, move |inner| prop_oneof![
        1 => proptest::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
        3 => proptest::collection::vec((proptest::sample::select(keys.split(' ').collect::<Vec<_>>()), inner), 0..6).prop_map(|members| members.into_iter().collect()),
    ])
}

fn is_valid(schema: &Value, value: &Value) -> bool {
    jsonschema::draft202012::new(schema)
        .unwrap()
        .is_valid(value)
}

fn generator(project: &Project) -> Generator {
    Generator::new().folder(project.path(""))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_example_is_valid_under_the_source_and_the_export_or_a_warning_says_so(schema in schema()) {
        let project = Project::of(&book(json!({}), json!({"targetSchema": schema})));
        let model = generator(&project).model().unwrap();
        let response = parse(&model.text)["sections"][0]["endpoints"][0]["response"].as_str().map(parse);
        let is_flagged = model.diagnostics.iter().any(|found| matches!(found.code(), "no-valid-example" | "overlapping-choices"));
        let mut document = parse(&generator(&project).export(ExportFormat::OpenApi).unwrap().text);
        document["$ref"] = "#/paths/~1books/get/responses/200/content/application~1json/schema".into();
        prop_assert!(is_flagged || response.as_ref().is_none_or(|value| is_valid(&schema, value)), "{response:?}");
        for value in response.into_iter().chain([json!(1), json!(2.5), json!("on"), json!([1, 1]), json!({"a": 1, "x_1": "b"}), json!(null)]) {
            prop_assert_eq!(is_valid(&document, &value), is_valid(&schema, &value), "{}", value);
        }
    }

    #[test]
    fn our_validator_agrees_with_the_jsonschema_crate(schema in schema()) {
        let values = [json!(0), json!(-1.75), json!(14), json!("ab"), json!([]), json!(["on", 1, "on"]), json!({"a": 1}), json!({"id": [], "x_1": null, "z": 2})];
        let mut with_examples = schema.clone();
        with_examples["examples"] = json!(values);
        let project = Project::of(&json!({"definitions": {"it": with_examples}}));
        let found = generator(&project).check().map_or_else(|failed| failed, |report| report.diagnostics);
        let mismatches = found.iter().filter(|one| one.code() == "example-mismatch").count();
        prop_assert_eq!(mismatches, values.iter().filter(|value| !is_valid(&schema, value)).count());
    }

    #[test]
    fn any_text_survives_the_shell_and_the_url(text in "[ -~\n\té語🚲]{1,16}") {
        let value = json!({"example": text});
        let link = json!({"method": "POST", "href": "/x/{p}{?q}", "hrefSchema": {"properties": {"p": value, "q": value, "r": value}}, "schema": {"properties": {"b": value}}});
        let project = Project::of(&book(json!({}), link));
        let arguments = curl_arguments(&parse(&generator(&project).model().unwrap().text)["sections"][0]["endpoints"][0]);
        prop_assert_eq!(parse(arguments.last().unwrap()), json!({"b": text}));
        let parts: Vec<_> = arguments[3][API.len() + 3..].split(['?', '&', '=']).map(|part| percent_encoding::percent_decode_str(part).decode_utf8().unwrap()).collect();
        prop_assert_eq!(parts, [&text, "q", &text, "r", &text]);
        prop_assert!(!arguments[3].contains(['#', ' ', '+', '[', '{']), "unescaped");
    }

    #[test]
    fn no_json_value_panics_and_a_link_always_gives_an_endpoint(whole in junk(), part in junk()) {
        let schema = json!({"properties": {"a": part}, "links": [{"href": "/{a}", "method": "PUT", "schema": part, "targetSchema": whole, "responses": part}, part]});
        let project = Project::of(&schema).json("schemas/b.json", &whole);
        let generator = generator(&project);
        prop_assert!(generator.build().unwrap().endpoints > 0 || whole.to_string().contains("private"));
        prop_assert!(generator.export(ExportFormat::OpenApi).is_ok() && generator.export(ExportFormat::Markdown).is_ok());
    }
}
