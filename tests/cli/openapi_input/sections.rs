//! The sections of a document, their order, and the titles of sections and endpoints.

use serde_json::{Value, json};

use super::{document, one_operation, project};
use crate::support::column;

fn fine() -> Value {
    json!({"200": {"description": "Fine."}})
}

fn tagged(tags: &[&str]) -> Value {
    json!({"get": {"tags": tags, "responses": fine()}})
}

/// Returns the titles of the sections of a document whose `paths` have no tags.
fn untagged_sections(paths: &[&str]) -> Vec<String> {
    let paths: Value = paths.iter().map(|path| (*path, tagged(&[]))).collect();
    column(
        &project(&document(paths, json!({}))).model()["sections"],
        "title",
    )
}

fn endpoint_with(mut operation: Value) -> Value {
    operation["responses"] = fine();
    one_operation("get", "/pens/all", operation)
        .endpoints()
        .remove(0)
}

#[test]
fn sections_follow_the_list_of_tags_and_then_first_use() {
    let paths =
        json!({"/a": tagged(&["extra"]), "/b": tagged(&["ink", "pens"]), "/c": tagged(&["pens"])});
    let tags = json!([{"name": "pens", "x-displayName": "Fountain pens"}, {"name": "unused"}, {"name": "ink"}]);
    let model = project(&document(paths, json!({"tags": tags}))).model();

    assert_eq!(
        column(&model["sections"], "title"),
        ["Fountain pens", "Ink", "Extra"]
    );
    assert_eq!(column(&model["sections"][0]["endpoints"], "uri"), ["/c"]);
    assert_eq!(column(&model["sections"][1]["endpoints"], "uri"), ["/b"]);
}

#[test]
fn a_tag_with_only_a_description_is_a_section_of_text() {
    let tags = json!([{"name": "Paging", "description": "Ask for one page at a time."}]);
    let site = project(&document(
        json!({"/a": tagged(&["a"])}),
        json!({"tags": tags}),
    ))
    .site();
    assert!(site["paging.html"].contains("Ask for one page at a time."));
}

#[test]
fn without_tags_the_path_names_the_section() {
    let cases: [(&[&str], &[&str]); 8] = [
        (&["/pets", "/pets/{id}"], &["Pets"]),
        (
            &["/api/v2/pets/{id}", "/api/v2/stores"],
            &["Pets", "Stores"],
        ),
        (
            &["/v1/pets", "/v2beta1/pets", "/2024-01-01/toys"],
            &["Pets", "Toys"],
        ),
        (
            &["/shop/{tenant}/pens", "/shop/{tenant}/ink"],
            &["Pens", "Ink"],
        ),
        (
            &["/", "/store/pens.json", "/store/ink:refill"],
            &["General", "Pens", "Ink"],
        ),
        (&["/users/me", "/Users/{id}", "/teams"], &["Users", "Teams"]),
        (&["/#Action=Start", "/#Action=Stop"], &["General"]),
        (
            &["/api/health-checks", "/status"],
            &["Health checks", "Status"],
        ),
    ];
    for (paths, wanted) in cases {
        assert_eq!(untagged_sections(paths), wanted, "{paths:?}");
    }
}

#[test]
fn an_untagged_operation_joins_the_tag_of_its_path() {
    let paths =
        json!({"/pens": tagged(&["Pens"]), "/pens/old": tagged(&[]), "/ink": tagged(&["Ink"])});
    let model = project(&document(paths, json!({}))).model();
    assert_eq!(
        column(&model["sections"][0]["endpoints"], "uri"),
        ["/pens", "/pens/old"]
    );
}

#[test]
fn a_tag_from_a_program_is_written_in_words() {
    let cases = [
        ("pull-requests", "Pull requests"),
        ("admin.inviteRequests", "Admin invite requests"),
        ("core_v1", "Core v1"),
        ("GraphQL", "GraphQL"),
        ("iOS", "iOS"),
        ("rePower Transfer", "rePower Transfer"),
        ("gift cards (beta)", "Gift cards (beta)"),
    ];
    for (tag, wanted) in cases {
        let model = project(&document(json!({"/a": tagged(&[tag])}), json!({}))).model();
        assert_eq!(model["sections"][0]["title"], wanted);
    }
}

#[test]
fn an_operation_id_is_written_in_words() {
    let cases = [
        ("listInk", "List ink"),
        ("CreateFHIRDatastore", "Create FHIR datastore"),
        ("pens/get-by-id", "Pens get by id"),
        ("listURLsOfS3Buckets", "List URLs of S3 buckets"),
        ("readCoreV1NamespacedPod", "Read core V1 namespaced pod"),
        ("GET_PENS", "Get pens"),
        ("---", "GET /pens/all"),
    ];
    for (id, wanted) in cases {
        assert_eq!(endpoint_with(json!({"operationId": id}))["title"], wanted);
    }
}

#[test]
fn a_summary_gives_a_short_title_and_loses_no_word() {
    let paragraph = "Lists ".to_owned() + &"every pen and ".repeat(10) + "more";
    let cases = [
        ("List pens.", "List pens", None),
        ("List pens, e.g. Parker's", "List pens, e.g. Parker's", None),
        (
            "List pens. Old ones too.",
            "List pens",
            Some("List pens. Old ones too."),
        ),
        (
            "List pens\nOld ones too",
            "List pens",
            Some("List pens\nOld ones too"),
        ),
        (&paragraph, "All pens", Some(paragraph.as_str())),
    ];
    for (summary, title, description) in cases {
        let endpoint = endpoint_with(json!({"summary": summary, "operationId": "allPens"}));
        assert_eq!(endpoint["title"], title);
        assert_eq!(endpoint["description"].as_str(), description);
    }
}

#[test]
fn an_example_sends_no_optional_parameter_that_it_would_have_to_make_up() {
    let text = json!({"type": "string"});
    let endpoint = endpoint_with(json!({"parameters": [
        {"name": "nextToken", "in": "query", "schema": text},
        {"name": "colour", "in": "query", "schema": text, "example": "red"},
        {"name": "size", "in": "query", "required": true, "schema": {"enum": ["fine"]}},
        {"name": "If-None-Match", "in": "header", "schema": text},
    ]}));

    assert_eq!(
        endpoint["request"]["url"],
        "https://shop.example/v1/pens/all?colour=red&size=fine"
    );
    assert!(!endpoint["curl"].as_str().unwrap().contains("If-None-Match"));
}
