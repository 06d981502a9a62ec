//! Random schemas against the `jsonschema` crate, which judges our examples, our validator and
//! our OpenAPI export.

use hyperdocs::ExportFormat;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::random::{is_valid, schema, seeded};
use crate::support::*;

const RESPONSE_IN_THE_EXPORT: &str =
    "#/paths/~1books/get/responses/200/content/application~1json/schema";

fn project_that_returns(schema: &Value) -> Project {
    Project::of(&book(json!({}), json!({"targetSchema": schema})))
}

/// Values of every type, to try against a schema.
fn probes() -> Vec<Value> {
    let probes = json!([1, 2.5, "on", true, [1, 1], {"a": 1, "x_1": "b"}, null]);
    items(&probes).to_vec()
}

/// Whether the schema says outright that it allows nothing. The page then says so too, and that
/// needs no warning.
fn is_plainly_false(schema: &Value) -> bool {
    let members = schema["allOf"].as_array();
    schema["not"] == json!({}) || members.is_some_and(|all| all.iter().any(is_plainly_false))
}

/// What the model says of the project's one response.
struct Response {
    example: Option<Value>,
    /// Whether a warning says that no good example was found.
    has_warning: bool,
}

fn response(project: &Project) -> Response {
    let model = project.generator().model().unwrap();
    let success = &parse(&model.text)["sections"][0]["endpoints"][0]["responses"][0];
    let mut codes = model.diagnostics.iter().map(|found| found.code());
    Response {
        example: success["example"].as_str().map(parse),
        has_warning: codes.any(|code| matches!(code, "no-valid-example" | "overlapping-choices")),
    }
}

/// Those of `values` that `docs check` refuses as examples of `schema`.
fn refused_by_us(schema: &Value, values: &[Value]) -> Vec<Value> {
    // Each value has a file of its own, so that the place of a warning tells which it is about.
    let mut project = Project::new();
    for (index, value) in values.iter().enumerate() {
        let mut with_example = schema.clone();
        with_example["examples"] = json!([value]);
        let file = json!({"definitions": {"it": with_example}});
        project = project.json(&format!("schemas/{index}.json"), &file);
    }
    let diagnostics = match project.generator().check() {
        Ok(report) => report.diagnostics,
        Err(diagnostics) => diagnostics,
    };

    let mut refused = Vec::new();
    for found in diagnostics.iter() {
        if found.code() == "example-mismatch" {
            let (file, _line, _column) = found.position().unwrap();
            let stem = std::path::Path::new(file).file_stem().unwrap();
            let index: usize = stem.to_str().unwrap().parse().unwrap();
            refused.push(values[index].clone());
        }
    }
    refused
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn there_is_a_valid_example_or_a_warning_says_why_not(schema in schema()) {
        let response = response(&project_that_returns(&schema));
        if let Some(example) = response.example {
            prop_assert!(response.has_warning || is_valid(&schema, &example), "{example}");
        } else if !is_plainly_false(&schema) {
            prop_assert!(response.has_warning, "there is neither an example nor a warning");
        }
    }

    #[test]
    fn the_export_allows_the_same_values_as_the_source(schema in schema()) {
        let project = project_that_returns(&schema);
        let export = project.generator().export(ExportFormat::OpenApi).unwrap();
        let mut exported = parse(&export.text);
        exported["$ref"] = RESPONSE_IN_THE_EXPORT.into();

        let mut values = probes();
        if let Some(example) = response(&project).example {
            values.push(example);
        }
        for value in values {
            prop_assert_eq!(is_valid(&exported, &value), is_valid(&schema, &value), "{}", value);
        }
    }

    #[test]
    fn our_validator_refuses_the_same_values_as_the_jsonschema_crate(schema in schema()) {
        let values = json!([
            0, -1.75, 14, "ab", [], ["on", 1, "on"], {"a": 1}, {"id": [], "x_1": null, "z": 2}
        ]);
        let mut invalid = items(&values).to_vec();
        invalid.retain(|value| !is_valid(&schema, value));
        prop_assert_eq!(refused_by_us(&schema, items(&values)), invalid);
    }
}
