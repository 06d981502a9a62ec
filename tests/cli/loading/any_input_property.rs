//! Any JSON may be given as a schema without a panic.

use hyperdocs::ExportFormat;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::random::seeded;
use crate::support::*;

const KEYS: &str = "links href rel method schema targetSchema hrefSchema headerSchema responses \
    properties required $ref id type items allOf oneOf not if then enum example default pattern \
    minimum minItems base private definitions dependencies 200 a";

/// Any JSON, with keywords for most keys and references for some strings.
fn junk() -> impl Strategy<Value = Value> {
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
        select(texts).prop_map(Value::from)
    ];
    leaf.prop_recursive(5, 60, 6, |inner| {
        let keys: Vec<_> = KEYS.split(' ').collect();
        let array = vec(inner.clone(), 0..3).prop_map(Value::from);
        let object = vec((select(keys), inner), 0..6).prop_map(Value::from_iter);
        prop_oneof![1 => array, 3 => object]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_json_value_panics_and_a_link_always_gives_an_endpoint(whole in junk(), part in junk()) {
        let link = json!({
            "href": "/{a}", "method": "PUT", "schema": part, "targetSchema": whole, "responses": part
        });
        let schema = json!({"properties": {"a": part}, "links": [link, part]});
        let project = Project::of(&schema).json("schemas/b.json", &whole);
        let generator = project.generator();

        let report = generator.build().unwrap();
        prop_assert!(report.endpoints > 0 || whole.to_string().contains("private"));
        prop_assert!(generator.export(ExportFormat::OpenApi).is_ok());
        prop_assert!(generator.export(ExportFormat::Markdown).is_ok());
    }
}
