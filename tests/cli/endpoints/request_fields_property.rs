//! Every output agrees with the manual on which fields a request has, and which it requires.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::request_outputs::*;
use crate::support::random::seeded;
use crate::support::request_cases::{RequestCase, RequestFields, request_case};
use crate::support::server::Server;
use crate::support::*;

/// The cases share a project, so that each command runs once for all of them.
const CASES_IN_A_PROJECT: usize = 30;

fn path_of(number: usize) -> String {
    format!("/things{number}")
}

/// Writes each case to `schemas/`, and to `old/` with a body that names no field but `inner`.
fn project_of(cases: &[RequestCase]) -> Project {
    let mut project = Project::new();
    for (number, case) in cases.iter().enumerate() {
        let mut resource = case.resource(&path_of(number));
        project = project.json(&format!("schemas/thing{number}.json"), &resource);
        resource["links"][0]["schema"] =
            json!({"type": "object", "properties": {"inner": {"type": "object"}}});
        project = project.json(&format!("old/thing{number}.json"), &resource);
    }
    project
}

/// Returns the fields that the diff calls new at `path`. A required one breaks clients.
fn added_in_the_diff(changes: &Value, path: &str) -> RequestFields {
    let mut fields = RequestFields::from([("inner".to_owned(), false)]);
    for change in items(changes) {
        if change["uri"] == path {
            assert_eq!(change["code"], "field-added", "{change}");
            let field = change["field"].as_str().unwrap().to_owned();
            fields.insert(field, change["level"] == "breaking");
        }
    }
    fields
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn all_outputs_agree(cases in vec(request_case(), CASES_IN_A_PROJECT).no_shrink()) {
        let project = project_of(&cases);
        let endpoints = project.endpoints();
        let document = parse(&project.succeed("export openapi").stdout);
        let console = console_data(&project);
        let changes = parse(&project.run("diff old schemas --format json").stdout);
        let mock = Server::start(project, "mock --port 0");

        for (number, case) in cases.iter().enumerate() {
            let path = path_of(number);
            let promised = case.promised_fields();
            let names: BTreeSet<_> = promised.keys().cloned().collect();
            let required = only_required(&promised);

            let endpoint = endpoints.iter().find(|endpoint| endpoint["uri"] == path).unwrap();
            let example = data(&endpoint["request"]["body"]);
            assert_eq!(on_the_page(endpoint), promised, "page: {case:?}");
            assert_eq!(in_the_example(&example), names, "example: {case:?}");

            let content = &document["paths"][&path]["patch"]["requestBody"]["content"];
            let exported = in_openapi(&document, &content[case.media_type()]["schema"]);
            assert_eq!(exported, promised, "OpenAPI: {case:?}");

            let id = endpoint["id"].as_str().unwrap();
            assert_eq!(required_by_the_console(&console, id), required, "console: {case:?}");

            let send = |body| refused_by_the_mock(&mock, &path, case.media_type(), body);
            let empty = json!({"inner": {}});
            assert_eq!(send(&empty), required, "mock: {case:?}");
            assert_eq!(send(&example), BTreeSet::new(), "mock: {case:?}");

            assert_eq!(added_in_the_diff(&changes, &path), promised, "diff: {case:?}");
        }
    }
}
