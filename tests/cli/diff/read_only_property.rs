//! Soundness with read-only fields: where `docs diff` sees no harm, the new API takes every request
//! that the old one documents. The `jsonschema` crate judges by the OpenAPI export of each.

use hyperdocs::{DiffFormat, Generator};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::random::seeded;
use crate::support::request_cases::{FIELD_NAMES, FieldCase, field_case, request_case};
use crate::support::*;

/// Returns the level of each change from `old` to `new`, which the project has in those folders.
fn levels(project: &Project) -> Vec<String> {
    let at = |path| {
        Generator::new()
            .folder(project.path(""))
            .project_or_schemas(path)
    };
    let report = at("new").diff(&at("old")).unwrap();
    column(&parse(&report.render(DiffFormat::Json)), "level")
}

fn both(old: &Value, new: &Value) -> Project {
    Project::new()
        .json("old/a.json", old)
        .json("new/a.json", new)
}

/// Returns a judge of the requests that the API in `folder` documents.
fn judge(project: &Project, folder: &str, media_type: &str) -> jsonschema::Validator {
    let text = project.succeed(&format!("export openapi {folder}")).stdout;
    // A request must not have a field that is still read-only in the export.
    let mut document = parse(&text.replace(r#""readOnly": true"#, r#""not": {}"#));
    let body = document["paths"]["/books"]["patch"]["requestBody"].take();
    let schema = json!({"allOf": [body["content"][media_type]["schema"]], "components": document["components"]});
    jsonschema::draft202012::new(&schema).unwrap()
}

/// Returns each object that has some of the [`FIELD_NAMES`], all with one of two values.
fn objects() -> Vec<Value> {
    let mut objects = vec![json!({})];
    for value in [1, 9] {
        for subset in 1..1 << FIELD_NAMES.len() {
            let mut object = json!({});
            for (position, name) in FIELD_NAMES.into_iter().enumerate() {
                if subset & (1 << position) != 0 {
                    object[name] = value.into();
                }
            }
            objects.push(object);
        }
    }
    objects
}

fn bodies() -> Vec<Value> {
    let mut bodies = objects();
    for mut body in objects() {
        for inner in objects() {
            body["inner"] = inner;
            bodies.push(body.clone());
        }
    }
    bodies
}

/// Adds to `resource` one of a few rules across its fields, or none.
fn add_rule(resource: &mut Value, rule: usize) {
    match rule {
        0 => resource["dependentRequired"] = json!({"a": ["b"]}),
        1 => resource["anyOf"] = json!([{"required": ["a"]}, {"required": ["b"]}]),
        2 => resource["dependentSchemas"] = json!({"c": {"required": ["a"]}}),
        3 => resource["definitions"]["key"]["maximum"] = 5.into(),
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_harmless_change_refuses_no_documented_request(
        case in request_case(),
        (position, field) in (0..6_usize, field_case()),
        (rule, is_rule_new) in (0..6_usize, any::<bool>()),
    ) {
        let mut changed = case.clone();
        let mut fields: Vec<&mut FieldCase> = changed.top.iter_mut().chain(&mut changed.inner).collect();
        *fields[position] = field;

        let mut old = case.resource("/books");
        let mut new = changed.resource("/books");
        add_rule(&mut new, rule);
        if !is_rule_new {
            add_rule(&mut old, rule);
        }

        let project = both(&old, &new);
        if levels(&project).iter().all(|level| level == "info") {
            let sent = judge(&project, "old", case.media_type());
            let taken = judge(&project, "new", case.media_type());
            let refused = bodies().into_iter().find(|body| sent.is_valid(body) && !taken.is_valid(body));
            prop_assert!(refused.is_none(), "{} fits {old} and not {new}", json!(refused));
        }
    }
}

/// A resource that requires a read-only `id`, with a link that sends `schema`.
fn sending(schema: Value) -> Value {
    let resource =
        json!({"required": ["id"], "properties": {"id": {"readOnly": true}, "name": {}}});
    book(
        resource,
        json!({"rel": "empty", "method": "POST", "schema": schema}),
    )
}

#[test]
fn a_copy_of_the_resource_asks_for_its_read_only_fields() {
    let reused = sending(json!({"$ref": "#"}));
    let copied = sending(json!({"required": ["id"], "properties": reused["properties"]}));
    assert_eq!(levels(&both(&reused, &copied)), ["breaking"]);
    assert_eq!(levels(&both(&copied, &reused)), ["breaking"]);
}

#[test]
fn a_read_only_field_of_a_reused_resource_is_no_part_of_the_request() {
    let old = sending(json!({"$ref": "#"}));
    let mut new = old.clone();
    new["properties"]["made_at"] = json!({"readOnly": true});
    new["required"] = json!(["id", "made_at"]);
    assert_eq!(levels(&both(&old, &new)), [""; 0]);

    new["properties"]["name"]["readOnly"] = true.into();
    new["properties"]["note"] = json!({});
    assert_eq!(levels(&both(&old, &new)), ["breaking", "info"]);
}
